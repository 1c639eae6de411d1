# SPDX-License-Identifier: GPL-2.0-only
"""The overlay files on the boot partition."""

import functools
import os
import re
from dataclasses import dataclass
from pathlib import Path

from .. import TOP, devicetree
from ..devicetree import Tree
from ..firmware import overlays, partition
from ..firmware.config import Config, Setting
from ..firmware.loader import Overlay
from ..firmware.overlays import Parameter, Request
from ..hardware import DISPLAYS, kind_of
from ..system import glob, read_bytes
from .findings import nearest


@functools.cache
def our_names() -> list[str]:
    """The overlays of this version: built if it is installed, and as source in a clone."""
    return [path.stem for path in glob(TOP, "*overlays/raspberrypi/*.dt[bs]o")]


def meant(name: str) -> str | None:
    """The overlay of ours that a name is, or is a slip for."""
    plain = re.sub(r"\.dtbo?$", "", os.path.basename(name.lower())).replace("_", "-")
    if not re.search(r"wf-?\d\d|^ssd-?1963$", plain) and not nearest(plain[:7], ["winstar"], 0.7):
        return None
    # All begin alike, so only what follows tells them apart.
    tail = plain[max(plain.find("wf"), plain.find("ssd"), 0):]
    found = nearest(tail, (one.removeprefix("winstar-") for one in our_names()), 0)
    return found and f"winstar-{found}"


def displays(tree: Tree) -> set[tuple[str | None, bool]]:
    """For each display, what tells its overlay from the others: the compatible, and SMI."""
    return {(kind_of(node), "brcm,smi" in node.properties) for node in tree.nodes.values()
            if kind_of(node) in DISPLAYS}


class Blob:
    """`tree` is None if the file is missing or damaged."""

    def __init__(self, config: Config, name: str) -> None:
        self.path = Path(f"{partition.prefix(config)}{name}.dtbo")
        self.exists = os.path.isfile(self.path)
        self.tree: Tree | None
        try:
            self.tree = devicetree.from_blob(self.exists and read_bytes(self.path) or b"")
        except ValueError:
            self.tree = None

        self.displays = displays(self.tree) if self.tree else set()
        self.parameters = self.tree["/__overrides__"].properties if self.tree else {}
        self.labels = list(self.tree["/__fixups__"].properties) if self.tree else []

    @functools.cached_property
    def overlay(self) -> Overlay | None:
        """None if its parameters are not understood."""
        try:
            return Overlay(self.tree) if self.tree else None
        except ValueError:
            return None

    def is_in(self, board: Tree) -> bool:
        return bool(self.displays) and self.displays <= displays(board)

    def own(self, request: Request) -> list[Parameter]:
        return [one for one in request.parameters if one.name in self.parameters]


@dataclass(frozen=True)
class Loaded:
    """The line of config.txt that a running display comes from."""

    line: Setting
    overlay: Overlay
    parameters: list[Parameter]


def loaded(config: Config, board: Tree) -> Loaded | None:
    for request in reversed(overlays.requests(config)):
        if request.line and (blob := Blob(config, request.name)).is_in(board) and blob.overlay:
            return Loaded(request.line, blob.overlay, blob.own(request))
    return None
