# SPDX-License-Identifier: GPL-2.0-only
"""A Raspberry Pi as files: a boot partition, a merged device tree, and what Linux makes of it."""

import contextlib
import functools
import io
import os
import shutil
import time
from unittest import mock

from command import Result
from dtlib import build, pi as trees
from dtlib.tree import Node, Tree
from winstar_tft import Failure, cli, doctor, setup
from winstar_tft.hardware import Hardware
from winstar_tft.system import System

PI4 = "bcm2711-rpi-4-b"
RELEASE = "6.12.47+rpt-rpi-v8"
BOOT = "/boot/firmware"
CONFIG = f"{BOOT}/config.txt"
TREE = "/sys/firmware/devicetree/base"
SERIAL = "10000000c0ffee42"
UPTIME = 1000
MODULES = ("panel-winstar-wf70c4", "ili2130", "ssd1963", "bt81x")

# With the kinds of line that Raspberry Pi OS ships, and a core clock that stays up.
STOCK = """\
# Settings for the firmware
#dtparam=spi=on
dtparam=audio=on
camera_auto_detect=1
dtoverlay=vc4-kms-v3d
force_turbo=1

[cm5]
dtoverlay=dwc2,dr_mode=host

[all]
"""


def our_display(node):
    return any(name.startswith(("winstar,", "solomon,ssd1963")) and not name.endswith("-touch")
               for name in node.strings("compatible"))


@functools.cache
def merged(base, line):
    name, _, parameters = line.partition(",")
    return trees.merged(base, name, parameters) if name else trees.base(base)


@functools.cache
def other_overlay():
    """One that is not ours, and has a parameter of the same name as one of ours."""
    return build.run("dtc", "-q", "-O", "dtb", stdin=b'/dts-v1/; / { __overrides__ { speed; }; };')


class Pi:
    def __init__(self, root):
        self.root = root
        self.booted = int(time.time()) - UPTIME
        self.write("/proc/stat", f"btime {self.booted}\n")
        self.write("/proc/sys/kernel/osrelease", RELEASE)
        self.write("/proc/cmdline", "console=tty1 rootwait")
        self.write("/dev/kmsg", "")
        self.write("/sys/kernel/debug/dri/0/name", "")
        self.write("/sys/class/vtconsole/vtcon1/name", "(M) frame buffer device")
        self.write("/sys/class/vtconsole/vtcon1/bind", "1")
        self.write(f"/lib/modules/{RELEASE}/modules.dep",
                   "".join(f"updates/dkms/{name}.ko.xz:\n" for name in MODULES))
        self.write("/boot/config.txt", f"This file has moved to {CONFIG}\n")
        for name, blob in {**build.overlays("raspberrypi"), "vc4-kms-v3d": other_overlay(),
                           "other": other_overlay()}.items():
            self.write(f"{BOOT}/overlays/{name}.dtbo", blob)
        self.write(CONFIG, STOCK)

    def path(self, name):
        return self.root / name.lstrip("/")

    def write(self, name, data):
        """The file is from before the boot."""
        path = self.path(name)
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(data if isinstance(data, bytes) else data.encode())
        os.utime(path, (self.booted - 60,) * 2)

    def link(self, name, target):
        self.path(name).parent.mkdir(parents=True, exist_ok=True)
        self.path(name).symlink_to(self.path(target))

    def log(self, *lines, level=3):
        self.write("/dev/kmsg", "".join(f"{level},{index},{index}000000,-;{line}\n"
                                        for index, line in enumerate(lines)))

    def boot(self, line="", base=PI4, on=(), unbound=(), edit=None):
        """`line` is what the firmware has loaded. The others name nodes by label or by name."""
        tree = Tree(merged(base, line))
        if not tree.node("/__overrides__"):
            tree.root.children.append(Node("__overrides__", tree.root))
            tree.node("/__overrides__").props.update(dict.fromkeys(
                ("audio", "spi", "i2c_arm", "i2c_vc", "i2s", "uart0"), b""))
        if not tree.node("/system"):
            tree.root.children.append(Node("system", tree.root))
        tree.node("/system").props["linux,revision"] = bytes.fromhex("00c03114")
        tree.root.props["serial-number"] = SERIAL.encode() + b"\0"
        for label in on:
            tree.label(label).props["status"] = b"okay\0"
        if edit:
            edit(tree)
        return self.run_on(tree, unbound)

    def run_on(self, tree, unbound=()):
        for folder in (TREE, "/sys/bus", "/sys/devices", "/sys/class/drm"):
            shutil.rmtree(self.path(folder), ignore_errors=True)
        for node in tree.root.walk():
            folder = f"{self.root}{TREE}{node.path}"
            os.makedirs(folder)
            for name, value in node.props.items():
                with open(f"{folder}/{name}", "wb", buffering=0) as file:
                    file.write(value)

        names = set()
        for node in tree.devices():
            if node.parent and "compatible" in node:
                name = node.name if node.name not in names else f"{node.name}.{len(names)}"
                names.add(name)
                self._add_device(node, name, node.name.split("@")[0] not in unbound)
        return self

    def _add_device(self, node, name, bound):
        device = f"/sys/devices/{name}"
        self.link(f"{device}/of_node", TREE + node.path)
        self.link(f"/sys/bus/platform/devices/{name}", device)
        if not bound:
            return
        self.link(f"{device}/driver", "/sys/bus/platform/drivers/its-driver")
        if our_display(node):
            # As on vc4, the panel's card is neither its own nor its host's.
            card = "/sys/devices/card-owner" if node.child("port") else device
            self.connector = f"{card}/drm/card1/card1-DPI-1"
            self.write(f"{self.connector}/enabled", "enabled")
            self.write(f"{card}/graphics/fb0/name", "ours")
            self.link("/sys/class/drm/card1-DPI-1", self.connector)

    def doctor(self, config=None, report=False):
        """`config` follows the stock lines, or, as bytes, is the whole file."""
        if config is not None:
            self.write(CONFIG, config if isinstance(config, bytes) else STOCK + config)
        with contextlib.redirect_stdout(io.StringIO()) as output:
            status = doctor.run(Hardware(System(self.root)), report)
        return Result(status, output.getvalue())

    def setup(self, arguments, answer="y\n"):
        with contextlib.redirect_stdout(io.StringIO()) as output, \
                mock.patch("sys.stdin", io.StringIO(answer)):
            try:
                status = setup.run(Hardware(System(self.root)),
                                   cli.parse(["setup", *arguments.split()]))
            except Failure as failure:
                status = cli.CANNOT_RUN
                print(failure)
        return Result(status, output.getvalue())
