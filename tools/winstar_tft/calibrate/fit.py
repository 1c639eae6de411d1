# SPDX-License-Identifier: GPL-2.0-only
"""Finds the transform from the sensor to the picture, and the taps that do not agree with it."""

import itertools
import math
from collections.abc import Iterable
from statistics import fmean
from typing import NamedTuple

Point = tuple[float, float]
Row = tuple[float, float, float]
# For each target's pixel, where the sensor felt the tap: from 0 to 1 along each of its axes.
Taps = dict[Point, Point]

# Taps that spread less than this, in any direction, say nothing about that direction. It is a
# standard deviation, as a share of the sensor's range; a good panel has about 0.3.
LEAST_SPREAD = 0.04


class Transform(NamedTuple):
    """Each row gives a coordinate in pixels, as a * across + b * down + c."""

    x: Row
    y: Row

    def miss(self, target: Point, tap: Point) -> float:
        """How many pixels from its target a tap lands."""
        return math.dist(target, [a * tap[0] + b * tap[1] + c for a, b, c in self])


def covariance(one: Iterable[float], other: Iterable[float]) -> float:
    pairs = list(zip(one, other))
    first, second = map(fmean, zip(*pairs))
    return fmean((a - first) * (b - second) for a, b in pairs)


def fit(taps: Taps) -> Transform | None:
    """By least squares. There is none if the taps lie on one line, as with a broken wire."""
    us, vs = zip(*taps.values())
    uu, uv, vv = covariance(us, us), covariance(us, vs), covariance(vs, vs)
    if (uu + vv) / 2 - math.hypot((uu - vv) / 2, uv) < LEAST_SPREAD ** 2:
        return None

    def row(pixels: tuple[float, ...]) -> Row:
        up, vp, determinant = covariance(us, pixels), covariance(vs, pixels), uu * vv - uv * uv
        a, b = (up * vv - vp * uv) / determinant, (vp * uu - up * uv) / determinant
        return a, b, fmean(pixels) - a * fmean(us) - b * fmean(vs)

    return Transform(*map(row, zip(*taps)))


def without(taps: Taps, *targets: Point) -> Taps:
    return {target: tap for target, tap in taps.items() if target not in targets}


def disagreement(taps: Taps) -> float:
    """The worst miss of a tap, judged by the others alone, since it would pull a fit its way."""
    return max(others.miss(target, tap) if (others := fit(without(taps, target))) else math.inf
               for target, tap in taps.items())


def strays(taps: Taps, pixels: float, most: int) -> list[Point] | None:
    """The fewest targets without which all taps agree, or None if that takes more than `most`."""
    for count in range(most + 1):
        worst, targets = min((disagreement(without(taps, *targets)), targets)
                             for targets in itertools.combinations(taps, count))
        if worst <= pixels:
            return list(targets)
    return None
