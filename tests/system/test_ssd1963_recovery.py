# SPDX-License-Identifier: GPL-2.0-only
"""The SSD1963 gets its picture back after a fault, and keeps it when there is none."""

import itertools
import time
from pathlib import Path

from harness.cases import node, on, unchecked, without
from harness.flips import Flipper, scrolled
from harness.kms import FLIP_EVENT, NONBLOCK
from harness.picture import Picture
from ssd1963_boards import (EIGHT_BITS, GPIO0, HEIGHT, ONLY_STROBES, RD, SMI_CS, WEIM_8, WIDTH,
                            broken, remarked, tiny, weim)
from wirings import BARE_SSD1963, CHIP_PWM, pulse, reference, smi_clock

BRIEF = ("chip-reset", "brown-out", "bus-error")
LASTING = ("unplug", "bus-zeros", "bus-ones", "bus-errors")
BRIGHTNESS = Path("/sys/class/backlight/display/brightness")
REFRESH = node("display", "solomon,refresh-interval-ms = <1000>")
CHECK_PERIOD = 0.27
# Seven commands and their replies.
CHECK_STROBES = 7 + 30
# Those of a start, of the readings after it, and the first pixels.
START_STROBES = 135
SEEDS = itertools.count(1)


def noise():
    return Picture.noise(WIDTH, HEIGHT, next(SEEDS))


def scroll(flipper):
    spent = flipper.show(scrolled(flipper.picture, 0, HEIGHT, 5, next(SEEDS)))
    assert spent["bus_strobes"] < WIDTH * HEIGHT, "the chip did not scroll"


def flip_blindly(flipper, picture):
    """The event must come, whatever has become of the chip."""
    flipper.picture = picture
    flipper.buffers.reverse()
    flipper.buffers[0].draw(picture)
    flipper.card.flip(flipper.buffers[0], flags=FLIP_EVENT | NONBLOCK)
    assert flipper.card.has_event(0.5)
    flipper.card.event()


def assert_spoilt(board, picture):
    try:
        board.assert_shows(picture)
    except AssertionError:
        return
    raise AssertionError("the fault did no harm")


def await_growth(board, counter):
    before = board.counters()[counter]
    for _ in range(300):
        time.sleep(0.005)
        if board.counters()[counter] != before:
            return
    raise AssertionError(f"no more {counter}")


def assert_undisturbed(board, picture, seconds):
    state = board.state()
    for _ in range(seconds * 20):
        time.sleep(0.05)
        board.assert_shows(picture)
        assert all(board.state()[name] == state[name] for name in ("backlight", "refresh_mhz"))


@on(tiny("wf70h", "gpio", hasty=False),
    tiny("wf70h", "bare-pwm", ONLY_STROBES + CHIP_PWM + GPIO0 + node("sim", "posted-writes") +
         reference(2500000), hasty=False),
    tiny("wf70h-8bit", "gpio", hasty=False),
    tiny("wf70h-smi", "16", RD, hasty=False),
    tiny("wf70h-smi", "8-fast-clock", RD + EIGHT_BITS + SMI_CS + smi_clock(250000000), hasty=True),
    tiny("wf70h-mmio", "16", RD + weim(), hasty=True),
    tiny("wf70h-mmio", "8", RD + WEIM_8, hasty=True))
def test_the_picture_comes_back(board, hasty):
    flipper = Flipper(board)
    if BRIGHTNESS.exists():
        BRIGHTNESS.write_text("192")
    level = board.backlight()

    for fault, mid_frame in itertools.product(BRIEF + LASTING, (False, True)):
        flipper.card.blink()
        scroll(flipper)
        board.await_check()
        before = board.counters()

        board.fault(f"{fault} after 1000" if mid_frame else fault)
        if mid_frame or fault == "bus-error":
            flip_blindly(flipper, noise())
        assert board.state()["fault_waiting"] == 0
        if fault in LASTING:
            # One ends in the first restart, and the other when the driver has given up.
            for _ in range(16 if mid_frame else 4):
                time.sleep(0.11)
                if mid_frame:
                    flip_blindly(flipper, noise())
            board.fault("end")

        time.sleep(2)
        board.assert_shows(flipper.picture)
        assert (board.backlight(), board.health()) == (level, "good")
        if fault != "bus-error":
            after = board.counters()
            assert all(after[name] > before[name] for name in ("errors", "recoveries"))

    assert 0 < len(board.messages()) <= 6 * (1 + time.monotonic() // 60)
    # If a read's command is lost, the write before it is a pixel's.
    assert remarked(board) - {"pll-late", "pll-unset", "write-before-read"} == \
        ({"read-pulse", "read-gap"} if hasty else set())


@on(tiny("wf70h", "bare-pwm", ONLY_STROBES + CHIP_PWM, faults=("chip-reset", "bus-error")),
    # At this pace a chip takes its settings even if it was never put on its PLL.
    tiny("wf70h-smi", "slow", RD + pulse(150), faults=("brown-out", "bus-error")))
def test_a_fault_at_any_strobe_of_a_start(board, faults):
    card, picture = board.show_noise()
    rate = board.state()["refresh_mhz"]
    # The commands come first, and matter most.
    for fault, strobe in itertools.product(faults, [*range(50), *range(50, START_STROBES, 7)]):
        card.dpms(False)
        board.fault(f"{fault} after {strobe}")
        card.dpms(True)
        assert board.state()["fault_waiting"] == 0
        time.sleep(2)
        board.assert_shows(picture)
        assert board.state()["refresh_mhz"] == rate


@on(tiny("wf70h", "no-cs", ONLY_STROBES))
def test_the_bus_after_a_bad_check(board):
    flipper = Flipper(board)

    # The errors begin with RD low and the data lines turned round. The next frame needs them.
    board.await_check()
    board.fault("bus-errors after 2")
    await_growth(board, "errors")
    board.fault("end")
    flipper.show(noise())
    assert remarked(board) == set()

    # A chip under suspicion may be without its PLL, and must still hear that it is to sleep.
    time.sleep(1)
    board.fault("chip-reset")
    await_growth(board, "errors")
    spent = board.spent(lambda: flipper.card.dpms(False))
    assert spent["bus_ns"] >= 300 * spent["bus_strobes"] > 0


@on(tiny("wf70h", "bare-pwm", ONLY_STROBES + CHIP_PWM), tiny("wf70h-smi", "8", RD + EIGHT_BITS))
def test_writes_that_are_lost_between_two_checks(board):
    flipper = Flipper(board)

    def lose(action, fault="bus-zeros"):
        time.sleep(HEIGHT * CHECK_PERIOD)
        board.await_check()
        board.fault(fault)
        action()
        board.fault("end")

    def lose_flip(picture, fault="bus-zeros"):
        lose(lambda: flip_blindly(flipper, picture), fault)
        assert_spoilt(board, picture)

    def assert_mended(checks):
        time.sleep(checks * CHECK_PERIOD + 0.1)
        board.assert_shows(flipper.picture)

    # In each, only the end of a rectangle gives it away so soon.
    lose_flip(noise(), f"bus-zeros after {WIDTH * HEIGHT * 3 // 4}")
    assert_mended(2)
    lose_flip(flipper.picture.inverted(0, 0, WIDTH, HEIGHT - 1).inverted(0, HEIGHT - 1, 90, 1),
              f"bus-ones after {WIDTH * (HEIGHT - 1) * (3 if 'smi' in board.name else 1)}")
    assert_mended(2)

    # The end of this one is written again before the check.
    lose_flip(flipper.picture.inverted(3, 7, 40, 1))
    flip_blindly(flipper, flipper.picture.inverted(41, 7, 2, 1))
    assert_spoilt(board, flipper.picture)
    assert_mended(2)

    # A scroll that brings no new pixel.
    scroll(flipper)
    picture = flipper.picture
    lose_flip(scrolled(picture, 0, HEIGHT, 9, 0).paste(picture.cropped(0, 0, WIDTH, 9),
                                                       0, HEIGHT - 9))
    assert_mended(1)

    if BRIGHTNESS.exists():
        lose(lambda: BRIGHTNESS.write_text("64"))
        assert board.backlight() == 50
        assert_mended(1)
        assert board.backlight() == 25

    assert board.counters()["recoveries"] == 3
    assert board.messages() == []


@on(tiny("wf70h", "gpio", node("chip", "read-upper-byte = <2>")), tiny("wf70h-smi", "16", RD))
def test_counters_and_the_cost_of_checks(board):
    flipper = Flipper(board)
    time.sleep(HEIGHT * CHECK_PERIOD + 1)

    # Once all rows have been read back, only the settings are left to read.
    board.await_check()
    before = board.counters()
    assert board.spent(board.await_check)["bus_strobes"] == CHECK_STROBES
    spent = flipper.show(noise())
    grown = {name: value - before[name] for name, value in board.counters().items()}
    assert grown["bytes"] == 2 * (CHECK_STROBES + spent["bus_strobes"])
    assert 1 <= grown["bus_ns"] / spent["bus_ns"] < 1.6
    assert (grown["frames"], grown["errors"], grown["recoveries"]) == (1, 0, 0)

    flipper.card.dpms(False)
    assert board.spent(lambda: time.sleep(2))["bus_strobes"] == 0


@on(tiny("wf70h", "inverted", node("chip", "odd-read-back = <1>", "old-revision"), said=0),
    tiny("wf70h", "dummy-read", node("chip", "ram-read-dummy"), said=1),
    tiny("wf70h", "untested", node("chip", "odd-id", "ram-read-dummy") +
         node("display", "solomon,no-link-test"), said=0))
def test_a_chip_that_reads_back_otherwise_is_left_alone_and_still_guarded(board, said):
    card, picture = board.show_noise()
    assert_undisturbed(board, picture, 3)
    assert (board.counters()["errors"], board.health()) == (0, "good")
    assert board.messages() == \
        ["link test: pixels do not read back, so only registers will be checked"] * said

    board.fault("chip-reset")
    board.await_picture(picture)


@on(tiny("wf70h", "gpio"), tiny("wf70h-mmio", "16", RD))
def test_noisy_reads_never_restart_the_chip(board):
    card, picture = board.show_noise()
    # The last is in step with the checks, each of which then reads the same.
    for pattern in ("1", "3", "25", "100", f"25 {3 * CHECK_STROBES}"):
        board.fault(f"bus-noise {pattern}")
        assert_undisturbed(board, picture, 1)
        time.sleep(30)
    assert board.health() == "suspect"
    board.fault("end")
    assert_undisturbed(board, picture, 2)
    assert board.messages() == []

    # Nor does a start under noise make the true answers look wrong.
    board.fault("bus-noise")
    card.blink()
    board.fault("end")
    assert_undisturbed(board, picture, 2)
    assert (board.health(), board.messages()) == ("good", [])


@on(tiny("wf70h", "gpio"))
def test_an_rd_that_comes_loose_costs_two_restarts(board):
    card, picture = board.show_noise()
    board.fault("rd-not-connected")
    time.sleep(3)
    restarts = [line for line in board.messages() if "restarting" in line]
    assert len(restarts) == 2

    time.sleep(120)
    assert_undisturbed(board, picture, 1)
    assert board.messages() == restarts


@on(tiny("wf70h", "off-switch", unchecked("wf70h")),
    tiny("wf70h", "no-rd", without("display", "rd-gpios") + broken("one-way-buffers")),
    tiny("wf70h", "both-switches", unchecked("wf70h") + node("display", "solomon,no-link-test") +
         broken("one-way-buffers")),
    tiny("wf70h-mmio", "buffers", broken("one-way-buffers")),
    tiny("wf70h-smi", "buffers", broken("one-way-buffers")))
def test_an_unchecked_chip_is_never_touched(board):
    card, picture = board.show_noise()
    assert (board.health(), board.messages()) == ("unchecked", [])
    assert "contention" not in remarked(board)
    board.fault("chip-reset")
    assert board.spent(lambda: time.sleep(10))["bus_strobes"] == 0
    assert board.glass().lit_pixels() == 0

    card.blink()
    board.assert_shows(picture)


@on(tiny("wf70h", "bare-pwm", BARE_SSD1963 + CHIP_PWM + GPIO0 + REFRESH +
         node("chip", "slow-pll-lock", "old-revision")),
    tiny("wf70h-mmio", "16", REFRESH), tiny("wf70h-smi", "8", REFRESH + EIGHT_BITS))
def test_refresh(board):
    flipper = Flipper(board)
    flipper.show(scrolled(flipper.picture, 0, HEIGHT, 5, 1))
    level, before = board.backlight(), board.counters()["frames"]
    rate = board.state()["refresh_mhz"]

    # Stopped at any strobe, a refresh shows what the panel looked like at that moment.
    for strobe in (*range(50), WIDTH * HEIGHT // 2):
        board.fault(f"bus-zeros after {strobe}")
        time.sleep(1.4)
        assert board.state()["fault_waiting"] == 0
        board.assert_shows(flipper.picture)
        assert (board.backlight(), board.state()["refresh_mhz"]) == (level, rate)
        board.fault("end")
    assert 51 <= board.counters()["frames"] - before <= 51 * 1.4

    # From here on the rules count again.
    flipper.card.blink()
    assert_undisturbed(board, flipper.picture, 3)
    assert remarked(board) == {"pll-late"}

    # One refresh is enough. It pauses after its six strobes for the PLL.
    await_growth(board, "frames")
    time.sleep(0.9)
    board.fault("chip-reset")
    start, seen = board.stats()["bus_strobes"], [0]
    while seen[-1] < WIDTH * HEIGHT:
        time.sleep(0.0003)
        seen.append(board.stats()["bus_strobes"] - start)
        assert len(seen) < 3000
    assert seen.count(6) >= 2
    time.sleep(0.2)
    board.assert_shows(flipper.picture)
    assert board.state()["refresh_mhz"] == rate

    for fault in ("chip-reset", "brown-out", "unplug", "bus-errors"):
        board.fault(fault)
        flip_blindly(flipper, noise())
        time.sleep(0.1 if fault in BRIEF else 1.7)
        board.fault("end")
        time.sleep(2)
        board.assert_shows(flipper.picture)
        assert board.backlight() == level
