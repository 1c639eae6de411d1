// SPDX-License-Identifier: GPL-2.0-only
/* The geometry of layouts. */

#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "bt81x_layout.h"

void bt81x_layout_copy(struct bt81x_layout *to, const struct bt81x_layout *from)
{
	to->count = from->count;
	to->overflowed = from->overflowed;
	memcpy(to->pieces, from->pieces, from->count * sizeof(*from->pieces));
}

/* The last piece takes the place of the one that goes. */
static struct drm_rect bt81x_take(struct bt81x_layout *layout, unsigned int index)
{
	struct drm_rect rect = layout->pieces[index].rect;

	layout->pieces[index] = layout->pieces[--layout->count];

	return rect;
}

/* Adds a rectangle in @like's place, unless it is empty. It joins those above and below. */
static void bt81x_stack(struct bt81x_layout *layout, const struct bt81x_piece *like, int x1, int y1,
			int x2, int y2)
{
	struct drm_rect rect = { x1, y1, x2, y2 };
	unsigned int i = layout->count;

	if (!drm_rect_visible(&rect))
		return;

	while (i--) {
		const struct bt81x_piece *other = &layout->pieces[i];

		if (bt81x_same_place(other, like) && other->rect.x1 == x1 && other->rect.x2 == x2 &&
		    (other->rect.y2 == y1 || other->rect.y1 == y2)) {
			gram_rect_include(&rect, &other->rect);
			bt81x_take(layout, i);
		}
	}

	if (layout->count < BT81X_LAYOUT_ROOM)
		layout->pieces[layout->count++] =
			(struct bt81x_piece){ rect, like->offset, like->packed };
	else
		layout->overflowed = true;
}

/* Whether @other continues @piece to the left or right, in some of its lines. */
static bool bt81x_is_beside(const struct bt81x_piece *other, const struct bt81x_piece *piece)
{
	const struct drm_rect *a = &other->rect, *b = &piece->rect;

	return bt81x_same_place(other, piece) && (a->x2 == b->x1 || a->x1 == b->x2) &&
	       a->y1 < b->y2 && b->y1 < a->y2;
}

/**
 * bt81x_layout_add - add a piece, and join it with its neighbours
 * @layout: a layout that has nothing there
 * @piece: the piece
 */
void bt81x_layout_add(struct bt81x_layout *layout, struct bt81x_piece piece)
{
	const struct bt81x_piece *other;
	struct drm_rect sides[2], *rect;
	struct bt81x_piece slice;
	unsigned int i, count;

	/* In slices, each of which has the same neighbours in all of its lines. */
	for (; drm_rect_visible(&piece.rect); piece.rect.y1 = slice.rect.y2) {
		slice = piece;
		rect = &slice.rect;
		for (other = layout->pieces; other < bt81x_end(layout); other++) {
			if (!bt81x_is_beside(other, &slice))
				continue;
			rect->y2 = other->rect.y1 > rect->y1 ? other->rect.y1 :
							       min(rect->y2, other->rect.y2);
		}

		for (count = 0, i = layout->count; i--;)
			if (bt81x_is_beside(&layout->pieces[i], &slice))
				sides[count++] = bt81x_take(layout, i);

		while (count--) {
			const struct drm_rect *side = &sides[count];

			bt81x_stack(layout, &piece, side->x1, side->y1, side->x2, rect->y1);
			bt81x_stack(layout, &piece, side->x1, rect->y2, side->x2, side->y2);
			rect->x1 = min(rect->x1, side->x1);
			rect->x2 = max(rect->x2, side->x2);
		}
		bt81x_stack(layout, &piece, rect->x1, rect->y1, rect->x2, rect->y2);
	}
}

/* Removes all that lies in @hole. */
void bt81x_layout_cut(struct bt81x_layout *layout, const struct drm_rect *hole)
{
	unsigned int i = layout->count;
	struct drm_rect old, gone;
	struct bt81x_piece piece;

	/* From the end. Pieces only move to lower places, so none is missed. */
	while (i--) {
		if (i >= layout->count || !bt81x_rects_overlap(&layout->pieces[i].rect, hole))
			continue;

		piece = layout->pieces[i];
		old = bt81x_take(layout, i);
		gone = old;
		drm_rect_intersect(&gone, hole);
		bt81x_stack(layout, &piece, old.x1, old.y1, old.x2, gone.y1);
		bt81x_stack(layout, &piece, old.x1, gone.y1, gone.x1, gone.y2);
		bt81x_stack(layout, &piece, gone.x2, gone.y1, old.x2, gone.y2);
		bt81x_stack(layout, &piece, old.x1, gone.y2, old.x2, old.y2);
	}
}

/* Has @to show in the move's rectangle what @from shows at the move's source. */
void bt81x_layout_move(struct bt81x_layout *to, const struct bt81x_layout *from, int width,
		       const struct gram_move *move)
{
	const struct bt81x_piece *old;
	struct bt81x_piece piece;

	bt81x_layout_cut(to, &move->to);

	for (old = from->pieces; old < bt81x_end(from); old++) {
		piece = *old;
		drm_rect_translate(&piece.rect, move->dx, move->dy);
		piece.offset -= move->dy * bt81x_stride(old, width) + move->dx;
		if (drm_rect_intersect(&piece.rect, &move->to))
			bt81x_layout_add(to, piece);
	}
}

/* The RAM of a piece, at the screen's stride. For a packed one, that may take in a little more. */
struct bt81x_footprint {
	int start, columns, rows;
};

static struct bt81x_footprint bt81x_footprint(const struct bt81x_piece *piece, int width)
{
	int start = bt81x_piece_start(piece, width), size = bt81x_piece_end(piece, width) - start;

	if (piece->packed)
		return (struct bt81x_footprint){ start, width, DIV_ROUND_UP(size, width) };

	return (struct bt81x_footprint){ start, drm_rect_width(&piece->rect),
					 drm_rect_height(&piece->rect) };
}

/* For two pieces whose ranges of addresses overlap. */
static bool bt81x_share_ram(const struct bt81x_piece *one, const struct bt81x_piece *two, int width)
{
	struct bt81x_footprint a, b;
	int x, y;

	a = bt81x_footprint(one, width);
	b = bt81x_footprint(two, width);
	if (a.start > b.start)
		swap(a, b);

	/* Seen from a's corner, b begins at (x, y). It may run on into the next row. */
	x = (b.start - a.start) % width;
	y = (b.start - a.start) / width;

	return x < a.columns || (x + b.columns > width && y + 1 < a.rows);
}

/* How many pieces of @layout, up to @most, show some of the RAM that @piece stands for. */
unsigned int bt81x_layout_users(const struct bt81x_layout *layout, int width,
				const struct bt81x_piece *piece, unsigned int most)
{
	int start = bt81x_piece_start(piece, width), end = bt81x_piece_end(piece, width);
	const struct bt81x_piece *other;
	unsigned int users = 0;

	for (other = layout->pieces; other < bt81x_end(layout); other++)
		if (bt81x_piece_start(other, width) < end &&
		    bt81x_piece_end(other, width) > start &&
		    bt81x_share_ram(other, piece, width) && ++users == most)
			break;

	return users;
}
