# SPDX-License-Identifier: GPL-2.0-only
"""winstar-tft doctor, inside an emulated Raspberry Pi."""

import shutil
import subprocess

from bench import Bench
from dtlib import TOP, build

# A lamp's switch, on the WF43W's pin for PD_N. It probes first, since it waits for no SPI host.
RIVAL = b"""/dts-v1/;
/plugin/;
&gpio {
    lamp_pins: lamp-pins { brcm,pins = <24>; brcm,function = <1>; };
};
&{/} {
    lamp {
        compatible = "regulator-fixed";
        regulator-name = "lamp";
        pinctrl-names = "default";
        pinctrl-0 = <&lamp_pins>;
        gpio = <&gpio 24 0>;
    };
};
"""


def doctor(bench, **others):
    """Installs the command and a boot partition, with other overlays by name, and runs it."""
    python = subprocess.check_output([TOP / "tests/support/boards/guest-python"], text=True)
    shutil.copytree(python.strip(), bench.root, symlinks=True, dirs_exist_ok=True)
    shutil.copytree(TOP / "tools", bench.root / "winstar-tft/tools")
    for name in ("manifest", "dkms.conf"):
        shutil.copy(TOP / name, bench.root / "winstar-tft")

    boot = bench.root / "boot/firmware"
    (boot / "overlays").mkdir(parents=True)
    for name, blob in {**others, bench.line.partition(",")[0]: bench.overlay}.items():
        (boot / f"overlays/{name}.dtbo").write_bytes(blob)
    (boot / "config.txt").write_text("".join(f"dtoverlay={line}\n"
                                             for line in [*others, bench.line]))
    bench.tree = build.merge(bench.tree, *others.values()) if others else bench.tree

    bench.switch_on()
    result = bench.run("/winstar-tft/tools/winstar-tft doctor")
    print(result.output.decode())
    assert result.errors == b""
    return result.status, " ".join(result.output.decode().split())


def test_healthy():
    with Bench("raspi4b", "winstar-wf57d,touch,rotate=180") as bench:
        status, text = doctor(bench)
    assert status == 0
    assert "Raspberry Pi 4" in text and "driver ssd1963" in text and "driver tsc2007" in text
    assert "fast bus (GPIO registers, pulses of 23 ns or more)" in text
    assert "No problem found" in text


def test_pin_conflict():
    with Bench("raspi3b", "winstar-wf43w") as bench:
        status, text = doctor(bench, lamp=build.run("dtc", "-q", "-@", "-O", "dtb", stdin=RIVAL))
        assert bench.unbound == ["spi0.0"]
        assert "pin gpio24 already requested by lamp" in bench.log.read_text()
    assert status == 1
    assert "PROBLEM: The WF43W (spi0.0) needs GPIO 24, and so does /lamp" in text
    assert "reset-gpio=N" in text and "1 problem found" in text
