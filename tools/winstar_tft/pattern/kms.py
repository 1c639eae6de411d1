# SPDX-License-Identifier: GPL-2.0-only
"""Shows a canvas on one connector of a DRM card, and leaves the card's others as they are."""

import contextlib
import errno
import fcntl
import mmap
import os
import struct
from array import array
from collections.abc import Iterator
from pathlib import Path

from .. import Failure, ioctl
from ..hardware import card_of
from ..system import System
from .canvas import Canvas

SET_MASTER = 0x641e
CONNECTOR_TYPES = {"DPI": 17, "SPI": 19}
MOST_OBJECTS = 64

# The number of each ioctl, and its struct. A mode is 17 words.
GET_RESOURCES = 0xa0, "=4Q8I"
GET_CRTC = 0xa1, "=Q7I17I"
SET_CRTC = 0xa2, "=Q7I17I"
GET_ENCODER = 0xa6, "=5I"
GET_CONNECTOR = 0xa7, "=4Q12I"
ADD_FB = 0xae, "=7I"
DIRTY_FB = 0xb1, "=4IQ"
CREATE_DUMB = 0xb2, "=6IQ"
MAP_DUMB = 0xb3, "=2IQ"
MODE_WORDS = 17


def words(count: int) -> "array[int]":
    return array("I", [0] * count)


def address(buffer: "array[int]") -> int:
    return buffer.buffer_info()[0]


class Output:
    depth = 4

    def __init__(self, fd: int, name: str) -> None:
        """`name` is the connector's, such as DPI-1."""
        self.fd = fd
        crtcs, connectors = words(MOST_OBJECTS), words(MOST_OBJECTS)
        self._call(GET_RESOURCES, 0, address(crtcs), address(connectors), 0,
                   0, MOST_OBJECTS, MOST_OBJECTS)
        # To ask for no mode would make the kernel probe each connector, which is slow on HDMI.
        spare = words(MODE_WORDS)
        known = {one: self._call(GET_CONNECTOR, 0, address(spare), 0, 0, 1, 0, 0, 0, one)
                 for one in connectors if one}

        kind, _, index = name.rpartition("-")
        ours = [one for one, info in known.items()
                if info[9:11] == (CONNECTOR_TYPES.get(kind), int(index))]
        if not ours:
            raise Failure(f"the card has no connector {name}")
        self.connector = array("I", ours[:1])
        self.mode, encoders = self._probe()
        self.width, self.height = struct.unpack_from("=4xH8xH", self.mode.tobytes())

        used = {one: self._call(GET_ENCODER, info[7])[2] for one, info in known.items() if info[7]}
        possible = [crtc for encoder in encoders for bit, crtc in enumerate(crtcs)
                    if self._call(GET_ENCODER, encoder)[3] >> bit & 1 and crtc not in used.values()]
        self.crtc = used.get(ours[0], 0) or (possible[0] if possible else 0)
        if not self.crtc:
            raise Failure(f"other outputs have every CRTC that can drive {name}")
        self._before = self._call(GET_CRTC, 0, 0, self.crtc)
        self._sharing = array("I", [one for one, crtc in used.items() if crtc == self.crtc])

        handle, self.pitch, size = self._call(CREATE_DUMB, self.height, self.width, 32)[4:]
        self.fb = self._call(ADD_FB, 0, self.width, self.height, self.pitch, 32, 24, handle)[0]
        self.memory = mmap.mmap(fd, size, offset=self._call(MAP_DUMB, handle)[2])
        self._shown = False

    def _call(self, command: tuple[int, str], *values: int) -> tuple[int, ...]:
        number, layout = command
        return ioctl.call(self.fd, ioctl.request(ioctl.READ_WRITE, "d", number, layout), layout,
                          *values)

    def _probe(self) -> tuple["array[int]", "array[int]"]:
        """The connector's first mode, which is its preferred one, and its encoders."""
        counts = self._call(GET_CONNECTOR, 0, 0, 0, 0, 0, 0, 0, 0, self.connector[0])
        if not counts[4]:
            raise Failure("the display has no mode. Run: sudo winstar-tft doctor")
        modes, encoders = words(MODE_WORDS * counts[4]), words(counts[6])
        self._call(GET_CONNECTOR, address(encoders), address(modes), 0, 0, counts[4], 0, counts[6],
                   0, self.connector[0])
        return modes[:MODE_WORDS], encoders

    def show(self, canvas: Canvas, lines: range) -> None:
        for y in lines:
            start = y * self.pitch
            self.memory[start:start + canvas.pitch] = \
                canvas.pixels[y * canvas.pitch:(y + 1) * canvas.pitch]
        if not self._shown:
            self._call(SET_CRTC, address(self.connector), 1, self.crtc, self.fb, 0, 0, 0, 1,
                       *self.mode)
            self._shown = True
            return

        clip = array("H", [0, lines.start, self.width, lines.stop])
        try:
            self._call(DIRTY_FB, self.fb, 0, 0, 1, address(clip))
        except OSError as error:
            # A controller that scans out of memory needs no telling.
            if error.errno != errno.ENOSYS:
                raise

    def give_back(self) -> None:
        """Closing the card would also bring the console back, but by way of a dark screen."""
        if self._shown and self._sharing and self._before[3]:
            with contextlib.suppress(OSError):
                self._call(SET_CRTC, address(self._sharing), len(self._sharing), *self._before[2:])
        self.memory.close()


@contextlib.contextmanager
def take(system: System, connector: Path) -> Iterator[Output]:
    card = f"/dev/dri/{card_of(connector)}"
    fd = os.open(card, os.O_RDWR)
    try:
        try:
            fcntl.ioctl(fd, SET_MASTER)
        except OSError:
            users = " or ".join(system.users(card)) or "another program, such as a compositor,"
            raise Failure(f"{users} holds the display. Change to a text console with Ctrl-Alt-F2 "
                          "or 'sudo chvt 2', or stop it (for a desktop: 'sudo systemctl stop "
                          "display-manager'). Then try again.") from None
        output = Output(fd, connector.name.partition("-")[2])
        try:
            yield output
        finally:
            output.give_back()
    finally:
        os.close(fd)
