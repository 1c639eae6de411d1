# SPDX-License-Identifier: GPL-2.0-only
"""Each Raspberry Pi overlay, in each base tree that it is meant for."""

import pytest

from dtlib import build, firmware, header, pi
from dtlib.tree import Tree

every_pair = pytest.mark.parametrize("base, overlay", pi.pairs())
PI4 = pi.MAINLINE[-1]
# Level low, the rising edge and the falling edge.
TRIGGERS = {"display@0": 8, "touchscreen@41": 1, "touchscreen@48": 2}


def blob(overlay):
    return build.overlays(pi.BOARD)[overlay]


def busy(base):
    """The tree of a user who has switched on SPI, I2C and the serial console."""
    tree = Tree(pi.base(base))
    for node in tree.label("spi0"), tree.label("i2c1"), header.header_uart(tree):
        node.props["status"] = b"okay\0"
    return tree.blob()


def contents(tree):
    return {node.path: node.props for node in tree.root.walk() if node.name != "__symbols__"}


@every_pair
def test_plain_fdtoverlay_gives_the_default_tree(base, overlay):
    plain = build.merge(pi.base(base), blob(overlay))
    assert contents(Tree(plain)) == contents(Tree(pi.merged(base, overlay)))
    tree = Tree(plain)
    assert header.display(tree).strings("compatible")[0].startswith(
        ("solomon," if "ssd1963" in overlay else "winstar,") + overlay.split("-")[1])
    assert ("wf70c4" in overlay) == tree.label("dpi").enabled


@every_pair
def test_no_pin_is_claimed_twice(base, overlay):
    for blob_before in pi.base(base), busy(base):
        for parameters in pi.parameter_sets(overlay):
            tree = Tree(firmware.apply(blob_before, blob(overlay), parameters))
            assert not header.clashes(tree), parameters


@every_pair
def test_each_line_is_in_its_devices_pin_group_and_idles_safely(base, overlay):
    """Strict pin control gives a device a GPIO only if its function is that of a GPIO."""
    before = Tree(pi.base(base))
    for parameters in pi.parameter_sets(overlay):
        tree = Tree(pi.merged(base, overlay, parameters))
        held, wires = header.claims(tree), header.wiring(tree)
        for signal, pin in wires.items():
            mux, *uses = held[pin]
            if uses and not before.node(mux.device):
                assert (mux.kind, mux.function) == ("mux", header.INPUT), signal
            if signal == "backlight":
                inverted = "backlight-invert" in parameters
                assert mux.pull == (header.PULL_UP if inverted else header.PULL_DOWN)
            if signal in ("interrupt", "reset", "powerdown", "rd", "wr"):
                assert mux.pull == header.PULL_UP, signal
        # Nothing is taken but the module's wires, and SPI0's second chip select.
        spare = {7, 8} if "wf43w" in overlay else set()
        assert set(held) - set(header.claims(before)) - spare <= set(wires.values())


@every_pair
def test_the_lines_have_the_chips_polarities(base, overlay):
    tree = Tree(pi.merged(base, overlay, "disable-touch=off"))
    for device in [header.display(tree), *tree.label("i2c1").children]:
        for prop, _, (_, active_low) in tree.gpios(device):
            assert active_low == (prop not in ("data-gpios", "dc-gpios")), prop
        for _, (_, trigger) in tree.interrupts(device):
            assert trigger == TRIGGERS[device.name]


@every_pair
@pytest.mark.parametrize("exchanged", [False, True], ids=["stock", "uarts-exchanged"])
def test_only_what_is_in_the_way_is_switched_off(base, overlay, exchanged):
    """Bluetooth's UART stays on, also after miniuart-bt has exchanged the two."""
    before = Tree(busy(base))
    if exchanged:
        aliases = before.node("/aliases").props
        aliases["serial0"], aliases["serial1"] = aliases["serial1"], aliases["serial0"]
        header.header_uart(before).props["status"] = b"okay\0"
    after = Tree(firmware.apply(before.blob(), blob(overlay)))
    off = {node.path for node in before.devices()
           if after.node(node.path).strings("status") == ["disabled"]}
    assert off == ({before.label("spidev0").path} if "wf43w" in overlay else
                   {before.label("spi0").path, header.header_uart(before).path})


@pytest.mark.parametrize("base, overlay", [pair for pair in pi.pairs() if "wf70c4" in pair[1]])
def test_dpi_and_the_panel_point_at_each_other(base, overlay):
    tree = Tree(pi.merged(base, overlay))
    out, into = (node.child("port").child("endpoint")
                 for node in (tree.label("dpi"), header.display(tree)))
    assert tree.targets(out, "remote-endpoint") == [into]
    assert tree.targets(into, "remote-endpoint") == [out]


@pytest.mark.parametrize("base, overlay", [pair for pair in pi.pairs() if "wf70c4" in pair[1]])
@pytest.mark.parametrize("parameters, pin, active_low", [
    ("power-gpio=10", 10, False), ("power-gpio=11,power-invert", 11, True),
    ("power-invert,power-gpio=19", 19, True),
    ("power-gpio=19,power-invert,power-invert=0", 19, False),
])
def test_the_supply_switch_is_the_panels_alone(base, overlay, parameters, pin, active_low):
    plain, tree = (Tree(pi.merged(base, overlay, given)) for given in ("", parameters))
    assert header.wiring(tree) == header.wiring(plain) | {"power": pin}
    panel, held = header.display(tree), header.claims(tree)
    (supply,) = tree.targets(panel, "power-supply")
    assert tree.gpios(supply) == [("gpio", tree.label("gpio"), [pin, active_low])]
    assert ("enable-active-high" in supply) != active_low

    # Until the driver starts the panel, the switch is off and nothing feeds the panel's inputs.
    off = header.PULL_UP if active_low else header.PULL_DOWN
    assert held[pin][0] == (supply.path, "mux", header.INPUT, off)
    for line in header.DPI_CPADHI.values():
        assert held[line] == [(panel.path, "mux", header.INPUT, header.PULL_DOWN)]
    (touch,) = tree.label("i2c1").children
    assert "vdd-supply" not in touch


@pytest.mark.parametrize("value", ["", "=0", "=3", "=23", "=35"])
def test_power_gpio_refuses_a_pin_of_the_buses_or_a_place_on_the_header(value):
    with pytest.raises(firmware.ParameterError, match="is not in"):
        pi.merged(PI4, "winstar-wf70c4", "power-gpio" + value)


@pytest.mark.parametrize("base", pi.base_names())
@pytest.mark.parametrize("parameter, pin", [("", 18), (",backlight-pwm-gpio=19", 19)])
def test_the_pwm_channel_is_that_of_the_pin(base, parameter, pin):
    suffix, first_channel = ("-pi5", 2) if pi.is_pi5(base) else ("", 0)
    tree = Tree(pi.merged(base, "winstar-wf70c4" + suffix, "backlight-pwm" + parameter))
    (light,) = tree.targets(header.display(tree), "backlight")
    pwm = tree.label("pwm")
    assert pwm.enabled
    assert tree.specifiers(light, "pwms", "#pwm-cells") == [
        (pwm, [first_channel + pin - 18, 1000000, 0])]
    assert header.claims(tree)[pin] == [(light.path, "mux", header.PWM, header.PULL_DOWN)]
    assert tree.node("/chosen").strings("bootargs")[0].endswith("enable_headphones=0")


@pytest.mark.parametrize("base", pi.base_names())
def test_smi_is_refused_on_a_pi_5_alone(base):
    try:
        pi.merged(base, "winstar-wf70h-smi")
    except build.ToolError:
        assert pi.is_pi5(base)
    else:
        assert not pi.is_pi5(base)


def test_mainlines_own_trees_refuse_the_overlays():
    """There serial0 is Bluetooth's UART, which must not be switched off."""
    base = build.base_tree(f"arch/arm64/boot/dts/broadcom/{PI4}.dts")
    for overlay in build.overlay_names(pi.BOARD):
        with pytest.raises(build.ToolError, match="NOTFOUND"):
            build.merge(base, blob(overlay))


@pytest.mark.parametrize("overlay, parameters, pin", [
    ("winstar-wf70c4", "reset-gpio=27", 27),
    ("winstar-wf70c4", "interrupt=3", 3),
    ("winstar-wf70c4", "backlight-gpio=0", 0),
    ("winstar-wf70c4", "power-gpio=26", 26),
    ("winstar-wf70c4", "power-gpio=10,backlight-gpio=0", 0),
    ("winstar-wf70h", "reset-gpio=7", 7),
    ("winstar-wf70h-smi", "cs-gpio=23", 23),
    ("winstar-wf57d", "rl-gpio=24,ud-gpio=24", 24),
    ("winstar-wf43w", "interrupt=7", 7),
    ("winstar-wf43w", "reset-gpio=14", 14),
])
@pytest.mark.parametrize("base", [name for name in pi.base_names() if "4-b" in name])
def test_a_planted_clash_is_found(base, overlay, parameters, pin):
    tree = Tree(firmware.apply(busy(base), blob(overlay), parameters))
    assert list(header.clashes(tree)) == [pin]


@pytest.mark.parametrize("folder", ["", "missing", "tests/overlays"])
def test_a_folder_without_trees_is_an_error(folder, monkeypatch):
    monkeypatch.setenv("RPI_DTBS", folder)
    with pytest.raises(ValueError, match="RPI_DTBS is set, but"):
        pi.base_names()
