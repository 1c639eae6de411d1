// SPDX-License-Identifier: GPL-2.0-only
/*
 * Each row is cut into spans of changed pixels, and a span joins a rectangle
 * from the rows above when that is no dearer than starting another. So the
 * result never costs more than the spans would alone, and one pass will do.
 */

#include <linux/export.h>

#include "gram_rects.h"

/* A sweep along one row. Both lists of rectangles run from left to right. */
struct gram_sweep {
	struct gram_cover *cover;
	gram_write_t write;
	const struct gram_frame *frame;
	struct drm_rect *above, *above_end;
	struct drm_rect *below, *below_end;
	int row;
	int error;
};

static int gram_rect_area(const struct drm_rect *rect)
{
	return drm_rect_width(rect) * drm_rect_height(rect);
}

/* Hands a rectangle on to the next row, or writes it if to grow there cannot pay. */
static __always_inline void gram_pass_on(struct gram_sweep *sweep, const struct drm_rect *rect)
{
	struct gram_cover *cover = sweep->cover;
	int idle_rows = sweep->row + 1 - rect->y2;

	if (idle_rows * drm_rect_width(rect) <= cover->rect_cost &&
	    sweep->below_end < sweep->below + GRAM_OPEN_RECTS && sweep->row < sweep->frame->height)
		*sweep->below_end++ = *rect;
	else if (!sweep->error)
		sweep->error = sweep->write(cover, sweep->frame, rect);
}

static __always_inline bool gram_join(const struct gram_cover *cover, struct drm_rect *rect,
				      const struct drm_rect *span)
{
	struct drm_rect both = *span;

	gram_rect_include(&both, rect);
	if (gram_rect_area(&both) > gram_rect_area(rect) + drm_rect_width(span) + cover->rect_cost)
		return false;

	*rect = both;

	return true;
}

static __always_inline void gram_add_span(struct gram_sweep *sweep, const struct drm_rect *span)
{
	/* The first rectangle that reaches the span's end stays, for the next span. */
	while (sweep->above < sweep->above_end) {
		if (gram_join(sweep->cover, sweep->above, span))
			return;
		if (sweep->above->x2 >= span->x2)
			break;
		gram_pass_on(sweep, sweep->above++);
	}

	gram_pass_on(sweep, span);
}

/**
 * gram_cover_changes - write rectangles that cover every changed pixel
 * @cover: the bus
 * @shadow: the changes
 * @write: takes each rectangle of rows; they may overlap
 *
 * Return: 0, or the first error of @write, which ends the search.
 */
int gram_cover_changes(struct gram_cover *cover, const struct gram_shadow *shadow,
		       gram_write_t write)
{
	const struct gram_frame *frame = &shadow->frame;
	struct gram_sweep sweep = { .cover = cover, .write = write, .frame = frame };
	struct gram_spans spans;
	struct drm_rect span;

	/* The row after the last has no spans, and ends every rectangle. */
	for (; sweep.row <= frame->height && !sweep.error; sweep.row++) {
		sweep.above = sweep.below;
		sweep.above_end = sweep.below_end;
		sweep.below = cover->open[sweep.row % 2];
		sweep.below_end = sweep.below;

		if (sweep.row < frame->height && shadow->counts[sweep.row]) {
			gram_spans_init(&spans, gram_shadow_mask(shadow, sweep.row), frame->width,
					cover->rect_cost);
			drm_rect_init(&span, 0, sweep.row, 0, 1);
			while (gram_spans_next(&spans, &span.x1, &span.x2))
				gram_add_span(&sweep, &span);
		}

		while (sweep.above < sweep.above_end)
			gram_pass_on(&sweep, sweep.above++);
	}

	return sweep.error;
}
EXPORT_SYMBOL_GPL(gram_cover_changes);
