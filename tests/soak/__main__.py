# SPDX-License-Identifier: GPL-2.0-only
"""Shares the soak out among the boards, runs each, and prints the figures."""

import argparse
import collections
import json
import resource
import subprocess
import sys
import tempfile
from pathlib import Path

from harness.host import keep_to_one_cpu, sim_run

from .memory import MOST_GROWTH_KIB
from .plan import PLANS

COLUMNS = {"frames": "Frames", "binds": "Binds", "checks": "Panel checks", "struck": "Faults",
           "recoveries": "Recoveries", "traffic": "Bytes or strobes", "seconds": "Simulated s",
           "frames_kib": "KiB over frames", "binds_kib": "KiB over binds", "cpu": "CPU s"}


def count(text):
    if not text.isdecimal():
        raise argparse.ArgumentTypeError(f"{text} is not a whole number, 0 or more")
    return int(text)


def parse_arguments():
    parser = argparse.ArgumentParser("tests/soak/run", description=sys.modules["soak"].__doc__)
    parser.add_argument("--frames", type=count, default=100000, help="over all boards")
    parser.add_argument("--binds", type=count, default=1000, help="over all boards")
    parser.add_argument("--seed", type=count, default=1)
    parser.add_argument("--boards", choices=PLANS, nargs="+", default=list(PLANS),
                        help="run only the shares of these")
    return parser.parse_args()


def share(total, board):
    """The shares add up to the total exactly."""
    before = sum(PLANS[name].share for name in list(PLANS)[:list(PLANS).index(board)])
    whole = sum(plan.share for plan in PLANS.values())
    return total * (before + PLANS[board].share) // whole - total * before // whole


def cpu_seconds():
    return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])


def soak(library, board, arguments):
    """Returns the board's figures, or None after saying why it failed."""
    frames, binds = share(arguments.frames, board), share(arguments.binds, board)
    start = cpu_seconds()
    result = sim_run(board, sys.executable, "-m", "soak.guest", library, board,
                     *map(str, (arguments.seed, frames, binds)), dt=PLANS[board].dt,
                     options=["--virtual-time", f"--timeout={300 + frames // 10 + 5 * binds}"],
                     preexec_fn=keep_to_one_cpu)
    if result.returncode:
        print(*result.log.splitlines()[-20:], result.stderr,
              f"{board} failed with status {result.returncode}. To repeat it: make soak "
              f"BOARDS={board} SEED={arguments.seed} FRAMES={arguments.frames} "
              f"BINDS={arguments.binds}", sep="\n", file=sys.stderr)
        return None
    figures = json.loads(result.stdout)
    return figures | {"struck": sum(figures["faults"].values()),
                      "cpu": round(cpu_seconds() - start)}


def print_row(name, cells):
    print(f"{name:10}", *(f"{cells[key]:>{len(title)}}" for key, title in COLUMNS.items()),
          sep="  ", flush=True)


def main():
    arguments = parse_arguments()
    results = {}
    print_row("Board", COLUMNS)
    with tempfile.TemporaryDirectory() as folder:
        library = Path(folder, "painter.so")
        subprocess.run(["gcc", "-O3", "-Wall", "-Werror", "-shared", "-fPIC", "-o", library,
                        Path(__file__).with_name("painter.c")], check=True)
        for board in arguments.boards:
            results[board] = soak(library, board, arguments)
            if results[board]:
                print_row(board, results[board])

    failed = [board for board, figures in results.items() if not figures]
    if failed:
        sys.exit(f"The soak failed on {', '.join(failed)}.")

    print_row("All", {key: (max if key.endswith("_kib") else sum)(
        figures[key] for figures in results.values()) for key in COLUMNS})
    faults = sum((collections.Counter(one["faults"]) for one in results.values()),
                 collections.Counter())
    print("Faults:", ", ".join(f"{name} {times}" for name, times in sorted(faults.items())))
    print(f"Seed {arguments.seed}: the panel was always right, and the kernel's memory never "
          f"grew by more than {MOST_GROWTH_KIB} KiB.")


main()
