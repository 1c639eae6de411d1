# SPDX-License-Identifier: GPL-2.0-only
"""Inputs to start from. compose.c says what their bytes mean."""

import itertools

MOVE, NOISE, FILL, DOTS, WRAP, FLIP, FLIP_AHEAD, DAMAGE, FAIL, BORROW = range(10)


def draw(step, a=0, b=0, margins=(0, 0, 0, 0)):
    return bytes([step, *margins, a % 256, b % 256])


def seeds():
    flip, ahead, damage = bytes([FLIP]), bytes([FLIP_AHEAD]), bytes([DAMAGE])
    scenes = [
        (draw(MOVE, 5, -3) + flip) * 20 + (draw(MOVE, -7, 4, (3, 5, 6, 2)) + ahead) * 20,
        (draw(MOVE, 0, -4, (0, 40, 0, 0)) + draw(MOVE, 0, -5, (40, 0, 0, 0)) + flip) * 12 +
        (draw(MOVE, 6, 0, (0, 0, 0, 20)) + draw(MOVE, 5, 0, (0, 0, 20, 0)) + flip) * 12,
        (draw(MOVE, 0, 9) + draw(MOVE, -9, 2, (9, 9, 9, 9)) + flip +
         draw(DOTS, 30, 9) + damage) * 6,
        (draw(DOTS, 41, 16) + flip + draw(DOTS, 26, 12) + ahead + draw(MOVE, 1, 1) + flip) * 9,
        draw(FILL) + flip + draw(FILL, 1, 2, (0, 0, 9, 9)) + flip + draw(DOTS, 9, 2) + flip +
        draw(FILL, 3, 4, (5, 9, 2, 0)) + bytes([FAIL, 1, FLIP, FLIP, BORROW, 9, BORROW, 255]) +
        draw(FILL, 2, 2) + draw(DOTS, 50, 0) + bytes([FAIL, 1, FLIP, FLIP]),
        b"".join(draw(MOVE, -20) + draw(FILL, n, n % 3, (60, 0, 0, 0)) + flip +
                 draw(DOTS, 9, 9, (50, 0, 9, 9)) + damage for n in range(9)),
        (draw(WRAP, 0, 3) + flip + draw(WRAP, -4, 0) + flip + draw(NOISE) + ahead) * 4,
    ]
    # Size, pieces and slots, each less 1; spare RAM; a transaction's cost; the coprocessor.
    chips = [(79, 39, 191, 3, 2, 60, 1, 5, 5, 2, 9), (79, 60, 191, 3, 0, 4, 0, 0, 0, 0, 0),
             (79, 39, 7, 1, 40, 30, 1, 5, 5, 2, 255), (66, 47, 99, 0, 60, 9, 1, 5, 255, 2, 9)]
    for chip, scene in itertools.product(chips, scenes):
        yield bytes(chip) + draw(NOISE) + flip + scene
