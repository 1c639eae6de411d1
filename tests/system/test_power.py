# SPDX-License-Identifier: GPL-2.0-only
"""Every display is dark when it is blanked, suspended or unbound, and comes back."""

import subprocess
import time
from pathlib import Path

from harness.cases import BOARDS, GRAM_BOARDS, Case, on
from harness.kms import FLIP_EVENT, NONBLOCK
from harness.picture import Picture
from wirings import WIRINGS

DEBUG = ("--append", "initcall_debug")
MODULES = {"wf70c4": ["panel_winstar_wf70c4", "ili2130"], "wf43w": ["bt81x"]}


@on(*WIRINGS)
def test_blank(board, rest):
    for _ in range(2):
        board.blank_console(True)
        board.assert_dark()
        assert board.state()["power"] == rest
        board.blank_console(False)
        assert board.backlight() > 0

    card, picture = board.show_noise()
    card.dpms(False)
    board.assert_dark()
    assert board.state()["power"] == rest

    # Neither a new brightness nor a new picture may wake it.
    (backlight,) = Path("/sys/class/backlight").iterdir()
    (backlight / "brightness").write_text((backlight / "max_brightness").read_text())
    picture = Picture.noise(card.width, card.height, 1)
    card.flip(card.framebuffer(picture))
    board.assert_dark()

    card.dpms(True)
    board.assert_shows(picture)
    assert board.backlight() >= 99


@on(*WIRINGS)
def test_suspend(board, rest):
    card, picture = board.show_noise()
    level = board.backlight()
    board.suspend()
    state = board.state()
    assert (state["suspend_backlight"], state["suspend_power"]) == (0, rest)
    assert board.backlight() == level
    board.assert_shows(picture)

    card.dpms(False)
    board.suspend()
    assert board.state()["suspend_backlight"] == 0
    board.assert_dark()
    card.dpms(True)
    board.assert_shows(picture)


@on(*WIRINGS)
def test_unbind(board, rest):
    assert board.backlight() > 0
    bind = board.unbind()
    time.sleep(1)
    board.assert_dark()
    assert board.state()["power"] in (rest, "off")
    bind()
    board.show_noise()


@on(*GRAM_BOARDS)
def test_unbind_under_a_client(board):
    card, _ = board.show_noise()
    card.flip(card.framebuffer(Picture.noise(card.width, card.height, 1)),
              flags=FLIP_EVENT | NONBLOCK)
    bind = board.unbind()
    board.assert_dark()
    card.event()
    card.close()
    board.assert_dark()
    bind()
    board.show_noise()


@on(*BOARDS)
def test_modules_unload_and_load(board):
    modules = MODULES.get(board.name, ["ssd1963"])
    subprocess.run(["modprobe", "-r", *modules], check=True)
    assert not any(Path("/sys/module", name).exists() for name in modules)
    board.assert_dark()

    subprocess.run(["modprobe", "-a", *modules], check=True)
    board.wait_for_probes()
    board.show_noise()


@on(Case("wf70c4", options=DEBUG, probes={"panel_winstar_wf70c4": "panel", "ili2130": "0-0041"}),
    Case("wf57d", options=DEBUG, probes={"ssd1963": "display"}),
    Case("wf43w", options=DEBUG, probes={"bt81x": "spi0.0"}))
def test_drivers_autoload_and_probe_asynchronously(board, probes):
    log = board.log()
    for module, device in probes.items():
        assert log.index(f"[{module}] returned 0") < log.index(f"probe of {device} returned 0")
