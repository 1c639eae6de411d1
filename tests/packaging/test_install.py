# SPDX-License-Identifier: GPL-2.0-only
"""make install and make uninstall."""

import pytest

from machine import (BOOT, DEBIAN, EDIT, OVERLAYS, PANEL, PANEL_SOURCE, VERSION, build_deb,
                     kernel_hooks, read_only)


def test_install_again_and_uninstall_leave_nothing(pi):
    other = "6.1.0-90-other"
    pi.add_kernel(other)
    before = pi.snapshot()

    output = pi.run("make install")
    assert f"{BOOT}/config.txt" in output and "    dtoverlay=winstar-wf70c4\n" in output
    assert "    sudo winstar-tft setup MODULE\n" in output
    assert pi.modules() == pi.modules(other) == {PANEL}
    assert pi.overlays() == OVERLAYS
    pi.assert_has_command("/usr/local")
    assert before <= pi.snapshot()

    # A new version, with one overlay fewer. One kernel has lost its headers meanwhile.
    output = pi.run(f"""
        cp -a . /tmp/new; cd /tmp/new
        sed -i '/^PACKAGE_VERSION=/s/{VERSION}/9.0/' dkms.conf
        {EDIT} {PANEL_SOURCE}
        rm dts-overlays/raspberrypi/winstar-wf43w.dtso
        mv /lib/modules/{other}/build /tmp
        make install
        mv /tmp/build /lib/modules/{other}; rm -r /tmp/new""")
    assert f"{other} has no headers any more" in output
    assert sorted(pi.run("dkms status").splitlines()) == [
        f"winstar-tft/9.0, {kernel}, x86_64: installed" for kernel in sorted([DEBIAN, other])]
    assert pi.run(f"modinfo -k {DEBIAN} -F edited {PANEL}") == "yes\n"
    assert pi.modules(other) == {PANEL}
    assert pi.overlays() == OVERLAYS - {"winstar-wf43w.dtbo"}

    for _ in range(2):
        pi.run("make uninstall")
        assert pi.snapshot() == before


def test_an_installation_survives_mishaps(pi):
    pi.run("dpkg --purge device-tree-compiler; make install")
    assert pi.overlays() == OVERLAYS

    pi.run(f"cp {PANEL_SOURCE} /tmp/good; echo '#error broken' >{PANEL_SOURCE}")
    pi.write("/tmp/now.deb", build_deb(VERSION).read_bytes())
    before = pi.snapshot()
    assert "installed from a clone" in pi.fails("dpkg -i /tmp/now.deb")
    pi.run("dpkg --purge winstar-tft-dkms")
    output = pi.fails("make install")
    assert "#error broken" in output and "nothing was changed" in output
    assert "read-only" in pi.fails(read_only(BOOT) + "make uninstall")
    assert pi.snapshot() == before

    pi.run(f"cp /tmp/good {PANEL_SOURCE}; {EDIT} {PANEL_SOURCE}; make install")
    assert pi.run(f"modinfo -k {DEBIAN} -F edited {PANEL}") == "yes\n"

    # A kernel comes without headers, and its package empties the overlays folder.
    new = "6.1.0-90-new"
    output = pi.run(f"mkdir /lib/modules/{new}; rm {BOOT}/overlays/*; {kernel_hooks(new)}")
    assert f"Before you reboot:\n    sudo apt install linux-headers-{new}" in output
    assert pi.overlays() == OVERLAYS

    pi.run("rm -r ./*; /usr/local/share/winstar-tft/uninstall")
    assert pi.modules() == pi.overlays() == set()


@pytest.mark.parametrize("obstacle, command, message", [
    ("", "setpriv --reuid=1000 make install", "sudo make install"),
    ("", read_only(BOOT) + "make install", f"sudo mount -o remount,rw {BOOT}"),
    (f"rm -r {BOOT}/*", "make install", f"sudo mount {BOOT}"),
    (f"cp -a . /usr/src/winstar-tft-{VERSION}", "make install", "is in the way"),
    ("echo mine >/usr/local/bin/winstar-tft", "make install", "bin/winstar-tft is in the way"),
    ("rm /usr/bin/apt-get /usr/bin/python3", "make install", "Debian's): python3"),
    ("cp -a . /home/c; dkms add /home/c", "make install", f"dkms remove winstar-tft/{VERSION}"),
    ("rm /usr/bin/apt-get /usr/bin/dtc /usr/sbin/dkms", "make install",
     "device-tree-compiler dkms"),
    ("rm /usr/bin/apt-get; mkdir -p /lib/modules/$(uname -r)/kernel", "make install",
     "the running kernel has no headers"),
    (f"rm /lib/modules/{DEBIAN}/build", "make install", "no kernel has headers"),
    (f"sed -i 's/bt81x/& {PANEL}/' /etc/default/winstar-tft", "make install",
     "no installed kernel can take"),
    ("echo 'WINSTAR_TFT_BOOT: none' >>/etc/default/winstar-tft", "make install",
     "/etc/default/winstar-tft, line 2: "),
], ids=["user", "read-only", "unmounted", "clone", "command", "python", "dkms", "tools",
        "running", "headers", "none", "settings"])
def test_a_refusal_names_its_cause_and_changes_nothing(pi, obstacle, command, message):
    pi.run(obstacle)
    before = pi.snapshot()
    assert message in pi.fails(command)
    pi.run("make uninstall")
    assert pi.snapshot() == before


def add_image_package(machine, name, architecture="all"):
    machine.write("/tmp/p/DEBIAN/control", f"Package: linux-image-{name}\nVersion: 1\n"
                  f"Architecture: {architecture}\nMaintainer: none\nDescription: empty\n")
    machine.run("dpkg-deb -b /tmp/p; dpkg -i --force-architecture /tmp/p.deb")


def test_each_kernel_series_gets_its_headers(debian):
    for name in ["rpi-v7", "rpi-2712", "6.12.47+rpt-rpi-v7", "amd64"]:
        add_image_package(debian, name)
    add_image_package(debian, "rpi-v8", "arm64")
    wanted = debian.run("cd scripts/packaging; . common.sh; . prerequisites.sh; missing_headers")
    assert wanted.split() == ["linux-headers-rpi-2712", "linux-headers-rpi-v7"]


def test_a_running_kernel_of_another_architecture_is_explained(pi):
    kernel = "6.12.47+rpt-rpi-v8"
    add_image_package(pi, kernel, "arm64")
    pi.write("/tmp/bin/uname", f"#!/bin/sh\necho {kernel}\n")
    pi.run(f"chmod +x /tmp/bin/uname; mkdir -p /lib/modules/{kernel}/kernel")
    before = pi.snapshot()
    output = pi.fails("PATH=/tmp/bin:$PATH make install")
    assert "64-bit Raspberry Pi OS" in output and "Do not switch" in output
    assert "arm_64bit" not in output and "apt install" not in output
    assert pi.snapshot() == before
