// SPDX-License-Identifier: GPL-2.0-only
/*
 * Makes the list of moves. The vector that explains most probes gets a
 * rectangle, which is kept if it pays, and the pixels in it are unmarked. When
 * the probes are used up, new ones are placed on the pixels that are left.
 */

#include <linux/bitops.h>
#include <linux/math.h>
#include <linux/string.h>

#include "gram_motion.h"

/*
 * The pixels that a move must save. It cuts the chip's picture into more
 * pieces, which cost something in later frames too. A pane's changes are spread
 * out, and so dearer to send than as many pixels in one small patch.
 */
#define GRAM_PANE_GAIN		128
#define GRAM_PATCH_GAIN		768
/* It must also save this fraction of what is left. Less than that can be chance. */
#define GRAM_CHANCE_FRACTION	16
/* A pane's contents span this fraction of the frame's width or height. */
#define GRAM_PANE_FRACTION	3

/* A vector is tried if it explains this many probes, and this fraction of all. */
#define GRAM_MIN_VOTES		3
#define GRAM_PROBE_FRACTION	64
/* How far a rectangle is looked for beyond the probes that speak for it. */
#define GRAM_MARGIN		48
/* The widest fringe that is trimmed off a pane. */
#define GRAM_FRINGE		8

/* These keep the time linear: how often probes are placed, and how many frames are compared. */
#define GRAM_ROUNDS		2
#define GRAM_BUDGET_FRAMES	2

/* The pixels that can have moved by a vector, if everything stays within @pane. */
static struct drm_rect gram_reach(const struct drm_rect *pane, int dx, int dy)
{
	return (struct drm_rect){ pane->x1 + max(dx, 0), pane->y1 + max(dy, 0),
				  pane->x2 + min(dx, 0), pane->y2 + min(dy, 0) };
}

static bool gram_rects_meet(const struct drm_rect *a, const struct drm_rect *b)
{
	return a->x1 < b->x2 && b->x1 < a->x2 && a->y1 < b->y2 && b->y1 < a->y2;
}

static struct drm_rect gram_probe_rect(const struct gram_probe *probe)
{
	return DRM_RECT_INIT(probe->x, probe->y, GRAM_PROBE_WIDTH, GRAM_PROBE_HEIGHT);
}

/* Whether contents slide through an area, as opposed to a small thing moving or being copied. */
static bool gram_is_pane(const struct gram_shadow *shadow, const struct gram_move *move)
{
	int width = drm_rect_width(&move->to), height = drm_rect_height(&move->to);

	return (move->dx || move->dy) && gram_move_slides(move) &&
	       (width * GRAM_PANE_FRACTION >= shadow->frame.width ||
		height * GRAM_PANE_FRACTION >= shadow->frame.height);
}

/* Pulls in each edge of @limit to that of @edges, unless @rect is already beyond it. */
static void gram_limit_to(struct drm_rect *limit, const struct drm_rect *edges,
			  const struct drm_rect *rect)
{
	if (edges->x1 <= rect->x1)
		limit->x1 = max(limit->x1, edges->x1);
	if (edges->y1 <= rect->y1)
		limit->y1 = max(limit->y1, edges->y1);
	if (edges->x2 >= rect->x2)
		limit->x2 = min(limit->x2, edges->x2);
	if (edges->y2 >= rect->y2)
		limit->y2 = min(limit->y2, edges->y2);
}

/* Keeps a move from growing into the moves beside, above and below it. */
static void gram_avoid_neighbours(const struct gram_shadow *shadow, const struct drm_rect *to,
				  struct drm_rect *limit)
{
	const struct drm_rect *other;
	bool same_lines, same_columns;
	unsigned int i;

	for (i = 0; i < shadow->num_moves; i++) {
		other = &shadow->moves[i].to;
		same_lines = other->y1 < to->y2 && other->y2 > to->y1;
		same_columns = other->x1 < to->x2 && other->x2 > to->x1;

		if (same_lines && other->x2 <= to->x1)
			limit->x1 = max(limit->x1, other->x2);
		else if (same_lines && other->x1 >= to->x2)
			limit->x2 = min(limit->x2, other->x1);
		else if (same_columns && other->y2 <= to->y1)
			limit->y1 = max(limit->y1, other->y2);
		else if (same_columns && other->y1 >= to->y2)
			limit->y2 = min(limit->y2, other->y1);
	}
}

/* The move of the last frame that was in the same place, and along the same axis. */
static const struct gram_move *gram_last_move(const struct gram_search *search,
					      const struct gram_move *move)
{
	const struct gram_move *last;

	for (last = search->last; last < search->last + search->num_last; last++)
		if (!last->dx == !move->dx && !last->dy == !move->dy &&
		    gram_rects_meet(&last->to, &move->to))
			return last;

	return NULL;
}

/* Whether less than half of the pixels in @rect have changed. */
static bool gram_is_sparse(const struct gram_shadow *shadow, const struct drm_rect *rect)
{
	int y, word, count = 0;

	for (y = rect->y1; y < rect->y2; y++)
		for (word = BIT_WORD(rect->x1); word <= BIT_WORD(rect->x2 - 1); word++)
			count += gram_mask_weight(gram_line_mask(shadow, y)[word] &
						  gram_mask_columns(word, rect->x1, rect->x2));

	return 2 * count < drm_rect_width(rect) * drm_rect_height(rect);
}

/*
 * The first lines of new text are often blank, like the margin beyond them, and so seem
 * to have moved. This takes such a fringe off the edge where contents enter a pane.
 */
static void gram_trim_fringe(const struct gram_shadow *shadow, struct gram_move *move,
			     const struct drm_rect *edges)
{
	int most = min(abs(move->dx + move->dy) / 2, GRAM_FRINGE);
	struct drm_rect fringe = move->to, rest = move->to;

	if (move->dx > 0 && !move->dy) {
		fringe.x2 = edges->x1;
		rest.x1 = edges->x1;
	} else if (move->dx < 0 && !move->dy) {
		fringe.x1 = edges->x2;
		rest.x2 = edges->x2;
	} else if (move->dy > 0 && !move->dx) {
		fringe.y2 = edges->y1;
		rest.y1 = edges->y1;
	} else if (move->dy < 0 && !move->dx) {
		fringe.y1 = edges->y2;
		rest.y2 = edges->y2;
	} else {
		return;
	}

	if (drm_rect_visible(&fringe) && drm_rect_visible(&rest) &&
	    min(drm_rect_width(&fringe), drm_rect_height(&fringe)) <= most &&
	    gram_is_sparse(shadow, &fringe))
		move->to = rest;
}

/* Widens a move to its pane, which keeps the edges of the last frame if it can. */
static void gram_fill_pane(const struct gram_shadow *shadow, struct gram_move *move,
			   struct drm_rect *limit)
{
	const struct gram_move *last = gram_last_move(shadow->search, move);
	struct drm_rect edges;

	if (last) {
		edges = gram_move_pane(last);
		edges = gram_reach(&edges, move->dx, move->dy);
		gram_trim_fringe(shadow, move, &edges);
		gram_limit_to(limit, &edges, &move->to);
	}

	gram_avoid_neighbours(shadow, &move->to, limit);
	gram_grow_move(shadow, move, limit);
}

/* Leaves those pixels of @move marked that it gets wrong. They all lie in @core. */
static void gram_unmark(struct gram_shadow *shadow, const struct gram_move *move,
			const struct drm_rect *core)
{
	const struct drm_rect *to = &move->to;
	unsigned long *mask, bits;
	int y, word, change;

	for (y = to->y1; y < to->y2; y++) {
		mask = gram_shadow_mask(shadow, y);
		change = 0;
		for (word = BIT_WORD(to->x1); word <= BIT_WORD(to->x2 - 1); word++) {
			bits = mask[word] & ~gram_mask_columns(word, to->x1, to->x2);
			if (y >= core->y1 && y < core->y2)
				bits |= gram_misses(shadow, y)[word] &
					gram_mask_columns(word, core->x1, core->x2);
			change += gram_mask_weight(bits) - gram_mask_weight(mask[word]);
			mask[word] = bits;
		}
		shadow->counts[y] += change;
		shadow->changed += change;
	}
}

/* The probes that the last move explains or uncovers speak for no vector any more. */
static void gram_retire_probes(struct gram_shadow *shadow, unsigned int index)
{
	const struct drm_rect *to = &shadow->moves[shadow->num_moves - 1].to;
	struct gram_search *search = shadow->search;
	struct gram_probe *probe;
	struct drm_rect rect;

	for (probe = search->probes; probe < search->probes + search->num_probes; probe++) {
		rect = gram_probe_rect(probe);
		if (!(probe->fits & BIT(index) && gram_rects_meet(&rect, to)) &&
		    !gram_is_uncovered(shadow, probe->x + GRAM_PROBE_WIDTH / 2, probe->y + 1))
			continue;

		for (; probe->fits; probe->fits &= probe->fits - 1)
			search->vectors[__ffs(probe->fits)].votes--;
	}
}

/* Returns the bounding box of a vector's probes, and in @middle the lines of their middle half. */
static struct drm_rect gram_locate(const struct gram_search *search, unsigned int index,
				   struct drm_rect *middle)
{
	unsigned int votes = search->vectors[index].votes, seen = 0;
	struct drm_rect area = { }, rect;
	const struct gram_probe *probe;

	*middle = area;
	for (probe = search->probes; probe < search->probes + search->num_probes; probe++) {
		if (!(probe->fits & BIT(index)))
			continue;

		rect = gram_probe_rect(probe);
		gram_rect_add(&area, &rect);
		if (seen >= votes / 4 && seen < votes - votes / 4)
			gram_rect_add(middle, &rect);
		seen++;
	}

	return area;
}

/*
 * There is no margin where new contents enter a pane. Some of their lines would
 * gain a little by chance, and that edge would differ in each frame.
 */
static void gram_add_margin(const struct gram_shadow *shadow, struct gram_move *move)
{
	bool pane = gram_is_pane(shadow, move) && (!move->dx || !move->dy);

	move->to.x1 -= pane && move->dx > 0 ? 0 : GRAM_MARGIN;
	move->to.y1 -= pane && move->dy > 0 ? 0 : GRAM_MARGIN;
	move->to.x2 += pane && move->dx < 0 ? 0 : GRAM_MARGIN;
	move->to.y2 += pane && move->dy < 0 ? 0 : GRAM_MARGIN;
}

/* Adds a move by one of the search's vectors to the list, if there is one that pays. */
static bool gram_try_vector(struct gram_shadow *shadow, unsigned int index, int *budget)
{
	struct drm_rect limit = DRM_RECT_INIT(0, 0, shadow->frame.width, shadow->frame.height);
	struct gram_search *search = shadow->search;
	const struct gram_vector *vector = &search->vectors[index];
	struct gram_move move = { .dx = vector->dx, .dy = vector->dy };
	struct drm_rect middle;
	int score;

	limit = gram_reach(&limit, move.dx, move.dy);
	move.to = gram_locate(search, index, &middle);
	gram_add_margin(shadow, &move);
	if (!drm_rect_intersect(&limit, &search->damage) || !drm_rect_intersect(&move.to, &limit) ||
	    !drm_rect_intersect(&move.to, &search->box))
		return false;

	*budget -= drm_rect_width(&move.to) * drm_rect_height(&move.to);
	score = gram_fit_move(shadow, &move, middle.y1, middle.y2);
	if (score < GRAM_PANE_GAIN || score < shadow->changed / GRAM_CHANCE_FRACTION)
		return false;

	search->core = move.to;
	if (gram_is_pane(shadow, &move))
		gram_fill_pane(shadow, &move, &limit);
	else if (score < GRAM_PATCH_GAIN)
		return false;
	drm_rect_intersect(&search->core, &move.to);

	shadow->moves[shadow->num_moves++] = move;
	if (shadow->ability == GRAM_COMPOSES) {
		gram_unmark(shadow, &move, &search->core);
		gram_retire_probes(shadow, index);
	}

	return true;
}

static bool gram_wants_more(const struct gram_shadow *shadow, int budget)
{
	return shadow->changed >= GRAM_PANE_GAIN && budget > 0 &&
	       shadow->num_moves < (shadow->ability == GRAM_COMPOSES ? GRAM_MAX_MOVES : 1);
}

static void gram_try_vectors(struct gram_shadow *shadow, int *budget)
{
	struct gram_search *search = shadow->search;
	unsigned int i, best, most, failed = 0;

	while (gram_wants_more(shadow, *budget)) {
		for (i = 0, best = 0, most = 0; i < search->num_vectors; i++) {
			if (!(failed & BIT(i)) && search->vectors[i].votes > most) {
				most = search->vectors[i].votes;
				best = i;
			}
		}
		if (most < GRAM_MIN_VOTES || most < search->num_probes / GRAM_PROBE_FRACTION)
			break;

		if (!gram_try_vector(shadow, best, budget))
			failed |= BIT(best);
	}
}

/**
 * gram_find_moves - list the moves that the chip can use
 * @shadow: the shadow, with the old picture, no moves, and every changed pixel marked
 *
 * A chip with a scroll area gets the best vertical move, and its masks stay as they are.
 */
void gram_find_moves(struct gram_shadow *shadow)
{
	int budget = GRAM_BUDGET_FRAMES * shadow->frame.width * shadow->frame.height;
	struct gram_search *search = shadow->search;
	unsigned int round;

	if (shadow->frame.width < GRAM_PROBE_WIDTH || shadow->frame.height < GRAM_PROBE_HEIGHT)
		return;

	for (round = 0; round < GRAM_ROUNDS && gram_wants_more(shadow, budget); round++) {
		gram_find_vectors(shadow);
		gram_try_vectors(shadow, &budget);
		if (!shadow->num_moves)
			return;
	}

	if (shadow->num_moves) {
		memcpy(search->last, shadow->moves, sizeof(search->last));
		search->num_last = shadow->num_moves;
	}
}
