# SPDX-License-Identifier: GPL-2.0-only
"""A text file that keeps its encoding and line ends when it is edited.

Each character of a str here stands for one byte, so any encoding that extends ASCII survives.
"""

import re

from .. import Failure
from ..firmware import spelling

BYTES = "latin-1"
BYTE_ORDER_MARK = "\xef\xbb\xbf"


class Text:
    def __init__(self, name: str, data: bytes | None) -> None:
        whole = (data or b"").decode(BYTES)
        self.head = BYTE_ORDER_MARK if whole.startswith(BYTE_ORDER_MARK) else ""
        # A power cut leaves zeros at the end of a file, and DOS left a Ctrl-Z.
        self.body = whole[len(self.head):].rstrip("\0\x1a")
        self.tail = whole[len(self.head) + len(self.body):]
        is_dos = 2 * self.body.count("\r\n") > self.body.count("\n")
        self.newline = "\r\n" if is_dos else "\n"

        if encoding := spelling.wide_encoding(data or b""):
            raise Failure(f"{name} is saved as {encoding}, which the Pi cannot read. Save it as "
                          "UTF-8.")
        if re.search(r"\r(?!\r*(\n|\Z))", self.body):
            raise Failure(f"{name} has lines that end in CR alone. Save it with LF or CRLF line "
                          "ends.")
        if found := re.search(r"[\0-\x08\x0e-\x1a]", self.body):
            raise Failure(f"{name}, line {self.number(found.start())} is damaged: it has the "
                          f"byte {ord(found[0]):#04x}, which is not text.")

    def __bytes__(self) -> bytes:
        return (self.head + self.body + self.tail).encode(BYTES)

    def number(self, offset: int) -> int:
        return self.body.count("\n", 0, offset) + 1

    def _split(self) -> list[str]:
        return re.findall(r"[^\n]*\n|[^\n]+", self.body)

    @property
    def lines(self) -> list[str]:
        return [line.rstrip("\r\n") for line in self._split()]

    def replace(self, edits: dict[int, list[str]]) -> None:
        """Puts other lines in place of those with these indices."""
        lines = self._split()
        for index, new in edits.items():
            end = lines[index][len(lines[index].rstrip("\r\n")):]
            lines[index] = (end if "\n" in end else self.newline).join(new) + end if new else ""
        self.body = "".join(lines)

    def append(self, lines: list[str]) -> None:
        if lines and self.body and not self.body.endswith("\n"):
            self.body += self.newline
        self.body += "".join(line + self.newline for line in lines)

    def splice(self, start: int, end: int, new: str) -> None:
        self.body = self.body[:start] + new.replace("\n", self.newline) + self.body[end:]
