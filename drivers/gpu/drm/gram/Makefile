# SPDX-License-Identifier: GPL-2.0-only
drm_gram-y := gram_changes.o gram_device.o gram_flush.o gram_frame.o gram_kms.o \
	      gram_property.o gram_vblank.o

obj-$(CONFIG_DRM_GRAM) += drm_gram.o
