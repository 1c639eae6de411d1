# SPDX-License-Identifier: GPL-2.0-only
bt81x-y := bt81x_backlight.o bt81x_boxes.o bt81x_bus.o bt81x_chip.o bt81x_compose.o \
	   bt81x_copro.o bt81x_display.o bt81x_drv.o bt81x_layout.o bt81x_plan.o bt81x_ram.o \
	   bt81x_scanout.o bt81x_selftest.o bt81x_settings.o bt81x_touch.o bt81x_upload.o \
	   bt81x_verify.o bt81x_watchdog.o bt81x_zlib.o
bt81x-$(CONFIG_GPIOLIB) += bt81x_gpio.o

obj-$(CONFIG_DRM_BT81X) += bt81x.o
