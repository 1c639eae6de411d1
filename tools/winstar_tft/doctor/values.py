# SPDX-License-Identifier: GPL-2.0-only
"""A parameter's value that the firmware refuses or reads differently, or that is out of range."""

import re
from dataclasses import dataclass

from ..firmware import loader
from ..firmware.loader import Outcome, Overlay
from ..firmware.overlays import Parameter
from .findings import Finding, note, problem


@dataclass(frozen=True)
class Limit:
    """Above `useful`, a value works, but as `remark` says."""

    least: int
    most: int
    meaning: str
    useful: int = 0
    remark: str = ""
    style: str = "d"


PINS = "brcm,pins"
# By the property and the offset that a parameter sets, so that they hold for every overlay.
LIMITS = {
    PINS + r":\d+": Limit(0, 27, "a GPIO number, not a position on the header"),
    r".*gpios?:8|pwms:12|bridgetek,(cspread|backlight-active):0": Limit(0, 1, "a switch"),
    "spi-max-frequency:0": Limit(100_000, 1_000_000_000, "in Hz", 30_000_000,
                                 "the driver uses at most 30 MHz"),
    "(.*pixel-)?clock-(frequency|hz):0": Limit(1_000_000, 80_000_000, "in Hz"),
    "solomon,reference-clock-hz:0": Limit(2_500_000, 50_000_000, "in Hz"),
    "hactive:0": Limit(1, 864, "in pixels"),
    "hfront-porch:0": Limit(1, 2048, "in pixels"),
    "hsync-len:0": Limit(1, 128, "in pixels"),
    "hback-porch:0": Limit(0, 2048, "in pixels"),
    "vactive:0": Limit(1, 480, "in lines"),
    "vfront-porch:0": Limit(1, 2048, "in lines"),
    "vsync-len:0": Limit(1, 128, "in lines"),
    "vback-porch:0": Limit(0, 2048, "in lines"),
    "(width|height)-mm:0": Limit(0, 1000, "in mm"),
    "solomon,backlight-pwm-hz:0": Limit(6, 1525, "in Hz"),
    "solomon,write-pulse-ns:0": Limit(13, 1000, "in ns"),
    "solomon,refresh-interval-ms:0": Limit(250, 3_600_000, "in ms"),
    "bridgetek,backlight-pwm-hz:0": Limit(250, 10_000, "in Hz"),
    "bridgetek,touch-threshold:0": Limit(1, 32766, "a resistance reading"),
    "touchscreen-min-[xy]:0": Limit(0, 1022, "a raw touch reading"),
    "touchscreen-size-[xy]:0": Limit(2, 1024, "a raw touch reading"),
    "poll-interval:0": Limit(1, 1000, "in ms"),
    "pwms:8": Limit(10_000, 100_000_000, "a period in ns"),
    "default-brightness-level:0": Limit(0, 255, "a brightness"),
    "reg:0": Limit(0x48, 0x4b, "the TSC2007's address", style="#x"),
    "ti,x-plate-ohms:0": Limit(1, 65535, "in ohms", 256, "above 256, touches jump on Linux 6.12"),
    "ti,max-rt:0": Limit(1, 4095, "a resistance reading"),
}


def limit_of(overlay: Overlay, name: str) -> Limit | None:
    return next((limit for target in overlay.parameters[name] if target.takes_number
                 for pattern, limit in LIMITS.items()
                 if re.fullmatch(pattern, f"{target.name}:{target.offset}")), None)


def choices(overlay: Overlay, name: str) -> list[str]:
    """The values that a parameter takes, if it has a list of them."""
    return next((list(target.table) for target in overlay.parameters[name]
                 if target.table and "" not in target.table), [])


def is_switch(overlay: Overlay, name: str) -> bool:
    if limit := limit_of(overlay, name):
        return limit.most == 1
    return not any(target.table or target.takes_number
                   or target.form in ("", "[") and target.fixed is None
                   for target in overlay.parameters[name])


def pin_of(overlay: Overlay, outcome: Outcome, name: str) -> int | None:
    """The GPIO that is in use for what a parameter moves."""
    return next((overlay.cell(outcome.properties, target) for target in overlay.parameters[name]
                 if target.name == PINS), None)


def check_switch(overlay: Overlay, outcome: Outcome, one: Parameter) -> Finding | None:
    value, targets = loader.number(one.value), overlay.parameters[one.name]
    if value == 0 and all(target.value("0") == target.value("1") for target in targets):
        return problem(f"{one.line.place}: {one.name} takes no value, so {one.text} switches it "
                       "on.", f"Remove {one.text}.")
    if one.value and value in (0, 1):
        return None

    said = (f"{one.line.place}: {one.name} is a switch, and the firmware reads '{one.value}' as "
            f"{'off' if value == 0 else 'on'}.")
    if any(target.takes_number for target in targets) and value:
        said = f"{one.line.place}: {one.name} is a switch, but the driver is given {value}."
    # The number may be meant for a pin in the fragment that this wakes.
    woken = [target.node for target in targets if not target.name]
    for name, others in overlay.parameters.items() if one.name.endswith("-gpio") else ():
        pin = pin_of(overlay, outcome, name)
        if value and pin is not None and any(other.name and other.node in woken
                                             for other in others):
            return None if pin == value else problem(
                f"{said} It stays on GPIO {pin}.", f"Write {one.name},{name}={value}")
    return problem(said, f"Write {one.name} or {one.name}=off.")


def check_number(one: Parameter, value: int, limit: Limit | None) -> Finding | None:
    place = one.line.place
    span = f"{limit.least:{limit.style}} to {limit.most:{limit.style}}" if limit else ""
    if not re.search(r"\d", one.value):
        return problem(f"{place}: {one.name} needs a number, and the firmware reads {one.text} as "
                       f"{value}.", f"Remove it, or write {one.name}=N"
                       + (f", where N is {span}." if span else "."))
    if re.fullmatch(r"0\d+", one.value) and value != int(one.value):
        return problem(f"{place}: a leading 0 means octal, so the firmware reads {one.text} as "
                       f"{value}.", f"Write {one.name}={int(one.value)}")
    if not limit:
        return None

    if not limit.least <= value <= limit.most:
        guesses = [value * 1000_000, value * 1000] if limit.meaning in ("in Hz", "in ms") else []
        if limit.style == "#x" and one.value.isdecimal():
            guesses = [int(one.value, 16)]
        # Seconds are likelier than kiloseconds, and MHz than kHz.
        fitting = [guess for guess in (guesses[::-1] if limit.meaning == "in ms" else guesses)
                   if limit.least <= guess <= limit.most]
        return problem(f"{place}: {one.text} is out of range. The value is {limit.meaning}.",
                       f"Give {span}." + "".join(f" Did you mean {one.name}={guess:{limit.style}}?"
                                                 for guess in fitting[:1]))
    if 0 < limit.useful < value:
        return note(f"{place} gives {one.text}, but {limit.remark}.",
                    f"Write {one.name}={limit.useful}")
    return None


def check(overlay: Overlay, outcome: Outcome, one: Parameter, model: str) -> Finding | None:
    value, limit = loader.number(one.value), limit_of(overlay, one.name)
    if (one.name, one.value) in outcome.refused:
        listed = choices(overlay, one.name)
        return problem(f"{one.line.place}: {one.name} cannot be '{one.value}'.",
                       f"Give one of {', '.join(listed)}." if listed else
                       f"Write {one.name} or {one.name}=off." if is_switch(overlay, one.name) else
                       "Give a whole number, with no unit and no leading 0.")
    if is_switch(overlay, one.name):
        return check_switch(overlay, outcome, one)
    if value is None or not any(target.takes_number for target in overlay.parameters[one.name]):
        return None
    # A Compute Module has more pins than the header.
    if "Compute Module" in model and any(t.name == PINS for t in overlay.parameters[one.name]):
        limit = Limit(0, 53, "a GPIO number")
    return check_number(one, value, limit)
