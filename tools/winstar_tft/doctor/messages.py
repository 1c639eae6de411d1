# SPDX-License-Identifier: GPL-2.0-only
"""Passes on what the drivers say: their warnings and errors, their health and their counters."""

import re
from collections import Counter
from collections.abc import Iterator

from .. import history
from ..devicetree import Node
from ..hardware import Part
from ..history import OUTAGE, PROBE_FAILED, RECOVERED, Said
from . import advice, pins
from .case import Case
from .findings import Finding, note, problem

MOST_MESSAGES = 8
WIRING = ("With the power off, check the module's supply, ground and wires against the table in "
          "the manual.")
NO_PIN = "EBUSY|^error -16: cannot get|^Error applying setting"
# What a driver finds out only in its probe.
AT_START = re.compile(r"link test|^\S*crystal is set|timing is too fast|^chip id")

# A pattern; whether such a message means harm even if the display is running; what to do, unless
# the message says; and what to do instead with an overlay of ours, whose line is at PLACE.
MEANINGS = (
    (r"^link test: D\d+ (is|and)", True, "Fix those wires. winstar-tft test shows each bit.", None),
    (r"^link test: the chip does not answer", True,
     "If the picture is good, only RD is at fault: wire it, or take it out of the device tree.",
     "If the picture is good, only RD is at fault: wire it, or add write-only to PLACE."),
    (r"^speed test: ", False,
     "The display works, but more slowly than it could. Shorter wires and more ground wires may "
     "help. The driver tries the full speed again after a reboot.", None),
    (r"lowering the SPI clock to (\d+) kHz", False,
     "The display works, but more slowly than it could.",
     r"The display works, but more slowly than it could. To keep that clock, add speed=\g<1>000 "
     "to PLACE."),
    (r"fails at every SPI clock", True, WIRING, None),
    (r"timing is too fast:", True, "Take a timing from device-tree.md.", None),
    (r"crystal is set", False, None, "Remove crystal from PLACE."),
    (r"no interrupt|interrupt is stuck", False, None,
     "In PLACE, interrupt=N gives the GPIO and interrupt-edge=falling the other edge. If /INT is "
     "not wired, add noints."),
    (r"no answer at address", False, None,
     "If the touch panel is not wired, add disable-touch to PLACE."),
    (r"^Failed to setup chip", False, WIRING,
     "With the power off, check the TSC2007's supply, SDA and SCL. If its A0 or A1 is high, add "
     "addr=0x49, 0x4a or 0x4b to PLACE."),
    (r"[;,] (check|if) ", False, None, None),
    (NO_PIN, False, "Another device has one of its pins.", None),
    (r"must|is needed|needs", False, "Correct that property.", "Correct that in PLACE."),
)


def said_of(case: Case, node: Node) -> list[Said]:
    device = case.hardware.device(node)
    return history.said_of(case.log or [], device.name, case.hardware.is_bound(node)) \
        if device else []


def last_error(case: Case, node: Node) -> str | None:
    return history.last_error(said_of(case, node))


def meaning(case: Case, part: Part, text: str, names: list[str]) -> tuple[bool, str | None]:
    """Whether a message means harm, and what to do. `names` are the parameters that it has."""
    place = case.loaded.line.place if case.loaded and advice.targets(case, part.node) else ""
    setting = f"Set {' or '.join(names)} in {place}." if names else None
    for pattern, harm, plain, typed in MEANINGS:
        if found := re.search(pattern, text):
            if place and typed:
                return harm, found.expand(typed).replace("PLACE", place)
            return harm, setting or plain
    return False, setting or (None if part.driver else WIRING)


def check_outages(case: Case, part: Part, said: list[Said]) -> Iterator[Finding]:
    """Only the driver's health says whether these still hold."""
    outages = [one for one in said if OUTAGE.search(one[1])]
    if not outages:
        return
    health = case.hardware.debug_file(part, "health")
    later = said[said.index(outages[-1]):]
    texts = "; ".join(dict.fromkeys(history.gist(text) for _, text in outages[-MOST_MESSAGES:]))
    when = f"last {outages[-1][0].seconds:.0f} s after boot"
    if health == "good" or not health and any(RECOVERED in text for _, text in later):
        yield note(f"The {part} works now, after an earlier fault: {texts} ({when})")
    elif health in ("failed", "suspect"):
        yield note(f"The driver of the {part} says: {texts} ({when})")
    else:
        yield note(f"The {part} has had a fault, which may be over: {texts} ({when})",
                   "To see whether it is, run: sudo winstar-tft test")


def check_log(case: Case, part: Part) -> Iterator[Finding]:
    said = said_of(case, part.node)
    if not all(PROBE_FAILED.match(text) for _, text in said):
        said = [(message, text) for message, text in said if not PROBE_FAILED.match(text)]
    if part.driver:
        yield from check_outages(case, part, said)
        said = [one for one in said if not OUTAGE.search(one[1])]
    elif pins.is_contested(case, part.node):
        said = [(message, text) for message, text in said if not re.search(NO_PIN, text)]
    times = Counter(text for _, text in said if RECOVERED not in text)
    latest = {text: message for message, text in said}

    # The first are from the probe, and the last are the newest.
    texts = list(times)
    del texts[MOST_MESSAGES // 2:-MOST_MESSAGES // 2]
    for text in texts:
        reworded, names = advice.reword(case, part.node, text)
        harm, step = meaning(case, part, text, names)
        when = f"{latest[text].seconds:.0f} s after boot"
        when = f"{times[text]} times, last {when}" if times[text] > 1 else when
        if not part.driver or AT_START.search(text):
            when = f"when it started, {when}"
            last = ["The driver has not tested this since, so the message stays after a repair.",
                    *advice.start_again(case, part)]
        else:
            last = ["That may be over. After a change to config.txt, or to clear this, reboot."
                    if case.loaded else "That may be over. To clear this, reboot."]
        yield problem(f"The log of the {part} says: {reworded} ({when})", *filter(None, [step]),
                      *last, sure=harm or not part.driver)


def check_health(case: Case, part: Part) -> Iterator[Finding]:
    health, counts = case.hardware.debug_file(part, "health"), case.hardware.counters(part)
    after = "After a repair it should recover by itself. If it does not, reboot."
    if health == "failed":
        yield problem(f"The {part} does not work, and its driver keeps trying.", WIRING, after)
    elif health == "suspect":
        yield problem(f"The {part} does not read back as it did at its start.", WIRING, after,
                      "If it works all the same, only the reading is at fault.")
    elif counts.get("errors") or counts.get("recoveries"):
        yield note(f"The {part} has had {counts.get('errors')} errors and "
                   f"{counts.get('recoveries')} recoveries.",
                   "If these grow, look for a weak supply, long wires or interference.")


def check(case: Case) -> Iterator[Finding]:
    for part in case.hardware.parts:
        yield from check_log(case, part)
        yield from check_health(case, part)
