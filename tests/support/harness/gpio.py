# SPDX-License-Identifier: GPL-2.0-only
"""A GPIO line, through the character device."""

import os

from .ioctl import ioctl

GROUP, GET_LINE, GET_VALUES, SET_VALUES = "\xb4", 0x07, 0x0e, 0x0f
INPUT, OUTPUT = 1 << 2, 1 << 3
OUTPUT_VALUES = 2
# The line, the consumer, flags, one attribute, the number of lines, and the resulting file.
REQUEST = "I252x32sQI20xI4xQQ216xI24xi"


class Line:
    """An input, or with a level an output. It is claimed until close()."""

    def __init__(self, device, offset, level=None):
        (chip,) = device.glob("gpiochip*")
        config = (INPUT, 0, 0, 0, 0) if level is None else (OUTPUT, 1, OUTPUT_VALUES, level, 1)
        with open(f"/dev/{chip.name}", "rb") as file:
            *_, self.fd = ioctl(file, GROUP, GET_LINE, REQUEST, offset, b"test", *config, 1)

    def get(self):
        return ioctl(self.fd, GROUP, GET_VALUES, "QQ", 0, 1)[0]

    def set(self, level):
        ioctl(self.fd, GROUP, SET_VALUES, "QQ", level, 1)

    def close(self):
        os.close(self.fd)
