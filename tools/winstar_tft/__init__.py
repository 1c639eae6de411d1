# SPDX-License-Identifier: GPL-2.0-only
"""The command winstar-tft. It needs only Python's standard library."""

import functools
import re
from pathlib import Path

# The clone, or the installed folder. Both hold the manifest and dkms.conf.
TOP = Path(__file__).resolve().parents[2]


class Failure(Exception):
    """The command cannot go on. The message says why, and what to do."""


@functools.cache
def version() -> str:
    return str(re.findall(r'^PACKAGE_VERSION="(.*)"', (TOP / "dkms.conf").read_text(), re.M)[0])
