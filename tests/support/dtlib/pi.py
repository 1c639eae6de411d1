# SPDX-License-Identifier: GPL-2.0-only
"""Raspberry Pi base trees, and our overlays merged into them."""

import functools
import os
from pathlib import Path

from . import TOP, build, firmware
from .tree import Tree

BOARD = "raspberrypi"
# Linux 6.12's Pi 5 has no RP1, and so no header.
MAINLINE = ["bcm2837-rpi-3-b-plus", "bcm2837-rpi-zero-2-w", "bcm2711-rpi-4-b"]


def folder_trees():
    """Name to path, for the blobs under $RPI_DTBS, which may be relative to the top folder."""
    folder = os.environ.get("RPI_DTBS")
    if folder is None:
        return {}
    paths = sorted((TOP / folder).rglob("*.dtb")) if folder else []
    if not paths:
        raise ValueError(f"RPI_DTBS is set, but there is no *.dtb under '{folder}'")
    return {str(path.relative_to(TOP / folder)): path for path in paths}


def base_names():
    return MAINLINE + list(folder_trees())


def base(name):
    if name not in MAINLINE:
        return folder_trees()[name].read_bytes()
    return build.base_tree(f"arch/arm64/boot/dts/broadcom/{name}.dts",
                           extra=Path(__file__).with_name("downstream.dtsi").read_text())


def merged(base_name, overlay, parameters=""):
    return firmware.apply(base(base_name), build.overlays(BOARD)[overlay], parameters)


@functools.cache
def is_pi5(base_name):
    return "brcm,bcm2712" in Tree(base(base_name)).root.strings("compatible")


def pairs():
    """(base, overlay) for each overlay and each tree that it is meant for."""
    return [(name, overlay) for name in base_names() for overlay in build.overlay_names(BOARD)
            if not overlay.endswith("-smi" if is_pi5(name) else "-pi5")]


def parameter_sets(overlay):
    """No parameter, and then sets that between them wake every dormant fragment."""
    if "wf43w" in overlay:
        return ["", "cs=1,noints,rotate=90,invx,backlight-invert", "disable-touch"]
    if "wf70c4" in overlay:
        return ["", "backlight-invert,noints,rotate=90,invx",
                "backlight-pwm,backlight-invert,disable-touch",
                "power-gpio=10", "power-gpio=11,power-invert"]
    if "ssd1963" in overlay:
        return ["", "preset=480x272,8bit,bgr,touch,pen-gpio,backlight-invert",
                "preset=800x480-5inch,backlight-pwm,backlight-invert,rotate=90,hsync-invert=off",
                "backlight-pwm-hz=300"]
    scan = ",rl-gpio=24,ud-gpio=1" if "wf57d" in overlay else ""
    return ["", "touch,pen-gpio,backlight-invert" + scan,
            "backlight-pwm,backlight-invert,rotate=90,clock-frequency=" +
            ("4941000" if "wf57d" in overlay else "27716827")]


def merged_trees(base_name=MAINLINE[-1]):
    """Yields (config.txt's text after dtoverlay=, blob) for every overlay and parameter set."""
    for overlay in build.overlay_names(BOARD):
        for parameters in parameter_sets(overlay):
            yield f"{overlay},{parameters}".rstrip(","), merged(base_name, overlay, parameters)
