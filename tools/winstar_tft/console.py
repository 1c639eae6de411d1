# SPDX-License-Identifier: GPL-2.0-only
"""winstar-tft console. It does the work of con2fbmap, which a Raspberry Pi may not have."""

import os
from pathlib import Path

from . import Failure, ioctl

FBIOPUT_CON2FBMAP = 0x4610
FB_MAJOR = 29
# Those that have a login prompt.
TERMINALS = range(1, 7)


def run(framebuffer: Path) -> None:
    try:
        number = os.stat(framebuffer).st_rdev
        if os.major(number) != FB_MAJOR:
            raise Failure(f"{framebuffer} is not a framebuffer, such as /dev/fb0")
        with open(framebuffer, "rb", buffering=0) as device:
            for terminal in TERMINALS:
                ioctl.call(device.fileno(), FBIOPUT_CON2FBMAP, "2I", terminal, os.minor(number))
    except OSError as error:
        advice = " Run this with sudo." if isinstance(error, PermissionError) else ""
        raise Failure(f"cannot move the console to {framebuffer}: {error.strerror}.{advice}") \
            from error
