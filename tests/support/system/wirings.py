# SPDX-License-Identifier: GPL-2.0-only
"""Ways of wiring the modules, which several tests share."""

from harness.cases import Case, always_on, node, without

BARE_SSD1963 = always_on("display", "power-supply") + without(
    "display", "reset-gpios", "cs-gpios", "rd-gpios")
CHIP_PWM = without("display", "backlight") + node(
    "display", "solomon,backlight-pwm-hz = <500>") + node("chip", "led-from-pwm") + \
    node("backlight", 'status = "disabled"')
# The WF57D's panel on a board of the WF70H: a fifth of the pixels.
SMALL_GLASS = node("display", 'compatible = "winstar,wf57dtibcdc"') + node("chip", "panel = <1>")
LCDIF = node("host", "signals-before-prepare") + node("sim", "low-at-start = <SIM_TOUCH_VCC>") + \
    node("vcc", "regulator-always-on", "regulator-boot-on")
WF43W_SUPPLIES = """
    / {
        vcc: vcc { SIM_SWITCH("vcc", SIM_VCC); };
        vled: vled { SIM_SWITCH("vled", SIM_LED); };
    };
    &sim { low-at-start = <SIM_VCC SIM_LED>; };
    &chip { vled-always-on; };
    &display { power-supply = <&vcc>; vled-supply = <&vled>; };
    """


def reference(hz):
    return node("display", f"solomon,reference-clock-hz = <{hz}>") + \
        node("chip", f"crystal-hz = <{hz}>")


def pulse(ns):
    return node("display", f"solomon,write-pulse-ns = <{ns}>")


def smi_clock(hz):
    return node("smi_clock", f"clock-frequency = <{hz}>")


# `rest` is the display's power state while it is dark.
WIRINGS = [
    Case("wf70c4", rest="off"),
    Case("wf70c4", "lcdif", LCDIF, rest="supplied"),
    Case("wf70h", rest="off"),
    Case("wf57d", rest="off"),
    Case("wf57d", "reset-only", always_on("display", "power-supply"), rest="reset"),
    Case("wf57d", "bare", BARE_SSD1963, rest="sleep"),
    Case("wf57d", "bare-chip-pwm", BARE_SSD1963 + CHIP_PWM, rest="sleep"),
    Case("wf43w", rest="active"),
    Case("wf43w", "bare", without("display", "powerdown-gpios", "interrupts-extended"),
         rest="active"),
    Case("wf43w", "active-high", node("display", "bridgetek,backlight-active = <1>") +
         node("chip", "backlight-active-high"), rest="sleep"),
    Case("wf43w", "supplies", WF43W_SUPPLIES, rest="sleep"),
]
