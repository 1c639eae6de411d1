# SPDX-License-Identifier: GPL-2.0-only
"""winstar-tft doctor. Each check is a module whose check() yields findings, and only reads."""

import re
from collections.abc import Iterator

from ..hardware import Hardware, Part
from . import clock, drivers, messages, nodes, overlay, pins, report, screen, settings
from .case import Case
from .findings import Finding, Level

# In the order in which things happen at boot, so that a cause comes before its effects.
CHECKS = (overlay.check, nodes.check, pins.check, drivers.check, messages.check, screen.check,
          clock.check, settings.check)


def examine(case: Case) -> list[Finding]:
    found = dict.fromkeys([*(finding.completed() for check in CHECKS for finding in check(case)),
                           *case.gaps])
    return sorted(found, key=lambda finding: list(Level).index(finding.level))


def state(case: Case, part: Part) -> str:
    words = [f"driver {part.driver}" if part.driver else "no driver"]
    if health := case.hardware.debug_file(part, "health"):
        words.append(f"health {health}")
    counts = case.hardware.counters(part)
    words += [f"{name} {count}" for name, count in counts.items()
              if name not in ("bytes", "bus_ns")]
    if bus := drivers.bus(part):
        words.append(bus)
    return f"{part}: {', '.join(words)}"


def describe(case: Case, findings: list[Finding], problems: int) -> Iterator[str]:
    yield f"{case.hardware.model or 'An unknown board'}, Linux {case.system.release}"
    yield from (state(case, part) for part in case.hardware.parts)
    yield from (f"\n{finding}" for finding in findings)
    if problems:
        yield f"\n{problems} problem{'s' if problems > 1 else ''} found."
    else:
        notes = any(finding.level == Level.NOTE for finding in findings)
        yield (f"\nNo problem found{' in what could be checked' if case.gaps else ''}"
               f"{', but see the notes' if notes else ''}.")
        yield "If the screen is dark or wrong all the same, run: sudo winstar-tft test"


def run(hardware: Hardware, with_report: bool) -> int:
    """Returns the exit status."""
    case = Case(hardware)
    findings = examine(case)
    problems = sum(finding.level == Level.PROBLEM for finding in findings)

    text = "\n".join(describe(case, findings, problems))
    if with_report:
        text = report.scrub(case, "\n".join([text, *report.text(case)]))
    # A damaged file must not reach the terminal as its control characters.
    print(re.sub(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]", "?", text))
    return 1 if problems else 0
