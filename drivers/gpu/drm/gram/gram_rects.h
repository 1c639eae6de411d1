/* SPDX-License-Identifier: GPL-2.0-only */
/* Covers a shadow's changes with rectangles, for a chip that is written through a window. */
#ifndef GRAM_RECTS_H
#define GRAM_RECTS_H

#include "gram_shadow.h"

#define GRAM_OPEN_RECTS	80

/**
 * struct gram_cover - a bus's overhead, and room to find rectangles in
 * @rect_cost: how many pixels take as long to send as starting a rectangle does
 */
struct gram_cover {
	unsigned int rect_cost;

	/* private: */
	struct drm_rect open[2][GRAM_OPEN_RECTS];
};

typedef int (*gram_write_t)(struct gram_cover *cover, const struct gram_frame *frame,
			    const struct drm_rect *rect);

int gram_cover_changes(struct gram_cover *cover, const struct gram_shadow *shadow,
		       gram_write_t write);

#endif
