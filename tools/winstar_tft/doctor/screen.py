# SPDX-License-Identifier: GPL-2.0-only
"""Why a display whose driver is at work may be dark, or its touch panel of no use."""

from collections.abc import Iterator
from pathlib import Path

from .. import ioctl
from ..hardware import PANEL, TSC2007, Part, card_of, is_at_zero
from ..system import glob, lines, read
from .advice import setup_command
from .case import Case
from .findings import Finding, note, problem

FBIOGET_CON2FBMAP = 0x460f
NO_FRAMEBUFFER = 0xffffffff
PROGRAMS = "Documentation/programs.md"
RULES = "/etc/udev/rules.d/99-touch-rotation.rules"
# For libinput, by the angle that the picture is turned.
MATRICES = {90: "0 -1 1 1 0 0", 180: "-1 0 1 0 -1 1", 270: "0 1 0 -1 0 1"}


def console_framebuffer(case: Case, any_framebuffer: int) -> int | None:
    """The N of the /dev/fbN that has the first virtual terminal."""
    system = case.system
    if not any("frame buffer" in (read(path / "name") or "") and read(path / "bind") == "1"
               for path in glob(system / "/sys/class/vtconsole", "vtcon*")):
        return None
    try:
        with open(system / f"/dev/fb{any_framebuffer}", "rb", buffering=0) as device:
            number = ioctl.call(device.fileno(), FBIOGET_CON2FBMAP, "2I", 1)[1]
        return None if number == NO_FRAMEBUFFER else number
    except OSError:
        options = ",".join(system.argument("fbcon")).split(",")
        digits = [option[4:5] for option in options if option.startswith("map:")]
        return int(digits[-1]) if digits and digits[-1].isdecimal() else 0


def check_console(case: Case, display: Part, is_on: bool) -> Iterator[Finding]:
    own, connector = case.hardware.framebuffer(display), case.hardware.connector(display)
    console = None if own is None else console_framebuffer(case, own)
    if own is not None and console == own:
        return

    files = [f"/dev/fb{own}"] + ([f"/dev/dri/{card_of(connector)}"] if connector else [])
    if is_on and case.system.users(*files):
        return
    # Only root sees every program, and one may have drawn a picture and left it.
    sure = not is_on

    lacking = [f"CONFIG_{option}" for option in ("DRM_FBDEV_EMULATION", "FRAMEBUFFER_CONSOLE")
               if case.kernel.lacks(option)]
    if lacking or own is None:
        advice = f"A console needs a kernel with {' and '.join(lacking)}." if lacking else \
            "It has no /dev/fb file, so there can be no console on it."
    elif case.loaded:
        advice = (f"For a console on it, run {setup_command(case)} --console module, or put "
                  f"fbcon=map:{own} in cmdline.txt, on its one line. Then reboot.")
    else:
        place = "cmdline.txt, on its one line" if case.config else "the kernel's command line"
        advice = (f"For a console on it, put fbcon=map:{own} in {place}, and reboot. If the "
                  f"numbers change from boot to boot, use the udev rule in {PROGRAMS}.")

    if console is None:
        text = f"There is no console on the {display}"
    else:
        name = read(case.system / f"/sys/class/graphics/fb{console}/name")
        text = f"The console is on fb{console} ({name}), not on fb{own}, the {display}"
    yield problem(text + ("." if is_on else ", and no program has switched that display on."),
                  advice, "To try the display itself, run: sudo winstar-tft test", sure=sure)


def check_backlight(case: Case, display: Part, is_on: bool) -> Iterator[Finding]:
    for light in case.hardware.backlights(display):
        folder = f"/sys/class/backlight/{light.name}"
        if is_at_zero(light):
            yield problem(f"The backlight of the {display} is at zero.",
                          f"Run: echo {read(light / 'max_brightness')} | sudo tee "
                          f"{folder}/brightness")
        if is_on and read(light / "bl_power") not in ("0", None):
            yield problem(f"The backlight of the {display} is switched off.",
                          f"Run: echo 0 | sudo tee {folder}/bl_power")


def check_turn(case: Case, display: Part, touch: Path) -> Iterator[Finding]:
    known = {line[2:].partition("=")[0] for number in glob(touch, "event*/dev")
             for line in lines(case.system / f"/run/udev/data/c{read(number)}")
             if line.startswith("E:")}
    if "LIBINPUT_CALIBRATION_MATRIX" in known:
        return

    if display.module != PANEL:
        rule = (f'ATTRS{{name}}=="{read(touch / "name")}", '
                f'ENV{{LIBINPUT_CALIBRATION_MATRIX}}="{MATRICES[display.rotation]}"')
        advice = f"add a udev rule and reboot: echo '{rule}' | sudo tee -a {RULES}"
    elif case.loaded and (case.system / "/usr/bin/labwc").exists():
        advice = f"or labwc's desktop is not rotated, run {setup_command(case)}, and reboot."
    elif "WL_OUTPUT" in known:
        advice = f"see {PROGRAMS}: Weston turns them by itself, but Xorg must be told."
    else:
        advice = "assign the touch device to this output in the compositor."
    yield note(f"The picture of the {display} is turned, and no driver turns its touches.",
               f"If they land in the wrong place, {advice}")


def check_touch(case: Case, display: Part) -> Iterator[Finding]:
    controller = case.hardware.touch_controller(display)
    inputs = controller.find("input/input*") if controller else []
    if not controller or not inputs:
        return

    if not controller.find("input/input*/event*"):
        yield problem(f"The touch panel of the {display} has no /dev/input/event file.",
                      "The kernel lacks CONFIG_INPUT_EVDEV. Use a kernel that has it."
                      if case.kernel.lacks("INPUT_EVDEV") else "Run: sudo modprobe evdev")
    if not case.hardware.tied_controller(display):
        loaded = case.loaded
        yield note(f"Nothing says that the {controller} belongs to the {display}, so udev does "
                   "not tie the two.",
                   f"If it does, remove its own overlay, add touch to {loaded.line.place}, and "
                   "reboot." if loaded and all(one.name != "touch" for one in loaded.parameters)
                   and controller.module == TSC2007 else
                   "If it does, name the display in a `panel` property of the controller's node: "
                   f"see {PROGRAMS}.")
    if display.rotation in MATRICES and not case.hardware.turns_touch(controller):
        yield from check_turn(case, display, inputs[0])


def check(case: Case) -> Iterator[Finding]:
    for display in case.hardware.displays:
        connector = case.hardware.connector(display)
        if not display.driver or display.module == PANEL and not connector:
            continue

        # fbtft has no connector, and is on from its probe.
        in_use = not connector or read(connector / "enabled") == "enabled"
        blanked = in_use and connector is not None and read(connector / "dpms") == "Off"
        if blanked:
            yield note(f"The {display} is blanked, as by a screen saver.",
                       "Press a key. consoleblank=0 on the kernel's command line keeps the console "
                       "lit.")
        yield from check_console(case, display, in_use)
        yield from check_backlight(case, display, in_use and not blanked)
        yield from check_touch(case, display)
