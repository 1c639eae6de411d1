# SPDX-License-Identifier: GPL-2.0-only
"""A bad resistive panel, its calibration, and how far taps then miss."""

import math
import os
import re
import time

import udev
from calibrating import calibrate_well, make_etc_writable
from examples import TOP
from harness.cases import GLASS, Case, node
from touch_programs import TSLIB, Libinput, tap

TAPS, COLUMNS = 45, 5
MOST_PIXELS = 3
SERIES_S, TAP_S = 20, 0.3031

UNSEEN = "touch-settle-unseen"
TSC2007_SOURCE = TOP / "dts-overlays/raspberrypi/tsc2007.dtsi"
# The TSC2007 as the Raspberry Pi overlays have it, on that board's I2C clock.
OVERLAY = node("touch_host", "clock-frequency = <100000>") + node(
    "touch", *re.findall(r"\t(ti,.*);", TSC2007_SOURCE.read_text()))

# A calibration of bad_panel("wf43w") as users made it for release 1.0.0, with ts_calibrate and a
# script from the manual. Do not change these: they stand for files that are on users' disks.
FORMAT_1_POINTERCAL = "36495 -1136 -3510600 -605 20663 -735532 65536 480 272 0"
FORMAT_1 = ('ATTRS{name}=="BT816 Touchscreen", ENV{LIBINPUT_CALIBRATION_MATRIX}='
            '"1.187988 -0.036979 -0.110557 -0.034754 1.186983 -0.039424"\n')


def bad_panel(board, label="", *switches, dt="", rotation=0, **arguments):
    """The panel of the manual's table of accuracy."""
    model, scale = ("chip", 1) if board == "wf43w" else ("touch_chip", 4)
    panel = node(model, f"touch-margin = <{80 * scale}>", f"touch-offset = <{30 * scale}>",
                 "touch-skew = <30>", f"touch-noise = <{round(864 * scale / GLASS[board][0])}>",
                 "touch-settle-us = <10000>", *switches)
    host = node("display", f"rotation = <{rotation}>") + ("" if board == "wf43w" else OVERLAY)
    return Case(board, label, panel + host + dt, rotation=rotation, **arguments)


def picture_size(board, rotation):
    return GLASS[board.name][::-1 if rotation % 180 else 1]


def calibrate(board, rotation):
    """Both tslib and libinput. Returns the latter, listening."""
    make_etc_writable()
    udev.start()
    os.environ.update(TSLIB_CALIBFILE=TSLIB["TSLIB_CALIBFILE"])
    calibrate_well(board)
    return Libinput(picture_size(board, rotation))


def misses(board, rotation, taps=TAPS, **listeners):
    """For each listener and tap, the pixels from the finger to the furthest position heard.

    A tap that is not heard as one press and one release is infinitely far off.
    The taps reach the corners, and their lengths differ so that they end at any point of a poll.
    """
    found = {name: [] for name in listeners}
    # The panel's noise is seeded by the time, so fixed times give the same taps on any machine.
    start = math.ceil(time.monotonic() / SERIES_S + 0.01) * SERIES_S
    for index in range(taps):
        width, height = GLASS[board.name]
        row, column = divmod(index, COLUMNS)
        x, y = at = (width - 1) * column // (COLUMNS - 1), (height - 1) * (row % 3) // 2
        for _ in range(rotation // 90):
            x, y, width, height = height - 1 - y, x, height, width
        time.sleep(max(start + index * TAP_S - time.monotonic(), 0))
        tap(board, at, 0.08 + index % TAPS * 0.00047)
        for name, listener in listeners.items():
            touches = listener.touches()
            once = [touch.kind for touch in touches if touch.kind != "MOTION"] == ["DOWN", "UP"]
            found[name].append(max(math.dist((x, y), (touch.x, touch.y)) for touch in touches
                                   if touch.x is not None) if once else math.inf)
    for name, pixels in found.items():
        print(f"{name}: at most {max(pixels):.1f} pixels off, {sum(pixels) / taps:.2f} on average;",
              f"{sum(miss > MOST_PIXELS for miss in pixels)} of {taps} taps over {MOST_PIXELS}")
    return found


def assert_taps_land(board, rotation, **listeners):
    found = misses(board, rotation, **listeners)
    for name, pixels in found.items():
        assert max(pixels) <= MOST_PIXELS, name
    return found
