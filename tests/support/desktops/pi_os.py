# SPDX-License-Identifier: GPL-2.0-only
"""labwc as Raspberry Pi OS starts it, on the files that winstar-tft setup writes. For the guest."""

import os
import pwd
import shutil
import subprocess
from contextlib import contextmanager
from pathlib import Path

import udev
from examples import TOP
from judge import HOME, Program, wait_until
from several import OTHER_NODE, device
from winstar_tft import cli, setup
from winstar_tft.hardware import Hardware
from winstar_tft.system import System

PI = Path("/run/pi")
USER = "nobody"
CONFIG = "boot/firmware/config.txt"
MODELS = {3: "3 Model B Plus", 4: "4 Model B", 5: "5 Model B"}
SESSION, GREETER = "-m", "-C /etc/xdg/labwc-greeter/"
# The renderer of a Pi 3, and that of a Pi 4 or 5 with Mesa's software in place of the GPU.
PIXMAN = {"WLR_RENDERER": "pixman"}
OPENGL = {"WLR_RENDERER": "gles2", "WLR_RENDERER_ALLOW_SOFTWARE": "1",
          "LD_PRELOAD": "/run/share_buffers.so", "MESA_SHADER_CACHE_DISABLE": "true"}

RC = """<?xml version="1.0" encoding="UTF-8"?>
<openbox_config xmlns="http://openbox.org/3.4/rc">
  <touch deviceName="Another Touchscreen" mapToOutput="DSI-1" mouseEmulation="yes" />
  <!-- With no binding at all, a tap on the background would open labwc's own menu. -->
  <mouse><context name="Client">
    <mousebind button="Left" action="Press"><action name="Focus"/></mousebind>
  </context></mouse>
</openbox_config>
"""
# Of the files in Raspberry Pi OS's package rpd-wayland-core, what bears on a display.
STOCK = {
    CONFIG: "dtoverlay=vc4-kms-v3d\n",
    "usr/bin/labwc-pi": "",
    "etc/xdg/labwc/rc.xml": RC,
    "etc/xdg/labwc/environment": "WLR_DRM_FORCE_LIBLIFTOFF=1\n",
    "etc/xdg/labwc/autostart": "kanshi &\n",
    "etc/xdg/labwc-greeter/rc.xml": RC,
    "etc/xdg/labwc-greeter/autostart": "kanshi -c /etc/xdg/labwc-greeter/config.kanshi &\n",
}
USERS_HOME = PI / pwd.getpwnam(USER).pw_dir.lstrip("/")


def install(model):
    files = STOCK | {"sys/firmware/devicetree/base/model": f"Raspberry Pi {MODELS[model]}\0"}
    for name, text in files.items():
        (PI / name).parent.mkdir(parents=True, exist_ok=True)
        (PI / name).write_text(text)
    (PI / "boot/firmware/overlays").symlink_to(Path(os.environ["OVERLAYS"], "raspberrypi"))
    USERS_HOME.mkdir(parents=True)
    shutil.chown(USERS_HOME, USER)


def run_setup(board, arguments=""):
    touch = "touch" if board.name in ("wf70h", "wf57d") else ""
    words = f"setup {board.name} {touch} {arguments} --user {USER} --yes".split()
    assert setup.run(Hardware(System(PI)), cli.parse(words)) == 0


def start_udev():
    """The other display stands in for HDMI."""
    subprocess.run(["mount", "-t", "tmpfs", "tmpfs", "/usr/local/bin"], check=True)
    Path("/usr/local/bin/winstar-tft").symlink_to(TOP / "tools/winstar-tft")
    rules = "".join(path.read_text() for path in sorted(PI.glob("etc/udev/rules.d/*.rules")))
    if Path("/sys/kernel/debug/sim2").exists():
        rules = rules.replace("vc4-drm", (device(OTHER_NODE) / "driver").resolve().name)
    udev.start(rules)


@contextmanager
def labwc(options=SESSION, environment=PIXMAN):
    """The simulator has no keyboard."""
    start_udev()
    shutil.copy(os.environ["SHARE_BUFFERS"], OPENGL["LD_PRELOAD"])
    mounts = [("--rbind", f"/{name}", name) for name in ("dev", "proc", "run", "sys")]
    for *how, name in [*mounts, ("--bind", PI / "etc/xdg", "etc/xdg"), ("-ttmpfs", "tmpfs", "tmp")]:
        subprocess.run(["mount", *how, Path(os.environ["LABWC_ROOT"], name)], check=True)
    enter = 'exec chroot "$LABWC_ROOT"'
    with Program(f"{enter} /usr/sbin/seatd", SEATD_VTBOUND="0"):
        wait_until(Path("/run/seatd.sock").exists, "seatd")
        with Program(f"{enter} /usr/bin/labwc {options}", **environment,
                     WLR_LIBINPUT_NO_DEVICES="1", XDG_CONFIG_HOME=USERS_HOME / ".config",
                     XDG_CONFIG_DIRS="/etc/xdg") as program:
            wait_until((HOME / "wayland-0").exists, "the compositor")
            yield program.process
