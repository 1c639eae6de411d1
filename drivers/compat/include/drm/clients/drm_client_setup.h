/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef COMPAT_DRM_CLIENT_SETUP_H
#define COMPAT_DRM_CLIENT_SETUP_H

#ifndef COMPAT_FBDEV_SETUP
#include <drm/drm_client_setup.h>
#else

/* 6.12's own drm_client_setup() is an empty stub unless a built-in driver selects it. */
#include <drm/drm_device.h>
#include <drm/drm_fb_helper.h>
#include <drm/drm_fbdev_dma.h>
#include <drm/drm_fbdev_shmem.h>

#ifndef DRM_FBDEV_SHMEM_H
/* The DMA helper's console, where there is one, does not flush damage yet. */
#ifdef COMPAT_FBDEV_GENERIC_H
#include <drm/drm_fbdev_generic.h>
#endif
#define compat_fbdev_setup drm_fbdev_generic_setup
#elif IS_ENABLED(CONFIG_DRM_GEM_SHMEM_HELPER)
#define compat_fbdev_setup drm_fbdev_shmem_setup
#else
#define compat_fbdev_setup drm_fbdev_dma_setup
#endif

static inline void drm_client_setup(struct drm_device *drm, const struct drm_format_info *format)
{
	compat_fbdev_setup(drm, drm->mode_config.preferred_depth == 16 ? 16 : 32);
}

#endif
#endif
