# SPDX-License-Identifier: GPL-2.0-only
"""The BT81x's picture, brightness and touch come back by themselves after a fault."""

import time

from harness.cases import Case, node, on
from harness.evdev import Touchscreen, assert_tap
from harness.flips import pattern, scrolled
from harness.kms import FLIP_EVENT, NONBLOCK
from harness.picture import Picture
from bt81x_bench import (BARE, EDGE, FAILED_TRANSFER, NO_PD, POLLED, RAW, SIZE, Bench,
                         each_transfer, set_brightness)
from wirings import WF43W_SUPPLIES

BRIEF = ("chip-reset", "brown-out")
LASTING = ("unplug", "bus-zeros", "bus-ones", "bus-errors")
REBOOTS = node("chip", "reset-reboots", "dead-bus-ones")


@on(Case("wf43w", faults=BRIEF + LASTING + ("latch-up",)),
    Case("wf43w", "bare", BARE + REBOOTS, faults=BRIEF + LASTING),
    Case("wf43w-quad", faults=BRIEF + ("unplug", "bus-ones", "latch-up")),
    Case("wf43w", "supplies-slow", WF43W_SUPPLIES + NO_PD + node("chip", "boot-ms = <600>"),
         faults=("latch-up", "hard-latch-up")))
def test_all_comes_back_after_a_fault(board, faults):
    bench = Bench(board)

    for seed, fault in enumerate(faults):
        # Idle and scrolled, and then in the middle of a frame.
        bench.flip(scrolled(bench.picture, 0, SIZE[1], 16, seed))
        for late in ("", " after 9"):
            board.fault(fault + late)
            if late:
                bench.flip(Picture.noise(*SIZE, 100 + seed))
                assert not board.state()["fault_waiting"]
            if fault in LASTING:
                time.sleep(0.8 + 0.13 * seed)
                bench.flip(bench.picture.inverted(9, 9, 50, 50))
            bench.assert_recovers(fault + late)

    assert bench.screen.presses == 2 * len(faults), "there were phantom touches"
    assert board.counters()["recoveries"] >= 2 * len(faults)
    assert "; using 1" not in board.log()
    assert len(board.messages()) <= 10, board.messages()


@on("wf43w", Case("wf43w", "no-pd", NO_PD + REBOOTS))
def test_a_second_fault_during_the_restart(board):
    bench = Bench(board)

    # The host commands, the set-up, the coprocessor's self-test and the frame.
    for step, fault in ((16, "brown-out"), (18, "unplug"), (20, "chip-reset"), (24, "bus-zeros"),
                        (50, "chip-reset"), (85, "brown-out"), (120, "chip-reset")):
        bench.card.blink()
        board.fault("brown-out")
        board.fault(f"{fault} after {step}")
        while board.state()["fault_waiting"]:
            time.sleep(0.03)
        bench.assert_recovers(f"{fault} after {step}")


@on(Case("wf43w", dt=POLLED))
def test_a_long_fault_stops_no_flip_and_fills_no_log(board):
    bench = Bench(board)
    buffers = [bench.card.framebuffer(bench.picture.inverted(0, 0, 9, y)) for y in (1, 2)]

    for fault in ("bus-zeros", "bus-ones", "bus-errors"):
        board.fault(fault)
        start = last = time.monotonic()
        while last < start + 10:
            buffers.reverse()
            bench.card.flip(buffers[0], [(0, 0, 9, 2)], flags=FLIP_EVENT | NONBLOCK)
            bench.card.event()
            assert time.monotonic() - last < 0.75, fault
            time.sleep(0.1)
            last = time.monotonic()
        assert board.health() == "failed"
        bench.flip(bench.picture)
        bench.assert_recovers(fault)

    assert bench.screen.presses == 3
    assert len(board.messages()) <= 8, board.messages()
    # The SPI core logs each one, and there has to be a try every half second.
    assert board.log().count(FAILED_TRANSFER) <= 35


@on(Case("wf43w", fault="bus-error", commands=3),
    Case("wf43w", "silent", fault="lost-transfer", commands=3),
    Case("wf43w", "silent-raw", RAW, fault="lost-transfer", commands=0))
def test_a_fault_at_each_transfer_of_a_flip(board, fault, commands):
    bench = Bench(board, listen=False)
    first = bench.picture
    second = first.inverted(5, 20, 4, 2).paste(pattern(480, 8, 1), 0, 9).paste(
        Picture.flat(480, 2, 0), 0, 17)

    def prepare():
        """The coprocessor is in use, and no health check is near."""
        bench.flip(first)
        bench.card.blink()
        bench.await_check()

    prepare()
    spent = board.spent(lambda: bench.flip(second))
    assert sum(spent[f"copro_{name}"] > 0 for name in ("copies", "fills", "inflates")) == commands

    # How often the swap is polled for varies.
    for step in each_transfer(board, fault, lambda _: bench.flip(second),
                              spent["bus_transfers"] - 3, prepare):
        bench.assert_picture_returns(step)


@on("wf43w")
def test_a_lost_transfer_in_the_check_of_a_flip_spoils_nothing(board):
    bench = Bench(board, listen=False)

    def prepare():
        bench.card.blink()
        bench.await_check()
        bench.flip(bench.picture.inverted(9, 9, 9, 9))
        bench.await_check()

    for step in each_transfer(board, "lost-transfer", lambda _: time.sleep(0.3), 15, prepare):
        board.assert_shows(bench.picture)
        bench.assert_picture_returns(step)


@on(Case("wf43w", "edge", EDGE))
def test_a_bus_error_at_each_transfer_of_a_touch(board):
    screen = Touchscreen()

    def tap(step):
        board.touch(f"0 9 {step}", wait=0.035)
        assert screen.pixels(*SIZE) == {0: (9, step)}
        board.touch("0 up", wait=0.06)
        assert screen.contacts() == {}
        assert screen.presses == step + 1

    board.blank_console(True)
    assert len(list(each_transfer(board, "bus-error", tap, at_least=12))) == screen.presses - 1


@on(Case("wf43w-quad", fault="bus-error"), Case("wf43w", "no-pd-silent", NO_PD + RAW,
                                                fault="lost-transfer"))
def test_a_fault_at_each_transfer_of_a_blank_and_an_unblank(board, fault):
    bench = Bench(board, Picture.flat(*SIZE, 0x3060c0).inverted(0, 9, 9, 9), listen=False)

    for step in each_transfer(board, fault, lambda _: bench.card.dpms(False), at_least=7):
        time.sleep(2)
        assert board.backlight() == 0, step
        bench.card.dpms(True)

    for step in each_transfer(board, fault, lambda _: bench.card.dpms(True), at_least=20):
        bench.assert_picture_returns(step)
        bench.card.dpms(False)
    assert "; using 1" not in board.log()


@on("wf43w", Case("wf43w", "raw", RAW))
def test_what_a_short_outage_swallows_is_sent_again(board):
    bench = Bench(board)

    def unnoticed(action):
        """The bus is dead between two health checks."""
        bench.await_check()
        board.fault("bus-zeros")
        action()
        bench.assert_recovers()

    def type_a_character():
        bench.picture = bench.picture.inverted(400, 250, 8, 16)
        bench.buffers[0].draw(bench.picture)
        bench.card.dirty(bench.buffers[0], (400, 250, 408, 266))

    unnoticed(type_a_character)
    unnoticed(lambda: bench.set_brightness(96))

    # The last pixels of a whole frame.
    bench.await_check()
    board.fault("lost-transfer after 33")
    bench.flip(Picture.noise(*SIZE, 1))
    bench.assert_recovers()
    assert "restarting" not in board.log()
    assert board.log().count("pixels were lost") == 1


@on("wf43w", Case("wf43w", "raw", RAW))
def test_a_loss_is_found_in_hidden_rows_and_under_an_animation(board):
    bench = Bench(board, listen=False)
    first, second = bench.picture, Picture.noise(*SIZE, 1)

    # The damaged rows leave the panel before any check, and a flip could bring them back unsent.
    time.sleep(2)
    bench.await_check()
    board.fault("lost-transfer after 9")
    bench.flip(second)
    assert board.glass().planes != bench.wanted_planes()
    assert board.spent(lambda: bench.flip(first))["bus_bytes"] < 200
    time.sleep(2)
    bench.flip(second)
    board.assert_shows(second)

    time.sleep(3)
    bench.await_check()
    board.fault("lost-transfer")
    for step in range(20):
        y = 200 if step else 50
        bench.picture = bench.picture.inverted(step, y, 1, 1)
        bench.buffers[0].draw(bench.picture)
        bench.card.dirty(bench.buffers[0], (step, y, step + 1, y + 1))
        time.sleep(0.1)
    board.assert_shows(bench.picture)


@on("wf43w")
def test_an_upset_in_a_still_picture_is_fixed(board):
    bench = Bench(board)
    registers = {"HSIZE": 0x034, "VSYNC1": 0x050, "SWIZZLE": 0x064, "PCLK_POL": 0x06c,
                 "PCLK": 0x070, "INT_EN": 0x0ac, "PWM_HZ": 0x0d1, "PWM_DUTY": 0x0d4}

    for offset in (0, 480 * 272 * 2 - 1):
        time.sleep(1)
        for slot in range(4):
            board.fault(f"upset {slot * 480 * 272 * 2 + offset}")
        assert board.glass().planes != bench.wanted_planes()
        bench.assert_recovers(offset)

    for name, offset in registers.items():
        board.fault(f"upset {0x302000 + offset}")
        bench.assert_recovers(name)
        assert (board.state()["refresh_mhz"], board.state()["pwm_hz"]) == (62493, 1000), name


@on(Case("wf43w", "bare", BARE + REBOOTS), Case("wf43w-quad", "edge", EDGE))
def test_touch_comes_back_while_the_display_is_blanked(board):
    card, _ = board.show_noise()
    screen = Touchscreen()
    card.dpms(False)

    for count, fault in enumerate(BRIEF + LASTING, 1):
        board.fault(fault)
        time.sleep(0.9 + 0.17 * count if fault in LASTING else 0)
        board.fault("end")
        time.sleep(1.9)
        assert_tap(board, screen, SIZE, (9, count))
        assert (board.backlight(), screen.presses) == (0, count), fault
    assert board.counters()["recoveries"] == count
    assert len(board.messages()) <= count, board.messages()

    # Nor does it matter if the device is opened, or the system resumes, during the fault.
    screen.close()
    board.fault("unplug")
    screen = Touchscreen()
    board.suspend()
    board.fault("end")
    time.sleep(1.9)
    assert_tap(board, screen, SIZE, (9, 9))
    board.assert_dark()


@on("wf43w", Case("wf43w", "polled", POLLED + REBOOTS))
def test_a_finger_through_a_fault(board):
    screen = Touchscreen()

    for blank in (False, True):
        board.blank_console(blank)
        for fault, seconds in (("chip-reset", 0), ("bus-error", 0), ("bus-zeros", 0.2),
                               ("bus-ones", 0.2), ("bus-errors", 0.2), ("bus-noise", 2)):
            board.touch("0 9 9")
            screen.contacts()
            presses = screen.presses
            board.fault(fault)
            for _ in range(int(seconds * 10)):
                time.sleep(0.1)
                screen.contacts()
            board.fault("end")
            time.sleep(2)
            assert (screen.pixels(*SIZE), screen.presses) == ({0: (9, 9)}, presses), fault

            # This release is never seen.
            board.fault(fault)
            board.touch("0 up", wait=1.9)
            assert screen.contacts() == {}, fault
            board.fault("end")
            time.sleep(2)
            assert screen.presses == presses, fault


@on("wf43w")
def test_a_stuck_or_lost_interrupt(board):
    screen = Touchscreen()

    board.fault("int-stuck")
    assert board.spent(lambda: time.sleep(10))["bus_ns"] < 0.3e9
    for fault in ("int-stuck", "int-lost"):
        board.fault(fault)
        board.touch("0 9 9", wait=0.3)
        assert screen.pixels(*SIZE) == {0: (9, 9)}, fault
        board.touch("0 up", wait=0.015)
        assert screen.contacts() == {}, fault
        board.fault("end")
        assert_tap(board, screen, SIZE, (19, 19))
    assert board.messages() == []


@on("wf43w")
def test_a_display_that_was_blanked_or_unbound_during_a_fault_goes_off(board):
    set_brightness(128)
    board.fault("bus-zeros")
    board.blank_console(True)
    time.sleep(1)
    assert board.backlight() == 100
    board.fault("end")
    time.sleep(2)
    assert (board.backlight(), board.state()["power"]) == (0, "active")
    assert board.spent(lambda: time.sleep(2))["bus_bytes"] == 0

    board.blank_console(False)
    board.fault("bus-error after 1")
    board.unbind()
    board.assert_dark()
