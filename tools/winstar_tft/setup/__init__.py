# SPDX-License-Identifier: GPL-2.0-only
"""winstar-tft setup. Each step edits a draft, and nothing is written before the user agrees."""

import argparse
import difflib
import fcntl
import os
import re
import sys
from collections.abc import Iterator
from pathlib import Path

from .. import Failure
from ..doctor.case import Case
from ..firmware import filters, partition
from ..firmware.config import Config
from ..hardware import TOUCH_OF, Hardware
from ..system import System
from . import calibration, cmdline, config_txt, desktop, disk, module, screens
from .disk import File
from .draft import BACKUP, Draft
from .text import BYTES

DECLINED = 1
CHOICES = ("module", "parameters", "rotate", "remove", "console", "desktop", "user")


def find_config(system: System) -> Path:
    if system.settings.errors:
        raise Failure("\n".join(system.settings.errors))
    try:
        boot = partition.find(system, system.settings.boot)
    except PermissionError as error:
        raise Failure(f"only root can read {error}. Run this with sudo.") from error
    if not boot:
        raise Failure("setup is for a Raspberry Pi, and there is no config.txt here. For an i.MX "
                      "board, see Documentation/imx.md.")
    return boot / "config.txt"


def plan(draft: Draft, case: Case, path: Path, wish: argparse.Namespace) -> None:
    is_pi5 = "pi5" in filters.model_filters(case.hardware.model)
    name = module.overlay_name(wish.module, is_pi5)
    added = module.parse_parameters(wish.parameters)
    removed = [one.partition("=")[0] for one in ",".join(wish.remove).split(",") if one]

    config = config_txt.reopen(draft, case, path)
    given = config_txt.choose(config, name, wish.rotate, added, removed)
    chosen = config_txt.check(draft, case, config, name, given)
    config_txt.edit(draft, config, name, chosen, is_pi5)
    cmdline.edit(draft, config, chosen, is_pi5)
    if not chosen.touch and "touch" in chosen.overlay.parameters and \
            "disable-touch" not in dict(given):
        draft.notes.append(f"Touch is off. If you have wired a {TOUCH_OF[chosen.driver].upper()}, "
                           "add the parameter touch.")

    if wish.rotate is not None:
        draft.choices["rotate"] = str(wish.rotate)
    where = screens.choose(draft, case.hardware, chosen, wish.console, wish.desktop)
    screens.write_rules(draft, chosen, where)
    if where.desktop:
        desktop.edit(draft, chosen, where, wish.user, "rotate" in draft.choices)


def printable(text: str) -> str:
    """A damaged file must not reach the terminal as its control characters."""
    return re.sub(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]", "?", text)


def difference(system: System, file: File) -> Iterator[str]:
    verb = "Create" if file.now is None else "Delete" if file.new is None else "Change"
    yield f"{verb} {system.name(file.path)}:"
    old, new = ((one or b"").decode(errors="replace").splitlines() for one in (file.now, file.new))
    for line in list(difflib.unified_diff(old, new, n=1))[3:]:
        yield "    ..." if line.startswith("@@") else f"  {line[0]} {line[1:]}"
    yield ""


def leftovers(draft: Draft) -> Iterator[str]:
    for path, lines in draft.kept.items():
        if lines := [line.encode(BYTES).decode(errors="replace") for line in lines if line]:
            yield "\n    ".join([f"{draft.system.name(path)} no longer has this as setup wrote it, "
                                 "so that part stays as it is now:", *lines])


def agrees() -> bool:
    print("Make these changes? [y/N] ", end="", flush=True)
    answer = sys.stdin.readline() if sys.stdin else ""
    if not answer:
        print()
        raise Failure("there was no answer. To go ahead without one, add --yes.")
    return answer.strip().lower() in ("y", "yes")


def carry_out(hardware: Hardware, path: Path, wish: argparse.Namespace) -> int:
    system, case = hardware.system, Case(hardware)
    draft = Draft(system)
    old = module.configured(Config(system, path, case.tree))
    if not wish.undo:
        plan(draft, case, path, wish)
    elif draft.record.now is None:
        print("There is nothing to undo.")
        return 0
    else:
        draft.notes += leftovers(draft)
    calibration.follow(draft, old, module.configured(config_txt.read(draft, case, path)))

    changes = draft.changes()
    for line in (*(line for file in changes for line in difference(system, file)),
                 *(f"Note: {note}" for note in dict.fromkeys(draft.notes))):
        print(printable(line))
    if not changes:
        print("There is nothing to change.")
        if wish.undo and not wish.dry_run:
            draft.commit()
        return 0
    if wish.dry_run:
        print("This was a dry run. Nothing was changed.")
        return 0

    for file in (*changes, draft.record):
        disk.check_writable(system, file)
    if not (wish.yes or agrees()):
        print("Nothing was changed.")
        return DECLINED
    draft.commit()
    if not wish.undo:
        print(f"Each file that was there before has a backup beside it, NAME{BACKUP}.\n"
              "To take the changes back, run: sudo winstar-tft setup --undo")
    print("Done. To use the changes, run: sudo reboot")
    return 0


def run(hardware: Hardware, wish: argparse.Namespace) -> int:
    """Returns the exit status."""
    if wish.undo and any(getattr(wish, name) not in (None, []) for name in CHOICES):
        raise Failure("--undo takes back all of setup's changes. Give it no module or choices.")
    if not wish.undo and not wish.module:
        raise Failure(f"name a module, or give --undo. There are: {', '.join(module.names())}.")

    lock = None
    try:
        path = find_config(hardware.system)
        lock = os.open(path.parent, os.O_RDONLY)
        fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        return carry_out(hardware, path, wish)
    except BlockingIOError as error:
        raise Failure("another winstar-tft setup is running. Finish that one first.") from error
    except disk.Damage:
        raise
    except Failure as failure:
        raise Failure(f"{printable(str(failure))} Nothing was changed.") from failure
    except PermissionError as error:
        raise Failure(f"cannot read {error.filename}. Run this with sudo.") from error
    finally:
        if lock is not None:
            os.close(lock)
