# SPDX-License-Identifier: GPL-2.0-only
"""The ways in which a program in the guest puts a scene on the display.

show() takes one step of a scene, and returns what the panel is to show once the bus is idle.
present() returns when the driver is ready for another frame.
"""

import mmap
import os
from pathlib import Path

from harness.kms import FLIP_EVENT, NONBLOCK, Card
from harness.picture import Picture

from .scenes import console_size

CLEAR = b"\033[H\033[J"


class Flips:
    """Draws whole frames into two XRGB8888 buffers in turn, and gives no damage hints."""

    def __init__(self, size):
        self.card = Card()
        self.buffers = [self.card.framebuffer(Picture.flat(*size, 0)) for _ in range(2)]
        self.card.set_mode(self.buffers[0])

    def present(self, picture):
        self.buffers.reverse()
        self.buffers[0].draw(picture)
        self.card.flip(self.buffers[0], flags=FLIP_EVENT | NONBLOCK)
        self.card.event()

    def show(self, picture):
        self.present(picture)
        return picture

    def close(self):
        self.card.close()


class Fbdev:
    """Writes only the rows that changed into the mapped /dev/fb0: the best case for fbtft."""

    def __init__(self, size):
        self.size = size
        self.cpp = int(Path("/sys/class/graphics/fb0/bits_per_pixel").read_text()) // 8
        self.fd = os.open("/dev/fb0", os.O_RDWR)
        self.memory = mmap.mmap(self.fd, size[0] * size[1] * self.cpp)

    def contents(self):
        return Picture.from_bytes(*self.size, os.pread(self.fd, len(self.memory), 0), self.cpp)

    def show(self, picture):
        data, pitch = picture.to_bytes(self.cpp), picture.width * self.cpp
        for row in (slice(start, start + pitch) for start in range(0, len(data), pitch)):
            if self.memory[row] != data[row]:
                self.memory[row] = data[row]
        return picture

    def present(self, picture):
        self.show(picture)
        os.fsync(self.fd)

    def close(self):
        self.memory.close()
        os.close(self.fd)


class Console:
    """Writes text to the kernel's console, which draws it into /dev/fb0."""

    def __init__(self, size):
        self.fbdev = Fbdev(size)
        self.fd = os.open("/dev/tty1", os.O_WRONLY | os.O_NOCTTY)
        assert os.get_terminal_size(self.fd) == console_size(*size), "the console has another font"
        os.write(self.fd, CLEAR)
        self.picture = self.fbdev.contents()

    def show(self, text):
        os.write(self.fd, text.encode())
        before, self.picture = self.picture, self.fbdev.contents()
        assert not text or self.picture.planes != before.planes, "the console drew nothing"
        return self.picture

    def close(self):
        os.close(self.fd)
        self.fbdev.close()
