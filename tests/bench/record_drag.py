# SPDX-License-Identifier: GPL-2.0-only
"""In the guest: drags a window under Weston, and saves each picture in the folder given."""

import math
import subprocess
import sys
import time
from pathlib import Path

import udev
from harness.board import SIM, Board

from .record_weston import start_weston

FRAMES = 40
# Long enough for the touch filter to settle, and for a slow bus to send the picture.
STEP_S = 0.5


def changed_box(before, after):
    """The left, top, right and bottom of what differs."""
    places = [divmod(index, after.width) for index, (old, new)
              in enumerate(zip(before.planes[1], after.planes[1])) if old != new]
    ys, xs = zip(*places)
    return min(xs), min(ys), max(xs), max(ys)


def main(board, folder):
    udev.start()
    environment = start_weston()
    empty = board.glass()
    subprocess.Popen([sys.executable, "-m", "bench.qt_demo"], env={
        **environment, "QT_QPA_PLATFORM": "wayland", "PYTHONPATH": ":".join(sys.path)})
    time.sleep(10)

    # The clock in Weston's bar may have changed too.
    bar = empty.cropped(0, 0, empty.width, 32)
    left, top, right, bottom = changed_box(empty, board.glass().paste(bar, 0, 0))
    x, y = (left + right) // 2, (top + bottom) // 2
    board.touch(f"0 {x} {y}", wait=2)

    # To the middle of the screen, and then round it.
    for frame in range(-10, FRAMES + 1):
        angle = 2 * math.pi * max(frame, 0) / FRAMES
        goal = empty.width / 2 + 80 * math.cos(angle), empty.height / 2 + 16 + 35 * math.sin(angle)
        x, y = (round(now + (to - now) / max(-frame, 1)) for now, to in zip((x, y), goal))
        board.touch(f"0 {x} {y}", wait=STEP_S)
        if frame >= 0:
            Path(folder, f"{frame:04}.ppm").write_bytes((SIM / "glass").read_bytes())


main(Board(sys.argv[1]), sys.argv[2])
