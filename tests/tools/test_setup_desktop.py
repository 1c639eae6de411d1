# SPDX-License-Identifier: GPL-2.0-only
"""What winstar-tft setup writes for labwc. The desktops stage runs labwc on it."""

import os
from xml.etree import ElementTree

import pytest

from set_up import ENVIRONMENT, GREETER, KANSHI, RC, RULES, STOCK_RC, USER

TOUCH = '<touch deviceName="ILI2130 Touchscreen" mapToOutput="DPI-1" mouseEmulation="no"/>'


@pytest.fixture
def pi(pi_os):
    return pi_os.add_desktop()


def test_the_users_files_stay_the_users(pi):
    pi.write_as_user(f"{USER.pw_dir}/dotfiles/rc.xml", STOCK_RC)
    pi.path(f"{USER.pw_dir}/dotfiles/rc.xml").chmod(0o640)
    pi.link(RC, f"{USER.pw_dir}/dotfiles/rc.xml")
    pi.write_as_user(f"{USER.pw_dir}/.profile", "")
    pi.done("wf70c4 --rotate 90")

    assert pi.path(RC).is_symlink() and pi.path(RC).stat().st_mode & 0o777 == 0o640
    assert pi.read(RC) == pi.read(f"{GREETER}/rc.xml") == STOCK_RC.replace(
        'rc">\n', f'rc">\n  {TOUCH}\n')
    assert {(path.stat().st_uid, path.stat().st_gid) for path in pi.path(USER.pw_dir).rglob("*")} \
        == {(USER.pw_uid, USER.pw_gid)}
    assert pi.path(KANSHI).exists() and pi.path(f"{GREETER}/rc.xml").stat().st_uid == os.geteuid()


def test_a_file_that_the_user_may_not_write(pi):
    pi.write("/etc/locked/rc.xml", STOCK_RC)
    pi.link(RC, "/etc/locked/rc.xml")
    pi.path("/etc/locked").chmod(0o555)
    pi.refuses("wf70c4", f"cannot write {RC}: Permission denied")
    pi.refuses("wf70c4 --user no-such-user", "no user 'no-such-user'")


@pytest.mark.parametrize("old", [
    "", "<labwc_config/>", '<?xml version="1.0"?>\n<openbox_config a=">" />\n',
    "<labwc_config><core/></labwc_config>",
    f"<labwc_config>\r\n<!-- {TOUCH} -->\r\n</labwc_config>",
    "<labwc_config><touch mapToOutput='HDMI-A-1'\n deviceName='ILI2130 Touchscreen'/>"
    "</labwc_config>",
    "<labwc_config><touch><deviceName>ILI2130 Touchscreen</deviceName></touch></labwc_config>",
    '<?xml version="1.0" encoding="ISO-8859-1"?><!-- \xe9 --><labwc_config></labwc_config>'])
def test_forms_of_rc_xml(pi, old):
    pi.write_as_user(RC, old.encode("latin-1"))
    pi.done("wf70c4")
    touch = ElementTree.parse(pi.path(RC)).find("{*}touch")
    assert (touch.get("deviceName"), touch.get("mapToOutput")) == ("ILI2130 Touchscreen", "DPI-1")

    pi.write(RC, pi.path(RC).read_bytes() + b"\n<!-- later -->\n")
    pi.done("--undo")
    ElementTree.parse(pi.path(RC))
    assert b"later" in (now := pi.path(RC).read_bytes())
    assert now.count(b"DPI-1") == old.count("DPI-1")


def test_kanshis_profiles_keep_all_but_the_transform(pi):
    old = ('# output DPI-1 {\nprofile desk { output "DPI-1" position 0,0 }\nprofile {\n'
           "\toutput DPI-1 scale 2 transform 180 # mine\n\toutput HDMI-A-1 transform 180\n"
           "\texec echo { output DPI-1\n}\n")
    pi.write_as_user(KANSHI, old)
    pi.done("wf70c4 --rotate 90")
    new = old.replace("0,0", "0,0 transform 90").replace("180 #", "90 #")
    assert pi.read(KANSHI).startswith(new) and pi.read(KANSHI).count("output * enable") == 3

    # This one's driver rotates the picture.
    pi.done("wf70h --rotate 90")
    assert pi.read(KANSHI) == old.replace("180 #", "normal #")
    assert not pi.path(f"{GREETER}/config.kanshi").exists()


@pytest.mark.parametrize("name, text, words", [
    (RC, "<labwc_config>\n<a></labwc_config>", "line 2"), (RC, "<html/>", "begins with <html>"),
    (KANSHI, "\nprofile {\n", "line 2"), (KANSHI, "}", "line 1"),
    (KANSHI, "monitor a\n", "line 1")])
def test_a_file_that_it_does_not_understand(pi, name, text, words):
    pi.write_as_user(name, text)
    pi.refuses("wf70c4 --rotate 90", name, words)


def test_a_pi_3_leaves_the_desktop_on_a_monitor_unless_told(pi):
    def first():
        return next(line for line in pi.read(RULES).splitlines() if "link_priority=10" in line)

    pi.model("3 Model B Plus")
    pi.write("/sys/class/drm/card0-HDMI-A-1/status", "connected\n")
    assert "add --desktop module" in pi.done("wf43w")
    assert "vc4-drm" in first() and "<sendEventsMode>no" in pi.read(RC)
    pi.refuses("wf43w --desktop both", "only one")

    pi.done("wf43w --desktop module")
    pi.done("wf43w --rotate 90")
    assert "wf43w" in first() and "sendEventsMode" not in pi.read(RC)


def test_a_pi_4_lists_hdmi_first_and_names_what_overrides_that(pi):
    pi.write_as_user(f"{USER.pw_dir}/.config/labwc/environment", "WLR_DRM_DEVICES=/dev/dri/card1\n")
    pi.write_as_user(RC, "<labwc_config><libinput><device category='touch'><calibrationMatrix>"
                     "0 1 0 1 0 0</calibrationMatrix></device></libinput></labwc_config>")
    text = pi.done("wf43w")
    assert "sets WLR_DRM_DEVICES" in text and "has a calibrationMatrix" in text
    assert "=/dev/winstar-tft/desktop:/dev/winstar-tft/wf43w/card\n" in pi.read(ENVIRONMENT)


def test_lite_gets_no_desktop_files(pi_os):
    pi_os.done("wf43w --rotate 90")
    assert not pi_os.path("/etc/xdg").exists() and "desktop" not in pi_os.read(RULES)
