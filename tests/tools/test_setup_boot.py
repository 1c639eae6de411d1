# SPDX-License-Identifier: GPL-2.0-only
"""What winstar-tft setup makes of config.txt and cmdline.txt."""

import codecs

import pytest

from dtlib import build
from pi import BOOT, CONFIG, STOCK
from set_up import CMDLINE, STOCK_CMDLINE, foreign

OFF = "#winstar-tft conflict: "
WF43W = "dtoverlay=winstar-wf43w"


def test_every_overlay_and_its_undoing(pi_os):
    before = pi_os.add_desktop().snapshot()
    for name in build.overlay_names("raspberrypi"):
        pi_os.model("5 Model B" if name.endswith("-pi5") else "4 Model B")
        pi_os.done(name.removesuffix("-pi5"))
        assert [line for line in pi_os.added() if line[0] != "#"] == [f"dtoverlay={name}"]
    pi_os.done("--undo")
    assert pi_os.snapshot() == before


def test_the_doctor_agrees(pi_os):
    pi_os.write(CONFIG, STOCK + "enable_uart=1\ndtparam=i2c_vc=on\n")
    pi_os.boot().done("WF70C4SIAGDNG0 backlight-pwm")
    for path in pi_os.path(BOOT).glob("*.txt"):
        pi_os.write(f"{BOOT}/{path.name}", path.read_bytes())
    pi_os.boot("winstar-wf70c4,backlight-pwm").doctor().is_clean()


@pytest.mark.parametrize("module, rotate", [("wf43w", 90), ("wf70h", 90), ("wf57d", 90),
                                            ("wf70c4", 270)])
def test_rotate_has_one_direction(pi_os, module, rotate):
    pi_os.done(f"{module} --rotate 90")
    assert pi_os.added() == [f"dtoverlay=winstar-{module},rotate={rotate}"]
    pi_os.done(f"{module} --rotate 0")
    assert pi_os.added() == [f"dtoverlay=winstar-{module}"]


def test_parameters_are_kept_changed_and_removed(pi_os):
    pi_os.write(CONFIG, f"{STOCK}{WF43W},speed=20000000\n# mirrored\ndtparam=invx,i2c_arm=on\n")
    pi_os.done("wf43w --rotate 180 noints")
    assert pi_os.added() == [f"{WF43W},rotate=180,speed=20000000,invx,noints", "dtparam=i2c_arm=on"]
    assert "# mirrored\n" in pi_os.read(CONFIG)
    pi_os.done("wf43w speed=10000000 --remove invx")
    assert pi_os.added()[0] == f"{WF43W},rotate=180,speed=10000000,noints"
    pi_os.done("wf43w noints speed=10000000")
    assert pi_os.added()[0] == f"{WF43W},rotate=180,noints,speed=10000000"


def test_a_long_line_is_continued(pi_os):
    words = ("touch touchscreen-inverted-x touchscreen-swapped-x-y backlight-pwm xohms=200 "
             "backlight-def-brightness=100 no-health-check")
    pi_os.done(f"wf70h {words}")
    first, second = pi_os.added()
    assert len(first) <= 98
    assert f"{first},{second.removeprefix('dtparam=')}".split(",")[1:] == words.split()


@pytest.mark.parametrize("arguments, words", [
    ("wf43", "Did you mean wf43w?"), ("", "name a module"), ("--undo wf43w", "no module"),
    ("--undo --rotate 0", "no module or choices"),
    ("wf43w sped=1", "no parameter 'sped'. Did you mean speed?"),
    ("wf43w speed=20", "Did you mean speed=20000000?"), ("wf43w cs=2", "Give one of 0, 1"),
    ("wf70h xohms=100", "no effect without touch"), ("wf43w rotate=90", "--rotate"),
    ("wf43w speed=1#", "is not a parameter"), ("wf43w --remove sped", "no such parameter"),
    ("wf57d backlight-gpio=25", "on GPIO 25"), ("wf43w reset-gpio=10", "on GPIO 10"),
    ("wf70c4 --console hdmi", "one card"), ("wf43w --desktop hdmi", "not installed")])
def test_bad_arguments(pi_os, arguments, words):
    pi_os.refuses(arguments, words)


def test_a_missing_overlay_or_partition(pi_os):
    pi_os.path(f"{BOOT}/overlays/winstar-wf43w.dtbo").unlink()
    pi_os.refuses("wf43w", "winstar-wf43w.dtbo is missing", "make install")
    pi_os.path(CONFIG).unlink()
    pi_os.write("/etc/fstab", f"/dev/mmcblk0p1 {BOOT} vfat defaults\n")
    pi_os.refuses("wf70h", "not mounted")


def test_conflicts_go_and_come_back_with_the_module(pi_os):
    lines = ["enable_uart=1", "dtparam=audio=on,spi=on", "dtparam=i2s", "dtparam=i2c_vc=on",
             "dtoverlay=w1-gpio", "[pi5]", "dtparam=uart0", "[all]"]
    pi_os.write(CONFIG, STOCK + "\n".join(lines))
    assert "dtparam=spi is switched off, because the WF70H needs GPIO 7, 8" in pi_os.done("wf70h")
    assert pi_os.added() == [OFF + lines[0], OFF + lines[1], "dtparam=audio=on", OFF + lines[2],
                             lines[3], OFF + lines[4], *lines[5:], "dtoverlay=winstar-wf70h"]
    assert pi_os.read(CMDLINE) == STOCK_CMDLINE.partition(" ")[2]

    pi_os.done("wf43w")
    assert pi_os.added() == [*lines, "#winstar-tft replaced: dtoverlay=winstar-wf70h", WF43W]
    assert pi_os.read(CMDLINE) == STOCK_CMDLINE


def test_other_overlays_are_judged_by_their_pins(pi_os):
    for name, blob in {
        "led": foreign("&{/} { led: led { gpios = <&gpio 19 0>; }; };",
                       'gpio = <&led>, "gpios:4";'),
        "dac": foreign('&i2s_clk_producer { status = "okay"; };'),
        "adc": foreign('&spi0 { status = "okay"; adc: adc@0 { reg = <0>; }; };',
                       'cs = <&adc>, "reg:0";'),
        "rtc": foreign('&i2c_arm { status = "okay"; rtc: rtc@68 { reg = <0x68>; }; };',
                       'addr = <&rtc>, "reg:0";'),
    }.items():
        pi_os.write(f"{BOOT}/overlays/{name}.dtbo", blob)

    for module, lines, conflicts in [
            ("wf70h", "led", True), ("wf70h", "led,gpio=24", False), ("wf43w", "led", False),
            ("wf43w", "led\ndtparam=gpio=24", True), ("wf70c4", "dac", True),
            ("wf43w", "dac", False), ("wf43w", "adc", True), ("wf43w", "adc,cs=1", False),
            ("wf43w cs=1", "adc", False), ("wf57d", "adc,cs=1", True),
            ("wf70h touch", "rtc", False), ("wf70h touch", "rtc,addr=0x48", True),
            ("wf70h", "w1-gpio,gpiopin=24", False)]:
        pi_os.write(CONFIG, f"{STOCK}dtoverlay={lines}\n")
        pi_os.done(module)
        assert pi_os.added()[:-1] == [OFF * conflicts + line
                                      for line in f"dtoverlay={lines}".split()], (module, lines)


def test_sections_and_includes(pi_os):
    pi_os.write(f"{BOOT}/extra.txt", f"dtparam=spi=on\r\n{WF43W}\r\n[pi5]\r\n")
    pi_os.write(CONFIG, STOCK + "include extra.txt\n")
    pi_os.done("wf57d")
    assert pi_os.added() == ["include extra.txt"]
    assert pi_os.read(f"{BOOT}/extra.txt") == (
        f"{OFF}dtparam=spi=on\r\n#winstar-tft replaced: {WF43W}\r\ndtoverlay=winstar-wf57d\r\n"
        "[pi5]\r\n")

    pi_os.write(f"{BOOT}/extra.txt", "[pi5]\n")
    pi_os.done("wf57d")
    assert pi_os.added() == ["include extra.txt", "[all]", "dtoverlay=winstar-wf57d"]


@pytest.mark.parametrize("module, later", [("wf70h", "dtoverlay=disable-bt"),
                                           ("wf43w", "dtparam=spi=off")])
def test_the_line_moves_below_one_that_would_spoil_it(pi_os, module, later):
    pi_os.write(CONFIG, f"{STOCK}dtoverlay=winstar-{module},no-link-test\n{later}\n")
    pi_os.done(module)
    assert pi_os.added() == [later, f"dtoverlay=winstar-{module},no-link-test"]


def test_a_line_that_the_firmware_misreads_is_replaced_and_its_comment_kept(pi_os):
    old = "dtoverlay = winstar-wf43w, speed=20000000 # long wires"
    pi_os.write(CONFIG, STOCK + old)
    pi_os.done("wf43w")
    assert pi_os.added() == [f"#winstar-tft replaced: {old}", f"{WF43W},speed=20000000"]


def test_the_wf70c4_gets_the_kms_driver_and_no_blanking(pi_os):
    pi_os.write(CONFIG, "dtoverlay=vc4-fkms-v3d\n")
    pi_os.write(CMDLINE, 'console=tty1 consoleblank=600 x="a console=ttyS0" console=ttyS0\r\n')
    pi_os.done("wf70c4")
    assert [line for line in pi_os.read(CONFIG).splitlines() if line.startswith("dt")] == [
        "dtoverlay=vc4-kms-v3d", "dtoverlay=winstar-wf70c4"]
    assert pi_os.read(CMDLINE) == 'console=tty1 x="a console=ttyS0"\r\n'
    pi_os.done("wf70c4 power-gpio=10")
    assert "consoleblank=600" in pi_os.read(CMDLINE)


def test_a_pi_5_keeps_its_serial_console(pi_os):
    pi_os.model("5 Model B")
    pi_os.write(CONFIG, STOCK + "enable_uart=1\ndtparam=uart0\n")
    pi_os.done("wf57d")
    assert pi_os.added()[:2] == ["enable_uart=1", f"{OFF}dtparam=uart0"]
    assert pi_os.read(CMDLINE) == STOCK_CMDLINE


def test_another_name_for_cmdline_txt(pi_os):
    pi_os.write(CONFIG, STOCK + "os_prefix=new/\ncmdline=args.txt\n")
    pi_os.write(f"{BOOT}/new/args.txt", "console=serial0 rootwait\n")
    pi_os.done("wf57d")
    assert pi_os.read(f"{BOOT}/new/args.txt") == "rootwait\n"
    assert pi_os.read(CMDLINE) == STOCK_CMDLINE


@pytest.mark.parametrize("head, comment, end, tail", [
    (b"", b"# \xe9cran \x85\xa0", b"\r\n", b""), (codecs.BOM_UTF8, "# écran".encode(), b"\n", b""),
    (b"", b"#", b"\r\n", b"\x1a"), (b"", b"#", b"\n", b"\0\0\0")])
def test_encoding_and_line_ends_stay(pi_os, head, comment, end, tail):
    old = head + b"enable_uart=1" + end + comment + tail
    pi_os.write(CONFIG, old)
    pi_os.done("wf57d")
    assert pi_os.path(CONFIG).read_bytes() == head + end.join([
        OFF.encode() + b"enable_uart=1", comment, b"", b"# Added by winstar-tft setup",
        b"dtoverlay=winstar-wf57d", tail])
    assert pi_os.path(f"{CONFIG}.winstar-tft.bak").read_bytes() == old
    pi_os.done("--undo")
    assert pi_os.path(CONFIG).read_bytes() == old


@pytest.mark.parametrize("name, data, words", [
    (CONFIG, STOCK.encode("utf-16"), "saved as UTF-16"), (CONFIG, "a=1\rb=2\r", "CR alone"),
    (CONFIG, "a=1\nb=\0\0\0\nc=2\n", "line 2 is damaged"),
    (CONFIG, "include config.txt\n", "without end"),
    (CMDLINE, "console=serial0\nrootwait\n", "more than one line"),
    (CMDLINE, 'console=serial0 a="b', "quotation mark")],
    ids="utf-16 cr zeros loop two-lines quote".split())
def test_a_file_that_it_does_not_understand(pi_os, name, data, words):
    pi_os.write(name, data)
    pi_os.refuses("wf70h", name, words, "Nothing was changed")
