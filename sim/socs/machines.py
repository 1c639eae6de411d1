# SPDX-License-Identifier: GPL-2.0-only
"""The boards that QEMU emulates, and the overlays that each can run."""

import functools
import subprocess
from dataclasses import dataclass
from pathlib import Path

from dtlib import TOP, build

from . import Refusal


@dataclass(frozen=True)
class Machine:
    name: str
    arch: str
    # The folder of its overlays.
    family: str
    qemu: str
    # Mainline's tree, and Raspberry Pi's own.
    tree: str
    vendor_tree: str
    # The kernel's log has one UART, and the shell has another. These are in QEMU's order.
    uarts: tuple[str, str]
    arguments: str

    def overlays(self) -> list[str]:
        """QEMU has no SMI, WEIM, Pi 5 or i.MX93, and only Winstar's own modules."""
        return [name for name in build.overlay_names(self.family)
                if not {"smi", "weim", "pi5", "imx93", "ssd1963"} & {*name.split("-")}]


def pi(name: str, tree: str, vendor_tree: str, mini_uart: int) -> Machine:
    # Most overlays switch the header's UART off. An early console does not ask the device tree.
    return Machine(name, "arm64", "raspberrypi", name, tree, vendor_tree, ("shell", "log"),
                   f"earlycon=uart8250,mmio32,{mini_uart:#x} keep_bootcon console=ttynull "
                   "8250.nr_uarts=0 SHELL_UART=ttyAMA1")


MACHINES = {machine.name: machine for machine in (
    pi("raspi3b", "bcm2837-rpi-3-b-plus", "bcm2710-rpi-3-b-plus.dtb", 0x3f215040),
    pi("raspi4b", "bcm2711-rpi-4-b", "bcm2711-rpi-4-b.dtb", 0xfe215040),
    Machine("imx6ul-evk", "armhf", "imx", "mcimx6ul-evk",
            "arch/arm/boot/dts/nxp/imx/imx6ul-14x14-evk.dts", "", ("log", "shell"),
            "console=ttymxc0 SHELL_UART=ttymxc1"))}


@functools.cache
def prepare(arch: str) -> dict[str, Path]:
    """Builds what is missing, and says where the emulator, the kernel and the rest are."""
    done = subprocess.run([TOP / "sim/socs/prepare", arch], stdin=subprocess.DEVNULL,
                          stdout=subprocess.PIPE, text=True)
    if done.returncode:
        raise Refusal(f"cannot prepare the emulator and the {arch} kernel")
    return {name: Path(path) for name, _, path in
            (line.partition("=") for line in done.stdout.splitlines())}
