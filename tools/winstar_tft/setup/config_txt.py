# SPDX-License-Identifier: GPL-2.0-only
"""Edits config.txt and the files that it includes."""

import re
from collections import defaultdict
from pathlib import Path

from .. import Failure
from ..doctor import blobs, effects, parameters
from ..doctor.blobs import Blob
from ..doctor.case import Case
from ..doctor.findings import Finding, Level
from ..doctor.overlay import check_file
from ..firmware import overlays, spelling
from ..firmware.config import Config, Setting
from ..firmware.loader import Given
from ..firmware.overlays import Parameter, Request
from ..hardware import PANEL
from . import conflicts
from .draft import Draft
from .module import Module, kinds, our_requests, rotate_parameter
from .text import BYTES

HEADING = "# Added by winstar-tft setup"
# Before a line that is switched off. The first kind returns when it no longer conflicts.
CONFLICTS, REPLACED = "#winstar-tft conflict: ", "#winstar-tft replaced: "
KMS, FAKE_KMS = "vc4-kms-v3d", "vc4-fkms-v3d"


def read(draft: Draft, case: Case, path: Path) -> Config:
    """As the draft has it."""
    return Config(draft.system, path, case.tree, lambda one: draft.open(one).new)


def items(line: str) -> set[str]:
    text, _ = spelling.as_meant(line.encode(BYTES))
    return {item.removesuffix("=true") for item in text.partition("=")[2].split(",")}


def reopen(draft: Draft, case: Case, path: Path) -> Config:
    """Starts from the files as they are, but with the lines that conflicted switched on again."""
    config = Config(draft.system, path, case.tree, lambda one: draft.open(one).now)
    for loop in config.loops:
        if loop.applies:
            raise Failure(f"{loop.place} includes {loop.value} again, without end. Remove it.")

    for file in map(draft.open, dict.fromkeys(config.files)):
        file.new = file.now
        text = draft.text(file)
        lines, edits = text.lines, dict[int, list[str]]()
        for index, (line, following) in enumerate(zip(lines, [*lines[1:], ""])):
            if line.startswith(CONFLICTS):
                edits[index] = [old := line.removeprefix(CONFLICTS)]
                # The rest of a line of which only a part conflicted.
                if following.startswith("dtparam=") and items(following) < items(old):
                    edits[index + 1] = []
        text.replace(edits)
        file.new = bytes(text)
    return read(draft, case, path)


def is_sure(line: Setting) -> bool:
    return all(one.passes for one in line.filters)


def belonging(request: Request, blob: Blob) -> list[Parameter]:
    """A dtparam line below an overlay may be for the board, or apply only at times."""
    return [one for one in request.parameters if one.line is request.line
            or one.name in blob.parameters and is_sure(one.line)]


def choose(config: Config, name: str, rotate: int | None, added: list[Given],
           removed: list[str]) -> list[Given]:
    """The parameters that the module has already, with the user's changes."""
    blob, given = Blob(config, name), []
    for request, other in our_requests(config):
        if kinds(other if other.tree else Blob(config, str(blobs.meant(request.name)))) == \
                kinds(blob):
            given = effects.pairs(belonging(request, blob))

    for one in removed:
        if one not in dict(given) and one not in blob.parameters:
            raise Failure(f"cannot remove '{one}': {name} has no such parameter.")

    chosen = [(key, dict(added).get(key, value)) for key, value in given]
    chosen += [one for one in added if one[0] not in dict(given)]
    # A later parameter overrides an earlier one, so the typed order counts.
    if [one for one in chosen if one in added] != added:
        chosen = [one for one in chosen if one not in added] + added
    if rotate is not None:
        # It sets the touch axes, so it comes before the parameters that correct them.
        chosen = chosen if "rotate" in dict(chosen) else [("rotate", ""), *chosen]
        chosen = [(key, str(rotate_parameter(blob, rotate)) if key == "rotate" else value)
                  for key, value in chosen]
    return [one for one in dict.fromkeys(chosen)
            if one[0] not in removed and one != ("rotate", "0")]


def check(draft: Draft, case: Case, config: Config, name: str, given: list[Given]) -> Module:
    """Refuses what the doctor would call a problem after the reboot."""
    line = Setting("setup", 0, "dtoverlay", name, (), ())
    request = Request(line, name, [Parameter(line, *one) for one in given])
    blob = Blob(config, name)

    def reword(finding: Finding) -> str:
        text = " ".join(one.removesuffix(".") + "." * (one[-1] != "?")
                        for one in (finding.text, *finding.advice))
        text = text.replace(f"{line.place}: ", "").replace(f"{line.place} gives", "You give")
        return text.replace(" to that line", "").replace(", and reboot.", ", and try again.")

    findings = list(check_file(case, request, line, blob))
    if not findings:
        findings += parameters.check_own(case, request, blob, False)
    if problems := [reword(one) for one in findings if one.level == Level.PROBLEM]:
        old = {one.name for other, _ in our_requests(config) for one in other.parameters}
        if any(re.search(rf"\b{re.escape(one)}\b", " ".join(problems)) for one in old):
            problems.append("To drop a parameter that config.txt has already, add --remove NAME.")
        raise Failure("\n".join(problems))
    if not blob.overlay or not blob.displays:
        raise Failure(f"{draft.system.name(blob.path)} is not this project's overlay. Delete it, "
                      "and install winstar-tft again.")

    draft.notes += map(reword, findings)
    module = Module(blob.overlay, given)
    conflicts.check_own_pins(module)
    return module


def overlay_lines(name: str, given: list[Given]) -> list[str]:
    lines = [f"dtoverlay={name}"]
    for word in (overlays.as_typed(*one) for one in given):
        if len(f"{lines[-1]},{word}") <= spelling.LINE_LIMIT:
            lines[-1] += f",{word}"
        else:
            lines.append(f"dtparam={word}")
    return lines


class Editor:
    def __init__(self, draft: Draft, config: Config) -> None:
        self.draft = draft
        self.config = config
        # For each line that goes: its mark, or None to delete it, and the parameters that go.
        self.marks: dict[Setting, str | None] = {}
        self.dropped: dict[Setting, list[Parameter]] = defaultdict(list)
        self.above: dict[Setting, list[str]] = defaultdict(list)
        self.at_end: list[str] = []

    def drop(self, line: Setting, mark: str | None, some: list[Parameter]) -> None:
        # A flaw may be a comment, which must not be lost.
        self.marks[line] = self.marks.get(line) or mark or (REPLACED if line.flaws else None)
        self.dropped[line] += some

    def replacement(self, line: Setting, old: str) -> list[str]:
        if line not in self.marks:
            return [*self.above[line], old]
        rest = [overlays.as_typed(one.name, one.value)
                for one in overlays.parameters(line, line.value) if one not in self.dropped[line]]
        mark = self.marks[line]
        return [*([mark + old] if mark else []), *self.above[line],
                *([f"dtparam={','.join(rest)}"] if rest and line.key == "dtparam" else [])]

    def finish(self) -> None:
        for path in dict.fromkeys(self.config.files):
            file = self.draft.open(path)
            text = self.draft.text(file)
            old = text.lines
            text.replace({line.number - 1: self.replacement(line, old[line.number - 1])
                          for line in {*self.marks, *self.above}
                          if line.file == self.draft.system.name(path)})
            if self.at_end and path == self.config.path:
                text.replace({at: [] for at, line in enumerate(text.lines) if line == HEADING})
                text.append([*([""] if "".join(text.lines[-1:]) else []),
                             *(["[all]"] if self.config.filters_at_end else []), HEADING,
                             *self.at_end])
            file.new = bytes(text)


def place_overlay(editor: Editor, name: str, module: Module, first: list[str]) -> None:
    """In place of the old line if that is a good place, and else at the end."""
    config, ours = editor.config, our_requests(editor.config)
    blob, lines = Blob(config, name), overlay_lines(name, module.given)
    last = ours[-1][0].line if ours else None
    if last and (not is_sure(last) or any(
            config.settings.index(other) > config.settings.index(last)
            for other in conflicts.must_precede(config, module))):
        last = None

    for request, other in ours:
        assert request.line
        own = belonging(request, other if other.tree else blob)
        if request.line is last and request.name == name and effects.pairs(own) == module.given \
                and not any(line.flaws for line in (last, *(one.line for one in own))):
            editor.above[last] += first
            return
        is_updated = kinds(other) == kinds(blob) and request is ours[-1][0]
        mark = None if is_updated and is_sure(request.line) else REPLACED
        editor.drop(request.line, mark, [])
        for one in own:
            editor.drop(one.line, mark, [one])

    if last:
        editor.above[last] += first + lines
    else:
        editor.at_end += first + lines


def edit(draft: Draft, config: Config, name: str, module: Module, is_pi5: bool) -> None:
    editor = Editor(draft, config)
    ours = [request for request, _ in our_requests(config)]
    for line, some, taken in conflicts.find(config, module, ours, is_pi5):
        editor.drop(line, CONFLICTS, some)
        if taken:
            what = f"dtparam={some[0].name}" if some else line.text
            draft.notes.append(f"{what} is switched off, because the {module.name} needs {taken}.")

    first = []
    if module.driver == PANEL:
        loaded = [request for request in overlays.requests(config)
                  if request.line and request.line.counts]
        for request in loaded:
            if request.line and request.name.startswith(FAKE_KMS):
                editor.drop(request.line, CONFLICTS, [])
        if not any(request.name.startswith(KMS) for request in loaded):
            first = [f"dtoverlay={KMS}"]
            draft.notes.append(f"The {module.name} needs the Pi's display driver, {KMS}.")

    place_overlay(editor, name, module, first)
    editor.finish()
    for line in config.named("dtoverlay") if editor.at_end else ():
        if not line.applies and overlays.split(line)[0] in blobs.our_names():
            draft.notes.append(f"{line.place} loads a module on another kind of Pi, which would "
                               "now load two. Remove it before you move the card there.")
