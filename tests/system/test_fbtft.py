# SPDX-License-Identifier: GPL-2.0-only
"""fb_ssd1963, the SSD1963's driver for kernels without DRM, and `make fbtft`."""

import functools
import mmap
import re
import subprocess
import time
from pathlib import Path

import pytest

from harness import host
from harness.cases import Case, node, on, switches, without
from harness.host import copy_project, shell, sim_run
from harness.picture import Picture
from wirings import BARE_SSD1963

# The panel, its refresh rate in mHz, and the height of the font that the console chooses.
MODULES = {"wf70h-fbtft": ((800, 480), 57330, 16), "wf57d-fbtft": ((320, 240), 54764, 8)}
DRIVERS = Path("/sys/bus/platform/drivers")
WINDOW_STROBES = 11
DOUBTS = "".join(dt for _, dt in switches(
    "chip", "soft-reset-loses-ram", "old-revision", "slow-pll-lock", "late-pll-ignored",
    "reset-recovery-ms = <10>", "transpose-swaps-order", "warm-reset-fails"))
WARM = node("chip", "warm-start") + node("sim", "low-at-start = <>")
BACKLIGHT_NODE = node("backlight", 'status = "okay"') + without("display", "led-gpios") + \
    node("display", "backlight = <&backlight>")


def rotate(degrees):
    return node("display", f"rotate = <{degrees}>")


def fb0_size():
    return tuple(map(int, Path("/sys/class/graphics/fb0/virtual_size").read_text().split(",")))


def write_noise(seed):
    picture = Picture.noise(*fb0_size(), seed)
    with open("/dev/fb0", "r+b") as fb:
        fb.write(picture.to_bytes(2))
    time.sleep(1)
    return picture


def print_on_console(text):
    Path("/dev/tty1").write_text(text)
    time.sleep(1)
    return Picture.from_bytes(*fb0_size(), Path("/dev/fb0").read_bytes(), 2)


@on(Case("wf70h-fbtft", turn=0),
    Case("wf70h-fbtft", "270", rotate(270), turn=270),
    Case("wf57d-fbtft", "90-doubts", rotate(90) + DOUBTS, turn=90),
    Case("wf57d-fbtft", "180-posted", rotate(180) + node("sim", "posted-writes"), turn=180))
def test_console_and_fb0(board, turn):
    size, millihertz, font = MODULES[board.name]
    assert fb0_size() == size[::-1 if turn % 180 else 1]
    assert abs(board.state()["refresh_mhz"] - millihertz) < 5

    text = print_on_console("".join(f"line {n} of the console\n" for n in range(70)))
    assert text.lit_pixels() > 2000
    board.assert_shows(text, 2, turn)

    # Only the lines of one row of text are dirty.
    character = board.spent(lambda: print_on_console("x"))
    assert character["bus_strobes"] == text.width * font + WINDOW_STROBES
    board.assert_shows(print_on_console("y"), 2, turn)

    noise = board.spent(lambda: board.assert_shows(write_noise(1), 2, turn))
    assert 9.95 < noise["gpio_calls"] / noise["bus_strobes"] < 10.05

    mapped = Picture.noise(*fb0_size(), 2)
    with open("/dev/fb0", "r+b") as fb:
        mmap.mmap(fb.fileno(), mapped.width * mapped.height * 2)[:] = mapped.to_bytes(2)
    time.sleep(1)
    board.assert_shows(mapped, 2, turn)
    assert board.remarks() == ""


@on(Case("wf70h-fbtft", rest="off"),
    Case("wf57d-fbtft", "bare-warm", BARE_SSD1963 + WARM + DOUBTS, rest="sleep"),
    Case("wf57d-fbtft", "backlight-node", BACKLIGHT_NODE, rest="off"))
def test_blank_backlight_and_unbind(board, rest):
    board.assert_shows(write_noise(1), 2)

    power = next(Path("/sys/class/backlight").glob("*/bl_power"))
    for value, level in ((4, 0), (0, 100)):
        power.write_text(str(value))
        assert board.backlight() == level

    board.blank_console(True)
    board.assert_dark()
    assert board.state()["power"] == "display-off"
    board.blank_console(False)
    assert board.backlight() == 100
    board.assert_shows(write_noise(2), 2)

    bind = board.unbind()
    board.assert_dark()
    assert board.state()["power"] == rest
    bind()
    board.assert_shows(write_noise(3), 2)


@on(Case("wf57d-fbtft", dt=node("display", "bgr", "buswidth = <16>", "fps = <5>")))
def test_fbtfts_own_properties(board):
    picture = write_noise(1)
    board.assert_shows(Picture(picture.width, picture.height, picture.planes[::-1]), 2)


@on(Case("wf70h-fbtft", dt=node("display", "solomon,pixel-clock-hz = <27716827>")))
def test_another_pixel_clock(board):
    board.assert_shows(write_noise(1), 2)
    assert abs(board.state()["refresh_mhz"] - 49852) <= 1


def test_it_is_dark_at_shutdown():
    result = sim_run("wf57d-fbtft", "cat", "/sys/kernel/debug/sim/backlight",
                     options=["--virtual-time"])
    assert (result.returncode, result.stdout) == (0, "100\n"), result.stderr
    assert "at power-off: backlight 0 power reset" in result.log


def compatible(*names):
    return node("display", "compatible = " + ", ".join(f'"{name}"' for name in names))


ALL_COMPATIBLES = compatible("winstar,wf57dtibcdc-fbtft", "winstar,wf57dtibcdc", "solomon,ssd1963")


@on(Case("wf57d", owner="ssd1963", loaded={"ssd1963"}),
    Case("wf57d-fbtft", owner="fb_ssd1963", loaded={"fb_ssd1963"}),
    Case("wf57d", "all", ALL_COMPATIBLES, owner="ssd1963", loaded={"ssd1963", "fb_ssd1963"}),
    Case("wf57d-fbtft", "all", ALL_COMPATIBLES, owner="fb_ssd1963",
         loaded={"ssd1963", "fb_ssd1963"}))
def test_one_driver_takes_a_node_whichever_comes_first(board, owner, loaded):
    drivers = ("ssd1963", "fb_ssd1963")
    assert {name for name in drivers if (DRIVERS / name).exists()} == loaded

    for order in (drivers, drivers[::-1]):
        subprocess.run(["modprobe", "-r", *drivers], check=True)
        for name in order:
            subprocess.run(["modprobe", name], check=True)
            board.wait_for_probes()
        assert (board.device("display") / "driver").resolve().name == owner
        assert board.backlight() == 100


# A refused device holds no line, so one boot tries them all.
REFUSALS = [
    (["buswidth = <8>"], "buswidth is 8; it must be 16"),
    (["bus-width = <8>"], "bus-width is not supported"),
    (["db-gpios = <&sim 0 0>"], "db-gpios must list 16 GPIOs"),
    (["/delete-property/ wr-gpios"], "dc-gpios and wr-gpios are needed"),
    (["rotate = <45>"], "rotate must be 0, 90, 180 or 270"),
    (["rotation = <90>"], "takes rotate, not rotation"),
    (["fps = <5000>"], "fps is 5000; it must be 1 to"),
    (["solomon,pixel-clock-hz = <6400>"], "pixel-clock-hz is 6400; it must be 1168650 to 28047600"),
    (["solomon,pixel-clock-hz = <28047601>"], "solomon,pixel-clock-hz is 28047601"),
    (["width = <480>"], "width is not supported"),
    (["solomon,backlight-pwm-hz = <500>"], "solomon,backlight-pwm-hz is not supported"),
    (["panel-timing { }"], "panel-timing is not supported"),
    (["backlight = <&backlight>", "led-gpios = <&sim SIM_LED 0>"], "either backlight or led-gpios"),
    ([], "a controller that sleeps"),
]


def further_display(name, *lines):
    data = ", ".join(f"<&sim {line} 0>" for line in range(16))
    return f"""/ {{ {name}: {name} {{
        compatible = "winstar,wf57dtibcdc-fbtft"; db-gpios = {data};
        dc-gpios = <&sim SIM_DC 0>; wr-gpios = <&sim SIM_WR GPIO_ACTIVE_LOW>; }}; }};
        """ + node(name, *lines)


def reasons(log, name):
    return re.findall(rf"\] fb_ssd1963 {name}: (error .*)", log)


def test_refusals():
    dt = node("display", 'status = "disabled"') + node("sim", "can-sleep") + "".join(
        further_display(f"bad{index}", *lines) for index, (lines, _) in enumerate(REFUSALS))
    result = sim_run("wf57d-fbtft", "true", dt=dt, options=["--virtual-time", "--allow-unbound"])
    assert result.returncode == 0, result.stderr

    for index, (_, message) in enumerate(REFUSALS):
        found = reasons(result.log, f"bad{index}")
        assert len(found) == 1 and message in found[0], (message, found)
    assert "at power-off: backlight 0 power off" in result.log


@on(Case("wf57d-fbtft", dt=further_display("second"), options=["--allow-unbound"]))
def test_a_second_display_is_refused(board):
    assert "only one 16-bit GPIO bus" in reasons(board.log(), "second")[0]
    board.assert_shows(write_noise(1), 2)


@pytest.fixture(scope="module")
def kernels():
    """Linux's source, the simulator's kernel, which has fbtft, and Debian's, which has not."""
    return shell(""". sim/uml/kernel.sh; . sim/qemu/kernel.sh; uml_kernel; stock_kernel
        printf '%s\\n' "$SOURCE" "$UML/build" "$KERNEL_DIR" """).splitlines()


@pytest.fixture
def make(tmp_path):
    """Runs make in a copy of the project."""
    return functools.partial(host.make, folder=copy_project(tmp_path / "project"), KSRC="")


def test_make_fbtft_builds_it_alone(kernels, make, tmp_path):
    source, uml, _ = kernels
    link = tmp_path / "the kernel's source"
    link.symlink_to(source)

    result = make("fbtft", f"KSRC={link}", f"KDIR={uml}", "ARCH=um")
    assert result.returncode == 0, result.stderr
    module, = (tmp_path / "project").rglob("*.ko")
    assert module.name == "fb_ssd1963.ko"
    depends = subprocess.check_output(["modinfo", "-F", "depends", module], text=True)
    assert depends.strip() == "fbtft"


def test_make_fbtft_names_what_is_wrong(kernels, make, tmp_path):
    source, uml, stock = kernels
    old = tmp_path / "old"
    (old / "drivers/staging/fbtft").mkdir(parents=True)
    (old / "drivers/staging/fbtft/fbtft.h").touch()
    (old / "Makefile").write_text("VERSION = 5\nPATCHLEVEL = 15\n")

    for ksrc, kdir, message in (
            ("", uml, "make fbtft KSRC=DIR"),
            ("/nowhere", uml, "/nowhere is not a kernel source tree"),
            (stock, uml, "with drivers/staging/fbtft/fbtft.h"),
            (old, uml, f"is Linux 5.15, but the kernel in {uml} is 6.12"),
            (source, "/nowhere", "No kernel headers in /nowhere"),
            (source, source, "is not configured and prepared"),
            (source, stock, "lacks CONFIG_FB_TFT")):
        result = make("fbtft", f"KSRC={ksrc}", f"KDIR={kdir}")
        assert result.returncode != 0 and message in result.stderr, result.stderr
