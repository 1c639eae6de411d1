# SPDX-License-Identifier: GPL-2.0-only
"""Starts the simulator from a test."""

import subprocess
import tempfile
from pathlib import Path

TOP = Path(__file__).resolve().parents[3]


def sim_run(board, *command, dt="", options=(), **more):
    """Returns the finished process, with the kernel's log as `log`."""
    with tempfile.TemporaryDirectory() as folder:
        fragment, log = Path(folder, "test.dts"), Path(folder, "log")
        fragment.write_bytes(dt if isinstance(dt, bytes) else dt.encode())
        log.touch()
        result = subprocess.run(
            [TOP / "sim/run", board, "--dt", fragment, "--log", log, *options, "--", *command],
            capture_output=True, encoding="latin-1", **more)
        result.log = log.read_text(errors="replace")
    return result
