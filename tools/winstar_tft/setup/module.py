# SPDX-License-Identifier: GPL-2.0-only
"""What an overlay of ours, with its parameters, will be once the Pi has booted."""

import re
from dataclasses import dataclass

from .. import Failure
from ..devicetree import Node
from ..doctor import blobs, effects
from ..doctor.blobs import Blob
from ..doctor.findings import nearest
from ..firmware import overlays
from ..firmware.config import Config
from ..firmware.loader import Given, Overlay
from ..firmware.overlays import Request
from ..hardware import BT81X, DISPLAYS, PANEL, TOUCH_CONTROLLERS, kind_of

PREFIX, PI5 = "winstar-", "-pi5"


def names() -> list[str]:
    return [name.removeprefix(PREFIX) for name in blobs.our_names() if not name.endswith(PI5)]


def overlay_name(typed: str, is_pi5: bool) -> str:
    """`typed` may also be an overlay's name, or the part number on the module's label."""
    name = typed.lower().rstrip("#").removeprefix(PREFIX).removesuffix(PI5)
    name = DISPLAYS.get(f"winstar,{name}", (name,))[0].lower()
    if is_pi5 and PREFIX + name + PI5 in blobs.our_names():
        return PREFIX + name + PI5
    if name not in names():
        hint = f" Did you mean {guess}?" if (guess := nearest(name, names())) else ""
        raise Failure(f"there is no module '{typed}'.{hint} There are: {', '.join(names())}.")
    return PREFIX + name


def parse_parameters(words: list[str]) -> list[Given]:
    found = []
    for item in filter(None, ",".join(words).split(",")):
        if not re.fullmatch(r"[\w-]{1,40}(=[\w.:+-]{1,40})?", item, re.A):
            raise Failure(f"'{item}' is not a parameter. Write NAME or NAME=VALUE, with no blanks.")
        name, _, value = item.partition("=")
        if name == "rotate":
            raise Failure("give --rotate N in place of the parameter rotate, whose direction "
                          "depends on the module.")
        found.append((name, value or "true"))
    return found


def kinds(blob: Blob) -> set[str | None]:
    """These are the same for all the overlays of one module."""
    return {kind for kind, _ in blob.displays}


def our_requests(config: Config) -> list[tuple[Request, Blob]]:
    """The lines that load a display of ours on this board, or are meant to."""
    found = [(request, Blob(config, request.name)) for request in overlays.requests(config)
             if request.line and request.name]
    return [(request, blob) for request, blob in found
            if blob.displays or not blob.tree and blobs.meant(request.name)]


def rotate_parameter(blob: Blob, degrees: int) -> int:
    """The WF70C4's says how the panel is mounted, which is the opposite of the picture's turn."""
    return -degrees % 360 if any(DISPLAYS[str(kind)][1] == PANEL for kind in kinds(blob)) \
        else degrees


@dataclass
class Module:
    overlay: Overlay
    given: list[Given]

    def __post_init__(self) -> None:
        self.outcome = self.overlay.load(one for one in self.given
                                         if one[0] in self.overlay.parameters)
        known = {kind: node for node in self.outcome.nodes if (kind := kind_of(node))}
        self.display = next(node for kind, node in known.items() if kind in DISPLAYS)
        self.name, self.driver = DISPLAYS[str(kind_of(self.display))]
        # The name of the input device, or "", and the node of its controller.
        self.touch, self.touch_node = next(
            ((f"{TOUCH_CONTROLLERS[kind][0]} Touchscreen", node) for kind, node in known.items()
             if kind in TOUCH_CONTROLLERS), ("", self.display))
        if self.driver == BT81X and not self.has(self.display, "bridgetek,no-touch"):
            self.touch = "BT816 Touchscreen"

    def has(self, node: Node, name: str) -> bool:
        return (self.overlay.places[node], name) in self.outcome.properties

    @property
    def folder(self) -> str:
        """Its name in /dev/winstar-tft."""
        return self.name.lower()

    @property
    def output(self) -> str:
        return "SPI-1" if self.driver == BT81X else "DPI-1"

    @property
    def rotation(self) -> int:
        """Of the picture, counter-clockwise."""
        value = self.outcome.properties.get((self.overlay.places[self.display], "rotation"), b"")
        degrees = int.from_bytes(value, "big")
        return -degrees % 360 if self.driver == PANEL else degrees


def configured(config: Config) -> Module | None:
    """The module that this config.txt loads."""
    for request, blob in reversed(our_requests(config)):
        if blob.overlay and request.line and request.line.counts:
            return Module(blob.overlay, effects.pairs(blob.own(request)))
    return None
