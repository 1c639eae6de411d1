# SPDX-License-Identifier: GPL-2.0-only
"""Which display gets the console and which the desktop, and the udev rules that see to it."""

from dataclasses import dataclass

from .. import Failure
from ..firmware import filters
from ..hardware import PANEL, Hardware
from ..system import glob, read
from .draft import Draft
from .module import Module

MODULE, HDMI, BOTH = "module", "hdmi", "both"
RULES = "/etc/udev/rules.d/62-winstar-tft-setup.rules"
HEADING = "# Written by winstar-tft setup, which replaces this file when it runs again."
# The card that the desktop takes first. The names in /dev/dri/by-path will not do: some have a
# colon, which WLR_DRM_DEVICES takes for a separator.
DESKTOP_LINK = "winstar-tft/desktop"
# Raspberry Pi OS gives these wlroots' software renderer, which drives only one card.
ONE_CARD_MODELS = {"pi0", "pi1", "pi2", "pi3"}


@dataclass(frozen=True)
class Screens:
    """`desktop` is None without labwc. `shared` says that one card drives the module and HDMI."""

    console: str
    desktop: str | None
    shared: bool


def has_monitor(hardware: Hardware) -> bool:
    return any(read(path) == "connected"
               for path in glob(hardware.system / "/sys/class/drm", "card*-HDMI-*/status"))


def choose(draft: Draft, hardware: Hardware, module: Module, console: str | None,
           desktop: str | None) -> Screens:
    models = set(filters.model_filters(hardware.model))
    has_labwc = any((draft.system / path).exists() for path in ("/usr/bin/labwc", "/etc/xdg/labwc"))
    if desktop and not has_labwc:
        raise Failure("--desktop is for labwc, Raspberry Pi OS's desktop, which is not installed.")

    if module.driver == PANEL and "pi5" not in models:
        if console == HDMI or desktop not in (None, BOTH):
            raise Failure(f"on this Pi, one card drives the {module.name} and HDMI, so both show "
                          "the console and the desktop. Leave out --console and --desktop.")
        return Screens(MODULE, BOTH if has_labwc else None, True)

    console = console or draft.choices.get("console") or MODULE
    draft.choices["console"] = console
    if not has_labwc:
        return Screens(console, None, False)

    one_card = bool(models & ONE_CARD_MODELS)
    if one_card and desktop == BOTH:
        raise Failure("this Pi's desktop can use only one of the two displays. Give --desktop "
                      "module or --desktop hdmi.")
    desktop = desktop or draft.choices.get("desktop") or BOTH
    if one_card and desktop == BOTH:
        desktop = HDMI if has_monitor(hardware) else MODULE
        draft.notes.append("This Pi's desktop can use only one of the two displays. " + (
            f"It stays on the HDMI monitor. For the {module.name}, add --desktop module."
            if desktop == HDMI else
            f"No monitor is connected, so it goes to the {module.name}. For HDMI, add --desktop "
            "hdmi."))
    draft.choices["desktop"] = desktop
    return Screens(console, desktop, False)


def cards(module: Module, screens: Screens) -> str:
    """For WLR_DRM_DEVICES. Raspberry Pi OS needs no help with the Pi's own RGB output."""
    if screens.desktop != BOTH:
        return f"/dev/{DESKTOP_LINK}"
    return "" if module.driver == PANEL else \
        f"/dev/{DESKTOP_LINK}:/dev/winstar-tft/{module.folder}/card"


def write_rules(draft: Draft, module: Module, screens: Screens) -> None:
    if screens.shared:
        return
    match = {MODULE: f'ENV{{WINSTAR_TFT}}=="{module.folder}"', HDMI: 'DRIVERS=="vc4-drm"'}
    # The shell finds the command, whether make install or the package has put it there.
    lines = [HEADING, "", "# The text console.",
             f'ACTION=="add", SUBSYSTEM=="graphics", KERNEL=="fb[0-9]*", {match[screens.console]}, '
             '''RUN+="/bin/sh -c 'winstar-tft console %N'"''']

    if screens.desktop and cards(module, screens):
        order = {MODULE: (MODULE, HDMI), HDMI: (HDMI, MODULE), BOTH: (HDMI,)}[screens.desktop]
        lines += ["", "# The desktop's first card: of those that exist, the highest in priority."]
        lines += [f'SUBSYSTEM=="drm", KERNEL=="card*", ENV{{DEVTYPE}}=="drm_minor", {match[one]}, '
                  f'SYMLINK+="{DESKTOP_LINK}", OPTIONS+="link_priority={10 - rank}"'
                  for rank, one in enumerate(order)]
    draft.open(draft.system / RULES).new = "".join(f"{line}\n" for line in lines).encode()
