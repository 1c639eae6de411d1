# SPDX-License-Identifier: GPL-2.0-only
"""A Raspberry Pi OS on which to run winstar-tft setup."""

import os
import pwd
import shutil

from dtlib import build
from pi import BOOT, CONFIG, STOCK, TREE, Pi

CMDLINE = f"{BOOT}/cmdline.txt"
STOCK_CMDLINE = "console=serial0,115200 console=tty1 root=PARTUUID=0123abcd-02 rootwait"
RECORD = "/var/lib/winstar-tft/setup.json"
RULES = "/etc/udev/rules.d/62-winstar-tft-setup.rules"
# To give files to another user takes root.
USER = pwd.getpwnam("nobody") if os.geteuid() == 0 else pwd.getpwuid(os.geteuid())
RC, KANSHI = (f"{USER.pw_dir}/.config/{name}" for name in ("labwc/rc.xml", "kanshi/config"))
GREETER = "/etc/xdg/labwc-greeter"
ENVIRONMENT = "/etc/xdg/labwc/environment.d/winstar-tft.env"
STOCK_RC = """<?xml version="1.0" encoding="UTF-8"?>
<openbox_config xmlns="http://openbox.org/3.4/rc">
  <!-- Réglages -->
  <keyboard><numlock>off</numlock></keyboard>
</openbox_config>
"""


def foreign(body, overrides=""):
    source = f"/dts-v1/; /plugin/; / {{ __overrides__ {{ {overrides} }}; }}; {body}"
    return build.run("dtc", "-q", "-@", "-O", "dtb", stdin=source.encode())


class PiOs(Pi):
    def __init__(self, root):
        super().__init__(root)
        self.model("4 Model B")
        self.write(CMDLINE, STOCK_CMDLINE)
        for folder in ("/etc/udev/rules.d", "/var/lib"):
            self.path(folder).mkdir(parents=True)

    def model(self, name):
        self.write(f"{TREE}/model", f"Raspberry Pi {name} Rev 1.0\0")

    def add_desktop(self):
        self.write("/usr/bin/labwc-pi", "")
        self.write("/etc/xdg/labwc/rc.xml", STOCK_RC)
        self.write(f"{GREETER}/rc.xml", STOCK_RC)
        self.write("/etc/lightdm/lightdm.conf", f"[Seat:*]\nautologin-user={USER.pw_name}\n")
        self.path(USER.pw_dir).mkdir(parents=True)
        shutil.chown(self.path(USER.pw_dir), USER.pw_uid, USER.pw_gid)
        return self

    def write_as_user(self, name, data):
        self.write(name, data)
        for path in self.path(USER.pw_dir).rglob("*"):
            shutil.chown(path, USER.pw_uid, USER.pw_gid)

    def read(self, name):
        return self.path(name).read_bytes().decode()

    def edit(self, name, old, new):
        assert old in self.read(name)
        self.write(name, self.read(name).replace(old, new))

    def added(self):
        """The lines of config.txt that follow the stock ones, without setup's heading."""
        text = self.read(CONFIG)
        assert text.startswith(STOCK), text
        return [line for line in text[len(STOCK):].splitlines() if line[:2] not in ("", "# ")]

    def snapshot(self):
        return {str(path): (path.is_file() and path.read_bytes(), path.stat().st_mode,
                            path.stat().st_uid)
                for top in ("/boot", "/etc", "/var", USER.pw_dir)
                for path in self.path(top).rglob("*")}

    def done(self, arguments):
        """It succeeds, and has nothing left to do the second time."""
        result = self.setup(arguments)
        assert result.status == 0 and "Done." in result.text, result.text
        after, again = self.snapshot(), self.setup(arguments)
        assert "There is nothing to" in again.text and self.snapshot() == after, again.text
        return result.text

    def refuses(self, arguments, *words):
        before, result = self.snapshot(), self.setup(arguments)
        assert result.status == 2 and all(word in result.text for word in words), result.text
        assert self.snapshot() == before
