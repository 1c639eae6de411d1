# SPDX-License-Identifier: GPL-2.0-only
"""config.txt with the files that it includes, as a list of settings."""

import os
import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

from ..devicetree import Node, Tree
from ..system import System, read_bytes
from . import filters, spelling
from .filters import Filter
from .spelling import Flaw

LONG_NAMES = {"device_tree_overlay": "dtoverlay", "device_tree_param": "dtparam"}
MOST_INCLUDES = 64


@dataclass(frozen=True)
class Setting:
    """A line, as its writer meant it. One that has no "=" is all key."""

    file: str
    number: int
    key: str
    value: str
    filters: tuple[Filter, ...]
    flaws: tuple[Flaw, ...]

    @property
    def text(self) -> str:
        return f"{self.key}={self.value}" if self.value else self.key

    @property
    def place(self) -> str:
        return f"{self.file}, line {self.number}"

    @property
    def applies(self) -> bool:
        """No filter is known to keep it from this board."""
        return all(one.passes is not False for one in self.filters)

    @property
    def counts(self) -> bool:
        return self.applies and not any(flaw.fatal for flaw in self.flaws)


class Config:
    def __init__(self, system: System, path: Path, board: Tree | None = None,
                 read: Callable[[Path], bytes | None] = read_bytes) -> None:
        """Without a board, every filter that depends on one may pass. `read` gets each file."""
        self.system = system
        self.path = path
        self.board = board or Tree(Node())
        self.settings: list[Setting] = []
        # Lines that would be settings without their "#".
        self.comments: list[Setting] = []
        self.files: list[Path] = []
        # The include lines that were not followed.
        self.loops: list[Setting] = []
        self.missing: list[Setting] = []
        self._contents = read
        self.filters_at_end = self._read(path, (), (), ())

    def _read(self, path: Path, active: tuple[Filter, ...], inherited: tuple[Flaw, ...],
              including: tuple[str, ...]) -> tuple[Filter, ...]:
        """Returns the filters that are active at the file's end."""
        self.files.append(path)
        file = self.system.name(path)
        lines = spelling.split_lines(self._contents(path) or b"")
        for number, (line, saved) in enumerate(lines, 1):
            commented = line.lstrip().startswith(b"#")
            text, slips = spelling.as_meant(line.lstrip(b"# \t") if commented else line)
            flaws = (*inherited, *saved, *slips)
            include = re.fullmatch(r"include\s+(.+)", text)
            key, _, value = text.partition("=")
            key, value = ("include", include[1]) if include else (LONG_NAMES.get(key, key), value)
            setting = Setting(file, number, key, value, active, flaws)

            if commented:
                self.comments.append(setting)
            elif section := re.match(r"\[(.*?)\]", text):
                active = filters.combine(active, section[1], self.board)
            elif text:
                self.settings.append(setting)
                if include:
                    active = self._include(setting, (*including, os.path.realpath(path)))
        return active

    def _include(self, line: Setting, including: tuple[str, ...]) -> tuple[Filter, ...]:
        # The firmware has only the boot partition, so ".." leads nowhere.
        path = self.path.parent / os.path.normpath(f"/{line.value}").lstrip("/")
        if not os.path.isfile(path):
            self.missing.append(line)
        elif os.path.realpath(path) in including or len(self.files) > MOST_INCLUDES:
            self.loops.append(line)
        else:
            flaws = tuple(Flaw(f"is included by {line.place}, which {flaw.text}", flaw.advice,
                               flaw.fatal) for flaw in line.flaws)
            # A file that the firmware never opens cannot lift a filter with its [all].
            barred = [one for one in line.filters if one.passes is False]
            if not barred:
                return self._read(path, line.filters, flaws, including)
            start = len(self.settings)
            self._read(path, (), flaws, including)
            self.settings[start:] = [replace(one, filters=(*barred, *one.filters))
                                     for one in self.settings[start:]]
        return line.filters

    def named(self, key: str) -> list[Setting]:
        return [setting for setting in self.settings if setting.key == key]

    def last(self, key: str) -> Setting | None:
        """The line that decides a setting on this board."""
        return next((one for one in reversed(self.named(key)) if one.counts), None)

    def number(self, key: str) -> int | None:
        setting = self.last(key)
        return to_number(setting.value) if setting else None


def to_number(text: str) -> int | None:
    """A value as the firmware takes it for a number or a switch."""
    if text in ("y", "yes", "on", "true", "okay"):
        return 1
    if text in ("n", "no", "off", "false", "disabled"):
        return 0
    for pattern, base in (("0[xX][0-9a-fA-F]+", 16), ("0[0-7]*", 8), ("[1-9][0-9]*", 10)):
        if re.fullmatch(pattern, text) and len(text) <= spelling.LINE_LIMIT:
            return int(text, base)
    return None
