# SPDX-License-Identifier: GPL-2.0-only
"""The doctor on what only a Raspberry Pi has: its pins, its clocks, DKMS, and vc4."""

import gzip
import re
import subprocess

from command import COMMAND
from dtlib import TOP, build, pi as trees
from dtlib.tree import Node, Tree
from pi import BOOT, CONFIG, MODULES, PI4, RELEASE, SERIAL, STOCK, TREE
from winstar_tft import hardware, version
from winstar_tft.manifest import needs
from winstar_tft.system import System

WF43W = "dtoverlay=winstar-wf43w\n"


def test_every_overlay_is_healthy(pi):
    """With RPI_DTBS, on those trees too."""
    for base, overlay in trees.pairs():
        if base == PI4 or base not in trees.MAINLINE:
            line = f"{overlay},{trees.parameter_sets(overlay)[1]}"
            pi.boot(line, base, on=["i2c1"])
            pi.doctor(f"dtparam=spi=on\ndtoverlay={line}\n").is_clean()


def test_a_pin_that_another_device_has(pi):
    line = "dtoverlay=winstar-wf70h\n"
    pi.boot("winstar-wf70h", on=["spi0"])
    found = pi.doctor(f"dtparam=spi=off\n{line}dtparam=spi=on\n").only_problem(
        "WF70H", "GPIO 7, 8, 9, 10, 11", "SPI, spi0")
    assert re.findall("Remove.*", found) == [f"Remove spi from {CONFIG}, line 14."]

    def as_the_firmware_leaves_it(tree):
        (group,) = tree.targets(tree.label("uart1"), "pinctrl-0")
        group.props["brcm,pins"] = b""
        tree.node("/aliases").props["uart1"] = tree.node("/aliases").props["serial0"]

    pi.write("/proc/cmdline", "console=ttyS0,115200 console=tty1")
    pi.link("/sys/class/tty/ttyS0", "/sys/devices/serial@7e215040/tty/ttyS0")
    for edit in (None, as_the_firmware_leaves_it):
        pi.boot("winstar-wf70c4", on=["uart1"], edit=edit)
        pi.doctor("dtoverlay=winstar-wf70c4\nenable_uart=1\n").only_problem(
            "WF70C4", "GPIO 14, 15", "the serial console", "Remove enable_uart=1", "cmdline.txt")
    pi.boot("winstar-wf70c4").doctor("dtparam=i2c_vc=on\ndtoverlay=winstar-wf70c4\n").only_note(
        "GPIO 0 and 1", "Remove i2c_vc from")
    pi.boot("winstar-wf70h").doctor(f"enable_uart=1\n{line}").only_note("GPIO 14 and 15")
    pi.write(f"{TREE}/model", "Raspberry Pi 5 Model B Rev 1.0\0")
    pi.doctor().is_clean()
    pi.boot("winstar-wf43w", on=["uart1"]).doctor(f"enable_uart=1\n{WF43W}").is_clean()

    line = "winstar-wf43w,reset-gpio=3"
    pi.boot(line, on=["i2c1"]).doctor(f"dtparam=i2c_arm=on\ndtoverlay={line}\n").only_problem(
        "GPIO 3,", "I2C, i2c1", "Remove i2c_arm from")
    pi.boot(line, on=["i2c1"], unbound=["i2c"]).doctor().only_note("GPIO 3,")
    pi.boot("winstar-wf43w", on=["spidev0"]).doctor(WF43W).only_problem("address 0x0", "spidev0")

    line = "winstar-wf57d,backlight-gpio=25"
    pi.boot(line).doctor(f"dtoverlay={line}\n").only_problem("GPIO 25", "gpio-backlight")


def test_an_led_on_one_of_our_pins_is_reported_once(pi):
    def add_led(pin):
        def edit(tree):
            def add(name, parent, **properties):
                parent.children.append(node := Node(name, parent))
                node.props.update({key.replace("_", "-"): one for key, one in properties.items()})
                return node

            gpio, number = tree.label("gpio"), pin.to_bytes(4, "big")
            add("my-pins", gpio, phandle=b"\0\1\0\0", **{"brcm,pins": number})
            leds = add("my-leds", tree.root, compatible=b"gpio-leds\0", pinctrl_0=b"\0\1\0\0")
            add("led", leds, gpios=gpio.props["phandle"] + number + bytes(4))
        return edit

    result = pi.boot("winstar-wf43w", edit=add_led(24)).doctor(WF43W)
    assert result.only_problem("GPIO 24", "gpio-leds") and not result.notes
    line = "winstar-wf70c4,power-gpio=10"
    pi.boot(line, edit=add_led(10)).doctor(f"dtoverlay={line}\n").only_problem(
        "GPIO 10", "regulator-fixed", "gpio-leds", "power-gpio=N")
    pi.boot(line, edit=add_led(11)).doctor().is_clean()


def test_it_points_to_setup(pi):
    pi.boot("winstar-wf70h", on=["spi0"])
    pi.doctor("dtoverlay=winstar-wf70h\ndtparam=spi=on\n").only_problem("winstar-tft setup wf70h")
    pi.write("/proc/cmdline", "fbcon=map:1")
    pi.boot("winstar-wf43w").doctor(WF43W).only_note("winstar-tft setup wf43w --console module")


def test_the_core_clock(pi):
    def ask(more, line=WF43W):
        return pi.doctor((STOCK.replace("force_turbo=1", more) + line).encode())

    pi.boot("winstar-wf43w")
    ask("").only_note("from 27.8 to 11.1 MHz", "core_freq_min=500")
    ask("[pi3]\ncore_freq_min=500").only_note("from 27.8 to 11.1 MHz")
    ask("core_freq_min = 500").only_note("from 27.8 to 11.1 MHz")
    ask("core_freq_min=250\ncore_freq_min=500").is_clean()
    ask("core_freq=200").is_clean()

    # The running firmware knows better than the file.
    pi.write("/usr/bin/vcgencmd", "#!/bin/sh\necho core_freq=550; echo core_freq_min=275\n")
    pi.path("/usr/bin/vcgencmd").chmod(0o755)
    ask("core_freq_min=550").only_note("from 27.5 to 13.8 MHz", "core_freq_min=550")
    pi.path("/usr/bin/vcgencmd").unlink()

    pi.boot("winstar-wf43w,speed=20000000", "bcm2837-rpi-3-b-plus")
    slower = f"{WF43W}dtparam=speed=20000000\n"
    ask("", slower).only_note("from 20.0 to 12.5 MHz", "core_freq_min=400")
    pi.write("/sys/devices/system/cpu/cpufreq/policy0/scaling_governor", "performance\n")
    ask("", slower).is_clean()


def test_a_module_that_is_not_loaded(pi):
    pi.boot("winstar-wf43w", unbound=["display"])
    pi.doctor(WF43W).only_problem("bt81x is installed, but not loaded", "sudo modprobe bt81x")
    pi.log("bt81x: disagrees about version of symbol module_layout")
    pi.doctor().only_problem("disagrees about version")
    pi.write("/etc/modprobe.d/no.conf", "blacklist bt81x\n")
    pi.doctor().only_problem("blacklisted by /etc/modprobe.d/no.conf")
    pi.write("/etc/modprobe.d/no.conf", "# blacklist bt81x\n")
    pi.write("/proc/cmdline", "modprobe.blacklist=vc4,bt81x")
    pi.doctor().only_problem("blacklisted by modprobe.blacklist=")
    pi.write("/proc/cmdline", "")

    def own_compatible(tree):
        tree.label("spi0").child("display@0").props["compatible"] = b"acme,lcd\0bridgetek,bt816\0"

    pi.boot("winstar-wf43w", unbound=["display"], edit=own_compatible)
    pi.doctor("").only_problem("its first compatible alone", "acme,lcd", "/etc/modules")


def test_a_white_screen_after_a_kernel_upgrade(pi):
    new = "6.18.34+rpt-rpi-v8"
    pi.boot("winstar-wf43w", unbound=["display"])
    pi.write("/proc/sys/kernel/osrelease", new)
    pi.doctor(WF43W).only_problem(f"not built for this kernel, {new}", f"only for {RELEASE}",
                                  f"sudo apt install linux-headers-{new}", "CONFIG_SPI_MASTER")

    log = f"/var/lib/dkms/winstar-tft/{version()}/build/make.log"
    pi.write(log, f"DKMS make.log for winstar-tft for kernel {new} (aarch64)\na.c:1: error: no\n")
    pi.doctor().only_problem("build failed", log)
    pi.write("/etc/default/winstar-tft", "WINSTAR_TFT_SKIP='ssd1963 bt81x'\n")
    pi.doctor().only_problem("WINSTAR_TFT_SKIP")

    options = "".join(f"CONFIG_{one[-1]}=m\n" for one in needs("bt81x") if one != ["SPI_MASTER"])
    pi.write(f"/boot/config-{new}", options + "# CONFIG_SPI_MASTER is not set\n")
    pi.doctor().only_problem("The kernel lacks CONFIG_SPI_MASTER.")
    pi.write("/proc/config.gz", gzip.compress(options.replace("DMA_HELPER", "X").encode()))
    pi.doctor().only_problem("CONFIG_DRM_GEM_SHMEM_HELPER or CONFIG_DRM_GEM_DMA_HELPER, CONFIG_SPI")


def test_a_32_bit_system_is_not_sent_for_64_bit_headers(pi):
    pi.boot("winstar-wf43w", unbound=["display"])
    pi.write(f"/lib/modules/{RELEASE}/modules.dep", "")
    pi.write("/usr/bin/env", b"\x7fELF\1")
    advice = pi.doctor(WF43W).only_problem("64-bit Raspberry Pi OS", "Do not switch")
    assert "apt install" not in advice


def test_the_needs_are_those_that_make_sees_in_kbuild(tmp_path):
    (tmp_path / "include/config").mkdir(parents=True)
    (tmp_path / "include/config/auto.conf").touch()
    plan = build.run("make", "-s", "-f", TOP / "scripts/packaging/plan.mk", f"src={TOP}",
                     f"KDIR={tmp_path}", "plan").decode()
    assert dict(re.findall("skipping (.*): the kernel lacks (.*)", plan)) == {
        module: ", ".join(" or ".join(f"CONFIG_{name}" for name in names)
                          for names in needs(module)) for module in MODULES}


def test_every_compatible_of_the_drivers_is_known():
    sources = "".join(path.read_text() for path in TOP.glob("drivers/**/*.c"))
    assert {*re.findall(r'\.compatible = "(.*?)"', sources), "ti,tsc2007"} == set(hardware.KNOWN)


def test_a_panel_without_vc4(pi):
    def no_kms(tree):
        tree.label("vc4").props["status"] = b"disabled\0"

    line = "dtoverlay=winstar-wf70c4\n"
    pi.boot("winstar-wf70c4", edit=no_kms).path("/sys/class/drm/card1-DPI-1").unlink()
    pi.doctor(line).only_problem("dtoverlay=vc4-kms-v3d")
    pi.boot("winstar-wf70c4", unbound=["dpi"]).path("/sys/class/drm/card1-DPI-1").unlink()
    pi.doctor(line).only_problem("waits for dpi", "sudo modprobe vc4")


def test_the_panel_is_not_taken_for_another_dpi_display(pi):
    def add_ssd1963(tree):
        tree.root.children.insert(0, Node("lcd", tree.root))
        tree.node("/lcd").props["compatible"] = b"solomon,ssd1963\0"

    # Its card is made below.
    pi.boot("winstar-wf70c4", edit=add_ssd1963, unbound=["lcd"])
    pi.link("/sys/devices/lcd/driver", "/sys/bus/platform/drivers/its-driver")
    pi.write("/sys/devices/lcd/drm/card0/card0-DPI-1/enabled", "enabled")
    pi.link("/sys/class/drm/card0-DPI-1", "/sys/devices/lcd/drm/card0/card0-DPI-1")
    board = hardware.Hardware(System(pi.root))
    assert {display.name: board.connector(display).name for display in board.displays} == {
        "SSD1963": "card0-DPI-1", "WF70C4": "card1-DPI-1"}


def test_a_touch_controller(pi):
    line = "winstar-wf70h,touch,rotate=90"
    touch = "/sys/devices/touchscreen@48/input/input0"
    pi.boot(line).write(f"{touch}/name", "TSC2007 Touchscreen")
    pi.doctor(f"dtoverlay={line}\n").only_problem("no /dev/input/event", "modprobe evdev")

    pi.write(f"{touch}/event0/dev", "13:64")
    pi.doctor().only_note("no driver turns its touches")
    pi.write("/run/udev/data/c13:64", "E:LIBINPUT_CALIBRATION_MATRIX=0 -1 1 1 0 0\n")
    pi.doctor().is_clean()
    pi.write("/run/udev/data/c13:64", "")
    pi.write("/proc/sys/kernel/osrelease", "6.18.0")
    pi.doctor().is_clean()

    pi.path(f"{TREE}/soc/i2c@7e804000/touchscreen@48/panel").unlink()
    pi.doctor().only_note("Nothing says that the TSC2007", "`panel`")
    pi.boot(line)

    # It was bound by hand after that.
    pi.log("tsc2007 touchscreen@48: Failed to setup chip: -6",
           "tsc2007 touchscreen@48: probe with driver tsc2007 failed with error -6")
    pi.doctor().is_clean()
    pi.boot(line, unbound=["touchscreen"]).doctor().only_problem("says: Failed to setup chip")


def test_hdmi_has_the_console_and_nothing_uses_the_display(pi):
    pi.boot("winstar-wf43w")
    own = pi.path("/sys/devices/display@0/graphics/fb0")
    own.rename(own.with_name("fb1"))
    pi.write("/sys/class/graphics/fb0/name", "vc4drmfb")
    pi.write(f"{pi.connector}/enabled", "disabled")
    pi.doctor(WF43W).only_problem("on fb0 (vc4drmfb), not on fb1", "fbcon=map:1 in cmdline.txt")

    pi.write(f"{pi.connector}/enabled", "enabled")
    pi.doctor().only_note("on fb0")
    pi.write("/proc/cmdline", "fbcon=font:VGA8x8,map:10")
    pi.doctor().is_clean()


def test_an_imx_board(pi):
    base = build.base_tree("arch/arm/boot/dts/nxp/imx/imx6ul-14x14-evk.dts")
    pi.write("/etc/default/winstar-tft", "WINSTAR_TFT_BOOT=none\n")
    pi.run_on(Tree(base)).doctor().only_problem("no overlay is loaded", "fdtoverlay_addr_r")

    overlays = {name: build.merge(base, blob) for name, blob in build.overlays("imx").items()
                if "imx6ul" in name and "wf57d" not in name}
    for blob in overlays.values():
        pi.run_on(Tree(blob)).doctor().is_clean()

    tree = Tree(overlays["winstar-wf43w-imx6ul-evk"])
    tree.label("lcdif").props["status"] = b"okay\0"
    pi.run_on(tree).doctor().problem("ecspi", "the pad at register 0x", "lcdif", '"disabled"')

    tree = Tree(overlays["winstar-wf43w-imx6ul-evk"])
    pi.run_on(tree, unbound=["display", "spi", "dma-controller"]).doctor().problem(
        "waits for", "ecspi", "which waits for sdma", "sudo modprobe imx-sdma")
    tree.label("ecspi1").props["status"] = b"disabled\0"
    pi.run_on(tree).doctor().only_problem("switches it off", tree.label("ecspi1").path)

    tree = Tree(base)
    tree.root.children.append(Node("lcd", tree.root))
    tree.node("/lcd").props["compatible"] = b"winstar,wf70htibgdbto\0"
    pi.run_on(tree, unbound=["lcd"]).doctor().only_problem("mean winstar,wf70htibgdbt0?")


def test_the_report_has_the_facts_and_no_secret(pi):
    secrets = [SERIAL[-8:], "hunter2", "dc:a6:32:01:02:03", "dca632010203", "0xdeadbeef",
               "87654321"]
    pi.boot("winstar-wf43w,rotate=90")
    pi.write("/proc/cmdline", "console=tty1 smsc95xx.macaddr=dc:a6:32:01:02:03 password=hunter2")
    pi.log("Kernel command line: winstar bt81x password=hunter2", "Hostname set to winstar-hunter2",
           "bcmgenet fd580000.ethernet: dc:a6:32:01:02:03", "usb 1-1: SerialNumber: 87654321",
           "bt81x display@0: the coprocessor is stuck")
    pi.write(f"{BOOT}/{SERIAL[-8:]}.txt", "[0x87654321]\ncore_freq=400\n[all]\n")
    pi.write(f"{BOOT}/DC-A6-32-01-02-03.txt", "enable_uart=0\n")
    with pi.path("/dev/kmsg").open("a") as log:
        log.write("12,9,9000000,-;bt81x: a program wrote hunter2\n")
    text = pi.doctor(f"""# wifi: hunter2
        decode_MPG2=0xdeadbeef
        dtparam=bdaddr=dca632010203
        dtoverlay=other,key=hunter2,pin=17
        include {SERIAL[-8:]}.txt
        include DC-A6-32-01-02-03.txt
        dtoverlay=winstar-wf43w,rotate=90 # hunter2
        """, report=True).text

    assert [one for one in secrets if one in text.lower().replace("-", ":")] == []
    for fact in (f"winstar-tft {version()}", RELEASE, "Raspberry Pi 4 Model B", "console=tty1",
                 "dtoverlay=winstar-wf43w,rotate=90", "pin=17", "not in force: core_freq=400",
                 "rotation = <90>", "[4.000] bt81x display@0: the coprocessor is stuck"):
        assert fact in text


def test_the_command_line():
    def run(*arguments):
        done = subprocess.run([COMMAND, *arguments], capture_output=True, text=True)
        return done.returncode, done.stdout + done.stderr

    assert run("--version") == (0, f"winstar-tft {version()}\n")
    for arguments, words in [((), "required"), (("docter",), "invalid choice"), *(
            (("test", f"--seconds={value}"), "seconds above 0") for value in ("0", "nan", "5s"))]:
        status, text = run(*arguments)
        assert status == 2 and words in text

    manual = (TOP / "tools/winstar-tft.1").read_text().replace("\\", "")
    commands = re.search(r"{(.*?)}", run("--help")[1])[1].split(",")
    options = {name for command in commands
               for name in re.findall(r"--\w+", run(command, "--help")[1])}
    assert options | {"--version"} == set(re.findall(r"--\w+", manual))
    assert not list(TOP.glob("tools/**/__pycache__"))
