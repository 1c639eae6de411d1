# SPDX-License-Identifier: GPL-2.0-only
"""Weston, started as the manual says, with another display present."""

import subprocess
from contextlib import contextmanager

import udev
from examples import example
from harness.cases import OTHER_CARD, Case, on
from judge import (EVERY_ROTATION, HOME, Program, assert_shows_desktop, assert_target_works, keep,
                   rotated, tap_reaches_other_display, wait_until, wayland_target)
from scene import BACKGROUND, BAR
from several import SHARED_CARD, put_other_card_first

SETTINGS = f"""
[shell]
panel-color=0xff{BAR:06x}
background-color=0xff{BACKGROUND:06x}
startup-animation=none
[input-method]
path=
"""


@contextmanager
def weston(command):
    udev.start()
    (HOME / "weston.ini").write_text(SETTINGS)
    # With no login session, Weston 10 needs to be given a terminal. Weston 14 refuses one.
    terminal = "--tty=2" if "--tty" in subprocess.getoutput("weston --help") else ""
    with Program(f"{command.strip()} {terminal} --socket=wayland-0", XDG_CONFIG_HOME=HOME):
        wait_until((HOME / "wayland-0").exists, "the compositor")
        yield


def assert_weston_works(board, turn):
    with weston(example("--drm-device", board.name)):
        assert_shows_desktop(board, turn)
        keep(board, f"weston-{board.name}-{turn}")
        with wayland_target():
            assert_target_works(board, turn)


@on(*EVERY_ROTATION)
def test_a_card_of_its_own(board, turn):
    put_other_card_first(board)
    assert_weston_works(board, turn)


@on(rotated("wf70c4", 90, SHARED_CARD))
def test_a_desktop_that_spans_hdmi(board, turn):
    assert_weston_works(board, turn)


@on(Case("wf43w", dt=OTHER_CARD))
def test_on_another_card_it_ignores_the_touches(board):
    put_other_card_first(board)
    command = "weston --use-pixman --drm-device=card0 --continue-without-input"
    with weston(command), wayland_target():
        assert not tap_reaches_other_display(board)
