# SPDX-License-Identifier: GPL-2.0-only
"""The upgrade from release 1.0.0, on a Raspberry Pi that its user has set up.

The archive in releases/ holds what that release needs to install itself, unchanged, so that the
test needs no history. This made it:

    git archive ae75289 Makefile Kbuild dkms.conf README.md Documentation/install.md debian \\
        drivers dts-overlays scripts/{install,uninstall,build-deb,packaging} tools udev | xz -9e
"""

import subprocess
from pathlib import Path

import pytest

from machine import BOOT, CLONE, DEBIAN, OVERLAYS, PANEL, VERSION, build_deb

OLD = "1.0.0"
ARCHIVE = Path(__file__).with_name("releases") / f"winstar-tft-{OLD}.tar.xz"
EDITED, OWN = "winstar-wf43w.dtbo", "winstar-mine.dtbo"

USERS_FILES = {
    "/etc/default/winstar-tft":
        f'# Only the panel\nWINSTAR_TFT_SKIP="ili2130 ssd1963 bt81x"\nWINSTAR_TFT_BOOT={BOOT}\n',
    f"{BOOT}/config.txt": "dtoverlay=vc4-kms-v3d\r\n[all]\r\n# Mine\r\n"
                          "dtoverlay=winstar-wf70c4,rotate=180\r\n",
    f"{BOOT}/overlays/{EDITED}": "ours, but changed\n",
    f"{BOOT}/overlays/{OWN}": "never ours\n",
    "/etc/pointercal": "36619 -1102 -3979636 -625 20787 -720472 65536 480 272 0",
    "/etc/udev/rules.d/99-touch-calibration.rules":
        'ATTRS{name}=="BT816 Touchscreen", ENV{LIBINPUT_CALIBRATION_MATRIX}="1.2 0 0 0 1.2 0"\n',
}


def install_package(pi, folder):
    subprocess.run(["tar", "-xf", ARCHIVE, "--no-same-owner", "-C", folder], check=True)
    subprocess.run(["make", "-C", folder, "deb"], check=True)
    pi.write("/tmp/old.deb", (folder / f"build/winstar-tft-dkms_{OLD}_all.deb").read_bytes())
    pi.write("/tmp/new.deb", build_deb(VERSION).read_bytes())
    pi.run("dpkg -i /tmp/old.deb")
    return "/usr", "apt-get install -y --no-install-recommends /tmp/new.deb", \
        "dpkg --purge winstar-tft-dkms"


def install_from_clone(pi, folder):
    pi.run("mkdir /tmp/old; cd /tmp/old; tar -x; make install; rm -r /tmp/old",
           subprocess.check_output(["xz", "-dc", ARCHIVE]))
    return "/usr/local", "make install", "make uninstall"


def assert_users_files_stay(pi):
    for path, text in USERS_FILES.items():
        assert pi.run(f"cat {path}") == text


@pytest.mark.parametrize("install_old", [install_package, install_from_clone],
                         ids=["deb", "make-install"])
def test_an_upgrade_replaces_ours_and_keeps_the_users(pi, tmp_path, install_old):
    prefix, upgrade, remove = install_old(pi, tmp_path)
    share = f"{prefix}/share/winstar-tft"
    assert pi.run(f"{prefix}/bin/winstar-tft --version") == f"winstar-tft {OLD}\n"
    assert pi.run("dkms status") == f"winstar-tft/{OLD}, {DEBIAN}, x86_64: installed\n"
    for path, text in USERS_FILES.items():
        pi.write(path, text)
    checksums = f"cd {BOOT}/overlays; sha256sum winstar-*.dtbo"
    before = pi.run(checksums)

    output = pi.run(upgrade)
    assert f"leaving {BOOT}/overlays/{EDITED}" in output
    assert_users_files_stay(pi)
    assert pi.run(f"{prefix}/bin/winstar-tft --version") == f"winstar-tft {VERSION}\n"
    assert pi.run("dkms status") == f"winstar-tft/{VERSION}, {DEBIAN}, x86_64: installed\n"
    assert pi.modules() == {PANEL}
    assert pi.run(f"find /usr/src /var/lib/dkms {share} -name '*{OLD}*'") == ""
    pi.run(f"diff -r '{CLONE}/tools/winstar_tft' {share}/tools/winstar_tft -x __pycache__")

    assert pi.overlays() == OVERLAYS | {OWN} and pi.run(checksums) != before
    pi.run(f"""for name in {" ".join(OVERLAYS - {EDITED})}; do
                   cmp {share}/overlays/raspberrypi/$name {BOOT}/overlays/$name
               done""")
    pi.assert_has_command(prefix)
    assert "no Winstar display" in pi.fails(f"{prefix}/bin/winstar-tft calibrate")

    pi.run(remove)
    assert pi.modules() == set() and pi.overlays() == {EDITED, OWN}
    assert_users_files_stay(pi)
