// SPDX-License-Identifier: GPL-2.0-only
/* Covers a frame's new pixels with a few boxes, each of which will become a piece. */

#include <linux/container_of.h>

#include "bt81x_compose.h"

/* The unchanged pixels that are worth sending to save a box, with the pieces that it cuts. */
#define BT81X_BOX_COST		300
/* The same within gram's search. A higher cost would fill in the L that a window uncovers. */
#define BT81X_COVER_COST	24

static void bt81x_add_box(struct bt81x_compositor *comp, struct drm_rect box)
{
	unsigned int i, best = 0;
	struct drm_rect both;
	int waste, least;

	while (comp->num_boxes) {
		for (i = 0, least = INT_MAX; i < comp->num_boxes; i++) {
			both = box;
			gram_rect_include(&both, &comp->boxes[i]);
			waste = bt81x_area(&both) - bt81x_area(&box) - bt81x_area(&comp->boxes[i]);
			if (waste < least) {
				least = waste;
				best = i;
			}
		}
		if (least > BT81X_BOX_COST && comp->num_boxes < BT81X_MAX_BOXES)
			break;

		gram_rect_include(&box, &comp->boxes[best]);
		comp->boxes[best] = comp->boxes[--comp->num_boxes];
	}

	comp->boxes[comp->num_boxes++] = box;
}

static int bt81x_take_rect(struct gram_cover *cover, const struct gram_frame *frame,
			   const struct drm_rect *rect)
{
	bt81x_add_box(container_of(cover, struct bt81x_compositor, cover), *rect);

	return 0;
}

static void bt81x_add_strip(struct bt81x_compositor *comp, const struct drm_rect *strip)
{
	unsigned int i;

	for (i = 0; i < comp->num_boxes && drm_rect_visible(strip); i++) {
		if (bt81x_rects_overlap(strip, &comp->boxes[i])) {
			bt81x_add_box(comp, *strip);
			return;
		}
	}
}

/*
 * On a plain background, only parts of the strip that scrolls into view differ
 * from what was there. It is taken whole, or its scraps would each be a piece.
 */
static void bt81x_add_strips(struct bt81x_compositor *comp, const struct gram_move *move)
{
	struct drm_rect from = move->to, rows, columns;

	drm_rect_translate(&from, -move->dx, -move->dy);
	if (!bt81x_rects_overlap(&from, &move->to))
		return;

	rows = from;
	if (move->dy < 0)
		rows.y1 = move->to.y2;
	else
		rows.y2 = move->to.y1;
	bt81x_add_strip(comp, &rows);

	columns = from;
	if (move->dx < 0)
		columns.x1 = move->to.x2;
	else
		columns.x2 = move->to.x1;
	bt81x_add_strip(comp, &columns);
}

/* Whole rows need fewer transfers and commands, and only they can be inflated. */
static void bt81x_widen_boxes(struct bt81x_compositor *comp)
{
	const struct bt81x_plan *plan = &comp->plan;
	struct drm_rect box, wide;
	unsigned int i;

	/* From the end, where a widened box is added again. */
	for (i = comp->num_boxes; i--;) {
		if (i >= comp->num_boxes || bt81x_is_full_width(plan, &comp->boxes[i]))
			continue;

		box = comp->boxes[i];
		drm_rect_init(&wide, 0, box.y1, plan->frame->width, drm_rect_height(&box));
		if (bt81x_guess_anywhere(plan, &wide) < bt81x_guess_anywhere(plan, &box))
			bt81x_add_box(comp, wide);
	}
}

/* Fills &bt81x_compositor.boxes. They may overlap. */
void bt81x_find_boxes(struct bt81x_compositor *comp)
{
	const struct gram_shadow *shadow = comp->shadow;
	unsigned int i;

	comp->num_boxes = 0;
	comp->cover.rect_cost = BT81X_COVER_COST;
	gram_cover_changes(&comp->cover, shadow, bt81x_take_rect);

	for (i = 0; i < shadow->num_moves; i++)
		bt81x_add_strips(comp, &shadow->moves[i]);

	bt81x_widen_boxes(comp);
}
