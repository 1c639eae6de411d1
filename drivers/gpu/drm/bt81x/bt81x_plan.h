/* SPDX-License-Identifier: GPL-2.0-only */
/* What it costs to bring a piece into RAM_G. A cost is a time, in pixels sent. */
#ifndef BT81X_PLAN_H
#define BT81X_PLAN_H

#include <linux/sizes.h>

#include "bt81x_layout.h"
#include "bt81x_ram.h"

/* The most that is deflated at once. zlib makes one block of it, which is never a stored one. */
#define BT81X_MAX_INFLATE	(SZ_16K - 4)
/* The coprocessor's prices are for this many pixels. At this price, it gains nothing. */
#define BT81X_PRICE_UNIT	1024

/**
 * struct bt81x_prices - from the bus's clock and the coprocessor's measured speeds
 * @start: of starting a transaction
 * @copy: of a copy, at most BT81X_PRICE_UNIT
 * @fill: of a fill, likewise
 * @inflate: of deflate, inflate and the CRC together, likewise
 */
struct bt81x_prices {
	unsigned int start;
	unsigned int copy;
	unsigned int fill;
	unsigned int inflate;
};

enum bt81x_method {
	BT81X_BY_WRITE,		/* send the pixels that differ */
	BT81X_BY_COPY,		/* copy the row's old pixels, and send those that differ then */
	BT81X_BY_FILL,		/* all its bytes are equal */
	BT81X_BY_ECHO,		/* copy the row above, which is the same */
	BT81X_BY_INFLATE,
};

/**
 * struct bt81x_step - the plan for one row of a piece
 * @method: the cheapest
 * @cost: its cost
 * @source: for a copy, the address of the old pixels
 */
struct bt81x_step {
	enum bt81x_method method;
	unsigned int cost;
	int source;
};

/**
 * struct bt81x_plan - what costs depend on
 * @frame: the pixels that are wanted
 * @ram: those that the chip has
 * @sources: the last layout after this frame's moves, so where to copy from
 * @prices: the prices
 * @steps: for each line of the piece that was planned last
 */
struct bt81x_plan {
	const struct gram_frame *frame;
	struct bt81x_ram ram;
	struct bt81x_layout sources;
	struct bt81x_prices prices;
	struct bt81x_step *steps;
};

/* The rows of such a rectangle follow one another in RAM, so one command can serve them all. */
static inline bool bt81x_is_full_width(const struct bt81x_plan *plan, const struct drm_rect *rect)
{
	return drm_rect_width(rect) == plan->frame->width;
}

bool bt81x_is_in_ram(const struct bt81x_plan *plan, const struct bt81x_piece *piece);
int bt81x_guess_writes(const struct bt81x_plan *plan, const struct bt81x_piece *piece, int limit);
int bt81x_guess_inflate(const struct bt81x_plan *plan, const struct drm_rect *rect, int limit);
int bt81x_guess_anywhere(const struct bt81x_plan *plan, const struct drm_rect *rect, int limit);
void bt81x_plan_rows(struct bt81x_plan *plan, const struct bt81x_piece *piece);
size_t bt81x_plan_inflate(const struct bt81x_plan *plan, const struct drm_rect *rect, int first,
			  int *end);

#endif
