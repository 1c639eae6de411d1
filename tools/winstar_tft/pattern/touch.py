# SPDX-License-Identifier: GPL-2.0-only
"""Follows the fingers on an evdev touch screen."""

import errno
import fcntl
import os
import struct
from collections.abc import Iterator
from dataclasses import dataclass

from .. import Failure, ioctl

EVENT = struct.Struct("llHHi")
EV_SYN, EV_KEY, EV_ABS = 0, 1, 3
SYN_REPORT, SYN_DROPPED, BTN_TOUCH = 0, 3, 0x14a
ABS_X, ABS_Y, MT_SLOT, MT_X, MT_Y, MT_TRACKING_ID = 0x00, 0x01, 0x2f, 0x35, 0x36, 0x39
GET_SLOTS, GET_KEYS, GET_AXES, GET_AXIS = 0x0a, 0x18, 0x20 + EV_ABS, 0x40
EVIOCGRAB = 0x40044590

# The fingers that are down, by their slot. Each place is from 0 to 1 along the sensor's axes.
Fingers = dict[int, tuple[float, float]]


@dataclass
class Slot:
    down: bool = False
    x: int = 0
    y: int = 0


class Touchscreen:
    def __init__(self, fd: int, path: str) -> None:
        self.fd = fd
        try:
            axes = self._ask(GET_AXES, "<Q")[0]
        except OSError:
            raise Failure(f"{path} is not an input device") from None
        self.multitouch = bool(axes >> MT_SLOT & 1)
        self.codes = (MT_X, MT_Y) if self.multitouch else (ABS_X, ABS_Y)
        if not all(axes >> code & 1 for code in self.codes):
            raise Failure(f"{path} is not a touch screen")

        self.ranges = [self._axis(code)[1:3] for code in self.codes]
        self.slots = [Slot() for _ in range(self._axis(MT_SLOT)[2] + 1 if self.multitouch else 1)]
        # When the latest event was made, in seconds.
        self.time = 0.0
        self._current = 0
        self._dropped = False
        self._catch_up()

    def grab(self) -> None:
        """No other program gets the events until the file is closed."""
        fcntl.ioctl(self.fd, EVIOCGRAB, 1)

    def _ask(self, number: int, layout: str, *values: int) -> tuple[int, ...]:
        return ioctl.call(self.fd, ioctl.request(ioctl.READ, "E", number, layout), layout, *values)

    def _axis(self, code: int) -> tuple[int, ...]:
        """The value, the minimum and the maximum come first."""
        return self._ask(GET_AXIS + code, "6i")

    def _catch_up(self) -> None:
        """Asks for the state, where no events tell it."""
        if not self.multitouch:
            down = self._ask(GET_KEYS, "96B")[BTN_TOUCH // 8] >> BTN_TOUCH % 8 & 1
            self.slots = [Slot(bool(down), self._axis(ABS_X)[0], self._axis(ABS_Y)[0])]
            return
        ids, xs, ys = (self._ask(GET_SLOTS, f"{len(self.slots) + 1}i", code)[1:]
                       for code in (MT_TRACKING_ID, MT_X, MT_Y))
        self.slots = [Slot(one >= 0, x, y) for one, x, y in zip(ids, xs, ys)]
        self._current = self._axis(MT_SLOT)[0]

    def _take(self, kind: int, code: int, value: int) -> None:
        slot = self.slots[self._current]
        if (kind, code) == (EV_KEY, BTN_TOUCH) and not self.multitouch:
            slot.down = bool(value)
        elif (kind, code) == (EV_ABS, MT_SLOT) and 0 <= value < len(self.slots):
            self._current = value
        elif (kind, code) == (EV_ABS, MT_TRACKING_ID):
            slot.down = value >= 0
        elif (kind, code) == (EV_ABS, self.codes[0]):
            slot.x = value
        elif (kind, code) == (EV_ABS, self.codes[1]):
            slot.y = value

    def fingers(self) -> Fingers:
        def along(value: int, least: int, most: int) -> float:
            return (min(max(value, least), most) - least + 0.5) / max(most - least + 1, 1)

        return {index: (along(slot.x, *self.ranges[0]), along(slot.y, *self.ranges[1]))
                for index, slot in enumerate(self.slots) if slot.down}

    def reports(self) -> Iterator[Fingers]:
        """The fingers after each report that is waiting."""
        try:
            data = os.read(self.fd, EVENT.size * 1024)
        except BlockingIOError:
            return
        except OSError as error:
            if error.errno == errno.ENODEV:
                raise Failure("the touch device has gone. Run: sudo winstar-tft doctor") from None
            raise

        for seconds, microseconds, kind, code, value in EVENT.iter_unpack(data):
            self.time = seconds + microseconds / 1e6
            if (kind, code) == (EV_SYN, SYN_DROPPED):
                self._dropped = True
            elif (kind, code) == (EV_SYN, SYN_REPORT):
                if self._dropped:
                    self._catch_up()
                    self._dropped = False
                    # What else was read is older than the state that was just asked for.
                    yield self.fingers()
                    return
                yield self.fingers()
            elif not self._dropped:
                self._take(kind, code, value)
