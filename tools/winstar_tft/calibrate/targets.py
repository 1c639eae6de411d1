# SPDX-License-Identifier: GPL-2.0-only
"""Where the targets are, and how one is drawn."""

from ..pattern import font
from ..pattern.canvas import BLACK, WHITE, Box, Canvas
from .fit import Point

# In percent of the picture. With nine, a stray tap is plain to see from the other eight.
GRID = [(x, y) for y in (8, 50, 92) for x in (8, 50, 92)]
CHECK = (70, 70)
# The text lies between two rows of targets.
TEXT_PERCENT = 30
LONGEST_CAPTION = "TAP THIS ONE AGAIN"
FRAME, CAPTION, PROGRESS = 0x00c0ff, 0xffff00, 0xa0a0a0


def pixel(canvas: Canvas, percent: tuple[int, int]) -> Point:
    return canvas.width * percent[0] // 100, canvas.height * percent[1] // 100


def draw(canvas: Canvas, target: Point, caption: str, progress: str) -> None:
    """The cross's lines are one pixel wide, so that its centre is one pixel."""
    canvas.fill(Box(0, 0, canvas.width, canvas.height), BLACK)
    scale = max(1, min(canvas.width // (font.width(LONGEST_CAPTION) + 8), canvas.height // 120))
    line = Box(0, canvas.height * TEXT_PERCENT // 100, canvas.width, (font.HEIGHT + 3) * scale)
    canvas.label(line._replace(y=line.y - line.height), caption, CAPTION, scale)
    canvas.label(line, progress, PROGRESS, scale)

    x, y, arm = int(target[0]), int(target[1]), 16 * canvas.scale
    canvas.frame(Box(x, y, 1, 1).shrunk(-arm // 2), FRAME, canvas.scale)
    canvas.fill(Box(x - arm, y, 2 * arm + 1, 1), WHITE)
    canvas.fill(Box(x, y - arm, 1, 2 * arm + 1), WHITE)
