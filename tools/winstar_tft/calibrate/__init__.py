# SPDX-License-Identifier: GPL-2.0-only
"""winstar-tft calibrate: measures a resistive touch panel, for libinput and tslib."""

import contextlib
import errno
import os
import re
import subprocess
from pathlib import Path

from .. import Failure
from ..hardware import PANEL, Hardware, Part
from ..pattern import choose_display, ending_signals, explain, take_output, touch_files
from ..pattern.delivery import DOCTOR, Delivery
from ..pattern.touch import Touchscreen
from ..system import glob, read
from . import formats, store
from .dialogue import Dialogue, Interrupted

UDEV_SECONDS = 10


def choose_resistive(hardware: Hardware, name: str | None) -> Part:
    resistive = [display for display in hardware.displays if display.module != PANEL]
    if not name and len(resistive) == 1:
        name = resistive[0].name
    display = choose_display(hardware, name)
    if display.module == PANEL:
        raise Failure(f"the {display.name} has a capacitive touch panel, which needs no "
                      "calibration. If touches are mirrored or swapped, use the overlay's invx, "
                      "invy and swapxy.")
    return display


def find_touch(hardware: Hardware, display: Part) -> str:
    controller = hardware.touch_controller(display)
    if found := touch_files(controller):
        return found[0]
    raise Failure(f"the {controller} has no touch device. {DOCTOR}" if controller else
                  f"the {display} has no touch controller. For a TSC2007, add the overlay's "
                  "parameter touch, and reboot. Name any other controller with --touch.")


def open_touch(stack: contextlib.ExitStack, hardware: Hardware, path: str) -> Touchscreen:
    """For this command alone: a desktop on another display must not take the taps for clicks."""
    fd = os.open(path, os.O_RDONLY | os.O_NONBLOCK | os.O_NOCTTY)
    stack.callback(os.close, fd)
    touch = Touchscreen(fd, path)
    try:
        touch.grab()
    except OSError as error:
        if error.errno != errno.EBUSY:
            raise
        users = " or ".join(hardware.system.users(os.path.realpath(path))) or "another program"
        raise Failure(f"{users} holds the touch device. Stop it, and try again.") from None
    return touch


def rule_for(touch: Touchscreen, name: str, matrix: str) -> str:
    """It also holds where our udev rules are not installed, and WINSTAR_TFT is therefore empty."""
    def pattern(text: str) -> str:
        return re.sub(r"[^\w ./:@+,-]", "*", text, flags=re.ASCII)

    number = os.fstat(touch.fd).st_rdev
    device = Path(f"/sys/dev/char/{os.major(number)}:{os.minor(number)}/device").resolve()
    title = read(device / "name") or ""
    keys = ['ACTION!="remove"', 'KERNEL=="event*"', f'ATTRS{{name}}=="{pattern(title)}"',
            f'ENV{{WINSTAR_TFT}}=="|{name}"']
    # A device's path differs from board to board, so it is used only where the name is not enough.
    if [read(one) for one in glob(Path("/sys/class/input"), "input*/name")].count(title) > 1:
        keys.append(f'DEVPATH=="{pattern(str(device.parent).removeprefix("/sys"))}/*"')
    return ", ".join([*keys, f'ENV{{{store.PROPERTY}}}="{matrix}"'])


def tell_udev() -> str:
    """libinput reads the matrix only when it opens a device. Returns a line for the user."""
    try:
        for arguments in (["control", "--reload"],
                          ["trigger", "--settle", "--action=change", "--subsystem-match=input",
                           "--property-match=ID_INPUT_TOUCHSCREEN=1"]):
            subprocess.run(["udevadm", *arguments], check=True, capture_output=True,
                           timeout=UDEV_SECONDS)
    except (OSError, subprocess.SubprocessError):
        return "Reboot for the change to take effect."
    return "Restart the desktop or your application, or reboot, for the change to take effect."


def run(hardware: Hardware, name: str | None, touch_path: str | None) -> int:
    """Returns the exit status."""
    display = choose_resistive(hardware, name)
    touch_path = touch_path or find_touch(hardware, display)
    stable_name = hardware.stable_name(display)
    try:
        with ending_signals() as ending:
            store.check_ready(stable_name)
            with contextlib.ExitStack() as stack:
                output = stack.enter_context(take_output(hardware, display))
                touch = open_touch(stack, hardware, touch_path)
                print(f"Tap the centre of each cross on the {display}, with a stylus if you have "
                      "one. Ctrl-C ends this, and changes nothing.")
                dialogue = Dialogue(output, touch, Delivery(hardware, display), ending)
                transform = dialogue.measure()
                dialogue.check(transform)
                result = transform, touch.ranges, (output.width, output.height)
                rule = rule_for(touch, stable_name, formats.libinput(*result))
            said = store.save(store.Calibration(stable_name, store.pointercal_file(),
                                                formats.tslib(*result), rule))
            said += [tell_udev(), "If you change the rotation by hand, calibrate again."]
    except Interrupted as interrupted:
        # After SIGHUP there is no terminal to tell.
        with contextlib.suppress(OSError):
            print("Interrupted. Nothing was changed.")
        return 128 + interrupted.signal
    except OSError as error:
        raise Failure(explain(error, f"the {display}")) from None
    print(*said, sep="\n")
    return 0


def stored_name(hardware: Hardware, name: str | None) -> str | None:
    """The display need not be connected any more."""
    stored = store.names()
    if not name and len(stored) > 1:
        raise Failure("several displays are calibrated. Give --display one of: "
                      + ", ".join(stored))
    if not name:
        return next(iter(stored), None)
    name = next((hardware.stable_name(display) for display in hardware.displays
                 if display.device and display.device.name == name), name.lower())
    if stored and name not in stored:
        raise Failure(f"no calibration is stored for {name}, only for: {', '.join(stored)}")
    return name if stored else None


def reset(hardware: Hardware, name: str | None) -> None:
    """Removes only what run() stored."""
    name = stored_name(hardware, name)
    old = store.load(name) if name else None
    with ending_signals():
        said = [*store.remove(old), tell_udev()] if old else \
            ["This command has stored no calibration, so nothing was changed."]
    for other in store.other_rules():
        said.append(f"The calibration in {other} was not made by this command, and is in effect. "
                    "To be rid of it, remove it from that file, and reboot.")
    print(*said, sep="\n")
