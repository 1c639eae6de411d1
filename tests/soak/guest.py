# SPDX-License-Identifier: GPL-2.0-only
"""Soaks one board, inside the simulator: LIBRARY BOARD SEED FRAMES BINDS. Prints its figures."""

import collections
import contextlib
import ctypes
import json
import random
import sys
import time

from harness.board import SIM, Board
from harness.evdev import Touchscreen, assert_tap

from . import memory
from .plan import HIDE_A_RELEASE, PLANS

FRAMES_PER_CHECK = 10
CHECKS_PER_FAULT = 10
SAMPLES = 5


class Soak:
    def __init__(self, library, board, seed):
        self.painter, self.board, self.plan = ctypes.CDLL(library), Board(board), PLANS[board]
        self.source = random.Random(f"{board} {seed}")
        self.figures, self.struck = collections.Counter(), collections.Counter()
        self.history = collections.deque(maxlen=8)
        glass = self.board.glass()
        self.size = glass.width, glass.height
        missing = set(self.plan.faults) - set((SIM / "fault").read_text().split())
        assert not missing, f"the board has no fault {missing}"

    def note(self, text):
        self.history.append(f"{time.monotonic():.3f} s, frame {self.figures['frames']}: {text}")

    @contextlib.contextmanager
    def client(self):
        self.painter.painter_open(self.source.getrandbits(31))
        self.check_glass()
        yield
        self.painter.painter_close()

    def check_glass(self):
        wrong = self.painter.painter_check()
        assert not wrong, f"{wrong} pixels of the panel are wrong"
        self.figures["checks"] += 1

    def any_point(self):
        return tuple(self.source.randrange(10, size - 10) for size in self.size)

    def play(self, frames):
        self.painter.painter_play(frames)
        self.figures["frames"] += frames

    def inject(self):
        name = self.source.choice(self.plan.faults)
        line = name + self.source.choice(("", f" after {self.source.randrange(self.plan.steps)}"))
        self.note(line)
        self.board.fault(line)
        return name

    def end_fault(self, name):
        self.struck[name] += not self.board.state()["fault_waiting"]
        self.board.fault("end")
        self.note("end")

    def play_through_a_fault(self, frames):
        """A finger comes and goes meanwhile. Nothing is drawn after the fault, to help."""
        with contextlib.closing(Touchscreen()) as screen:
            name = self.inject()
            self.board.touch("0 %d %d" % self.any_point(), wait=0)
            self.play(frames)
            self.board.touch("0 up", wait=self.source.uniform(0, 1.5))
            self.end_fault(name)

            time.sleep(self.plan.recovery_seconds)
            self.check_glass()
            if self.plan.touch:
                excused = self.board.name == "wf70c4" and name in HIDE_A_RELEASE
                assert screen.contacts() == {} or excused, "a finger stays down"
                assert_tap(self.board, screen, self.size, self.any_point())

        self.figures["episodes"] += 1
        if self.figures["episodes"] % self.plan.faults_per_calm == 0:
            time.sleep(self.plan.calm_seconds)

    def play_frames(self, frames):
        while frames:
            burst = min(frames, self.source.randint(1, 2 * FRAMES_PER_CHECK - 1))
            frames -= burst
            if self.source.randrange(CHECKS_PER_FAULT):
                self.play(burst)
                self.check_glass()
            else:
                self.play_through_a_fault(burst)

    def cycle(self):
        """Some unbinds come under a client, and some of those during a fault."""
        with self.client():
            self.painter.painter_play(2)
            self.check_glass()
            way = self.source.randrange(4)
            name = self.inject() if way == 0 else None
            time.sleep(self.source.uniform(0, 1))
            binds = self.unbind() if way < 2 and self.plan.gram else None
        binds = binds or self.unbind()

        if name:
            self.end_fault(name)
        else:
            assert self.board.backlight() == 0, "the backlight is lit after an unbind"
        for bind in binds:
            bind()
        self.figures["binds"] += 1

    def rebind(self, binds):
        for _ in range(binds):
            self.cycle()

    def unbind(self):
        self.note("unbind")
        return [self.board.unbind(label) for label in self.plan.devices]

    def in_parts(self, action, count):
        """Returns the growth of memory after the first part, which fills the caches."""
        samples = []
        for part in range(SAMPLES):
            action((count + SAMPLES - 1 - part) // SAMPLES)
            samples.append(memory.kernel_kib())
        return memory.assert_flat(samples)

    def run(self, frames, binds):
        # In one binding, since an unbind would free what had piled up.
        with self.client():
            frames_kib = self.in_parts(self.play_frames, frames)
        restarts = self.board.counters()["recoveries"] if self.plan.gram else 0
        binds_kib = self.in_parts(self.rebind, binds)
        stats = self.board.stats()
        return {"frames": self.figures["frames"], "binds": self.figures["binds"],
                "checks": self.figures["checks"], "faults": +self.struck, "recoveries": restarts,
                "frames_kib": frames_kib, "binds_kib": binds_kib,
                "traffic": stats["bus_bytes"] + stats["bus_strobes"],
                "seconds": round(time.monotonic())}


def main(library, board, seed, frames, binds):
    soak = Soak(library, board, seed)
    try:
        print(json.dumps(soak.run(int(frames), int(binds))))
    except (AssertionError, OSError):
        print("The last events:", *soak.history, sep="\n  ", file=sys.stderr)
        raise


if __name__ == "__main__":
    main(*sys.argv[1:])
