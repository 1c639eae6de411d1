# SPDX-License-Identifier: GPL-2.0-only
# Newer kernels have a function of its own for swapped bytes.
ccflags-y += $(call compat-with,drm/drm_format_helper.h,xrgb8888_to_rgb565be,NO_SWAB)

obj-m += finder-timer.o
