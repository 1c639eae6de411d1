# SPDX-License-Identifier: GPL-2.0-only
"""Sets labwc up, for the user's session and for the login screen.

Raspberry Pi OS runs the session as `labwc -m`, which reads the user's files after the system's.
The login screen reads only its own folder. Screen Configuration edits the same files as this.
"""

import os
import pwd
import re
from pathlib import Path

from .. import Failure
from ..hardware import PANEL
from ..system import read
from . import disk, kanshi, rc_xml
from .draft import Draft, has_account
from .module import Module
from .screens import HDMI, HEADING, Screens, cards

SESSION, GREETER = "/etc/xdg/labwc", "/etc/xdg/labwc-greeter"
STARTER = "/usr/bin/labwc-pi"
ENVIRONMENT = "environment.d/winstar-tft.env"


def users(draft: Draft, named: str | None) -> list[str]:
    """Those whose desktop was set up before stay set up."""
    if named and not has_account(named):
        raise Failure(f"there is no user '{named}'.")
    automatic = re.findall(r"^autologin-user=(\S+)",
                           read(draft.system / "/etc/lightdm/lightdm.conf") or "", re.M)
    caller = pwd.getpwuid(os.getuid()).pw_name if os.getuid() else os.environ.get("SUDO_USER")
    likely = [one for one in (caller, *automatic) if one and one != "root" and has_account(one)]
    found = [*draft.choices.get("users", "").split(), *([named] if named else likely[:1])]
    return list(filter(has_account, dict.fromkeys(found)))


def variables(module: Module, screens: Screens) -> dict[str, str]:
    # libliftoff 0.5 puts the planes of all of a card's outputs into each output's commit. The
    # kernel then reports two page flips, and wlroots 0.18 frees its record after the first.
    if screens.shared:
        return {"WLR_DRM_FORCE_LIBLIFTOFF": "0"}
    return {"WLR_DRM_DEVICES": value} if (value := cards(module, screens)) else {}


def edit(draft: Draft, module: Module, screens: Screens, user: str | None,
         is_rotation_chosen: bool) -> None:
    system, settings = draft.system, variables(module, screens)
    if not (system / STARTER).exists():
        draft.notes.append(f"There is no {STARTER}. Start labwc with -m, and start kanshi from its "
                           "autostart file, as Raspberry Pi OS does.")

    def write_environment(folder: Path) -> None:
        if settings:
            lines = [HEADING, *(f"{name}={value}" for name, value in settings.items())]
            draft.open(folder / ENVIRONMENT).new = "".join(f"{line}\n" for line in lines).encode()

    def edit_session(rc: Path, outputs: Path, owner: str | None) -> None:
        if module.touch:
            rc_xml.edit(draft, draft.open(rc, owner), module.touch,
                        None if screens.desktop == HDMI else module.output)
        # labwc does not read how a WF70C4 is mounted. The other drivers rotate the picture
        # themselves, and a transform would add to that.
        if screens.desktop != HDMI and (module.rotation or is_rotation_chosen):
            kanshi.edit(draft, draft.open(outputs, owner), module.output,
                        module.rotation if module.driver == PANEL else 0)

    write_environment(system / SESSION)
    if (system / GREETER).is_dir():
        write_environment(system / GREETER)
        edit_session(system / GREETER / "rc.xml", system / GREETER / "config.kanshi", None)

    names = users(draft, user)
    draft.choices["users"] = " ".join(names)
    if not names:
        draft.notes.append("No user's desktop is set up. To do that, add --user NAME.")
    for name in names:
        home = system / pwd.getpwnam(name).pw_dir / ".config"
        edit_session(home / "labwc/rc.xml", home / "kanshi/config", name)
        own = disk.load(system, home / "labwc/environment", name)
        for variable in settings:
            if re.search(rf"^\s*{variable}\s*=".encode(), own.now or b"", re.M):
                draft.notes.append(f"{system.name(own.path)} sets {variable}, which overrides "
                                   "this setup. Remove that line.")
