# SPDX-License-Identifier: GPL-2.0-only
"""Pins and bus addresses that another device has too. The device tree tells, even to a user."""

import re
from collections import defaultdict
from collections.abc import Iterator

from ..devicetree import Node, Tree
from ..firmware import filters, overlays
from ..firmware.config import to_number
from .advice import SWITCHES, movers, setup_command
from .case import Case
from .findings import Finding, note, problem

# A controller, what it hands out, and which.
Claim = tuple[Node, str, int]
GPIO, PAD, ADDRESS = "GPIO", "the pad at register", "address"
HEADER_UART, UART_PINS, I2C0_PINS = "serial0", {14, 15}, {0, 1}
IMX_PIN_CELLS = 6

UART_SETTINGS = ("enable_uart", "uart_2ndstage")
KINDS = {"spi": "SPI", "i2c": "I2C", "i2s": "I2S", "serial": "the serial port"}


def group_claims(group: Node) -> Iterator[Claim]:
    controller = group.device_node()
    for node in group.walk():
        names = (re.fullmatch(r"gpio(\d+)", name) for name in node.strings("pins"))
        for pin in node.cells("brcm,pins") + [int(name[1]) for name in names if name]:
            yield controller, GPIO, pin
        for register in node.cells("fsl,pins")[::IMX_PIN_CELLS]:
            yield controller, PAD, register


def claims(tree: Tree, node: Node) -> set[Claim]:
    found = {(chip, GPIO, line) for chip, line in tree.gpios(node)}
    if node.strings("pinctrl-names")[:1] in ([], ["default"]):
        for group in tree.targets(node, "pinctrl-0"):
            found.update(group_claims(group))
            # Raspberry Pi's trees leave this UART's group for the firmware to fill in.
            if group.properties.get("brcm,pins") == b"" and HEADER_UART in tree.labels(node):
                found.update((group.device_node(), GPIO, pin) for pin in UART_PINS)
    if node.parent and re.match("(ec)?spi|i2c", node.parent.name) and node.compatible:
        found.update((node.parent, ADDRESS, address) for address in node.cells("reg")[:1])
    return found


def in_words(shared: set[Claim]) -> str:
    numbers = defaultdict(list)
    for _, kind, number in sorted(shared, key=lambda claim: claim[1:]):
        numbers[kind].append(str(number) if kind == GPIO else f"{number:#x}")
    return " and ".join(f"{kind} {', '.join(some)}" for kind, some in numbers.items())


def is_console(case: Case, node: Node) -> bool:
    device = case.hardware.device(node)
    names = [value.partition(",")[0] for value in case.system.argument("console")]
    return not case.tree.labels(node).isdisjoint(names) or any(
        device and (case.system / "/sys/class/tty" / name).resolve().is_relative_to(device)
        for name in names)


def rival_name(case: Case, node: Node) -> str:
    kind = "the serial console" if is_console(case, node) else KINDS.get(node.name.split("@")[0])
    return f"{kind}, {case.describe(node)}" if kind else case.describe(node)


def uart_settings(case: Case) -> list[str]:
    """Each is "WHAT from WHERE"."""
    config = case.config
    if not config or "pi5" in filters.model_filters(case.hardware.model):
        return []
    return [f"{line.text} from {line.place}" for key in UART_SETTINGS
            if config.number(key) and (line := config.last(key))]


def switches(case: Case, labels: set[str]) -> list[str]:
    """Likewise, for the parameters that switch on a device with one of these labels."""
    names = [name for label in labels for name in SWITCHES.get(label, ())]
    return [f"{one.name} from {one.line.place}"
            for request in (overlays.requests(case.config) if case.config else [])
            for one in request.parameters if one.name in names and to_number(one.value)]


def culprits(case: Case, rival: Node) -> list[str]:
    """Likewise, for all in config.txt that is seen to switch a device on."""
    labels = case.tree.labels(rival)
    found = switches(case, labels) + (uart_settings(case) if HEADER_UART in labels else [])
    for request in overlays.requests(case.config) if case.config else []:
        if request.line and (request.name in rival.compatible
                             or request.name.partition("-")[0] in labels):
            found.append(f"dtoverlay={request.name} from {request.line.place}")
    return found


def advice(case: Case, rival: Node, shared: set[Claim]) -> list[str]:
    steps = [f"Remove {culprit}." for culprit in culprits(case, rival)]
    if steps and case.loaded:
        steps.append(f"Or let {setup_command(case)} do that.")
    if not steps and not (case.loaded and rival in case.ours):
        steps = ["Remove the line of config.txt that switches it on."
                 if case.config else
                 f'Give {rival.path} the status "disabled", or move one of the two.']
    names = movers(case, {number for _, kind, number in shared if kind == GPIO})
    if case.loaded and names:
        steps.append(f"{'Or move' if steps else 'Move'} the wire to a free GPIO, and give "
                     f"{' or '.join(f'{name}=N' for name in names)} in {case.loaded.line.place}.")
    if is_console(case, rival):
        steps.append("Remove its console= from the kernel's command line, which on a Raspberry Pi "
                     "is in cmdline.txt. Keep all else, on one line, or the board will not boot.")
    if re.match("mmc|sdhci|usdhc|sdio|nand|flash", rival.name):
        steps.append("If the system boots from that device, keep it and move the display's pins.")
    return [*steps, "Then reboot."]


def holder(node: Node) -> Node:
    """A child that is no device, such as one LED of gpio-leds, claims for its parent."""
    parent = node.parent
    is_part = not node.compatible and "gpio-hog" not in node.properties
    return parent if is_part and parent and parent.parent and parent.compatible \
        and "simple-bus" not in parent.compatible else node


def rivals(case: Case) -> Iterator[tuple[Node, Node, set[Claim]]]:
    """Each of our nodes with each other one that claims the same, and what that is."""
    held: dict[Node, set[Claim]] = defaultdict(set)
    for node in case.tree.devices():
        if not node.disabled_by():
            held[holder(node)] |= claims(case.tree, node)
    for node in case.ours:
        own = held.pop(node, set())
        yield from ((node, rival, own & taken) for rival, taken in held.items() if own & taken)


def refusals(case: Case) -> Iterator[tuple[Node, str, str]]:
    """From the kernel's log: our node, the pin that it was refused, and the device that has it."""
    names = {device.name: node for node in case.ours
             if (device := case.hardware.device(node)) and not case.hardware.is_bound(node)}
    for message in case.log or []:
        found = re.search(r"pin (\S+) already requested by (\S+); cannot claim for (\S+)",
                          message.text)
        if found and found[3] in names:
            yield names[found[3]], found[1], found[2]


def is_contested(case: Case, node: Node) -> bool:
    return any(node in found for found in (*rivals(case), *refusals(case)))


def check(case: Case) -> Iterator[Finding]:
    explained: set[Node] = set()
    for node, rival, shared in rivals(case):
        explained |= {node, rival}
        through = "" if node is case.ours[node].node else f" for {case.describe(node)}"
        yield problem(f"The {case.ours[node]} needs {in_words(shared)}{through}, and so does "
                      f"{rival_name(case, rival)}.", *advice(case, rival, shared),
                      sure=not case.hardware.is_bound(node) or case.hardware.is_bound(rival))

    # For pin controllers whose part of the device tree is not understood here.
    for node, pin, owner in refusals(case):
        if node not in explained:
            yield problem(f"The {case.ours[node]} needs pin {pin}, which {owner} has.",
                          "Switch that device off, or move one of the two. Then reboot.")

    # The device tree need not show these two.
    needed = {pin for node in case.ours for _, kind, pin in claims(case.tree, node) if kind == GPIO}
    if needed & UART_PINS and not any(HEADER_UART in case.tree.labels(one) for one in explained):
        for culprit in uart_settings(case):
            yield note("The firmware drives GPIO 14 and 15, which the display needs, as a serial "
                       "port.", f"Remove {culprit}.", "Then reboot.")
    if needed & I2C0_PINS and not any("i2c0" in case.tree.labels(one) for one in explained):
        for culprit in switches(case, {"i2c0"}):
            yield note("Any use of I2C0 takes GPIO 0 and 1 from the display.", f"Remove {culprit}.",
                       "Then reboot.")
