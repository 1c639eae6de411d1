# SPDX-License-Identifier: GPL-2.0-only
"""Finds the modules in the device tree, and what the kernel has made of them."""

import os
import re
from dataclasses import dataclass
from pathlib import Path

from . import devicetree, manifest
from .devicetree import Node
from .system import System, glob, link_of, read

# The drivers that the command treats in a way of their own. The manifest lists all.
PANEL, SSD1963, BT81X, FBTFT = "panel-winstar-wf70c4", "ssd1963", "bt81x", "fb_ssd1963"
ILI2130, TSC2007 = "ili2130", "tsc2007"
DEBUGFS = "/sys/kernel/debug"

# A compatible's name for people, and its kernel module.
DISPLAYS = manifest.displays()
TOUCH_CONTROLLERS = manifest.touch_controllers()
KNOWN = DISPLAYS | TOUCH_CONTROLLERS
# The display drivers that report touches themselves, and the others' touch drivers.
OWN_TOUCH = {display for display, touch in manifest.touch_drivers().items() if display == touch}
TOUCH_OF = {display: touch for display, touch in manifest.touch_drivers().items()
            if display != touch}

# The TSC2007's driver takes these from this release on.
TOUCH_AXES = ("touchscreen-inverted-x", "touchscreen-inverted-y", "touchscreen-swapped-x-y")
TSC2007_TURNS = (6, 18)


@dataclass(frozen=True)
class Part:
    """A display or a touch controller. `device` is its folder in sysfs."""

    node: Node
    name: str
    module: str
    device: Path | None

    def __str__(self) -> str:
        return f"{self.name} ({self.device.name if self.device else self.node.path})"

    @property
    def driver(self) -> str:
        return driver_of(self.device)

    @property
    def rotation(self) -> int:
        """By how many degrees, counter-clockwise, an upright picture is turned on the panel."""
        degrees = self.node.number("rotate" if self.module == FBTFT else "rotation")
        return -degrees % 360 if self.module == PANEL else degrees

    def find(self, pattern: str) -> list[Path]:
        return glob(self.device, pattern) if self.device else []


def driver_of(device: Path | None) -> str:
    return os.path.basename(link_of(device / "driver")) if device else ""


def kind_of(node: Node) -> str | None:
    """The first of a node's compatibles that is known."""
    return next((name for name in node.compatible if name in KNOWN), None)


def card_of(connector: Path) -> str:
    return connector.name.partition("-")[0]


def is_at_zero(backlight: Path) -> bool:
    """fbtft's own backlight has no levels, and is lit at 0."""
    return read(backlight / "brightness") == "0" != read(backlight / "max_brightness")


class Hardware:
    def __init__(self, system: System) -> None:
        self.system = system
        base = system / "/sys/firmware/devicetree/base"
        self.tree = devicetree.from_folder(base)
        self.model = self.tree.root.string("model")

        self._devices: dict[str, Path] = {}
        for bus in ("platform", "amba", "spi", "i2c"):
            for link in glob(system / f"/sys/bus/{bus}/devices", "*/of_node"):
                path = "/" + link_of(link).partition("/devicetree/base/")[2]
                self._devices.setdefault(path, link.parent.resolve())

        parts = [Part(node, *KNOWN[kind], self.device(node)) for node in self.tree.devices()
                 if (kind := kind_of(node)) and not node.disabled_by()]
        self.displays = [part for part in parts if kind_of(part.node) in DISPLAYS]
        # A TSC2007 is another display's business, unless one of ours needs it.
        nodes = {display.node for display in self.displays}
        wanted = {ILI2130} | {TOUCH_OF.get(display.module) for display in self.displays}
        self.touch_controllers = [part for part in parts if part.module in wanted
                                  and nodes.issuperset(self.tree.targets(part.node, "panel"))]
        self.parts = self.displays + self.touch_controllers

    def device(self, node: Node) -> Path | None:
        return self._devices.get(node.path)

    def is_bound(self, node: Node) -> bool:
        return bool(driver_of(self.device(node)))

    def stable_name(self, display: Part) -> str:
        """The module's name, which twins follow with a number in the order of their nodes."""
        index = [other for other in self.displays if other.name == display.name].index(display)
        return display.name.lower() + (f"-{index + 1}" if index else "")

    def host(self, panel: Part) -> Node | None:
        """The RGB output that a WF70C4 is wired to."""
        return next((remote.device_node() for node in panel.node.walk()
                     for remote in self.tree.targets(node, "remote-endpoint")), None)

    def connector(self, display: Part) -> Path | None:
        """The sysfs folder of a display's DRM connector."""
        if display.module != PANEL:
            return next(iter(display.find("drm/card*/card*-*")), None)
        host = self.host(display)
        if not display.driver or host and self.device(host) and not self.is_bound(host):
            return None

        # Sysfs does not link a panel to its connector, and vc4's card is not even its host's.
        taken = [other.device for other in self.displays]
        found = [path.resolve() for path in glob(self.system / "/sys/class/drm", "card*-DPI-*")]
        found = [path for path in found if path.parents[2] not in taken]
        found.sort(key=lambda path: not host or path.parents[2] != self.device(host))
        return next(iter(found), None)

    def framebuffer(self, display: Part) -> int | None:
        """The N of a display's /dev/fbN."""
        connector = self.connector(display)
        found = glob(connector.parents[2], "graphics/fb*") if connector else \
            display.find("graphics/fb*")
        return int(found[0].name[2:]) if found else None

    def backlights(self, display: Part) -> list[Path]:
        owners = [display.device, *map(self.device, self.tree.targets(display.node, "backlight"))]
        return [path for owner in owners if owner for path in glob(owner, "backlight/*")]

    def _unpaired(self, display: Part) -> tuple[list[Part], list[Part]]:
        """The displays like this one, and the controllers for them, that no `panel` pairs."""
        module = TOUCH_OF.get(display.module)
        controllers = [part for part in self.touch_controllers if part.module == module]
        named = [node for part in controllers for node in self.tree.targets(part.node, "panel")]
        return ([other for other in self.displays
                 if TOUCH_OF.get(other.module) == module and other.node not in named],
                [part for part in controllers if "panel" not in part.node.properties])

    def tied_controller(self, display: Part) -> Part | None:
        """The touch controller that is a display's for certain."""
        if display.module in OWN_TOUCH:
            return display
        for part in self.touch_controllers:
            if display.node in self.tree.targets(part.node, "panel"):
                return part

        # Every WF70C4 has an ILI2130, whereas a TSC2007 may serve any other screen.
        displays, controllers = self._unpaired(display)
        is_plain = display.module == PANEL and len(displays) == len(controllers) == 1
        return controllers[0] if is_plain else None

    def touch_controller(self, display: Part) -> Part | None:
        """Where it is not certain, those of a kind pair off in the device tree's order."""
        return self.tied_controller(display) or dict(zip(*self._unpaired(display))).get(display)

    def turns_touch(self, controller: Part) -> bool:
        """Whether a driver reports touches as the picture lies, rather than as the panel does."""
        return controller.module in OWN_TOUCH or (
            controller.module == TSC2007 and self.system.is_at_least(*TSC2007_TURNS)
            and any(name in controller.node.properties for name in TOUCH_AXES))

    def data_lines(self, display: Part) -> int:
        """The width of an SSD1963's bus."""
        gpios = self.tree.references(display.node, "data-gpios", "#gpio-cells")
        return display.node.number("bus-width") or len(gpios) or 16

    def debug_file(self, part: Part, name: str) -> str | None:
        """A file of a part's driver in debugfs."""
        folders = [f"dri/{card.name[4:]}" for card in part.find("drm/card*")]
        if part.module == ILI2130 and part.device:
            folders = [f"{ILI2130}-{part.device.name}"]
        return read(self.system / DEBUGFS / folders[0] / name) if folders else None

    def counters(self, part: Part) -> dict[str, int]:
        text = self.debug_file(part, "counters") or ""
        return {name: int(value) for name, value in re.findall(r"^(\w+) (\d+)$", text, re.M)}
