# SPDX-License-Identifier: GPL-2.0-only
"""A WEIM's writes are shortened while the SSD1963's PLL runs, and only then."""

import time
from pathlib import Path

from harness.cases import Case, node, on, without
from harness.host import sim_run
from harness.picture import Picture
from ssd1963_boards import ONLY_STROBES, RD, TINY_GLASS, WEIM_8, broken, cs_timing, tiny

TIMING = Path("/sys/bus/platform/devices/memory-controller/timing")
GIVEN = [0x710081, 0, 0x23007000, 0, 0x23000fc0, 0]
FORCE = ("--append=ssd1963.bus=fast",)
# 42 cycles of 132 MHz, and 9.
PLAIN_NS, FAST_NS = 318, 68


def registers():
    return [int(word, 0) for word in TIMING.read_text().split()]


def strobe_ns(board, card):
    """How long the strobes of a new picture take."""
    picture = Picture.noise(card.width, card.height, time.monotonic())
    fb = card.framebuffer(picture)
    if board.health() == "good":
        board.await_check()
    spent = board.spent(lambda: card.flip(fb))
    board.assert_shows(picture)
    return spent["bus_ns"] / spent["bus_strobes"]


@on(Case("wf70h-mmio", dt=RD))
def test_a_wf70h_frame(board):
    card, _ = board.show_noise()
    assert strobe_ns(board, card) * 800 * 480 < 40e6
    assert board.state()["longest_hog_ns"] < 1e6
    assert (board.messages(), board.remarks()) == ([], "")


@on(tiny("wf70h-mmio", "reset", RD), tiny("wf70h-mmio", "8", RD + WEIM_8),
    tiny("wf70h-mmio", "no-reset", RD + ONLY_STROBES))
def test_the_given_timing_is_back_whenever_the_chip_is_off(board):
    card, picture = board.show_noise()
    short = registers()
    card.dpms(False)
    given = registers()
    assert given[1:] == GIVEN[1:] and given[0] & ~0x70000 == GIVEN[0] & ~0x70000
    assert [index for index in range(6) if short[index] != given[index]] == [0, 4]

    card.dpms(True)
    board.suspend()
    board.assert_shows(picture)
    assert registers() == short

    # The model loses the strobes that are too short for a chip without its PLL.
    board.fault("chip-reset")
    board.await_picture(picture)
    time.sleep(0.5)
    assert registers() == short

    bind = board.unbind()
    assert registers() == given
    card.close()
    bind()
    board.show_noise(1)
    assert registers() == short


def test_the_given_timing_is_back_at_shutdown():
    result = sim_run("wf70h-mmio", "cat", TIMING, dt=TINY_GLASS + RD, options=["--virtual-time"])
    assert result.returncode == 0, result.stderr
    assert [int(word, 0) for word in result.stdout.split()] != GIVEN
    assert "at shutdown: GCR1 0x710081 WCR1 0x23000fc0" in result.log


NEIGHBOUR = node("host", "neighbour@0,4 { reg = <0 4 2>; }")


@on(tiny("wf70h-mmio", "write-only"),
    tiny("wf70h-mmio", "plain", RD, options=("--append=ssd1963.bus=plain",)),
    tiny("wf70h-mmio", "no-clock", RD + without("host", "clocks")),
    tiny("wf70h-mmio", "other-controller", RD + node("host", 'compatible = "winstar-sim,weim"')),
    tiny("wf70h-mmio", "shared", RD + NEIGHBOUR),
    tiny("wf70h-mmio", "long-wires", RD + broken("slow-strobe 60")))
def test_other_boards_keep_the_given_timing(board):
    card, _ = board.show_noise()
    assert registers() == GIVEN
    assert strobe_ns(board, card) >= PLAIN_NS


@on(tiny("wf70h-mmio", "short-gap", RD + cs_timing(22, before=1, after=1, recovery=1), cycles=9),
    tiny("wf70h-mmio", "66-mhz", RD + node("host", "clock-frequency = <66000000>"), cycles=10),
    tiny("wf70h-mmio", "long-wires", RD + broken("slow-strobe 20"), cycles=13))
def test_the_pulse_follows_the_clock_and_the_wires(board, cycles):
    """The cycles are those of 132 MHz. A read after the picture adds a little."""
    card, _ = board.show_noise()
    assert 1 <= strobe_ns(board, card) / (cycles / 0.132) < 1.25


@on(tiny("wf70h-mmio", "refresh", node("display", "solomon,refresh-interval-ms = <1000>"),
         options=FORCE))
def test_forced_on_a_board_that_cannot_be_read(board):
    card, picture = board.show_noise()
    assert registers() != GIVEN
    board.fault("chip-reset")
    board.await_picture(picture)
    assert strobe_ns(board, card) < 1.25 * FAST_NS
