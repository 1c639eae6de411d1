# SPDX-License-Identifier: GPL-2.0-only
"""Sets an output's rotation in the configuration of kanshi, which arranges labwc's outputs.

kanshi applies the first profile that names exactly the connected outputs.
"""

import re

from .. import Failure
from .disk import File
from .draft import Draft
from .text import Text

Word = re.Match[str]
TOKEN = re.compile(r"""#[^\n]*|\n|[{}]|"[^"\n]*"|'[^'\n]*'|[^\s{}]+""", re.A)
# A Pi has up to two HDMI ports.
MOST_MONITORS = 2


def parse(name: str, text: Text) -> tuple[list[list[list[Word]]], bool]:
    """The words of each output directive of each profile, and whether a file is included."""
    profiles: list[list[list[Word]]] = []
    words: list[Word] = []
    opened, includes = None, False

    def refuse(word: Word) -> Failure:
        return Failure(f"{name}, line {text.number(word.start())}: cannot understand this as a "
                       "configuration of kanshi. Correct it, and try again.")

    for token in TOKEN.finditer(text.body + "\n"):
        first = words[0][0] if words else ""
        if token[0].startswith("#") or first == "exec" and token[0] != "\n":
            continue
        if token[0] not in ("\n", "{", "}"):
            words.append(token)
            continue

        if token[0] == "{" and not opened and first in ("profile", ""):
            opened = token
            profiles.append([])
        elif token[0] == "{" or token[0] == "}" and not opened:
            raise refuse(token)
        elif opened and first == "output" and len(words) > 1:
            profiles[-1].append(words)
        elif first not in (("", "exec", "...output") if opened else ("", "include", "output")):
            raise refuse(words[0])
        includes |= first == "include"
        opened = None if token[0] == "}" else opened
        words = []
    if opened:
        raise refuse(opened)
    return profiles, includes


def subject(words: list[Word]) -> str:
    return words[1][0].strip("\"'")


def edit(draft: Draft, file: File, output: str, degrees: int) -> None:
    name, text = draft.system.name(file.path), draft.text(file)
    profiles, includes = parse(name, text)
    transform = str(degrees or "normal")

    # The user's profiles keep their modes and positions.
    for words in reversed([words for profile in profiles for words in profile]):
        old = [value for key, value in zip(words[2:], words[3:]) if key[0] == "transform"]
        if subject(words) == output and old:
            text.splice(*old[-1].span(), transform)
        elif subject(words) == output and degrees:
            text.splice(words[-1].end(), words[-1].end(), f" transform {transform}")

    # Screen Configuration keeps a profile only if it has a line for each output.
    for count in range(MOST_MONITORS + 1) if degrees else ():
        if not any(sorted(map(subject, profile)) == ["*"] * count + [output]
                   for profile in profiles):
            text.append(["profile {", f"\toutput {output} enable transform {transform}",
                         *["\toutput * enable"] * count, "}"])

    if includes:
        draft.notes.append(f"{name} includes other files. If one has a profile for {output}, give "
                           f"it: transform {transform}")
    if text.body:
        file.new = bytes(text)
