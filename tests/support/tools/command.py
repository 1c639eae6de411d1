# SPDX-License-Identifier: GPL-2.0-only
"""Runs winstar-tft, and reads what it prints."""

import os
import re
import signal
import sys
import traceback
from pathlib import Path

from winstar_tft import calibrate, cli, doctor, pattern, version  # noqa: F401

COMMAND = Path(__file__).resolve().parents[3] / "tools/winstar-tft"
NOBODY = 65534


class Running:
    """The command in a fork of this process: to start Python anew is dear in the simulator."""

    def __init__(self, *arguments, user=0):
        readable, writable = os.pipe()
        sys.stdout.flush()
        self.pid = os.fork()
        if not self.pid:
            os.dup2(writable, 1)
            os.dup2(writable, 2)
            os._exit(self._main(arguments, user))
        os.close(writable)
        self.pipe, self.text = open(readable), ""

    @staticmethod
    def _main(arguments, user):
        try:
            if user:
                # The checkout may be in a home folder that this user cannot enter.
                version()
                os.setgroups([])
                os.setgid(user)
                os.setuid(user)
            sys.argv = ["winstar-tft", *arguments]
            return cli.main()
        except BaseException:
            traceback.print_exc()
            return 99

    def until(self, words):
        """Reads up to the line that has these words."""
        for line in self.pipe:
            self.text += line
            if words in line:
                return self
        raise AssertionError(f"it ended without '{words}':\n{self.text}")

    def end(self, by=None):
        if by:
            os.kill(self.pid, by)
        self.text += self.pipe.read()
        self.pipe.close()
        return Result(os.waitstatus_to_exitcode(os.waitpid(self.pid, 0)[1]), self.text)

    def interrupt(self):
        result = self.end(signal.SIGINT)
        assert result.status == 0, result.text
        return result


class Result:
    def __init__(self, status, text):
        self.status, self.text = status, text
        self.problems, self.notes, self.unchecked = (
            re.findall(rf"^{level}: (.*(?:\n    .*)*)", text, re.M)
            for level in ("PROBLEM", "Note", "Not checked"))

    def _only(self, found, words):
        assert len(found) == 1 and all(word in found[0] for word in words), \
            f"not just one with {words}:\n{self.text}"
        return found[0]

    def is_clean(self):
        assert (self.status, self.problems, self.notes) == (0, [], []), self.text
        assert "No problem found" in self.text, self.text
        return self

    def only_problem(self, *words):
        assert self.status == 1, self.text
        return self._only(self.problems, words)

    def problem(self, first, *words):
        """One among others."""
        assert self.status == 1, self.text
        return self._only([one for one in self.problems if first in one], words)

    def only_note(self, *words):
        assert (self.status, self.problems) == (0, []), self.text
        return self._only(self.notes, words)

    def refusal(self, *words):
        assert self.status == 2 and "Traceback" not in self.text, self.text
        self._only(self.text.splitlines(), words)


def run(*arguments, user=0):
    return Running(*arguments, user=user).end()
