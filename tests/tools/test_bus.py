# SPDX-License-Identifier: GPL-2.0-only
"""winstar-tft doctor shows which bus the SSD1963's driver has chosen, and why."""

from command import run
from harness.cases import Case, node, on
from wirings import SMALL_GLASS


def doctor():
    return " ".join(run("doctor").text.split())


@on(Case("wf70h-pi4", dt=SMALL_GLASS + node("sim", 'faults = "slow-data 20"')))
def test_a_slowed_bus_and_a_plain_one(board):
    text = doctor()
    assert "fast bus (GPIO registers, pulses of 45 ns or more)" in text
    assert "slowing its pulses to 45 ns" in text and "Shorter wires" in text

    bind = board.unbind()
    board.fault("slow-data 150")
    bind()
    text = doctor()
    assert "plain bus (GPIO controller, pulses of 15 ns or more)" in text
    assert "using the plain bus" in text and "45 ns" not in text
    assert "No problem found" in text
