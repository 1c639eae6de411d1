# SPDX-License-Identifier: GPL-2.0-only
"""Odd pitches, offsets and damage rectangles give the right picture, or an error."""

import mmap
import random

from harness.cases import node, on
from harness.kms import Card, assert_refused
from harness.picture import Picture
from rig import checked

LEAST, MOST = -2**31, 2**31 - 1


def with_new_corners(picture):
    """A mistake in a pitch or an offset shows anywhere, so little needs to cross the bus."""
    return picture.inverted(0, 0, 3, 2).inverted(picture.width - 3, picture.height - 2, 3, 2)


def try_layouts(card, picture, shows):
    for cpp, padding, offset in ((4, 1, 0), (4, 3, 4095), (2, 1, 1), (2, 4097, 3)):
        picture = with_new_corners(picture)
        card.flip(card.framebuffer(picture, cpp, padding, offset))
        shows(picture, cpp)

    # The last pixel is the buffer's last, and no page is mapped after it.
    for cpp in (2, 4):
        picture = with_new_corners(picture)
        offset = -picture.width * picture.height * cpp % mmap.PAGESIZE
        card.flip(card.framebuffer(picture, cpp, offset=offset, foreign=True))
        shows(picture, cpp)

    assert_refused(card.framebuffer, picture, padding=-1)
    return picture


def try_panning(card, picture, shows):
    """To the far corner of a larger buffer, and then by a fraction of a pixel back."""
    large = Picture.noise(card.width + 7, card.height + 5, 3).paste(picture, 7, 5)
    fb = card.framebuffer(large, padding=1)
    card.set_mode(fb, 7, 5)
    shows(picture)

    card.flip(fb, [(0, 0, 7, 5)])
    card.flip(fb, [(0, 0, large.width, large.height)])
    shows(picture)

    card.commit({card.plane: {"SRC_X": (7 << 16) - 1, "SRC_Y": (5 << 16) - 1}})
    card.flip(fb, [(0, 0, large.width, large.height)])
    shows(large.cropped(6, 4, card.width, card.height))


def try_damage(card, picture, shows):
    width, height = card.width, card.height
    fb = card.framebuffer(picture, padding=2, offset=1)
    card.set_mode(fb)

    fb.draw(picture.inverted(0, 0, width, height))
    empty_or_inverted = [(0, 0, 0, 0), (5, 5, 5, 9), (5, 5, 9, 5), (9, 9, 5, 5), (9, 5, 5, 9)]
    for clip in empty_or_inverted:
        assert_refused(card.dirty, fb, clip)
    for clip in empty_or_inverted + [
            (-1, 0, 5, 5), (0, -1, 5, 5), (-9, -9, -5, -5), (0, 0, MOST, MOST),
            (LEAST, LEAST, MOST, MOST), (MOST, MOST, LEAST, LEAST)]:
        assert_refused(card.flip, fb, [(1, 1, 2, 2), clip])
    shows(picture)

    # All of the buffer differs from the panel, so exactly what is named must change.
    source = random.Random(1)
    dots = [(source.randrange(width), source.randrange(height)) for _ in range(3000)]
    many = [(x, y, x + 1, y + 1) for x, y in dots]
    edges = [(0, 0, 1, height), (width - 1, 0, width, height), (0, height - 1, width, height)]
    too_large = [(9, 3, width + 1, 4), (3, 9, 4, height + 1), (width - 5, height - 5, 65535, 65535),
                 (width, height, width + 1, height + 1), (60000, 0, 65535, 9)]
    huge = [(width - 9, height - 9, width << 16, height << 16), (0, 1 << 20, 9, 1 << 21)]
    other = picture.inverted(0, 0, width, height)
    picture = picture.copy()
    for legacy, clips in ((True, too_large), (False, huge), (True, many[:256]),
                          (False, edges * 50), (False, many)):
        if legacy:
            card.dirty(fb, *clips)
        else:
            card.flip(fb, clips)
        for x1, y1, x2, y2 in set(clips):
            if x1 < width and y1 < height:
                size = min(x2, width) - x1, min(y2, height) - y1
                picture.paste(other.cropped(x1, y1, *size), x1, y1)
        shows(picture)
    return picture


def turned(board, rotation):
    return checked(board, str(rotation), node("display", f"rotation = <{rotation}>"),
                   rotation=rotation)


# The WF70C4's buffers are its host's business.
@on(turned("wf43w", 0), turned("wf57d", 90), turned("wf70h-mmio", 180), turned("wf70h-smi", 270))
def test_odd_buffers_and_damage(board, rotation):
    def shows(picture, cpp=4):
        board.assert_shows(picture, cpp, rotation)

    card = Card()
    picture = try_damage(card, Picture.noise(card.width, card.height), shows)
    try_panning(card, try_layouts(card, picture, shows), shows)
    card.close()
