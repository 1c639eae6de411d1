# SPDX-License-Identifier: GPL-2.0-only
"""The benchmark. It stands on the harness of the whole-system tests."""

import sys
from pathlib import Path

sys.path.append(str(Path(__file__).resolve().parents[1] / "system"))
