# SPDX-License-Identifier: GPL-2.0-only
"""winstar-tft setup asks first, changes all files or none, and can be undone."""

import fcntl
import itertools
import json
import os
import subprocess
import sys

import pytest

from command import COMMAND
from pi import BOOT, CONFIG, STOCK
from set_up import CMDLINE, KANSHI, RC, RECORD, RULES, STOCK_CMDLINE
from winstar_tft import setup


@pytest.fixture
def pi(pi_os):
    pi_os.write(CONFIG, STOCK.replace("[all]\n", "").replace("#dtparam=spi", "dtparam=spi"))
    return pi_os.add_desktop()


def test_it_shows_the_changes_and_asks(pi):
    before = pi.snapshot()
    for arguments, answer, status in [("--dry-run", "y\n", 0), ("--dry-run --yes", "", 0),
                                      ("", "\n", 1), ("", "no\n", 1), ("", "", 2)]:
        result = pi.setup(f"wf70h {arguments}", answer)
        assert result.status == status and pi.snapshot() == before
        assert "  - dtparam=spi=on\n" in result.text
        assert "  + dtoverlay=winstar-wf70h" in result.text
    assert pi.setup("wf70h --yes", "").status == 0 and pi.snapshot() != before


def test_a_file_that_changes_while_it_asks(pi, monkeypatch):
    monkeypatch.setattr(setup, "agrees", lambda: not pi.write(CMDLINE, "mine"))
    before = pi.read(CONFIG)
    assert "cmdline.txt has just changed" in pi.setup("wf70h").text
    assert (pi.read(CONFIG), pi.read(CMDLINE)) == (before, "mine")


def test_one_at_a_time(pi):
    folder = os.open(pi.path(BOOT), os.O_RDONLY)
    fcntl.flock(folder, fcntl.LOCK_EX)
    pi.refuses("wf70h", "another winstar-tft setup")
    os.close(folder)


@pytest.mark.parametrize("function", ["fsync", "replace"])
def test_a_failure_at_any_step_changes_nothing(pi, monkeypatch, function):
    real = getattr(os, function)
    for arguments in ("wf70c4 --rotate 90", "--undo"):
        before = pi.snapshot()
        for failing in itertools.count():
            calls = itertools.count()

            def flaky(*given):
                if next(calls) == failing:
                    raise OSError(5, "Input/output error")
                real(*given)

            monkeypatch.setattr(os, function, flaky)
            result = pi.setup(arguments)
            if result.status == 0:
                break
            assert "Input/output error" in result.text and pi.snapshot() == before, failing
        assert failing >= 3


ON_A_SMALL_PARTITION = """
    cp -r "$1" "$1.copy"; mount -t tmpfs -o size=1m tmpfs "$1"; cp -r "$1.copy/." "$1"
    eval "$2" 2>/dev/null || true
    "$3" -c "$4" "$5" 2>&1 | tail -n 2
    rm -f "$1/filler" 2>/dev/null || true
    diff -r "$1" "$1.copy"
"""
RUN = """import sys, pathlib
from winstar_tft import cli, system
cli.System = lambda root=pathlib.Path(sys.argv[1]): system.System(root)
sys.argv[1:] = ["setup", "wf70h", "--yes"]
cli.main()"""


@pytest.mark.parametrize("spoil, words", [
    ('cat /dev/zero >"$1/filler"', "No space left"),
    # The old options name a user that the namespace does not know.
    ('mount --options-mode=ignore -o remount,ro "$1"', "mount -o remount,rw")])
def test_a_full_or_read_only_partition(pi_os, spoil, words):
    namespace = ["--mount"] + (["--map-root-user"] if os.geteuid() else [])
    output = subprocess.check_output(
        ["unshare", *namespace, "sh", "-ec", ON_A_SMALL_PARTITION, "sh", pi_os.path(BOOT), spoil,
         sys.executable, RUN, pi_os.root], text=True)
    assert words in output and "Nothing was changed" in output, output
    assert not [*pi_os.path("/var/lib").iterdir(), *pi_os.path(RULES).parent.iterdir()]


def test_undo_keeps_what_the_user_has_changed_since(pi):
    old = pi.read(CONFIG)
    pi.done("wf70c4 --rotate 90")
    pi.write(CONFIG, pi.read(CONFIG).replace("audio=on", "audio=off") + "gpu_mem=128\n")
    pi.edit(CMDLINE, "rootwait", "rootwait quiet")
    pi.edit(RC, "</openbox_config>", "  <theme/>\n</openbox_config>")
    pi.edit(KANSHI, "90\n}", "90 scale 2\n}")
    kanshi = pi.read(KANSHI)

    # Also through a later setup.
    pi.done("wf70c4 noints")
    pi.done("--undo")
    assert pi.read(CONFIG).split() == (old.replace("audio=on", "audio=off")
                                       + "[all] gpu_mem=128").split()
    assert pi.read(CMDLINE) == f"{STOCK_CMDLINE} quiet"
    assert "<theme/>\n</openbox_config>" in pi.read(RC) and "touch" not in pi.read(RC)
    assert pi.read(KANSHI) == kanshi
    assert not pi.path(RECORD).exists() and not list(pi.root.rglob("*.winstar-tft.*"))


def test_undo_leaves_a_line_of_its_own_that_the_user_has_changed(pi):
    pi.done("wf70h")
    pi.edit(CONFIG, "winstar-wf70h", "winstar-wf70h,touch")
    pi.edit(CONFIG, "\n", "\r\n")
    pi.path(RULES).unlink()
    assert f"{CONFIG} no longer has this" in pi.done("--undo")
    assert "[all]\r\n# Added by winstar-tft setup\r\ndtoverlay=winstar-wf70h,touch\r\n" in \
        pi.read(CONFIG)
    assert "\r\ndtparam=spi=on\r\n" in pi.read(CONFIG) and not pi.path(RULES).exists()


def test_the_record(pi):
    """This is format 1, which must keep opening."""
    record = {"format": "winstar-tft-setup", "version": 1, "choices": {}, "files": {
        CONFIG: {"before": "# \xe9\n", "after": "# \xe9\na=1\n", "user": None, "by_words": False,
                 "folders": []}}}
    for text, words in [("{", "is damaged"), ("[]", "is damaged"),
                        (json.dumps(record | {"version": 2}), "newer winstar-tft")]:
        pi.write(RECORD, text)
        pi.refuses("--undo", RECORD, words)
    pi.write(RECORD, json.dumps(record))
    pi.write(CONFIG, b"# \xe9\na=1\n")
    pi.done("--undo")
    assert pi.path(CONFIG).read_bytes() == b"# \xe9\n"


def test_console_wants_a_framebuffer():
    for name, words in ((os.devnull, "not a framebuffer"), ("/no/such/fb", "No such file")):
        done = subprocess.run([COMMAND, "console", name], capture_output=True, text=True)
        assert done.returncode == 2 and words in done.stderr
