# SPDX-License-Identifier: GPL-2.0-only
"""What a check has to say."""

import difflib
import enum
from collections.abc import Iterable
from dataclasses import dataclass

REBOOT = "sudo reboot"
SETUP = "sudo winstar-tft setup MODULE"


class Level(enum.Enum):
    PROBLEM = "PROBLEM"
    # Worth knowing, though the display may be working as its owner wants.
    NOTE = "Note"
    UNCHECKED = "Not checked"


@dataclass(frozen=True)
class Finding:
    level: Level
    text: str
    advice: tuple[str, ...]

    def __str__(self) -> str:
        return "\n    ".join((f"{self.level.value}: {self.text}", *self.advice))

    def completed(self, needs_reboot: bool = False) -> "Finding":
        """With the command for a reboot, if the advice speaks of one or needs one."""
        text = " ".join(self.advice).lower()
        if REBOOT in text or not ("reboot" in text or needs_reboot and text):
            return self
        steps = [step for step in self.advice if step != "Then reboot."]
        lead = "To reboot," if "reboot" in " ".join(steps).lower() else "Then"
        return Finding(self.level, self.text, (*steps, f"{lead} run: {REBOOT}"))


def problem(text: str, *advice: str, sure: bool = True) -> Finding:
    """What is not sure to do harm is only a note."""
    return Finding(Level.PROBLEM if sure else Level.NOTE, text, advice)


def note(text: str, *advice: str) -> Finding:
    return Finding(Level.NOTE, text, advice)


def unchecked(text: str, *advice: str) -> Finding:
    return Finding(Level.UNCHECKED, text, advice)


def nearest(word: str, choices: Iterable[str], cutoff: float = 0.6) -> str | None:
    return next(iter(difflib.get_close_matches(word.lower(), sorted(choices), 1, cutoff)), None)
