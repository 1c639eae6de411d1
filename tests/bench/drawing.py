# SPDX-License-Identifier: GPL-2.0-only
"""What the scenes are made of: words, text, widgets and photos."""

import functools
import math

from harness.picture import Picture

from .recording import load_fonts

WORDS = """
    account adapter alarm backup battery boiler brightness cable calendar camera channel clock
    completed connected cooling current daily device disabled display door download enabled energy
    error export factory failed fan filter firmware flow gateway heating history humidity import
    inlet interval job keyboard language level limit lock manual memory meter mode motor network
    night offset outlet output password power pressure printer profile pump queue ready received
    report reset schedule sensor service signal speed started status stopped storage supply system
    tank temperature timer update user valve version voltage volume waiting warning water zone
    at by for from in is of on the to with
    """.split()
INK, FAINT_INK, WHITE, PAPER, RULE = 0x212121, 0x757575, 0xffffff, 0xf2f2f2, 0xd8d8d8
ACCENTS = (0x1565c0, 0x2e7d32, 0xc62828, 0x6a1b9a, 0xef6c00, 0x00838f, 0x37474f)
GRAIN = 96


def label(source, words):
    return " ".join(source.sample(WORDS, words)).capitalize()


def log_line(source, columns):
    """Words and numbers, up to the last column."""
    line = f"{source.randrange(24):02}:{source.randrange(60):02} {source.choice(WORDS)}:"
    while len(line) <= columns:
        line += " " + source.choice((
            *source.sample(WORDS, 5), label(source, 1), f"{source.getrandbits(16):#06x}",
            f"{source.choice(WORDS)}={source.randrange(1000)},"))
    return line[:columns].rstrip().ljust(columns, ".")


@functools.cache
def _blend(ink, paper):
    return bytes(paper + (ink - paper) * coverage // 255 for coverage in range(256))


def text(string, font, ink, paper):
    """One line, with its edges blended into the paper."""
    height, glyphs = load_fonts()[font]
    columns = b"".join(glyphs[character] for character in string)
    coverage = b"".join(columns[y::height] for y in range(height))
    return Picture(len(columns) // height, height, [
        coverage.translate(_blend(*levels)) for levels in zip(ink.to_bytes(3), paper.to_bytes(3))])


def bar(width, height, colour, string, font="large"):
    """A header, footer or button."""
    words = text(string, font, WHITE, colour)
    return Picture.flat(width, height, colour).paste(words, 10, max(height - words.height, 0) // 2)


def text_list(source, width, height):
    """Rows with an icon, two lines of text and a value."""
    page, row = Picture.flat(width, height, WHITE), 44
    for y in range(0, height, row):
        value = text(f"{source.uniform(0, 500):.1f}", "medium", ACCENTS[0], WHITE)
        page.paste(bar(32, 32, source.choice(ACCENTS), label(source, 1)[0], "medium"), 8, y + 6)
        page.paste(text(label(source, source.randint(2, 4)), "medium", INK, WHITE), 52, y + 4)
        page.paste(text(label(source, width // 70), "small", FAINT_INK, WHITE), 52, y + 24)
        page.paste(value, max(width - value.width - 10, 0), y + 4)
        page.paste(Picture.flat(width, 1, RULE), 0, y + row - 1)
    return page


def ui_screen(source, width, height):
    """A title, a grid of cards with readings, and a row of buttons."""
    accent, paper = source.choice(ACCENTS), source.choice((PAPER, 0xe3ecf5, 0x263238, 0xfff3e0))
    screen = Picture.flat(width, height, paper)
    screen.paste(bar(width, 40, accent, label(source, 3)), 0, 0)

    columns, rows = max(width // source.choice((150, 200, 230)), 1), max((height - 88) // 88, 1)
    step_x, step_y = (width - 8) // columns, (height - 88) // rows
    for index in range(columns * rows):
        card = Picture.flat(step_x - 8, step_y - 8, WHITE)
        reading = f"{source.uniform(0, 100):.1f} {source.choice(('%', 'kW', 'bar', 'V'))}"
        card.paste(text(label(source, 1), "medium", INK, WHITE), 8, 4)
        card.paste(text(reading, "large", accent, WHITE), 8, 26)
        card.paste(text(label(source, 2), "small", FAINT_INK, WHITE), 8, 54)
        card.paste(Picture.flat(source.randrange(8, card.width), 4, accent), 0, card.height - 4)
        screen.paste(card, 8 + index % columns * step_x, 48 + index // columns * step_y)
    for x in range(8, width - step_x + 1, step_x):
        screen.paste(bar(step_x - 8, 32, accent, label(source, 1), "medium"), x, height - 38)
    return screen


def photo(source, width, height):
    """Soft waves of colour under so much grain that deflate gains next to nothing."""
    def plane():
        across, down, sway = (source.uniform(30, 90) for _ in range(3))
        middle = (255 - GRAIN) / 2
        wave = bytes(int(middle + middle * math.sin(x / across)) for x in range(width + 1024))
        shifts = (int(512 + 300 * math.sin(y / down / 3) + 60 * math.sin(y / sway))
                  for y in range(height))
        soft = b"".join(wave[shift:shift + width] for shift in shifts)
        grain = source.randbytes(len(soft)).translate(_blend(GRAIN, 0))
        return (int.from_bytes(soft) + int.from_bytes(grain)).to_bytes(len(soft))

    return Picture(width, height, [plane() for _ in range(3)])
