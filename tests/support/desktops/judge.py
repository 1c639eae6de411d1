# SPDX-License-Identifier: GPL-2.0-only
"""Runs programs in the guest, and judges target.py by the panel alone."""

import os
import signal
import subprocess
import sys
import time
from pathlib import Path

from harness.board import SIM
from harness.cases import BOARDS, OTHER_CARD, ROTATIONS, Case, node
from scene import (BACKGROUND, BAR, BAR_HEIGHT, BUTTON, CLICKED, CORNER, CORNER_SIZE, DOT,
                   GROUND)
from touch_programs import tap

HOME = Path("/run/tmp")
TARGET = f"{sys.executable} -m target"
TOLERANCE = 2

# What the Raspberry Pi overlays' `rotate` sets.
TSC2007_TURNS = {0: (), 90: ("inverted-y", "swapped-x-y"), 180: ("inverted-x", "inverted-y"),
                 270: ("inverted-x", "swapped-x-y")}


def rotated(board, rotation, dt=OTHER_CARD, label=""):
    """The case's `turn` is by how much an upright picture is turned on the panel."""
    dt += node("display", f"rotation = <{rotation}>")
    if board in ("wf70h", "wf57d"):
        dt += node("touch", *(f"touchscreen-{name}" for name in TSC2007_TURNS[rotation]))
    return Case(board, f"{label}{rotation}", dt,
                turn=-rotation % 360 if board == "wf70c4" else rotation)


EVERY_ROTATION = [rotated(board, rotation) for board in BOARDS for rotation in ROTATIONS]


class Program:
    """A shell command, which runs for the length of a `with`."""

    def __init__(self, command, **environment):
        HOME.chmod(0o700)
        self.process = subprocess.Popen(
            command, shell=True, start_new_session=True, stderr=subprocess.STDOUT,
            env={**os.environ, "HOME": HOME, "LC_ALL": "C.UTF-8", **environment})

    def __enter__(self):
        return self

    def __exit__(self, *error):
        assert error[0] or self.process.poll() is None, f"{self.process.args} ended by itself"
        if not error[0]:
            os.killpg(self.process.pid, signal.SIGTERM)
            self.process.wait()
            time.sleep(2)


def wayland_target(screen=-1):
    return Program(f"{TARGET} {screen}", QT_QPA_PLATFORM="wayland", WAYLAND_DISPLAY="wayland-0")


def wait_until(condition, what, seconds=30):
    for _ in range(seconds // 2):
        time.sleep(2)
        if found := condition():
            return found
    raise AssertionError(f"{what} did not come")


def box(picture, colour):
    """(x, y, width, height) around the pixels of a colour, or None."""
    matches = -1
    for plane, level in zip(picture.planes, colour.to_bytes(3)):
        matches &= int.from_bytes(plane.translate(bytes(value == level for value in range(256))))
    mask, width = matches.to_bytes(len(plane)), picture.width
    if not matches:
        return None
    top, bottom = mask.find(1) // width, mask.rfind(1) // width
    rows = [row for y in range(top, bottom + 1) if 1 in (row := mask[y * width:(y + 1) * width])]
    left, right = min(row.find(1) for row in rows), max(row.rfind(1) for row in rows)
    return left, top, right - left + 1, bottom - top + 1


def middle(x, y, width, height):
    return x + width // 2, y + height // 2


def upright(board, turn):
    return board.glass().turned(-turn % 360)


def tap_and_wait(board, at):
    tap(board, at, 0.2)
    time.sleep(1.4)


def keep(board, name):
    """Saves the panel if PICTURES names a folder."""
    if folder := os.environ.get("PICTURES"):
        Path(folder, f"{name}.ppm").write_bytes((SIM / "glass").read_bytes())


def assert_shows_desktop(board, turn):
    """It fills the panel, with its bar at the top."""
    wait_until(lambda: box(board.glass(), BAR), "the desktop")
    time.sleep(2)
    picture = upright(board, turn)
    found = box(picture, BAR), box(picture, BACKGROUND)
    assert found == ((0, 0, picture.width, BAR_HEIGHT),
                     (0, BAR_HEIGHT, picture.width, picture.height - BAR_HEIGHT)), found


def tap_reaches_other_display(board):
    """The target runs there."""
    wait_until(lambda: box(board.second_glass(), BUTTON), "the program's picture")
    time.sleep(2)
    tap_and_wait(board, (150, 150))
    return bool(box(board.second_glass(), DOT))


def assert_target_works(board, turn):
    """It fills the panel and is upright, taps land under the finger, and the button clicks."""
    wait_until(lambda: box(board.glass(), BUTTON), "the program's picture")
    time.sleep(2)
    picture = upright(board, turn)
    assert box(picture, GROUND) == (0, 0, picture.width, picture.height), box(picture, GROUND)
    assert box(picture, CORNER) == (0, 0, *CORNER_SIZE), box(picture, CORNER)

    # Three points that are not in a line leave no room for a wrong turn, scale or shift.
    glass = board.glass()
    for across, down in ((0.3, 0.08), (0.95, 0.6), (0.05, 0.7)):
        finger = int(across * glass.width), int(down * glass.height)
        tap_and_wait(board, finger)
        dot = box(board.glass(), DOT)
        assert dot, f"a tap at {finger} left no mark"
        error = max(abs(got - wanted) for got, wanted in zip(middle(*dot), finger))
        assert error <= TOLERANCE, f"a tap at {finger} landed at {middle(*dot)}"

    button = box(board.glass(), BUTTON)
    tap_and_wait(board, middle(*button))
    assert box(board.glass(), CLICKED) == button, "the button did not react"
