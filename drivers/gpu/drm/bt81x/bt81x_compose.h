/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The compositor makes the next layout from the last one and a frame's changes.
 *
 * A move only changes pieces. New pixels get RAM that is not being shown, so a
 * flip does not tear. RAM begins with up to four *slots* of one frame each, and
 * every layout leaves one of them unused. A whole frame can always go there, as
 * one piece, which bounds both the RAM in use and the length of the list.
 */
#ifndef BT81X_COMPOSE_H
#define BT81X_COMPOSE_H

#include "../gram/gram_rects.h"
#include "bt81x_plan.h"

#define BT81X_MAX_SLOTS		4
/* The most rectangles of new pixels in a frame. They may be split to be placed. */
#define BT81X_MAX_BOXES		12
/* What a piece costs in each list, and a guess at that for as long as it lasts. */
#define BT81X_LIST_COST		6
#define BT81X_PIECE_COST	64

/**
 * struct bt81x_compositor - the layouts
 * @plan: the costs, with the copy of RAM_G
 * @slots: the number of slots; with only one, flips can tear
 * @max_pieces: the most that the chip has time to draw
 * @shown: the layout of the last display list
 * @leaving: the slots of the list before, as bits; the owner clears it once the chip has swapped
 * @next: the result: the next layout
 * @fresh: the result: those parts of @next that RAM does not hold yet
 */
struct bt81x_compositor {
	struct bt81x_plan plan;
	unsigned int slots;
	unsigned int max_pieces;
	struct bt81x_layout shown;
	unsigned int leaving;
	struct bt81x_layout next;
	struct bt81x_layout fresh;

	/* private: */
	const struct gram_shadow *shadow;
	struct gram_cover cover;
	struct drm_rect boxes[2 * BT81X_MAX_BOXES];
	unsigned int num_boxes;
	struct bt81x_layout trial;
	unsigned int turn;
	int regret;
};

static inline int bt81x_width(const struct bt81x_compositor *comp)
{
	return comp->plan.frame->width;
}

static inline int bt81x_slot_size(const struct bt81x_compositor *comp)
{
	return comp->plan.frame->width * comp->plan.frame->height;
}

int bt81x_compositor_init(struct bt81x_compositor *comp, const struct gram_shadow *shadow,
			  unsigned int width, unsigned int height, unsigned int max_pieces);
void bt81x_compositor_fini(struct bt81x_compositor *comp);
bool bt81x_compose_in_place(struct bt81x_compositor *comp);
bool bt81x_compose(struct bt81x_compositor *comp);
void bt81x_compositor_advance(struct bt81x_compositor *comp);
int bt81x_compositor_borrow(struct bt81x_compositor *comp, unsigned int bytes);

/* bt81x_boxes.c */
void bt81x_find_boxes(struct bt81x_compositor *comp);

#endif
