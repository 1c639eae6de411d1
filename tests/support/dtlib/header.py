# SPDX-License-Identifier: GPL-2.0-only
"""What a Raspberry Pi's device tree does with the GPIOs of its 40-pin header."""

from collections import Counter, defaultdict, namedtuple

GPIOS = range(28)
INPUT, PWM, SMI, DPI = 0, 2, 5, 6
PULL_DOWN, PULL_UP = 1, 2

# Pins that the hardware fixes.
DPI_CPADHI = {"DCLK": 0, "DE": 1} | {f"{colour}{bit}": first + bit for bit in range(6)
                                     for colour, first in (("B", 4), ("G", 12), ("R", 20))}
SMI_BUS = {"dc": 5, "rd": 6, "wr": 7} | {f"DB{bit}": 8 + bit for bit in range(16)}
SPI0 = {"MISO": 9, "MOSI": 10, "SCK": 11}
I2C1 = {"SDA": 2, "SCL": 3}
UART = (14, 15)

# kind is "mux", "gpio" or "interrupt". Only a mux in the brcm, form has a function and a pull.
Claim = namedtuple("Claim", "device kind function pull", defaults=(None, None))


def header_uart(tree):
    return tree.node(tree.node("/aliases").strings("serial0")[0])


def group_pins(group):
    """(GPIO, function, pull) for each pin of a group, in either of the two bindings."""
    for node in group.walk():
        for name in node.strings("pins"):
            yield int(name.removeprefix("gpio")), None, None
        for index, pin in enumerate(node.cells("brcm,pins")):
            settings = [node.cells(prop) or [None] for prop in ("brcm,function", "brcm,pull")]
            yield pin, *(values[index if len(values) > 1 else 0] for values in settings)


def claims(tree):
    """GPIO to the claims that enabled devices have on it."""
    gpio, found = tree.label("gpio"), defaultdict(list)
    own_groups = set(gpio.walk())
    for device in tree.devices():
        # The kernel selects no other state by itself.
        default = device.strings("pinctrl-names")[:1] == ["default"]
        for group in tree.targets(device, "pinctrl-0") if default else ():
            for pin, *settings in group_pins(group) if group in own_groups else ():
                found[pin].append(Claim(device.path, "mux", *settings))
        lines = [("gpio", *entry) for _, *entry in tree.gpios(device)]
        lines += [("interrupt", *entry) for entry in tree.interrupts(device)]
        if "gpio-hog" in device:
            lines.append(("gpio", device.parent, device.cells("gpios")))
        for kind, controller, cells in lines:
            if controller is gpio:
                found[cells[0]].append(Claim(device.path, kind))
    # Raspberry Pi's trees leave this UART's group for the firmware to fill in.
    uart = header_uart(tree)
    for pin in UART if uart.enabled else ():
        if not any(claim.device == uart.path for claim in found[pin]):
            found[pin].append(Claim(uart.path, "mux"))
    return {pin: found[pin] for pin in GPIOS if found[pin]}


def clashes(tree):
    """The GPIOs that two devices claim, or one device twice in the same way."""
    return {pin: held for pin, held in claims(tree).items()
            if len({claim.device for claim in held}) > 1
            or max(Counter(claim.kind for claim in held).values()) > 1}


def display(tree):
    (node,) = [node for node in tree.devices() if not node.name.startswith("touchscreen")
               and any(name.startswith(("winstar,", "solomon,ssd1963"))
                       for name in node.strings("compatible"))]
    return node


def wiring(tree):
    """Signal to GPIO, for the module's devices. NAME-gpios gives the signal NAME."""
    held, panel, signals = claims(tree), display(tree), {}

    def routed(host, pins, function=None):
        signals.update({name: pin for name, pin in pins.items()
                        if any(claim.device == host.path and function in (None, claim.function)
                               for claim in held.get(pin, ()))})

    touch = [node for node in tree.label("i2c1").children if node.enabled]
    for device in [panel, *touch]:
        data = (f"DB{bit}" for bit in range(16))
        for prop, _, cells in tree.gpios(device):
            name = "pen" if prop == "gpios" else prop.removesuffix("-gpios")
            signals[next(data) if name == "data" else name] = cells[0]
        for _, cells in tree.interrupts(device):
            signals["interrupt"] = cells[0]
    for light in tree.targets(panel, "backlight"):
        sources = [light] + [pwm for pwm, _ in tree.specifiers(light, "pwms", "#pwm-cells")]
        (signals["backlight"],) = [pin for pin in held
                                   if held[pin][0].device in [node.path for node in sources]
                                   and held[pin][0].kind == "mux"]
    if touch:
        routed(tree.label("i2c1"), I2C1)
    if panel.strings("data-mapping") == ["rgb666-cpadhi"]:
        routed(tree.label("dpi"), DPI_CPADHI, DPI)
    if panel.strings("pinctrl-names") == ["default", "active"]:
        active = {pin: function for group in tree.targets(panel, "pinctrl-1")
                  for pin, function, _ in group_pins(group)}
        routed(panel, {name: pin for name, pin in DPI_CPADHI.items() if active.get(pin) == DPI})
    for supply in tree.targets(panel, "power-supply"):
        for _, _, cells in tree.gpios(supply):
            signals["power"] = cells[0]
    for smi in tree.targets(panel, "brcm,smi"):
        routed(smi, SMI_BUS, SMI)
    if panel.parent is tree.label("spi0"):
        routed(panel.parent, SPI0)
        signals["cs"] = tree.gpios(panel.parent)[panel.cell("reg")][2][0]
    return signals
