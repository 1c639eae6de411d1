// SPDX-License-Identifier: GPL-2.0-only
/* Brings the shadow up to a wanted frame, and marks what that changes. */

#include <linux/export.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "gram_scroll.h"

static void gram_hash_lines(struct gram_shadow *shadow, const struct gram_frame *wanted,
			    unsigned int top, unsigned int bottom)
{
	for (; top < bottom; top++)
		gram_hash_line(&shadow->line_hashes[top], gram_pixel(wanted, 0, top),
			       wanted->width);
}

static void gram_store_line(struct gram_shadow *shadow, const struct gram_frame *wanted,
			    unsigned int line, unsigned int count)
{
	unsigned int row = shadow->rows[line];

	memcpy(gram_pixel(&shadow->frame, 0, row), gram_pixel(wanted, 0, line),
	       wanted->width * sizeof(u16));
	shadow->row_hashes[row] = shadow->line_hashes[line];
	shadow->counts[row] = count;
	shadow->changed += count;
}

/**
 * gram_shadow_replace - take a frame when the chip's RAM is unknown
 * @shadow: the shadow; every pixel counts as changed, and each line gets its own row
 * @wanted: the frame
 */
void gram_shadow_replace(struct gram_shadow *shadow, const struct gram_frame *wanted)
{
	unsigned int line;

	shadow->scroll = (struct gram_scroll){ .height = wanted->height };
	shadow->moved = true;
	shadow->changed = 0;
	shadow->regret = 0;
	gram_hash_lines(shadow, wanted, 0, wanted->height);

	for (line = 0; line < wanted->height; line++) {
		shadow->rows[line] = line;
		bitmap_fill(gram_shadow_mask(shadow, line), wanted->width);
		gram_store_line(shadow, wanted, line, wanted->width);
	}
}
EXPORT_SYMBOL_GPL(gram_shadow_replace);

static bool gram_follow_motion(struct gram_shadow *shadow, const struct gram_frame *wanted,
			       int top, int bottom)
{
	int line, first = bottom, end = top, parts = 0, distance;
	struct gram_motion motion;
	bool found;

	for (line = top; line < bottom; line++) {
		distance = gram_hash_distance(&shadow->line_hashes[line],
					      &shadow->row_hashes[shadow->rows[line]]);
		if (distance) {
			parts += distance;
			first = min(first, line);
			end = line + 1;
		}
	}
	if (!parts)
		return false;

	found = gram_find_motion(shadow, first, end, parts, &motion);

	return gram_choose_layout(shadow, wanted, parts, found ? &motion : NULL);
}

/**
 * gram_shadow_update - take the next frame
 * @shadow: the shadow
 * @wanted: the frame
 * @top: the first line in which it may differ from the last frame
 * @bottom: the line after the last such
 */
void gram_shadow_update(struct gram_shadow *shadow, const struct gram_frame *wanted,
			unsigned int top, unsigned int bottom)
{
	unsigned int row, count;

	memset(shadow->counts, 0, wanted->height * sizeof(*shadow->counts));
	shadow->changed = 0;

	gram_hash_lines(shadow, wanted, top, bottom);
	shadow->moved = shadow->ability == GRAM_SCROLLS &&
			gram_follow_motion(shadow, wanted, top, bottom);
	if (shadow->moved) {
		top = 0;
		bottom = wanted->height;
	}

	for (; top < bottom; top++) {
		row = shadow->rows[top];
		count = gram_mask_differences(gram_shadow_mask(shadow, row),
					      gram_pixel(&shadow->frame, 0, row),
					      gram_pixel(wanted, 0, top), wanted->width);
		if (count)
			gram_store_line(shadow, wanted, top, count);
	}
}
EXPORT_SYMBOL_GPL(gram_shadow_update);

/**
 * gram_shadow_init - allocate all that a shadow will need
 * @shadow: the shadow, whose first frame must go to gram_shadow_replace()
 * @width: pixels in a row, at most GRAM_MAX_WIDTH
 * @height: number of rows
 * @ability: what the chip can move
 *
 * Return: 0 or -ENOMEM. Either way, gram_shadow_fini() must follow.
 */
int gram_shadow_init(struct gram_shadow *shadow, unsigned int width, unsigned int height,
		     enum gram_ability ability)
{
	*shadow = (struct gram_shadow){
		.frame = { kvcalloc(height, width * sizeof(u16), GFP_KERNEL), width, height },
		.rows = kcalloc(height, sizeof(u16), GFP_KERNEL),
		.ability = ability,
		.counts = kcalloc(height, sizeof(u16), GFP_KERNEL),
		.masks = kvcalloc(height * BITS_TO_LONGS(width), sizeof(long), GFP_KERNEL),
		.row_hashes = kcalloc(height, sizeof(struct gram_hash), GFP_KERNEL),
		.line_hashes = kcalloc(height, sizeof(struct gram_hash), GFP_KERNEL),
		.search = kzalloc(sizeof(*shadow->search), GFP_KERNEL),
		.new_rows = kcalloc(height, sizeof(u16), GFP_KERNEL),
		.votes = kcalloc(2 * height, sizeof(u16), GFP_KERNEL),
	};

	return shadow->frame.pixels && shadow->rows && shadow->counts && shadow->masks &&
	       shadow->row_hashes && shadow->line_hashes && shadow->search &&
	       shadow->new_rows && shadow->votes ? 0 : -ENOMEM;
}
EXPORT_SYMBOL_GPL(gram_shadow_init);

/**
 * gram_shadow_fini - free what gram_shadow_init() allocated, even if that failed
 * @shadow: the shadow
 */
void gram_shadow_fini(struct gram_shadow *shadow)
{
	kvfree(shadow->frame.pixels);
	kfree(shadow->rows);
	kfree(shadow->counts);
	kvfree(shadow->masks);
	kfree(shadow->row_hashes);
	kfree(shadow->line_hashes);
	kfree(shadow->search);
	kfree(shadow->new_rows);
	kfree(shadow->votes);
}
EXPORT_SYMBOL_GPL(gram_shadow_fini);
