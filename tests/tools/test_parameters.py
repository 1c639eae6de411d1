# SPDX-License-Identifier: GPL-2.0-only
"""Each overlay parameter does what was typed, or the doctor says what it did."""

import re

import pytest

from dtlib import build, firmware, pi as trees, reference
from pi import CONFIG, PI4, STOCK, merged
from winstar_tft import devicetree
from winstar_tft.doctor import values
from winstar_tft.firmware.loader import Overlay, number

AT = f"{CONFIG}, line {STOCK.count(chr(10)) + 1}"
REFERENCE = reference.read()


def ask(pi, line, running=None):
    """The Pi has started with `line`, or else with `running`."""
    return pi.boot(f"winstar-{running or line}").doctor(f"dtoverlay=winstar-{line}\n")


def loader(overlay):
    return Overlay(devicetree.from_blob(build.overlays("raspberrypi")[overlay]))


def test_a_parameter_that_has_no_effect(pi):
    for line, *words in [
        ("wf70h,backlight-pwm,backlight-gpio=24", "backlight-gpio=24 has no effect with "
         "backlight-pwm", "GPIO 26", "backlight-pwm-gpio=24"),
        ("wf70c4,backlight-gpio=10,backlight-pwm", "GPIO 18", "backlight-pwm-gpio", "18, 19"),
        ("wf57d,backlight-pwm-gpio=24", "without backlight-pwm", "backlight-gpio=24"),
        ("wf70c4,backlight-pwm-gpio=18", "without backlight-pwm"),
        ("wf70c4,backlight-def-brightness=9", "without backlight-pwm"),
        ("wf70h-smi,invx", "invx has no effect without touch", "Add touch"),
        ("wf70h,pen-gpio", "without touch"), ("wf70h,interrupt=24", "without touch"),
        ("wf57d,rl-invert", "without rl-gpio"), ("wf57d,rl-gpio=24,ud-invert", "without ud-gpio"),
        ("wf70c4,disable-touch,reset-gpio=19", "with disable-touch"),
        ("wf70c4,interrupt=19,noints", "noints"), ("wf70c4,poll-interval=20", "without noints"),
        ("wf43w,noints,interrupt=23", "interrupt=23 brings back a part of what noints"),
        ("wf70c4,noints,interrupt-edge=falling", "neither works"),
        ("wf43w,disable-touch,xmin=40", "with disable-touch"),
    ]:
        ask(pi, line).only_problem(AT, *words, "sudo reboot")


def test_a_parameter_that_another_overrides(pi):
    for line, *words in [
        ("wf70h,touch,invx,rotate=90", "rotate=90 overrides invx", "after"),
        ("wf70h,touch,rotate=90,rotate=180", "rotate=180 overrides rotate=90"),
        ("wf70h,touch,disable-touch", "disable-touch overrides touch"),
        ("wf70h,no-link-test,write-only=0", "write-only=0 overrides no-link-test"),
        ("wf43w,invx,touchscreen-inverted-x=off", "overrides invx"),
        ("wf70c4,backlight-pwm,backlight-pwm-chan=1,backlight-pwm-gpio=18", "overrides"),
        ("wf70c4,backlight-pwm,backlight-pwm-chan=1", "GPIO 18", "backlight-pwm-chan=0"),
    ]:
        ask(pi, line).only_problem(AT, *words, "sudo reboot")

    ask(pi, "wf70h,touch,rotate=180,invx").only_note("rotate=180 sets it already", "invx=0")
    pi.boot("winstar-wf43w,rotate=180").doctor(
        "dtoverlay=winstar-wf43w,rotate=90\n[pi4]\ndtparam=rotate=180\n").only_note("overrides")


def test_a_value_that_the_firmware_reads_differently(pi):
    for line, running, *words in [
        ("wf70h,touch,pen-gpio=24", None, "switch", "GPIO 27", "interrupt=24"),
        ("wf70h,touch=0x49", None, "switch", "as on"),
        ("wf70h,touch=OFF", "wf70h,touch", "'OFF' as on"),
        ("wf43w,crystal=12000000", None, "switch"), ("wf43w,invx=", "wf43w", "as off"),
        ("wf57d,rl-gpio=24,rl-invert=2", None, "switch"),
        ("wf43w,invx=okay", "wf43w", "cannot be 'okay'"),
        ("wf43w,reset-gpio=024", "wf43w,reset-gpio=20", "octal", "as 20", "reset-gpio=24"),
        ("wf43w,interrupt", None, "needs a number", "as 1"),
        ("wf57d,rl-gpio=off", None, "needs a number", "as 0"),
        ("wf43w,speed=20", None, "in Hz", "speed=20000000"),
        ("wf43w,speed=20000", None, "speed=20000000"),
        ("wf43w,speed=-1", "wf43w,speed=0xffffffff", "in Hz"),
        ("wf70h,reference-clock-hz=10", None, "reference-clock-hz=10000000"),
        ("wf70h,refresh-interval-ms=5", None, "in ms", "refresh-interval-ms=5000"),
        ("wf70h,backlight-pwm,backlight-pwm-period=200", None, "in ns"),
        ("wf70h,backlight-pwm,backlight-def-brightness=300", None, "0 to 255"),
        ("wf70h,touch,addr=49", None, "0x48 to 0x4b", "addr=0x49"),
        ("wf70h,backlight-gpio=99", None, "0 to 27", "header"),
    ]:
        ask(pi, line, running).only_problem(AT, *words, "sudo reboot")
    ask(pi, "wf43w,speed=40000000").only_note("at most 30 MHz")
    ask(pi, "wf70h,touch,xohms=600").only_note("touches jump")


def test_a_switch_that_cannot_be_off(pi):
    for line in ("wf43w,noints=0", "wf70c4,noints=off"):
        ask(pi, line).only_problem("takes no value", "switches it on", "Remove noints=")


def test_lines_that_do_what_they_say(pi):
    for line in [
        "wf70h,touch,pen-gpio=1", "wf70h,touch,pen-gpio=24,interrupt=24", "wf70h,invx=0",
        "wf70h,touch,rotate=90,invx,invy=0", "wf70h,write-only,no-link-test", "wf70h,disable-touch",
        "wf70h,backlight-gpio=24,backlight-pwm,backlight-pwm-gpio=24", "wf70h,addr=0x4b,touch",
        "wf57d,rl-invert,rl-gpio=24", "wf70c4,noints,poll-interval=20", "wf43w,cs=1,cspread=off",
        "wf70c4,backlight-pwm,backlight-pwm-gpio=19", "wf43w,disable-touch,noints,rotate=90",
        "wf43w,rotate=90,rotate=90", "wf43w,interrupt=23,speed=0x1312d00",
    ]:
        ask(pi, line).is_clean()


def test_a_line_that_the_pi_has_not_started_with(pi):
    for line, running, *words in [
        ("wf43w,rotate=90", "wf43w", "gives rotate=90", "has no rotate"),
        ("wf43w", "wf43w,rotate=90", "gives no rotate", "has rotate=90"),
        ("wf70h,touch,rotate=90", "wf70h,touch,rotate=180", "gives rotate=90", "has rotate=180"),
        ("wf70h,touch,xohms=200", "wf70h", "gives touch,", "has no touch"),
        ("wf70h,touch", "wf70h,touch,addr=0x49", "has addr=0x49"),
        ("wf70h", "wf70h,backlight-pwm", "has backlight-pwm."),
        ("wf43w,cs=1", "wf43w", "gives cs=1"), ("wf70c4", "wf70c4,noints", "has noints"),
        ("wf43w,invx,speed=9000000", "wf43w,speed=8000000", "invx", "speed=8000000"),
    ]:
        ask(pi, line, running).only_problem(AT, *words, "sudo reboot")


@pytest.mark.parametrize("overlay", REFERENCE)
def test_each_parameter_acts_or_is_explained(pi, overlay):
    """The other model of the firmware, which the overlays' own tests use, is the judge."""
    source = loader(overlay)
    pi.boot(overlay)
    for name, targets in source.parameters.items():
        limit = values.limit_of(source, name)
        value = ("on" if name == "pixclk-invert" else
                 [*targets[0].table][-1] if targets[0].table else
                 "on" if values.is_switch(source, name) else limit.least + 1 if limit else 1)
        line = f"{overlay},{name}={value}"
        before, after = (devicetree.from_blob(merged(PI4, one)) for one in (overlay, line))
        result = pi.doctor(f"dtoverlay={line}\n")
        changed = any(node.properties != before[path].properties
                      for path, node in after.nodes.items())
        # The driver does not poll while it has an interrupt.
        if changed and name != "poll-interval":
            assert name in result.problem("running device tree", "sudo reboot"), line
        elif name != "disable-touch":
            result.only_problem(name, "has no effect")


def test_the_loader_agrees_with_each_merged_tree():
    for base, overlay in trees.pairs():
        source = loader(overlay)
        for line in trees.parameter_sets(overlay):
            given = [(name, value or "true") for name, _, value in
                     (item.partition("=") for item in line.split(",") if item)]
            running = source.read(devicetree.from_blob(trees.merged(base, overlay, line)))
            assert source.distance(source.load(given), running) == 0, (base, overlay, line)
            assert not line or source.distance(source.load([]), running), (base, overlay, line)


def test_the_limits_are_those_of_the_reference():
    for overlay, parameters in REFERENCE.items():
        source = loader(overlay)
        for name, words in parameters.items():
            limit = values.limit_of(source, name)
            if found := re.search(r"(\d\w*) to (\d\w*)", words):
                assert limit and (limit.least, limit.most) == tuple(
                    map(firmware.number, found.groups())), name
            if limit and (found := re.search(r"\(default (\d\w*)\)", words)):
                assert limit.least <= firmware.number(found[1]) <= limit.most, name


def test_numbers_are_read_as_by_strtoull():
    assert [number(text) for text in ("", "010", "0X1f", "+7", "-1", "up", "08", "1k", "ON")] == [
        0, 8, 31, 7, 2 ** 64 - 1, 2, None, None, None]
