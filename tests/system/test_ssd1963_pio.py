# SPDX-License-Identifier: GPL-2.0-only
"""The SSD1963 on a Raspberry Pi 5's PIO, and on its GPIOs when the PIO cannot be used."""

import time
from pathlib import Path

import pytest

from harness.cases import Case, node, on, unchecked, without
from harness.flips import Flipper
from harness.host import sim_run
from harness.picture import Picture
from ssd1963_boards import HEIGHT, ONLY_STROBES, WIDTH, broken, tiny
from wirings import SMALL_GLASS, pulse, reference

PI5 = "wf70h-pi5"
US, MS = 1000, 1000000
PIO = Path("/sys/bus/platform/drivers/winstar-sim-pio")
FORCED = ["--append=ssd1963.bus=fast"]


def version(name):
    return node("pio", f'version = "{name}"')


def wired(data, dc=5, wr=7, rd=6, cs=4):
    """Moves the bus to these GPIOs. Data lines that the driver does not get lie out of the way."""
    wires = [*data, *range(30, 46 - len(data)), dc, wr, rd, cs]
    return node("host", f"wires = <{' '.join(map(str, wires))}>") + node(
        "display", "data-gpios = " + ", ".join(f"<&host {pin} 0>" for pin in data),
        f"dc-gpios = <&host {dc} 0>", f"wr-gpios = <&host {wr} GPIO_ACTIVE_LOW>",
        f"rd-gpios = <&host {rd} GPIO_ACTIVE_LOW>", f"cs-gpios = <&host {cs} GPIO_ACTIVE_LOW>")


OLDEST, NEWEST = version("early-2025"), version("late-2026")
LATE = node("pio", "ready-after-ms = <6000>")
EIGHT_LINES = wired(range(8, 16)) + node("chip", "eight-data-lines")


def bus(board, name):
    return (board.device("display") / f"bus_{name}").read_text().strip()


def noise(seed):
    return Picture.noise(WIDTH, HEIGHT, seed)


def assert_sent_by(host, flipper, seed):
    """Not by the driver's word alone: the plain bus makes two GPIO calls or more for a strobe."""
    spent = flipper.show(Picture.noise(flipper.width, flipper.height, seed))
    assert bus(flipper.board, "host") == host
    assert (spent["gpio_calls"] < spent["bus_strobes"] / 10) == (host == "PIO")
    assert (spent["dma_transfers"] > 0) == (host == "PIO")


@on(Case(PI5, least_ms=28, most_ms=30),
    Case(PI5, "newest", NEWEST, least_ms=18, most_ms=21),
    # Its DMA is slow, and it would spoil a transfer that is queued behind another.
    Case(PI5, "oldest", OLDEST, least_ms=71, most_ms=74))
def test_a_full_frame(board, least_ms, most_ms):
    spent = Flipper(board).show(Picture.noise(800, 480, 1))
    assert 0.99 < spent["bus_strobes"] / (800 * 480) < 1.01
    assert least_ms * MS < spent["bus_ns"] <= most_ms * MS
    assert spent["bus_ns"] - spent["bus_wait_ns"] < MS
    assert board.state()["longest_hog_ns"] < MS
    assert board.messages() == []


@on(Case(PI5, "small", SMALL_GLASS + unchecked(PI5)))
def test_small_rectangles_share_one_transfer(board):
    flipper = Flipper(board)
    spent = flipper.show(flipper.picture.inverted(40, 40, 8, 16))
    assert (spent["bus_strobes"], spent["dma_transfers"], spent["pio_messages"]) == (11 + 128, 1, 0)
    assert spent["bus_ns"] < 45 * US

    picture = flipper.picture
    for step in range(12):
        picture = picture.inverted(25 * step, 19 * step, 3, 3)
    spent = flipper.show(picture)
    assert (spent["bus_transfers"], spent["dma_transfers"], spent["pio_messages"]) == (36, 1, 0)
    assert spent["bus_ns"] < 70 * US


@on(*(Case(PI5, label, SMALL_GLASS + dt) for label, dt in {
    "16": "",
    "8-newest": EIGHT_LINES + NEWEST,
    "other-pins-oldest": wired(range(16), dc=27, wr=17, rd=22, cs=20) + OLDEST,
    "no-cs-no-reset": ONLY_STROBES + node("pio", "used-machines = <3>", "used-slots = <13>"),
}.items()))
def test_updates_blank_suspend_and_unbind(board):
    flipper = Flipper(board)
    # Every remainder of a FIFO word, and both sides of a chunk's and a transfer's end.
    for width, height in ((1, 1), (2, 1), (3, 1), (1, 43), (5, 13), (128, 64), (241, 34),
                          (156, 70), (180, 182), (181, 181), (319, 239)):
        flipper.show(flipper.picture.inverted(1, 1, width, height))

    flipper.card.dpms(False)
    board.assert_dark()
    flipper.card.dpms(True)
    assert_sent_by("PIO", flipper, 1)

    board.suspend()
    assert board.state()["suspend_backlight"] == 0
    board.assert_shows(flipper.picture)
    assert_sent_by("PIO", flipper, 2)

    # The health check reads registers and pixels meanwhile.
    assert board.spent(lambda: time.sleep(2))["pio_messages"] > 0
    assert (board.health(), board.counters()["errors"]) == ("good", 0)

    bind = board.unbind()
    board.assert_dark()
    flipper.card.close()
    bind()
    assert_sent_by("PIO", Flipper(board), 3)

    assert board.state()["longest_hog_ns"] < MS
    assert (board.messages(), board.remarks()) == ([], "")


@on(tiny(PI5, "slowest", pulse(1000) + EIGHT_LINES, least=1000),
    tiny(PI5, "uneven", pulse(41) + NEWEST + reference(2500000), least=41))
def test_pulses_are_never_short(board, least):
    flipper = Flipper(board)
    assert_sent_by("PIO", flipper, 1)
    spent = flipper.show(noise(2))
    assert spent["bus_ns"] / spent["bus_strobes"] >= 2 * least


@on(*(tiny(PI5, label, dt, says=says) for label, dt, says in (
    ("disabled", node("pio", 'status = "disabled"'), "no enabled PIO"),
    ("old-eeprom", node("pio", "no-firmware"), "update the Pi's EEPROM"),
    ("old-eeprom-newest", node("pio", "no-firmware") + NEWEST, "cannot get the PIO"),
    ("no-machine", node("pio", "used-machines = <4>"), "a state machine"),
    ("no-slots", node("pio", "used-slots = <14>"), "room for a program"),
    ("no-dma", node("pio", "no-dma-channel"), "a DMA channel"),
    ("falling-row", wired(range(23, 7, -1)), "in a rising row"),
    ("wr-on-gpio28", wired(range(8, 24), wr=28), "GPIO0 to GPIO27"),
    ("dma-hangs", broken("dma-stall"), "(PIO) does not work"),
    ("very-long-wires", broken("slow-data 190"), "(PIO) does not work"))))
def test_the_plain_bus_stands_in(board, says):
    flipper = Flipper(board)
    time.sleep(2)
    assert_sent_by("GPIO controller", flipper, 1)
    (message,) = board.messages()
    assert says in message and "the plain bus" in message


@on(tiny(PI5, "older", LATE),
    tiny(PI5, "newest-forced", LATE + NEWEST, options=FORCED))
def test_a_late_pio_takes_over_without_a_restart(board):
    flipper = Flipper(board)
    assert_sent_by("GPIO controller", flipper, 1)

    time.sleep(7)
    board.assert_shows(flipper.picture)
    assert_sent_by("PIO", flipper, 2)
    assert (board.counters()["errors"], board.counters()["recoveries"]) == (0, 0)
    first, second = board.messages()
    assert "no driver yet" in first and "is ready now" in second


@on(tiny(PI5, "unchecked", LATE + unchecked(PI5)))
def test_without_a_health_check_a_late_pio_waits_for_a_start(board):
    flipper = Flipper(board)
    time.sleep(7)
    assert_sent_by("GPIO controller", flipper, 1)
    flipper.card.dpms(False)
    flipper.card.dpms(True)
    assert_sent_by("PIO", flipper, 2)


@on(tiny(PI5, "write-only", without("display", "rd-gpios"), host="GPIO controller"),
    tiny(PI5, "forced", without("display", "rd-gpios"), options=FORCED, host="PIO"))
def test_a_board_that_cannot_be_read(board, host):
    assert_sent_by(host, Flipper(board), 1)


@on(tiny(PI5, "data", broken("slow-data 45"), least=45 / 2),
    tiny(PI5, "strobe-8-newest", broken("slow-strobe 40") + EIGHT_LINES + NEWEST, least=40))
def test_long_wires_slow_the_pio_down(board, least):
    flipper = Flipper(board)
    assert_sent_by("PIO", flipper, 1)
    assert int(bus(board, "pulse_ns")) >= 1.5 * least
    (message,) = board.messages()
    assert "slowing its pulses" in message


def flip_into(fault, flipper, seed):
    """Returns once the picture has come by itself."""
    flipper.board.fault(fault)
    flipper.picture = noise(seed)
    flipper.buffers.reverse()
    flipper.buffers[0].draw(flipper.picture)
    flipper.card.flip(flipper.buffers[0])
    flipper.board.await_picture(flipper.picture, seconds=16)
    assert flipper.board.state()["fault_waiting"] == 0


@on(tiny(PI5, "16"), tiny(PI5, "8-newest-no-cs", EIGHT_LINES + NEWEST + ONLY_STROBES))
def test_the_pio_comes_back_after_a_reset(board):
    flipper = Flipper(board)
    for seed, fault in enumerate(("chip-reset", "chip-reset after 1000", "brown-out after 1000")):
        before = board.counters()["recoveries"]
        board.await_check()
        flip_into(fault, flipper, seed + 1)
        time.sleep(1)
        assert (board.health(), board.counters()["recoveries"] > before) == ("good", True)
        assert_sent_by("PIO", flipper, seed + 100)


# With CS, the error would befall that GPIO. Each hung transfer costs this version a buffer.
@on(tiny(PI5, "no-cs", without("display", "cs-gpios") + unchecked(PI5)))
def test_the_pio_comes_back_after_rare_time_outs(board):
    flipper = Flipper(board)
    for seed in range(1, 4):
        flip_into("bus-error", flipper, seed)
        assert_sent_by("PIO", flipper, seed + 100)
        assert sum("PIO failed" in line for line in board.messages()) == seed
        time.sleep(61)


@on(tiny(PI5, "no-cs", without("display", "cs-gpios")))
def test_a_message_times_out_in_a_health_check(board):
    flipper = Flipper(board)
    # Before a command, and while its reply is fetched.
    for seed, fault in enumerate(("bus-error", "bus-error after 2")):
        board.await_check()
        board.fault(fault)
        time.sleep(4)
        assert (board.health(), board.state()["fault_waiting"]) == ("good", 0)
        board.assert_shows(flipper.picture)
        assert_sent_by("PIO", flipper, seed + 1)
    assert any("PIO failed" in line for line in board.messages())


@on(tiny(PI5, "mid-frame-newest", EIGHT_LINES + NEWEST, fault="dma-stall after 1000"),
    # The speed test passes each time.
    tiny(PI5, "only-frames", fault="dma-stall 4096"))
def test_dma_that_stops_for_good_ends_on_the_plain_bus(board, fault):
    flipper = Flipper(board)
    board.await_check()
    flip_into(fault, flipper, 1)
    assert_sent_by("GPIO controller", flipper, 2)
    assert sum("using the plain bus" in line for line in board.messages()) == 1
    assert any("PIO failed" in line for line in board.messages())


@on(tiny(PI5, "gpio"))
def test_the_pins_cannot_be_taken_back_from_the_pio(board):
    """The model objects if the driver sets one as a GPIO meanwhile."""
    card, picture = board.show_noise()
    board.fault("bus-errors")
    card.dpms(False)
    card.dpms(True)
    board.fault("end")
    board.await_picture(picture)


@on(tiny(PI5, "plain", options=["--append=ssd1963.bus=plain"]))
def test_a_lost_write_to_a_data_line_is_found_by_reading_back(board):
    """Linux 6.12 does not report it. WR is the lowest GPIO here, so a data line is set next."""
    card, _ = board.show_noise()
    board.await_check()
    board.fault("bus-error after 1000")
    card.flip(card.framebuffer(noise(1)))
    assert board.counters()["errors"] == 0
    board.await_picture(noise(1), HEIGHT // 4 + 2)
    assert (board.counters()["recoveries"], board.messages()) == (1, [])


@on(tiny(PI5, "gpio"))
def test_the_display_goes_before_the_pio(board):
    board.show_noise()[0].close()
    (PIO / "unbind").write_text("pio")
    assert not (board.device("display") / "driver").exists()
    board.assert_dark()

    Path("/sys/bus/platform/drivers/ssd1963/bind").write_text("display")
    board.wait_for_probes()
    flipper = Flipper(board)
    assert_sent_by("GPIO controller", flipper, 1)

    (PIO / "bind").write_text("pio")
    time.sleep(2)
    assert_sent_by("PIO", flipper, 2)


@pytest.mark.parametrize("dt", ("", LATE), ids=("early", "late"))
def test_shutdown(dt):
    result = sim_run(PI5, "sh", "-c", "sleep 7; cat /sys/bus/platform/devices/display/bus_host",
                     dt=SMALL_GLASS + dt, options=["--virtual-time"])
    assert (result.returncode, result.stdout) == (0, "PIO\n"), result.stderr
    assert "at power-off: backlight 0 power off" in result.log


def test_a_bad_switch_is_refused_by_name():
    result = sim_run(PI5, "true", dt=SMALL_GLASS + node("pio", "used-slots = <33>"),
                     options=["--virtual-time"])
    assert result.returncode == 125 and "used-slots must be 0 to 32" in result.stderr
