# SPDX-License-Identifier: GPL-2.0-only

import tempfile
from pathlib import Path

import pytest

pytest.register_assert_rewrite("command", "set_up")

from pi import Pi  # noqa: E402
from set_up import PiOs  # noqa: E402


@pytest.fixture
def pi(tmp_path):
    return Pi(tmp_path)


@pytest.fixture
def pi_os(monkeypatch):
    """Not in tmp_path, which another user may not enter."""
    monkeypatch.delenv("SUDO_USER", raising=False)
    with tempfile.TemporaryDirectory() as folder:
        Path(folder).chmod(0o755)
        yield PiOs(Path(folder))
