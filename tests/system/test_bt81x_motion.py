# SPDX-License-Identifier: GPL-2.0-only
"""The BT81x as a compositor: motion costs its new pixels, and whole frames keep the bus busy."""

import os
import random
import statistics
import time

from harness.cases import Case, node, on, timing, unchecked
from harness.flips import Flipper
from harness.kms import FLIP_EVENT, NONBLOCK
from harness.picture import Picture
from bt81x_bench import RAW, SIZE, Bench

QUIET = unchecked("wf43w")
FRAMES = 40
# Each pane's x, y, width and height, and the pixels by which its view moves right and down.
PANES = {
    "swipe back": [(0, 44, 480, 203, -34, 0)],
    "chart": [(17, 90, 301, 150, 1, 0)],
    "list, sidebar on the right": [(0, 23, 333, 249, 0, -14)],
    "map under a header": [(0, 19, 480, 253, -3, 11)],
    "three lists": [(0, 0, 150, 272, 0, 5), (150, 0, 170, 272, 0, -17), (320, 0, 160, 272, 0, 6)],
    "two carousels": [(0, 10, 480, 120, 9, 0), (0, 130, 480, 131, -4, 0)],
}


def uncovered(width, height, right, down):
    return width * height - (width - abs(right)) * (height - abs(down))


def scrolling(panes, size, frames=FRAMES):
    still = Picture.noise(*size, "still")
    pages = [Picture.noise(width + frames * abs(right), height + frames * abs(down), x + y)
             for x, y, width, height, right, down in panes]
    for frame in range(frames + 1):
        picture = still.copy()
        for (x, y, width, height, *steps), page in zip(panes, pages):
            corner = (frame * step if step > 0 else (frame - frames) * step for step in steps)
            picture.paste(page.cropped(*corner, width, height), x, y)
        yield picture


def dragging(width, height, right, down):
    wallpaper, window = Picture.noise(*SIZE, "wallpaper"), Picture.noise(width, height, "window")
    x, y = SIZE[0] - width, 5
    for _ in range(FRAMES + 1):
        yield wallpaper.copy().paste(window, x, y)
        x, y = x + right, y + down


def mean_bytes(flipper, pictures, tears=False):
    """After the first picture. Every picture is checked."""
    spent = [flipper.show(picture) for picture in pictures][1:]
    assert tears or not any(one["torn_frames"] for one in spent)
    return statistics.mean(one["bus_bytes"] for one in spent)


@on(Case("wf43w", dt=QUIET, factor=2), Case("wf43w", "raw", QUIET + RAW, factor=4))
def test_a_motion_costs_its_new_pixels(board, factor):
    flipper = Flipper(board)
    scenes = {name: (scrolling(panes, SIZE), sum(uncovered(*pane[2:]) for pane in panes))
              for name, panes in PANES.items()}
    scenes["drag"] = dragging(201, 77, -6, 4), uncovered(201, 77, -6, 4)

    for name, (pictures, new) in scenes.items():
        sent = mean_bytes(flipper, pictures)
        assert sent <= factor * 2 * new + 3000, (name, sent, new)
    assert "line-margin" not in board.remarks()


def panel(width, height, hz, hblank, vblank=(13, 3, 29)):
    return QUIET + RAW + node("display", 'compatible = "bridgetek,bt816"') + node(
        "chip", f"width = <{width}>", f"height = <{height}>", "backlight-active-high") + timing(
        hz, (width, *hblank), (height, *vblank))


@on(Case("wf43w", "three-frames", panel(480, 320, 10000000, (25, 41, 2)), tears=False),
    Case("wf43w", "two-frames", panel(480, 480, 15000000, (25, 41, 2)), tears=False),
    Case("wf43w", "one-frame", panel(800, 600, 30000000, (40, 48, 40)), tears=True))
def test_larger_panels_scroll_cheaply_too(board, tears):
    flipper = Flipper(board)
    size = width, height = flipper.width, flipper.height

    for down in (37, -29):
        pictures = scrolling([(0, 40, width, height - 40, 0, down)], size, 12)
        assert mean_bytes(flipper, pictures, tears) <= 1.02 * 2 * width * abs(down)


@on(Case("wf43w", dt=panel(96, 200, 30000000, (2, 2, 2), (1500, 3, 29))))
def test_a_short_line_gets_a_short_list(board):
    """Half of a line is 102 clocks, which is time for 10 pieces."""
    flipper, source = Flipper(board), random.Random(1)
    for _ in range(30):
        picture = flipper.picture
        for _ in range(8):
            picture = picture.inverted(source.randrange(90), source.randrange(194), 3, 3)
        assert not flipper.show(picture)["torn_frames"]
    assert board.remarks() == ""


def console_scroll_bytes(board):
    tty, source = os.open("/dev/tty1", os.O_WRONLY | os.O_NOCTTY), random.Random(2)
    columns, rows = os.get_terminal_size(tty)

    def lines(count):
        text = "".join("".join(source.choices("etaoin shrdlu 0123 WXYZ", k=columns - 1)) + "\n"
                       for _ in range(count))
        return board.spent(lambda: (os.write(tty, text.encode()), time.sleep(0.3)))["bus_bytes"]

    lines(rows)
    return statistics.mean(lines(1) for _ in range(FRAMES))


@on(*(Case("wf43w", f"{label}{turn}", dt + QUIET + node("display", f"rotation = <{turn}>"),
           ("--append", "fbcon=font:VGA8x8"), turn=turn, upright=upright)
      for label, dt, upright, turn in (("", "", 1029, 90), ("", "", 1029, 270),
                                       ("raw-", RAW, 6358, 270))))
def test_a_rotated_console_scrolls_cheaply(board, turn, upright):
    """`upright` is what a line costs with no rotation, in the benchmark."""
    sent = console_scroll_bytes(board)
    assert sent <= 2 * upright, sent
    with open("/dev/fb0", "rb") as fb:
        board.assert_shows(Picture.from_bytes(*SIZE[::-1], fb.read(), 2), rotation=turn)


@on(Case("wf43w", dt=QUIET, rate=14.35), Case("wf43w-quad", dt=QUIET, rate=50),
    Case("wf43w-quad", "slow-clock", node("chip", "oscillator-error = <2>"), rate=50))
def test_a_stream_of_new_pictures_keeps_the_bus_busy(board, rate):
    card, _ = board.show_noise()
    period = 1000 / board.state()["refresh_mhz"]
    pictures = [Picture.noise(*SIZE, seed) for seed in range(1, 8)]
    buffers = [card.framebuffer(picture) for picture in pictures]
    before, events, times = board.stats(), [], []

    for step in range(21):
        card.flip(buffers[step % 7], flags=FLIP_EVENT | NONBLOCK)
        events.append(card.event())
        times.append(time.monotonic())
    reached = 20 / (times[-1] - times[0])
    assert reached >= rate, reached

    # Each event names a vblank that has just passed, and its picture follows within a frame.
    for (count, when), (next_count, next_when), now in zip(events, events[1:], times[1:]):
        assert next_count > count and 0 <= now - next_when <= 1.005 * period
        assert abs((next_when - when) / (next_count - count) / period - 1) < 0.005
    time.sleep(period)
    board.assert_shows(pictures[-1])
    assert board.stats()["swaps"] - before["swaps"] == 21

    # The stream ends with a small change, whose event waits for its picture again.
    for step in range(2):
        card.flip(buffers[step], flags=FLIP_EVENT | NONBLOCK)
        card.event()
    changed = pictures[1].inverted(9, 9, 9, 9)
    card.flip(card.framebuffer(changed), flags=FLIP_EVENT | NONBLOCK)
    card.event()
    board.assert_shows(changed)
    assert board.stats()["torn_frames"] == before["torn_frames"]


@on("wf43w", Case("wf43w", "raw", RAW))
def test_a_lost_transfer_in_a_motion_is_fixed(board):
    bench = Bench(board, listen=False)
    for frame, picture in enumerate(scrolling([(0, 19, 480, 253, 7, -3)], SIZE, 12)):
        if frame == 9:
            time.sleep(2)
            bench.await_check()
            board.fault("lost-transfer after 99")
        bench.flip(picture)

    assert board.glass().planes != bench.wanted_planes()
    bench.assert_picture_returns()
    assert board.log().count("pixels were lost") == 1


@on(Case("wf43w", dt=RAW + node("display", "spi-max-frequency = <5000000>")))
def test_reading_ram_back_holds_up_no_flip(board):
    card, picture = board.show_noise()
    buffers = [card.framebuffer(picture.inverted(0, 0, width, 1)) for width in (1, 2)]

    # The frame takes seven checks to read, of 64 ms each. A flip comes in the middle of one.
    for fb in buffers:
        time.sleep(0.4)
        while board.spent(lambda: time.sleep(0.002))["bus_bytes"] < 500:
            pass
        start = time.monotonic()
        card.flip(fb)
        assert time.monotonic() - start < 1.2 * card.period
