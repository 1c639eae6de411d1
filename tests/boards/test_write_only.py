# SPDX-License-Identifier: GPL-2.0-only
"""The i.MX overlays cannot read the SSD1963, so only a periodic refresh repairs a reset."""

from bench import Bench
from dtlib.tree import Tree


def with_refresh(blob):
    tree = Tree(blob)
    (node,) = [node for node in tree.root.walk() if "data-gpios" in node and "compatible" in node]
    node.props["solomon,refresh-interval-ms"] = (4000).to_bytes(4, "big")
    return tree.blob()


def test_the_periodic_refresh_brings_the_picture_back():
    with Bench("imx6ul-evk", "winstar-wf57d-gpio-imx6ul-evk", with_refresh) as bench:
        bench.switch_on()
        bench.draw_card()
        bench.await_picture(bench.card)

        assert bench.panel("fault chip-reset").planes != bench.as_shown(bench.card).planes
        bench.await_picture(bench.card)
        assert bench.control("violations") == []
