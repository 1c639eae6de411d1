# SPDX-License-Identifier: GPL-2.0-only
"""The targets, and how the results of a set-up compare.

A target holds for the worst frame. For a motion, whose housekeeping comes in bursts, and for a
rotated console, it holds for the mean.
"""

import collections
from operator import sub
from statistics import mean

from .motions import MOTIONS
from .scenes import LIST_STEPS, SCENES
from .setups import FAST

# For each frame. "inflate" holds with a fast coprocessor, and "bytes" with any or none.
TRAFFIC = {
    "unchanged": {"bytes": 32, "strobes": 0},
    "character": {"bytes": 300, "strobes": 200},
    "scroll": {"bytes": 10400, "inflate": 5200, "strobes": 14000},
    "sprite": {"bytes": 13000, "strobes": 5500},
    "corners": {"bytes": 2600, "strobes": 600},
}
TRAFFIC["scroll-filled"] = TRAFFIC["scroll"]
# The same, in raw frames.
RAW_FRAMES = {
    "screens": {"inflate": 1 / 5},
    "noise": {"bytes": 1.02, "strobes": 1.01},
}
# In the pixels that come into view.
NEW_PIXELS = {"list-text": 1.5, "list-photo": 1.5, "list-footer": 1.5}
# A motion on the BT816: in the bytes of its new pixels, with and without a fast coprocessor.
MOTION_FACTORS, MOTION_OVERHEAD = {True: 2, False: 4}, 3000
# The BT816's console at 90 or 270 degrees, in what it costs at 0.
SIDEWAYS_CONSOLE = 2

GPIO_CALLS = {"wf70h": 10.1, "wf70h-multi": 2.1}
WIRE_MS = {"wf70h-smi": 20, "wf43w-quad": 20, "wf70h-weim": 40,
           **{f"wf70h-pi{model}": 30 for model in ("0", "3", "4", "5-old", "5", "5-new")}}
# Flips a second with wholly new pictures, to one decimal place. 14.4 is panel-mipi-dbi's 14.358.
LEAST_RATES = {"wf43w": 14.4, "wf43w-raw": 14.4, "wf43w-slow": 14.4, "wf43w-quad": 50}
TORN_FRAMES = {"bytes": 0}
# The time of change detection and planning, in conversions of the same frame by the kernel.
CONVERSIONS = {"worst_few_ns": 2, "worst_ns": 5}


class Figure(collections.namedtuple("Figure", "value limit")):
    """limit is None where there is no target."""

    bound = "at most"

    @property
    def missed(self):
        return self.limit is not None and self.value > self.limit


class Rate(Figure):
    bound = "at least"

    @property
    def missed(self):
        return self.limit is not None and round(self.value, 1) < self.limit


def has_target(setup, scene):
    return scene in TRAFFIC | RAW_FRAMES | NEW_PIXELS or scene in MOTIONS and setup.unit == "bytes"


def is_mean(setup, scene):
    return scene in MOTIONS or setup.screen != setup.size


def _cost(setup, pixels):
    """Of pixels sent raw. Three strobes carry one on the 8-bit bus."""
    return pixels * (2 if setup.unit == "bytes" else 3 if setup.board == "wf70h-8bit" else 1)


def _limit(setup, table, scene):
    limits = table.get(scene, {})
    if setup.coprocessor == FAST and "inflate" in limits:
        return limits["inflate"]
    return limits.get(setup.unit)


def traffic(setup, result, scene):
    return result["scenes"][scene][f"bus_{setup.unit}"]


def _worst_frame(setup, result, scene):
    sent = traffic(setup, result, scene)
    if scene in NEW_PIXELS:
        return max(one / _cost(setup, abs(rows) * setup.size[0])
                   for one, rows in zip(sent, LIST_STEPS, strict=True)), NEW_PIXELS[scene]
    share = _limit(setup, RAW_FRAMES, scene)
    if share:
        return max(sent), int(share * _cost(setup, setup.size[0] * setup.size[1]))
    return max(sent), _limit(setup, TRAFFIC, scene)


def _mean_frame(setup, results, scene):
    sent, upright = mean(traffic(setup, results[setup.name], scene)), setup.name.rpartition("-")[0]
    if setup.unit != "bytes":
        return sent, None
    if scene in MOTIONS:
        new = _cost(setup, MOTIONS[scene].new_pixels(*setup.size))
        return sent, MOTION_FACTORS[setup.coprocessor == FAST] * new + MOTION_OVERHEAD
    if upright not in results:
        return sent, None
    return sent, int(SIDEWAYS_CONSOLE * mean(traffic(setup, results[upright], scene)))


def figures(setup, results):
    """{name: Figure}: one for each scene, and those of the bus. results is by set-up."""
    result = results[setup.name]
    found = {scene: _mean_frame(setup, results, scene) if is_mean(setup, scene) else
             _worst_frame(setup, result, scene) for scene in result["scenes"]}
    found |= {f"{scene}-missed-frames": (race["missed_frames"], 0)
              for scene, race in result["races"].items() if scene in MOTIONS}

    noise = result["scenes"].get("noise")
    if noise:
        found["wire-ms"] = max(noise["bus_ns"]) / 1e6, WIRE_MS.get(setup.name)
        if setup.unit == "strobes":
            found["cpu-ms"] = max(map(sub, noise["bus_ns"], noise["bus_wait_ns"])) / 1e6, None
        if setup.on_gpios:
            found["gpio-calls"] = (sum(noise["gpio_calls"]) / sum(noise["bus_strobes"]),
                                   GPIO_CALLS.get(setup.name))

    flips = (counts for scene, counts in result["scenes"].items() if not SCENES[scene].console)
    if setup.unit in TORN_FRAMES and not setup.peer:
        found["torn-frames"] = (sum(sum(counts["torn_frames"]) for counts in flips) +
                                sum(race["torn_frames"] for race in result["races"].values()),
                                TORN_FRAMES[setup.unit])

    found = {name: Figure(value, None if setup.peer else limit)
             for name, (value, limit) in found.items()}
    if "noise" in result["races"]:
        found["noise-rate"] = Rate(result["races"]["noise"]["flips_per_s"],
                                   LEAST_RATES.get(setup.name))
    return found
