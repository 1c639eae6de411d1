# SPDX-License-Identifier: GPL-2.0-only
"""Each module on each machine, with its shipped overlay. One boot checks everything."""

import re

import pytest
from bench import SIZES, Bench, eventually

PIS = ("raspi3b", "raspi4b")
CASES = [
    *((pi, f"winstar-{line}") for pi in PIS
      for line in ("wf43w", "wf70h", "wf70h,touch", "wf57d", "wf57d,touch", "wf70c4")),
    *(("imx6ul-evk", f"winstar-{name}-imx6ul-evk")
      for name in ("wf70c4", "wf70c4-switched", "wf43w", "wf70h-gpio", "wf57d-gpio")),
    ("raspi3b", "winstar-wf43w,cs=1,reset-gpio=22,interrupt=23,rotate=90"),
    ("raspi4b", "winstar-wf43w,noints,rotate=180"),
    ("raspi3b", "winstar-wf57d,touch,cs-gpio=24,reset-gpio=26,backlight-gpio=27,interrupt=25,"
                "dc-gpio=7,rd-gpio=5,wr-gpio=6,rotate=270"),
    ("raspi4b", "winstar-wf57d,rl-gpio=24,ud-gpio=1,backlight-invert,rotate=90"),
    ("raspi3b", "winstar-wf70c4,reset-gpio=10,interrupt=11"),
    ("raspi4b", "winstar-wf70c4,noints"),
]
# Every module and every machine.
QUICK = [("raspi3b", "winstar-wf43w"), ("raspi4b", "winstar-wf57d,touch"),
         ("imx6ul-evk", "winstar-wf70c4-switched-imx6ul-evk"),
         ("imx6ul-evk", "winstar-wf70h-gpio-imx6ul-evk")]


def check_picture(bench):
    bench.await_picture(bench.write_console(f"{bench.model} on {bench.machine.name}"), "console")
    bench.draw_card()
    bench.await_picture(bench.card, "card")


def check_bus(bench):
    """A Pi's GPIO driver sets one line at a time, so only its registers can change several."""
    said = bench.sh("cd /sys/bus/platform/devices/display && cat bus_mode bus_host")
    if bench.machine.name in PIS:
        assert said == "fast\nGPIO registers\n"
        # The card has been sent twice, with 9,600 pixels of noise. A speed test has 512 pixels.
        stats = dict(line.split() for line in bench.control("stats"))
        assert int(stats["bus_wide_writes"]) > 2 * 9600
    else:
        assert said == "plain\nGPIO controller\n"


def check_blanking(bench):
    bench.blank(True)
    eventually(bench.assert_dark)
    if "switched" in bench.line:
        assert bench.state()["power"] == "off"
    bench.blank(False)
    bench.await_picture(bench.card)


def check_touch(bench):
    width, height = SIZES[bench.model]
    before = bench.gpio_interrupts()
    bench.tap(30, 70)
    bench.tap(width - 11, height - 25)

    wire = re.search(r"INT:gpio(?:\d\.)?(\d+)", bench.module)
    raised = [line for line, count in bench.gpio_interrupts().items() if count > before[line]]
    assert raised == ([int(wire[1])] if wire else [])


def check_recovery(bench):
    if bench.model == "wf70c4":
        # The panel has no chip to reset, so this is the touch controller.
        working = bench.state()["touch_power"]
        assert bench.state("fault chip-reset")["touch_power"] != working
        return

    assert bench.panel("fault chip-reset").planes != bench.as_shown(bench.card).planes
    if "RD:high" in bench.module:
        # The driver cannot read this chip, and so cannot notice.
        bench.sh("cd /sys/bus/platform/drivers/ssd1963 && "
                 "echo display >unbind && echo display >bind")
        bench.await_picture(bench.write_console("again"))
        bench.draw_card()
    bench.await_picture(bench.card)


@pytest.mark.parametrize("machine, line", [
    pytest.param(*case, marks=[pytest.mark.quick] * (case in QUICK)) for case in CASES])
def test_module(machine, line):
    with Bench(machine, line) as bench:
        # QEMU's Raspberry Pi has no DPI.
        has_picture = bench.model != "wf70c4" or machine not in PIS
        has_touch = bench.model in ("wf43w", "wf70c4") or "touch" in line
        bench.switch_on()
        assert bench.unbound == []

        if has_picture:
            check_picture(bench)
            check_blanking(bench)
        if bench.model in ("wf70h", "wf57d"):
            check_bus(bench)
        if has_touch:
            bench.listen()
            check_touch(bench)
        assert bench.complaints() == []

        check_recovery(bench)
        if has_touch:
            bench.tap(200, 100)

        bench.shut_down()
        bench.assert_dark()
        assert bench.control("violations") == []
        assert bench.faults() == ""
