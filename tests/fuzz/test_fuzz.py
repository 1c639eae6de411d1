# SPDX-License-Identifier: GPL-2.0-only
"""A short run of each fuzzer from a fixed seed, and proof that it can fail."""

import re
import shutil

import pytest

from fuzzers import Fuzzer

RUNS = {"touch": 60000, "changes": 4000, "compose": 1500}

# (file, text, its replacement)
BUGS = {
    "touch": [
        ("ili2130_report.c", "id >= decoder->contacts", "id > decoder->contacts"),
        ("ili2130_report.c", "checksum != decoder->last_checksum", "true"),
    ],
    "changes": [
        ("gram_motion.c", "pane->x2 + min(dx, 0)", "pane->x2"),
        ("gram_rects.c", " < sweep->below + GRAM_OPEN_RECTS", " <= sweep->below + GRAM_OPEN_RECTS"),
    ],
    "compose": [
        ("bt81x_layout.c", "y + 1 < a.rows", "y + 2 < a.rows"),
        ("bt81x_compose.c", "((own | slots) & all) != all", "all"),
    ],
}


@pytest.mark.parametrize("name", RUNS)
def test_it_finds_planted_bugs_and_no_other(name, tmp_path):
    """In one test, since the build takes as long as the run."""
    options = ("-seed=1", f"-runs={RUNS[name]}")
    fuzzer = Fuzzer(name, tmp_path)
    result = fuzzer.run(*options)
    assert result.returncode == 0, result.stderr[-4000:]
    assert result.executions == RUNS[name]

    coverage = fuzzer.coverage()
    sources = {source.name: source for source in fuzzer.target.sources}
    for file in sources:
        assert coverage[file][0] >= 0.95 * coverage[file][1], coverage

    planted = []
    for file, text, bug in BUGS[name]:
        original = sources[file].read_text()
        assert original.count(text) == 1
        (tmp_path / file).write_text(original.replace(text, bug))
        fuzzer.replace(*planted, tmp_path / file)
        planted = [sources[file]]

        shutil.rmtree(tmp_path / "corpus")
        (tmp_path / "corpus").mkdir()
        result = fuzzer.run(*options)
        assert re.search(r"Assertion `.*' failed|ERROR: AddressSanitizer|runtime error",
                         result.stderr), f"'{bug}' in {file} went unnoticed"
