# SPDX-License-Identifier: GPL-2.0-only
"""The overlay for other SSD1963 boards: its own parameters, its page, and the picture.

The simulator cannot boot a Pi's tree. Its board takes from that tree all that the driver reads
but the pins, and has a model that is set up from the board's description, not from the tree.
"""

import re
import sys

import pytest

from dtlib import header, manual, pi, reference
from dtlib.pinout import POSITIONS
from dtlib.tree import Tree
from harness.cases import node, without
from harness.host import keep_to_one_cpu, sim_run

OVERLAY, PAGE = "winstar-ssd1963", "other-boards.md"
PARTS = ("active", "front-porch", "sync-len", "back-porch")
PINS = ("phandle", "backlight", "pinctrl-names", "pinctrl-0")
PLACES = {use: pin for pin, use in POSITIONS.items()}

# Prints whether the panel shows a picture exactly, at first and after a reset of the chip.
GUEST = """
import sys, time
from harness.board import Board
from harness.kms import Card
from harness.picture import Picture

board, card = Board("wf70h"), Card()
picture = Picture.noise(card.width, card.height)
card.set_mode(card.framebuffer(picture))
# On 8 lines each colour's top bits are repeated below it, as far as the panel has lines for them.
lines, mask = int(sys.argv[1]), int(sys.argv[2])
wanted = picture.cut((0xf8, 0xfc, 0xf8))
if lines == 8:
    wanted.planes = [plane.translate(bytes((value | value >> bits) & mask for value in range(256)))
                     for plane, bits in zip(wanted.planes, (5, 6, 5))]
for fault in ("end", "chip-reset"):
    board.fault(fault)
    time.sleep(1.5)
    print(board.glass().planes == wanted.planes)
print(board.state()["refresh_mhz"], board.health(), *card.size_mm)
"""


def load(parameters=""):
    return Tree(pi.merged(pi.MAINLINE[-1], OVERLAY, parameters))


def timing(parameters):
    return header.display(load(parameters)).child("panel-timing")


def data_lines(tree):
    return sum(name.startswith("DB") for name in header.wiring(tree))


def copy(source, but=()):
    return [f"{name} = [{value.hex()}]" for name, value in source.props.items()
            if name not in but and not name.endswith("-gpios")]


def boot(parameters, chip, *command):
    tree = load(parameters)
    display = header.display(tree)
    dt = node("display", *copy(display, PINS),
              f"panel-timing {{ {'; '.join(copy(display.child('panel-timing'), PINS))}; }}")
    dt += node("chip", "panel = <2>", "needs-gpio0", *chip)
    if "backlight" not in display:
        dt += without("display", "backlight")
    return sim_run("wf70h-8bit" if data_lines(tree) == 8 else "wf70h", *command, dt=dt,
                   options=["--virtual-time"], preexec_fn=keep_to_one_cpu)


SMALL = ("width = <480>", "height = <272>", "panel-24bit")


@pytest.mark.parametrize("parameters, chip, exact, rest", [
    ("", (), True, "54113 good 154 86"),
    ("preset=800x480-5inch", ("panel-24bit", "panel-edge"), True, "54113 good 108 65"),
    ("preset=480x272,8bit", SMALL, True, "59940 good 95 54"),
    ("preset=480x272,bgr,backlight-pwm-hz=300", (*SMALL, "panel-bgr", "led-from-pwm"), True,
     "59940 good 95 54"),
    ("preset=480x272,bgr,8bit", (*SMALL, "panel-bgr", "bgr-on-host-side"), True,
     "59940 good 95 54"),
    ("preset=480x272", (*SMALL, "panel-bgr"), False, "59940 good 95 54"),
], ids=["default", "5-inch", "8-lines", "bgr-chip-pwm", "bgr-on-host-side", "bgr-left-out"])
def test_the_picture(parameters, chip, exact, rest):
    result = boot(parameters, chip, sys.executable, "-c", GUEST,
                  "8" if "8bit" in parameters else "16", "255" if "panel-24bit" in chip else "252")
    assert result.returncode == 0, result.stderr
    *pictures, last = result.stdout.splitlines()
    assert pictures == [str(exact)] * 2
    assert last.split()[1:] == rest.split()[1:]
    assert abs(int(last.split()[0]) - int(rest.split()[0])) <= 1


@pytest.mark.parametrize("parameters, message", [
    ("hactive=1024", "hactive is 1024; it must be 1 to 864"),
    ("clock-frequency=30", "clock-frequency is 30; it must be 1000000 to 80000000"),
    ("hbp=2000", "with the porches it is 2846x525; each must be at most 2048"),
    ("backlight-pwm-hz=300,backlight-pwm", "give either backlight or solomon,backlight-pwm-hz"),
], ids=["size", "unit", "total", "two-dimmers"])
def test_the_driver_names_a_bad_value(parameters, message):
    result = boot(parameters, (), "true")
    assert result.returncode == 125
    assert message in result.log


@pytest.mark.parametrize("row", manual.table(PAGE, "Presets"), ids=lambda row: row["preset"])
def test_a_preset_is_as_its_page_says(row):
    display = header.display(load("preset=" + row["preset"]))
    values = display.child("panel-timing")
    h, v = ([values.cell(axis + part) for part in PARTS] for axis in "hv")
    clock = values.cell("clock-frequency")
    assert [row["hactive, hfp, hsync, hbp"], row["vactive, vfp, vsync, vbp"]] == [
        ", ".join(map(str, axis)) for axis in (h, v)]
    assert row["clock-frequency"] == str(clock)
    assert row["Frame rate"] == f"{clock / sum(h) / sum(v):.1f} Hz"
    assert ("rgb888" in row["Also sets"]) == ("solomon,24-bit-panel" in display)
    assert ("pixclk-invert" in row["Also sets"]) == (values.cell("pixelclk-active") == 0)


def test_the_default_is_a_preset():
    plain, preset = (header.display(load(given))
                     for given in ("", "preset=480x272,preset=800x480"))
    assert (plain.props, plain.children[0].props) == (preset.props, preset.children[0].props)


def test_a_parameter_after_a_preset_changes_it():
    values = timing("preset=480x272,hbp=8,clock-frequency=8000000")
    assert [values.cell(name) for name in ("hactive", "hback-porch", "clock-frequency")] == [
        480, 8, 8000000]


@pytest.mark.parametrize("name, prop", [("hsync-invert", "hsync-active"),
                                        ("vsync-invert", "vsync-active"),
                                        ("pixclk-invert", "pixelclk-active")])
def test_invert_means_active_low_as_in_the_stock_overlay(name, prop):
    assert [timing(name + value).cell(prop) for value in ("", "=on", "=1", "=off", "=0")] == [
        0, 0, 0, 1, 1]


@pytest.mark.parametrize("parameter, signals", [
    ("8bit", [f"DB{bit}" for bit in range(8, 16)]), ("backlight-pwm-hz=300", ["backlight"])])
def test_unused_pins_are_freed(parameter, signals):
    before, after = load(), load(parameter)
    wires = header.wiring(before)
    assert header.wiring(after) == {name: pin for name, pin in wires.items() if name not in signals}
    assert set(header.claims(before)) - set(header.claims(after)) == set(map(wires.get, signals))


def test_it_has_the_wf70hs_parameters_and_the_page_has_the_rest():
    ours, wf70h = (set(reference.read()[name]) for name in (OVERLAY, "winstar-wf70h"))
    assert wf70h <= ours
    text = manual.section(PAGE, "Other SSD1963 boards")
    assert ours - wf70h <= set(re.findall(r"`([\w-]+)", text))


def test_the_pages_wiring_is_the_overlays():
    names = {"CS": "cs", "RS": "dc", "RD": "rd", "WR": "wr", "RESET": "reset", "LED_A": "backlight"}
    rows = [row for row in manual.table(PAGE, "Wiring") if row["GPIO"]]
    first_names = (row["Board pin"].split(",")[0] for row in rows)
    assert {names.get(name, name): int(row["GPIO"])
            for name, row in zip(first_names, rows)} == header.wiring(load())
    assert all(row["Header pin"] == str(PLACES[row["GPIO"]]) for row in rows)
