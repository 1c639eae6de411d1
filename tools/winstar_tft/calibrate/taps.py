# SPDX-License-Identifier: GPL-2.0-only
"""Turns the reports of a touch device into taps, each with one position."""

import math
import time
from collections.abc import Iterator
from typing import NamedTuple

from ..pattern.touch import Touchscreen
from .fit import Point

# A contact takes about 10 ms to settle, and as long to break.
SHORTEST_SECONDS = 0.025
# As a share of the sensor's range: more than its noise, and less than an unsettled reading's error.
STEADY = 0.02
# A touch at the place of the last tap, and so soon after it, is a bounce or a double tap.
BOUNCE_SECONDS = 0.4
# A driver may start to sample only when its device is opened.
START_SECONDS = 0.2


class Sample(NamedTuple):
    """The kernel reports only changes, so a place counts for as long as it stood."""

    place: Point
    seconds: float


class Rejected(NamedTuple):
    """A touch that is no tap, with advice for the terminal and for the screen."""

    reason: str
    caption: str


def median(samples: list[Sample], axis: int) -> float:
    remaining = sum(sample.seconds for sample in samples) / 2
    for sample in sorted(samples, key=lambda sample: sample.place[axis]):
        remaining -= sample.seconds
        if remaining <= 0:
            break
    return sample.place[axis]


def position(samples: list[Sample]) -> Point | Rejected:
    """The mean of the samples near the median, which leaves out those of landing and lifting."""
    seconds = sum(sample.seconds for sample in samples)
    if seconds < SHORTEST_SECONDS:
        return Rejected("That touch was too short. Press a little longer.", "PRESS LONGER")
    middle = median(samples, 0), median(samples, 1)
    near = [sample for sample in samples if math.dist(sample.place, middle) <= STEADY]
    held = sum(sample.seconds for sample in near)
    if held <= seconds / 2:
        return Rejected("That touch moved. Press firmly, and hold still.", "HOLD STILL")
    across, down = (sum(sample.place[axis] * sample.seconds for sample in near) / held
                    for axis in (0, 1))
    return across, down


class TapReader:
    def __init__(self, touch: Touchscreen) -> None:
        self.touch = touch
        # A finger that is down from the start was not aimed at a target.
        time.sleep(START_SECONDS)
        self._ignoring = bool([touch.fingers(), *touch.reports()][-1])
        self._reports: list[tuple[Point, float]] = []
        self._last: tuple[Point, float] = ((0, 0), -math.inf)

    def _lift(self) -> Iterator[Point | Rejected]:
        reports, self._reports = self._reports, []
        if not reports:
            return
        ends = [start for _, start in reports[1:]] + [self.touch.time]
        tap = position([Sample(place, max(end - start, 0))
                        for (place, start), end in zip(reports, ends)])
        if isinstance(tap, Rejected):
            yield tap
            return
        (place, lifted), self._last = self._last, (tap, self.touch.time)
        if reports[0][1] - lifted > BOUNCE_SECONDS or math.dist(tap, place) > 2 * STEADY:
            yield tap

    def read(self) -> list[Point | Rejected]:
        """The touches that have ended since the last call."""
        ended: list[Point | Rejected] = []
        for fingers in self.touch.reports():
            if not fingers:
                self._ignoring = False
                ended += self._lift()
            elif not self._ignoring:
                self._reports.append((fingers[min(fingers)], self.touch.time))
        return ended
