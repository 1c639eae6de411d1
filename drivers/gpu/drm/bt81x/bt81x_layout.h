/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Layouts: which part of RAM_G each part of the screen shows.
 *
 * As a rule, a rectangle in RAM_G has the stride of the screen. So one number,
 * the offset, says where a piece of the screen is stored. To move the piece changes
 * only that number, and neighbours with the same offset are one piece.
 *
 * A narrow piece may instead be *packed*, with its rows back to back, so that it
 * can be inflated. Such a piece cannot grow. Addresses and offsets count pixels.
 */
#ifndef BT81X_LAYOUT_H
#define BT81X_LAYOUT_H

#include "../gram/gram_shadow.h"

/* The most pieces in a display list. A layout that is being worked on may have more. */
#define BT81X_MAX_PIECES	192
#define BT81X_LAYOUT_ROOM	(BT81X_MAX_PIECES + 64)

/**
 * struct bt81x_piece - a rectangle of the screen
 * @rect: where it is on the screen
 * @offset: the pixel at (x, y) has the address @offset + y * stride + x
 * @packed: its stride if it is packed; 0 for the width of the screen
 */
struct bt81x_piece {
	struct drm_rect rect;
	int offset;
	int packed;
};

/**
 * struct bt81x_layout - pieces that do not overlap on the screen, in no order
 * @count: their number
 * @overflowed: some were lost for lack of room
 * @pieces: each is as wide as it can be, and then as tall
 */
struct bt81x_layout {
	unsigned int count;
	bool overflowed;
	struct bt81x_piece pieces[BT81X_LAYOUT_ROOM];
};

static inline const struct bt81x_piece *bt81x_end(const struct bt81x_layout *layout)
{
	return layout->pieces + layout->count;
}

static inline int bt81x_area(const struct drm_rect *rect)
{
	return drm_rect_width(rect) * drm_rect_height(rect);
}

static inline bool bt81x_rects_overlap(const struct drm_rect *a, const struct drm_rect *b)
{
	return a->x1 < b->x2 && b->x1 < a->x2 && a->y1 < b->y2 && b->y1 < a->y2;
}

static inline bool bt81x_rect_contains(const struct drm_rect *a, const struct drm_rect *b)
{
	return a->x1 <= b->x1 && b->x2 <= a->x2 && a->y1 <= b->y1 && b->y2 <= a->y2;
}

static inline struct drm_rect bt81x_move_source(const struct gram_move *move)
{
	struct drm_rect from = move->to;

	drm_rect_translate(&from, -move->dx, -move->dy);

	return from;
}

static inline int bt81x_stride(const struct bt81x_piece *piece, int width)
{
	return piece->packed ? piece->packed : width;
}

static inline bool bt81x_same_place(const struct bt81x_piece *a, const struct bt81x_piece *b)
{
	return a->offset == b->offset && a->packed == b->packed;
}

/* The address of a piece's first pixel in line @y. */
static inline int bt81x_row_start(const struct bt81x_piece *piece, int width, int y)
{
	return piece->offset + y * bt81x_stride(piece, width) + piece->rect.x1;
}

static inline int bt81x_piece_start(const struct bt81x_piece *piece, int width)
{
	return bt81x_row_start(piece, width, piece->rect.y1);
}

/* The address after its last pixel. */
static inline int bt81x_piece_end(const struct bt81x_piece *piece, int width)
{
	return bt81x_row_start(piece, width, piece->rect.y2 - 1) + drm_rect_width(&piece->rect);
}

static inline void bt81x_layout_clear(struct bt81x_layout *layout)
{
	layout->count = 0;
	layout->overflowed = false;
}

void bt81x_layout_copy(struct bt81x_layout *to, const struct bt81x_layout *from);
void bt81x_layout_add(struct bt81x_layout *layout, struct bt81x_piece piece);
void bt81x_layout_cut(struct bt81x_layout *layout, const struct drm_rect *hole);
void bt81x_layout_move(struct bt81x_layout *to, const struct bt81x_layout *from, int width,
		       const struct gram_move *move);
unsigned int bt81x_layout_users(const struct bt81x_layout *layout, int width,
				const struct bt81x_piece *piece, unsigned int most);

#endif
