// SPDX-License-Identifier: GPL-2.0-only
/* Brings the shadow up to a wanted frame, and marks what that changes. */

#include <linux/export.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "gram_motion.h"

/**
 * gram_shadow_replace - take a frame when the chip's RAM is unknown
 * @shadow: the shadow; every pixel counts as changed, and each line gets its own row
 * @wanted: the frame
 */
void gram_shadow_replace(struct gram_shadow *shadow, const struct gram_frame *wanted)
{
	unsigned int line;

	shadow->scroll = (struct gram_scroll){ .height = wanted->height };
	shadow->num_moves = 0;
	shadow->moved = true;
	shadow->changed = wanted->width * wanted->height;
	shadow->regret = 0;
	shadow->search->num_last = 0;
	memcpy(shadow->frame.pixels, wanted->pixels, shadow->changed * sizeof(u16));

	for (line = 0; line < wanted->height; line++) {
		shadow->rows[line] = line;
		shadow->counts[line] = wanted->width;
		bitmap_fill(gram_shadow_mask(shadow, line), wanted->width);
	}
}
EXPORT_SYMBOL_GPL(gram_shadow_replace);

/* Marks where the lines [@top, @bottom) differ from their rows, and nothing in the others. */
static void gram_mark_changes(struct gram_shadow *shadow, const struct gram_frame *wanted,
			      unsigned int top, unsigned int bottom)
{
	struct gram_search *search = shadow->search;
	unsigned int line, row, width = wanted->width;
	struct gram_extent extent;
	unsigned long *mask;

	search->wanted = wanted;
	search->damage = (struct drm_rect){ 0, top, width, bottom };
	search->box = (struct drm_rect){ };
	shadow->changed = 0;

	for (line = 0; line < wanted->height; line++) {
		row = shadow->rows[line];
		mask = gram_shadow_mask(shadow, row);
		extent = (struct gram_extent){ width, 0 };
		if (line >= top && line < bottom)
			extent = gram_mask_range(mask, gram_pixel(&shadow->frame, 0, row),
						 gram_pixel(wanted, 0, line), 0, width);
		else if (shadow->counts[row])
			bitmap_zero(mask, width);

		search->extents[line] = extent;
		shadow->counts[row] = extent.x2 ? bitmap_weight(mask, width) : 0;
		shadow->changed += shadow->counts[row];
		if (extent.x2)
			gram_rect_add(&search->box,
				      &(struct drm_rect){ extent.x1, line, extent.x2, line + 1 });
	}
}

static void gram_store_changes(struct gram_shadow *shadow, const struct gram_frame *wanted)
{
	const struct gram_search *search = shadow->search;
	const struct gram_extent *extent;
	int line;

	for (line = search->box.y1; line < search->box.y2; line++) {
		extent = &search->extents[line];
		if (extent->x2)
			memcpy(gram_pixel(&shadow->frame, extent->x1, shadow->rows[line]),
			       gram_pixel(wanted, extent->x1, line),
			       (extent->x2 - extent->x1) * sizeof(u16));
	}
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
	shadow->num_moves = 0;
	gram_mark_changes(shadow, wanted, top, bottom);
	if (shadow->ability != GRAM_STATIC)
		gram_find_moves(shadow);
	shadow->moved = shadow->num_moves;

	if (shadow->ability == GRAM_SCROLLS && shadow->changed) {
		shadow->moved = gram_choose_layout(shadow, shadow->moved ? shadow->moves : NULL);
		shadow->num_moves = 0;
		if (shadow->moved)
			gram_mark_changes(shadow, wanted, 0, wanted->height);
	}

	gram_store_changes(shadow, wanted);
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
	struct gram_search *search = kvzalloc(sizeof(*search), GFP_KERNEL);

	*shadow = (struct gram_shadow){
		.frame = { kvcalloc(height, width * sizeof(u16), GFP_KERNEL), width, height },
		.rows = kcalloc(height, sizeof(u16), GFP_KERNEL),
		.ability = ability,
		.counts = kcalloc(height, sizeof(u16), GFP_KERNEL),
		.masks = kvcalloc(height * BITS_TO_LONGS(width), sizeof(long), GFP_KERNEL),
		.search = search,
		.new_rows = kcalloc(height, sizeof(u16), GFP_KERNEL),
		.prices = kcalloc(height, sizeof(struct gram_price), GFP_KERNEL),
	};
	if (!shadow->frame.pixels || !shadow->rows || !shadow->counts || !shadow->masks ||
	    !search || !shadow->new_rows || !shadow->prices)
		return -ENOMEM;

	search->extents = kcalloc(height, sizeof(*search->extents), GFP_KERNEL);
	search->probes = kvcalloc(gram_max_probes(height), sizeof(*search->probes), GFP_KERNEL);
	search->misses = kvcalloc(height * BITS_TO_LONGS(width), sizeof(long), GFP_KERNEL);
	search->scores = kcalloc(max(width + BITS_PER_LONG, height), sizeof(int), GFP_KERNEL);

	return search->extents && search->probes && search->misses && search->scores ? 0 : -ENOMEM;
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
	kfree(shadow->new_rows);
	kfree(shadow->prices);

	if (shadow->search) {
		kfree(shadow->search->extents);
		kvfree(shadow->search->probes);
		kvfree(shadow->search->misses);
		kfree(shadow->search->scores);
		kvfree(shadow->search);
	}
}
EXPORT_SYMBOL_GPL(gram_shadow_fini);
