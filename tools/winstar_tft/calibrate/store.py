# SPDX-License-Identifier: GPL-2.0-only
"""Keeps a calibration: a udev rule for each display, and tslib's one pointercal.

The rule's name sorts after 99-touch-calibration.rules, which users write by hand (format 1). So
it takes that rule's place without changing it. Its comments record what was written for tslib,
which tells our pointercal from one of ts_calibrate's. Such a one is kept in a numbered backup.
"""

import itertools
import os
import re
from dataclasses import dataclass
from pathlib import Path

from .. import Failure
from ..system import glob, read
from . import files

RULES = Path("/etc/udev/rules.d")
PREFIX = "99-winstar-tft-calibration-"
PROPERTY = "LIBINPUT_CALIBRATION_MATRIX"
HEADER = "# winstar-tft calibration, format 2. To remove it: sudo winstar-tft calibrate --reset\n"
FORMAT = re.compile(re.escape(HEADER) + r"# tslib file: (/.*)\n# tslib numbers: ([-\d ]+)\n(.*)\n")


@dataclass(frozen=True)
class Calibration:
    """`name` is the display's stable name, and `rule` the line for udev."""

    name: str
    pointercal: Path
    numbers: str
    rule: str

    def for_udev(self) -> bytes:
        return os.fsencode(f"{HEADER}# tslib file: {self.pointercal}\n"
                           f"# tslib numbers: {self.numbers}\n{self.rule}\n")

    def for_tslib(self) -> bytes:
        return f"{self.numbers}\n".encode()


def rule_file(name: str) -> Path:
    return RULES / f"{PREFIX}{name}.rules"


def pointercal_file() -> Path:
    return Path(os.environ.get("TSLIB_CALIBFILE") or "/etc/pointercal").absolute()


def names() -> list[str]:
    return [path.stem.removeprefix(PREFIX) for path in glob(RULES, f"{PREFIX}*.rules")]


def load(name: str) -> Calibration | None:
    data = files.contents(rule_file(name))
    if data is None:
        return None
    found = FORMAT.fullmatch(os.fsdecode(data))
    if not found:
        raise Failure(f"{rule_file(name)} is not as this command wrote it. Nothing was changed. "
                      "Move it to another folder, and try again.")
    return Calibration(name, Path(found[1]), found[2], found[3])


def users_of(pointercal: Path) -> list[Calibration]:
    return [one for one in map(load, names()) if one and one.pointercal == pointercal]


def backup_file(pointercal: Path, number: int) -> Path:
    return pointercal.with_name(f"{pointercal.name}.winstar-tft-backup-{number}")


def count_backups(pointercal: Path) -> int:
    return next(count for count in itertools.count()
                if not os.path.lexists(backup_file(pointercal, count + 1)))


def other_rules() -> list[Path]:
    """The user's own rules that set a matrix."""
    return [path for path in glob(RULES, "*.rules") if not path.name.startswith(PREFIX)
            and re.search(rf"^[^#\n]*ENV{{{PROPERTY}}}\s*:?=[^=]", read(path) or "", re.M)]


def check_ready(name: str) -> None:
    """Finds what would stop save(), before the user has tapped anything."""
    pointercal = pointercal_file()
    users_of(pointercal)
    files.contents(pointercal)
    files.check_writable([rule_file(name), pointercal, backup_file(pointercal, 1)])


def save(new: Calibration) -> list[str]:
    """Returns lines for the user."""
    rule, old = rule_file(new.name), files.contents(new.pointercal)
    said = [f"Stored the calibration in {rule} for libinput, and in {new.pointercal} for tslib."]
    changes: dict[Path, bytes | None] = {}
    if old is not None and old not in [one.for_tslib() for one in users_of(new.pointercal)]:
        backup = backup_file(new.pointercal, count_backups(new.pointercal) + 1)
        changes[backup] = old
        said.append(f"The earlier {new.pointercal} is kept as {backup}.")
    files.change(changes | {new.pointercal: new.for_tslib(), rule: new.for_udev()})

    for other in other_rules():
        said.append(f"{other} also sets a calibration. It is unchanged, and the new one takes its "
                    "place for this panel." if other.name < rule.name else
                    f"Warning: {other} also sets a calibration, and udev reads it later. If it is "
                    "for this panel, remove it, or the new calibration has no effect.")
    return said


def remove(old: Calibration) -> list[str]:
    """Brings back what was there before. Returns lines for the user."""
    rule, pointercal = rule_file(old.name), old.pointercal
    others = [one for one in users_of(pointercal) if one != old]
    current, backups = files.contents(pointercal), count_backups(pointercal)
    changes: dict[Path, bytes | None] = {}
    said = [f"Removed {rule}."]
    if current not in (None, old.for_tslib()):
        said.append(f"{pointercal} holds a later calibration, and is unchanged.")
    elif others:
        changes = {pointercal: others[0].for_tslib()}
        said.append(f"{pointercal} now holds the calibration of {others[0].name}.")
    elif backups:
        backup = backup_file(pointercal, backups)
        changes = {pointercal: files.contents(backup), backup: None}
        said.append(f"Restored the earlier {pointercal}.")
    elif current:
        changes = {pointercal: None}
        said.append(f"Removed {pointercal}.")
    files.change(changes | {rule: None})
    return said
