# SPDX-License-Identifier: GPL-2.0-only
"""Reads and writes the files in recordings/, which record.py makes."""

import functools
import json
import lzma
from pathlib import Path

from harness.picture import Picture

FOLDER = Path(__file__).resolve().with_name("recordings")
BOOT_LOG = FOLDER / "boot.txt"
GLYPHS = FOLDER / "glyphs.json.xz"
SIZES = ((480, 272), (800, 480))


def _film(name, width, height):
    """RGB565 frames, one after the other."""
    return FOLDER / f"{name}-{width}x{height}.xz"


def save_frames(name, pictures):
    path = _film(name, pictures[0].width, pictures[0].height)
    with lzma.open(path, "wb", preset=6 | lzma.PRESET_EXTREME) as file:
        for picture in pictures:
            file.write(picture.to_bytes(2))


def load_frames(name, width, height):
    """At a size that was not recorded, the largest recording is cut or repeated."""
    size = (width, height) if (width, height) in SIZES else SIZES[-1]
    with lzma.open(_film(name, *size)) as file:
        while data := file.read(size[0] * size[1] * 2):
            yield Picture.from_bytes(*size, data, 2).tiled(width, height)


def save_fonts(fonts):
    """fonts is {name: (height, {character: its coverage, column by column})}."""
    GLYPHS.write_bytes(lzma.compress(json.dumps(fonts, default=bytes.hex).encode()))


@functools.cache
def load_fonts():
    return {name: (height, {character: bytes.fromhex(data) for character, data in glyphs.items()})
            for name, (height, glyphs) in json.loads(lzma.decompress(GLYPHS.read_bytes())).items()}
