// SPDX-License-Identifier: GPL-2.0-only
/*
 * Finds the rectangle that has moved by a given vector, to the pixel.
 *
 * A pixel scores 1 if the move puts it right, -1 if it is wrong after the move,
 * and 0 if it is right either way. The best columns for some lines and the best
 * lines for those columns are found in turn, until neither changes.
 */

#include <linux/bitops.h>
#include <linux/string.h>

#include "gram_motion.h"

#define GRAM_FIT_ROUNDS		3
/* Columns are added up in bytes, to which each line adds at most 2. */
#define GRAM_LANE_LINES		127
#define GRAM_LANE_ONES		(~0UL / 0xff)

/* Finds the shortest run [@from, @to) with the highest sum in [@start, @end). Returns the sum. */
static int gram_best_run(const int *scores, int start, int end, int *from, int *to)
{
	int i, sum = 0, best = 0;

	for (i = start; i < end; i++) {
		sum += scores[i];
		if (sum <= 0) {
			sum = 0;
			start = i + 1;
		} else if (sum > best) {
			best = sum;
			*from = start;
			*to = i + 1;
		}
	}

	return best;
}

/* Adds the lines [@top, @bottom) to the scores of the columns in one word of the masks. */
static void gram_score_word(const struct gram_shadow *shadow, int word, int top, int bottom)
{
	int *scores = shadow->search->scores + word * BITS_PER_LONG;
	unsigned long lanes[BITS_PER_BYTE] = { }, right, gained;
	int y, i, lines = 0;

	for (y = top; y < bottom; y++) {
		right = ~gram_misses(shadow, y)[word];
		gained = right & gram_line_mask(shadow, y)[word];
		if (!gained && !~right)
			continue;

		lines++;
		for (i = 0; i < BITS_PER_BYTE; i++)
			lanes[i] += (right >> i & GRAM_LANE_ONES) + (gained >> i & GRAM_LANE_ONES);
	}

	for (i = 0; i < BITS_PER_LONG; i++)
		scores[i] += (u8)(lanes[i % BITS_PER_BYTE] >> (i - i % BITS_PER_BYTE)) - lines;
}

/* Gives @rect the columns of @area that score best in its lines. */
static int gram_fit_columns(const struct gram_shadow *shadow, const struct drm_rect *area,
			    struct drm_rect *rect)
{
	int *scores = shadow->search->scores, word, y;

	for (word = BIT_WORD(area->x1); word <= BIT_WORD(area->x2 - 1); word++) {
		memset(scores + word * BITS_PER_LONG, 0, BITS_PER_LONG * sizeof(*scores));
		for (y = rect->y1; y < rect->y2; y += GRAM_LANE_LINES)
			gram_score_word(shadow, word, y, min(y + GRAM_LANE_LINES, rect->y2));
	}

	return gram_best_run(scores, area->x1, area->x2, &rect->x1, &rect->x2);
}

/* Gives @rect the lines of @area that score best in its columns. */
static int gram_fit_lines(const struct gram_shadow *shadow, const struct drm_rect *area,
			  struct drm_rect *rect)
{
	int *scores = shadow->search->scores, word, y, score;
	const unsigned long *misses, *mask;
	unsigned long inside;

	for (y = area->y1; y < area->y2; y++) {
		misses = gram_misses(shadow, y);
		mask = gram_line_mask(shadow, y);
		score = 0;
		for (word = BIT_WORD(rect->x1); word <= BIT_WORD(rect->x2 - 1); word++) {
			inside = gram_mask_columns(word, rect->x1, rect->x2);
			score += gram_mask_weight(mask[word] & ~misses[word] & inside) -
				 gram_mask_weight(misses[word] & inside);
		}
		scores[y] = score;
	}

	return gram_best_run(scores, area->y1, area->y2, &rect->y1, &rect->y2);
}

static int gram_fit(const struct gram_shadow *shadow, const struct drm_rect *area,
		    struct drm_rect *rect, int top, int bottom)
{
	struct drm_rect before;
	int round, score = 0;

	*rect = (struct drm_rect){ 0, max(top, area->y1), 0, min(bottom, area->y2) };

	for (round = 0; round < GRAM_FIT_ROUNDS; round++) {
		before = *rect;
		if (!gram_fit_columns(shadow, area, rect) || drm_rect_equals(rect, &before))
			break;

		score = gram_fit_lines(shadow, area, rect);
		if (rect->y1 == before.y1 && rect->y2 == before.y2)
			break;
	}

	return score;
}

/**
 * gram_fit_move - narrow a move to the rectangle that scores best
 * @shadow: the shadow; the search's misses are filled in for that rectangle
 * @move: the vector, and an area whose source lies within the frame
 * @top: the first of some lines in which the vector is likely to be right
 * @bottom: the line after the last
 *
 * Return: the score, which is at most the number of pixels that the move saves.
 * If it is 0, there is no rectangle.
 */
int gram_fit_move(struct gram_shadow *shadow, struct gram_move *move, int top, int bottom)
{
	const struct drm_rect area = move->to;
	int y, score;

	for (y = area.y1; y < area.y2; y++)
		gram_mask_range(gram_misses(shadow, y),
				gram_old_pixel(shadow, area.x1 - move->dx, y - move->dy),
				gram_pixel(shadow->search->wanted, area.x1, y), area.x1, area.x2);

	score = gram_fit(shadow, &area, &move->to, top, bottom);
	if (score)
		return score;

	/* The lines may hold several things that moved alike, far apart. */
	return gram_fit(shadow, &area, &move->to, top, top + GRAM_PROBE_HEIGHT);
}

static void gram_grow_sideways(const struct gram_shadow *shadow, struct gram_move *move,
			       const struct drm_rect *limit)
{
	struct drm_rect *to = &move->to;
	int left = max(to->x1 - limit->x1, 0), right = max(limit->x2 - to->x2, 0), y;
	const u16 *old, *new;

	for (y = to->y1; y < to->y2 && (left || right); y++) {
		old = gram_old_pixel(shadow, to->x1 - move->dx, y - move->dy);
		new = gram_pixel(shadow->search->wanted, to->x1, y);
		left = gram_equal_before(old, new, left);
		right = gram_equal_from(old + drm_rect_width(to), new + drm_rect_width(to), right);
	}

	to->x1 -= left;
	to->x2 += right;
}

static bool gram_line_follows(const struct gram_shadow *shadow, const struct gram_move *move, int y)
{
	int width = drm_rect_width(&move->to);

	return gram_equal_from(gram_old_pixel(shadow, move->to.x1 - move->dx, y - move->dy),
			       gram_pixel(shadow->search->wanted, move->to.x1, y), width) == width;
}

/**
 * gram_grow_move - take in the lines and columns around a move in which it makes no mistake
 * @shadow: the shadow
 * @move: the move
 * @limit: how far it may grow; the source of this lies within the frame
 *
 * The edges of a pane's contents differ from frame to frame, and those of the
 * pane do not. The edges along which the contents slide are found first.
 */
void gram_grow_move(const struct gram_shadow *shadow, struct gram_move *move,
		    const struct drm_rect *limit)
{
	struct drm_rect *to = &move->to;

	if (!move->dx)
		gram_grow_sideways(shadow, move, limit);

	while (to->y1 > limit->y1 && gram_line_follows(shadow, move, to->y1 - 1))
		to->y1--;
	while (to->y2 < limit->y2 && gram_line_follows(shadow, move, to->y2))
		to->y2++;

	if (move->dx)
		gram_grow_sideways(shadow, move, limit);
}
