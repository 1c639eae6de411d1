# SPDX-License-Identifier: GPL-2.0-only
"""The WF70C4's panel driver. The model judges the power sequence in every test."""

import time

from harness.board import RGB666
from harness.cases import Case, always_on, node, on, timing
from harness.kms import Card
from harness.picture import Picture

ENABLE = node("display", "enable-gpios = <&sim SIM_ENABLE GPIO_ACTIVE_HIGH>") + \
    node("chip", "enable-gate")


def mapping(name, wiring):
    return node("display", f'data-mapping = "{name}"') + node("chip", f"wiring = <{wiring}>")


@on(Case("wf70c4", "typical", mode=(33300, (800, 1010, 1016, 1056), (480, 502, 505, 525))),
    Case("wf70c4", "least", timing(26400000, (800, 16, 1, 45), (480, 7, 1, 22)),
         mode=(26400, (800, 816, 817, 862), (480, 487, 488, 510))),
    Case("wf70c4", "greatest", timing(46800000, (800, 354, 40, 6), (480, 147, 20, 3),
                                      "de-active = <1>", "pixelclk-active = <1>"),
         mode=(46800, (800, 1154, 1194, 1200), (480, 627, 647, 650))))
def test_timing(board, mode):
    card, _ = board.show_noise()
    assert (card.clock_khz, card.h, card.v) == mode


@on(*(Case("wf70c4", name, mapping(name, wiring))
      for wiring, name in enumerate(("rgb666", "rgb666-cpadhi", "rgb888"))))
def test_bus_format_follows_the_wiring(board):
    board.show_noise()


@on(Case("wf70c4", dt=mapping("rgb666", 1)))
def test_a_wrong_bus_format_shows(board):
    card = Card()
    picture = Picture.noise(800, 480)
    card.set_mode(card.framebuffer(picture))
    assert board.glass().lit_pixels() > 300000
    assert board.glass().planes != picture.cut(RGB666).planes


# The values of "Normal", "Right Side Up", "Upside Down" and "Left Side Up".
@on(*(Case("wf70c4", str(degrees), node("display", f"rotation = <{degrees}>"), orientation=value)
      for degrees, value in ((0, 0), (90, 3), (180, 1), (270, 2))))
def test_orientation_is_reported(board, orientation):
    card = Card()
    assert card.properties(card.connector)["panel orientation"][1] == orientation


@on(Case("wf70c4", "supply", off_time=1),
    Case("wf70c4", "supply-and-enable", ENABLE, off_time=1),
    Case("wf70c4", "enable", ENABLE + always_on("display", "power-supply"), off_time=1),
    Case("wf70c4", "always-on", always_on("display", "power-supply") +
         node("sim", "low-at-start = <SIM_TOUCH_VCC>"), off_time=0))
def test_it_waits_only_for_what_remains_of_the_off_time(board, off_time):
    card, picture = board.show_noise()
    for pause in (0, 0.6, 2):
        card.dpms(False)
        time.sleep(pause)
        start = time.monotonic()
        card.dpms(True)
        beyond_t2_and_t3 = time.monotonic() - start - 0.38
        assert 0 <= beyond_t2_and_t3 - max(off_time - pause, 0) < 0.15
        board.assert_shows(picture)
