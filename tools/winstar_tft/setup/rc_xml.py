# SPDX-License-Identifier: GPL-2.0-only
"""Tells labwc which output a touch panel lies on. It does not read udev's WL_OUTPUT."""

import re
from dataclasses import dataclass
from xml.parsers import expat

from .. import Failure
from .disk import File
from .draft import Draft
from .text import BYTES, Text

# Screen Configuration finds nothing under another root or namespace.
EMPTY = ['<?xml version="1.0"?>', '<openbox_config xmlns="http://openbox.org/3.4/rc">',
         "</openbox_config>"]
ROOTS = ("openbox_config", "labwc_config")
TAG = re.compile(r"""<(?:[^>"']|"[^"]*"|'[^']*')*>""")


@dataclass
class Element:
    """labwc ignores case, and takes a child element for an attribute. So does `values`."""

    name: str
    start: int
    values: dict[str, str]
    text: str = ""


def parse(name: str, text: Text) -> list[Element]:
    parser, found, path = expat.ParserCreate(), [], list[Element]()

    def start(tag: str, attributes: dict[str, str]) -> None:
        path.append(Element(tag, parser.CurrentByteIndex,
                            {key.lower(): value for key, value in attributes.items()}))
        found.append(path[-1])

    def end(tag: str) -> None:
        element = path.pop()
        if path:
            path[-1].values[tag.lower()] = element.text.strip()

    def characters(data: str) -> None:
        path[-1].text += data

    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler = characters
    try:
        parser.Parse(text.body.encode(BYTES), True)
    except (expat.ExpatError, LookupError, ValueError) as error:
        raise Failure(f"{name} is not valid XML ({error}). Correct it, and try again.") from error
    if found[0].name not in ROOTS:
        raise Failure(f"{name} is not a configuration of labwc: it begins with <{found[0].name}>.")
    return found


def tag_of(text: Text, element: Element) -> re.Match[str]:
    found = TAG.match(text.body, element.start)
    assert found
    return found


def insert_first(text: Text, root: Element, new: str) -> None:
    """Of several <touch> for one device, labwc takes the first."""
    tag = tag_of(text, root)
    line = text.lines[text.number(tag.end()) - 1].strip()
    if not tag[0].endswith("/>"):
        text.splice(tag.end(), tag.end(), f"\n  {new}" if tag[0].endswith(line) else new)
    else:
        new = f"\n  {new}\n" if line == tag[0] else new
        text.splice(tag.end() - 2, tag.end(), f">{new}</{root.name}>")


def edit(draft: Draft, file: File, device: str, output: str | None) -> None:
    """Without an output, labwc is to ignore the device, whose taps would land on HDMI."""
    name, text = draft.system.name(file.path), draft.text(file)
    if not text.body.strip():
        text.body = ""
        text.append(EMPTY)
    elements = parse(name, text)

    def having(kind: str, key: str, *values: str) -> list[Element]:
        return [one for one in elements if one.name.lower() == kind
                and one.values.get(key, "").lower() in (value.lower() for value in values)]

    if any("calibrationmatrix" in one.values
           for one in having("device", "category", device, "touch", "default", "")):
        draft.notes.append(f"{name} has a calibrationMatrix, which overrides the touch panel's "
                           "calibration and rotation. Remove it if taps land in the wrong place.")

    old = next(iter(having("touch", "devicename", device)), None)
    if output is None:
        if not any(one.values.get("sendeventsmode") == "no"
                   for one in having("device", "category", device)):
            insert_first(text, elements[0], f'<libinput><device category="{device}">'
                         "<sendEventsMode>no</sendEventsMode></device></libinput>")
    elif not old or old.values.get("maptooutput", "").lower() != output.lower():
        mapping = old and re.compile(r"""mapToOutput\s*=\s*("[^"]*"|'[^']*')""", re.I).search(
            text.body, *tag_of(text, old).span())
        if mapping:
            text.splice(*mapping.span(1), f'"{output}"')
        else:
            # With mouse emulation, applications get no taps unless a mouse is plugged in.
            is_mouse = old and old.values.get("mouseemulation", "").lower() in ("yes", "true")
            insert_first(text, elements[0], f'<touch deviceName="{device}" mapToOutput="{output}" '
                         f'mouseEmulation="{"yes" if is_mouse else "no"}"/>')
    file.new = bytes(text)
