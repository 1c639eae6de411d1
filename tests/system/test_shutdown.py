# SPDX-License-Identifier: GPL-2.0-only
"""Every display is dark when the system powers off."""

import pytest

from harness.cases import Case, node
from harness.host import sim_run
from wirings import WIRINGS

PANEL_FIRST, SILENT = node("host", "shutdown-after-panel"), node("host", "silent-shutdown")
CASES = WIRINGS + [
    Case("wf70c4", "panel-first", PANEL_FIRST, rest="off"),
    Case("wf70c4", "pi5", SILENT, rest="supplied"),
    Case("wf70c4", "pi5-panel-first", SILENT + PANEL_FIRST, rest="supplied"),
]


@pytest.mark.parametrize("case", CASES, ids=lambda case: case.name)
def test_shutdown(case):
    result = sim_run(case.board, "cat", "/sys/kernel/debug/sim/backlight", dt=case.dt,
                     options=["--virtual-time"])
    assert result.returncode == 0, result.stderr
    assert int(result.stdout) > 0
    assert f"at power-off: backlight 0 power {case.arguments['rest']}" in result.log
    # The core's word for a panel that is disabled twice.
    assert "Skipping" not in result.log
