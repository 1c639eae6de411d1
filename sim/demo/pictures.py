# SPDX-License-Identifier: GPL-2.0-only
"""The demo's pictures on the host: what goes into the guest, and what comes out.

    make WIDTH HEIGHT OUT [IMAGE]   raw RGB of the test picture, or of IMAGE fitted in
    stroke WIDTH HEIGHT             the points that the simulated finger visits
    png IN OUT                      convert a screenshot
"""

import math
import sys
from pathlib import Path

from PIL import Image, ImageDraw, ImageOps, UnidentifiedImageError

BARS = ("white", "yellow", "cyan", "lime", "magenta", "red", "blue", "black")
RAMPS = ((1, 0, 0), (0, 1, 0), (0, 0, 1), (1, 1, 1))
STROKE_POINTS = 90


def test_picture(width: int, height: int) -> Image.Image:
    """Colour bars over a ramp for each channel, in a frame that touches every edge."""
    picture = Image.new("RGB", (width, height))
    draw = ImageDraw.Draw(picture)
    for index, colour in enumerate(BARS):
        draw.rectangle((index * width // len(BARS), 0, width, height // 2), colour)
    for index, (red, green, blue) in enumerate(RAMPS):
        top = height // 2 + index * height // 8
        for x in range(width):
            level = x * 256 // width
            draw.line((x, top, x, height), (level * red, level * green, level * blue))
    draw.rectangle((0, 0, width - 1, height - 1), outline="white")
    return picture


def fitted(path: str, width: int, height: int) -> Image.Image:
    """Upright as a camera meant it, whole, and on black."""
    try:
        with Image.open(path) as opened:
            # Pillow 11's annotation allows None, which only in_place=True returns.
            image = ImageOps.exif_transpose(opened) or opened
            if image.mode.startswith("I"):
                # 16 bits a sample, which a plain conversion would clip to white.
                image = image.convert("I").point(lambda value: value * (1 / 256)).convert("L")
            image = image.convert("RGBA")
    except UnidentifiedImageError:
        sys.exit(f"{path} is not a picture that can be read: use JPEG, PNG, GIF, BMP, TIFF or WebP")
    except (OSError, Image.DecompressionBombError) as error:
        sys.exit(f"cannot read {path}: {error}")

    factor = min(width / image.width, height / image.height)
    image = image.resize((max(1, round(image.width * factor)),
                          max(1, round(image.height * factor))))
    picture = Image.new("RGB", (width, height))
    picture.paste(image, ((width - image.width) // 2, (height - image.height) // 2), image)
    return picture


def stroke(width: int, height: int) -> list[tuple[int, int]]:
    """Three loops from left to right, each larger, so that a mirrored axis shows."""
    points = []
    for step in range(STROKE_POINTS + 1):
        along = step / STROKE_POINTS
        angle, radius = along * 6 * math.pi, (0.05 + 0.16 * along) * height
        points.append((round((0.08 + 0.76 * along) * width + radius * math.sin(angle)),
                       round(0.7 * height + radius * math.cos(angle))))
    return points


def main() -> None:
    match sys.argv[1:]:
        case ["make", width, height, out]:
            Path(out).write_bytes(test_picture(int(width), int(height)).tobytes())
        case ["make", width, height, out, image]:
            Path(out).write_bytes(fitted(image, int(width), int(height)).tobytes())
        case ["stroke", width, height]:
            for point in stroke(int(width), int(height)):
                print(*point)
        case ["png", source, out]:
            Image.open(source).save(out, optimize=True)
        case _:
            sys.exit(__doc__)


if __name__ == "__main__":
    main()
