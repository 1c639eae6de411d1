# SPDX-License-Identifier: GPL-2.0-only
"""The cost of a console scroll with two CPUs, under QEMU. As a program, it prints JSON.

There a flush can run while the console is half way through redrawing the screen.
"""

import json
import statistics
from pathlib import Path

from harness.board import RGB565
from harness.cases import unchecked
from harness.picture import Picture
from harness.qemu import qemu_run

from . import scenes

CPUS = 2
BOARDS = {"wf43w": ((480, 272), "bytes"), "wf70h": ((800, 480), "strobes")}


def scroll(board):
    """What each line of the scene "scroll" costs. The panel is checked after the last."""
    size, unit = BOARDS[board]
    files = {f"step{index:03}": text.encode()
             for index, text in enumerate(scenes.steps("scroll", *size))}
    files["main"] = Path(__file__).with_name("smp.sh").read_bytes()
    out = qemu_run(board, CPUS, files, f"fbcon=font:VGA8x{scenes.font_height(*size)}",
                   dt=unchecked(board))

    console = Picture.from_bytes(*size, out["fb"], int(out["bits"]) // 8)
    assert console.lit_pixels(), "the console is empty"
    Picture.from_ppm(out["glass"]).assert_equals(console.cut(RGB565))

    counters = map(str.split, out["stats"].decode().splitlines())
    totals = [int(value) for name, value in counters if name == f"bus_{unit}"]
    lines = [after - before for before, after in zip(totals, totals[1:])]
    return {"unit": unit, "cpus": int(out["cpus"]), "mean": round(statistics.mean(lines)),
            "worst": max(lines), "lines": lines}


def measure():
    return {board: scroll(board) for board in BOARDS}


if __name__ == "__main__":
    print(json.dumps(measure()))
