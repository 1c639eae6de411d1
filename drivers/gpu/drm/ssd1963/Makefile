# SPDX-License-Identifier: GPL-2.0-only
ssd1963-y := ssd1963_backlight.o ssd1963_bus.o ssd1963_bus_bcm2835.o ssd1963_bus_gpio.o \
	     ssd1963_bus_mmio.o ssd1963_bus_pins.o ssd1963_bus_probe.o ssd1963_bus_weim.o \
	     ssd1963_chip.o ssd1963_display.o ssd1963_drv.o ssd1963_plan.o ssd1963_scan.o \
	     ssd1963_selftest.o ssd1963_speed.o ssd1963_update.o ssd1963_watchdog.o \
	     ssd1963_wiring.o
ssd1963-$(CONFIG_BCM2835_SMI) += ssd1963_bus_smi.o
ssd1963-$(CONFIG_DRM_SSD1963_PIO) += ssd1963_bus_pio.o ssd1963_bus_pio_machine.o

obj-$(CONFIG_DRM_SSD1963) += ssd1963.o
