# SPDX-License-Identifier: GPL-2.0-only
"""The SSD1963's PIO host is built only for a kernel whose headers have all that it calls."""

import subprocess

import pytest

from harness.host import TOP

MAKEFILE = f"""
ssd1963-y := ssd1963_bus.o ssd1963_bus_pio.o ssd1963_bus_pio_machine.o
include {TOP}/drivers/compat/compat.mk
all: ; @echo $(words $(ssd1963-y)) $(CONFIG_DRM_SSD1963_PIO) \
    $(foreach flag,$(COMPAT_CFLAGS),$(if $(findstring _PIO,$(subst _GPIO,,$(flag))),$(flag)))
"""
ON, OFF = "3 y -DCONFIG_DRM_SSD1963_PIO=1", "1 -DCOMPAT_NO_RP1_PIO"


@pytest.mark.parametrize("option, lacking, result", [
    ("m", "nothing", ON),
    ("m", "pio_sm_rx_fifo_level", OFF),
    ("m", "pio_encode_mov_not", OFF),
    ("m", "dma_addr_t", OFF),
    ("", "nothing", "3")])
def test_the_headers_decide(tmp_path, option, lacking, result):
    header = tmp_path / "include/linux/pio_rp1.h"
    header.parent.mkdir(parents=True)
    header.write_text((TOP / "sim/include/linux/pio_rp1.h").read_text().replace(lacking, "other"))
    words = subprocess.check_output(
        ["make", "-s", "-f-", f"srctree={tmp_path}", f"CONFIG_RP1_PIO={option}", "KBUILD_EXTMOD=."],
        input=MAKEFILE, text=True)
    assert " ".join(words.split()) == result
