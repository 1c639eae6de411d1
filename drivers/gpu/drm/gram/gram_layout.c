// SPDX-License-Identifier: GPL-2.0-only
/*
 * Chooses the row that each line shows, so that the least has to be sent.
 *
 * A chip with one scroll area must undo the rotation of the old area to start
 * a new one, by sending those rows again. That never pays within one frame. So
 * what the old area costs us is added up, as regret, and set against the price.
 */

#include <linux/math.h>
#include <linux/string.h>

#include "gram_scroll.h"

/* The regret fades by this fraction in each frame, so that small losses change nothing. */
#define GRAM_REGRET_FADE	8
/* To give each line its own row again is worth this fraction of what it costs. */
#define GRAM_STRAIGHT_DISCOUNT	5

/**
 * struct gram_layout - a way to assign rows to lines
 * @scroll: the area to rotate, and by how much
 * @relative: rotate the rows that its lines show now, and not their own
 * @bands: how many runs of consecutive rows that gives
 * @cost: how many parts of lines would have to be sent
 */
struct gram_layout {
	struct gram_scroll scroll;
	bool relative;
	unsigned int bands;
	int cost;
};

static struct gram_scroll gram_area(int top, int height, int offset)
{
	return (struct gram_scroll){ top, height, (offset % height + height) % height };
}

/* Fills in the candidate rows, and returns the number of bands that they make. */
static unsigned int gram_lay_out(struct gram_shadow *shadow, const struct gram_layout *layout)
{
	const struct gram_scroll *scroll = &layout->scroll;
	unsigned int line, from, bands = 0;
	u16 *rows = shadow->new_rows;

	for (line = 0; line < shadow->frame.height; line++) {
		from = line;
		if (line - scroll->top < scroll->height) {
			from += scroll->offset;
			if (from >= scroll->top + scroll->height)
				from -= scroll->height;
		}

		rows[line] = layout->relative ? shadow->rows[from] : from;
		bands += !line || rows[line] != rows[line - 1] + 1;
	}

	return bands;
}

static int gram_estimate(const struct gram_shadow *shadow, const u16 *rows)
{
	unsigned int line;
	int cost = 0;

	for (line = 0; line < shadow->frame.height; line++)
		cost += gram_hash_distance(&shadow->line_hashes[line],
					   &shadow->row_hashes[rows[line]]);

	return cost;
}

/* Replaces @best with another layout if that, less @credit, is cheaper. */
static bool gram_try(struct gram_shadow *shadow, struct gram_layout *best,
		     struct gram_scroll scroll, bool relative, int credit)
{
	struct gram_layout layout = { scroll, relative };

	layout.bands = gram_lay_out(shadow, &layout);
	layout.cost = gram_estimate(shadow, shadow->new_rows);
	if (layout.cost - credit >= best->cost)
		return false;

	*best = layout;

	return true;
}

/* Blank lines between an area and an edge are likelier to scroll next than to stay. */
static struct gram_layout gram_ideal(struct gram_shadow *shadow, const struct gram_motion *motion)
{
	struct gram_layout ideal = { .cost = INT_MAX };
	int top = motion->top, bottom = motion->bottom, height = shadow->frame.height;

	gram_try(shadow, &ideal, gram_area(top, bottom - top, motion->distance), true, 0);
	if (top && gram_try(shadow, &ideal, gram_area(0, bottom, motion->distance), true, 1))
		top = 0;
	if (bottom < height)
		gram_try(shadow, &ideal, gram_area(top, height - top, motion->distance), true, 1);

	return ideal;
}

/* The area, rotated so that @line shows the row that is @distance lines below it now. */
static struct gram_scroll gram_anchor(const struct gram_shadow *shadow,
				      const struct gram_scroll *area, int line, int distance)
{
	return gram_area(area->top, area->height, shadow->rows[line + distance] - line);
}

/* Returns by how much @best may cost more than to leave the rows as they are. */
static int gram_try_motion(struct gram_shadow *shadow, struct gram_layout *best,
			   const struct gram_motion *motion)
{
	int distance = motion->distance, regret = shadow->regret;
	int first = motion->top + max(-distance, 0), last = motion->bottom - 1 - max(distance, 0);
	struct gram_layout ideal = gram_ideal(shadow, motion);
	const struct gram_scroll *now = &shadow->scroll;
	struct gram_layout same = *best;
	bool anew;

	if (gram_try(shadow, &same, gram_area(now->top, now->height, distance), true, 0))
		*best = same;
	if (ideal.cost >= best->cost)
		return 0;

	/* The old rotation cut the moving lines in two, and either piece can stay in place. */
	anew = gram_try(shadow, best, gram_anchor(shadow, &ideal.scroll, first, distance), false,
			regret);
	anew |= gram_try(shadow, best, gram_anchor(shadow, &ideal.scroll, last, distance), false,
			 anew ? 0 : regret);
	if (anew)
		return regret;

	shadow->regret += best->cost - ideal.cost;

	return 0;
}

/* The pixels to send, counted only until they pass @limit. */
static int gram_measure(const struct gram_shadow *shadow, const struct gram_frame *wanted,
			const u16 *rows, int limit)
{
	DECLARE_BITMAP(mask, GRAM_MAX_WIDTH);
	unsigned int line;
	int cost = 0;

	for (line = 0; line < wanted->height && cost <= limit; line++)
		if (gram_hash_distance(&shadow->line_hashes[line],
				       &shadow->row_hashes[rows[line]]))
			cost += gram_mask_differences(mask,
						      gram_pixel(&shadow->frame, 0, rows[line]),
						      gram_pixel(wanted, 0, line), wanted->width);

	return cost;
}

static bool gram_is_straight(const struct gram_shadow *shadow)
{
	unsigned int line;

	for (line = 0; line < shadow->frame.height; line++)
		if (shadow->rows[line] != line)
			return false;

	return true;
}

/*
 * A part counts in full though one pixel differs, so the pixels have the last
 * word. The layout must need fewer, once @credit and its @discount-th are taken off.
 */
static bool gram_adopt(struct gram_shadow *shadow, const struct gram_frame *wanted,
		       const struct gram_layout *layout, int credit, int discount)
{
	const struct gram_scroll *scroll = &layout->scroll;
	int needed;

	gram_lay_out(shadow, layout);
	needed = gram_measure(shadow, wanted, shadow->new_rows, INT_MAX);
	needed -= needed / discount + credit * (int)wanted->width / GRAM_PARTS;
	if (gram_measure(shadow, wanted, shadow->rows, needed) <= needed)
		return false;

	swap(shadow->rows, shadow->new_rows);
	shadow->scroll = gram_area(scroll->top, scroll->height,
				   scroll->offset + (layout->relative ? shadow->scroll.offset : 0));
	if (!layout->relative)
		shadow->regret = 0;

	return true;
}

/**
 * gram_choose_layout - let the lines show other rows, if that saves sending
 * @shadow: the shadow, with the hashes of the wanted frame
 * @wanted: that frame
 * @parts: how many parts of lines it changes
 * @motion: what has moved, or NULL
 *
 * Return: whether the shadow's rows and scroll area have changed.
 */
bool gram_choose_layout(struct gram_shadow *shadow, const struct gram_frame *wanted, int parts,
			const struct gram_motion *motion)
{
	const struct gram_layout still = { .cost = parts };
	struct gram_layout best = still;
	int credit;

	shadow->regret -= DIV_ROUND_UP(shadow->regret, GRAM_REGRET_FADE);
	if (motion) {
		credit = gram_try_motion(shadow, &best, motion);
		if (best.scroll.height && gram_adopt(shadow, wanted, &best, credit, INT_MAX))
			return true;
	}

	/* A new picture is the cheap moment to free the chip for a scroll in another area. */
	best = still;

	return !gram_is_straight(shadow) &&
	       gram_try(shadow, &best, gram_area(0, wanted->height, 0), false,
			parts / (GRAM_STRAIGHT_DISCOUNT - 1) + 1) &&
	       gram_adopt(shadow, wanted, &best, 0, GRAM_STRAIGHT_DISCOUNT);
}
