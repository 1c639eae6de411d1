# SPDX-License-Identifier: GPL-2.0-only
"""Where the boot partition is, and where on it the overlays are."""

import os
from pathlib import Path

from .. import Failure
from ..system import SETTINGS, System, lines, read
from .config import Config

DEFAULT_PREFIX = "overlays/"


def is_unmounted(system: System, folder: str) -> bool:
    listed = any(line.split()[1:2] in ([folder], [f"{folder}/"]) and "#" not in line.split()[0]
                 for line in lines(system / "/etc/fstab"))
    return listed and not os.path.ismount(system / folder)


def find(system: System, setting: str) -> Path | None:
    """The folder that holds config.txt, if this is a Raspberry Pi. `setting` names another."""
    def has_config(folder: str) -> bool:
        return os.path.exists(system / folder / "config.txt")

    if setting == "none":
        return None
    if setting:
        if not has_config(setting):
            raise Failure(f"WINSTAR_TFT_BOOT is {setting}, which has no config.txt")
        return system / setting

    firmware, signpost = "/boot/firmware", system / "/boot/overlays"
    if has_config(firmware):
        return system / firmware
    if os.path.isdir(system / firmware) and not os.access(system / firmware, os.X_OK):
        raise PermissionError(firmware)
    # Raspberry Pi OS keeps a config.txt in /boot that only says where the real one is.
    if is_unmounted(system, firmware) or os.path.islink(signpost) and not os.path.exists(signpost):
        raise Failure(f"the boot partition is not mounted. Run: sudo mount {firmware}")
    if has_config("/boot"):
        return system / "/boot"
    if (read(system / "/sys/firmware/devicetree/base/model") or "").startswith("Raspberry Pi"):
        raise Failure("there is no config.txt in /boot/firmware or /boot. Mount the boot "
                      f"partition, or set WINSTAR_TFT_BOOT in {SETTINGS} to its folder, or to "
                      "none.")
    return None


def prefix_for(boot: Path, system: str, overlay: str) -> str:
    """What comes before NAME.dtbo. os_prefix counts only if a README is among its overlays."""
    own = f"{boot}/{system.lstrip('/')}{overlay}"
    if not overlay.startswith("/") and os.path.exists(f"{own}README"):
        return own
    return f"{boot}/{overlay.lstrip('/')}"


def prefix(config: Config) -> str:
    """The prefix on this board."""
    system, overlay = config.last("os_prefix"), config.last("overlay_prefix")
    return prefix_for(config.path.parent, system.value if system else "",
                      overlay.value if overlay else DEFAULT_PREFIX)


def cmdline(config: Config) -> Path:
    """The file that holds the kernel's command line on this board. It need not exist."""
    system, line = config.last("os_prefix"), config.last("cmdline")
    name = line.value if line else "cmdline.txt"
    own = f"/{system.value}{name}" if system and not name.startswith("/") else f"/{name}"
    paths = [config.path.parent / os.path.normpath(one).lstrip("/") for one in (own, f"/{name}")]
    return paths[0] if os.path.exists(paths[0]) else paths[1]


def prefixes(config: Config) -> list[str]:
    """The prefixes on any board that the card may boot."""
    boot, found = config.path.parent, set()
    overlays = [line.value for line in config.named("overlay_prefix")]
    if not overlays or os.path.isdir(boot / DEFAULT_PREFIX):
        overlays.append(DEFAULT_PREFIX)

    for overlay in overlays:
        shared = prefix_for(boot, "", overlay)
        own = {prefix_for(boot, line.value, overlay) for line in config.named("os_prefix")}
        found |= own - {shared}
        if own <= {shared} or os.path.isdir(os.path.dirname(shared)):
            found.add(shared)

    for one in found:
        if "/../" in one:
            raise Failure(f"os_prefix or overlay_prefix in {config.path} leaves the partition: "
                          f"{one}")
    return sorted(found)
