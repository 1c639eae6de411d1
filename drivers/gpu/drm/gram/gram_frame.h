/* SPDX-License-Identifier: GPL-2.0-only */
/* Frames as a display controller stores them, and pure functions on them. */
#ifndef GRAM_FRAME_H
#define GRAM_FRAME_H

#include <linux/minmax.h>
#include <linux/types.h>
#include <linux/unaligned.h>

#include <drm/drm_rect.h>

/**
 * struct gram_frame - a picture in the orientation of the panel
 * @pixels: RGB565 in CPU byte order, row after row without padding
 * @width: pixels in a row
 * @height: number of rows
 */
struct gram_frame {
	u16 *pixels;
	unsigned int width;
	unsigned int height;
};

static inline u16 *gram_pixel(const struct gram_frame *frame, unsigned int x, unsigned int y)
{
	return &frame->pixels[y * frame->width + x];
}

/* Pixels are compared a word at a time. */
#define GRAM_WORD_PIXELS	4

static inline u64 gram_word(const u16 *pixels)
{
	return get_unaligned_le64(pixels);
}

/* Sets the top bit of each pixel that is not 0, and clears the other bits. */
static inline u64 gram_word_flags(u64 word)
{
	const u64 low = 0x7fff7fff7fff7fffULL;

	return (((word & low) + low) | word) & ~low;
}

/* How many pixels are equal from @a and @b on, up to @limit. */
static inline int gram_equal_from(const u16 *a, const u16 *b, int limit)
{
	int n = 0;

	while (n + GRAM_WORD_PIXELS <= limit && gram_word(a + n) == gram_word(b + n))
		n += GRAM_WORD_PIXELS;
	while (n < limit && a[n] == b[n])
		n++;

	return n;
}

/* How many pixels are equal just before @a and @b, up to @limit. */
static inline int gram_equal_before(const u16 *a, const u16 *b, int limit)
{
	int n = GRAM_WORD_PIXELS;

	while (n <= limit && gram_word(a - n) == gram_word(b - n))
		n += GRAM_WORD_PIXELS;
	n -= GRAM_WORD_PIXELS;
	while (n < limit && a[-n - 1] == b[-n - 1])
		n++;

	return n;
}

/* Grows @rect until it contains @other. */
static inline void gram_rect_include(struct drm_rect *rect, const struct drm_rect *other)
{
	rect->x1 = min(rect->x1, other->x1);
	rect->y1 = min(rect->y1, other->y1);
	rect->x2 = max(rect->x2, other->x2);
	rect->y2 = max(rect->y2, other->y2);
}

/* As gram_rect_include(), but @rect may be empty. */
static inline void gram_rect_add(struct drm_rect *rect, const struct drm_rect *other)
{
	if (drm_rect_visible(rect))
		gram_rect_include(rect, other);
	else
		*rect = *other;
}

void gram_frame_put_row(struct gram_frame *frame, unsigned int rotation, int x, int y,
			const void *src, u32 format, unsigned int count);

#endif
