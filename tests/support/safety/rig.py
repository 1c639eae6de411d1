# SPDX-License-Identifier: GPL-2.0-only
"""The boards of this stage, and the handles by which a test binds their drivers."""

import contextlib
import itertools
import time

from harness.cases import Case, node
from harness.evdev import Touchscreen, assert_tap
from wirings import SMALL_GLASS, pulse

# The checkers make each GPIO call dear, so the SSD1963 gets the small panel and few calls.
BOARDS = {
    "wf70c4": "",
    "wf43w": "",
    "wf57d": node("sim", "multi-line-writes"),
    "wf70h-mmio": SMALL_GLASS + node("display", "solomon,rd-connected"),
    # Slowed, so that a program can act in the middle of a frame.
    "wf70h-smi": SMALL_GLASS + node("display", "solomon,rd-connected") + pulse(200),
}
# The input core drops a position that repeats.
POINTS = zip(itertools.count(101), itertools.count(57))


def checked(board, label="", dt="", append=(), options=(), console=False, **arguments):
    """A case on the debug kernel. A console costs a whole frame at each bind."""
    words = [*append, f"drm_kms_helper.fbdev_emulation={int(console)}"]
    return Case(board, label, BOARDS.get(board, "") + dt,
                ["--debug", *options, *(f"--append={word}" for word in words)], **arguments)


def each_board(**more):
    return [checked(board, **more) for board in BOARDS]


class Binding:
    """A device and the driver that it has now."""

    def __init__(self, board, device):
        self.board, self.device = board, device
        self.driver = (device / "driver").resolve(strict=True)

    @property
    def module(self):
        return (self.driver / "module").resolve().name

    def is_bound(self):
        return (self.device / "driver").exists()

    def _ask(self, file):
        # A buffered file would repeat a write that failed, as it closes.
        with open(self.driver / file, "wb", buffering=0) as opened:
            opened.write(self.device.name.encode())

    def unbind(self):
        self._ask("unbind")

    def bind(self):
        self._ask("bind")
        self.board.wait_for_probes()

    def try_to_bind(self):
        with contextlib.suppress(OSError):
            self.bind()
        return self.is_bound()


def our_bindings(board):
    labels = ("display", "touch") if board.name == "wf70c4" else ("display",)
    return [Binding(board, board.device(label)) for label in labels]


def has_our_touch(board):
    return board.name in ("wf70c4", "wf43w")


def assert_touch_works(board, size):
    with contextlib.closing(Touchscreen()) as screen:
        time.sleep(0.1)
        assert_tap(board, screen, size, next(POINTS))


def assert_works(board, seed=0):
    """A new client gets its picture, and its touch."""
    card, _ = board.show_noise(seed)
    if has_our_touch(board):
        assert_touch_works(board, (card.width, card.height))
    card.close()


def wait_until(condition, what, seconds=3, step=0.001):
    end = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < end, f"{what} did not happen"
        time.sleep(step)


def traffic(board):
    stats = board.stats()
    return stats["bus_bytes"] + stats["bus_strobes"]
