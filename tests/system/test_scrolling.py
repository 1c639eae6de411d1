# SPDX-License-Identifier: GPL-2.0-only
"""Scrolling costs the new lines, and any sequence of flips ends on the panel."""

import itertools
import os
import random
import time

from harness.cases import Case, node, on, timing, unchecked
from harness.flips import Flipper, changed_at_random, scrolled
from harness.picture import Picture

RAW = node("display", "bridgetek,no-coprocessor")
UPSIDE_DOWN = node("display", "rotation = <180>")
# So large that RAM_G holds one frame only.
LARGE_BT816 = node("display", 'compatible = "bridgetek,bt816"') + node(
    "chip", "width = <800>", "height = <600>", "backlight-active-high") + timing(
    33300000, (800, 40, 48, 40), (600, 13, 3, 29))


def lines_sent(flipper, picture):
    spent = flipper.show(picture)
    return (spent["bus_strobes"] + spent["bus_bytes"] / 2) / flipper.width


@on(*(Case(board, label, dt + unchecked(board), turn=turn) for board, label, dt, turn in (
    ("wf57d", "", "", 0), ("wf57d", "180", UPSIDE_DOWN, 180),
    ("wf43w", "", "", 0), ("wf43w", "raw-180", RAW + UPSIDE_DOWN, 180))))
def test_a_scroll_costs_its_new_lines(board, turn):
    flipper = Flipper(board, turn)
    height = flipper.height
    # Noise from a seed that was used before may still be in RAM, and would cost nothing.
    seeds = itertools.count(1000)

    for top, bottom in ((0, height), (31, height), (0, height - 9), (20, height - 40)):
        flipper.show(Picture.noise(flipper.width, height, next(seeds)))
        for distance in (1, 150, -2, 77, -160):
            picture = scrolled(flipper.picture, top, bottom, distance, next(seeds))
            sent = lines_sent(flipper, picture)
            assert abs(distance) * 0.99 <= sent <= abs(distance) * 1.01 + 0.25, sent

    flipper.card.blink()
    board.assert_shows(flipper.picture, rotation=turn)


@on(Case("wf57d", dt=unchecked("wf57d")))
def test_a_console_is_not_flushed_half_way(board):
    """Writes to /dev/fb0 take the same way as the console's drawing."""
    def draw(pieces):
        data = picture.to_bytes(2)
        step = len(data) // pieces
        for start in range(0, len(data), step):
            os.pwrite(fb, data[start:start + step], start)
            time.sleep(0.0002)

    fb, picture = os.open("/dev/fb0", os.O_RDWR), Picture.noise(320, 240)
    draw(1)
    time.sleep(0.2)

    for seed in range(1, 4):
        picture = scrolled(picture, 0, 240, 40, seed)
        spent = board.spent(lambda: (draw(2), time.sleep(0.2)))
        assert spent["bus_strobes"] < 41 * 320
        board.assert_shows(picture)

    # One that never pauses is shown all the same.
    picture = Picture.noise(320, 240, 9)
    assert board.spent(lambda: [draw(120) for _ in range(4)])["bus_strobes"] > 0
    time.sleep(0.2)
    board.assert_shows(picture)


@on(Case("wf57d", dt=node("display", "solomon,no-scrolling")))
def test_scrolling_can_be_switched_off(board):
    flipper = Flipper(board)
    assert lines_sent(flipper, scrolled(flipper.picture, 0, 240, 8, 1)) > 239


@on(Case("wf57d", frames=60, tears=False),
    Case("wf57d", "untimed", unchecked("wf57d"), frames=60, tears=True),
    Case("wf43w", frames=80, tears=False),
    Case("wf43w", "raw", RAW + node("chip", "swap-copies"), frames=50, tears=False),
    Case("wf43w", "slow-inflate", node("chip", "inflate-kb-per-s = <1000>",
                                       "oscillator-error = <1>"), frames=50, tears=False),
    Case("wf43w", "small-transfers", node("host", "max-transfer-size = <30>"),
         frames=12, tears=False),
    Case("wf43w-quad", dt=node("chip", "oscillator-error = <2>", "inflate-kb-per-s = <90000>",
                               "inflate-no-stored"), frames=50, tears=False),
    Case("wf43w", "one-slot", LARGE_BT816, frames=16, tears=True))
def test_random_flips(board, frames, tears):
    flipper, source, moments = Flipper(board), random.Random(frames), random.Random(0)
    torn = 0
    for _ in range(frames):
        # Otherwise every flip starts just after a vblank, at the same place of the scan.
        time.sleep(moments.random() * flipper.card.period)
        torn += flipper.show(changed_at_random(flipper.picture, source))["torn_frames"]
    assert bool(torn) == tears, torn
