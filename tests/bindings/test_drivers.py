# SPDX-License-Identifier: GPL-2.0-only
"""The bindings cover what the drivers' source matches and reads."""

import re

import pytest
import yaml

from dtlib import TOP, build, manual
from schemas import FOLDER, NAMES, OURS

DRIVERS = {
    "display/bridgetek,bt816.yaml": ["gpu/drm/bt81x", "gpu/drm/gram"],
    "display/panel/winstar,wf70c4siagdng0.yaml": ["gpu/drm/panel"],
    "display/solomon,ssd1963.yaml": ["gpu/drm/ssd1963", "gpu/drm/gram"],
    "display/winstar,wf70htibgdbt0-fbtft.yaml": ["staging/fbtft"],
    "input/touchscreen/winstar,wf70c4siagdng0-touch.yaml": ["input/touchscreen/ili2130"],
}
MAINLINE = {"ilitek,ili2130": "input/touchscreen/ilitek_ts_i2c.yaml"}
# The memory controller's binding has this one.
FOREIGN = {"fsl,weim-cs-timing"}
# These are no properties, but the compatibles by which the SSD1963's driver knows its hosts.
FOREIGN |= {"brcm,bcm2835", "brcm,bcm2836", "brcm,bcm2837", "brcm,bcm2835-gpio",
            "brcm,bcm2711-gpio", "raspberrypi,rp1-gpio", "raspberrypi,rp1-pio", "fsl,imx50-weim",
            "fsl,imx51-weim", "fsl,imx6q-weim"}

COMPATIBLE = r'\.compatible = "(.*?)"'
# A call whose second argument names a property, and what the kernel adds to that name.
CALLS = {
    r"\w*property_\w+|\w+_read_u32|of_parse_phandle|of_get_display_timing": "",
    r"\w*gpiod_(?:get|count)\w*|\w+_(?:get|need)_line": "-gpios",
    r"\w*regulator_get\w*": "-supply",
}
HELPERS = {"of_find_backlight": "backlight", "drm_panel_of_backlight": "backlight",
           "get_panel_orientation": "rotation", "->irq": "interrupts"}


def source(*folders):
    return "".join(path.read_text() for folder in folders
                   for path in sorted((TOP / "drivers" / folder).rglob("*.[ch]")))


def load(path):
    return yaml.safe_load(path.read_text())


def words(schema):
    """The strings of each const and enum."""
    if isinstance(schema, dict):
        schema = list(schema.values())
    return {word for item in schema for word in words(item)} if type(schema) is list else {schema}


def properties_read(text):
    names = {name + suffix for call, suffix in CALLS.items()
             for name in re.findall(rf'\b(?:{call})\([^,;]+,\s*"(.*?)"', text)}
    names |= {name for helper, name in HELPERS.items() if helper in text}
    # Names that reach a call through a macro, a table or a parameter.
    text = re.sub(rf"{COMPATIBLE}|is_compatible\(.*", "", text)
    return names | set(re.findall(r'"((?:[a-z]+,|touchscreen-)[a-z0-9-]+)"', text))


def test_the_bindings_have_the_drivers_compatibles_and_no_other():
    assert sorted(DRIVERS) == NAMES
    bound = set(MAINLINE)
    for name, folders in DRIVERS.items():
        ours = words(load(OURS / name)["properties"]["compatible"])
        assert ours == set(re.findall(COMPATIBLE, source(*folders))) - set(MAINLINE)
        bound |= ours
    for compatible, name in MAINLINE.items():
        schema = load(build.kernel_source() / FOLDER / name)
        assert compatible in words(schema["properties"]["compatible"])
    assert bound == set(re.findall(COMPATIBLE, source(".")))
    assert bound == {compatible for row in manual.table("device-tree.md", "Bindings")
                     for compatible in row["Compatibles"].split(", ")}


@pytest.mark.parametrize("name", DRIVERS)
def test_the_binding_has_what_the_driver_reads(name):
    text = source(*DRIVERS[name])
    allowed = {key for key, value in load(OURS / name)["properties"].items() if value is not False}
    refused = set()
    if "fbtft" in name:
        table = re.search(r"unsupported\[\] = \{(.*?)\}", text, re.S)[1]
        refused = {"rotation", *re.findall(r'"(.*?)"', table)}
    read = properties_read(text) - refused
    assert len(read) >= 5
    assert read - allowed - FOREIGN == set()
    assert {key for key in allowed if "," in key} <= read
    assert refused & allowed == set()


def test_the_manual_has_each_vendor_property_and_no_other():
    pattern = r"\b(?:bridgetek|solomon|winstar),[a-z0-9-]+"
    schemas = [load(OURS / name)["properties"] for name in NAMES]
    properties = {key for schema in schemas for key in schema if re.fullmatch(pattern, key)}
    compatibles = set(re.findall(COMPATIBLE, source(".")))
    assert properties <= set(re.findall(pattern, manual.section("device-tree.md", "Device tree")))
    for page in manual.pages():
        assert set(re.findall(pattern, page.read_text())) <= properties | compatibles, page.name
