# SPDX-License-Identifier: GPL-2.0-only
"""Only what changed is sent, with or without hints."""

import random

from harness.cases import GRAM_BOARDS, ROTATIONS, Case, node, on, unchecked
from harness.kms import Card
from harness.picture import Picture


def pixels_sent(board, action):
    """The traffic of an action, commands included, in units of one pixel."""
    spent = board.spent(action)
    return spent["bus_strobes"] + spent["bus_bytes"] / 2


@on(*(Case(board, dt=unchecked(board)) for board in GRAM_BOARDS))
def test_traffic_follows_the_change(board):
    card, picture = board.show_noise()
    width, height = card.width, card.height
    corners = [(0, 0, 16, 16), (width - 16, height - 16, width, height)]

    assert pixels_sent(board, lambda: card.flip(card.framebuffer(picture))) == 0

    # The BT816 also sends a display list.
    most = 660 if board.name == "wf43w" else 600
    for seed, hints in enumerate((None, corners), 2):
        for x, y, _, _ in corners:
            picture = picture.copy().paste(Picture.noise(16, 16, seed), x, y)
        sent = pixels_sent(board, lambda: card.flip(card.framebuffer(picture), hints))
        assert 512 <= sent <= most
        board.assert_shows(picture)

    picture = Picture.noise(width, height, 1)
    sent = pixels_sent(board, lambda: card.flip(card.framebuffer(picture)))
    assert 0.99 < sent / (width * height) < 1.01
    board.assert_shows(picture)


@on("wf57d", "wf43w")
def test_hints_bound_what_is_read(board):
    card, picture = board.show_noise()
    hinted = picture.inverted(10, 20, 30, 40).inverted(200, 150, 9, 9)
    card.flip(card.framebuffer(hinted.inverted(100, 100, 50, 20)),
              [(10, 20, 40, 60), (200, 150, 209, 159)])
    board.assert_shows(hinted)


@on(*(Case(board, str(turn), node("display", f"rotation = <{turn}>"), turn=turn)
      for board in ("wf57d", "wf43w") for turn in ROTATIONS))
def test_random_updates(board, turn):
    card, source = Card(), random.Random(turn)
    picture = Picture.noise(card.width, card.height)
    buffers = [card.framebuffer(picture, cpp) for cpp in (4, 2)]
    card.set_mode(buffers[0])

    for step in range(24):
        clips = []
        for _ in range(source.randint(1, 5)):
            width, height = (source.choice((1, 2, 33, size)) for size in (card.width, card.height))
            x, y = source.randint(0, card.width - width), source.randint(0, card.height - height)
            picture = picture.inverted(x, y, width, height)
            clips.append((x, y, x + width, y + height))

        fb = buffers[step // 3 % 2]
        fb.draw(picture)
        if step % 3 == 2:
            card.dirty(fb, *clips)
        else:
            card.flip(fb, clips if step % 2 else None)
        board.assert_shows(picture, rotation=turn)
