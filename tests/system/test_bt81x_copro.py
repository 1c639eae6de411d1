# SPDX-License-Identifier: GPL-2.0-only
"""The coprocessor is used where it wins, and never costs the picture."""

import time

from harness.cases import Case, node, on
from harness.flips import Flipper, pattern
from harness.picture import Picture

SIZE = (480, 272)
FRAME = 480 * 272 * 2
COMMANDS = ("copro_copies", "copro_fills", "copro_inflates")
GIVING_UP = "; sending plain pixels"


def used(spent):
    return "+".join(name[6:] for name in COMMANDS if spent[name])


def methods(flipper):
    """What serves a slanted line, a black frame, a coloured one, a pattern and noise."""
    line = flipper.picture
    for y in range(60):
        line = line.inverted(8 * y, 9 + y, 1, 1)
    pictures = (line, Picture.flat(*SIZE, 0),
                Picture.flat(*SIZE, 0x3060c0), pattern(*SIZE, 1), Picture.noise(*SIZE, 1))
    return [used(flipper.show(picture)) for picture in pictures]


def speeds(copy, inflate):
    return node("chip", f"copro-kb-per-s = <{copy}>", f"inflate-kb-per-s = <{inflate}>")


# The wire carries 3,750 kB/s, or 15,000 on four lines.
@on(Case("wf43w", wanted=["copies", "fills", "copies+inflates", "inflates", ""]),
    Case("wf43w", "slow-inflate", speeds(100000, 3500),
         wanted=["copies", "fills", "copies", "", ""]),
    Case("wf43w", "slow-copy", speeds(3500, 20000), wanted=["", *["inflates"] * 3, ""]),
    Case("wf43w", "slow", speeds(3500, 3500), wanted=[""] * 5),
    Case("wf43w-quad", dt=speeds(100000, 12000), wanted=["", "fills", "copies", "", ""]))
def test_each_command_is_used_where_it_wins(board, wanted):
    got = methods(Flipper(board))
    assert got == wanted
    assert GIVING_UP not in board.log()


@on(Case("wf43w", dt=node("display", "bridgetek,no-coprocessor")))
def test_a_property_keeps_it_unused(board):
    methods(Flipper(board))
    assert used(board.stats()) == ""


@on(*(Case("wf43w", flaw, node("chip", flaw), words=words) for flaw, words in (
    ("memcpy-wrong", "gives wrong results"), ("memset-wrong", "gives wrong results"),
    ("inflate-wrong", "gives wrong results"), ("copro-never-drains", "is stuck or very slow"))),
    Case("wf43w", "small-window", node("chip", "inflate-window-bits = <12>"),
         words="reports a fault"))
def test_one_that_fails_its_selftest_is_not_used(board, words):
    flipper = Flipper(board)
    flipper.card.blink()
    assert methods(flipper) == [""] * 5
    assert board.log().count(GIVING_UP) == 1
    assert f"the coprocessor {words}" in board.log()


@on("wf43w")
def test_a_failure_in_use_costs_one_plain_frame(board):
    flipper = Flipper(board)

    for count, fault in enumerate(("copro-corrupt", "copro-fault", "copro-stuck", "bus-error"), 1):
        assert used(flipper.show(pattern(*SIZE, count))) == "inflates"
        board.fault(fault)
        assert flipper.show(pattern(*SIZE, 10 + count))["bus_bytes"] > FRAME
        assert used(flipper.show(pattern(*SIZE, 20 + count))) == ""
        assert board.log().count(GIVING_UP) == count

        # It gets another self-test at once when the display is switched on.
        flipper.card.blink()
    assert "cannot update the display" not in board.log()


@on("wf43w")
def test_one_that_failed_comes_back_by_itself(board):
    flipper = Flipper(board)
    torn = board.stats()["torn_frames"]

    # Each failure doubles the rest, until a minute has passed without one.
    for seed, (fault, rest, calm) in enumerate((
            ("copro-fault", 0.5, 0), ("copro-stuck", 1, 0), ("copro-corrupt", 2, 0),
            ("copro-fault", 4, 61), ("copro-stuck", 0.5, 0))):
        board.fault(fault)
        flipper.show(pattern(*SIZE, seed))
        start, inflates = time.monotonic(), board.stats()["copro_inflates"]
        while board.stats()["copro_inflates"] == inflates:
            assert time.monotonic() - start < rest + 0.5, fault
            time.sleep(0.05)
        assert time.monotonic() - start > rest - 0.25, fault

        # Its self-test has spoilt neither the panel nor what the rest of RAM is taken to hold.
        before = flipper.picture
        board.assert_shows(before)
        assert used(flipper.show(pattern(*SIZE, 10 + seed))) == "inflates"
        flipper.show(before)
        time.sleep(calm)
    assert board.log().count(GIVING_UP) == 2
    assert board.stats()["torn_frames"] == torn

    # With no frame to send, too. The fault stops the pixel clock.
    for fault in ("copro-fault", "copro-stuck"):
        board.fault(fault)
        time.sleep(2)
        board.assert_shows(flipper.picture)
        time.sleep(2)
        assert used(flipper.show(pattern(*SIZE, fault))) == "inflates"
    assert "restarting" not in board.log()


@on("wf43w")
def test_a_fifo_that_its_own_reset_does_not_free(board):
    flipper = Flipper(board)
    board.fault("copro-jammed")
    time.sleep(2)
    assert methods(flipper) == [""] * 5

    # Whatever a failed self-test may have written is painted over.
    time.sleep(10)
    for slot in range(4):
        board.fault(f"upset {slot * FRAME}")
    time.sleep(50)
    board.assert_shows(flipper.picture)

    # A self-test and its repaint are two errors. The chip is reset only while it is blanked.
    assert 10 <= board.counters()["errors"] <= 18
    assert (board.log().count(GIVING_UP), board.log().count("restarting")) == (1, 0)
    flipper.card.blink()
    assert used(flipper.show(pattern(*SIZE, 1))) == "inflates"
