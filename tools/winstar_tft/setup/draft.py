# SPDX-License-Identifier: GPL-2.0-only
"""The files as setup would leave them, and the record from which it can take its changes back.

The record is JSON. Its "format" is "winstar-tft-setup" and its "version" is 1. "choices" has the
options to remember, and "files" has an Entry for each path.
"""

import dataclasses
import json
import pwd
from dataclasses import dataclass
from pathlib import Path

from .. import Failure
from ..system import System
from . import disk, merge
from .disk import File
from .text import BYTES, Text

RECORD = "/var/lib/winstar-tft/setup.json"
FORMAT, VERSION = "winstar-tft-setup", 1
BACKUP = ".winstar-tft.bak"


@dataclass
class Entry:
    """A file without setup's changes and with them, and the folders that were made for it."""

    before: str | None
    after: str
    user: str | None
    by_words: bool
    folders: list[str]

    def is_sound(self) -> bool:
        texts = [self.before or "", self.after, self.user or "", *self.folders]
        return all(isinstance(text, str) for text in texts) and \
            max(map(ord, (self.before or "") + self.after), default=0) < 256


def to_bytes(text: str | None) -> bytes | None:
    return None if text is None else text.encode(BYTES)


def has_account(user: str) -> bool:
    try:
        return bool(pwd.getpwnam(user))
    except KeyError:
        return False


def parse(data: bytes | None) -> tuple[dict[str, str], dict[str, Entry]]:
    if data is None:
        return {}, {}
    try:
        record = json.loads(data)
        if record["format"] == FORMAT and record["version"] > VERSION:
            raise Failure(f"{RECORD} is from a newer winstar-tft. Install that again.")
        entries = {name: Entry(**entry) for name, entry in record["files"].items()}
        if record["format"] != FORMAT or not all(entry.is_sound() for entry in entries.values()):
            raise ValueError
        return {name: str(value) for name, value in record["choices"].items()}, entries
    except (ValueError, TypeError, KeyError, AttributeError) as error:
        raise Failure(f"{RECORD} is damaged. Delete it to go on without --undo. Each file that "
                      f"setup changed has a backup, whose name ends in {BACKUP}.") from error


class Draft:
    """It starts with setup's earlier changes taken back."""

    def __init__(self, system: System) -> None:
        self.system = system
        self.record = disk.load(system, system / RECORD)
        self.record.mode = 0o600
        self.choices, entries = parse(self.record.now)
        self.entries = {system / name: entry for name, entry in entries.items()
                        if entry.user is None or has_account(entry.user)}
        self.files: dict[Path, File] = {}
        # Each file without setup's changes. One that is not here stays out of the record.
        self.before: dict[Path, bytes | None] = {}
        self.by_words = {path for path, entry in self.entries.items() if entry.by_words}
        # Setup's lines that the user has changed.
        self.kept: dict[Path, list[str]] = {}
        self.notes: list[str] = []

        for path, entry in self.entries.items():
            file = self.open(path, entry.user)
            file.new = self.before[path] = self._revert(file, entry)

    def _revert(self, file: File, entry: Entry) -> bytes | None:
        before, after = to_bytes(entry.before), to_bytes(entry.after)
        if file.now is None or file.now in (before, after):
            return None if file.now is None else before
        texts = [Text(self.system.name(file.path), data) for data in (before, after, file.now)]
        revert = merge.revert_words if entry.by_words else merge.revert_lines
        self.kept[file.path] = revert(*texts)
        return bytes(texts[-1])

    def open(self, path: Path, user: str | None = None, recorded: bool = True) -> File:
        if path not in self.files:
            self.files[path] = disk.load(self.system, path, user)
            if recorded:
                self.before[path] = self.files[path].now
        return self.files[path]

    def text(self, file: File) -> Text:
        return Text(self.system.name(file.path), file.new)

    def changes(self) -> list[File]:
        return [file for file in self.files.values() if file.new != file.now]

    def _backups(self, entries: dict[Path, Entry]) -> list[File]:
        found = []
        for path, entry in (self.entries | entries).items():
            backup = disk.load(self.system, Path(f"{path}{BACKUP}"), entry.user)
            if path in entries:
                backup.new = to_bytes(entry.before)
                backup.mode = 0o600
            elif backup.now == to_bytes(entry.before):
                backup.new = None
            found.append(backup)
        return found

    def _new_entries(self) -> dict[Path, Entry]:
        entries = {}
        for path, before in self.before.items():
            file, old = self.files[path], self.entries.get(path)
            if file.new is not None and file.new != before:
                folders = old.folders if old else map(self.system.name, disk.missing_folders(file))
                entries[path] = Entry(None if before is None else before.decode(BYTES),
                                      file.new.decode(BYTES), file.user, path in self.by_words,
                                      list(folders))
        return entries

    def commit(self) -> None:
        entries = self._new_entries()
        files = {self.system.name(path): dataclasses.asdict(one) for path, one in entries.items()}
        record = {"format": FORMAT, "version": VERSION, "choices": self.choices, "files": files}
        self.record.new = f"{json.dumps(record, indent=1)}\n".encode() if entries else None

        # After a power cut, the record and the backups must be there for any file that changed.
        own = [file for file in (self.record, *self._backups(entries)) if file.new != file.now]
        disk.commit(self.system, [*(file for file in own if file.new is not None), *self.changes(),
                                  *(file for file in own if file.new is None)])

        made = {(folder, entry.user) for entry in self.entries.values() for folder in entry.folders}
        for folder, user in sorted(made, key=lambda one: -len(one[0])):
            if (self.system / folder).is_dir():
                disk.quietly_remove(self.system / folder, user)
        disk.quietly_remove(self.record.path.parent, None)
