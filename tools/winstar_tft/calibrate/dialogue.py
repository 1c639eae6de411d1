# SPDX-License-Identifier: GPL-2.0-only
"""Asks for a tap on each target, again for those that were missed, and for one more as a check."""

import math
import os
import select
import time

from .. import Failure
from ..pattern import Output
from ..pattern.canvas import Canvas
from ..pattern.delivery import DOCTOR, POLL_SECONDS, Delivery
from ..pattern.touch import Touchscreen
from . import targets
from .fit import Point, Taps, Transform, fit, strays
from .taps import Rejected, TapReader

PATIENCE_SECONDS = 60
# How far a tap may miss, as a share of the picture's diagonal: 2.7 mm on a WF43W, 4.4 on a WF70H.
TOLERANCE, MOST_STRAYS = 0.025, 3
# Among taps that are as good as a stylus makes them, a smaller miss is worth one more tap.
FINE_TOLERANCE, MOST_FINE_STRAYS = 0.008, 2
ROUNDS = 3
CHECKS = 2
ADVICE = ("Nothing was changed. Try again with a stylus, and keep your hand off the panel. If it "
          "fails again, check the touch panel's four wires with: sudo winstar-tft test")


class Interrupted(Exception):
    def __init__(self, signal: int) -> None:
        self.signal = signal


class Dialogue:
    def __init__(self, output: Output, touch: Touchscreen, delivery: Delivery, ending: int) -> None:
        """`ending` is a file from which a signal's number can be read."""
        self.output, self.delivery, self.ending = output, delivery, ending
        self.reader = TapReader(touch)
        self.canvas = Canvas(output.width, output.height, output.depth)
        self.diagonal = math.hypot(output.width, output.height)

    def show(self, target: Point, caption: str, progress: str) -> None:
        targets.draw(self.canvas, target, caption, progress)
        self.output.show(self.canvas, self.canvas.take_changes())

    def ask(self, target: Point, caption: str, progress: str) -> Point:
        self.show(target, caption, progress)
        end = time.monotonic() + PATIENCE_SECONDS
        while time.monotonic() < end:
            self.delivery.poll()
            ready = select.select([self.ending, self.reader.touch.fd], [], [], POLL_SECONDS)[0]
            if self.ending in ready:
                raise Interrupted(os.read(self.ending, 1)[0])
            for tap in self.reader.read():
                if not isinstance(tap, Rejected):
                    return tap
                print(tap.reason)
                self.show(target, tap.caption, progress)
        cause = "the panel reports a touch that does not end" if self.reader.touch.fingers() \
            else "no tap came"
        raise Failure(f"{cause} in {PATIENCE_SECONDS} seconds. Nothing was changed. {DOCTOR}")

    def measure(self) -> Transform:
        grid = [targets.pixel(self.canvas, percent) for percent in targets.GRID]
        taps: Taps = {}
        wanted, caption = grid, "TAP THE CROSS"
        for attempt in range(ROUNDS):
            if attempt:
                print(f"The tap on {' and '.join(f'cross {grid.index(one) + 1}' for one in wanted)}"
                      " does not agree with the others. Tap there again.")
            for target in wanted:
                taps[target] = self.ask(target, caption, f"{grid.index(target) + 1} OF {len(grid)}")

            transform = fit(taps)
            if not transform:
                raise Failure("the touch position does not change along both axes. Nothing was "
                              "changed. With the power off, check the touch panel's four wires.")
            missed = None if attempt else \
                strays(taps, FINE_TOLERANCE * self.diagonal, MOST_FINE_STRAYS)
            if missed is None:
                missed = strays(taps, TOLERANCE * self.diagonal, MOST_STRAYS)
            if missed is None:
                break
            if not missed:
                return transform
            wanted, caption = missed, "TAP THIS ONE AGAIN"
        raise Failure(f"too many taps do not agree with the others. {ADVICE}")

    def check(self, transform: Transform) -> None:
        """The check's own tap may be a stray one, so there is a second chance."""
        target, most = targets.pixel(self.canvas, targets.CHECK), TOLERANCE * self.diagonal
        for attempt in range(CHECKS):
            miss = transform.miss(
                target, self.ask(target, "TAP THIS ONE AGAIN" if attempt else "TAP THE CROSS",
                                 "CHECK"))
            print(f"The check landed {miss:.1f} pixels from its cross; up to {most:.0f} pass.")
            if miss <= most:
                return
        raise Failure(f"the check failed. {ADVICE}")
