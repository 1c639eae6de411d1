# SPDX-License-Identifier: GPL-2.0-only
"""Times change detection and planning in the guest, and prints the results as JSON."""

import json
import os
import random
import subprocess
from pathlib import Path

from harness.picture import Picture

from . import scenes

TIMER = Path("/sys/kernel/debug/changes-timer")
# The values of enum gram_ability, and the two chips' panels.
SCROLLS, COMPOSES = 0, 2
PANELS = ((480, 272, COMPOSES), (800, 480, SCROLLS))
# From a quarter of the WF57D's pixels to 64 times as many.
GROWTH_SIZES = ((160, 120), (320, 240), (640, 480), (1280, 960))
GROWTH_SCENES = ("scroll", "noise", "tiles")
MOST_FRAMES = 40
# Few pixels have changed if they are at most this share of the frame.
FEW = 1 / 16


def _snow(width, height, share):
    source, table = random.Random(share), bytes(255 * (v < 256 / share) for v in range(256))
    return (Picture(width, height, [source.randbytes(width * height).translate(table)] * 3)
            for _ in range(5))


def _grid(width, height):
    page = Picture(16, 1, [b"\xff" + bytes(15)] * 3).tiled(width + 4, height)
    return (page.cropped(step, 0, width, height) for step in range(5))


# These are no test of traffic: they make as many separate changes as can be told apart.
HARD_PATTERNS = {
    "Upright lines, 16 apart, move sideways": _grid,
    "Snow on one pixel in 16": lambda *size: _snow(*size, 16),
    "Snow on one pixel in 64": lambda *size: _snow(*size, 64),
}


def measure(frames, width, height, ability):
    """Times in ns: the mean, the worst frame, and the worst in which few pixels changed.

    The first frame is the set-up.
    """
    for name, value in (("width", width), ("height", height), ("ability", ability)):
        (TIMER / name).write_text(str(value))

    timer, times = os.open(TIMER / "frames", os.O_RDWR), []
    for picture, _ in zip(frames, range(MOST_FRAMES + 1)):
        os.write(timer, picture.to_bytes(4))
        times.append([int(word) for word in os.read(timer, 64).split()])
    os.close(timer)

    # The guest cannot read the host's CPU time. But the conversion does the same for every
    # frame, so its least time is its true one, and the rest shows how busy the host was.
    converts, finds, counts = zip(*times[1:])
    finds = [find * min(converts) // convert for find, convert in zip(finds, converts)]
    few = [find for find, count in zip(finds, counts) if count <= FEW * width * height]
    return {"convert_ns": min(converts), "find_ns": sum(finds) // len(finds),
            "worst_ns": max(finds), "worst_few_ns": max(few, default=0)}


def main():
    subprocess.run(["modprobe", "changes-timer"], check=True)
    makers = {scene.title: lambda *size, name=name: scenes.frames(name, *size)
              for name, scene in scenes.SCENES.items()} | HARD_PATTERNS
    print(json.dumps({
        "scenes": {title: {f"{width}x{height}": measure(make(width, height), width, height, chip)
                           for width, height, chip in PANELS}
                   for title, make in makers.items()},
        "growth": {scenes.SCENES[name].title: {
            f"{width}x{height}": measure(scenes.frames(name, width, height), width, height, SCROLLS)
            for width, height in GROWTH_SIZES} for name in GROWTH_SCENES}}))


if __name__ == "__main__":
    main()
