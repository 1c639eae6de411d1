# SPDX-License-Identifier: GPL-2.0-only
"""Debian's programs that read a touchscreen, in the guest."""

import collections
import os
import re
import subprocess
import sys
import time

EVENTS = "/dev/input/event0"
TSLIB = {"TSLIB_TSDEVICE": EVENTS, "TSLIB_CALIBFILE": "/run/pointercal"}

Touch = collections.namedtuple("Touch", "kind slot x y")


class Listener:
    """A program that prints what it hears, and is ready when it is made."""

    def __init__(self, *command, **environment):
        self.process = subprocess.Popen(["stdbuf", "-oL", *command], stdout=subprocess.PIPE,
                                        env={**os.environ, **TSLIB, **environment})
        os.set_blocking(self.process.stdout.fileno(), False)
        time.sleep(1)
        self.greeting = self.news()

    def news(self):
        assert self.process.poll() is None, f"{self.process.args} has ended"
        return (self.process.stdout.read() or b"").decode()


class Libinput(Listener):
    def __init__(self, size):
        super().__init__(sys.executable, "-m", "libinput_events", PYTHONUNBUFFERED="1")
        self.size = size
        assert "DEVICE_ADDED" in self.greeting, self.greeting

    def touches(self):
        """In pixels, whose centres are whole numbers."""
        def pixel(percent, pixels):
            return float(percent) * pixels / 100 - 0.5 if percent else None

        event = r"(DOWN|MOTION|UP) (\d+)(?: (\S+) (\S+))?"
        return [Touch(kind, int(slot), pixel(x, self.size[0]), pixel(y, self.size[1]))
                for kind, slot, x, y in re.findall(event, self.news())]


class Tslib(Listener):
    def __init__(self, **environment):
        super().__init__("ts_print", **environment)
        self.down = False

    def touches(self):
        found = []
        for x, y, pressure in re.findall(r"^[\d.]+: +(-?\d+) +(-?\d+) +(\d+)$", self.news(), re.M):
            kind = "UP" if pressure == "0" else "MOTION" if self.down else "DOWN"
            self.down = kind != "UP"
            found.append(Touch(kind, 0, int(x), int(y)))
        return found


def tap(board, at, seconds=0.1):
    board.touch("0 %d %d" % at, wait=seconds)
    board.touch("0 up")
