# SPDX-License-Identifier: GPL-2.0-only
"""Whether config.txt loads an overlay of ours, in the way that its writer thinks."""

import os
import re
import time
from collections.abc import Iterator

from .. import TOP
from ..firmware import overlays
from ..firmware.config import Config, Setting
from ..firmware.overlays import Request
from ..system import glob
from . import blobs, parameters
from .blobs import Blob
from .case import Case
from .findings import SETUP, Finding, Level, note, problem

# A Pi with no clock starts from the time of its shutdown, so an edit just before that may seem
# to follow the boot.
SLACK_SECONDS = 30


def changed_since_boot(case: Case, config: Config) -> str | None:
    """A time in the future is from another computer's clock or time zone, and tells nothing."""
    booted = case.system.boot_time()
    for path in config.files:
        if booted and booted + SLACK_SECONDS < os.stat(path).st_mtime < time.time() + SLACK_SECONDS:
            return case.system.name(path)
    return None


def named_overlay(line: Setting) -> str | None:
    """The overlay of ours that a line mentions anywhere."""
    found = re.search(r"winstar[-_]?(wf|ssd)\w+(-\w+)?", line.text, re.I)
    return blobs.meant(found[0]) if found and not line.key.endswith("_prefix") else None


def check_flaws(line: Setting, sure: bool) -> Iterator[Finding]:
    for flaw in line.flaws:
        yield problem(f"{line.place} {flaw.text}.", flaw.advice, sure=sure)


def check_file(case: Case, request: Request, line: Setting, blob: Blob) -> Iterator[Finding]:
    name, file = request.name, case.system.name(blob.path)
    if not blob.exists and name not in blobs.our_names():
        yield problem(f"{line.place}: there is no overlay '{name}'.",
                      f"Did you mean {blobs.meant(name)}? Only commas may follow it, each with a "
                      "parameter.")
    elif not blob.tree:
        script = TOP / "boot-overlays"
        copy = f"sudo {script} install" if script.exists() else "sudo make install"
        yield problem(f"{file} is {'damaged' if blob.exists else 'missing'}.",
                      f"{'Delete it, run' if blob.exists else 'Run'} {copy}, and reboot.")
    elif labels := [label for label in blob.labels if case.tree["/__symbols__"].properties
                    and label not in case.tree["/__symbols__"].properties]:
        yield problem(f"{name} needs {' and '.join(labels)}, which this Pi's device tree lacks.",
                      f"Use {name.removesuffix('-smi')}." if labels == ["smi"] else
                      "The overlays need Raspberry Pi's own kernel and device trees.")


def why_not_loaded(case: Case, config: Config, name: str, line: Setting) -> Finding:
    if file := changed_since_boot(case, config):
        return problem(f"{name} is not loaded yet: {file} was changed after this boot.",
                       "Reboot. If that does not help, see: sudo vclog --msg")
    for doubt in line.filters:
        if doubt.passes is None:
            return problem(f"{name} is not loaded. {line.place} is under {doubt.text}, which may "
                           "not apply to this Pi.", "Put a line [all] above it, and reboot.")
    return problem(f"{line.place} asks for {name}, but the firmware has not loaded it.",
                   "Reboot, if you have not since the line or the overlay was added.",
                   "Otherwise, the firmware's reason is in: sudo vclog --msg",
                   "If it does not mention the overlay, the Pi booted from another partition.")


def check_request(case: Case, config: Config, request: Request, line: Setting, blob: Blob,
                  requests: list[Request]) -> Iterator[Finding]:
    loaded = blob.is_in(case.tree)
    # The overlay that is loaded proves its name to be read well, but not its parameters.
    causes = [*check_flaws(line, not loaded or line.value != request.name),
              *check_file(case, request, line, blob)]
    yield from causes
    if not loaded and not causes:
        yield why_not_loaded(case, config, request.name, line)

    if blob.tree:
        flaws = [finding for other in dict.fromkeys(one.line for one in blob.own(request))
                 if other is not line
                 for finding, flaw in zip(check_flaws(other, True), other.flaws)
                 if flaw not in line.flaws or not flaw.fatal]
        yield from flaws
        # Of several lines for one display, it is not known which one the firmware has taken.
        alone = sum(Blob(config, one.name).displays == blob.displays for one in requests) == 1
        yield from parameters.check_own(case, request, blob,
                                        loaded and alone and not causes and not flaws)
        yield from parameters.check_strays(case, config, request, blob, requests)


def near_misses(case: Case, config: Config) -> Iterator[Finding]:
    """Lines that were meant to load an overlay of ours, though the firmware never tries."""
    for line in config.settings:
        name = named_overlay(line)
        if name and not line.applies:
            section = next(one.text for one in line.filters if one.passes is False)
            yield problem(f"{line.place} is under {section}, which does not apply to this Pi.",
                          "Put a line [all] above it, or above the include that leads to it.")
        elif name:
            yield problem(f"{line.place} is no dtoverlay line for {name}, though it names it.",
                          f"Write dtoverlay={name} on a line of its own.")

    for line in config.comments:
        if named_overlay(line) and "dtoverlay=" in line.text:
            yield problem(f"{line.place} has the overlay in a comment.",
                          "Take out the # and whatever else comes before dtoverlay=.")

    for path in dict.fromkeys([case.system / "/boot/config.txt",
                               *glob(config.path.parent, "*.txt")]):
        if path not in config.files and os.path.isfile(path):
            other = Config(case.system, path)
            for line in filter(named_overlay, other.settings):
                if line.file == case.system.name(path):
                    yield problem(f"{line.place} names the overlay, but the firmware does not "
                                  "take overlays from that file.",
                                  f"Move the line to {case.system.name(config.path)}.")


def check_absence(case: Case, config: Config) -> Iterator[Finding]:
    misses = list(near_misses(case, config))
    yield from misses
    if not misses:
        names = [name for name in blobs.our_names() if name.count("-") == 1]
        yield problem(f"{case.system.name(config.path)} loads no Winstar overlay.",
                      f"Run {SETUP}, and reboot. Or do it by hand:",
                      "Add one of these lines at its end, under [all], and reboot:",
                      *(f"    dtoverlay={name}" for name in sorted(
                          names, key=lambda name: name == parameters.GENERIC)))
    for line in config.missing:
        if line.applies:
            yield note(f"{line.place} includes {line.value}, which is not on the boot partition.")


def check_config(case: Case, config: Config) -> Iterator[Finding]:
    requests = overlays.requests(config)
    ours = [(request, request.line, blob) for request in requests
            if request.line and request.name and (blob := Blob(config, request.name))
            and (blob.displays or not blob.tree and blobs.meant(request.name))]

    found = [finding for request, line, blob in ours
             for finding in check_request(case, config, request, line, blob, requests)]
    yield from found
    if not ours and not case.hardware.displays:
        yield from check_absence(case, config)

    always = [line for request, line, _ in ours if request.name in blobs.our_names()
              and all(one.passes for one in line.filters)]
    if len(always) > 1:
        yield problem(f"{always[0].place} and {always[1].place} both load a Winstar overlay.",
                      "Keep one of them, and reboot.", sure=len({one.value for one in always}) > 1)

    for line in config.loops:
        if line.applies:
            yield note(f"{line.place} includes {line.value} again, without end.",
                       "Remove the line: what the firmware makes of a loop is not documented.")

    file = changed_since_boot(case, config)
    if file and case.hardware.displays and all(one.level != Level.PROBLEM for one in found):
        yield note(f"{file} was changed after this boot.", "Reboot for that to take effect.")


def check(case: Case) -> Iterator[Finding]:
    for finding in check_config(case, case.config) if case.config else ():
        yield finding.completed(needs_reboot=True)
