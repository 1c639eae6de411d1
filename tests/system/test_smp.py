# SPDX-License-Identifier: GPL-2.0-only
"""A writer that races the flush, on two CPUs under QEMU. race.c is the guest's part."""

import json
import subprocess
from pathlib import Path

import pytest

from harness.host import TOP
from harness.qemu import qemu_run

# Both formats at each of the three paces of scrolling.
ROUNDS = 6
MAIN = f"""
# Flips run in a work queue, which is to stay off the writer's CPU.
echo 1 >/sys/devices/virtual/workqueue/cpumask
./race {ROUNDS} >/out/rounds
"""


@pytest.mark.parametrize("board", ["wf43w", "wf57d"])
def test_a_racing_writer_leaves_no_stale_pixel(board, tmp_path):
    program = tmp_path / "race"
    subprocess.run(["aarch64-linux-gnu-gcc", "-O2", "-Wall", "-Werror", "-static", "-s", "-pthread",
                    "-o", program, Path(__file__).with_name("race.c")], check=True)
    out = qemu_run(board, 2, {"main": MAIN.encode(), "race": program.read_bytes()})
    rounds = [json.loads(line) for line in out["rounds"].splitlines()]
    print(*rounds, sep="\n")

    assert len(rounds) >= ROUNDS
    assert [one["wrong"] for one in rounds] == [0] * len(rounds)
    assert all(one["cpus"] == [0, 1] for one in rounds)
    assert sum(one["scrolls"] for one in rounds) > len(rounds)
    assert sum(one["overlapped"] for one in rounds) >= 3, "no write fell within the driver's read"


@pytest.mark.parametrize("arguments, message", [
    ([], "usage: sim/qemu/run"),
    (["wf99", "2", "."], "no board wf99"),
    (["wf57d", "two", "."], "CPUS is 1 to 8, not two"),
    (["wf57d", "2", "/nowhere"], "there is no script /nowhere/files/main"),
])
def test_bad_input_to_qemu_is_named(arguments, message):
    result = subprocess.run([TOP / "sim/qemu/run", *arguments], capture_output=True, text=True)
    assert result.returncode == 2
    assert message in result.stderr
