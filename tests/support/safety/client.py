# SPDX-License-Identifier: GPL-2.0-only
"""A program that holds on to everything that the drivers offer, and goes on using it."""

import contextlib
import errno
import mmap
import os
import select
import threading
import time
from pathlib import Path

from harness.evdev import Touchscreen
from harness.kms import FLIP_EVENT, NONBLOCK, Card
from harness.picture import Picture
from rig import traffic, wait_until

# What sysfs, debugfs, evdev and DRM answer for a device that has gone.
GONE = (errno.ENODEV, errno.EIO)


@contextlib.contextmanager
def may_be_gone():
    try:
        yield
    except OSError as error:
        if error.errno not in GONE:
            raise


class Client:
    def __init__(self, board):
        self.board, self.card = board, Card()
        self.pictures = [Picture.noise(self.card.width, self.card.height, seed) for seed in (1, 2)]
        self.buffers = [self.card.framebuffer(self.pictures[0]),
                        self.card.framebuffer(self.pictures[1], foreign=True)]
        self.card.set_mode(self.buffers[0])

        self.exported = self.card.export(self.buffers[0])
        self.exported_map = mmap.mmap(self.exported, len(self.buffers[0].memory))

        self.screen = Touchscreen()
        paths = [*Path("/sys/class/backlight").glob("*/*brightness"),
                 *Path("/sys/bus/i2c/devices").glob("*/firmware_version"),
                 *(path for name in ("counters", "health", "state", "framebuffer")
                   for path in Path("/sys/kernel/debug/dri").glob(f"[0-9]/{name}"))]
        self.files = {path: os.open(path, os.O_RDWR if path.name == "brightness" else os.O_RDONLY)
                      for path in paths}
        self.thread, self.stopping, self.failure = None, False, None

    @property
    def picture(self):
        return self.pictures[0]

    def start_flip(self):
        self.card.flip(self.buffers[1], flags=FLIP_EVENT | NONBLOCK)
        self.buffers.reverse()
        self.pictures.reverse()

    def await_transfer(self, before=None):
        """Returns in the middle of a frame, which must have been asked for."""
        before = traffic(self.board) if before is None else before
        # A small frame fits into one time slice of the driver's worker.
        os.sched_setscheduler(0, os.SCHED_FIFO, os.sched_param(1))
        wait_until(lambda: traffic(self.board) > before + 5000, "a transfer", step=0.0002)
        assert not self.card.has_event(), "the frame is over already"
        os.sched_setscheduler(0, os.SCHED_OTHER, os.sched_param(0))

    def _keep_flipping(self):
        try:
            while not self.stopping:
                self.start_flip()
                self.card.event()
                # The event comes just before the commit ends.
                time.sleep(self.pause)
        except (OSError, AssertionError) as error:
            self.failure = error

    def keep_flipping(self, pause=0.001):
        self.pause = pause
        self.thread = threading.Thread(target=self._keep_flipping, daemon=True)
        self.thread.start()

    def stop_flipping(self):
        """Returns whether the card had gone. Every flip that was taken must have had its event."""
        self.stopping = True
        self.thread.join()
        if self.failure and getattr(self.failure, "errno", None) != errno.ENODEV:
            raise self.failure
        return bool(self.failure)

    def use_everything(self):
        for memory in (*self.card.maps, self.exported_map):
            if not memory.closed:
                memory[:] = memory[:]
        for path, fd in self.files.items():
            with may_be_gone():
                os.pread(fd, 4096, 0)
            if path.name == "brightness":
                with may_be_gone():
                    os.pwrite(fd, b"1", 0)
        if select.select([self.screen.fd], [], [], 0)[0]:
            with may_be_gone():
                os.read(self.screen.fd, 4096)

    def close_export(self):
        self.exported_map[:] = self.exported_map[:]
        self.exported_map.close()
        os.close(self.exported)

    def close_files(self):
        self.screen.close()
        for fd in self.files.values():
            os.close(fd)

    def close(self):
        if not self.exported_map.closed:
            self.card.close()
            self.close_export()
        self.close_files()
