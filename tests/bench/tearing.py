# SPDX-License-Identifier: GPL-2.0-only
"""In the guest: how many of an SSD1963's frames tear. As a program, it prints JSON."""

import dataclasses
import json
import random
import sys
import time
from pathlib import Path

from harness.board import Board
from harness.flips import Flipper
from harness.picture import Picture

from .setups import READABLE, SETUPS

SCAN_SYNC = Path("/sys/module/ssd1963/parameters/scan_sync")
FLIPS, PAUSE_S = 24, 0.1

# The driver reads the scan line only where it may run the health check.
CHECKED = {name: dataclasses.replace(SETUPS[name], checked=True, dt=dt) for name, dt in (
    ("wf70h-pi4", ""), ("wf70h-pi5", ""), ("wf70h-smi", READABLE), ("wf70h-weim", READABLE))}


def measure(board):
    flipper, source = Flipper(board), random.Random(0)

    def torn():
        picture = Picture.noise(flipper.card.width, flipper.card.height, source.random())
        time.sleep(PAUSE_S + source.random() * flipper.card.period)
        return bool(flipper.show(picture)["torn_frames"])

    timed = sum(torn() for _ in range(FLIPS))
    SCAN_SYNC.write_text("0")
    return {"flips": FLIPS, "timed": timed, "untimed": sum(torn() for _ in range(FLIPS))}


if __name__ == "__main__":
    json.dump(measure(Board(CHECKED[sys.argv[1]].board)), sys.stdout)
