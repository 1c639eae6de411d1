# SPDX-License-Identifier: GPL-2.0-only
"""Which lines of config.txt want the module's pins.

The doctor finds that in the running device tree. Before the reboot, only the overlays tell.
"""

import itertools
from collections.abc import Iterator

from .. import Failure
from ..doctor import effects
from ..doctor.advice import SWITCHES
from ..doctor.blobs import Blob
from ..doctor.pins import HEADER_UART, I2C0_PINS, UART_PINS, UART_SETTINGS
from ..firmware import loader, overlays
from ..firmware.config import Config, Setting, to_number
from ..firmware.loader import Outcome, Overlay
from ..firmware.overlays import Parameter, Request
from .module import Module

GPIO = "GPIO"
# A GPIO, or an address on a bus. Its value in Claims is the bus that has it, or "" for a device.
Claim = tuple[str, int]
Claims = dict[Claim, str]

# What each device of the Pi takes when it is switched on. DPI takes these in every format.
BUS_PINS = {"spi0": {7, 8, 9, 10, 11}, "i2c1": {2, 3}, "i2c0": I2C0_PINS, "i2s": {18, 19, 20, 21},
            HEADER_UART: UART_PINS, "dpi": {0, 1, 4, 5, 6, 7, 8}}
OTHER_LABELS = {"i2c_arm": "i2c1", "i2c_vc": "i2c0", "i2s_clk_producer": "i2s",
                "i2s_clk_consumer": "i2s"}
ONE_WIRE, ONE_WIRE_PIN = "w1-gpio", 4


def of_bus(bus: str) -> Claims:
    return {(GPIO, pin): bus for pin in BUS_PINS.get(bus, ())}


def bus_of(place: loader.Place) -> str:
    label = place[0].removeprefix("&")
    return OTHER_LABELS.get(label, label)


def buses(outcome: Outcome) -> set[str]:
    """Those that an overlay switches on."""
    return {bus_of(place) for (place, name), value in outcome.properties.items()
            if len(place) == 1 and name == "status" and value == b"okay\0"} & BUS_PINS.keys()


def of_overlay(overlay: Overlay, outcome: Outcome) -> Claims:
    found = {claim: bus for bus in buses(outcome) for claim in of_bus(bus)}
    for node in outcome.nodes:
        place = overlay.places[node]
        if outcome.properties.get((place, "status")) == b"disabled\0":
            continue
        # A bus's own chip selects.
        owner = bus_of(place) if len(place) == 1 and bus_of(place) in BUS_PINS else ""
        found |= {(GPIO, pin): owner for pin in overlay.gpios(outcome, node)}
        address = outcome.properties.get((place, "reg"))
        if address and len(place) == 2 and bus_of(place) in BUS_PINS:
            found[bus_of(place), int.from_bytes(address, "big")] = ""
    return found


def of_request(request: Request, blob: Blob) -> Claims:
    if blob.overlay:
        return of_overlay(blob.overlay, blob.overlay.load(effects.pairs(blob.own(request))))
    # Without a readable file, go by the name.
    if request.name.startswith(ONE_WIRE):
        pin = loader.number(dict(effects.pairs(request.parameters)).get("gpiopin", "none"))
        return {(GPIO, ONE_WIRE_PIN if pin is None else pin): ""}
    return of_bus(request.name.partition("-")[0])


def switched_bus(parameter: Parameter) -> str:
    return next((bus for bus, names in SWITCHES.items() if parameter.name in names), "")


def in_words(shared: list[Claim]) -> str:
    pins = [str(number) for kind, number in sorted(shared) if kind == GPIO]
    return f"GPIO {', '.join(pins)}" if pins else f"address {shared[0][1]:#x} on {shared[0][0]}"


def check_own_pins(module: Module) -> None:
    """Two large groups with the very same pins are two states of one device."""
    overlay, outcome = module.overlay, module.outcome
    groups = [overlay.gpios(outcome, node) for node in outcome.nodes
              if "brcm,pins" in node.properties]
    groups = [one for at, one in enumerate(groups) if len(one) < 3 or one not in groups[:at]]
    pins = sorted(itertools.chain(*groups, *(BUS_PINS[bus] for bus in buses(outcome) - {"dpi"})))
    for pin, following in zip(pins, pins[1:]):
        if pin == following:
            raise Failure(f"with these parameters, two of the {module.name}'s signals are on "
                          f"GPIO {pin}. Move one to a free GPIO.")


def needs_uart_pins(module: Module) -> bool:
    return not of_overlay(module.overlay, module.outcome).keys().isdisjoint(of_bus(HEADER_UART))


def find(config: Config, module: Module, ours: list[Request],
         is_pi5: bool) -> Iterator[tuple[Setting, list[Parameter], str]]:
    """Each line that must go, or only these parameters of it, and what it would take."""
    own = of_overlay(module.overlay, module.outcome)

    def clash(theirs: Claims) -> str:
        shared = [claim for claim, bus in theirs.items()
                  if claim in own and not (bus and bus == own[claim])]
        return in_words(shared) if shared else ""

    for key in () if is_pi5 else UART_SETTINGS:
        for line in config.named(key):
            if line.counts and to_number(line.value) and (taken := clash(of_bus(HEADER_UART))):
                yield line, [], taken

    for request in overlays.requests(config):
        blob = Blob(config, request.name)
        if request.line and request.line.counts and request not in ours and \
                (taken := clash(of_request(request, blob))):
            yield request.line, [], taken
            # Its parameters would otherwise go to the overlay above.
            yield from ((one.line, [one], "") for one in blob.own(request)
                        if one.line is not request.line)
        for one in request.parameters:
            if one.line.key == "dtparam" and one.line.counts and one.name not in blob.parameters \
                    and to_number(one.value) and (taken := clash(of_bus(switched_bus(one)))):
                yield one.line, [one], taken


def must_precede(config: Config, module: Module) -> list[Setting]:
    """Lines that do no harm if the module's line comes after them."""
    used, found = buses(module.outcome), []
    for request in overlays.requests(config):
        # These change which UART the header has, and so which one our overlay switches off.
        if request.line and request.name.endswith("-bt") and needs_uart_pins(module):
            found.append(request.line)
        found += [one.line for one in request.parameters
                  if switched_bus(one) in used and to_number(one.value) == 0]
    return found
