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

#include "gram_motion.h"

/* The regret fades by this fraction in each frame, so that small losses change nothing. */
#define GRAM_REGRET_FADE	8
/* To give each line its own row again is worth this fraction of what it costs. */
#define GRAM_STRAIGHT_DISCOUNT	5

/**
 * struct gram_layout - a way to assign rows to lines
 * @scroll: the area to rotate, and by how much
 * @relative: rotate the rows that its lines show now, and not their own
 * @cost: how many pixels would have to be sent
 */
struct gram_layout {
	struct gram_scroll scroll;
	bool relative;
	int cost;
};

static struct gram_scroll gram_area(int top, int height, int offset)
{
	return (struct gram_scroll){ top, height, (offset % height + height) % height };
}

/* Fills in the candidate rows. */
static void gram_lay_out(struct gram_shadow *shadow, const struct gram_layout *layout)
{
	const struct gram_scroll *scroll = &layout->scroll;
	unsigned int line, from;
	u16 *rows = shadow->new_rows;

	for (line = 0; line < shadow->frame.height; line++) {
		from = line;
		if (line - scroll->top < scroll->height) {
			from += scroll->offset;
			if (from >= scroll->top + scroll->height)
				from -= scroll->height;
		}

		rows[line] = layout->relative ? shadow->rows[from] : from;
	}
}

/* Most layouts give a line the row that it has now, or that of the layout tried first. */
static int gram_price(struct gram_shadow *shadow, unsigned int line, unsigned int row)
{
	struct gram_price *price = &shadow->prices[line];
	DECLARE_BITMAP(mask, GRAM_MAX_WIDTH);
	unsigned int pixels;

	if (row == shadow->rows[line])
		return shadow->counts[row];
	if (row == price->row)
		return price->pixels;

	pixels = gram_mask_differences(mask, gram_pixel(&shadow->frame, 0, row),
				       gram_pixel(shadow->search->wanted, 0, line),
				       shadow->frame.width);
	if (price->row == U16_MAX)
		*price = (struct gram_price){ row, pixels };

	return pixels;
}

/* Replaces @best with another layout if that, less @credit, is cheaper. */
static bool gram_try(struct gram_shadow *shadow, struct gram_layout *best,
		     struct gram_scroll scroll, bool relative, int credit)
{
	struct gram_layout layout = { scroll, relative };
	unsigned int line;

	gram_lay_out(shadow, &layout);
	for (line = 0; line < shadow->frame.height && layout.cost - credit < best->cost; line++)
		layout.cost += gram_price(shadow, line, shadow->new_rows[line]);
	if (layout.cost - credit >= best->cost)
		return false;

	*best = layout;

	return true;
}

/*
 * The area holds at least the lines whose contents moved. Blank lines up to the edge
 * of their pane, or of the panel, are likelier to scroll next than to stay.
 */
static struct gram_layout gram_ideal(struct gram_shadow *shadow, const struct gram_move *move)
{
	struct gram_move contents = { shadow->search->core, 0, move->dy };
	struct drm_rect least = gram_move_pane(&contents), pane = gram_move_pane(move);
	int tops[] = { pane.y1, 0 }, bottoms[] = { pane.y2, shadow->frame.height };
	int i, top = least.y1, bottom = least.y2, distance = -move->dy;
	struct gram_layout ideal = { .cost = INT_MAX };
	struct gram_scroll area;

	gram_try(shadow, &ideal, gram_area(top, bottom - top, distance), true, 0);
	for (i = 0; i < ARRAY_SIZE(tops); i++) {
		area = gram_area(tops[i], bottom - tops[i], distance);
		if (tops[i] < top && gram_try(shadow, &ideal, area, true, 1))
			top = tops[i];

		area = gram_area(top, bottoms[i] - top, distance);
		if (bottoms[i] > bottom && gram_try(shadow, &ideal, area, true, 1))
			bottom = bottoms[i];
	}

	return ideal;
}

/* The area, rotated so that @line shows the row that is @distance lines below it now. */
static struct gram_scroll gram_anchor(const struct gram_shadow *shadow,
				      const struct gram_scroll *area, int line, int distance)
{
	return gram_area(area->top, area->height, shadow->rows[line + distance] - line);
}

static void gram_try_move(struct gram_shadow *shadow, struct gram_layout *best,
			  const struct gram_move *move)
{
	int distance = -move->dy, first = move->to.y1, last = move->to.y2 - 1;
	struct gram_layout ideal = gram_ideal(shadow, move);
	const struct gram_scroll *now = &shadow->scroll;
	int regret = shadow->regret;
	bool anew;

	gram_try(shadow, best, gram_area(now->top, now->height, distance), true, 0);
	if (ideal.cost >= best->cost)
		return;

	/* The old rotation cut the moving lines in two, and either piece can stay in place. */
	anew = gram_try(shadow, best, gram_anchor(shadow, &ideal.scroll, first, distance), false,
			regret);
	anew |= gram_try(shadow, best, gram_anchor(shadow, &ideal.scroll, last, distance), false,
			 anew ? 0 : regret);
	if (!anew)
		shadow->regret += best->cost - ideal.cost;
}

static bool gram_is_straight(const struct gram_shadow *shadow)
{
	unsigned int line;

	for (line = 0; line < shadow->frame.height; line++)
		if (shadow->rows[line] != line)
			return false;

	return true;
}

static void gram_adopt(struct gram_shadow *shadow, const struct gram_layout *layout)
{
	const struct gram_scroll *scroll = &layout->scroll;

	gram_lay_out(shadow, layout);
	swap(shadow->rows, shadow->new_rows);
	shadow->scroll = gram_area(scroll->top, scroll->height,
				   scroll->offset + (layout->relative ? shadow->scroll.offset : 0));
	if (!layout->relative)
		shadow->regret = 0;
}

/**
 * gram_choose_layout - let the lines show other rows, if that saves sending
 * @shadow: the shadow, with the old picture and every changed pixel marked
 * @move: a vertical move, or NULL
 *
 * Return: whether the shadow's rows and scroll area have changed.
 */
bool gram_choose_layout(struct gram_shadow *shadow, const struct gram_move *move)
{
	struct gram_layout best = { .cost = shadow->changed };

	memset(shadow->prices, 0xff, shadow->frame.height * sizeof(*shadow->prices));
	shadow->regret -= DIV_ROUND_UP(shadow->regret, GRAM_REGRET_FADE);
	if (move)
		gram_try_move(shadow, &best, move);

	/* A new picture is the cheap moment to free the chip for a scroll in another area. */
	if (!best.scroll.height && !gram_is_straight(shadow))
		gram_try(shadow, &best, gram_area(0, shadow->frame.height, 0), false,
			 shadow->changed / (GRAM_STRAIGHT_DISCOUNT - 1) + 1);
	if (!best.scroll.height)
		return false;

	gram_adopt(shadow, &best);

	return true;
}
