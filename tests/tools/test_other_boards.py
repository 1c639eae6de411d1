# SPDX-License-Identifier: GPL-2.0-only
"""The doctor explains a bad line for the overlay of other SSD1963 boards."""

from pi import CONFIG, STOCK

AT = f"{CONFIG}, line {STOCK.count(chr(10)) + 1}"
OVERLAY = "winstar-ssd1963"


def ask(pi, parameters, running=None):
    return pi.boot(f"{OVERLAY},{parameters if running is None else running}").doctor(
        f"dtoverlay={OVERLAY},{parameters}\n")


def test_bad_values(pi):
    for parameters, running, *words in [
        ("preset=320x240", "", "preset cannot be '320x240'", "480x272, 800x480, 800x480-5inch"),
        ("hactive=1024", None, "hactive=1024 is out of range", "1 to 864"),
        ("vsync=0", None, "in lines", "1 to 128"),
        ("clock-frequency=33", None, "clock-frequency=33000000"),
        ("backlight-pwm-hz=20000", None, "6 to 1525"),
        ("hbp=2000", None, "hactive + hfp + hsync + hbp is 2846", "Shorten hfp or hbp"),
        ("vfp=1600", None, "vactive + vfp + vsync + vbp is 2115"),
        ("clock-frequency=3000000", None, "gives 5 frames", "clock-frequency=33264000 gives 60"),
        ("preset=480x272,clock-frequency=40000000", None, "gives 266 frames"),
        ("hfp=8,preset=480x272", None, "preset=480x272 overrides hfp=8", "Put hfp=8 after"),
        ("de-invert", "", "no parameter 'de-invert'", "always active high"),
        ("backlight-pwm,backlight-pwm-hz=300", None, "refuses both together"),
        ("backlight-pwm-hz=300,backlight-gpio=24", None, "backlight-gpio=24 has no effect"),
    ]:
        ask(pi, parameters, running).only_problem(AT, *words, "sudo reboot")


def test_good_lines(pi):
    for parameters in ("bgr", "preset=480x272,8bit,bgr,backlight-pwm-hz=300",
                       "preset=800x480-5inch,pixclk-invert=off,rgb888=off,hbp=40,hsync-invert"):
        ask(pi, parameters).is_clean()


def test_a_slip_in_the_name(pi):
    pi.boot()
    for name in ("ssd1963", "winstar_ssd1963", "winstar-ssd1936"):
        pi.doctor(f"dtoverlay={name}\n").only_problem(f"mean {OVERLAY}?")
    pi.doctor(f"#dtoverlay={OVERLAY}\n").only_problem(AT, "in a comment")


def test_the_drivers_refusal_is_put_in_parameters(pi):
    pi.boot(f"{OVERLAY},hfp=0", unbound=["display"])
    pi.log("ssd1963 display: error -EINVAL: panel-timing: hfront-porch is 0; it must be 1 to 2048")
    pi.doctor(f"dtoverlay={OVERLAY},hfp=0\n").problem("hfp is 0; it must be 1 to 2048",
                                                      f"Correct that in {AT}")
