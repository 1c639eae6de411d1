# SPDX-License-Identifier: GPL-2.0-only
"""Inputs to start from. touch.c and changes.c say what their bytes mean."""

import itertools
import struct

SAME_AGAIN, UNSEALED = 1, 2
FILL, NOISE, STRIPES, MOVE, PUT_ROW, COMMIT, COMMIT_FAILS = range(7)
SCROLLS, STATIC, COMPOSES = range(3)


def touch():
    for number, size, per_packet in ((0, 5, 10), (1, 6, 10), (2, 10, 5), (3, 10, 5), (4, 10, 5),
                                     (0x10, 10, 6), (0x11, 5, 10), (0x20, 5, 10)):
        def record(n, tip):
            head = [7 * tip, n] if number == 4 else [0x40 * tip | n + (number == 0x11)]
            return (bytes(head) + struct.pack("<HHB", 70 * n, 40 * n, n)).ljust(size)[:size]

        def report(ids, tip=True, flags=0):
            records = [record(n, tip) for n in ids]
            packets = [bytearray(b"".join([b"\x48", *records[at:at + per_packet]]).ljust(64, b"\0"))
                       for at in range(0, len(ids) or 1, per_packet)]
            packets[0][55 if number == 4 else 61] = len(ids)
            return bytes([flags, len(packets) - 1]) + b"".join(packets)

        firmware = struct.pack("<2B4H", number, 9, 10, 20, 799, 479)
        yield firmware + report(range(10)) + report([3], False) + report([]) + report([9])
        yield firmware + report([8]) + report([10]) + report([63 - (number == 0x11)])
        yield firmware + report([1]) + bytes([SAME_AGAIN]) * 4 + report([2], flags=UNSEALED)


def changes():
    def draw(step, top=0, bottom=0, a=0, b=0, left=0, right=0, dx=0, commit=True):
        return bytes([step, left, right, top, bottom, a % 256, b, dx % 256] + [COMMIT] * commit)

    def move(dx, dy, top=0, bottom=0, **more):
        return draw(MOVE, top, bottom, dy, dx=dx, **more)

    scenes = [
        move(0, -3) * 2 + move(0, 7) + draw(NOISE) + move(0, -1, 5, 4),
        move(0, -11) + move(0, -2, 9) * 9 + move(0, 1, 0, 9, right=20) * 3,
        draw(FILL, 0, 30) + move(0, -2, b=250) * 2 + draw(STRIPES, a=2, b=3),
        b"".join(struct.pack("<2B2HB", PUT_ROW, how, 1, 2, 1) for how in range(8)) +
        bytes([COMMIT_FAILS, 0, COMMIT]),
        move(5, 0) * 2 + move(-9, 0, 3, 3) + move(4, -3) + move(-2, 6, left=30),
        # A pane that seems to grow by a pixel or two, on a sparse picture.
        draw(NOISE, b=200) + b"".join(
            move(6 * dx, 6 * dy, gap, gap, b=200, left=4 * gap, right=4 * gap)
            for dx, dy in ((1, 0), (-1, 0), (0, 1), (0, -1)) for gap in (2, 0)),
        # Side by side, one above the other, and one on top of the other.
        (move(0, 3, right=128, commit=False) + move(0, -5, left=128) +
         move(0, -5, right=128, commit=False) + move(0, 2, left=128)),
        (move(3, 0, 0, 20, commit=False) + move(-6, 0, 20) +
         move(-8, 0, 0, 20, commit=False) + move(1, 0, 20)),
        (move(-3, -2, commit=False) + move(7, 4, 6, 6, left=60, right=70)) * 2,
    ]
    scenes += [move(0, first) + move(0, -second, 5) * 3
               for first, second in ((8, 3), (5, 2), (9, 4))]
    chips = [(64, 40, SCROLLS, 11), (67, 33, COMPOSES, 0), (130, 48, COMPOSES, 3),
             (33, 20, STATIC, 300), (2048, 4, SCROLLS, 1), (15, 9, COMPOSES, 5)]
    for (width, height, ability, cost), scene in itertools.product(chips, scenes):
        yield struct.pack("<2HBH", width - 1, height - 1, ability, cost) + draw(NOISE) + scene
