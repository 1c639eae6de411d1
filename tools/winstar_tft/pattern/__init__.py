# SPDX-License-Identifier: GPL-2.0-only
"""winstar-tft test: shows the pattern on the right display, and draws its touches."""

import contextlib
import math
import os
import select
import signal
import time
from collections.abc import Iterator

from .. import Failure
from ..hardware import FBTFT, PANEL, Hardware, Part, is_at_zero
from . import fbdev, kms, picture
from .canvas import Canvas
from .delivery import DOCTOR, POLL_SECONDS, Delivery, no_driver
from .touch import Touchscreen
from .trails import Trails

WIPE_SECONDS = 3
ENDING_SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)

LEGEND = """\
Each colour should match its name, and the text should read the right way round.
The white line should run along all four edges, with eight yellow steps at each.
Each named box should have stripes, fainter to the right. Each ramp should be even."""

Output = kms.Output | fbdev.Output


def choose_display(hardware: Hardware, name: str | None) -> Part:
    if not hardware.displays:
        raise Failure(f"there is no Winstar display in the device tree. {DOCTOR}")
    found = [display for display in hardware.displays if not name or name.upper() == display.name
             or display.device and name == display.device.name]
    if len(found) != 1:
        raise Failure(f"{'there are several displays' if found else f'there is no display {name}'}."
                      f" Give --display one of: {', '.join(map(str, hardware.displays))}")
    if not found[0].driver:
        raise no_driver(hardware, found[0])
    return found[0]


def take_output(hardware: Hardware, display: Part) -> contextlib.AbstractContextManager[Output]:
    connector, framebuffer = hardware.connector(display), hardware.framebuffer(display)
    if connector:
        return kms.take(hardware.system, connector)
    if display.module == FBTFT and framebuffer is not None:
        return fbdev.take(hardware.system, framebuffer)
    raise Failure(f"no display controller has taken the {display}. {DOCTOR}")


def touch_files(controller: Part | None) -> list[str]:
    return [f"/dev/input/{event.name}"
            for event in (controller.find("input/input*/event*") if controller else [])]


def open_touch(stack: contextlib.ExitStack, controller: Part | None,
               given: str | None) -> Touchscreen | None:
    own = touch_files(controller)
    if given == "none":
        return None
    if not given and not own:
        print(f"The {controller} has no touch device. {DOCTOR}" if controller else
              "No touch controller was found. If there is one, name it with --touch.")
        return None

    path = given or own[0]
    try:
        fd = os.open(path, os.O_RDONLY | os.O_NONBLOCK | os.O_NOCTTY)
    except OSError as error:
        if given:
            raise
        print(f"Touches will not be drawn: {explain(error, path)}")
        return None
    stack.callback(os.close, fd)
    touch = Touchscreen(fd, path)
    print(f"Touches come from {path}, up to {len(touch.slots)} at a time.")
    return touch


def explain(error: OSError, subject: str) -> str:
    advice = "Run this with sudo." if isinstance(error, PermissionError) else DOCTOR
    return f"{error.filename or subject}: {error.strerror}. {advice}"


@contextlib.contextmanager
def ending_signals() -> Iterator[int]:
    """A file that a signal makes readable. No signal can then cut the cleaning up short."""
    readable, writable = os.pipe2(os.O_NONBLOCK | os.O_CLOEXEC)
    handlers = {number: signal.signal(number, lambda *_: None) for number in ENDING_SIGNALS}
    signal.set_wakeup_fd(writable)
    try:
        yield readable
    finally:
        signal.set_wakeup_fd(-1)
        for number, handler in handlers.items():
            signal.signal(number, handler)
        os.close(readable)
        os.close(writable)


def follow(output: Output, trails: Trails, touch: Touchscreen | None, ending: int,
           end: float, delivery: Delivery) -> bool:
    """Returns whether a signal has ended it."""
    wipe = math.inf
    reports = [touch.fingers()] if touch else []
    while (now := time.monotonic()) < end:
        for fingers in reports:
            for line in trails.follow(fingers):
                print(line)
            wipe = now + WIPE_SECONDS if trails.drawn and not fingers else math.inf
        if now >= wipe:
            trails.wipe()
            wipe = math.inf
        if lines := trails.canvas.take_changes():
            output.show(trails.canvas, lines)
        delivery.poll()

        wait = min(max(min(end, wipe) - time.monotonic(), 0), POLL_SECONDS)
        if ending in select.select([ending, *([touch.fd] if touch else [])], [], [], wait)[0]:
            return True
        reports = list(touch.reports()) if touch else []
    return False


def run(hardware: Hardware, name: str | None, touch_path: str | None,
        seconds: float | None) -> None:
    display = choose_display(hardware, name)
    controller = hardware.touch_controller(display)
    turned = controller and hardware.turns_touch(controller)
    try:
        with contextlib.ExitStack() as stack:
            ending = stack.enter_context(ending_signals())
            output = stack.enter_context(take_output(hardware, display))
            touch = open_touch(stack, controller, touch_path)

            # The other drivers turn the picture themselves.
            canvas = Canvas(output.width, output.height, output.depth,
                            display.rotation if display.module == PANEL else 0)
            picture.draw(canvas, display, hardware.data_lines(display))
            output.show(canvas, canvas.take_changes())
            end = time.monotonic() + (seconds or math.inf)

            delivery = Delivery(hardware, display)
            delivery.settle()
            print(f"{delivery.verdict()} Ctrl-C ends the test.\n{LEGEND}")
            if controller and controller is not display and \
                    hardware.debug_file(controller, "health") == "failed":
                print(f"The {controller} does not answer. Is the module connected? {DOCTOR}")
            if any(map(is_at_zero, hardware.backlights(display))):
                print(f"The backlight is at zero, so nothing can be seen. {DOCTOR}")
            trails = Trails(canvas, 0 if turned else display.rotation)
            delivery.finish(at_once=follow(output, trails, touch, ending, end, delivery))
    except BrokenPipeError:
        # Nobody reads on, and Python would complain of that again as it ends.
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    except OSError as error:
        raise Failure(explain(error, f"the {display}")) from None
