# SPDX-License-Identifier: GPL-2.0-only
"""Xorg with modesetting, set up as the manual says, with another display present."""

import re
import subprocess
from contextlib import contextmanager
from pathlib import Path

import udev
from examples import example, manual
from harness.cases import OTHER_CARD, Case, on
from judge import (EVERY_ROTATION, HOME, TARGET, Program, assert_shows_desktop,
                   assert_target_works, keep, rotated, tap_reaches_other_display, wait_until)
from scene import BACKGROUND, BAR, BAR_HEIGHT
from several import SHARED_CARD, put_other_card_first

DESKTOP = f"""
<JWM>
  <Tray x="0" y="0" height="{BAR_HEIGHT}" screen="SCREEN">
    <TrayButton label="Menu">root:1</TrayButton><TaskList/><Clock/>
  </Tray>
  <TrayStyle><Background>#{BAR:06x}</Background><Outline>#{BAR:06x}</Outline></TrayStyle>
  <Desktops><Background type="solid">#{BACKGROUND:06x}</Background></Desktops>
</JWM>
"""


@contextmanager
def xorg(settings):
    udev.start()
    (HOME / "xorg.conf").write_text(settings)
    # It compiles its keymap there.
    subprocess.run(["mount", "-t", "tmpfs", "tmpfs", "/var/lib/xkb"], check=True)
    with Program(f"Xorg vt2 -config {HOME}/xorg.conf -logfile {HOME}/log -noreset -nolock"):
        wait_until(lambda: "X11-unix/X0" in Path("/proc/net/unix").read_text(), "the server")
        yield


def target():
    return Program(TARGET, QT_QPA_PLATFORM="xcb", DISPLAY=":0")


def assert_xorg_works(board, turn, screen=0):
    settings = example('"modesetting"', board.name)
    if board.name == "wf70c4":
        (word,) = re.findall(rf"\| {-turn % 360} \| `(\w+)` \|", manual("rotation"))
        settings += example('"Rotate"', page="rotation").replace("right", word)
    (HOME / "jwmrc").write_text(DESKTOP.replace("SCREEN", str(screen)))

    with xorg(settings), Program(f"jwm -f {HOME}/jwmrc", DISPLAY=":0"):
        if board.name == "wf70c4" and (turn or screen):
            subprocess.run(example("map-to-output"), shell=True, check=True, env={"DISPLAY": ":0"})
        assert_shows_desktop(board, turn)
        keep(board, f"xorg-{board.name}-{turn}")
        with target():
            assert_target_works(board, turn)


@on(*EVERY_ROTATION)
def test_a_card_of_its_own(board, turn):
    put_other_card_first(board)
    assert_xorg_works(board, turn)


@on(rotated("wf70c4", 90, SHARED_CARD))
def test_a_desktop_that_spans_hdmi(board, turn):
    assert_xorg_works(board, turn, screen=1)


@on(Case("wf43w", "untold", OTHER_CARD, told=False), Case("wf43w", "told", OTHER_CARD, told=True))
def test_on_another_card_it_ignores_the_touches_if_told(board, told):
    put_other_card_first(board)
    settings = example('"modesetting"').replace("winstar-tft/wf43w/card", "dri/card0")
    with xorg(settings + told * example('MatchTag "')), target():
        assert tap_reaches_other_display(board) != told
