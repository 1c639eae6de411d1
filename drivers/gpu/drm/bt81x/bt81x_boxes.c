// SPDX-License-Identifier: GPL-2.0-only
/* Covers a frame's new pixels with a few boxes, each of which will become a piece. */

#include <linux/container_of.h>

#include "bt81x_compose.h"

/* The unchanged pixels that are worth sending to save a box, with the pieces that it cuts. */
#define BT81X_BOX_COST		300
/* The same within gram's search. A higher cost would fill in the L that a window uncovers. */
#define BT81X_COVER_COST	24
/* The pieces that each adds to a layout, as a rule. */
#define BT81X_BOX_PIECES	3
#define BT81X_BAND_PIECES	2
/* Boxes are sparse if they have this many times the pixels that changed, or are many. */
#define BT81X_SPARSE		3

/* Takes @other off a box, if it covers one whole side of it. */
static void bt81x_trim_box(struct drm_rect *box, const struct drm_rect *other)
{
	bool tall = other->y1 <= box->y1 && other->y2 >= box->y2;
	bool wide = other->x1 <= box->x1 && other->x2 >= box->x2;

	if (tall == wide || !bt81x_rects_overlap(box, other))
		return;

	if (tall && other->x1 <= box->x1)
		box->x1 = other->x2;
	else if (tall && other->x2 >= box->x2)
		box->x2 = other->x1;
	else if (wide && other->y1 <= box->y1)
		box->y1 = other->y2;
	else if (wide && other->y2 >= box->y2)
		box->y2 = other->y1;
}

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

	for (i = 0; i < comp->num_boxes; i++)
		bt81x_trim_box(&comp->boxes[i], &box);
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
	struct drm_rect from = bt81x_move_source(move), rows, columns;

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

/* Grows a box to the full width, and over all boxes that share lines with it or border on it. */
static struct drm_rect bt81x_band_around(const struct bt81x_compositor *comp, struct drm_rect band)
{
	const struct drm_rect *box;
	int height;

	band.x1 = 0;
	band.x2 = comp->plan.frame->width;
	do {
		height = drm_rect_height(&band);
		for (box = comp->boxes; box < comp->boxes + comp->num_boxes; box++)
			if (box->y1 <= band.y2 && box->y2 >= band.y1)
				gram_rect_include(&band, box);
	} while (drm_rect_height(&band) > height);

	return band;
}

/* The least that a rectangle may cost, up to @limit. A slot often holds nearly its pixels. */
static int bt81x_guess_cost(const struct bt81x_compositor *comp, const struct drm_rect *rect,
			    int limit)
{
	int slot, cost = bt81x_guess_anywhere(&comp->plan, rect, limit);
	struct bt81x_piece piece = { *rect };

	for (slot = 0; slot < comp->slots; slot++, piece.offset += bt81x_slot_size(comp))
		if (!bt81x_layout_users(&comp->shown, bt81x_width(comp), &piece, 1))
			cost = bt81x_guess_writes(&comp->plan, &piece, cost);

	return cost;
}

/*
 * Replaces the boxes in a band by the band, if that costs less, with the pieces of either.
 *
 * Sparse changes, such as a curve's, give other boxes in each frame. A band stays
 * the same, and later frames find most of its pixels in RAM. So it may cost as much
 * more as such boxes would have wasted lately. Returns that for this frame.
 */
static int bt81x_try_band(struct bt81x_compositor *comp, const struct drm_rect *band)
{
	int y, worth, cost = 0, area = 0, changed = 0, boxes = 0, pieces;
	const struct bt81x_piece *piece;
	struct drm_rect *box;
	bool sparse;

	for (box = comp->boxes; box < comp->boxes + comp->num_boxes; box++) {
		if (drm_rect_equals(box, band))
			return 0;
		if (bt81x_rects_overlap(box, band)) {
			cost += bt81x_guess_cost(comp, box, INT_MAX);
			area += bt81x_area(box);
			boxes++;
		}
	}

	pieces = boxes * BT81X_BOX_PIECES - BT81X_BAND_PIECES;
	for (piece = comp->next.pieces; piece < bt81x_end(&comp->next); piece++)
		pieces += piece->rect.y1 >= band->y1 && piece->rect.y2 <= band->y2;
	cost += pieces * BT81X_PIECE_COST;

	for (y = band->y1; y < band->y2; y++)
		changed += comp->shadow->counts[y];
	sparse = !comp->shadow->num_moves &&
		 (area >= BT81X_SPARSE * changed || boxes >= BT81X_MAX_BOXES / 2);

	worth = sparse ? cost + cost / 4 + comp->regret : cost;
	if (bt81x_guess_cost(comp, band, worth) < worth) {
		for (box = comp->boxes + comp->num_boxes; box-- > comp->boxes;)
			if (bt81x_rects_overlap(box, band))
				*box = comp->boxes[--comp->num_boxes];
		comp->boxes[comp->num_boxes++] = *band;
	}

	return sparse ? max(cost - changed, 0) : 0;
}

/* Whole rows make fewer pieces, transfers and commands, and only they can be inflated. */
static void bt81x_make_bands(struct bt81x_compositor *comp)
{
	struct drm_rect band = { }, all = { }, *box, *first;
	int waste = 0;

	for (;;) {
		first = NULL;
		for (box = comp->boxes; box < comp->boxes + comp->num_boxes; box++)
			if (box->y1 >= band.y2 && (!first || box->y1 < first->y1))
				first = box;
		if (!first)
			break;

		band = bt81x_band_around(comp, *first);
		waste += bt81x_try_band(comp, &band);
		gram_rect_add(&all, &band);
	}

	if (!drm_rect_equals(&all, &band))
		bt81x_try_band(comp, &all);

	comp->regret = waste ? comp->regret / 8 * 7 + waste : 0;
}

/* Few changes, in nearly all lines. Small rectangles would only take time to find and merge. */
static bool bt81x_is_snow(const struct gram_shadow *shadow)
{
	unsigned int y, lines = 0;

	for (y = 0; y < shadow->frame.height; y++)
		lines += !!shadow->counts[y];

	return !shadow->num_moves && lines * 64 > shadow->frame.height * 63 &&
	       shadow->changed * 8 < lines * shadow->frame.width;
}

/* Fills &bt81x_compositor.boxes. They may overlap. */
void bt81x_find_boxes(struct bt81x_compositor *comp)
{
	const struct gram_shadow *shadow = comp->shadow;
	unsigned int i;

	comp->num_boxes = 0;
	comp->cover.rect_cost = bt81x_is_snow(shadow) ? BT81X_BOX_COST : BT81X_COVER_COST;
	gram_cover_changes(&comp->cover, shadow, bt81x_take_rect);

	for (i = 0; i < shadow->num_moves; i++)
		bt81x_add_strips(comp, &shadow->moves[i]);

	bt81x_make_bands(comp);
}
