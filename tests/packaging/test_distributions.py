# SPDX-License-Identifier: GPL-2.0-only
"""How the developers' commands get Debian's packages, and what they say on another system."""

import pytest

COMMANDS = ["make demo", "make test", "make check", "make matrix", "make bench", "make fuzz",
            "make soak", "sim/run wf57d -- true", "sim/soc raspi3b winstar-wf43w"]


@pytest.mark.parametrize("change, name", [
    ("""printf 'PRETTY_NAME="Ubuntu 24.04"\\nVERSION_CODENAME=noble\\n' >/etc/os-release""",
     "Ubuntu 24.04"),
    ("""echo 'PRETTY_NAME="Fedora Linux 43"' >/etc/os-release; rm /usr/bin/{dpkg*,apt*}""",
     "Fedora Linux 43"),
    ("rm /etc/os-release", "Linux")], ids=["ubuntu", "fedora", "unknown"])
def test_another_distribution_is_told_before_anything_is_fetched(debian, change, name):
    debian.run(change)
    before = debian.snapshot()
    for command in COMMANDS:
        assert f"needs Debian 12 or 13, but this system is {name}.\n" in debian.fails(command)
    assert debian.snapshot() == before


def test_apt_runs_only_for_what_is_missing(debian):
    """On Debian 13 the two libraries have other names. Nothing has the name of a mere prefix."""
    debian.write("/tmp/p/DEBIAN/control", "Package: libnew1t64\nVersion: 1\nArchitecture: all\n"
                 "Provides: libnew1 (= 1), libother\nMaintainer: none\nDescription: empty\n")
    debian.run("dpkg-deb -b /tmp/p; dpkg -i /tmp/p.deb")
    script = """. scripts/lib.sh; install_packages() { echo "apt: $*"; }
                need libelf1 libssl3 libnew1 libother libnew1t64 libnew"""
    assert debian.run(script) == "apt: libnew\n"
