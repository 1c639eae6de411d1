# SPDX-License-Identifier: GPL-2.0-only
"""Rotates a stored touch calibration with the picture, since it holds the rotation of its day.

That is exact, and so --undo simply rotates it back, also if it was made after the setup.
"""

import re
from dataclasses import dataclass
from pathlib import Path

from ..hardware import BT81X, PANEL, TOUCH_AXES, TSC2007_TURNS
from ..system import glob
from ..udev import TSC2007_RANGE
from .draft import Draft
from .module import Module
from .text import BYTES

RULES, POINTERCAL = "/etc/udev/rules.d", "/etc/pointercal"
BT816_RANGE = 1024
CROPS = ("touchscreen-min-x", "touchscreen-min-y", "touchscreen-size-x", "touchscreen-size-y")
MATRIX = re.compile(r'(LIBINPUT_CALIBRATION_MATRIX}\s*:?=\s*")((?:\s*-?\d*\.?\d+){6})(?=\s*")')
# What winstar-tft calibrate notes in its rule.
TSLIB = re.compile(r"^# tslib file: (/.*)\n# tslib numbers: ([-\d ]+)$", re.M)
AGAIN = "run after the reboot: sudo winstar-tft calibrate"

# For each coordinate of the result: the factors of x and y, and the offset.
Rows = list[list[float]]


@dataclass(frozen=True)
class Axes:
    """Inverts, and then swaps, as the kernel's touchscreen-* properties do."""

    inverted: tuple[bool, bool] = (False, False)
    swapped: bool = False

    def inverse(self) -> "Axes":
        return Axes(self.inverted[::-1] if self.swapped else self.inverted, self.swapped)

    def then(self, other: "Axes") -> "Axes":
        x, y = other.inverted[::-1] if self.swapped else other.inverted
        return Axes((self.inverted[0] != x, self.inverted[1] != y), self.swapped != other.swapped)

    def after(self, rows: Rows, ends: list[float]) -> Rows:
        """Applies this to the result of `rows`, whose coordinates run from 0 to `ends`."""
        rows = [[-x, -y, end - offset] if inverted else [x, y, offset]
                for (x, y, offset), end, inverted in zip(rows, ends, self.inverted)]
        return rows[::-1] if self.swapped else rows

    def before(self, rows: Rows, end: float) -> Rows:
        """Likewise to the input of `rows`."""
        found = []
        for *factors, offset in rows:
            pairs = list(zip(factors[::-1] if self.swapped else factors, self.inverted))
            # Rounded as the rule is, so that the way back leads to the same digits.
            offset += sum(round(end * factor, 6) for factor, inverted in pairs if inverted)
            found.append([*(-factor if inverted else factor for factor, inverted in pairs), offset])
        return found


def picture(module: Module) -> Axes:
    """From a point on the panel to that point of the rotated picture."""
    degrees = module.rotation
    return Axes((degrees in (180, 270), degrees in (90, 180)), degrees in (90, 270))


def driver(draft: Draft, module: Module) -> Axes:
    """From the sensor's reading to what the driver reports."""
    x, y, swap = (module.has(module.touch_node, name) for name in TOUCH_AXES)
    if module.driver == BT81X:
        return Axes((x, y), swap).then(picture(module))
    return Axes((x, y), swap) if draft.system.is_at_least(*TSC2007_TURNS) else Axes()


@dataclass
class Change:
    """From the new reports to the old ones, and from the old picture to the new one."""

    reports: Axes
    pixels: Axes
    steps: int

    def libinput(self, found: re.Match[str]) -> str:
        numbers = [float(word) for word in re.findall(r"-?\d*\.?\d+", found[2])]
        rows = self.reports.before([numbers[:3], numbers[3:]], 1 - 1 / self.steps)
        return found[1] + " ".join(f"{round(number, 6) + 0:f}"
                                   for row in self.pixels.after(rows, [1, 1]) for number in row)

    def tslib(self, text: str, is_ours: bool) -> str | None:
        """ts_calibrate aims at a pixel's corner, and our own command at its centre."""
        if not re.fullmatch(r"\s*(-?\d{1,12}\s+){8}\d{1,5}(\s+0)?\s*", text, re.A):
            return None
        numbers = list(map(int, text.split()))
        scale, size = numbers[6], numbers[7:9]
        rows = self.reports.before([[*numbers[:3]], [*numbers[3:6]]], self.steps - 1)
        rows = self.pixels.after(rows, [scale * (one - (not is_ours)) for one in size])
        new = [*rows[0], *rows[1], scale, *(size[::-1] if self.pixels.swapped else size)]
        return " ".join(map(str, [*new, *numbers[9:]])) + text[len(text.rstrip()):]


def is_for(rule: str, module: Module) -> bool:
    named = re.search(r'WINSTAR_TFT}=="(.*?)"', rule)
    if rule.lstrip().startswith("#") or named and module.folder not in named[1].split("|"):
        return False
    return bool(named) or module.touch.split()[0] in rule


def rotate_rules(draft: Draft, module: Module, change: Change | None) -> dict[Path, str]:
    """Returns the pointercal files that the rules name, each with the numbers that they expect."""
    named = {}
    for path in glob(draft.system / RULES, "*.rules"):
        # A link may lead to /dev/null, to mask a rule.
        if not path.is_file():
            continue
        file = draft.open(path, recorded=False)
        rules = re.findall(r"(?:\\\n|[^\n])*\n?", (file.new or b"").decode(BYTES))
        own = [rule for rule in rules if MATRIX.search(rule) and is_for(rule, module)]
        if not own:
            continue
        if not change:
            draft.notes.append(f"{draft.system.name(path)} has a touch calibration. If that was "
                               f"made with another rotation or module, {AGAIN}")
            continue

        text = "".join(MATRIX.sub(change.libinput, rule) if rule in own else rule for rule in rules)
        if noted := TSLIB.search(text):
            named[draft.system / noted[1]] = noted[2]
            text = text.replace(noted[2], change.tslib(noted[2], True) or noted[2], 1)
        file.new = text.encode(BYTES)
    return named


def follow(draft: Draft, old: Module | None, new: Module | None) -> None:
    """`old` and `new` are what config.txt loads before and after the change."""
    if not new or not new.touch or new.driver == PANEL:
        return
    if not old or (old.name, old.touch) != (new.name, new.touch):
        rotate_rules(draft, new, None)
        return

    change = Change(driver(draft, new).inverse().then(driver(draft, old)),
                    picture(old).inverse().then(picture(new)),
                    BT816_RANGE if new.driver == BT81X else TSC2007_RANGE)
    if change.reports == change.pixels == Axes():
        return
    ours = rotate_rules(draft, new, change)

    # With the backups that winstar-tft calibrate --reset restores.
    for main in dict.fromkeys([draft.system / POINTERCAL, *ours]):
        for path in glob(main.parent, main.name) + glob(main.parent, f"{main.name}.winstar-tft-b*"):
            file = draft.open(path, recorded=False)
            text = (file.now or b"").decode(BYTES)
            rotated = change.tslib(text, text.strip() == ours.get(main))
            # A crop moves the point about which the driver inverts an axis.
            if rotated is None or any(new.has(new.touch_node, name) for name in CROPS):
                draft.notes.append(f"{draft.system.name(path)} may not suit the new rotation. For "
                                   f"tslib, {AGAIN}")
            if rotated:
                file.new = rotated.encode(BYTES)
