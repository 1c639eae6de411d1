# SPDX-License-Identifier: GPL-2.0-only
"""What a touch panel mostly does: swipes, charts and drags. All content is noise.

Each scene is laid out for 480x272, and its panes grow with a larger screen.
"""

import collections

from harness.picture import Picture

FRAMES = 48
HEADER = 30
WINDOW, WINDOW_STEP = (150, 110), (7, 3)

# An area of the screen, and the pixels by which its view moves right and down in each frame.
Pane = collections.namedtuple("Pane", "x y width height right down")


def _uncovered(width, height, right, down):
    return width * height - (width - abs(right)) * (height - abs(down))


class Panes:
    """Areas that scroll in front of a still picture. layout() gives them for a screen's size."""

    def __init__(self, title, layout):
        self.title, self.layout = title, layout

    def new_pixels(self, width, height):
        return sum(_uncovered(*pane[2:]) for pane in self.layout(width, height))

    def frames(self, source, width, height):
        still, panes = Picture.noise(width, height, source.random()), self.layout(width, height)
        pages = [Picture.noise(pane.width + FRAMES * pane.right, pane.height + FRAMES * pane.down,
                               source.random()) for pane in panes]
        for frame in range(FRAMES + 1):
            picture = still.copy()
            for pane, page in zip(panes, pages):
                view = page.cropped(frame * pane.right, frame * pane.down, pane.width, pane.height)
                picture.paste(view, pane.x, pane.y)
            yield picture


class Drag:
    """A window that turns back at the edges of the screen."""

    title = f"A {WINDOW[0]}x{WINDOW[1]} window is dragged over a wallpaper"

    def new_pixels(self, width, height):
        return _uncovered(*WINDOW, *WINDOW_STEP)

    def frames(self, source, width, height):
        def place(frame, room, step):
            most = max(room // step, 1)
            return (most - abs(frame % (2 * most) - most)) * step

        wallpaper = Picture.noise(width, height, source.random())
        window = Picture.noise(*WINDOW, source.random())
        for frame in range(3, FRAMES + 4):
            yield wallpaper.copy().paste(window, place(frame, width - WINDOW[0], WINDOW_STEP[0]),
                                         place(frame, height - WINDOW[1], WINDOW_STEP[1]))


MOTIONS = {
    "swipe": Panes("A page under a header slides 21 pixels sideways",
                   lambda width, height: [Pane(0, HEADER, width, height - HEADER, 21, 0)]),
    "chart": Panes("A strip chart advances 3 pixels",
                   lambda width, height: [Pane(61, 47, width - 90, height - 90, 3, 0)]),
    "pane": Panes("A list scrolls in a pane beside a fixed sidebar",
                  lambda width, height: [Pane(129, 0, width - 129, height, 0, 9)]),
    "map": Panes("A map pans diagonally", lambda width, height: [Pane(0, 0, width, height, 7, 5)]),
    "two-lists": Panes("Two lists scroll at different speeds", lambda width, height: [
        Pane(0, 0, width // 2, height, 0, 11), Pane(width // 2, 0, width // 2, height, 0, 25)]),
    "drag": Drag(),
}
