# SPDX-License-Identifier: GPL-2.0-only
"""The panel equals what was drawn, pixel for pixel."""

import mmap
import os
import subprocess
import time
from pathlib import Path

from harness.cases import BOARDS, GLASS, GRAM_BOARDS, ROTATIONS, Case, node, on
from harness.kms import Card
from harness.picture import Picture

GLASS_MM = {"wf70c4": (152, 91), "wf70h": (152, 91), "wf57d": (115, 86), "wf43w": (95, 54)}

# The WF70C4 leaves the turning to the compositor.
TURNED = [Case(board, str(degrees), node("display", f"rotation = <{degrees}>"),
               turn=degrees if board in GRAM_BOARDS else 0)
          for board in BOARDS for degrees in ROTATIONS]


def fb0_layout():
    folder = Path("/sys/class/graphics/fb0")
    width, height = map(int, (folder / "virtual_size").read_text().split(","))
    cpp = int((folder / "bits_per_pixel").read_text()) // 8
    assert int((folder / "stride").read_text()) == width * cpp
    return width, height, cpp


@on(*TURNED)
def test_kms_in_every_format(board, turn):
    card = Card()
    order = -1 if turn % 180 else 1
    assert (card.width, card.height) == GLASS[board.name][::order]
    assert card.size_mm == GLASS_MM[board.name][::order]
    if board.name in GRAM_BOARDS:
        assert "panel orientation" not in card.properties(card.connector)

    for cpp in (4, 2):
        first, second = (Picture.noise(card.width, card.height, cpp + n) for n in (0, 1))
        card.set_mode(card.framebuffer(first, cpp))
        board.assert_shows(first, cpp, turn)
        card.legacy_flip(card.framebuffer(second, cpp))
        card.event()
        board.assert_shows(second, cpp, turn)


@on(*TURNED)
def test_console_and_fb0(board, turn):
    width, height, cpp = fb0_layout()
    fb = os.open("/dev/fb0", os.O_RDWR)

    Path("/dev/tty1").write_text("".join(f"line {n} of the console\n" for n in range(150)))
    time.sleep(1)
    text = Picture.from_bytes(width, height, os.pread(fb, width * height * cpp, 0), cpp)
    assert text.lit_pixels() > 2000
    board.assert_shows(text, cpp, turn)

    written, mapped = (Picture.noise(width, height, seed) for seed in (1, 2))
    os.pwrite(fb, written.to_bytes(cpp), 0)
    time.sleep(1)
    board.assert_shows(written, cpp, turn)

    mmap.mmap(fb, width * height * cpp)[:] = mapped.to_bytes(cpp)
    time.sleep(1)
    board.assert_shows(mapped, cpp, turn)


@on(*(case for case in TURNED if case.name in ("wf70h-0", "wf57d-90", "wf43w-0", "wf43w-270")))
def test_any_pitch_offset_and_position(board, turn):
    card = Card()
    for cpp, padding, offset in ((4, 1, 3), (2, 7, 4097), (4, 256, 0)):
        picture = Picture.noise(card.width + 9, card.height + 5, padding)
        fb = card.framebuffer(picture, cpp, padding, offset)
        card.set_mode(fb, 7, 4)
        board.assert_shows(picture.cropped(7, 4, card.width, card.height), cpp, turn)

        # Damage is in the framebuffer's coordinates, and this one sticks out of the screen.
        picture = picture.inverted(0, 0, 30, 20)
        fb.draw(picture)
        card.flip(fb, [(0, 0, 30, 20)])
        board.assert_shows(picture.cropped(7, 4, card.width, card.height), cpp, turn)


@on(*GRAM_BOARDS)
def test_prime_import(board):
    card = Card()
    for cpp in (4, 2):
        picture = Picture.noise(card.width, card.height, cpp)
        fb = card.framebuffer(picture, cpp, foreign=True)
        card.legacy_set_mode(fb)
        board.assert_shows(picture, cpp)

        picture = picture.inverted(5, 6, 70, 80)
        fb.draw(picture)
        card.dirty(fb)
        board.assert_shows(picture, cpp)


@on(*BOARDS)
def test_modetest_draws_and_the_console_returns(board):
    card = Card()
    mode = f"{card.connector}:{card.width}x{card.height}"
    card.close()
    Path("/dev/tty1").write_text("before modetest\n")
    time.sleep(1)
    console = board.glass()

    driver = {"wf70c4": "winstar-sim", "wf43w": "bt81x"}.get(board.name, "ssd1963")
    modetest = subprocess.Popen(["modetest", "-M", driver, "-s", mode], stdin=subprocess.PIPE)
    time.sleep(3)
    bars = board.glass()
    modetest.communicate(b"\n")
    assert modetest.returncode == 0

    # SMPTE bars at three quarters: grey, yellow, cyan, green, magenta, red, blue.
    for bar, wanted in enumerate(("111", "110", "011", "010", "101", "100", "001")):
        index = 10 * bars.width + (2 * bar + 1) * bars.width // 14
        assert [plane[index] for plane in bars.planes] == [192 * int(bit) for bit in wanted]

    time.sleep(1)
    assert console.lit_pixels() > 100
    board.glass().assert_equals(console)
