# SPDX-License-Identifier: GPL-2.0-only
ccflags-y += -I$(srctree)/drivers

obj-$(CONFIG_WINSTAR_TFT_KUNIT_TEST) += bt81x_compose_test.o bt81x_scanout_test.o frames.o \
	gram_frame_test.o gram_rects_test.o gram_reference_test.o gram_shadow_test.o \
	ili2130_report_test.o ssd1963_plan_test.o ssd1963_regs_test.o ssd1963_wiring_test.o \
	watchdog_test.o
