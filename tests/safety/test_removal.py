# SPDX-License-Identifier: GPL-2.0-only
"""Unbind, module unload and suspend, under a client and at the worst moments."""

import subprocess
import time
from pathlib import Path

from client import Client
from harness.cases import on
from rig import (assert_touch_works, assert_works, checked, each_board, has_our_touch,
                 our_bindings, traffic, wait_until)
from wirings import SMALL_GLASS

CASES = [*each_board(), checked("wf70h-pi4", dt=SMALL_GLASS)]
# When to strike after a fault: as the driver doubts the chip, and in each part of its restart.
INTO_RECOVERY = (0, 0.255, 0.3, 0.45)


def modprobe(*arguments):
    return subprocess.run(["modprobe", *arguments], capture_output=True, text=True)


def busy_client(board, **more):
    client = Client(board)
    client.use_everything()
    board.touch("0 20 30")
    client.keep_flipping(**more)
    return client


def leave_the_panel(client):
    """No panel of Linux 6.12 may go while its host's card is open, whatever its driver.

    drm_panel_bridge_add_typed() allocates the host's connector with devm, on the panel's device.
    """
    assert not client.stop_flipping()
    client.card.close()
    client.close_export()


def remove_under(client, bindings):
    """The old device lives on beside the new one, until the client lets go."""
    display, *touch = bindings
    for binding in touch:
        binding.unbind()
        leave_the_panel(client)
    display.unbind()
    client.stop_flipping()
    client.use_everything()

    client.board.fault("end")
    client.board.touch("0 up")
    for binding in bindings:
        binding.bind()
    client.use_everything()
    client.close()


def unbind_in_a_transfer(board, bindings):
    client = busy_client(board)
    if board.name == "wf70c4":
        board.touch("0 21 31", wait=0.0105)
    else:
        client.await_transfer()
    remove_under(client, bindings)


def unload(board, bindings):
    """A card, or a buffer that it exported, keeps its module."""
    modules = [binding.module for binding in bindings]
    client = busy_client(board)
    if board.name == "wf70c4":
        assert modprobe("-r", "ili2130").returncode == 0
        leave_the_panel(client)
    else:
        assert "in use" in modprobe("-r", *modules).stderr
        bindings[0].unbind()
        time.sleep(0.1)
        assert client.stop_flipping(), "flips went on"
        client.card.close()
        assert "in use" in modprobe("-r", *modules).stderr
        client.close_export()
        # An open debugfs file may count as a use.
        client.close_files()

    assert modprobe("-r", *modules).returncode == 0
    assert not any(Path("/sys/module", name).exists() for name in (*modules, "drm_gram"))
    # What the modules left pending would run now.
    time.sleep(10)
    board.assert_dark()

    if board.name == "wf70c4":
        client.use_everything()
        client.close_files()
    board.touch("0 up")
    assert modprobe("-a", *modules).returncode == 0
    board.wait_for_probes()


def upset(board, fault, seconds):
    """Returns this long after the driver has noticed."""
    board.fault(fault)
    if board.name == "wf70c4":
        # Its watchdog leaves alone a chip that comes back by itself.
        board.fault("hang")
        wait_until(lambda: board.state()["touch_power"] != "hung", "a restart", 6, step=0.02)
    else:
        wait_until(lambda: board.health() != "good", "the driver's doubt", step=0.005)
    time.sleep(seconds)


def moments_of_recovery():
    return [("chip-reset", seconds) for seconds in INTO_RECOVERY] + [("unplug", 1.3)]


@on(*CASES)
def test_removal_under_a_client(board):
    bindings = our_bindings(board)
    unbind_in_a_transfer(board, bindings)
    unload(board, bindings)
    for fault, seconds in moments_of_recovery():
        client = busy_client(board, pause=2)
        time.sleep(0.2)
        upset(board, fault, seconds)
        remove_under(client, bindings)
    assert_works(board)


@on(*CASES)
def test_suspend_in_a_transfer_or_a_recovery(board):
    client = Client(board)

    # The touch controller's report is read meanwhile.
    for seconds in (0, 0.011):
        # A fast bus may be far into the frame by the time that this program runs again.
        before = traffic(board)
        client.start_flip()
        if board.name != "wf70c4":
            client.await_transfer(before)
        # Mainline's tsc2007 would go on reading a held finger from a suspended bus.
        board.touch("0 20 30" if has_our_touch(board) else "0 up", wait=seconds)
        board.suspend()
        assert board.state()["suspend_backlight"] == 0
        client.card.event()
        board.assert_shows(client.picture)
        board.touch("0 up")

    for fault, seconds in moments_of_recovery():
        upset(board, fault, seconds)
        board.suspend()
        board.fault("end")
        time.sleep(3)
        board.assert_shows(client.picture)

    if has_our_touch(board):
        assert_touch_works(board, (client.card.width, client.card.height))
    client.close()
