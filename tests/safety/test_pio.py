# SPDX-License-Identifier: GPL-2.0-only
"""The Raspberry Pi 5's PIO host leaves nothing behind, wherever its work ends."""

import time
from pathlib import Path

from harness.cases import node, on
from harness.flips import Flipper
from rig import checked
from ssd1963_boards import TINY_GLASS

PIO = Path("/sys/bus/platform/drivers/winstar-sim-pio")


@on(checked("wf70h-pi5", dt=TINY_GLASS + node("pio", "ready-after-ms = <8000>")))
def test_a_late_pio_a_hung_transfer_and_removal(board):
    host = board.device("display") / "bus_host"
    flipper = Flipper(board)
    assert host.read_text() == "GPIO controller\n"
    time.sleep(9)
    assert host.read_text() == "PIO\n"

    # The unbind comes while a health check waits for its transfer.
    board.await_check()
    before = board.stats()["dma_transfers"]
    board.fault("dma-stall")
    while board.stats()["dma_transfers"] == before:
        time.sleep(0.02)
    bind = board.unbind()
    board.assert_dark()
    flipper.card.close()

    board.fault("end")
    bind()
    board.show_noise()
    assert host.read_text() == "PIO\n"

    (PIO / "unbind").write_text("pio")
    board.assert_dark()
