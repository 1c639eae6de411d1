# SPDX-License-Identifier: GPL-2.0-only
"""Takes the words that harm the module off the kernel's command line."""

import re

from .. import Failure
from ..firmware import partition
from ..firmware.config import Config
from ..hardware import PANEL
from . import conflicts
from .draft import Draft
from .module import Module

WORD = re.compile(r'(?:[^ \t"]|"[^"]*")+')


def edit(draft: Draft, config: Config, module: Module, is_pi5: bool) -> None:
    reasons = {}
    if conflicts.needs_uart_pins(module):
        # A Pi 5 has serial0 on a connector of its own.
        ports = "ttyAMA0" if is_pi5 else "serial0|ttyS0|ttyAMA0"
        reasons[f"(console|kgdboc)=({ports})(,.*)?"] = \
            f"The serial console is switched off, because the {module.name} needs GPIO 14, 15."
    if module.driver == PANEL and not module.has(module.display, "power-supply"):
        reasons["consoleblank=0*[1-9].*"] = "The console's blanking is switched off."
        draft.notes.append(f"Blanking can leave a ghost picture on a {module.name} that has no "
                           "supply switch. Turn Screen Blanking off in: sudo raspi-config")
    if not reasons:
        return

    file = draft.open(partition.cmdline(config))
    name, text = draft.system.name(file.path), draft.text(file)
    line, *others = text.lines or [""]
    if any(other.strip() for other in others):
        raise Failure(f"{name} has more than one line, and the Pi reads only the first. Put all "
                      "that you need on the first line, and delete the others.")
    if line.count('"') % 2:
        raise Failure(f"{name} has a quotation mark that is not closed.")

    for word in reversed(list(WORD.finditer(line))):
        for pattern, reason in reasons.items():
            if re.fullmatch(pattern, word[0]):
                left, right = line[:word.start()], line[word.end():]
                line = left.rstrip(" \t") + right if left.strip() else left + right.lstrip(" \t")
                text.replace({0: [line]})
                file.new = bytes(text)
                draft.by_words.add(file.path)
                draft.notes.append(reason)
