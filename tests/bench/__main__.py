# SPDX-License-Identifier: GPL-2.0-only
"""Measures the parts named, or all, and writes the report, the figures and the chart."""

import functools
import json
import os
import sys
from concurrent.futures import ThreadPoolExecutor

from harness.host import TOP, sim_run

from . import chart, health, report, smp
from .setups import SETUPS
from .targets import figures

OUT = TOP / "build/bench"


def in_guest(board, module, *arguments, dt="", options=()):
    run = sim_run(board, sys.executable, "-m", f"bench.{module}", *arguments, dt=dt,
                  options=("--timeout", "1800", *options), cwd=TOP / "tests")
    assert run.returncode == 0, run.stderr
    return json.loads(run.stdout)


def play(setup):
    return in_guest(setup.board, "play", setup.name, dt=setup.fragment,
                    options=("--virtual-time", *setup.options))


def play_checked():
    return {setup.name: in_guest(setup.board, "health", setup.name, dt=setup.fragment,
                                 options=("--virtual-time", *setup.options))
            for setup in health.CHECKED.values()}


# The other parts, of which some run in real time, and so alone: how to measure and report each.
SECTIONS = {
    "health": (play_checked, report.health_check),
    "smp": (smp.measure, report.two_cpus),
    "cpu": (lambda: in_guest("wf57d", "changes"), report.cpu),
}


def measure(name):
    """None if a glass was wrong, a model saw a violation or the kernel warned."""
    job = SECTIONS[name][0] if name in SECTIONS else functools.partial(play, SETUPS[name])
    try:
        result = job()
    except AssertionError as error:
        print(f"{error}\n{name} failed", file=sys.stderr)
        return None
    print(f"Measured {name}", file=sys.stderr)
    return result


def measure_all(names):
    # The longest first, so that the cores end together.
    queue = sorted((name for name in names if name in SETUPS), reverse=True, key=lambda name: (
        len(SETUPS[name].scenes) * SETUPS[name].size[1]))
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        measured = dict(zip(queue, pool.map(measure, queue)))
    return {name: measured[name] if name in SETUPS else measure(name) for name in names}


def as_json(results):
    return {name: {"label": SETUPS[name].label, "rotation": SETUPS[name].rotation, **result,
                   "figures": {what: figure._asdict()
                               for what, figure in figures(SETUPS[name], results).items()}}
            for name, result in results.items()}


def main(wanted):
    parts = [*SETUPS, *SECTIONS]
    for name in wanted:
        if name not in parts:
            sys.exit(f"the benchmark has no part {name}; there are: {' '.join(parts)}")

    measured = measure_all([name for name in parts if name in wanted or not wanted])
    results = {name: measured[name] for name in SETUPS if measured.get(name)}
    sections = {name: measured[name] for name in SECTIONS if measured.get(name)}
    failed = [name for name, result in measured.items() if not result]

    text = "\n".join((report.markdown(results),
                      *(SECTIONS[name][1](result) for name, result in sections.items())))
    if failed:
        text += f"\n**Failed, and left out: {', '.join(failed)}.**\n"
    OUT.mkdir(parents=True, exist_ok=True)
    (OUT / "bench.md").write_text(text)
    (OUT / "bench.json").write_text(
        json.dumps({"setups": as_json(results), **sections, "failed": failed}))
    chart.draw(results, OUT / "bench.png")
    print(f"{text}\nWrote bench.md, bench.json and the chart, bench.png, to {OUT}")
    return 1 if failed else 0


sys.exit(main(sys.argv[1:]))
