# SPDX-License-Identifier: GPL-2.0-only
"""Each board's share of the soak, and the faults that its drivers promise to survive."""

from typing import NamedTuple

from harness.cases import node
from wirings import SMALL_GLASS


class Plan(NamedTuple):
    # Its weight in sharing out the frames and binds. Boards that are slow to simulate get less.
    share: int
    faults: tuple[str, ...]
    # A fault may wait for up to this many transfers or strobes.
    steps: int
    dt: str = ""
    devices: tuple[str, ...] = ("display",)
    recovery_seconds: int = 2
    # The drivers ration their restarts, until it has been calm for this long.
    faults_per_calm: int = 3
    calm_seconds: int = 70
    # Whether the touch driver is ours.
    touch: bool = False
    # A panel has no counters, and Linux 6.12 lets none go while its host's card is open.
    gram: bool = True


ANY_CHIP = ("chip-reset", "brown-out", "unplug", "bus-error", "bus-errors", "bus-zeros", "bus-ones",
            "bus-noise")
BT816 = ("latch-up", "upset", "int-stuck", "int-lost", "copro-fault", "copro-stuck",
         "copro-corrupt")
ILI2130 = ("hang", "no-answer", "short-transfer", "short-read", "bad-checksum", "foreign-report",
           "bad-count", "bad-contact", "lost-release", "lost-interrupt", "no-interrupts",
           "stuck-interrupt")
# The ILI2130 may then never tell of a release, and that reads like a finger held still.
HIDE_A_RELEASE = ("lost-release", "foreign-report", "chip-reset", "brown-out", "unplug")
READABLE = node("display", "solomon,rd-connected")

PLANS = {
    "wf43w": Plan(35, ANY_CHIP + BT816, 30, touch=True),
    "wf57d": Plan(35, ANY_CHIP, 3000),
    "wf70h-smi": Plan(10, ANY_CHIP, 3000, READABLE),
    # Here bad reads count as a lost chip, so one fault can use up most of the ration.
    "wf70h-mmio": Plan(5, ANY_CHIP, 3000, READABLE + SMALL_GLASS, faults_per_calm=1),
    "wf70c4": Plan(15, ANY_CHIP + ILI2130, 8, devices=("display", "touch"),
                   recovery_seconds=6, faults_per_calm=1, calm_seconds=3, touch=True, gram=False),
    "wf70h-pi4": Plan(5, ANY_CHIP, 3000, SMALL_GLASS),
    # Host errors that last or repeat would make the driver leave the PIO for good.
    "wf70h-pi5": Plan(5, tuple(fault for fault in ANY_CHIP if fault != "bus-errors"), 3000,
                      SMALL_GLASS, faults_per_calm=2),
}
