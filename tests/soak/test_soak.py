# SPDX-License-Identifier: GPL-2.0-only
"""A small soak; and that a soak repeats, notices a leak, and refuses bad arguments."""

import re
from pathlib import Path

import pytest

from harness.cases import on
from harness.host import make
from soak import memory


def table(result):
    """{board: its figures, without the CPU time}"""
    assert result.returncode == 0, result.stdout + result.stderr
    return {name: [int(cell) for cell in cells.split()[:-1]]
            for name, cells in re.findall(r"^(\S+)((?: +\d+)+)$", result.stdout, re.MULTILINE)}


def test_a_small_soak_passes_and_repeats():
    sizes = "FRAMES=4400", "BINDS=44", "SEED=7"
    rows = table(make("soak", *sizes))
    frames, binds, checks, faults, recoveries, *_ = rows.pop("All")
    assert (frames, binds, len(rows)) == (4400, 44, 7)
    assert checks > 400 and faults > 20 and recoveries > 10

    # All but the figures for memory.
    assert table(make("soak", *sizes, "BOARDS=wf70h-mmio"))["All"][:7] == rows["wf70h-mmio"][:7]


@pytest.mark.parametrize("argument, message", [
    ("FRAMES=many", "--frames: many is not a whole number"),
    ("BINDS=-1", "--binds: -1 is not a whole number"),
    ("BOARDS=wf99", "invalid choice: 'wf99'"),
])
def test_bad_arguments_are_named(argument, message):
    result = make("soak", argument)
    assert result.returncode != 0 and message in result.stderr


@on("wf57d")
def test_a_leak_is_noticed(board):
    samples = [memory.kernel_kib()]
    Path("/run/leak").write_bytes(bytes(2048 * memory.MOST_GROWTH_KIB))
    samples.append(memory.kernel_kib())
    try:
        memory.assert_flat(samples)
    except AssertionError as error:
        assert "grew by" in str(error)
    else:
        raise AssertionError(f"twice the bound was taken for flat: {samples}")
