# SPDX-License-Identifier: GPL-2.0-only
"""What the checks share, read once."""

import functools
import os

from .. import Failure, kmsg
from ..devicetree import Node
from ..firmware import partition
from ..firmware.config import Config
from ..hardware import DEBUGFS, Hardware, Part
from . import blobs
from .findings import Finding, unchecked
from .kernel import Kernel

AS_ROOT = "Run: sudo winstar-tft doctor"

# A property by which a node names another that it cannot start without, and the size of an entry.
SUPPLIES = {"backlight": "", "brcm,smi": "", "pinctrl-0": "", "interrupt-parent": "",
            "interrupts-extended": "#interrupt-cells", "pwms": "#pwm-cells", "dmas": "#dma-cells"}


class Case:
    def __init__(self, hardware: Hardware) -> None:
        self.hardware = hardware
        self.system = hardware.system
        self.tree = hardware.tree
        self.kernel = Kernel(self.system)
        self.log = kmsg.read(self.system)
        self.gaps: list[Finding] = []
        self.config = self._read_config()

        if self.log is None:
            self.gaps.append(unchecked("the kernel's log, with the drivers' messages.", AS_ROOT))
        if not os.path.isdir(self.system / DEBUGFS / "dri"):
            if os.geteuid():
                advice = AS_ROOT
            elif not os.path.ismount(self.system / DEBUGFS):
                advice = f"Run: sudo mount -t debugfs none {DEBUGFS}"
            else:
                return
            self.gaps.append(unchecked("the drivers' health and counters, and the kernel's "
                                       "reasons for deferred probes.", advice))

    def _read_config(self) -> Config | None:
        try:
            boot = partition.find(self.system, self.system.settings.boot)
            if boot:
                (boot / "config.txt").open("rb").close()
                return Config(self.system, boot / "config.txt", self.tree)
        except Failure as failure:
            self.gaps.append(unchecked(f"config.txt: {failure}"))
        except PermissionError:
            self.gaps.append(unchecked("config.txt, which only root may read.", AS_ROOT))
        except OSError as error:
            self.gaps.append(unchecked(f"config.txt: {error.strerror}."))
        return None

    def suppliers(self, node: Node) -> list[Node]:
        """The devices that a node needs first, starting with its bus."""
        found = [node.parent] if node.parent and "reg" in node.properties else []
        found += [chip for chip, _ in self.tree.gpios(node)]
        for name in node.properties:
            if name in SUPPLIES or name.endswith("-supply"):
                found += self.tree.targets(node, name, SUPPLIES.get(name, ""))

        # Plain buses and the main interrupt controller work with no driver to show for it.
        devices = dict.fromkeys(one.device_node() for one in found)
        return [one for one in devices if one.parent and one is not node
                and "simple-bus" not in one.compatible
                and ("interrupt-controller" not in one.properties
                     or "gpio-controller" in one.properties)]

    def helpers(self, part: Part) -> list[Node]:
        """A part's node, and those that drive its wires: bus, host, backlight, supply switch."""
        node = part.node
        found = [node, self.hardware.host(part), node.parent if "reg" in node.properties else None,
                 *self.tree.targets(node, "brcm,smi")]
        for light in self.tree.targets(node, "backlight"):
            found += [light, *self.tree.targets(light, "pwms", "#pwm-cells")]
        found += [supply for name in node.properties if name.endswith("-supply")
                  for supply in self.tree.targets(node, name) if self.tree.gpios(supply)]
        return [one for one in found if one and one.parent]

    @functools.cached_property
    def ours(self) -> dict[Node, Part]:
        """The helpers of all parts, each with the part that it serves."""
        return {node: part for part in reversed(self.hardware.parts) for node in self.helpers(part)}

    @functools.cached_property
    def loaded(self) -> blobs.Loaded | None:
        return blobs.loaded(self.config, self.tree) if self.config else None

    def describe(self, node: Node) -> str:
        for part in self.hardware.parts:
            if part.node is node:
                return f"the {part}"
        kind = f" ({node.compatible[0]})" if node.compatible else ""
        return self.tree.label(node) + kind
