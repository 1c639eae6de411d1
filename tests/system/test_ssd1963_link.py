# SPDX-License-Identifier: GPL-2.0-only
"""What the SSD1963's driver says at probe about its wiring. KUnit tries every pair of lines."""

import errno
import time

import pytest

from harness.cases import node, on, without
from harness.host import sim_run
from ssd1963_boards import (EIGHT_BITS, ONLY_STROBES, RD, TINY_GLASS, broken, cs_timing, remarked,
                            tiny, weim)

SILENT = "the chip does not answer"
NOISE = "the replies keep changing"


def verdict(lines):
    """What the one warning says is wrong, or None. It must also say what to check."""
    if not lines:
        return None
    (line,) = lines
    what, advice, outcome = line.removeprefix("link test: ").split("; ")
    assert advice.startswith("check ") and outcome == "carrying on write-only"
    return what


def probe_with(board, *faults):
    bind = board.unbind()
    for fault in ("end", *faults):
        board.fault(fault)
    seen = len(board.messages())
    bind()
    said = verdict(board.messages()[seen:])
    assert board.health() == ("unchecked" if said else "good"), faults
    return said


@on(tiny("wf70h", "16", width=16), tiny("wf70h-8bit", "8", width=8),
    tiny("wf70h-smi", "16", RD + node("chip", "read-upper-byte = <2>"), width=16))
def test_bad_lines_are_named(board, width):
    for line in range(width):
        for level, name in enumerate(("low", "high")):
            assert probe_with(board, f"data-stuck {line} {level}") == f"D{line} is stuck {name}"

    for a, b in [(line, line + 1) for line in range(width - 1)] + [(3, width - 1)]:
        assert probe_with(board, f"data-shorted {b} {a}") == f"D{a} and D{b} are shorted"
        assert probe_with(board, f"data-swapped {a} {b}") == \
            (f"D{a} and D{b} are swapped" if a < 8 else None)

    if width == 16:
        assert probe_with(board, *(f"data-stuck {line} 0" for line in range(8, 16))) == \
            "D8 to D15 do not read back"
    assert probe_with(board) is None
    board.show_noise()
    assert remarked(board) <= {"pll-late", "pll-unset"}


@on(tiny("wf70h", "warm", ONLY_STROBES + node("chip", "warm-start = <2>") +
         node("sim", "low-at-start = <>"), swapped="D1 and D2 are swapped"),
    # The PLL does not start through such a cable, and without it a WEIM cannot read.
    tiny("wf70h-mmio", "16", RD + weim(), swapped=NOISE))
def test_without_a_reset_line_or_slow_reads(board, swapped):
    assert (board.messages(), board.remarks()) == ([], "")
    card, _ = board.show_noise()
    card.close()
    assert probe_with(board, "data-swapped 1 2") == swapped
    assert probe_with(board, "data-stuck 12 1") == "D12 is stuck high"
    assert probe_with(board, "data-shorted 9 14") == "D9 and D14 are shorted"


@on(tiny("wf70h", "gpio"), tiny("wf70h-smi", "8", RD + EIGHT_BITS))
def test_no_line_is_blamed_for_other_trouble(board):
    rate = board.state()["refresh_mhz"]
    for fault in ("unplug", "bus-zeros", "bus-ones", "rd-not-connected"):
        assert probe_with(board, fault) == SILENT
    board.show_noise()[0].close()

    assert probe_with(board, "bus-noise 100") == NOISE
    board.show_noise()[0].close()

    # An accident during the test is no verdict.
    for strobe in range(0, 240, 23):
        assert probe_with(board, f"chip-reset after {strobe}") is None
        assert probe_with(board, f"bus-error after {strobe}") is None

    # Nor is one in the start that follows taken for the way the chip should be.
    for strobe in range(230, 440, 8):
        bind = board.unbind()
        board.fault(f"bus-error after {strobe}")
        bind()
        time.sleep(2)
        assert board.state()["fault_waiting"] == 0
        board.show_noise()[0].close()
        assert board.state()["refresh_mhz"] == rate


@on(tiny("wf70h", "odd-id", node("chip", "odd-id"), works=True,
         said="the id reads 01 61 61 61 61, not 01 57 61 01 ff"),
    tiny("wf70h", "reset-polarity",
         node("display", "reset-gpios = <&sim SIM_RESET GPIO_ACTIVE_HIGH>"), works=False,
         said=SILENT))
def test_reports_from_the_field(board, said, works):
    assert verdict(board.messages()) == said
    assert board.spent(lambda: time.sleep(2))["bus_strobes"] == 0
    if works:
        board.show_noise()
    else:
        assert "polarity of RESET" in board.log()
        assert board.state()["power"] == "reset"


def test_one_way_buffers_are_not_read_after_the_test():
    script = "cd /sys/kernel/debug; sleep 1; cat sim/stats; sleep 5; cat sim/stats dri/0/health"
    result = sim_run("wf70h", "sh", "-c", script, dt=TINY_GLASS + broken("one-way-buffers"),
                     options=["--virtual-time"])
    assert result.returncode == 0, result.stderr
    assert f"link test: {SILENT}" in result.log and "remove rd-gpios" in result.log
    strobes = [line for line in result.stdout.splitlines() if line.startswith("bus_strobes")]
    assert strobes[0] == strobes[1] and result.stdout.endswith("unchecked\n")


@on(tiny("wf70h-mmio", "short", RD + weim(rcr1=0x12007000),
         times="159 and 83 ns, and RD high for 106"),
    tiny("wf70h-mmio", "no-gap", RD + weim(recovery=0, rcr1=0x23004000),
         times="159 and 234 ns, and RD high for 30"))
def test_a_weim_that_reads_too_fast_does_not_read(board, times):
    assert board.messages() == [f"fsl,weim-cs-timing is too fast for reads: WR and RD are low for "
                                f"{times}; the chip needs 90, 90 and 35; carrying on write-only"]
    assert board.health() == "unchecked"
    board.show_noise()


LATE = "fsl,weim-cs-timing ends a read before the WEIM samples it; change its third word from "
KEEPER = node("chip", "lines-keep-level")


@on(tiny("wf70h-mmio", "oen", RD + weim(rcr1=0x23007700), rcr1=0x23007700, reads=False),
    tiny("wf70h-mmio", "rcsn-no-clock", RD + cs_timing(rcr1=0x23007001) + without("host", "clocks"),
         rcr1=0x23007001, reads=False),
    tiny("wf70h-mmio", "keeper", RD + weim(rcr1=0x23007700) + KEEPER, rcr1=0x23007700, reads=True))
def test_a_weim_that_samples_late_reads_only_if_that_works(board, rcr1, reads):
    warning, *more = board.messages()
    assert warning == f"{LATE}{rcr1:#010x} to 0x23007000"
    assert verdict(more) == (None if reads else "reads fail")
    assert reads or "check fsl,weim-cs-timing" in more[0]
    assert board.health() == ("good" if reads else "unchecked")
    card, picture = board.show_noise()
    if reads:
        board.fault("chip-reset")
        board.await_picture(picture)


@on(tiny("wf70h-mmio", "write-only", weim(rcr1=0x23007700), said=0),
    tiny("wf70h-mmio", "untested", RD + weim(rcr1=0x23007700) +
         node("display", "solomon,no-link-test"), said=1))
def test_a_weim_that_samples_late_still_writes(board, said):
    board.show_noise()
    assert [line.startswith(LATE) for line in board.messages()] == [True] * said
    assert board.health() == "unchecked"


@on(tiny("wf70h", "gpio", host="GPIO controller"), tiny("wf70h-smi", "16", RD, host="SMI"))
def test_a_failing_host_is_named(board, host):
    for code in (errno.ETIMEDOUT, errno.EIO, errno.ENODEV, errno.EAGAIN):
        # SMI's driver has no error codes: all it can do is time out.
        number = errno.ETIMEDOUT if host == "SMI" else code
        bind = board.unbind()
        board.fault(f"bus-errors {code} after 20")
        seen = len(board.messages())
        bind()
        said = board.messages()[seen:]
        assert verdict(said[:1]) == f"the host's {host} or regulator failed with -{number}"
        board.fault("end")

        board.unbind()()
        card, picture = board.show_noise()
        seen = len(board.messages())
        board.fault(f"bus-errors {code}")
        time.sleep(1)
        assert board.messages()[seen] == \
            f"the host's {host} failed with -{number}; check its driver's messages"
        board.fault("end")
        time.sleep(2)
        board.assert_shows(picture)
        card.close()


@on(tiny("wf70h-smi", "write-only"))
def test_an_smi_that_times_out_is_noticed_without_reads(board):
    card, picture = board.show_noise()
    board.fault("bus-errors")
    card.blink()
    assert board.messages()[0].startswith(f"the host's SMI failed with -{errno.ETIMEDOUT}")
    board.fault("end")
    board.await_picture(picture)


@pytest.mark.parametrize("board, dt, message", [
    ("wf57d", RD, "solomon,rd-connected is not for a bus of GPIOs"),
    ("wf70h-smi", RD + node("display", "rd-gpios = <&sim SIM_RD GPIO_ACTIVE_LOW>"),
     "give either rd-gpios or solomon,rd-connected"),
    ("wf57d", broken("data-stuck 16 0", "data-shorted 3 3"), "data-stuck takes a line, 0 to 15"),
], ids=["gpio", "two-rds", "no-such-line"])
def test_bad_input_is_named(board, dt, message):
    result = sim_run(board, "true", dt=dt, options=["--virtual-time"])
    assert result.returncode == 125 and message in result.stderr
