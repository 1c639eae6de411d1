# SPDX-License-Identifier: GPL-2.0-only
"""Takes setup's changes out of a file that its user has changed since."""

import difflib
import re
from collections.abc import Iterator

from .text import Text

# What the user has added may depend on these lines, so they stay.
FRAME = re.compile(r"\s*(\[all\]|<\?xml[^<]*|</?(openbox|labwc)_config[^<]*)")


def matcher(old: list[str], new: list[str]) -> "difflib.SequenceMatcher[str]":
    return difflib.SequenceMatcher(None, old, new, autojunk=False)


def hunks(before: list[str], after: list[str]) -> Iterator[tuple[list[str], int, int]]:
    """Each change: the old items, and the range of the new ones."""
    for kind, old, old_end, start, end in matcher(before, after).get_opcodes():
        if kind == "replace" and old_end - old == end - start:
            yield from (([before[old + n]], start + n, start + n + 1) for n in range(end - start))
        elif kind != "equal":
            yield before[old:old_end], start, end


def occurrences(run: list[str], items: list[str]) -> list[int]:
    return [at for at in range(len(items)) if items[at:at + len(run)] == run]


def revert(before: list[str], after: list[str],
           now: list[str]) -> tuple[dict[int, list[str]], list[str]]:
    """What replaces which of the items of `now`, and those of `after` that cannot be taken back."""
    moved = {start + n: at + n for start, at, size in matcher(after, now).get_matching_blocks()
             for n in range(size)}
    edits: dict[int, list[str]] = {}
    deleted, kept = [], []
    for old, start, end in hunks(before, after):
        new = after[start:end]
        if not new:
            deleted.append((old, start))
            continue
        # Blank lines only set a block apart, and may have gone.
        first = next((n for n, item in enumerate(new) if item), 0)
        places = occurrences(new[first:], now)
        at = places[0] if len(places) == 1 else moved.get(start + first, -1)
        if at in places:
            for index in range(at, at + len(new) - first):
                edits[index] = old if index == at else []
            if first and at and not now[at - 1]:
                edits.setdefault(at - 1, [])
        elif not (old and occurrences(old, now)):
            kept += new

    for old, start in deleted:
        if now and not occurrences(old, now):
            at = max((moved[index] for index in moved if index < start), default=-1)
            own = edits.get(max(at, 0), [now[max(at, 0)]])
            edits[max(at, 0)] = own + old if at >= 0 else old + own
    return edits, kept


def revert_lines(before: Text, after: Text, now: Text) -> list[str]:
    """Edits `now`, and returns the lines of setup's that the user has changed."""
    def inner(text: Text) -> dict[int, str]:
        return {index: line for index, line in enumerate(text.lines) if not FRAME.fullmatch(line)}

    edits, kept = revert(*(list(inner(text).values()) for text in (before, after, now)))
    indices = list(inner(now))
    now.replace({indices[at]: new for at, new in edits.items()})
    return kept


def revert_words(before: Text, after: Text, now: Text) -> list[str]:
    """Likewise for the words of the first line."""
    old, new, words = ("".join(text.lines[:1]).split(" ") for text in (before, after, now))
    edits, kept = revert(old, new, words)
    if now.lines:
        now.replace({0: [" ".join(word for at, own in enumerate(words)
                                  for word in edits.get(at, [own]))]})
    return kept
