# SPDX-License-Identifier: GPL-2.0-only
"""Each parameter of the Raspberry Pi overlays does what the reference says, and nothing else."""

import re

import pytest

from dtlib import build, firmware, header, pi, reference
from dtlib.tree import Tree

BASE = pi.MAINLINE[-1]
OVERLAYS = build.overlay_names(pi.BOARD)
REFERENCE = reference.read()
every_overlay = pytest.mark.parametrize("overlay", OVERLAYS)
AXES = {"invx": "touchscreen-inverted-x", "invy": "touchscreen-inverted-y",
        "swapxy": "touchscreen-swapped-x-y"}

# Parameter to the signals that it moves, of those that the overlay has.
PINS = {"reset-gpio": {"reset", "powerdown"}, "interrupt": {"interrupt"},
        "backlight-gpio": {"backlight"}, "backlight-pwm-gpio": {"backlight"},
        **{f"{line}-gpio": {line} for line in ("cs", "dc", "rd", "wr", "rl", "ud")}}

# Parameter to a value, and the node, property and cell that take it.
CELLS = {
    "speed": (12000000, "display", "spi-max-frequency", 0),
    "poll-interval": (20, "touch", "poll-interval", 0),
    "xohms": (650, "touch", "ti,x-plate-ohms", 0),
    "xmin": (40, "touch", "touchscreen-min-x", 0),
    "ymin": (50, "touch", "touchscreen-min-y", 0),
    "sizex": (980, "touch", "touchscreen-size-x", 0),
    "sizey": (990, "touch", "touchscreen-size-y", 0),
    "cspread": (0, "display", "bridgetek,cspread", 0),
    "backlight-pwm-hz": (500, "display", "bridgetek,backlight-pwm-hz", 0),
    **{name: (7, "timing", prop, 0) for name, prop in (
        ("hactive", "hactive"), ("hfp", "hfront-porch"), ("hsync", "hsync-len"),
        ("hbp", "hback-porch"), ("vactive", "vactive"), ("vfp", "vfront-porch"),
        ("vsync", "vsync-len"), ("vbp", "vback-porch"))},
    "width-mm": (70, "display", "width-mm", 0),
    "height-mm": (50, "display", "height-mm", 0),
    "write-pulse-ns": (50, "display", "solomon,write-pulse-ns", 0),
    "reference-clock-hz": (8000000, "display", "solomon,reference-clock-hz", 0),
    "refresh-interval-ms": (5000, "display", "solomon,refresh-interval-ms", 0),
    "rl-invert": (1, "display", "rl-gpios", 2),
    "ud-invert": (1, "display", "ud-gpios", 2),
    "backlight-pwm-chan": (1, "backlight", "pwms", 1),
    "backlight-pwm-period": (200000, "backlight", "pwms", 2),
    "backlight-def-brightness": (99, "backlight", "default-brightness-level", 0),
}

# Parameter to the node and the boolean property that it sets; VENDOR goes by the overlay.
FLAGS = {"crystal": ("display", "bridgetek,crystal"),
         "no-coprocessor": ("display", "bridgetek,no-coprocessor"),
         "bgr": ("display", "solomon,bgr-panel"),
         "rgb888": ("display", "solomon,24-bit-panel"),
         "no-scrolling": ("display", "solomon,no-scrolling"),
         "no-link-test": ("display", "VENDOR,no-link-test"),
         "no-health-check": ("display", "VENDOR,no-health-check"),
         **{name: ("touch", prop) for short, prop in AXES.items() for name in (short, prop)}}

# These have a test each.
OTHERS = {"rotate", "touch", "disable-touch", "noints", "interrupt-edge", "addr", "cs",
          "backlight-pwm", "backlight-invert", "write-only", "touch-threshold", "pen-gpio",
          "clock-frequency"}
# These have theirs in test_pi_trees.py.
OTHERS |= {"power-gpio", "power-invert"}
# And these, in test_ssd1963_boards.py.
OTHERS |= {"preset", "8bit", "hsync-invert", "vsync-invert", "pixclk-invert"}
GENERIC = "winstar-ssd1963"


def having(*parameters, but=()):
    return pytest.mark.parametrize("overlay, parameter", [
        (overlay, name) for overlay in OVERLAYS for name in parameters
        if name in REFERENCE[overlay] and (overlay, name) != but])


def load(overlay, *parameters):
    return Tree(pi.merged(BASE, overlay, ",".join(parameters)))


def context(overlay, parameter):
    """The parameters without which this one has nothing to act on."""
    needed = ["touch"] if "touch" in REFERENCE[overlay] else []
    if "wf43w" not in overlay and parameter.startswith(("backlight-pwm-", "backlight-def")):
        needed.append("backlight-pwm")
    if parameter in ("rl-invert", "ud-invert"):
        needed.append(parameter[:2] + "-gpio=24")
    return ",".join(needed)


def before_and_after(overlay, parameter, value=""):
    needed = context(overlay, parameter)
    return load(overlay, needed), load(overlay, needed, f"{parameter}={value}")


def part(tree, role):
    """The node of the display, its timing, the backlight or the touch controller."""
    display = header.display(tree)
    if role == "timing":
        return display.child("panel-timing")
    if role == "backlight":
        return tree.targets(display, "backlight")[0]
    return (tree.label("i2c1").children or [display])[0] if role == "touch" else display


def changes(before, after):
    """(path, property) for all that differs."""
    old, new = ({(node.path, *prop) for node in tree.root.walk() for prop in node.props.items()}
                for tree in (before, after))
    return {(path, prop) for path, prop, _ in old ^ new}


def test_the_reference_lists_the_overlays_and_their_parameters():
    assert {name: set(parameters) for name, parameters in REFERENCE.items()} == {
        name: set(firmware.Overlay(blob).parameters)
        for name, blob in build.overlays(pi.BOARD).items()}


def test_each_parameter_has_a_test():
    assert set().union(*REFERENCE.values()) == {*PINS, *CELLS, *FLAGS, *OTHERS}


@pytest.mark.parametrize("right, wrong", [
    ("Name:   ", "Name: "), ("Info:   ", "Info:\t"), ("Load:   dtoverlay=w", "Load:   dtoverlay=x"),
    ("speed  ", "speed "), ("(default 24)", "(default 24) "), ("(default 24)", "long" * 12),
    ("winstar-wf43w", "winstar-wf99"), ("\n\n\nName:   winstar-wf70h", "\n\nName:   winstar-wf70h"),
    ("\n" + " " * 32, "\n" + " " * 30),
])
def test_a_planted_mistake_in_the_references_format_is_found(right, wrong):
    with pytest.raises(ValueError):
        reference.parse(reference.PATH.read_text().replace(right, wrong))


@every_overlay
def test_the_firmware_can_use_every_part(overlay):
    blob = build.overlays(pi.BOARD)[overlay]
    assert Tree(blob).root.strings("compatible") == [
        "brcm,bcm2712" if overlay.endswith("-pi5") else "brcm,bcm2835"]
    woken = set()
    for parameters in pi.parameter_sets(overlay):
        source = firmware.Overlay(blob)
        source.set(parameters)
        woken |= source.awake()
    assert woken == set(source.bodies)


@pytest.mark.parametrize("base, overlay", pi.pairs())
def test_each_parameter_resolves_and_none_hides_one_of_the_base_tree(base, overlay):
    """A dtparam line looks in the latest overlay first."""
    values = {"rotate": 90, "interrupt-edge": "falling", "backlight-pwm-gpio": 19, "addr": 0x49,
              "power-gpio": 10, "preset": "480x272"}
    tree = Tree(pi.merged(base, overlay, ",".join(f"{name}={values.get(name, 1)}"
                                                  for name in REFERENCE[overlay])))
    assert header.display(tree).cell("rotation") == 90
    assert not set(firmware.Overlay(pi.base(base)).parameters) & set(REFERENCE[overlay])


@every_overlay
def test_the_documented_defaults_are_the_overlays(overlay):
    """A default that is the driver's adds a property. None changes one."""
    for name, words in REFERENCE[overlay].items():
        if default := re.search(r'\(default "?(\w+)"?\)', words):
            before, after = before_and_after(overlay, name, default[1])
            assert not [(path, prop) for path, prop in changes(before, after)
                        if not path.endswith("/panel-timing") and prop in before.node(path)], name
        else:
            assert name not in CELLS or name.endswith("-invert") or "(off by default)" in words


@having(*CELLS, but=(GENERIC, "backlight-pwm-hz"))
def test_a_number_reaches_its_cell(overlay, parameter):
    value, role, prop, index = CELLS[parameter]
    before, after = before_and_after(overlay, parameter, value)
    cells = part(before, role).cells(prop) or [None]
    cells[index] = value
    assert part(after, role).cells(prop) == cells
    assert changes(before, after) == {(part(after, role).path, prop)}


@having("clock-frequency", but=(GENERIC, "clock-frequency"))
def test_another_pixel_clock_keeps_the_modules_porches(overlay, parameter):
    before, after = before_and_after(overlay, parameter, 27716827)
    assert not part(before, "display").children
    timing, = part(after, "display").children
    assert timing.path.endswith("/panel-timing")
    assert {path for path, _ in changes(before, after)} == {timing.path}
    assert timing.cell("clock-frequency") == 27716827
    assert [timing.cell(axis + name) for axis in "hv"
            for name in ("active", "front-porch", "sync-len", "back-porch")] == (
        [800, 1, 1, 255, 480, 1, 1, 44] if "wf70h" in overlay else [320, 53, 16, 52, 240, 6, 8, 11])


@having(*FLAGS)
def test_a_flag_sets_its_property(overlay, parameter):
    role, prop = FLAGS[parameter]
    if "wf70c4" in overlay:
        role, prop = "touch", prop.replace("VENDOR", "winstar")
    prop = prop.replace("VENDOR", "bridgetek" if "wf43w" in overlay else "solomon")
    before, after = before_and_after(overlay, parameter)
    assert part(after, role).props[prop] == b""
    assert changes(before, after) == {(part(after, role).path, prop)}


@having(*FLAGS, "touch", "backlight-pwm", "write-only", "8bit")
def test_off_undoes_a_switch(overlay, parameter):
    needed = "" if parameter == "touch" else context(overlay, parameter)
    assert not changes(load(overlay, needed), load(overlay, needed, parameter, parameter + "=off"))


@having(*PINS)
def test_a_pin_moves_with_its_group(overlay, parameter):
    pin = 19 if "wf70c4" in overlay else 1
    before, after = before_and_after(overlay, parameter, pin)
    wires, held = header.wiring(before), header.claims(before)
    moved = PINS[parameter] & set(wires)
    if moved:
        held[pin] = held.pop(wires[min(moved)])
    else:
        # RL and UD have no pin until they are given one.
        moved, display = PINS[parameter], header.display(after)
        held[pin] = [header.Claim(display.path, "mux", header.INPUT),
                     header.Claim(display.path, "gpio")]
        assert parameter in ("rl-gpio", "ud-gpio") and display.cells(parameter + "s")[2] == 0
    assert header.wiring(after) == wires | dict.fromkeys(moved, pin)
    assert header.claims(after) == held


@having("rotate")
@pytest.mark.parametrize("degrees", [0, 90, 180, 270])
def test_rotate_turns_the_touch_once(overlay, parameter, degrees):
    before, after = before_and_after(overlay, parameter, degrees)
    display, touch = header.display(after), part(after, "touch")
    assert display.cell("rotation") == degrees
    if "ti,tsc2007" not in touch.strings("compatible"):
        assert changes(before, after) == {(display.path, "rotation")}
        return
    # A point of the picture, from its centre, and where it lands on the panel. Y runs down.
    x, y = point = (1, 2)
    for _ in range(degrees // 90):
        x, y = y, -x
    x, y = -x if AXES["invx"] in touch else x, -y if AXES["invy"] in touch else y
    assert ((y, x) if AXES["swapxy"] in touch else (x, y)) == point


@having("touch")
def test_an_axis_after_rotate_replaces_its_setting(overlay, parameter):
    touch = part(load(overlay, parameter, "rotate=90,invx,invy=0"), "touch")
    assert [prop in touch for prop in AXES.values()] == [True, False, True]


@pytest.mark.parametrize("overlay, parameter", [
    *((overlay, "rotate=45") for overlay in OVERLAYS),
    ("winstar-wf70c4", "backlight-pwm-gpio=12"), ("winstar-wf70c4", "interrupt-edge=low"),
    ("winstar-wf43w", "cs=2"), ("winstar-wf43w", "speed=fast"), ("winstar-wf70h", "rl-gpio=24"),
    ("winstar-wf70h-smi", "wr-gpio=24"), (GENERIC, "preset=320x240"), (GENERIC, "preset"),
    (GENERIC, "hsync-invert=2"), (GENERIC, "hfp=wide"),
])
def test_a_bad_parameter_is_refused(overlay, parameter):
    with pytest.raises(firmware.ParameterError):
        load(overlay, parameter)


@having("touch")
def test_touch_adds_a_tsc2007(overlay, parameter):
    before, after = load(overlay), load(overlay, parameter)
    assert not before.compatible("ti,tsc2007")
    (touch,) = after.compatible("ti,tsc2007")
    assert (touch.parent, touch.cell("reg")) == (after.label("i2c1"), 0x48)
    added = header.I2C1 | {"interrupt": 27}
    assert header.wiring(after) == header.wiring(before) | added


@having("disable-touch")
def test_disable_touch_leaves_it_out(overlay, parameter):
    before, after = before_and_after(overlay, parameter)
    if "wf43w" in overlay:
        assert changes(before, after) == {(header.display(after).path, "bridgetek,no-touch")}
        return
    touch = part(before, "touch").path
    assert not after.node(touch)
    assert header.claims(after) == {pin: held for pin, held in header.claims(before).items()
                                    if held[0].device != touch}


@having("noints")
def test_noints_frees_the_interrupts_pin(overlay, parameter):
    before, after = before_and_after(overlay, parameter)
    held = header.claims(before)
    del held[header.wiring(before)["interrupt"]]
    assert header.claims(after) == held
    assert "interrupts" not in part(after, "touch")


@having("touch-threshold")
def test_touch_threshold_goes_to_the_controller(overlay, parameter):
    before, after = before_and_after(overlay, parameter, 1200)
    touch = part(after, "touch")
    name = "bridgetek,touch-threshold" if "wf43w" in overlay else "ti,max-rt"
    assert changes(before, after) == {(touch.path, name)} and touch.cell(name) == 1200


@having("pen-gpio")
def test_pen_gpio_is_the_interrupts_line(overlay, parameter):
    before, after = before_and_after(overlay, parameter)
    touch = part(after, "touch")
    assert changes(before, after) == {(touch.path, "gpios")}
    assert touch.cells("gpios")[1:] == [touch.cells("interrupts")[0], 1]

    touch = part(load(overlay, "pen-gpio,interrupt=26,touch"), "touch")
    assert touch.cells("gpios")[1] == touch.cells("interrupts")[0] == 26


@having("write-only")
def test_write_only_stops_both_kinds_of_reading(overlay, parameter):
    assert not changes(load(overlay, parameter), load(overlay, "no-link-test", "no-health-check"))


@having("interrupt-edge")
def test_the_interrupts_edge(overlay, parameter):
    assert part(load(overlay, parameter + "=falling"), "touch").cells("interrupts") == [27, 2]


@having("addr")
def test_addr_moves_the_tsc2007(overlay, parameter):
    touch = part(load(overlay, "touch", parameter + "=0x4b"), "touch")
    assert (touch.name, touch.cell("reg")) == ("touchscreen@4b", 0x4b)


@having("cs")
@pytest.mark.parametrize("select, pin", [(0, 8), (1, 7)])
def test_cs_displaces_one_spidev(overlay, parameter, select, pin):
    tree = load(overlay, f"{parameter}={select}")
    assert header.wiring(tree)["cs"] == pin
    assert {node.name for node in tree.label("spi0").children if node.enabled} == {
        f"display@{select}", f"spidev@{1 - select}"}


@having("backlight-pwm")
def test_backlight_pwm_takes_the_switchs_place(overlay, parameter):
    before, after = before_and_after(overlay, parameter)
    assert before.compatible("gpio-backlight") == [part(before, "backlight")]
    assert after.compatible("pwm-backlight") == [part(after, "backlight")]
    assert not after.compatible("gpio-backlight") and not before.compatible("pwm-backlight")
    assert header.wiring(after) == header.wiring(before)
    ((source, _),) = after.specifiers(part(after, "backlight"), "pwms", "#pwm-cells")
    assert [source] == ([after.label("pwm")] if "wf70c4" in overlay else
                        after.compatible("pwm-gpio"))


@having("backlight-invert")
def test_backlight_invert_in_either_order(overlay, parameter):
    if "wf43w" in overlay:
        assert header.display(load(overlay, parameter)).cell("bridgetek,backlight-active") == 1
        return
    for parameters, prop in (([parameter], "gpios"), ([parameter, "backlight-pwm"], "pwms"),
                             (["backlight-pwm", parameter], "pwms")):
        plain = load(overlay, *(name for name in parameters if name != parameter))
        assert part(plain, "backlight").cells(prop)[-1] == 0
        assert part(load(overlay, *parameters), "backlight").cells(prop)[-1] == 1
