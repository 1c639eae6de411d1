/* SPDX-License-Identifier: GPL-2.0-only */
/* A wanted frame with its shadow, and seeded ways to change the frame. */
#ifndef WINSTAR_TFT_KUNIT_FRAMES_H
#define WINSTAR_TFT_KUNIT_FRAMES_H

#include <linux/prandom.h>

#include "cases.h"
#include "gpu/drm/gram/gram_shadow.h"

struct frames {
	struct gram_frame wanted;
	struct gram_frame scratch;
	struct gram_shadow shadow;
	struct rnd_state random;
};

struct gram_frame frame_create(struct kunit *test, unsigned int width, unsigned int height);
/* The frame starts black, and the shadow has it. Once for each test; frames_exit() ends it. */
struct frames *frames_create(struct kunit *test, unsigned int width, unsigned int height,
			     enum gram_ability ability);
void frames_exit(struct kunit *test);
void frames_update(struct frames *f);

u32 frames_below(struct frames *f, u32 limit);
void frames_noise(struct frames *f, int top, int bottom);
void frames_change(struct frames *f, const struct drm_rect *rect);
void frames_move(struct frames *f, const struct drm_rect *area, int dx, int dy);
void frames_scroll(struct frames *f, const struct drm_rect *area, int distance);
void frames_change_at_random(struct frames *f);

#endif
