# SPDX-License-Identifier: GPL-2.0-only
"""Which bus a driver uses, or why a device has no driver: its module, a refusal, or a wait."""

from collections.abc import Iterator

from ..devicetree import Node
from ..hardware import DEBUGFS, PANEL, TSC2007, Part
from ..system import lines, read
from . import advice, messages, modules, pins
from .case import AS_ROOT, Case
from .findings import Finding, problem

# The option and the module of the kernel's own drivers that the overlays rely on.
STOCK_DRIVERS = {
    "gpio-backlight": ("BACKLIGHT_GPIO", "gpio_backlight"),
    "pwm-backlight": ("BACKLIGHT_PWM", "pwm_bl"),
    "pwm-gpio": ("PWM_GPIO", "pwm-gpio"),
    "regulator-fixed": ("REGULATOR_FIXED_VOLTAGE", "fixed"),
    "ti,tsc2007": ("TOUCHSCREEN_TSC2007", "tsc2007"),
    "brcm,bcm2835-dpi": ("DRM_VC4", "vc4"),
    "brcm,bcm2835-i2c": ("I2C_BCM2835", "i2c-bcm2835"),
    "brcm,bcm2835-pwm": ("PWM_BCM2835", "pwm-bcm2835"),
    "brcm,bcm2835-smi": ("BCM2835_SMI", "bcm2835_smi"),
    "brcm,bcm2835-spi": ("SPI_BCM2835", "spi-bcm2835"),
    "fsl,imx6ul-ecspi": ("SPI_IMX", "spi-imx"),
    "fsl,imx6ul-i2c": ("I2C_IMX", "i2c-imx"),
    "fsl,imx6ul-lcdif": ("DRM_MXSFB", "mxsfb"),
    "fsl,imx6ul-pwm": ("PWM_IMX27", "pwm-imx27"),
    "fsl,imx6ul-sdma": ("IMX_SDMA", "imx-sdma"),
    "fsl,imx6ul-weim": ("IMX_WEIM", "imx-weim"),
    "fsl,imx93-lpi2c": ("I2C_IMX_LPI2C", "i2c-imx-lpi2c"),
    "nxp,imx93-pdfc": ("DRM_IMX93_PARALLEL_DISP_FMT_CONVERTER", "imx93-pdfc"),
}


def bus(part: Part) -> str | None:
    """The SSD1963's driver chooses between two ways of driving the same wires."""
    mode, host, pulse = (read(part.device / f"bus_{name}") if part.device else None
                         for name in ("mode", "host", "pulse_ns"))
    return f"{mode} bus ({host}, pulses of {pulse} ns or more)" if mode else None


def deferral(case: Case, node: Node) -> str | None:
    """The kernel's reason for putting off a probe, which may be empty; None if it has not."""
    device = case.hardware.device(node)
    for line in lines(case.system / DEBUGFS / "devices_deferred"):
        name, _, reason = line.partition("\t")
        if device and name == device.name:
            return reason.strip()
    return None


def awaited(case: Case, node: Node, chain: tuple[Node, ...] = ()) -> tuple[Node, ...]:
    """From a node to the supplier that holds all of them up."""
    chain += (node,)
    for supplier in [] if node.disabled_by() else case.suppliers(node):
        if supplier not in chain and not case.hardware.is_bound(supplier):
            return awaited(case, supplier, chain)
    return chain


def remedy(case: Case, node: Node) -> list[str]:
    """What to do about a device that is not ours, and waits for no other."""
    if disabled := node.disabled_by():
        return ["The device tree switches it off.", advice.switch_on(case, disabled)]
    if refusal := messages.last_error(case, node):
        return [f"Its driver refused it when it started: {refusal}", "After a repair, reboot."]

    for option, module in filter(None, map(STOCK_DRIVERS.get, node.compatible)):
        if case.kernel.lacks(option):
            return [f"The kernel lacks CONFIG_{option}. Use a kernel that has it."]
        if place := case.kernel.blacklisted_by(module):
            return [f"Its module, {module}, is blacklisted by {place}. Take it out there, and "
                    "reboot."]
        if not case.kernel.is_loaded(module):
            return [f"Its driver needs CONFIG_{option}. Run: sudo modprobe {module}"]
    return [f"Check that the kernel has a driver for {' or '.join(node.compatible)}, and what "
            "dmesg says of it."]


def waiting(case: Case, subject: str, chain: tuple[Node, ...], reason: str | None) -> Finding:
    needed = ", which waits for ".join(map(case.describe, chain))
    said = [f"The kernel has deferred its probe: {reason}"] if reason else []
    return problem(f"{subject} waits for {needed}, which has no driver.", *said,
                   *remedy(case, chain[-1]))


def check_unbound(case: Case, part: Part) -> Iterator[Finding]:
    missing = None if part.module == TSC2007 else modules.check(case, part)
    if missing:
        yield missing

    chain, reason = awaited(case, part.node), deferral(case, part.node)
    if len(chain) > 1:
        yield waiting(case, f"The {part}", chain[1:], reason)
    elif reason is not None:
        yield problem(f"The kernel has deferred the probe of the {part}: "
                      f"{reason or 'it gives no reason'}.",
                      "Something that its node names has no driver. All that wait are in "
                      f"{DEBUGFS}/devices_deferred.")
    elif missing or messages.last_error(case, part.node) or pins.is_contested(case, part.node):
        return
    elif part.module == TSC2007 and not case.kernel.is_loaded(TSC2007):
        yield problem(f"The {part} has no driver.", *remedy(case, part.node))
    else:
        yield problem(f"The driver {part.module} has not taken the {part}.",
                      f"The reason is in the kernel's log. {AS_ROOT}" if case.log is None else
                      "The kernel's log no longer says why. Reboot, and run this again.")


def check_host(case: Case, panel: Part) -> Finding:
    host = case.hardware.host(panel)
    if not host:
        return problem(f"The {panel} is wired to no RGB output in the device tree.",
                       "Link its port to the output's, with remote-endpoint on both sides.")
    if not case.hardware.is_bound(host):
        return waiting(case, f"The {panel}", awaited(case, host), deferral(case, host))

    cards = [node for node in case.tree.devices()
             if any(name.endswith(("-vc4", "-vc5")) for name in node.compatible)]
    if cards and all(card.disabled_by() for card in cards):
        return problem(f"The {panel} needs the KMS driver, vc4, which is switched off.",
                       "Put dtoverlay=vc4-kms-v3d in config.txt, in place of any vc4-fkms-v3d, "
                       "and reboot.")
    return problem(f"The {panel} is ready, but {case.describe(host)} has made no display of it.",
                   "Take nomodeset off the kernel's command line, and reboot."
                   if "nomodeset" in case.system.arguments else
                   f"Look for the display controller in {DEBUGFS}/devices_deferred and in dmesg.")


def check(case: Case) -> Iterator[Finding]:
    for part in case.hardware.parts:
        if not part.driver:
            yield from check_unbound(case, part)
        elif part.module == PANEL and not case.hardware.connector(part):
            yield check_host(case, part)
