# SPDX-License-Identifier: GPL-2.0-only
"""Draws rectangles and text into memory, turned by any quarter."""

from typing import NamedTuple

from . import font

BLACK, WHITE = 0x000000, 0xffffff
SMALLEST_SIDE = 240


class Box(NamedTuple):
    x: int
    y: int
    width: int
    height: int

    def shrunk(self, by: int) -> "Box":
        return Box(self.x + by, self.y + by, self.width - 2 * by, self.height - 2 * by)

    def column(self, index: int, count: int) -> "Box":
        left, right = (self.width * edge // count for edge in (index, index + 1))
        return Box(self.x + left, self.y, right - left, self.height)

    def rows(self, first: int, end: int, count: int) -> "Box":
        top, bottom = (self.height * edge // count for edge in (first, end))
        return Box(self.x, self.y + top, self.width, bottom - top)


def turned(box: Box, width: int, height: int, degrees: int) -> Box:
    """Where a box lies once its picture, of this size, is turned counter-clockwise."""
    for _ in range(degrees // 90):
        box = Box(box.y, width - box.x - box.width, box.height, box.width)
        width, height = height, width
    return box


class Canvas:
    """`width` and `height` are the upright picture's. `pixels` is as the display takes it."""

    def __init__(self, width: int, height: int, depth: int, rotation: int = 0) -> None:
        """The size is the buffer's; a pixel has `depth` bytes, as XRGB8888 or RGB565."""
        self.depth, self.rotation = depth, rotation
        self.pitch = width * depth
        self.pixels = bytearray(self.pitch * height)
        self.width, self.height = (height, width) if rotation % 180 else (width, height)
        # What is one pixel on the smallest panel.
        self.scale = max(1, min(width, height) // SMALLEST_SIDE)
        self._lines = height
        self._changed: set[int] = set()

    def _pixel(self, colour: int) -> bytes:
        if self.depth == 2:
            colour = colour >> 8 & 0xf800 | colour >> 5 & 0x07e0 | colour >> 3 & 0x001f
        return colour.to_bytes(self.depth, "little")

    def fill(self, box: Box, colour: int) -> None:
        left, top = max(box.x, 0), max(box.y, 0)
        right, bottom = min(box.x + box.width, self.width), min(box.y + box.height, self.height)
        if left >= right or top >= bottom:
            return
        x, y, width, height = turned(Box(left, top, right - left, bottom - top), self.width,
                                     self.height, self.rotation)
        run = self._pixel(colour) * width
        for start in range(y * self.pitch + x * self.depth, (y + height) * self.pitch, self.pitch):
            self.pixels[start:start + len(run)] = run
        self._changed.update((y, y + height - 1))

    def frame(self, box: Box, colour: int, thickness: int = 1) -> None:
        x, y, width, height = box
        for top in (y, y + height - thickness):
            self.fill(Box(x, top, width, thickness), colour)
        for left in (x, x + width - thickness):
            self.fill(Box(left, y, thickness, height), colour)

    def text(self, x: int, y: int, text: str, colour: int, scale: int) -> None:
        for index, char in enumerate(text):
            for left, top, length in font.strokes(char):
                self.fill(Box(x + (index * font.ADVANCE + left) * scale, y + top * scale,
                              length * scale, scale), colour)

    def label(self, box: Box, text: str, colour: int, scale: int) -> None:
        """Text in the middle of a box."""
        self.text(box.x + (box.width - font.width(text) * scale) // 2,
                  box.y + (box.height - font.HEIGHT * scale) // 2, text, colour, scale)

    def restore(self, pixels: bytes) -> None:
        self.pixels[:] = pixels
        self._changed.update((0, self._lines - 1))

    def take_changes(self) -> range:
        """The buffer's lines that were drawn on since the last call."""
        changed, self._changed = self._changed, set()
        return range(min(changed), max(changed) + 1) if changed else range(0)
