# SPDX-License-Identifier: GPL-2.0-only
"""A skewed, noisy resistive panel under tslib and libinput."""

from pathlib import Path

from examples import example
from harness.cases import Case, node, on, without
from harness.evdev import Touchscreen
from resistive import (COLUMNS, MOST_PIXELS, OVERLAY, UNSEEN, assert_taps_land, bad_panel,
                       calibrate, misses)
from touch_programs import Tslib, tap

PEN_GPIO = node("touch", "gpios = <&sim SIM_INT GPIO_ACTIVE_LOW>")
TURNED = node("touch", "touchscreen-inverted-y", "touchscreen-swapped-x-y")


@on(bad_panel("wf43w", "unseen", UNSEEN),
    bad_panel("wf43w", "polled-270", dt=without("display", "interrupts-extended"), rotation=270),
    bad_panel("wf70h"),
    bad_panel("wf57d", "90", dt=TURNED, rotation=90))
def test_taps_land_after_calibration(board, rotation):
    libinput = calibrate(board, rotation)
    assert_taps_land(board, rotation, libinput=libinput, tslib=Tslib())


def tslib_with_skip():
    cure = example("module skip", page="touch").strip()
    stock = Path("/etc/ts.conf").read_text()
    Path("/run/ts.conf").write_text(stock.replace("# " + cure, cure))
    return Tslib(TSLIB_CONFFILE="/run/ts.conf")


@on(bad_panel("wf57d", "pen-gpio", dt=PEN_GPIO), bad_panel("wf57d", "unseen", UNSEEN))
def test_tslib_cures_the_jumps_that_the_tsc2007s_driver_lets_through(board, rotation):
    found = misses(board, rotation, libinput=calibrate(board, rotation), skip=tslib_with_skip())
    assert max(found["skip"]) <= MOST_PIXELS < max(found["libinput"])


@on(bad_panel("wf57d"))
def test_of_many_taps_only_those_at_the_right_edge_can_jump(board, rotation):
    """There, X can read full scale, and the driver samples again without waiting."""
    found = misses(board, rotation, 3000, libinput=calibrate(board, rotation),
                   skip=tslib_with_skip())
    jumped = {index % COLUMNS for index, miss in enumerate(found["libinput"]) if miss > MOST_PIXELS}
    assert jumped <= {COLUMNS - 1} and max(found["skip"]) <= MOST_PIXELS


@on(*(Case("wf57d", label, OVERLAY + node("touch_chip", "open-z1 = <1>") + dt, sticks=not dt)
      for label, dt in (("default", ""), ("pen-gpio", PEN_GPIO))))
def test_only_the_pen_gpio_ends_a_touch_if_z1_never_reads_0(board, sticks):
    screen = Touchscreen()
    tap(board, (100, 100))
    assert (bool(screen.contacts()), screen.presses) == (sticks, 1)
