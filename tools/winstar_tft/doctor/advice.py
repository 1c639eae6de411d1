# SPDX-License-Identifier: GPL-2.0-only
"""Puts advice in the user's terms: overlay parameters on a Raspberry Pi, and commands."""

import re

from ..devicetree import Node
from ..firmware import loader, overlays
from ..firmware.config import to_number
from ..firmware.loader import Target
from ..hardware import Part
from ..system import glob
from . import effects
from .case import Case
from .findings import REBOOT, SETUP

# A Raspberry Pi's devices by their label, and the names in config.txt that switch each on.
SWITCHES = {"spi0": ("spi",), "i2c1": ("i2c_arm", "i2c", "i2c1"), "i2c0": ("i2c_vc", "i2c0"),
            "i2s": ("i2s",), "serial0": ("uart0", "uart0_console", "uart1")}
# Most properties show by their spelling. The last two are plain English in other places.
PROPERTY = re.compile(r"[a-z]+(?:[,-][a-z0-9]+)+|(?:^|(?<=get )|(?<= in ))(?:rotation|interrupts)")
# Advice that no parameter can follow.
TREE_ONLY = re.compile(r"[a-z],[a-z]|-gpios|-supply|bus-width|panel-timing|compatible|describe")


def targets(case: Case, node: Node) -> list[tuple[str, Target]]:
    """The parameters that set something in a node of the running tree, the plainest first."""
    if not case.loaded:
        return []
    overlay = case.loaded.overlay
    found = [(name, target) for name, some in overlay.parameters.items() for target in some
             if target.name and (running := overlay.find(case.tree, target.node))
             and running.device_node() is node]
    return sorted(found, key=lambda one: (one[1].form in loader.FLAGS, one[1].offset,
                                          len(overlay.parameters[one[0]]), len(one[0])))


def reword(case: Case, node: Node, text: str) -> tuple[str, list[str]]:
    """A driver's message with parameters in place of properties, and those parameters."""
    names = {target.name: name for name, target in reversed(targets(case, node))}
    if not names:
        return text, []
    text = re.sub(r"remove rd-gpios( or [\w,-]+)?", "add write-only", text)
    text = text.replace("panel-timing: ", "")
    used = [names[word] for word in PROPERTY.findall(text) if word in names]
    first, *clauses = re.split("(?=; |, or )",
                               PROPERTY.sub(lambda word: names.get(word[0], word[0]), text))
    return first + "".join(one for one in clauses if not TREE_ONLY.search(one)), used


def movers(case: Case, pins: set[int]) -> list[str]:
    """The parameters that put one of our signals on one of these GPIOs."""
    if not case.loaded:
        return []
    overlay = case.loaded.overlay
    outcome = overlay.load(effects.pairs(case.loaded.parameters))
    return [name for name, some in overlay.parameters.items()
            if any(target.name == "brcm,pins" and target.node in outcome.nodes
                   and overlay.cell(outcome.properties, target) in pins for target in some)]


def setup_command(case: Case) -> str:
    """For the module that is running."""
    name = overlays.split(case.loaded.line)[0] if case.loaded else "MODULE"
    return SETUP.replace("MODULE", name.removeprefix("winstar-"))


def switch_on(case: Case, disabled: Node) -> str:
    if not case.config:
        return f'Give {disabled.path} the status "okay", and reboot.'
    names = [name for label in case.tree.labels(disabled) for name in SWITCHES.get(label, ())]
    given = [one for request in overlays.requests(case.config) for one in request.parameters
             if one.name in names]
    if given and to_number(given[-1].value) == 0:
        return f"Remove {given[-1].text} from {given[-1].line.place}, and reboot."
    if names:
        return f"Put dtparam={names[0]}=on at the end of config.txt, under [all], and reboot."
    return (f"Another line of config.txt switches {case.tree.label(disabled)} off. Move the "
            "module's dtoverlay line and its dtparam lines to the end, under [all], and reboot.")


def start_again(case: Case, part: Part) -> list[str]:
    """How to make a driver probe its device afresh."""
    steps = [f"To start the driver again, run: {REBOOT}"]
    name = part.device.name if part.device else ""
    for driver in glob(case.system / "/sys/bus", f"*/drivers/{part.driver or part.module}"):
        if name and (driver.parents[1] / "devices" / name).exists():
            files = [f"{case.system.name(driver)}/{file}"
                     for file in (("unbind", "bind") if part.driver else ("bind",))]
            steps.append(f"Or, without a reboot: echo {name} | sudo tee {' '.join(files)}")
    return steps
