/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The shadow: a copy of the chip's RAM, and how the last frame changed it.
 *
 * A frame is the one before, with some rectangles moved and some pixels new.
 * Each chip gets those moves that it can make.
 *
 * The panel has *lines* and the RAM has *rows*. They are the same, except on a
 * chip with a scroll area: that changes which row a line shows, and moves no pixel.
 */
#ifndef GRAM_SHADOW_H
#define GRAM_SHADOW_H

#include "gram_frame.h"
#include "gram_mask.h"

#define GRAM_MAX_MOVES	8

struct gram_price;
struct gram_search;

/**
 * enum gram_ability - what a chip can do with pixels that it already has
 * @GRAM_SCROLLS: rotate the rows of one area; see &struct gram_scroll
 * @GRAM_STATIC: nothing
 * @GRAM_COMPOSES: show any rectangle anywhere; see &struct gram_move
 */
enum gram_ability {
	GRAM_SCROLLS,
	GRAM_STATIC,
	GRAM_COMPOSES,
};

/**
 * struct gram_move - a rectangle that shows pixels of the previous picture
 * @to: where it is now; never empty
 * @dx: how far it moved to the right
 * @dy: how far it moved down
 *
 * The pixel at (x, y) in @to comes from (x - @dx, y - @dy) in the previous
 * picture, as that was before any move. Both rectangles lie within the frame.
 * Moves may overlap, and a later one covers an earlier one. So a move by 0 keeps
 * something in place, such as a button that floats over a list.
 */
struct gram_move {
	struct drm_rect to;
	int dx;
	int dy;
};

/**
 * struct gram_scroll - an area of lines that show their own rows, rotated
 * @top: its first line
 * @height: its number of lines
 * @offset: its first line shows the row @top + @offset
 */
struct gram_scroll {
	unsigned int top;
	unsigned int height;
	unsigned int offset;
};

/**
 * struct gram_shadow - what the chip's RAM holds once the last changes are sent
 * @frame: the rows
 * @rows: for each line, the row that it shows
 * @ability: what the chip can move
 * @scroll: for %GRAM_SCROLLS, the area that describes @rows
 * @moves: for %GRAM_COMPOSES, what the last frame moved. The rest stayed in place.
 * @num_moves: how many those are; 0 for any other chip
 * @moved: the last frame has @moves, changed @rows, or replaced everything
 * @changed: how many pixels still differed after that, and have to be sent
 * @counts: the same, for each row
 * @masks: which those are; see gram_shadow_mask()
 */
struct gram_shadow {
	struct gram_frame frame;
	u16 *rows;
	enum gram_ability ability;
	struct gram_scroll scroll;
	struct gram_move moves[GRAM_MAX_MOVES];
	unsigned int num_moves;
	bool moved;
	unsigned int changed;
	u16 *counts;
	unsigned long *masks;

	/* private: */
	struct gram_search *search;
	u16 *new_rows;
	struct gram_price *prices;
	unsigned int regret;
};

static inline unsigned long *gram_shadow_mask(const struct gram_shadow *shadow, unsigned int row)
{
	return shadow->masks + row * BITS_TO_LONGS(shadow->frame.width);
}

int gram_shadow_init(struct gram_shadow *shadow, unsigned int width, unsigned int height,
		     enum gram_ability ability);
void gram_shadow_fini(struct gram_shadow *shadow);
void gram_shadow_replace(struct gram_shadow *shadow, const struct gram_frame *wanted);
void gram_shadow_update(struct gram_shadow *shadow, const struct gram_frame *wanted,
			unsigned int top, unsigned int bottom);

#endif
