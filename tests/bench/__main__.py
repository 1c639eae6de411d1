# SPDX-License-Identifier: GPL-2.0-only
"""Boots the set-ups named, or all, and writes the report, the figures and the chart."""

import json
import os
import sys
from concurrent.futures import ThreadPoolExecutor

from harness.host import TOP, sim_run

from . import chart, report
from .setups import SETUPS
from .targets import figures

OUT = TOP / "build/bench"


def measure(setup):
    """None if a glass was wrong, a model saw a violation or the kernel warned."""
    run = sim_run(setup.board, sys.executable, "-m", "bench.play", setup.name, dt=setup.fragment,
                  options=("--virtual-time", *setup.options), cwd=TOP / "tests")
    if run.returncode:
        print(f"{run.stderr}{setup.name} failed", file=sys.stderr)
        return None
    print(f"Measured {setup.name}", file=sys.stderr)
    return json.loads(run.stdout)


def as_json(results):
    return {name: {"label": SETUPS[name].label, "rotation": SETUPS[name].rotation, **result,
                   "figures": {what: figure._asdict()
                               for what, figure in figures(SETUPS[name], result).items()}}
            for name, result in results.items()}


def main(names):
    for name in names:
        if name not in SETUPS:
            sys.exit(f"no set-up {name}; there are: {' '.join(SETUPS)}")
    names = [name for name in SETUPS if name in names or not names]

    # The longest first, so that the cores end together.
    queue = sorted(names, reverse=True, key=lambda name: (
        SETUPS[name].unit == "strobes") * len(SETUPS[name].scenes))
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        measured = dict(zip(queue, pool.map(measure, map(SETUPS.get, queue))))
    results = {name: measured[name] for name in names if measured[name]}
    failed = [name for name in names if name not in results]

    text = report.markdown(results)
    if failed:
        text += f"\n**Failed, and left out: {', '.join(failed)}.**\n"
    OUT.mkdir(parents=True, exist_ok=True)
    (OUT / "bench.md").write_text(text)
    (OUT / "bench.json").write_text(json.dumps({"setups": as_json(results), "failed": failed}))
    chart.draw(results, OUT / "bench.png")
    print(f"{text}\nWrote bench.md, bench.json and the chart, bench.png, to {OUT}")
    return 1 if failed else 0


sys.exit(main(sys.argv[1:]))
