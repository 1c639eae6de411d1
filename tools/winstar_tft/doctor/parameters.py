# SPDX-License-Identifier: GPL-2.0-only
"""The parameters that config.txt gives to an overlay of ours."""

from collections.abc import Iterator

from ..firmware import filters, loader
from ..firmware.config import Config, Setting
from ..firmware.loader import Outcome, Overlay
from ..firmware.overlays import Request
from . import effects, running, timing, values
from .blobs import Blob
from .case import Case
from .findings import Finding, Level, nearest, problem

WF70C4, WF70C4_PI5 = "winstar-wf70c4", "winstar-wf70c4-pi5"
PWM_PIN, PWM_CHANNEL = "backlight-pwm-gpio", "backlight-pwm-chan"
GENERIC = "winstar-ssd1963"
# Parameters of the stock DPI overlay, from which a timing may have been copied.
DPI_ONLY = {"de-invert": "The SSD1963's DE is always active high.",
            "interlaced": "The SSD1963 cannot interlace."}


def check_names(case: Case, request: Request, blob: Blob) -> Iterator[Finding]:
    board = case.tree["/__overrides__"].properties
    for one in request.parameters:
        if request.name == GENERIC and one.name in DPI_ONLY:
            yield problem(f"{one.line.place}: {request.name} has no parameter '{one.name}'.",
                          f"{DPI_ONLY[one.name]} Remove {one.text}.")
        elif one.name not in blob.parameters and one.name not in board:
            right = nearest(one.name, blob.parameters) or nearest(one.name, board, 0.8)
            # A dtparam line may be for the board, and be known to the firmware alone.
            yield problem(f"{one.line.place}: {request.name} has no parameter '{one.name}'.",
                          f"Did you mean {right}?" if right else
                          f"It has: {', '.join(sorted(blob.parameters))}.",
                          sure=one.line is request.line or right in blob.parameters)


def check_channel(case: Case, request: Request, overlay: Overlay,
                  outcome: Outcome) -> Iterator[Finding]:
    """Each pin has one PWM channel, which the overlay for this Pi knows."""
    models = filters.model_filters(case.hardware.model)
    if not (case.config and request.line and models and request.name in (WF70C4, WF70C4_PI5)):
        return
    right = WF70C4_PI5 if "pi5" in models else WF70C4
    knowing = Blob(case.config, right).overlay
    if not knowing or any(not {PWM_PIN, PWM_CHANNEL} <= one.parameters.keys()
                          for one in (overlay, knowing)):
        return

    pin = values.pin_of(overlay, outcome, PWM_PIN)
    channel = overlay.cell(outcome.properties, overlay.parameters[PWM_CHANNEL][0])
    wanted = loader.number((knowing.parameters[PWM_PIN][0].table or {}).get(str(pin)) or "none")
    if None not in (channel, wanted) and channel != wanted:
        yield problem(f"{request.line.place}: on this Pi, GPIO {pin} has PWM channel {wanted}, not "
                      f"{channel}, so the backlight stays dark.",
                      f"Use {right}." if request.name != right else
                      f"Remove {PWM_CHANNEL}, or write {PWM_CHANNEL}={wanted}")


def check_dimmers(line: Setting, outcome: Outcome) -> Iterator[Finding]:
    if {"backlight", "solomon,backlight-pwm-hz"} <= {name for _, name in outcome.properties}:
        yield problem(f"{line.place}: backlight-pwm dims from a GPIO, and backlight-pwm-hz from "
                      "the SSD1963. The driver refuses both together.", "Remove one of the two.")


def check_own(case: Case, request: Request, blob: Blob, is_running: bool) -> Iterator[Finding]:
    """`is_running` says that the running device tree comes from this line."""
    yield from check_names(case, request, blob)
    overlay, own = blob.overlay, blob.own(request)
    if not overlay or not request.line:
        return

    outcome, reported = overlay.load(effects.pairs(own)), set()
    for index, one in enumerate(own):
        # The firmware does not get what a flawed line means.
        if one.line.flaws:
            continue
        if finding := values.check(overlay, outcome, one, case.hardware.model) or \
                effects.check(overlay, outcome, own, index):
            reported |= {one.name} if finding.level == Level.PROBLEM else set()
            yield finding
    yield from check_channel(case, request, overlay, outcome)
    yield from check_dimmers(request.line, outcome)
    if not reported:
        yield from timing.check(request.line, overlay, outcome)

    # A filter that Linux cannot judge may have kept a parameter out.
    reported |= {one.name for one in own if one.line.filters != request.line.filters
                 and not all(each.passes for each in one.line.filters)}
    if is_running and not outcome.refused:
        yield from running.check(overlay, case.tree, request.line, effects.pairs(own), reported)


def check_strays(case: Case, config: Config, ours: Request, blob: Blob,
                 requests: list[Request]) -> Iterator[Finding]:
    """Parameters of ours on dtparam lines that belong to another overlay, or to none."""
    board = case.tree["/__overrides__"].properties
    for other in requests:
        strays = [one for one in other.parameters if one.line is not other.line
                  and one.name in blob.parameters and one.name not in board]
        if other is ours or not strays or not ours.line:
            continue
        theirs = Blob(config, other.name).parameters
        for one in strays:
            if one.name not in theirs:
                yield problem(f"{one.line.place}: the firmware gives {one.name} to "
                              f"{other.name or 'the board itself'}, not to {ours.name}.",
                              f"Move it straight below {ours.line.place}.")

    # A parameter on a line of its own, as if it were a setting.
    for line in config.settings:
        if line.applies and line.key in blob.parameters and ours.line:
            yield problem(f"{line.place}: the firmware has no setting {line.key}.",
                          f"Write dtparam={line.text} straight below {ours.line.place}.")
