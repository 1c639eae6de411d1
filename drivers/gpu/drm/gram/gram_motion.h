/* SPDX-License-Identifier: GPL-2.0-only */
/* The search for moved rectangles, and what its steps share. */
#ifndef GRAM_MOTION_H
#define GRAM_MOTION_H

#include <linux/math.h>

#include "gram_shadow.h"

#define GRAM_PROBE_WIDTH	16
#define GRAM_PROBE_HEIGHT	4
#define GRAM_SLOT_BITS		12
#define GRAM_BALLOT_BITS	9
#define GRAM_MAX_VECTORS	16

/**
 * struct gram_vector - a distance by which something may have moved
 * @dx: to the right
 * @dy: down
 * @votes: how many probes speak for it
 */
struct gram_vector {
	s16 dx;
	s16 dy;
	u16 votes;
};

/**
 * struct gram_probe - a small block of the wanted frame, around a changed pixel
 * @hash: of its pixels
 * @x: its first column
 * @y: its first line
 * @dx: how far it is to the right of the nearest block with that hash in the old picture
 * @dy: how far it is below that
 * @distance: a measure of both, or U16_MAX if there is no such block
 * @fits: a bit for each of the search's vectors that explains its pixels
 */
struct gram_probe {
	u32 hash;
	u16 x;
	u16 y;
	s16 dx;
	s16 dy;
	u16 distance;
	u16 fits;
};

/**
 * struct gram_search - all the memory that the search needs
 * @wanted: the frame
 * @damage: the lines in which it may differ from the old picture
 * @box: the bounding box of the pixels that do
 * @extents: the same, for each line
 * @probes: from top to bottom; there is room for gram_max_probes()
 * @num_probes: how many those are
 * @slots: the index of a probe, by the top bits of its hash
 * @ballots: a hash table that counts the probes' votes
 * @vectors: the ones that are worth trying
 * @num_vectors: how many those are
 * @misses: for each line, a mask of the pixels that the vector on trial gets wrong
 * @scores: what that vector gains in each line, or in each column
 * @core: the last move that was found, before it grew to the edges of its pane
 * @last: the moves of the last frame that had any
 * @num_last: how many those are
 */
struct gram_search {
	const struct gram_frame *wanted;
	struct drm_rect damage;
	struct drm_rect box;
	struct gram_extent *extents;
	struct gram_probe *probes;
	unsigned int num_probes;
	u16 slots[1 << GRAM_SLOT_BITS];
	struct gram_vector ballots[1 << GRAM_BALLOT_BITS];
	struct gram_vector vectors[GRAM_MAX_VECTORS];
	unsigned int num_vectors;
	unsigned long *misses;
	int *scores;
	struct drm_rect core;
	struct gram_move last[GRAM_MAX_MOVES];
	unsigned int num_last;
};

/* How many pixels of a line have to be sent if it shows a certain row. */
struct gram_price {
	u16 row;
	u16 pixels;
};

static inline unsigned int gram_max_probes(unsigned int height)
{
	return 2 * height + 128;
}

/* A pixel of the picture that the panel shows before the update. */
static inline const u16 *gram_old_pixel(const struct gram_shadow *shadow, int x, int line)
{
	return gram_pixel(&shadow->frame, x, shadow->rows[line]);
}

static inline unsigned long *gram_line_mask(const struct gram_shadow *shadow, int line)
{
	return gram_shadow_mask(shadow, shadow->rows[line]);
}

static inline unsigned long *gram_misses(const struct gram_shadow *shadow, int line)
{
	return shadow->search->misses + line * BITS_TO_LONGS(shadow->frame.width);
}

/* Whether a move's pixels overlap the place where they were. */
static inline bool gram_move_slides(const struct gram_move *move)
{
	return abs(move->dx) < drm_rect_width(&move->to) &&
	       abs(move->dy) < drm_rect_height(&move->to);
}

/* The bounding box of where a move's pixels were and where they are. */
static inline struct drm_rect gram_move_pane(const struct gram_move *move)
{
	struct drm_rect pane = move->to;

	drm_rect_translate(&pane, -move->dx, -move->dy);
	gram_rect_include(&pane, &move->to);

	return pane;
}

bool gram_is_uncovered(const struct gram_shadow *shadow, int x, int y);
void gram_find_vectors(struct gram_shadow *shadow);
int gram_fit_move(struct gram_shadow *shadow, struct gram_move *move, int top, int bottom);
void gram_grow_move(const struct gram_shadow *shadow, struct gram_move *move,
		    const struct drm_rect *limit);
void gram_find_moves(struct gram_shadow *shadow);
bool gram_choose_layout(struct gram_shadow *shadow, const struct gram_move *move);

#endif
