# SPDX-License-Identifier: GPL-2.0-only
"""What is measured: a board, its wiring, and the scenes that it plays. Each is one boot."""

import dataclasses

from harness.cases import node, unchecked

from .motions import MOTIONS
from .scenes import SCENES, font_height

BT816, WF70H = (480, 272), (800, 480)
SCROLLS = ("scroll", "scroll-filled", "list-text", "list-photo", "list-footer")
# The scenes whose flip rate is measured: a whole frame, and a small change.
RACES = ("noise", "sprite")
# The frames of a motion that are played where every frame costs the same, and is slow to model.
FEW_FRAMES = 6

# Assumed, not measured on a board. It bears on times and rates, and on no count.
GPIO_CALL_NS = 200

MULTI_LINE = node("sim", "multi-line-writes")
READABLE = node("display", "solomon,rd-connected")


def older_pi(soc, write_ps):
    """The board wf70h-pi4, with another processor and its time for a register write."""
    return f'/ {{ compatible = "brcm,{soc}"; }};' + node("host", f"write-ps = <{write_ps}>")


@dataclasses.dataclass(frozen=True)
class Setup:
    name: str
    title: str
    board: str
    size: tuple
    dt: str = ""
    scenes: tuple = tuple(SCENES)
    races: tuple = ()
    rotation: int = 0
    # The peer's driver, if it is not ours that runs.
    peer: str = ""
    # The modelled coprocessor's MB/s for copy and fill, and for inflate, if the driver may use it.
    coprocessor: tuple = ()
    # With the health check, as by default. The bus then never comes to rest.
    checked: bool = False

    @property
    def unit(self):
        return "bytes" if self.size == BT816 else "strobes"

    @property
    def screen(self):
        """The size that applications see."""
        return self.size[::-1] if self.rotation % 180 else self.size

    def most_frames(self, scene):
        """Only the BT816's driver has housekeeping, which a mean has to include."""
        return FEW_FRAMES if scene in MOTIONS and (self.peer or self.size != BT816) else None

    @property
    def on_gpios(self):
        return self.board in ("wf70h", "wf70h-8bit", "wf70h-fbtft")

    @property
    def label(self):
        if not self.coprocessor:
            return self.title
        copy, inflate = self.coprocessor
        return f"{self.title}, assuming copy at {copy} and inflate at {inflate} MB/s"

    @property
    def fragment(self):
        lines = [self.dt, "" if self.peer or self.checked else unchecked(self.board)]
        if self.rotation:
            lines.append(node("display", f"rotation = <{self.rotation}>"))
        if self.on_gpios:
            lines.append(node("sim", f"access-ns = <{GPIO_CALL_NS}>"))
        for switch, speed in zip(("copro", "inflate"), self.coprocessor):
            lines.append(node("chip", f"{switch}-kb-per-s = <{speed * 1000}>"))
        return "".join(lines)

    @property
    def options(self):
        return "--append", f"fbcon=font:VGA8x{font_height(*self.size)}"

    def rotated(self):
        """The same set-up at the other rotations, with the scenes that scroll."""
        return [dataclasses.replace(self, name=f"{self.name}-{degrees}", races=(), rotation=degrees,
                                    scenes=SCROLLS if degrees == 180 else ("scroll",))
                for degrees in (90, 180, 270)]


FAST, SLOW = (100, 20), (2, 2)
_FULL_FRAME = {"scenes": ("noise",), "races": RACES}

OURS = [
    Setup("wf43w", "BT816, SPI", "wf43w", BT816, races=(*RACES, *MOTIONS), coprocessor=FAST),
    Setup("wf43w-raw", "BT816, SPI, raw", "wf43w", BT816,
          node("display", "bridgetek,no-coprocessor"), races=RACES),
    Setup("wf43w-slow", "BT816, SPI", "wf43w", BT816, races=RACES, coprocessor=SLOW),
    Setup("wf70h", "WF70H, 16 GPIOs", "wf70h", WF70H, races=RACES),
]
PEERS = {
    "bytes": Setup("mipi-dbi", "panel-mipi-dbi, SPI", "mipi-dbi", BT816, races=RACES,
                   peer="panel-mipi-dbi"),
    "strobes": Setup("fbtft", "fb_ssd1963, 16 GPIOs", "wf70h-fbtft", WF70H, races=RACES,
                     peer="fb_ssd1963"),
}
SETUPS = {setup.name: setup for setup in (
    *OURS,
    *(rotated for setup in OURS for rotated in setup.rotated()),
    Setup("wf43w-quad", "BT816, quad SPI", "wf43w-quad", BT816, coprocessor=FAST, **_FULL_FRAME),
    Setup("wf70h-multi", "WF70H, 16 GPIOs, multi-line writes", "wf70h", WF70H, MULTI_LINE,
          **_FULL_FRAME),
    Setup("wf70h-8bit", "WF70H, 8 GPIOs", "wf70h-8bit", WF70H, **_FULL_FRAME),
    Setup("wf70h-mmio", "WF70H, memory-mapped", "wf70h-mmio", WF70H, **_FULL_FRAME),
    Setup("wf70h-weim", "WF70H, WEIM with RD wired", "wf70h-mmio", WF70H, READABLE, **_FULL_FRAME),
    Setup("wf70h-pi0", "WF70H, Pi Zero, assuming 13.75 ns a write", "wf70h-pi4", WF70H,
          older_pi("bcm2835", 13750), **_FULL_FRAME),
    Setup("wf70h-pi3", "WF70H, Pi 3, assuming 7.6 ns a write", "wf70h-pi4", WF70H,
          older_pi("bcm2837", 7599), **_FULL_FRAME),
    Setup("wf70h-pi4", "WF70H, Pi 4, assuming 3.8 ns a write", "wf70h-pi4", WF70H, **_FULL_FRAME),
    *(Setup(f"wf70h-pi5{suffix}", f"WF70H, Pi 5, assuming DMA at {rate} MB/s", "wf70h-pi5", WF70H,
            node("pio", f'version = "{version}"'), **_FULL_FRAME)
      for suffix, version, rate in (("-old", "early-2025", 10.75), ("", "late-2025", 27),
                                    ("-new", "late-2026", 42))),
    Setup("wf70h-smi", "WF70H, SMI", "wf70h-smi", WF70H, **_FULL_FRAME),
    *PEERS.values(),
    Setup("fbtft-multi", "fb_ssd1963, 16 GPIOs, multi-line writes", "wf70h-fbtft", WF70H,
          MULTI_LINE, peer="fb_ssd1963", **_FULL_FRAME),
)}
