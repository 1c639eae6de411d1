# SPDX-License-Identifier: GPL-2.0-only
"""labwc with Raspberry Pi OS's settings, after winstar-tft setup."""

import re
import signal
import time
from contextlib import suppress
from pathlib import Path

from harness.cases import BOARDS, OTHER_CARD, Case, node, on
from judge import (assert_target_works, box, keep, rotated, tap_and_wait,
                   tap_reaches_other_display, wait_until, wayland_target)
from pi_os import CONFIG, GREETER, OPENGL, PI, SESSION, USERS_HOME, install, labwc, run_setup
from scene import BUTTON, DOT
from several import CARD_NODES, OTHER_NODE, SHARED_CARD, files, probe_in_order, put_other_card_first
from winstar_tft import ioctl
from winstar_tft.doctor.screen import FBIOGET_CON2FBMAP


def set_up(board, model, turn, arguments=""):
    """The simulated board has the rotation that setup's line would give it."""
    install(model)
    run_setup(board, f"--rotate {turn} {arguments}")
    (rotation,) = Path("/sys/firmware/devicetree/base").glob("**/rotation")
    written = re.findall(r"rotate=(\d+)", (PI / CONFIG).read_text()) or [0]
    assert int(*written) == int.from_bytes(rotation.read_bytes())


def assert_module_works(board, turn, name="labwc"):
    # A window opens where the pointer is.
    tap_and_wait(board, (100, 100))
    with wayland_target():
        assert_target_works(board, turn)
        keep(board, f"{name}-{board.name}-{turn}")


def assert_labwc_works(board, turn, options=SESSION):
    with labwc(options):
        assert_module_works(board, turn)


def consoles():
    with open("/dev/fb0", "rb") as device:
        return {f"/dev/fb{ioctl.call(device.fileno(), FBIOGET_CON2FBMAP, '2I', terminal)[1]}"
                for terminal in range(1, 7)}


@on(*(rotated(board, rotation, "") for board, rotation in zip(BOARDS, (270, 0, 90, 180))))
def test_alone(board, turn):
    set_up(board, 3, turn)
    assert_labwc_works(board, turn)


@on(*(rotated(board, rotation) for board, rotation in zip(BOARDS, (180, 270, 180, 90))))
def test_it_takes_the_desktop_and_the_console_from_another_card(board, turn):
    put_other_card_first(board)
    set_up(board, 5 if board.name == "wf70c4" else 3, turn, "--desktop module")
    assert_labwc_works(board, turn)
    assert consoles() == {str(files(CARD_NODES[board.name])["fb"])} == {"/dev/fb1"}


@on(rotated("wf70c4", 0, SHARED_CARD), rotated("wf70c4", 90, SHARED_CARD))
def test_a_desktop_that_spans_hdmi(board, turn):
    set_up(board, 4, turn)
    assert_labwc_works(board, turn)


@on(*(rotated(board, rotation) for board, rotation in zip(BOARDS, (90, 0, 270, 90))))
def test_a_desktop_that_spans_two_cards(board, turn):
    """The default on a Pi 4 and 5. The other card draws, and ours gets a copy."""
    set_up(board, 5 if board.name == "wf70c4" else 4, turn)
    # Setup leaves a WF70C4's order to labwc, but HDMI's stand-in cannot import a buffer.
    cards = ":".join(str(files(one)["card"]) for one in (OTHER_NODE, CARD_NODES[board.name]))
    order = {"WLR_DRM_DEVICES": cards} if board.name == "wf70c4" else {}
    with labwc(environment=OPENGL | order), wayland_target(screen=0):
        wait_until(lambda: box(board.second_glass(), BUTTON), "the other display's picture")
        assert_module_works(board, turn, "two-cards")
        assert not box(board.second_glass(), DOT)


@on(rotated("wf70c4", 90, SHARED_CARD), rotated("wf43w", 270))
def test_the_login_screen(board, turn):
    set_up(board, 3, turn)
    assert_labwc_works(board, turn, GREETER)


@on(rotated("wf70c4", 270, SHARED_CARD))
def test_a_profile_from_screen_configuration_is_rotated(board, turn):
    set_up(board, 4, turn)
    (USERS_HOME / ".config/kanshi/config").write_text(
        "profile {\n\t\toutput HDMI-A-1 enable position 0,0 transform normal\n"
        "\t\toutput DPI-1 enable scale 1.000000 position 1024,0 transform normal\n}\n\n")
    run_setup(board)
    assert_labwc_works(board, turn)


@on(Case("wf43w", "hdmi", OTHER_CARD, model=3, arguments="--desktop hdmi", is_heard=False),
    Case("wf57d", "both", OTHER_CARD, model=4, arguments="", is_heard=True))
def test_hdmi_keeps_the_desktop(board, model, arguments, is_heard):
    """Left alone, labwc would take our card. With pixman, it cannot add ours as a second."""
    probe_in_order(board, CARD_NODES[board.name], OTHER_NODE)
    install(model)
    run_setup(board, f"{arguments} --console hdmi")
    with labwc(), wayland_target():
        assert tap_reaches_other_display(board) == is_heard
    assert consoles() == {str(files(OTHER_NODE)["fb"])} == {"/dev/fb1"}


@on(Case("wf43w", dt=OTHER_CARD + node("display", 'status = "disabled"')))
def test_hdmi_gets_the_desktop_if_the_modules_driver_is_missing(board):
    install(3)
    run_setup(board, "--desktop module")
    with labwc(), wayland_target():
        wait_until(lambda: box(board.second_glass(), BUTTON), "the program's picture")


@on(Case("wf70c4", dt=SHARED_CARD))
def test_libliftoff_crashes_on_a_card_with_two_outputs(board):
    """That is why setup switches it off. If this fails, the fault may have been fixed."""
    install(4)
    # Leaving the block asserts that labwc still runs.
    with suppress(AssertionError), labwc() as process:
        time.sleep(4)
        status = process.poll()
    assert status == -signal.SIGSEGV
