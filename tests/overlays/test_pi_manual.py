# SPDX-License-Identifier: GPL-2.0-only
"""The manual's pages for the Raspberry Pi and for each module agree with the overlays."""

import re

import pytest

import draw_wiring
from dtlib import build, header, manual, pi, reference, wiring
from dtlib.pinout import POSITIONS
from dtlib.tree import Tree

PI_PAGE = "raspberry-pi.md"
TEXT = manual.section(PI_PAGE, "Raspberry Pi")
# The manual's names, and header.wiring()'s.
SIGNALS = {"CS": "cs", "D/C": "dc", "RS": "dc", "RD": "rd", "WR": "wr", "RST": "reset",
           "/RST": "reset", "PD_N": "powerdown", "INT": "interrupt", "/INT": "interrupt",
           "PENIRQ": "interrupt", "LED enable": "backlight"}
# The size of each connector, from the datasheets.
CONNECTORS = {"wf70c4": [40, 10], "wf70h": [32], "wf57d": [32], "wf43w": [20]}
every_module = pytest.mark.parametrize("module", wiring.MODULES)


def documented(parts):
    rows = [(SIGNALS.get(wire.signal, wire.signal), int(wire.gpio))
            for part in parts for wire in part.wires if wire.gpio]
    assert len(dict(rows)) == len(rows)
    return dict(rows)


def positions(what):
    return ", ".join(str(pin) for pin, use in POSITIONS.items() if use == what)


def overlays_of(module):
    return {name for name in build.overlay_names(pi.BOARD) if module in name}


def listed_parameters(module):
    return {name for row in manual.table(f"{module}.md", "Overlay parameters")
            for name in re.findall(r"[\w-]+", row["Parameters"].replace("; or ", " "))}


@pytest.mark.parametrize("base, overlay", pi.pairs())
def test_the_wiring_table_is_the_overlays(base, overlay):
    parts = wiring.parts(overlay.split("-")[1].replace("ssd1963", "wf70h"))
    wires = documented(part for part in parts if part.name != "TSC2007")
    assert header.wiring(Tree(pi.merged(base, overlay))) == wires
    if "wr" in wires:
        wires = documented(parts)
        assert header.wiring(Tree(pi.merged(base, overlay, "touch"))) == wires


@every_module
def test_each_gpio_and_rail_is_on_its_header_pin(module):
    for wire in (wire for part in wiring.parts(module) for wire in part.wires):
        rail, _, pins = wire.header.rpartition(": ")
        if wire.gpio or rail:
            assert pins == positions(wire.gpio or rail.replace(" ", "")), wire


@every_module
def test_each_pin_of_a_connector_is_listed_once(module):
    listed = [[wire.pin for wire in part.wires] for part in wiring.parts(module)
              if part.wires[0].pin]
    assert listed == [list(range(1, size + 1)) for size in CONNECTORS[module]]


@every_module
def test_the_picture_is_of_the_present_tables(module):
    current = draw_wiring.path(module).read_text() == draw_wiring.picture(module)
    assert current, "run tests/overlays/draw_wiring.py"


def test_the_ground_pins():
    assert positions("0V") == re.search(r"Ground is on header pins (.*?):", TEXT)[1].replace(
        " and", ",")


@every_module
def test_a_page_has_its_modules_overlays_and_parameters(module):
    text = manual.section(f"{module}.md", module.upper())
    assert set(re.findall(r"winstar-wf[\w-]+", text)) == overlays_of(module)
    inherited = listed_parameters("wf70h") if module == "wf57d" else set()
    assert listed_parameters(module) | inherited == {
        name for overlay in overlays_of(module) for name in reference.read()[overlay]}


def test_each_line_for_config_txt_loads():
    lines = {line for page in manual.pages()
             for line in re.findall(r"dtoverlay=(winstar-[\w-]+),?([\w=,-]*)", page.read_text())}
    assert lines
    for overlay, parameters in lines:
        assert not header.clashes(Tree(pi.merged(pi.MAINLINE[-1], overlay, parameters)))


@pytest.mark.parametrize("row", manual.table("rotation.md", "The TSC2007"),
                         ids=lambda row: row["rotate"])
def test_the_matrix_does_what_rotate_sets(row):
    flags = row["Sets on the TSC2007"].replace(" ", "")
    rotated, by_hand = (
        Tree(pi.merged(pi.MAINLINE[-1], "winstar-wf70h", "touch," + parameters)).compatible(
            "ti,tsc2007")[0] for parameters in ("rotate=" + row["rotate"], flags))
    assert rotated.props == by_hand.props

    x = [-1, 0, 1] if "invx" in flags else [1, 0, 0]
    y = [0, -1, 1] if "invy" in flags else [0, 1, 0]
    assert list(map(int, row["Matrix"].split())) == (y + x if "swapxy" in flags else x + y)
