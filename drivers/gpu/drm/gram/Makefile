# SPDX-License-Identifier: GPL-2.0-only
drm_gram-y := gram_bounds.o gram_debugfs.o gram_device.o gram_flush.o gram_frame.o gram_kms.o \
	      gram_layout.o gram_mask.o gram_motion.o gram_property.o gram_rects.o \
	      gram_reference.o gram_shadow.o gram_state.o gram_vblank.o gram_vectors.o \
	      gram_watchdog.o
drm_gram-$(if $(CONFIG_DRM_GEM_SHMEM_HELPER),y) += gram_gem.o

obj-$(CONFIG_DRM_GRAM) += drm_gram.o
