# SPDX-License-Identifier: GPL-2.0-only
"""The scenes, for a screen of any size. They are seeded, so every run draws the same.

A scene yields its set-up, and then the frames that count. Flips yield Pictures, and console
scenes the text to write. frames() gives Pictures of either.
"""

import collections
import random

from harness.picture import Picture

from . import drawing, recording
from .motions import MOTIONS

Scene = collections.namedtuple("Scene", "title make console")
SCENES = {}

SPRITE, SPRITE_STEP, CORNER = 64, 4, 16
BAR = 40
# Rows a frame: a flick that runs out, and one back.
LIST_STEPS = (8, 16, 29, 40, 24, 13, 7, 4, 2, 1, -3, -12, -33, -20, -9, -5)
FONT_WIDTH = 8


def scene(title, console=False):
    def add(make):
        SCENES[make.__name__.replace("_", "-")] = Scene(title, make, console)
        return make
    return add


def font_height(width, height):
    return 16 if min(width, height) >= 480 else 8


def console_size(width, height):
    return width // FONT_WIDTH, height // font_height(width, height)


def steps(name, width, height):
    """What a scene yields on a screen of this many pixels."""
    if SCENES[name].console:
        width, height = console_size(width, height)
    return SCENES[name].make(random.Random(name), width, height)


def frames(name, width, height):
    """A scene as Pictures, the set-up first. Rendered text stands in for the console."""
    if not SCENES[name].console:
        yield from steps(name, width, height)
        return

    (columns, rows), pitch = console_size(width, height), font_height(width, height)
    written = ""
    for step in steps(name, width, height):
        written += step
        lines = [line[start:start + columns] for line in written.split("\n")
                 for start in range(0, len(line) or 1, columns)]
        picture = Picture.flat(width, height, 0)
        for row, line in enumerate(lines[-rows:]):
            picture.paste(drawing.text(line, f"8x{pitch}", 0xaaaaaa, 0), 0, row * pitch)
        yield picture


def _noise(source, width, height):
    return Picture.noise(width, height, source.random())


def _full_screen(source, columns, rows):
    return "\n".join(drawing.log_line(source, columns) for _ in range(rows))


def _scrolled(page, width, height, header, footer=None):
    top = 0
    for step in (0, *LIST_STEPS):
        top += step
        picture = page.cropped(0, top, width, height).paste(header, 0, 0)
        yield picture.paste(footer, 0, height - footer.height) if footer else picture


def _list(source, width, height, draw, footer=None):
    page = draw(source, width, height + sum(step for step in LIST_STEPS if step > 0))
    header = drawing.bar(width, BAR, drawing.ACCENTS[0], drawing.label(source, 2))
    return _scrolled(page, width, height, header, footer)


@scene("Flip, nothing changed")
def unchanged(source, width, height):
    return [_noise(source, width, height)] * 7


@scene("Console, one character", console=True)
def character(source, columns, rows):
    yield _full_screen(source, columns, rows) + "\n$ "
    yield from "Make_8@bench"


@scene("Console scrolls one line", console=True)
def scroll(source, columns, rows):
    """As programs print: the line, then the newline. The last row stays empty."""
    yield _full_screen(source, columns, rows) + "\n"
    for _ in range(12):
        yield drawing.log_line(source, columns) + "\n"


@scene("Console scrolls one line, newline first", console=True)
def scroll_filled(source, columns, rows):
    """As a pager does: the last row is full too."""
    yield _full_screen(source, columns, rows)
    for _ in range(12):
        yield "\n" + drawing.log_line(source, columns)


@scene(f"A {SPRITE}x{SPRITE} sprite moves {SPRITE_STEP} pixels")
def sprite(source, width, height):
    background, figure = _noise(source, width, height), _noise(source, SPRITE, SPRITE)
    x, y = (width - SPRITE) // 3 | 1, (height - SPRITE) // 3 | 1
    for right, down in [(0, 0)] + [(1, 0)] * 5 + [(0, 1)] * 5 + [(-1, 0)] * 3 + [(0, -1)] * 3:
        x, y = x + right * SPRITE_STEP, y + down * SPRITE_STEP
        yield background.copy().paste(figure, x, y)


@scene(f"Two opposite {CORNER}x{CORNER} corners")
def corners(source, width, height):
    picture = _noise(source, width, height)
    for _ in range(7):
        yield picture
        picture = picture.copy().paste(_noise(source, CORNER, CORNER), 0, 0).paste(
            _noise(source, CORNER, CORNER), width - CORNER, height - CORNER)


@scene("A list of text scrolls under a fixed header")
def list_text(source, width, height):
    return _list(source, width, height, drawing.text_list)


@scene("A list of photos scrolls under a fixed header")
def list_photo(source, width, height):
    return _list(source, width, height, drawing.photo)


@scene("A list of photos scrolls between a header and a footer")
def list_footer(source, width, height):
    footer = drawing.bar(width, BAR, drawing.ACCENTS[-1], drawing.label(source, 3), "medium")
    return _list(source, width, height, drawing.photo, footer)


@scene("Switch to a new flat-coloured UI screen with text")
def screens(source, width, height):
    return (drawing.ui_screen(source, width, height) for _ in range(7))


@scene("Noise")
def noise(source, width, height):
    return (_noise(source, width, height) for _ in range(5))


@scene("A pattern of two rows moves up by one")
def stripes(source, width, height):
    """Every row matches half of those in the frame before."""
    page = _noise(source, width, 2).tiled(width, height + 1)
    return (page.cropped(0, step % 2, width, height) for step in range(5))


@scene("A pattern of 8x8 tiles moves diagonally")
def tiles(source, width, height):
    page = _noise(source, 8, 8).tiled(width + 4, height + 4)
    return (page.cropped(step, step, width, height) for step in range(5))


SCENES.update((name, Scene(motion.title, motion.frames, False)) for name, motion in MOTIONS.items())


RECORDED = {
    "weston": "Weston with a terminal",
    "weston-drag": "a window is dragged under Weston",
    "qt-swipe": "Qt slides to another page and back",
    "qt-flick": "Qt flicks a list",
    "qt-trend": "Qt draws a live chart",
}
SCENES.update((name, Scene(f"Recorded: {title}",
                           lambda _, *size, name=name: recording.load_frames(name, *size), False))
              for name, title in RECORDED.items())


@scene("Recorded: a kernel boot log, line by line", console=True)
def boot_log(source, columns, rows):
    yield ""
    yield from recording.BOOT_LOG.read_text().splitlines(keepends=True)
