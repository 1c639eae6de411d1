# SPDX-License-Identifier: GPL-2.0-only
"""The matrix's verdict on a boot, for results that are wrong in one way each."""

import runpy

import pytest
from PIL import Image

from harness.host import TOP

JUDGE = runpy.run_path(str(TOP / "tests/matrix/judge.py"))
SIZE = (320, 240)


def console(bar=True, text=True):
    glass = Image.new("RGB", SIZE)
    if bar:
        glass.paste(JUDGE["RED"], (0, 0, 80, 16))
    if text:
        glass.paste("grey", (0, 20, 100, 26))
    return glass


def with_a_wrong_pixel(picture):
    picture.putpixel((319, 239), (0, 0, 0))
    return picture


GOOD = {"console": console(), "flip": JUDGE["pattern"](SIZE), "again": console(),
        "reported": [0.25, 0.5], "finger": [80, 120]}


@pytest.mark.parametrize("change, fault", [
    ({}, None),
    (dict.fromkeys(["console", "again"], console(False, False)), "console is not on the panel"),
    (dict.fromkeys(["console", "again"], console(text=False)), "console has no text"),
    ({"flip": with_a_wrong_pixel(GOOD["flip"].copy())}, "flip's picture is wrong"),
    ({"again": GOOD["flip"]}, "console did not return"),
    ({"finger": [80, 124]}, "was reported at [80, 120]"),
])
def test_each_fault_is_named(change, fault):
    faults = list(JUDGE["faults"](**GOOD | change))
    assert [fault in found for found in faults] == ([True] if fault else [])
