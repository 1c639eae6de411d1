# SPDX-License-Identifier: GPL-2.0-only
"""A transform as libinput and tslib take it."""

from .fit import Transform

# The least and the greatest value of each of the sensor's axes.
Ranges = list[tuple[int, ...]]
TSLIB_DIVISOR = 65536


def libinput(transform: Transform, ranges: Ranges, size: tuple[int, int]) -> str:
    """Its matrix works on shares of the sensor's range, both in and out.

    libinput takes a value for the start of its step, not the middle, and rounds the result down
    to a whole step. Half a step each way makes up for that.
    """
    half_steps = [0.5 / (most - least + 1) for least, most in ranges]
    numbers = []
    for (a, b, c), pixels, half_step in zip(transform, size, half_steps):
        offset = c + 0.5 + a * half_steps[0] + b * half_steps[1]
        numbers += [a / pixels, b / pixels, offset / pixels + half_step]
    return " ".join(f"{number:.6f}" for number in numbers)


def tslib(transform: Transform, ranges: Ranges, size: tuple[int, int]) -> str:
    """Its pointercal goes from raw values to pixels, and rounds down. The last 0 is a rotation."""
    numbers = []
    for *gains, offset in transform:
        gains = [gain / (most - least + 1) for gain, (least, most) in zip(gains, ranges)]
        offset += 0.5 + sum(gain * (0.5 - least) for gain, (least, _) in zip(gains, ranges))
        numbers += [round(number * TSLIB_DIVISOR) for number in (*gains, offset)]
    return " ".join(map(str, [*numbers, TSLIB_DIVISOR, *size, 0]))
