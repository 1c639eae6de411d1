/* SPDX-License-Identifier: GPL-2.0-only */
/* Covers a shadow's changes with rectangles, for a chip that is written through a window. */
#ifndef GRAM_RECTS_H
#define GRAM_RECTS_H

#include "gram_shadow.h"

#define GRAM_OPEN_RECTS	80

/**
 * struct gram_costs - overheads of a bus, each as the number of pixels that take as long
 * @rect: of starting a rectangle
 * @row: of starting each row of a rectangle
 */
struct gram_costs {
	unsigned int rect;
	unsigned int row;
};

/**
 * struct gram_cover - a bus's costs, and room to find rectangles in
 * @costs: the overheads to weigh against sending unchanged pixels
 */
struct gram_cover {
	struct gram_costs costs;

	/* private: */
	struct drm_rect open[2][GRAM_OPEN_RECTS];
};

typedef int (*gram_write_t)(struct gram_cover *cover, const struct gram_frame *frame,
			    const struct drm_rect *rect);

int gram_cover_changes(struct gram_cover *cover, const struct gram_shadow *shadow,
		       gram_write_t write);

#endif
