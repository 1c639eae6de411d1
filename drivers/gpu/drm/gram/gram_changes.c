// SPDX-License-Identifier: GPL-2.0-only
/*
 * Finds the rectangles in which two frames differ.
 *
 * Each row is cut into spans of changed pixels, and a span joins a rectangle
 * from the rows above when that is no dearer than starting another. So the
 * result never costs more than the spans would alone, and one pass will do.
 */

#include <linux/string.h>

#include "gram_frame.h"

/* How many rectangles may still grow. The bound keeps the search linear. */
#define GRAM_OPEN_RECTS	16

struct gram_finder {
	const struct gram_costs *costs;
	struct drm_rect *rects;
	unsigned int count;
	unsigned int capacity;
	struct drm_rect *open[GRAM_OPEN_RECTS];
	unsigned int open_count;
};

static int gram_rect_cost(const struct gram_costs *costs, const struct drm_rect *rect)
{
	return costs->rect + drm_rect_height(rect) * (costs->row + drm_rect_width(rect));
}

static void gram_keep_open(struct gram_finder *finder, struct drm_rect *rect)
{
	unsigned int i, stalest = 0;

	if (finder->open_count < GRAM_OPEN_RECTS) {
		finder->open[finder->open_count++] = rect;
		return;
	}

	for (i = 1; i < GRAM_OPEN_RECTS; i++)
		if (finder->open[i]->y2 < finder->open[stalest]->y2)
			stalest = i;
	finder->open[stalest] = rect;
}

/* Returns false if the span needs a rectangle of its own and only the spare one is left. */
static bool gram_add_span(struct gram_finder *finder, const struct drm_rect *span)
{
	int cheapest = gram_rect_cost(finder->costs, span) + 1;
	struct drm_rect *best = NULL, grown;
	unsigned int i;

	for (i = 0; i < finder->open_count; i++) {
		struct drm_rect *rect = finder->open[i], both = *span;
		int extra;

		gram_rect_include(&both, rect);
		extra = gram_rect_cost(finder->costs, &both) - gram_rect_cost(finder->costs, rect);
		if (extra < cheapest) {
			cheapest = extra;
			best = rect;
			grown = both;
		}
	}

	if (best) {
		*best = grown;
		return true;
	}

	if (finder->count + 1 == finder->capacity)
		return false;

	finder->rects[finder->count] = *span;
	gram_keep_open(finder, &finder->rects[finder->count++]);

	return true;
}

static bool gram_add_row(struct gram_finder *finder, const u16 *old, const u16 *new,
			 int x, int end, int y)
{
	/* Unchanged pixels are sent too, up to the price of starting afresh. */
	int gap = finder->costs->rect + finder->costs->row;
	struct drm_rect span = { .y1 = y, .y2 = y + 1 };

	while (x < end) {
		if (old[x] == new[x]) {
			x++;
			continue;
		}

		span.x1 = x++;
		for (span.x2 = x; x < end && x - span.x2 <= gap; x++)
			if (old[x] != new[x])
				span.x2 = x + 1;

		if (!gram_add_span(finder, &span))
			return false;
	}

	return true;
}

/**
 * gram_find_changes - list rectangles that cover every changed pixel
 * @old: what the display holds
 * @new: what it should hold
 * @area: where to look
 * @costs: the overheads to weigh against sending unchanged pixels
 * @rects: receives the rectangles, which lie within @area and may overlap
 * @capacity: room in @rects, at least 1; the last one takes all that does not fit
 *
 * Return: the number of rectangles.
 */
unsigned int gram_find_changes(const struct gram_frame *old, const struct gram_frame *new,
			       const struct drm_rect *area, const struct gram_costs *costs,
			       struct drm_rect *rects, unsigned int capacity)
{
	struct gram_finder finder = { .costs = costs, .rects = rects, .capacity = capacity };
	int y;

	for (y = area->y1; y < area->y2; y++) {
		const u16 *old_row = gram_pixel(old, 0, y), *new_row = gram_pixel(new, 0, y);

		if (!memcmp(old_row + area->x1, new_row + area->x1,
			    drm_rect_width(area) * sizeof(u16)))
			continue;

		if (!gram_add_row(&finder, old_row, new_row, area->x1, area->x2, y)) {
			rects[finder.count] = *area;
			rects[finder.count].y1 = y;
			return finder.count + 1;
		}
	}

	return finder.count;
}
