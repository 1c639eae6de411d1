# SPDX-License-Identifier: GPL-2.0-only
"""Draws the traffic of every scene, ours beside the peer's, and the flip rates."""

import textwrap
from statistics import mean

from matplotlib.figure import Figure
from matplotlib.ticker import StrMethodFormatter

from .scenes import SCENES
from .setups import GPIO_CALL_NS, OURS, PEERS, SETUPS
from .targets import traffic

COLOURS, PEER_COLOUR = ("#0072b2", "#56b4e9", "#009e73"), "#b0b0b0"


def _bars(axes, labels, series, layout):
    """series is [(name, colour, a value for each label)]."""
    height = 0.84 / len(series)
    for index, (name, colour, values) in enumerate(series):
        bars = axes.barh([row - 0.42 + (index + 0.5) * height for row in range(len(labels))],
                         values, height, label=name, color=colour)
        for bar, value in zip(bars, values):
            axes.annotate(layout.format(value), (max(value, 1), bar.get_y() + height / 2), (3, 0),
                          textcoords="offset points", va="center", fontsize=7.5)
    axes.set_yticks(range(len(labels)), labels, fontsize=9)
    axes.set_ylim(len(labels) - 0.5, -0.5)
    axes.spines[["top", "right"]].set_visible(False)
    axes.legend(loc="lower left", bbox_to_anchor=(0, 1), frameon=False, fontsize=9)


def _traffic(axes, unit, results):
    setups = [*zip((setup for setup in OURS if setup.unit == unit), COLOURS),
              (PEERS[unit], PEER_COLOUR)]
    series = [(setup.label, colour,
               [mean(traffic(setup, results[setup.name], scene)) for scene in SCENES])
              for setup, colour in setups if setup.name in results]
    if not series:
        axes.set_axis_off()
        return
    axes.set_xscale("log")
    axes.set_xlim(1, 2e6)
    _bars(axes, [textwrap.fill(scene.title, 28) for scene in SCENES.values()], series, "{:,.0f}")
    axes.xaxis.set_major_formatter(StrMethodFormatter("{x:,.0f}"))
    axes.set_xticks([1, 100, 1e4, 1e6])
    axes.set_xlabel(f"Mean {unit} a frame, on a logarithmic scale. Less is better.")


def _rates(axes, unit, results):
    setups = [setup for setup in SETUPS.values()
              if setup.unit == unit and setup.races and setup.name in results]
    if not setups:
        axes.set_axis_off()
        return
    _bars(axes, [textwrap.fill(setup.label, 30) for setup in setups], [
        (name, colour, [results[setup.name]["races"][scene]["flips_per_s"] for setup in setups])
        for scene, name, colour in (("noise", "Noise", "#e69f00"),
                                    ("sprite", "A small change", "#cc79a7"))], "{:.1f}")
    axes.set_xlim(0, 70)
    axes.set_xlabel("Flips a second in a bus model, without CPU time" +
                    f",\nassuming {GPIO_CALL_NS} ns a plain GPIO call" * (unit == "strobes") + ".")


def draw(results, path):
    figure = Figure(figsize=(14, 22), layout="constrained")
    top, bottom = figure.subplots(2, 2, height_ratios=(3, 1))
    for column, unit in enumerate(PEERS):
        _traffic(top[column], unit, results)
        _rates(bottom[column], unit, results)
    figure.savefig(path, dpi=100)
