# SPDX-License-Identifier: GPL-2.0-only
"""The command line."""

import argparse
import io
import math
import signal
import sys
from pathlib import Path

from . import Failure, version
from .hardware import Hardware
from .system import System

CANNOT_RUN = 2


def seconds(text: str) -> float:
    try:
        value = float(text)
    except ValueError:
        value = math.nan
    if not 0 < value < math.inf:
        raise argparse.ArgumentTypeError(f"'{text}' is not a number of seconds above 0")
    return value


def add_setup(setup: argparse.ArgumentParser) -> None:
    setup.add_argument("module", nargs="?", metavar="MODULE",
                       help="wf70c4, wf70h, wf57d or wf43w, or an overlay such as wf70h-smi")
    setup.add_argument("parameters", nargs="*", metavar="PARAMETER",
                       help="a parameter of the overlay, such as touch or speed=20000000")
    setup.add_argument("--rotate", type=int, choices=(0, 90, 180, 270),
                       help="rotate the picture counter-clockwise by this many degrees")
    setup.add_argument("--remove", action="append", default=[], metavar="NAME",
                       help="take this parameter off the overlay's line")
    setup.add_argument("--console", choices=("module", "hdmi"),
                       help="where the text console goes; at first, the module")
    setup.add_argument("--desktop", choices=("module", "hdmi", "both"),
                       help="where the desktop goes; at first, both if this Pi can do that")
    setup.add_argument("--user", metavar="NAME",
                       help="whose desktop to set up; by default the user who ran sudo")
    setup.add_argument("--undo", action="store_true",
                       help="take back all that setup has changed, and keep your own changes")
    setup.add_argument("-y", "--yes", action="store_true", help="do not ask")
    setup.add_argument("-n", "--dry-run", action="store_true", help="only show the changes")


def parser() -> argparse.ArgumentParser:
    top = argparse.ArgumentParser(prog="winstar-tft",
                                  description="Set up, diagnose and test a Winstar TFT module.")
    top.add_argument("--version", action="version", version=f"winstar-tft {version()}")
    commands = top.add_subparsers(dest="command", required=True)

    add_setup(commands.add_parser(
        "setup", help="set a Raspberry Pi up for a module",
        description="Set a Raspberry Pi up for a module: config.txt, the console and the desktop. "
        "It shows its changes and asks first. What you leave out stays as it is.",
        epilog="Example: sudo winstar-tft setup wf70h --rotate 90 touch"))

    doctor = commands.add_parser(
        "doctor", help="say why the display or its touch panel does not work",
        description="Say why the display or its touch panel does not work, and what to do. It "
        "changes nothing, and sees most as root.",
        epilog="The exit status is 1 if there is a problem, and 0 if none was found.")
    doctor.add_argument("--report", action="store_true",
                        help="add what a bug report needs, and nothing private")

    test = commands.add_parser(
        "test", help="show a test pattern, and draw touches",
        description="Show a test pattern, and draw touches on it, until Ctrl-C.")
    test.add_argument("--seconds", type=seconds, metavar="N", help="end after this long")
    test.add_argument("--display", metavar="NAME",
                      help="which of several displays: a module, such as WF43W, or a device, "
                      "such as spi0.0")
    test.add_argument("--touch", metavar="DEVICE",
                      help="a /dev/input/event file in place of the module's own, or none")

    calibrate = commands.add_parser(
        "calibrate", help="calibrate a resistive touch panel",
        description="Show crosses to tap, check the result, and store it for libinput and tslib. "
        "The WF70H, WF57D and WF43W need this; the WF70C4 does not.")
    calibrate.add_argument("--display", metavar="NAME", help="which of several displays")
    either = calibrate.add_mutually_exclusive_group()
    either.add_argument("--touch", metavar="DEVICE",
                        help="a /dev/input/event file in place of the module's own")
    either.add_argument("--reset", action="store_true",
                        help="remove the stored calibration, and bring back any earlier one")

    console = commands.add_parser(
        "console", help="move the text console to a display",
        description="Move the text console to a display, until the next boot.")
    console.add_argument("framebuffer", type=Path, metavar="FRAMEBUFFER",
                         help="such as /dev/winstar-tft/wf43w/fb or /dev/fb0")

    udev = commands.add_parser(
        "udev", help="print a device's properties, for the udev rules",
        description="Print the properties that the udev rules give a device, if it is a Winstar "
        "display's.")
    udev.add_argument("device", type=Path, metavar="FOLDER",
                      help="the device's folder, such as /sys/class/input/event0")
    return top


def parse(words: list[str]) -> argparse.Namespace:
    top = parser()
    arguments, rest = top.parse_known_args(words)
    # argparse does not take the parameters that follow an option.
    if arguments.command == "setup" and not any(word.startswith("-") for word in rest):
        given = [*filter(None, [arguments.module]), *arguments.parameters, *rest]
        arguments.module, *arguments.parameters = given or [None]
    elif rest:
        top.error(f"unrecognized arguments: {' '.join(rest)}")
    return arguments


def main() -> int:
    arguments = parse(sys.argv[1:])
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace", line_buffering=True)

    # A slow board loads only the part that it needs.
    try:
        if arguments.command == "doctor":
            from .doctor import run as doctor
            signal.signal(signal.SIGPIPE, signal.SIG_DFL)
            return doctor(Hardware(System()), arguments.report)
        if arguments.command == "calibrate":
            from . import calibrate
            if arguments.reset:
                calibrate.reset(Hardware(System()), arguments.display)
                return 0
            return calibrate.run(Hardware(System()), arguments.display, arguments.touch)
        if arguments.command == "setup":
            from .setup import run as setup
            return setup(Hardware(System()), arguments)
        if arguments.command == "console":
            from .console import run as console
            console(arguments.framebuffer)
            return 0
        if arguments.command == "udev":
            from .udev import run as udev
            udev(Hardware(System()), arguments.device)
            return 0

        from .pattern import run as test
        test(Hardware(System()), arguments.display, arguments.touch, arguments.seconds)
        return 0
    except Failure as failure:
        print(f"winstar-tft: {failure}", file=sys.stderr)
        return CANNOT_RUN
    except KeyboardInterrupt:
        return 128 + signal.SIGINT
