# SPDX-License-Identifier: GPL-2.0-only
"""Page flips without hints, and seeded sequences of pictures to flip to."""

from .kms import Card
from .picture import Picture


class Flipper:
    """Shows pictures from two buffers in turn, and checks the panel after each."""

    def __init__(self, board, rotation=0):
        self.board, self.rotation, self.card = board, rotation, Card()
        self.width, self.height = self.card.width, self.card.height
        self.picture = Picture.noise(self.width, self.height)
        self.buffers = [self.card.framebuffer(self.picture) for _ in range(2)]
        self.card.set_mode(self.buffers[0])

    def show(self, picture):
        """Returns the growth of the stats."""
        self.picture = picture
        self.buffers.reverse()
        self.buffers[0].draw(picture)
        spent = self.board.spent(lambda: self.card.flip(self.buffers[0]))
        self.board.assert_shows(picture, rotation=self.rotation)
        return spent


def scrolled(picture, top, bottom, distance, seed):
    """Lines move up, or down for a negative distance, and noise comes in."""
    width, kept = picture.width, bottom - top - abs(distance)
    return picture.copy().paste(Picture.noise(width, bottom - top, seed), 0, top).paste(
        picture.cropped(0, top + max(distance, 0), width, kept), 0, top + max(-distance, 0))


def pattern(width, height, seed):
    """No two neighbouring rows are alike, but it compresses well."""
    return Picture.noise(5, 7, seed).tiled(width, height)


def changed_at_random(picture, source):
    width, height = picture.width, picture.height
    top = source.choice((0, 0, source.randrange(height // 2)))
    bottom = source.choice((height, height, source.randint(top + 20, height)))
    kind, seed = source.randrange(10), source.random()

    if kind < 4:
        return scrolled(picture, top, bottom, source.choice((-19, -3, 1, 8, 16)), seed)
    if kind < 6:
        for _ in range(source.randint(1, 12)):
            x, y = source.randrange(width - 9), source.randrange(height - 9)
            picture = picture.inverted(x, y, source.randint(1, 9), source.randint(1, 9))
        return picture

    size = source.choice((width, source.randint(1, width))), source.randint(1, bottom - top)
    part = (Picture.flat(*size, source.choice((0, 0xffffff, 0x3060c0))) if kind < 8 else
            pattern(*size, seed) if kind < 9 else Picture.noise(*size, seed))
    return picture.copy().paste(part, 0, top)
