/* SPDX-License-Identifier: GPL-2.0-only */
/* What the pipeline's files share. */
#ifndef GRAM_INTERNAL_H
#define GRAM_INTERNAL_H

#include "gram.h"

static inline struct gram_display *to_gram(struct drm_device *drm)
{
	return container_of(drm, struct gram_display, drm);
}

int gram_kms_init(struct gram_display *gram);

void gram_flush(struct gram_display *gram, struct drm_plane_state *old_state,
		struct drm_plane_state *state);
void gram_power_off(struct gram_display *gram);

int gram_vblank_init(struct gram_display *gram);
int gram_vblank_enable(struct drm_crtc *crtc);
void gram_vblank_disable(struct drm_crtc *crtc);
bool gram_vblank_timestamp(struct drm_crtc *crtc, int *max_error, ktime_t *time, bool in_irq);
void gram_vblank_arm_event(struct drm_crtc *crtc, struct drm_crtc_state *state);

#endif
