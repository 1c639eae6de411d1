# SPDX-License-Identifier: GPL-2.0-only
"""The simulated board, as a test in the guest sees it."""

import fcntl
import os
import re
import subprocess
import time
from pathlib import Path

from .kms import Card
from .picture import Picture

SIM = Path("/sys/kernel/debug/sim")
EIGHT_DATA_LINES = Path("/sys/firmware/devicetree/base/sim/chip/eight-data-lines")
FBIOBLANK = 0x4611
NOT_THE_DRIVERS = "frame buffer device|experimental|dummy regulator|SPI transfer failed"
RGB565, RGB666 = (0xf8, 0xfc, 0xf8), (0xfc, 0xfc, 0xfc)


def _table(path):
    rows = (line.split() for line in path.read_text().splitlines())
    return {key: int(value) if value.isdigit() else value for key, value in rows}


def _widened(picture):
    """RGB565 sent as three bytes, to a panel of 18 bits: red and blue repeat their top bit."""
    table = bytes(value | value >> 7 << 2 for value in range(256))
    red, green, blue = picture.planes
    return Picture(picture.width, picture.height,
                   [red.translate(table), green, blue.translate(table)])


class Board:
    def __init__(self, name):
        self.name = name

    def glass(self):
        return Picture.from_ppm((SIM / "glass").read_bytes())

    def second_glass(self):
        return Picture.from_ppm((SIM.with_name("sim2") / "glass").read_bytes())

    def backlight(self):
        return int((SIM / "backlight").read_text())

    def state(self):
        return _table(SIM / "state")

    def stats(self):
        return _table(SIM / "stats")

    def _card_file(self, name):
        (card,) = self.device("display").glob("drm/card*")
        return SIM.parent / "dri" / card.name.removeprefix("card") / name

    def counters(self):
        """The display driver's own."""
        return _table(self._card_file("counters"))

    def health(self):
        return self._card_file("health").read_text().strip()

    def spent(self, action):
        """By how much an action makes each of the stats grow."""
        before = self.stats()
        action()
        return {name: value - before[name] for name, value in self.stats().items()}

    def remarks(self):
        return (SIM / "remarks").read_text()

    def fault(self, name):
        (SIM / "fault").write_text(name)

    def touch(self, *lines, wait=0.1, file="touch"):
        (SIM / file).write_text("\n".join(lines))
        time.sleep(wait)

    def log(self):
        return subprocess.check_output(["dmesg"], text=True)

    def messages(self):
        """What the display's driver has logged, but for the lines of every probe and of cores."""
        return [line for line in re.findall(r"\] (?:bt81x|ssd1963) \S+ (.*)", self.log())
                if not re.search(NOT_THE_DRIVERS, line)]

    def await_check(self, least_bytes=1):
        """Returns just after a health check of the display, which has at least so many bytes."""
        def traffic():
            before = self.counters()["bytes"]
            time.sleep(0.02)
            return self.counters()["bytes"] - before

        assert any(traffic() >= least_bytes for _ in range(100)), "there is no health check"
        while traffic():
            pass

    def assert_shows(self, picture, cpp=4, rotation=0):
        masks = RGB666 if self.name == "wf70c4" and cpp == 4 else RGB565
        wanted = picture.turned(rotation).cut(masks)
        self.glass().assert_equals(_widened(wanted) if EIGHT_DATA_LINES.exists() else wanted)

    def await_picture(self, picture, seconds=2, **more):
        """Waits for a picture that has to come by itself. Returns how long it took."""
        start = time.monotonic()
        while True:
            time.sleep(seconds / 8)
            waited = time.monotonic() - start
            assert waited < seconds + 0.05, "the picture did not come in time"
            try:
                self.assert_shows(picture, **more)
                return waited
            except AssertionError:
                if waited >= seconds:
                    raise

    def assert_dark(self):
        assert self.backlight() == 0, "the backlight is lit"
        assert self.glass().lit_pixels() == 0, "the panel is not black"

    def show_noise(self, seed=0):
        """Puts a picture on the panel and checks it. It stays while the card is open."""
        card = Card()
        picture = Picture.noise(card.width, card.height, seed)
        card.set_mode(card.framebuffer(picture))
        self.assert_shows(picture)
        return card, picture

    def device(self, label):
        """The sysfs folder of the display or the touch controller."""
        if label == "touch":
            return next(Path("/sys/bus/i2c/devices").glob("0-00*")).resolve()
        names = {"wf70c4": "platform/devices/panel", "wf43w": "spi/devices/spi0.0"}
        module = self.name.partition("-")[0]
        return Path("/sys/bus", names.get(module, "platform/devices/display")).resolve()

    def unbind(self, label="display"):
        """Returns a function that binds again."""
        device = self.device(label)
        driver = (device / "driver").resolve()
        (driver / "unbind").write_text(device.name)

        def bind():
            (driver / "bind").write_text(device.name)
            self.wait_for_probes()
        return bind

    def wait_for_probes(self):
        (SIM / "probes").read_text()

    def blank_console(self, blank):
        fb = os.open("/dev/fb0", os.O_RDWR)
        fcntl.ioctl(fb, FBIOBLANK, 4 if blank else 0)
        os.close(fb)

    def suspend(self, seconds=3):
        """Sleeps until an alarm, or something else, wakes the system. Returns how long."""
        alarm = Path("/sys/class/rtc/rtc0/wakealarm")
        alarm.write_text("0")
        alarm.write_text(f"+{seconds}")
        start = time.clock_gettime(time.CLOCK_BOOTTIME)
        Path("/sys/power/state").write_text("freeze")
        return time.clock_gettime(time.CLOCK_BOOTTIME) - start
