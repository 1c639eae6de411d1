# SPDX-License-Identifier: GPL-2.0-only
"""The Raspberry Pi's GPIO registers as the SSD1963's fast bus, and the test that chooses it."""

import errno
import time
from pathlib import Path

import pytest

from harness.cases import node, on, without
from harness.host import sim_run
from harness.picture import Picture
from ssd1963_boards import ONLY_STROBES, TINY_GLASS, broken, tiny
from wirings import pulse, reference

PI = "wf70h-pi4"
MILLISECOND = 1000000
PARAMETER = Path("/sys/module/ssd1963/parameters/bus")
PLAIN = None
SLOWED = "speed test: the fast bus (GPIO registers) makes errors; slowing its pulses to {} ns"
GAVE_UP = "speed test: the fast bus (GPIO registers) does not work; using the plain bus"
# The start and the plain bus's turn take about 700 strobes.
RESET_IN_SPEED_TEST = "chip-reset after 1000"
OVERLAY_PINS = [*range(8, 24), 5, 7, 6, 4]
SCATTERED = [31, 0, 17, 2, 29, 4, 11, 26, 8, 23, 10, 5, 20, 13, 3, 15, 30, 1, 22, 9]
DC, WR, RD, CS = range(16, 20)


def wired(pins, inverted=(), width=16):
    """The GPIOs of D0 to D15, D/C, WR, RD and CS, and which of those lines have an inverter."""
    def gpio(line):
        return f"<&host {pins[line]} {int((line > DC) != (line in inverted))}>"

    return node("host", f"wires = <{' '.join(map(str, pins))}>",
                f"inverted-lines = <{sum(1 << line for line in inverted)}>") + \
        node("display", "data-gpios = " + ", ".join(map(gpio, range(width))),
             *(f"{name}-gpios = {gpio(line)}"
               for name, line in (("dc", DC), ("wr", WR), ("rd", RD), ("cs", CS)))) + \
        (node("chip", "eight-data-lines") if width == 8 else "")


def soc(name, write_ps):
    return f'/ {{ compatible = "brcm,{name}"; }};' + node("host", f"write-ps = <{write_ps}>")


def flip(board, card, seed):
    picture = Picture.noise(card.width, card.height, seed)
    return picture, board.spent(lambda: card.flip(card.framebuffer(picture)))


def assert_uses(board, card, pulse_ns, seed=99):
    """What sysfs says must be what the wires show."""
    said = [(board.device("display") / f"bus_{name}").read_text().strip()
            for name in ("mode", "host", "pulse_ns")]
    if board.health() == "good":
        board.await_check()
    # Only writes are measured: to read the scan line, gpiolib turns the data lines round.
    scan_sync = PARAMETER.with_name("scan_sync")
    scan_sync.write_text("0")
    picture, spent = flip(board, card, seed)
    scan_sync.write_text("1")
    board.assert_shows(picture)

    if pulse_ns is PLAIN:
        assert said == ["plain", "GPIO controller", "15"]
        assert spent["gpio_calls"] > spent["bus_strobes"]
    else:
        assert said == ["fast", "GPIO registers", str(pulse_ns)]
        assert spent["gpio_calls"] == 0
        assert 2 * pulse_ns <= spent["bus_ns"] / spent["bus_strobes"] < 2 * pulse_ns + 20
    assert board.state()["longest_hog_ns"] < MILLISECOND


def speed_messages(board):
    return [line for line in board.messages() if line.startswith("speed test")]


def bind_with(board, choice):
    bind = board.unbind()
    PARAMETER.write_text(choice)
    bind()


@on(PI)
def test_a_full_frame_takes_under_30_ms(board):
    card, _ = board.show_noise()
    board.await_check()
    picture, spent = flip(board, card, 1)
    board.assert_shows(picture)
    assert spent["bus_strobes"] >= 800 * 480
    assert spent["bus_ns"] <= 30 * MILLISECOND
    assert board.state()["longest_hog_ns"] < MILLISECOND
    assert board.state()["longest_irqs_off_ns"] < MILLISECOND
    assert board.messages() == [] and board.remarks() == ""


@on(tiny(PI, "scattered", wired(SCATTERED, inverted=(0, 5, 9, 15, DC)), ns=23),
    tiny(PI, "inverted", wired(OVERLAY_PINS, inverted=(3, WR, RD, CS)), ns=23),
    tiny(PI, "8", wired(SCATTERED, inverted=(7,), width=8), ns=23),
    tiny(PI, "only-strobes", ONLY_STROBES, ns=23),
    tiny(PI, "pi3", soc("bcm2837", 7599), ns=23),
    tiny(PI, "pi2", soc("bcm2836", 12000), ns=36),
    tiny(PI, "zero", soc("bcm2835", 13750), ns=39),
    tiny(PI, "long-pulse", pulse(1000) + reference(2500000), ns=1500),
    tiny(PI, "bank-1", wired([40, *OVERLAY_PINS[1:]]), ns=PLAIN),
    tiny(PI, "two-controllers", node("display", "dc-gpios = <&sim SIM_DC 0>"), ns=PLAIN),
    tiny(PI, "no-rd", without("display", "rd-gpios"), ns=PLAIN),
    tiny(PI, "untested", node("display", "solomon,no-link-test"), ns=PLAIN))
def test_wirings(board, ns):
    card, _ = board.show_noise()
    assert_uses(board, card, ns)

    card.dpms(False)
    board.assert_dark()
    card.dpms(True)
    board.suspend()
    assert_uses(board, card, ns, seed=1)
    assert board.messages() == []


@on(tiny(PI, "tiny"))
def test_long_wires_at_probe(board):
    for fault, ns in (("slow-data 11", 23), ("slow-data 14", 45), ("slow-strobe 20", 45),
                      ("slow-data 50", 90), ("slow-strobe 100", 180), ("slow-data 150", PLAIN),
                      ("slow-strobe 150", PLAIN), ("slow-dc 40", 45)):
        before = len(board.messages())
        bind = board.unbind()
        board.fault("end")
        board.fault(fault)
        bind()

        card, _ = board.show_noise()
        assert_uses(board, card, ns)
        card.close()
        assert board.messages()[before:] == {23: [], PLAIN: [GAVE_UP]}.get(ns, [SLOWED.format(ns)])


@on(tiny(PI, "data", fault="slow-data"), tiny(PI, "strobe", fault="slow-strobe"))
def test_wires_that_get_worse(board, fault):
    card, _ = board.show_noise()
    for seed, (time_ns, ns) in enumerate(((40, 90), (190, PLAIN)), 1):
        board.fault(f"{fault} {time_ns}")
        picture, _ = flip(board, card, seed)
        with pytest.raises(AssertionError):
            board.assert_shows(picture)
        board.await_picture(picture, 4)
        assert_uses(board, card, ns)
    assert speed_messages(board) == [SLOWED.format(90), GAVE_UP]


@on(tiny(PI, "tiny"))
def test_wires_that_got_worse_while_the_display_was_off(board):
    card, picture = board.show_noise()
    card.dpms(False)
    board.fault("slow-data 20")
    card.dpms(True)
    board.assert_shows(picture)
    assert_uses(board, card, 45)
    assert board.messages() == [SLOWED.format(45)]


@on(tiny(PI, "tiny"))
def test_errors_that_the_test_misses_count_if_they_are_frequent(board):
    card, _ = board.show_noise()

    def spoil(seed):
        board.await_check()
        board.fault("slow-strobe 30 after 100")
        picture, _ = flip(board, card, seed)
        board.fault("end")
        board.await_picture(picture)

    spoil(1)
    spoil(2)
    time.sleep(61)
    spoil(3)
    spoil(4)
    assert_uses(board, card, 23)
    spoil(5)
    assert_uses(board, card, 45)
    assert speed_messages(board) == [SLOWED.format(45)]


@on(tiny(PI, "tiny"))
def test_other_faults_do_not_cost_the_speed(board):
    card, _ = board.show_noise()
    faults = ["chip-reset", "chip-reset after 300", "brown-out", "unplug", "bus-zeros", "bus-ones",
              "bus-errors", "bus-noise", "data-stuck 9 0"]
    for seed, fault in enumerate(faults, 1):
        board.fault(fault)
        picture, _ = flip(board, card, seed)
        time.sleep(1.5)
        board.fault("end")
        board.await_picture(picture, 16)
        time.sleep(61)
        assert_uses(board, card, 23)
    assert speed_messages(board) == []


@on(tiny(PI, "tiny"))
def test_a_reset_during_the_speed_test_does_not_cost_the_speed(board):
    def strobes_of_a_bind(choice):
        return board.spent(lambda: bind_with(board, choice))["bus_strobes"]

    # A bind has two speed tests, at the end of the self-test and at the display's start.
    assert strobes_of_a_bind("auto") - strobes_of_a_bind("plain") > 2000
    PARAMETER.write_text("auto")
    for strobes in range(400, 3600, 200):
        bind = board.unbind()
        board.fault(f"chip-reset after {strobes}")
        bind()
        assert board.state()["fault_waiting"] == 0
        assert (board.device("display") / "bus_pulse_ns").read_text() == "23\n"
    assert speed_messages(board) == []


@on(tiny(PI, "tiny"), tiny(PI, "unchecked", node("display", "solomon,no-health-check")))
def test_a_chip_that_stops_in_the_speed_test_is_started_again(board):
    card, picture = board.show_noise()
    card.dpms(False)
    board.fault(RESET_IN_SPEED_TEST)
    card.dpms(True)
    assert board.state()["fault_waiting"] == 0
    board.await_picture(picture)


@on(tiny(PI, "tiny"))
def test_a_chip_that_never_survives_the_speed_test_gets_the_plain_bus(board):
    card, picture = board.show_noise()
    for starts, ns in ((2, 23), (2, 23), (3, PLAIN)):
        for _ in range(starts):
            card.dpms(False)
            board.fault(RESET_IN_SPEED_TEST)
            card.dpms(True)
        board.await_picture(picture)
        assert_uses(board, card, ns)
        picture, _ = flip(board, card, 1)
    assert speed_messages(board) == [GAVE_UP]


@on(tiny(PI, "tiny"))
def test_the_parameter_forces_either_bus(board):
    with pytest.raises(OSError) as refusal:
        PARAMETER.write_text("quick")
    assert refusal.value.errno == errno.EINVAL and "bus must be auto, fast or plain" in board.log()
    assert PARAMETER.read_text() == "auto\n"

    bind_with(board, "plain")
    card, _ = board.show_noise()
    assert_uses(board, card, PLAIN)
    card.close()

    # These wires fail the test, but pass within its margin.
    board.fault("slow-strobe 20")
    bind_with(board, "fast")
    card, _ = board.show_noise()
    assert_uses(board, card, 23)
    assert board.messages() == []


@on(tiny(PI, "no-rd", without("display", "rd-gpios")),
    tiny(PI, "buffers", broken("one-way-buffers")))
def test_a_board_that_cannot_be_read_is_fast_only_by_force(board):
    card, _ = board.show_noise()
    assert_uses(board, card, PLAIN)
    card.close()

    bind_with(board, "fast")
    card, _ = board.show_noise()
    assert_uses(board, card, 23)


@on(tiny("wf70h", "tiny"))
def test_forcing_a_fast_bus_that_is_not_there(board):
    bind_with(board, "fast")
    card, _ = board.show_noise()
    assert_uses(board, card, PLAIN)
    assert board.messages() == ["bus=fast has no effect: these lines have no fast bus"]


def test_the_model_notices_writes_that_come_faster_than_the_driver_allows_for():
    result = sim_run(PI, "true", dt=TINY_GLASS + node("host", "write-ps = <1500>"),
                     options=["--virtual-time"])
    assert result.returncode == 125 and "ssd1963/write-pulse" in result.stderr
