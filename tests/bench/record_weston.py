# SPDX-License-Identifier: GPL-2.0-only
"""In the guest: types into Weston's terminal, and saves each new picture in the folder given."""

import fcntl
import os
import subprocess
import sys
import termios
import threading
import time
from pathlib import Path

from harness.board import SIM

# With the seconds that each is given.
COMMANDS = {"ls -l /sys/class": 1, "slowly </proc/meminfo": 7, "lsmod": 1, "clear": 1}
SHELL = """#!/bin/bash
slowly() { head -n 24 | while read -r line; do echo "$line"; sleep 0.2; done; }
export -f slowly
PS1='$ ' PATH=$PATH:/sbin exec bash --norc
"""
KEY_S, LOOK_S = 0.15, 0.005


def film(folder, stop):
    """The bus must be at rest, or the panel may show half a frame."""
    stats, filmed, glasses = None, None, [None]
    while not stop.is_set():
        time.sleep(LOOK_S)
        before, stats = stats, (SIM / "stats").read_text()
        if stats == before != filmed:
            filmed, glass = stats, (SIM / "glass").read_bytes()
            if glass != glasses[-1]:
                Path(folder, f"{len(glasses):04}.ppm").write_bytes(glass)
                glasses.append(glass)


def type_command(terminal, command):
    for key in f"{command}\n".encode():
        fcntl.ioctl(terminal, termios.TIOCSTI, bytes([key]))
        time.sleep(KEY_S)
    time.sleep(COMMANDS[command])


def start_weston():
    """Returns the environment for its clients."""
    home = Path(os.environ["XDG_RUNTIME_DIR"])
    home.chmod(0o700)
    environment = {"PATH": "/usr/bin:/bin", "HOME": home, "XDG_RUNTIME_DIR": home}
    subprocess.Popen(["weston", "--backend=drm-backend.so", "--use-pixman", "--no-config",
                      "--tty=2", "--drm-device=card0", "--continue-without-input",
                      "--socket=wayland-0"], env=environment)
    time.sleep(10)
    return environment


def main(folder):
    environment = start_weston()
    home = environment["HOME"]
    (home / "shell").write_text(SHELL)
    (home / "shell").chmod(0o700)

    stop = threading.Event()
    camera = threading.Thread(target=film, args=(folder, stop), daemon=True)
    camera.start()
    time.sleep(1)

    # A window of 80 columns fits on the larger screen only.
    width = int((SIM / "glass").read_bytes().split()[1])
    subprocess.Popen(["weston-terminal", "--font-size=12", f"--shell={home / 'shell'}",
                      *["--maximized"] * (width < 800)], env=environment, cwd="/")
    time.sleep(3)
    terminal = os.open("/dev/pts/0", os.O_RDWR | os.O_NOCTTY)
    for command in COMMANDS:
        type_command(terminal, command)
    stop.set()
    camera.join()


if __name__ == "__main__":
    main(sys.argv[2])
