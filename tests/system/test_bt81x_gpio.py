# SPDX-License-Identifier: GPL-2.0-only
"""The BT81x's spare pins, GPIO2 and GPIO3."""

import contextlib
import errno
import time

from bt81x_bench import ACTIVE_HIGH, BARE, Bench, each_transfer, register_addresses, registers
from harness.cases import Case, on
from harness.gpio import Line

HOG = """&display { gpio-controller; #gpio-cells = <2>;
    amplifier-hog { gpio-hog; gpios = <3 0>; output-high; }; };"""
# The second one sleeps when it is blanked.
WIRINGS = ("wf43w", Case("wf43w", "active-high", ACTIVE_HIGH), Case("wf43w", "bare", BARE),
           "wf43w-quad")


def pins():
    """What GPIO2 and GPIO3 drive: 0, 1, or None as inputs."""
    now = registers()
    return tuple(now["GPIOX"] >> pin & 1 if now["GPIOX_DIR"] >> pin & 1 else None for pin in (2, 3))


def claim(board, pin, level=None):
    return Line(board.device("display"), pin, level)


def error_of(action):
    try:
        action()
    except OSError as error:
        return error.errno


@on("wf43w")
def test_inputs_and_outputs(board):
    bench = Bench(board)
    assert pins() == (None, None)
    assert [error_of(lambda: claim(board, pin)) for pin in (0, 1)] == [errno.EINVAL] * 2

    output, sensor = claim(board, 2, 1), claim(board, 3)
    for level in (0, 1, 0):
        output.set(level)
        board.fault(f"gpio-inputs {0b0100 if level == 0 else 0b1000}")
        assert (pins(), output.get(), sensor.get()) == ((level, None), level, level)

    # An input's level is no lost setting.
    board.fault("gpio-inputs 12")
    bench.assert_recovers()
    assert board.counters()["errors"] == 0

    output.close()
    assert pins() == (None, None)


@on(*WIRINGS)
def test_outputs_last_through_blanking_and_recovery(board):
    bench = Bench(board, listen=False)
    bench.card.dpms(False)
    resting = board.state()["power"]
    lines = claim(board, 2, 1), claim(board, 3, 0)

    for display_on in (False, True, False):
        bench.card.dpms(display_on)
        assert pins() == (1, 0)
        for fault in ("chip-reset", f"upset {register_addresses()['GPIOX_DIR']}", None):
            board.fault(fault) if fault else board.suspend()
            time.sleep(3)
            assert pins() == (1, 0), (display_on, fault)
            if display_on:
                bench.assert_picture_returns()
            else:
                board.assert_dark()

    for line in lines:
        line.close()
    assert (pins(), board.state()["power"]) == ((None, None), resting)


@on("wf43w")
def test_a_new_output_never_drives_the_wrong_level(board):
    def drive(step):
        with contextlib.suppress(OSError):
            claimed.append(claim(board, 2, 1))

    def start_low():
        while claimed:
            claimed.pop().close()
        claim(board, 2, 0).close()

    claimed, bench = [], Bench(board, listen=False)
    for _ in each_transfer(board, "bus-errors", drive, 4, start_low):
        assert pins()[0] != 0
    bench.assert_picture_returns()


@on("wf43w")
def test_a_chip_that_is_gone_gives_no_level(board):
    sensor = claim(board, 3)
    board.fault("unplug")
    assert error_of(sensor.get)


@on(Case("wf43w", dt=HOG))
def test_a_hog_and_an_unbind(board):
    assert pins() == (None, 1)
    line = claim(board, 2, 0)

    bind = board.unbind()
    assert pins() == (None, None)
    assert error_of(line.get) == errno.ENODEV
    line.close()

    bind()
    assert pins() == (None, 1)
