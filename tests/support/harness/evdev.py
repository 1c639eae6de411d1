# SPDX-License-Identifier: GPL-2.0-only
"""Reads the board's touch device, and follows its events as a toolkit would."""

import collections
import glob
import os
import struct

from .ioctl import READ, ioctl

EV_SYN, EV_KEY, EV_ABS = 0, 1, 3
SYN_DROPPED, BTN_TOUCH = 3, 0x14a
ABS_X, ABS_Y, ABS_PRESSURE = 0x00, 0x01, 0x18
MT_SLOT, MT_X, MT_Y, MT_TRACKING_ID, MT_PRESSURE = 0x2f, 0x35, 0x36, 0x39, 0x3a

Axis = collections.namedtuple("Axis", "value minimum maximum fuzz flat resolution")


class Touchscreen:
    def __init__(self):
        (path,) = glob.glob("/dev/input/event*")
        self.fd = os.open(path, os.O_RDONLY | os.O_NONBLOCK)
        self.name = self._ask(0x06, "64s")[0].rstrip(b"\0").decode()
        self.direct = bool(self._ask(0x09, "I")[0] & 2)
        self.axes = self._ask(0x20 + EV_ABS, "Q")[0]
        self.multitouch = self.has(MT_SLOT)
        self.codes = (MT_X, MT_Y) if self.multitouch else (ABS_X, ABS_Y)
        self.x, self.y = map(self.axis, self.codes)
        self.slots = collections.defaultdict(lambda: collections.defaultdict(int))
        self.slot = self.axis(MT_SLOT).value
        self.pressed = False
        self.presses = 0
        if not self.multitouch:
            self.slots[0].update({ABS_X: self.x.value, ABS_Y: self.y.value})

    def close(self):
        os.close(self.fd)

    def _ask(self, number, layout):
        return ioctl(self.fd, "E", number, layout, direction=READ)

    def has(self, code):
        return bool(self.axes >> code & 1)

    def keys(self):
        bits = int.from_bytes(self._ask(0x20 + EV_KEY, "96s")[0], "little")
        return {code for code in range(bits.bit_length()) if bits >> code & 1}

    def axis(self, code):
        return Axis(*self._ask(0x40 + code, "6i"))

    def _take(self, kind, code, value):
        assert (kind, code) != (EV_SYN, SYN_DROPPED), "events were dropped"
        if (kind, code) == (EV_KEY, BTN_TOUCH):
            self.pressed = bool(value)
            self.presses += value
            if not self.multitouch:
                self.slots[0]["down"] = self.pressed
        elif (kind, code) == (EV_ABS, MT_SLOT):
            self.slot = value
        elif (kind, code) == (EV_ABS, MT_TRACKING_ID):
            self.slots[self.slot]["down"] = value >= 0
        elif kind == EV_ABS:
            self.slots[self.slot][code] = value

    def contacts(self):
        """{slot: {code: value}} of those that are down, after all events so far."""
        try:
            while True:
                for event in struct.iter_unpack("16x2Hi", os.read(self.fd, 24 * 256)):
                    self._take(*event)
        except BlockingIOError:
            pass
        down = {slot: values for slot, values in self.slots.items() if values["down"]}
        assert self.pressed == bool(down), "BTN_TOUCH disagrees with the contacts"
        return down

    def pixels(self, width, height):
        """{slot: (x, y)}, with the advertised ranges laid over a screen of this size."""
        def scale(value, axis, size):
            assert axis.minimum <= value <= axis.maximum, f"{value} is outside {axis}"
            return int((value - axis.minimum + 0.5) * size / (axis.maximum - axis.minimum + 1))

        return {slot: (scale(values[self.codes[0]], self.x, width),
                       scale(values[self.codes[1]], self.y, height))
                for slot, values in self.contacts().items()}


def assert_tap(board, screen, size, at, lands=None):
    """Touches the panel at a pixel; the events must say `lands`, and then tell of the release."""
    board.touch(f"0 {at[0]} {at[1]}")
    got = screen.pixels(*size)
    assert got == {0: lands or at}, f"a touch at {at} gave {got}, not {lands or at}"
    board.touch("0 up")
    assert screen.contacts() == {}, "the finger stays down"
