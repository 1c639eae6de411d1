# SPDX-License-Identifier: GPL-2.0-only
"""What an overlay adds to the device tree with given parameters.

The rules are those of dtoverlay.c in raspberrypi/utils, the firmware's overlay library.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from ..devicetree import Node, Tree

AWAKE, DORMANT = "__overlay__", "__dormant__"
WORDS = {**dict.fromkeys(("n", "no", "off", "false"), 0),
         **dict.fromkeys(("y", "yes", "on", "true", "down"), 1), "up": 2}
# The bytes that a target writes, by the mark after its property.
SIZES = {".": 1, ";": 2, ":": 4, "#": 8}
FLAGS = ("?", "!")
CELL = 4

# A node of the board's tree, as "&label" or a path, and the names of the overlay's nodes below it.
Place = tuple[str, ...]
Properties = dict[tuple[Place, str], bytes]
# A parameter's name and value.
Given = tuple[str, str]


def number(text: str) -> int | None:
    """A parameter's value as a number: by C's strtoull(), or else as one of a few words."""
    found = re.fullmatch(r"([-+]?)(?:0[xX]([0-9a-fA-F]+)|(0[0-7]*)|([1-9][0-9]{0,99}))", text)
    if not found:
        return WORDS.get(text) if text else 0
    value = int(found[2], 16) if found[2] else int(found[3], 8) if found[3] else int(found[4])
    return (-value if found[1] == "-" else value) % 2 ** 64


@dataclass(frozen=True)
class Target:
    """One thing that a parameter sets. Without a `name`, it wakes the fragment `node`.

    `form` is the mark after the property, or before the fragment's number. `table` turns the
    typed value into the one that is set, and its key "" stands for any. `fixed` replaces it.
    """

    node: Node
    name: str
    form: str
    offset: int = 0
    table: dict[str, str | None] | None = None
    fixed: str | None = None

    @property
    def takes_number(self) -> bool:
        """Whether the typed number goes into the property as it is."""
        return self.form in SIZES and self.table is None and self.fixed is None

    def value(self, text: str) -> bytes | None:
        """None deletes the property, or leaves the fragment out. Raises ValueError to refuse."""
        if self.table is not None:
            if text not in self.table and "" not in self.table:
                raise ValueError(text)
            entry = self.table.get(text, self.table.get(""))
            text = text if entry is None else entry
        text = text if self.fixed is None else self.fixed

        value = number(text)
        if not self.name:
            is_on = value != 0
            return b"" if {"+": True, "-": False, "=": is_on, "!": not is_on}[self.form] else None
        if self.form == "[":
            return bytes.fromhex(text.replace(":", ""))
        if not self.form:
            if self.name == "status" and value in (0, 1):
                text = "okay" if value else "disabled"
            return text.encode() + b"\0"
        if value is None:
            raise ValueError(text)
        if self.form in FLAGS:
            return b"" if bool(value) == (self.form == "?") else None
        return value.to_bytes(8, "big")[-SIZES[self.form]:]


@dataclass(frozen=True)
class Write:
    target: Target
    value: bytes | None

    @property
    def slot(self) -> tuple[Node, str, int]:
        return self.target.node, self.target.name, self.target.offset


@dataclass
class Outcome:
    """`writes` has a list for each parameter, and `nodes` are those that are in use."""

    properties: Properties
    nodes: set[Node]
    writes: list[list[Write]]
    refused: set[Given]


class Overlay:
    def __init__(self, tree: Tree) -> None:
        """Raises ValueError if the overlay is malformed."""
        self.tree = tree
        self._bodies = {fragment.name[len("fragment@"):]: body
                        for fragment in tree.root.children.values()
                        for body in fragment.children.values()
                        if fragment.name.startswith("fragment") and body.name in (AWAKE, DORMANT)}
        self._body_of = {node: body for body in self._bodies.values() for node in body.walk()}
        fixups = tree["/__fixups__"]
        self._labels = {use: label for label in fixups.properties for use in fixups.strings(label)}
        try:
            self.places = {node: self._place(node) for node in self._body_of}
            self.parameters = {name: list(self._targets(data))
                               for name, data in tree["/__overrides__"].properties.items()}
        except (KeyError, RecursionError) as error:
            raise ValueError("bad reference") from error

        # The firmware renumbers phandles, so these cells cannot be compared.
        self._phandles: dict[tuple[Place, str], set[int]] = defaultdict(set)
        for node, place in self.places.items():
            for name in node.properties:
                self._phandles[place, name].update(
                    tree[f"/__local_fixups__{node.path}"].cells(name),
                    (int(use.rpartition(":")[2]) for use in self._labels
                     if use.startswith(f"{node.path}:{name}:")))

    def _inner_target(self, body: Node) -> Node | None:
        """The overlay's own node that a fragment adds to, if it is not for the board's tree."""
        return self.tree.phandles.get(body.parent.number("target")) if body.parent else None

    def _place(self, node: Node) -> Place:
        assert node.parent
        if node is not self._body_of[node]:
            # A parameter may change the address.
            return (*self._place(node.parent), node.name.partition("@")[0])
        if inner := self._inner_target(node):
            return self._place(inner)
        label = self._labels.get(f"{node.parent.path}:target:0")
        return (f"&{label}" if label else node.parent.string("target-path"),)

    def _targets(self, data: bytes) -> Iterator[Target]:
        """A declaration is pairs of a phandle and a text such as "rotation:0{0,90}"."""
        def cell() -> int:
            nonlocal data
            value, data = int.from_bytes(data[:CELL], "big"), data[CELL:]
            return value

        def string() -> str:
            nonlocal data
            value, _, data = data.partition(b"\0")
            return value.decode()

        while data:
            phandle, text = cell(), string()
            if not phandle:
                for sign, index in re.findall(r"([-+=!])(\d+)", text):
                    yield Target(self._bodies[index], "", sign)
                continue

            # A value may follow its "=" as a cell, after which a table goes on.
            while "{" in text and not text.endswith("}") and data:
                text += f"{cell()}," if text.endswith("=") else ""
                text += string()
            found = re.fullmatch(r"([^.;:#?![{=]+)([.;:#?![]?)(\d*)(?:=(.*)|\{(.*?),?\})?", text)
            if not found or self.tree.phandles[phandle] not in self.places:
                raise ValueError(text)
            name, form, offset, fixed, entries = found.groups()
            if fixed == "" and form != "[":
                fixed = str(cell()) if form else string()
            table = {key: value.strip("'") if equals else None for key, equals, value in
                     (entry.partition("=") for entry in entries.split(","))} if entries else None
            yield Target(self.tree.phandles[phandle], name, form, int(offset or 0), table, fixed)

    def load(self, given: Iterable[Given]) -> Outcome:
        contents = {node: dict(node.properties) for node in self.places}
        awake = {body: body.name == AWAKE for body in self._bodies.values()}
        outcome = Outcome({}, set(), [], set())
        for name, text in given:
            outcome.writes.append([])
            for target in self.parameters[name]:
                try:
                    value = target.value(text)
                except ValueError:
                    outcome.refused.add((name, text))
                    break
                outcome.writes[-1].append(Write(target, value))
                own, at = contents[target.node], target.offset
                if not target.name:
                    awake[target.node] = value is not None
                elif value is None:
                    own.pop(target.name, None)
                elif target.form in SIZES:
                    old = own.get(target.name, b"")
                    own[target.name] = old[:at].ljust(at, b"\0") + value + old[at + len(value):]
                else:
                    own[target.name] = value

        def is_merged(body: Node) -> bool:
            inner = self._inner_target(body)
            return awake[body] and (not inner or is_merged(self._body_of[inner]))

        for body in sorted(filter(is_merged, awake), key=lambda one: bool(self._inner_target(one))):
            for node in body.walk():
                outcome.nodes.add(node)
                outcome.properties |= {(self.places[node], name): value
                                       for name, value in contents[node].items()}

        # A group of pins does nothing unless a device names it.
        named = {value[at:at + CELL] for (_, name), value in outcome.properties.items()
                 if re.fullmatch(r"pinctrl-\d", name) for at in range(0, len(value), CELL)}
        outcome.nodes -= {node for node in outcome.nodes if "brcm,pins" in node.properties
                          and node.properties.get("phandle") not in named}
        return outcome

    def cell(self, properties: Properties, target: Target) -> int | None:
        """The number that ends up where a target points, whatever has set it."""
        value = properties.get((self.places[target.node], target.name), b"")
        value = value[target.offset:target.offset + SIZES.get(target.form, 0)]
        return int.from_bytes(value, "big") if value else None

    def gpios(self, outcome: Outcome, node: Node) -> list[int]:
        """The header's GPIOs that one of the overlay's nodes takes, as lines or as a pin group."""
        def cells(name: str) -> list[int]:
            value = outcome.properties.get((self.places[node], name), b"")
            return [int.from_bytes(value[at:at + CELL], "big") for at in range(0, len(value), CELL)]

        found = cells("brcm,pins")
        for use, label in self._labels.items():
            path, _, rest = use.partition(":")
            name, _, offset = rest.partition(":")
            if label != "gpio" or path != node.path:
                continue
            if name == "interrupt-parent":
                found += cells("interrupts")[:1]
            elif re.fullmatch(r"(.*-)?gpios?|interrupts-extended", name):
                found += cells(name)[int(offset) // CELL + 1:][:1]
        return found

    def find(self, board: Tree, node: Node) -> Node | None:
        """What has become of one of the overlay's nodes in a running tree."""
        anchor, *names = self.places[node]
        table = board["/__symbols__" if anchor.startswith("&") else "/aliases"]
        found = board.nodes.get(table.string(anchor.lstrip("&")) or anchor)
        kinds = {one.compatible[0] for one, place in self.places.items()
                 if place == self.places[node] and one.compatible}
        for depth, name in enumerate(names, 1):
            found = next((child for child in (found.children.values() if found else ())
                          if child.name.partition("@")[0] == name
                          and (depth < len(names) or not kinds or kinds & {*child.compatible})),
                         None)
        return found

    def read(self, board: Tree) -> Properties:
        """The properties that the overlay's nodes have in a running tree."""
        return {(place, name): value for node, place in self.places.items()
                if (found := self.find(board, node)) for name, value in found.properties.items()}

    def distance(self, outcome: Outcome, running: Properties) -> int:
        """By how many properties and cells the overlay's own nodes differ from the running ones."""
        count = 0
        for key in outcome.properties.keys() | running.keys():
            place, name = key
            ours, theirs = outcome.properties.get(key), running.get(key)
            if len(place) == 1 or name in ("name", "phandle") or ours == theirs:
                continue
            count += (ours is None) != (theirs is None)
            ours, theirs = ours or b"", theirs or b""
            count += sum(ours[at:at + CELL] != theirs[at:at + CELL]
                         for at in range(0, max(len(ours), len(theirs)), CELL)
                         if at not in self._phandles[key] or at >= min(len(ours), len(theirs)))
        return count
