# SPDX-License-Identifier: GPL-2.0-only
"""Whether the running device tree has a display of ours at all, and its touch controller."""

from collections.abc import Iterator

from ..hardware import DISPLAYS, ILI2130, KNOWN, TOUCH_CONTROLLERS, kind_of
from . import advice
from .case import Case
from .findings import SETUP, Finding, nearest, problem


def near_misses(case: Case) -> Iterator[Finding]:
    for node in case.tree.devices():
        if kind_of(node) in DISPLAYS and (disabled := node.disabled_by()):
            yield problem(f"The device tree has the display {node.path}, but switches it off.",
                          advice.switch_on(case, disabled))
        elif not kind_of(node) and not case.hardware.is_bound(node) and not node.disabled_by():
            for name in node.compatible:
                cutoff = 0.6 if name.lower().startswith("winstar,") else 0.9
                if right := nearest(name, DISPLAYS, cutoff):
                    yield problem(f"No driver knows '{name}', the compatible of {node.path}.",
                                  f"Did you mean {nearest(name, KNOWN) or right}?")


def check_touch_bus(case: Case) -> Iterator[Finding]:
    displays = {display.node for display in case.hardware.displays}
    for node in case.tree.devices():
        name, module = TOUCH_CONTROLLERS.get(kind_of(node) or "", ("", ""))
        is_ours = module == ILI2130 or name and displays & {*case.tree.targets(node, "panel")}
        if is_ours and (bus := node.disabled_by()) and bus is not node:
            yield problem(f"The {name} touch controller is on {case.tree.label(bus)}, which is "
                          "switched off.", advice.switch_on(case, bus))


def check(case: Case) -> Iterator[Finding]:
    if case.hardware.displays:
        yield from check_touch_bus(case)
        return
    if not case.tree.root.properties:
        yield problem("This machine has no device tree, so it can have none of the displays.",
                      "Run this on the board that the module is wired to.")
    elif misses := list(near_misses(case)):
        yield from misses
    elif not case.config:
        yield problem(
            "The running device tree has no Winstar display: no overlay is loaded.",
            f"Run {SETUP}, and reboot."
            if case.hardware.model.startswith("Raspberry Pi") else
            "Apply the module's overlay in the boot loader, and watch its messages. U-Boot needs a "
            "base tree with symbols, and fdtoverlay_addr_r for extlinux.conf; see imx.md.")
