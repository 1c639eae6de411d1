# SPDX-License-Identifier: GPL-2.0-only
"""judge.py OUT X Y PICTURE: says what is wrong with a guest's results, and saves its pictures."""

import sys
from pathlib import Path

from PIL import Image, ImageChops

CELL = (8, 16)
RED = (0xaa, 0, 0)
# The bits that every module shows.
RGB565 = (0xf8, 0xfc, 0xf8)
TOUCH_TOLERANCE = 3


def cut(picture):
    return picture.point([value & mask for mask in RGB565 for value in range(256)])


def differ(first, second):
    return ImageChops.difference(cut(first), cut(second)).getbbox()


def console_faults(glass):
    """A bar of ten red cells, a line of text, and nothing else."""
    width, height = CELL
    text = (0, height, glass.width, 2 * height)
    expected = Image.new("RGB", glass.size)
    expected.paste(RED, (0, 0, 10 * width, height))
    expected.paste(glass.crop(text), text)
    if differ(glass, expected):
        yield f"the console is not on the panel: {differ(glass, expected)} differs"
    elif sum(count for count, colour in glass.crop(text).getcolors() if any(colour)) < 200:
        yield "the console has no text"


def pattern(size):
    return Image.frombytes("RGB", size, bytes(
        value & 0xff for y in range(size[1]) for x in range(size[0])
        for value in (x, y, (x ^ y) >> 2)))


def faults(console, flip, again, reported, finger):
    yield from console_faults(console)
    if box := differ(flip, pattern(flip.size)):
        yield f"the flip's picture is wrong in {box}"
    if differ(console, again):
        yield "the console did not return after the client"
    landed = [round(fraction * length) for fraction, length in zip(reported, flip.size)]
    if any(abs(a - b) > TOUCH_TOLERANCE for a, b in zip(landed, finger)):
        yield f"a touch at {finger} was reported at {landed}"


def main(out, x, y, picture):
    glasses = [Image.open(Path(out, f"{name}.ppm"))
               for name in ("console", "flip", "console-again")]
    width, height = glasses[0].size
    sheet = Image.new("RGB", (3 * width, height))
    for index, glass in enumerate(glasses):
        sheet.paste(glass, (index * width, 0))
    sheet.save(picture)

    reported = [float(word) for word in Path(out, "touch").read_text().split()]
    return "\n".join(faults(*glasses, reported, [int(x), int(y)])) or 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
