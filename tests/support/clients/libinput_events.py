# SPDX-License-Identifier: GPL-2.0-only
"""Prints the touches that libinput gives a compositor, in percent of the screen.

Debian 13's `libinput debug-events` cannot serve: it replaces each device's calibration.
"""

import os
import select
from ctypes import CDLL, CFUNCTYPE, c_char_p, c_double, c_int, c_void_p, cast

DEVICE_ADDED = 1
TOUCHES = {500: "DOWN", 501: "UP", 502: "MOTION"}

LIBINPUT, UDEV = CDLL("libinput.so.10"), CDLL("libudev.so.1")


class Pointer(c_void_p):
    """ctypes turns a plain c_void_p into a number, which it would pass on as an int."""


def call(result, name, *arguments):
    function = getattr(LIBINPUT, f"libinput_{name}")
    function.restype = result
    return function(*arguments)


def describe(event):
    kind = call(c_int, "event_get_type", event)
    if kind == DEVICE_ADDED:
        device = call(Pointer, "event_get_device", event)
        print("DEVICE_ADDED ntouches", call(c_int, "device_touch_get_touch_count", device))
    elif kind in TOUCHES:
        touch = call(Pointer, "event_get_touch_event", event)
        place = [call(c_double, f"event_touch_get_{axis}_transformed", touch, 100)
                 for axis in "xy" if TOUCHES[kind] != "UP"]
        print(TOUCHES[kind], call(c_int, "event_touch_get_seat_slot", touch), *place)


def main():
    callbacks = (CFUNCTYPE(c_int, c_char_p, c_int)(os.open), CFUNCTYPE(None, c_int)(os.close))
    interface = (c_void_p * 2)(*(cast(callback, c_void_p) for callback in callbacks))
    UDEV.udev_new.restype = Pointer
    context = call(Pointer, "udev_create_context", interface, None, UDEV.udev_new())
    assert call(c_int, "udev_assign_seat", context, b"seat0") == 0
    while True:
        call(c_int, "dispatch", context)
        while event := call(Pointer, "get_event", context):
            describe(event)
            call(None, "event_destroy", event)
        select.select([call(c_int, "get_fd", context)], [], [])


if __name__ == "__main__":
    main()
