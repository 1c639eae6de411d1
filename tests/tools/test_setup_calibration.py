# SPDX-License-Identifier: GPL-2.0-only
"""A stored calibration still puts a tap under the finger after setup has changed the rotation."""

import math
import re

import pytest

from harness.cases import GLASS

RULE = "/etc/udev/rules.d/99-touch-calibration.rules"
OWN_RULE = "/etc/udev/rules.d/99-winstar-tft-calibration-a.rules"
POINTERCAL = "/etc/pointercal"
# A skewed panel at rotation 0: from shares of the sensor's range to shares of the picture.
MATRIX = [1.18, 0.04, -0.12, -0.03, 1.21, -0.07]


def apply(numbers, x, y):
    return [numbers[at] * x + numbers[at + 1] * y + numbers[at + 2] for at in (0, 3)]


def rotated(x, y, width, height, degrees):
    """Where a point of the panel is in a picture that is rotated counter-clockwise."""
    for _ in range(degrees // 90):
        x, y, width, height = height - y, x, height, width
    return x, y


@pytest.mark.parametrize("module, name, steps, release, driver_rotates", [
    ("wf43w", "BT816", 1024, "6.12.47", True), ("wf57d touch", "TSC2007", 4096, "6.12.47", False),
    ("wf57d touch", "TSC2007", 4096, "6.18.34", True)])
@pytest.mark.parametrize("is_ours", [False, True], ids=["by-hand", "by-calibrate"])
def test_it_follows_the_rotation(pi_os, module, name, steps, release, driver_rotates, is_ours):
    pi_os.write("/proc/sys/kernel/osrelease", release)
    size = GLASS[module.split()[0]]
    # ts_calibrate counts from a pixel's centre, and winstar-tft calibrate from its corner.
    shift = 0 if is_ours else 0.5
    gains = [round(65536 * (one * size[at // 3] / steps if at % 3 < 2 else
                            one * size[at // 3] - shift)) for at, one in enumerate(MATRIX)]
    numbers = " ".join(map(str, [*gains, 65536, *size, 0]))
    other = 'ATTRS{name}=="Other", ENV{LIBINPUT_CALIBRATION_MATRIX}="1 0 0 0 1 0"\n'
    rule, head = (OWN_RULE, f"# tslib file: {POINTERCAL}\n# tslib numbers: {numbers}\n") \
        if is_ours else (RULE, "")
    text = (f'{head}ATTRS{{name}}=="{name} Touchscreen", ENV{{LIBINPUT_CALIBRATION_MATRIX}}="'
            + " ".join(f"{one:f}" for one in MATRIX) + f'"\n{other}')
    pi_os.write("/boot/firmware/config.txt", f"dtoverlay=winstar-{module.replace(' ', ',')}\n")
    pi_os.write(rule, text)
    pi_os.write(POINTERCAL, f"{numbers}\n")

    for degrees in (90, 270, 180):
        pi_os.done(f"{module} --rotate {degrees}")
        matrix = list(map(float, re.search('MATRIX}="(.*?)"', pi_os.read(rule))[1].split()))
        pointercal = list(map(int, pi_os.read(POINTERCAL).split()))
        assert tuple(pointercal[7:9]) == size[::-1 if degrees % 180 else 1]
        assert pi_os.read(rule).endswith(other)
        assert (pi_os.read(POINTERCAL) in pi_os.read(rule)) == is_ours

        for raw in ((200, 300), (800, 250), (500, 900)):
            finger = rotated(*apply(MATRIX, raw[0] / steps, raw[1] / steps), 1, 1, degrees)
            x, y = rotated(*raw, steps - 1, steps - 1, degrees) if driver_rotates else raw
            assert math.dist(apply(matrix, x / steps, y / steps), finger) < 1e-5
            assert math.dist([one / 65536 + shift for one in apply(pointercal, x, y)],
                             [share * one for share, one in zip(finger, pointercal[7:9])]) < 0.05

    pi_os.done("--undo")
    assert (pi_os.read(rule), pi_os.read(POINTERCAL)) == (text, f"{numbers}\n")


def test_one_of_unknown_rotation_is_left_and_named(pi_os):
    text = 'ATTRS{name}=="BT816 Touchscreen", ENV{LIBINPUT_CALIBRATION_MATRIX}="1 0 0 0 1 0"\n'
    pi_os.write(RULE, text)
    assert f"{RULE} has a touch calibration" in pi_os.done("wf43w --rotate 90")
    assert pi_os.read(RULE) == text
