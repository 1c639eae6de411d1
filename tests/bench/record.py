# SPDX-License-Identifier: GPL-2.0-only
"""Makes recordings/ anew: tests/bench/run record [glyphs] [boot] [qt] [weston] [drag]."""

import os
import re
import sys
import tempfile
from pathlib import Path

from PIL import Image, ImageDraw, ImageFont

from harness.host import sim_run
from harness.picture import Picture

from . import qt_demo, recording

DEJAVU = Path("/usr/share/fonts/truetype/dejavu")
# The face, its size, and the cell of a console font. Those have no shades.
FONTS = {
    "small": ("DejaVuSans", 12, None),
    "medium": ("DejaVuSans", 15, None),
    "large": ("DejaVuSans-Bold", 20, None),
    "8x8": ("DejaVuSansMono-Bold", 9, (8, 8)),
    "8x16": ("DejaVuSansMono-Bold", 13, (8, 16)),
}


def boot(board, *command, **more):
    result = sim_run(board, *command, **more)
    if result.returncode:
        sys.exit(f"{result.stdout}{result.stderr}the recording on {board} failed")
    return result.stdout


def render(face, size, cell):
    font = ImageFont.truetype(str(DEJAVU / f"{face}.ttf"), size)
    ascent, descent = font.getmetrics()
    height, baseline = (cell[1], cell[1] * 7 // 8 - cell[1] // 16) if cell else (
        ascent + descent, ascent)
    glyphs = {}
    for character in map(chr, range(32, 127)):
        image = Image.new("L", (cell[0] if cell else round(font.getlength(character)), height))
        pen = ImageDraw.Draw(image)
        pen.fontmode = "1" if cell else "L"
        pen.text((0, baseline), character, 255, font, anchor="ls")
        glyphs[character] = image.transpose(Image.Transpose.TRANSPOSE).tobytes()
    return height, glyphs


def record_glyphs():
    recording.save_fonts({name: render(*font) for name, font in FONTS.items()})


def record_boot():
    """The simulator's own log, without the lines that tell of the machine that ran it."""
    private = re.compile(r"Linux version|command line|SIM_JOB|\s/\w|=\"?/|^\[[^]]*\]\s{2,}")
    lines = boot("wf43w", "dmesg").splitlines(keepends=True)
    recording.BOOT_LOG.write_text("".join(line for line in lines if not private.search(line)))


def record_guest(name, module):
    for board in ("wf43w", "wf70h"):
        with tempfile.TemporaryDirectory() as folder:
            boot(board, sys.executable, "-m", f"bench.{module}", board, folder,
                 options=("--virtual-time", "--timeout", "600", "--share", folder))
            recording.save_frames(name, [
                Picture.from_ppm(path.read_bytes()) for path in sorted(Path(folder).glob("*.ppm"))])


def record_qt():
    os.environ["QT_QPA_PLATFORM"] = "offscreen"
    application = qt_demo.start()
    for size in recording.SIZES:
        for name in ("swipe", "flick", "trend"):
            recording.save_frames(f"qt-{name}", list(getattr(qt_demo.Demo(*size), name)()))
    application.quit()


def main():
    jobs = {"glyphs": record_glyphs, "boot": record_boot, "qt": record_qt,
            "weston": lambda: record_guest("weston", "record_weston"),
            "drag": lambda: record_guest("weston-drag", "record_drag")}
    for name in sys.argv[1:]:
        if name not in jobs:
            sys.exit(f"no recording {name}; there are: {' '.join(jobs)}")
    for name in sys.argv[1:] or jobs:
        jobs[name]()


if __name__ == "__main__":
    main()
