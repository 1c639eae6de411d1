/* SPDX-License-Identifier: GPL-2.0-only */
/* Frames as a display controller stores them, and pure functions on them. */
#ifndef GRAM_FRAME_H
#define GRAM_FRAME_H

#include <linux/minmax.h>
#include <linux/types.h>

#include <drm/drm_rect.h>

/**
 * struct gram_frame - a picture in the orientation of the glass
 * @pixels: RGB565 in CPU byte order, row after row without padding
 * @width: pixels in a row
 * @height: number of rows
 */
struct gram_frame {
	u16 *pixels;
	unsigned int width;
	unsigned int height;
};

/**
 * struct gram_costs - overheads of a bus, each as the number of pixels that take as long
 * @rect: of starting a rectangle
 * @row: of starting each row of a rectangle
 */
struct gram_costs {
	unsigned int rect;
	unsigned int row;
};

static inline u16 *gram_pixel(const struct gram_frame *frame, unsigned int x, unsigned int y)
{
	return &frame->pixels[y * frame->width + x];
}

/* Grows @rect until it contains @other. */
static inline void gram_rect_include(struct drm_rect *rect, const struct drm_rect *other)
{
	rect->x1 = min(rect->x1, other->x1);
	rect->y1 = min(rect->y1, other->y1);
	rect->x2 = max(rect->x2, other->x2);
	rect->y2 = max(rect->y2, other->y2);
}

void gram_frame_put_row(struct gram_frame *frame, unsigned int rotation, int x, int y,
			const void *src, u32 format, unsigned int count);
void gram_frame_copy(struct gram_frame *dst, const struct gram_frame *src,
		     const struct drm_rect *rect);
unsigned int gram_find_changes(const struct gram_frame *old, const struct gram_frame *new,
			       const struct drm_rect *area, const struct gram_costs *costs,
			       struct drm_rect *rects, unsigned int capacity);

#endif
