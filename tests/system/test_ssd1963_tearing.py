# SPDX-License-Identifier: GPL-2.0-only
"""The SSD1963's updates are timed by its scan line. Time is virtual, so load does not matter."""

import os
import random
import threading
import time
from pathlib import Path

from harness.cases import Case, node, on, timing
from harness.flips import Flipper, changed_at_random, scrolled
from harness.kms import FLIP_EVENT, NONBLOCK
from harness.picture import Picture
from ssd1963_boards import RD
from wirings import pulse

SCAN_SYNC = Path("/sys/module/ssd1963/parameters/scan_sync")
# The model then judges all of a flip together, and not each of its rectangles.
WHOLE_FLIPS = node("chip", "update-gap-ms = <60>")
PAUSE = 0.1
VISIBLE = node("chip", "scanline-from-visible")
RUNS_ON = node("chip", "scan-runs-on")
# A twentieth of the WF70H's pixels, with its lines and its frame rate. That is quick to simulate.
NARROW = node("display", 'compatible = "solomon,ssd1963"') + RD + WHOLE_FLIPS + \
    node("chip", "panel = <2>", "width = <40>") + timing(3015500, (40, 20, 20, 20), (480, 1, 1, 44))
# On SMI a whole picture then takes 7.8, 18.6 and 29.6 ms.
FAST, EVEN, SLOW = pulse(200), pulse(480), pulse(768)


def narrow(label, dt, **arguments):
    return Case("wf70h-smi", label, NARROW + dt, **arguments)


def torn(flipper, source, change, count):
    """Flips at random moments."""
    frames = 0
    for _ in range(count):
        picture = change(flipper.picture, source)
        time.sleep(PAUSE + source.random() * flipper.card.period)
        frames += flipper.show(picture)["torn_frames"]
    return frames


def new_picture(picture, source):
    return Picture.noise(picture.width, picture.height, source.random())


def scroll(picture, source):
    top, bottom = source.choice(((0, 0), (0, 0), (31, 0), (0, 9), (20, 40)))
    return scrolled(picture, top, picture.height - bottom,
                    source.choice((-120, -16, -1, 1, 16, 120)), source.random())


def scatter(picture, source):
    """A line down the whole panel, and small rectangles."""
    picture = picture.inverted(source.randrange(picture.width), 0, 1, picture.height)
    for _ in range(6):
        picture = picture.inverted(source.randrange(picture.width - 8),
                                   source.randrange(picture.height - 30), 8, 30)
    return picture


def assert_timing_prevents_tearing(board, changes, count):
    flipper, source = Flipper(board), random.Random(1)
    counts = {change.__name__: torn(flipper, source, change, count) for change in changes}
    assert not any(counts.values()), counts
    assert board.state()["longest_hog_ns"] < 1000000
    assert (board.messages(), board.remarks()) == ([], "")

    SCAN_SYNC.write_text("0")
    for change in changes:
        assert any(torn(flipper, source, change, 1) for _ in range(40)), change.__name__


@on(Case("wf70h-smi", dt=RD + WHOLE_FLIPS), Case("wf70h-pi4", dt=WHOLE_FLIPS + VISIBLE),
    Case("wf70h-pi5", dt=WHOLE_FLIPS))
def test_a_wf70h_does_not_tear(board):
    assert_timing_prevents_tearing(board, (new_picture, scroll, scatter), 8)


@on(*(narrow(f"{speed}-{origin}", dt + more)
      for speed, dt in (("fast", FAST), ("even", EVEN), ("slow", SLOW))
      for origin, more in (("sync", ""), ("visible", VISIBLE))))
def test_no_update_tears_at_any_speed_or_origin(board):
    assert_timing_prevents_tearing(board, (new_picture, scroll, scatter, changed_at_random), 24)


@on(narrow("sync", EVEN + RUNS_ON), narrow("visible", EVEN + RUNS_ON + VISIBLE))
def test_only_scrolls_need_to_know_the_origin(board):
    assert_timing_prevents_tearing(board, (new_picture, scatter), 24)


def hold_the_cpu(seconds):
    """In virtual time, each system call that fails takes a microsecond."""
    end = time.monotonic() + seconds
    while time.monotonic() < end:
        for _ in range(50):
            os.access("", os.F_OK)


@on(narrow("picture", SLOW, change=new_picture), narrow("scroll", EVEN, change=scroll))
def test_a_worker_that_wakes_late_takes_a_later_frame(board, change):
    flipper, source = Flipper(board), random.Random(1)
    card = flipper.card
    os.sched_setscheduler(0, os.SCHED_FIFO, os.sched_param(1))

    for _ in range(3):
        picture = flipper.picture = scrolled(flipper.picture, 0, card.height, 16, source.random()) \
            if change is scroll else change(flipper.picture, source)
        fb = card.framebuffer(picture)
        board.await_check()
        time.sleep(PAUSE)
        card.wait_vblank()
        time.sleep(card.period / 2)

        # The update has to start within 4 ms after the next vblank.
        before = board.stats()
        card.flip(fb, flags=FLIP_EVENT | NONBLOCK)
        time.sleep(card.period / 2 - 0.001)
        assert board.stats()["bus_strobes"] - before["bus_strobes"] < 10, "it has not waited"
        hold_the_cpu(0.007)
        card.event()
        board.assert_shows(picture)
        assert board.stats()["torn_frames"] == before["torn_frames"]


@on(*(narrow(f"odd-{kind}", EVEN + node("chip", f"odd-scanline = <{kind}>"))
      for kind in (1, 2, 3)),
    narrow("inverted", EVEN + node("chip", "odd-read-back = <1>")),
    narrow("too-slow", pulse(1000)))
def test_where_timing_cannot_help_an_update_goes_at_once(board):
    flipper, source = Flipper(board), random.Random(1)
    card = flipper.card
    for _ in range(12):
        picture = flipper.picture = new_picture(flipper.picture, source)
        fb = card.framebuffer(picture)
        board.await_check()
        time.sleep(source.random() * card.period)

        before, start = board.stats(), time.monotonic()
        card.flip(fb, flags=FLIP_EVENT | NONBLOCK)
        time.sleep(0.0002)
        assert board.stats()["bus_strobes"] > before["bus_strobes"] + 11
        _, when = card.event()
        spent = {name: value - before[name] for name, value in board.stats().items()}
        assert spent["bus_transfers"] and spent["bus_strobes"] <= 11 + 40 * 480
        assert when < start + 1.05 * spent["bus_ns"] / 1e9 + card.period
        board.assert_shows(picture)
    assert board.health() == "good" and "restarting" not in board.log()


@on(narrow("even", EVEN))
def test_timing_comes_back_after_noise_and_after_a_reset(board):
    flipper, source = Flipper(board), random.Random(1)
    board.fault("bus-noise 100")
    torn(flipper, source, new_picture, 2)
    board.fault("end")
    time.sleep(3)
    assert torn(flipper, source, new_picture, 12) == 0

    board.fault("chip-reset")
    board.await_picture(flipper.picture)
    time.sleep(0.2)
    assert torn(flipper, source, new_picture, 12) == 0


@on(narrow("even", EVEN))
def test_a_character_does_not_wait(board):
    card, picture = board.show_noise()
    fb = card.framebuffer(picture)
    card.flip(fb)

    for step in range(16):
        picture = picture.inverted(8, 240, 8, 16)
        fb.draw(picture)
        board.await_check()
        card.wait_vblank()
        time.sleep(card.period * step / 16)

        before = board.stats()["bus_strobes"]
        drawing = threading.Thread(target=card.dirty, args=(fb, (8, 240, 16, 256)))
        drawing.start()
        time.sleep(0.0004)
        assert board.stats()["bus_strobes"] - before == 11 + 8 * 16
        drawing.join()
        board.assert_shows(picture)


def sprite(picture, source):
    return picture.inverted(4, source.randrange(picture.height - 64), 32, 64)


def scroll_up(picture, source):
    return scrolled(picture, 0, picture.height, 16, source.random())


@on(narrow("fast", FAST), narrow("even", EVEN), narrow("slow", SLOW))
def test_timing_does_not_lower_the_flip_rate(board):
    flipper, source = Flipper(board), random.Random(1)
    card = flipper.card

    def frames(change):
        buffers = []
        for _ in range(16):
            flipper.picture = change(flipper.picture, source)
            buffers.append(card.framebuffer(flipper.picture))
        counts = []
        for fb in buffers:
            card.legacy_flip(fb)
            counts.append(card.event()[0])
            # The application draws.
            time.sleep(0.001)
        board.assert_shows(flipper.picture)
        assert counts == sorted(set(counts))
        return counts[-1] - counts[0]

    changes = (sprite, scatter, new_picture, scroll_up)
    timed = [frames(change) for change in changes]
    SCAN_SYNC.write_text("0")
    untimed = [frames(change) for change in changes]
    assert all(ours <= theirs for ours, theirs in zip(timed, untimed)), (timed, untimed)


@on(narrow("sync", FAST), narrow("visible", FAST + VISIBLE),
    narrow("fast-crystal", FAST + node("chip", "crystal-hz = <10001000>")))
def test_vblanks_fall_between_the_chips_frames(board):
    """Untimed drawing at the top and the bottom is in one frame only if no line is being shown."""
    card, picture = board.show_noise()
    fb = card.framebuffer(picture)
    card.flip(fb)

    def tears_after_vblank(seconds):
        nonlocal picture
        picture = picture.inverted(0, 16, 1, 1).inverted(0, 463, 1, 1)
        fb.draw(picture)
        board.await_check()
        time.sleep(PAUSE)
        card.wait_vblank()
        time.sleep(seconds)
        return board.spent(lambda: card.dirty(fb, (0, 0, 1, 480)))["torn_frames"]

    for _ in range(4):
        assert [tears_after_vblank(seconds) for seconds in (0, 0.003)] == [0, 1]
        for _ in range(10):
            card.wait_vblank(100)
