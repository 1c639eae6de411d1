# SPDX-License-Identifier: GPL-2.0-only
"""Timing parameters that are each in range, but that the SSD1963's driver refuses together."""

from collections.abc import Iterator

from ..firmware.config import Setting
from ..firmware.loader import Outcome, Overlay
from .findings import Finding, problem

AXES = {"pixels": ("hactive", "hfp", "hsync", "hbp"), "lines": ("vactive", "vfp", "vsync", "vbp")}
MOST_TOTAL = 2048
LEAST_HZ, USUAL_HZ, MOST_HZ = 10, 60, 240
LEAST_CLOCK, MOST_CLOCK = 1_000_000, 80_000_000
# The parts of the timing, as a panel-timing node names them.
PROPERTIES = ("active", "front-porch", "sync-len", "back-porch")


def check(line: Setting, overlay: Overlay, outcome: Outcome) -> Iterator[Finding]:
    if "clock-frequency" not in overlay.parameters:
        return
    node = overlay.places[overlay.parameters["clock-frequency"][0].node]
    timing = {name: int.from_bytes(value, "big")
              for (place, name), value in outcome.properties.items() if place == node}
    totals = [sum(timing.get(axis + name, 0) for name in PROPERTIES) for axis in "hv"]
    if not all(totals):
        return

    for (unit, names), total in zip(AXES.items(), totals):
        if total > MOST_TOTAL:
            yield problem(f"{line.place}: {' + '.join(names)} is {total} {unit}, but the SSD1963 "
                          f"counts only to {MOST_TOTAL}.", f"Shorten {names[1]} or {names[3]}.")
            return

    clock, frame = timing["clock-frequency"], totals[0] * totals[1]
    if not LEAST_HZ <= clock // frame <= MOST_HZ:
        usual = min(max(USUAL_HZ * frame, LEAST_CLOCK), MOST_CLOCK)
        yield problem(f"{line.place}: clock-frequency={clock} gives {clock // frame} frames a "
                      f"second, but the driver takes {LEAST_HZ} to {MOST_HZ}.",
                      f"Take the clock from the panel's datasheet. clock-frequency={usual} gives "
                      f"{usual // frame}." if usual // frame <= MOST_HZ else
                      "Check the size and the porches against the panel's datasheet.")
