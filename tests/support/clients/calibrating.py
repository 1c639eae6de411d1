# SPDX-License-Identifier: GPL-2.0-only
"""Runs winstar-tft calibrate in the guest, and taps its crosses where the screen shows them."""

import re
import subprocess
import time
from pathlib import Path

from command import Running
from touch_programs import tap

ETC = Path("/etc")
RULES, POINTERCAL = ETC / "udev/rules.d", ETC / "pointercal"
CROSSES = 9


def make_etc_writable():
    """The guest sees the host's /etc, read-only. This one links to its files."""
    host = Path("/run/host-etc")
    subprocess.run(f"mount --bind -m /etc {host} && mount -t tmpfs -o mode=755,size=1M none /etc",
                   shell=True, check=True)
    for entry in host.iterdir():
        if entry.name != "udev" and not entry.name.startswith("pointercal"):
            (ETC / entry.name).symlink_to(entry.readlink() if entry.is_symlink() else entry)
    RULES.mkdir(parents=True)


def stored():
    """Every file in /etc that is not the host's."""
    return {path: path.read_bytes() for path in [*ETC.iterdir(), *RULES.iterdir()]
            if not path.is_symlink() and path.is_file()}


def cross(board):
    """The screen's pixel in the middle of the one long white line across, if there is one."""
    glass = board.glass()
    red, _, blue = (plane.translate(bytes(level >= 0xf8 for level in range(256)))
                    for plane in glass.planes)
    lines = [line for line in re.finditer(b"\1{33,}", blue) if red[line.start()]]
    if len(lines) != 1:
        return None
    y, x = divmod((lines[0].start() + lines[0].end()) // 2, glass.width)
    return x, y


class Calibrating(Running):
    def __init__(self, board, *arguments):
        super().__init__("calibrate", *arguments)
        self.board, self.tapped = board, []
        self.until("Tap the centre")

    def cross(self):
        time.sleep(0.5)
        found = cross(self.board)
        assert found, "the screen shows no cross"
        return found

    def tap(self, count=1, off=(0, 0), seconds=0.3):
        for _ in range(count):
            self.tapped.append(at := self.cross())
            tap(self.board, (at[0] + off[0], at[1] + off[1]), seconds)
        return self

    def succeeds(self):
        result = self.end()
        assert result.status == 0 and "Stored the calibration" in result.text, result.text
        return result.text

    def fails(self, *words):
        result = self.end()
        last = result.text.splitlines()[-1]
        assert result.status == 2 and all(word in last for word in words), result.text


def calibrate_well(board, *arguments):
    return Calibrating(board, *arguments).tap(CROSSES + 1).succeeds()
