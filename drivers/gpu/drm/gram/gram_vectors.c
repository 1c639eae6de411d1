// SPDX-License-Identifier: GPL-2.0-only
/*
 * Finds the distances by which parts of the picture may have moved.
 *
 * Probes are taken from every line that changed, and a rolling hash looks for
 * them in the old picture. Each votes for the distance to its nearest match.
 * Only every fourth line is searched, so a quarter of the probes can be found.
 * All of them then test the distances with most votes, pixel by pixel.
 */

#include <linux/bitops.h>
#include <linux/hash.h>
#include <linux/limits.h>
#include <linux/math.h>
#include <linux/string.h>

#include "gram_motion.h"

#define GRAM_PROBES_PER_LINE	6
/* A vector with less than this fraction of the winner's votes waits for the next round. */
#define GRAM_VOTE_FRACTION	8
/* Among this many probes, one vote for a vector means nothing. */
#define GRAM_CHANCE_PROBES	400

/* The lines of a block. */
struct gram_strip {
	const u16 *lines[GRAM_PROBE_HEIGHT];
};

static __always_inline u64 gram_column(const struct gram_strip *strip, int x)
{
	return strip->lines[0][x] | (u64)strip->lines[1][x] << 16 |
	       (u64)strip->lines[2][x] << 32 | (u64)strip->lines[3][x] << 48;
}

/* A column has left the hash after GRAM_PROBE_WIDTH steps. */
static __always_inline u32 gram_roll(u32 hash, u64 column)
{
	return (hash << 32 / GRAM_PROBE_WIDTH) + ((column ^ column >> 29) * GOLDEN_RATIO_64 >> 32);
}

static __always_inline u16 *gram_slot(struct gram_search *search, u32 hash)
{
	return &search->slots[hash >> (32 - GRAM_SLOT_BITS)];
}

/* A block of one colour would match anywhere, and is left out. */
static void gram_add_probe(struct gram_search *search, int x, int y)
{
	const struct gram_frame *wanted = search->wanted;
	u64 plain, column, detail = 0;
	struct gram_strip strip;
	u32 hash = 0;
	int i;

	x = clamp_t(int, x - GRAM_PROBE_WIDTH / 2, 0, wanted->width - GRAM_PROBE_WIDTH);
	y = clamp_t(int, y - 1, 0, wanted->height - GRAM_PROBE_HEIGHT);
	for (i = 0; i < GRAM_PROBE_HEIGHT; i++)
		strip.lines[i] = gram_pixel(wanted, x, y + i);

	plain = strip.lines[0][0] * 0x0001000100010001ULL;
	for (i = 0; i < GRAM_PROBE_WIDTH; i++) {
		column = gram_column(&strip, i);
		detail |= column ^ plain;
		hash = gram_roll(hash, column);
	}
	if (!detail)
		return;

	*gram_slot(search, hash) = search->num_probes;
	search->probes[search->num_probes++] = (struct gram_probe){
		.hash = hash, .x = x, .y = y, .distance = U16_MAX,
	};
}

static bool gram_rect_holds(const struct drm_rect *rect, int x, int y)
{
	return x >= rect->x1 && x < rect->x2 && y >= rect->y1 && y < rect->y2;
}

/*
 * Whether a pixel has come into view behind one of the moves so far. It may look like
 * something else on the panel, but such scraps would only cut up the chip's picture.
 */
bool gram_is_uncovered(const struct gram_shadow *shadow, int x, int y)
{
	const struct gram_move *move;
	struct drm_rect pane;
	unsigned int i;

	for (i = shadow->num_moves; i--;) {
		move = &shadow->moves[i];
		pane = gram_move_pane(move);
		if (gram_rect_holds(&move->to, x, y))
			return false;
		if (gram_move_slides(move) && gram_rect_holds(&pane, x, y))
			return true;
	}

	return false;
}

/* Spreads the probes of each line evenly over its marked pixels, from a scattered start. */
static void gram_place_probes(struct gram_shadow *shadow)
{
	struct gram_search *search = shadow->search;
	unsigned int lines = 0, each, count, step, n;
	int x, y;

	for (y = search->box.y1; y < search->box.y2; y++)
		lines += !!shadow->counts[shadow->rows[y]];
	each = min_t(unsigned int, gram_max_probes(shadow->frame.height) / lines,
		     GRAM_PROBES_PER_LINE);

	memset(search->slots, 0, sizeof(search->slots));
	search->num_probes = 0;

	for (y = search->box.y1; y < search->box.y2; y++) {
		count = shadow->counts[shadow->rows[y]];
		step = DIV_ROUND_UP(count, each);
		for (n = hash_32(y, 16) * step >> 16; n < count; n += step) {
			x = find_nth_bit(gram_line_mask(shadow, y), shadow->frame.width, n);
			if (!gram_is_uncovered(shadow, x, y))
				gram_add_probe(search, x, y);
		}
	}
}

static bool gram_can_move(const struct gram_shadow *shadow, int dx)
{
	return !dx || shadow->ability == GRAM_COMPOSES;
}

/* Most things move along an axis, so such a match counts as nearer than a diagonal one. */
static unsigned int gram_distance(int dx, int dy)
{
	return abs(dx) + abs(dy) + 4 * min(abs(dx), abs(dy));
}

/* Looks for the probes in the blocks that start in line @y of the old picture. */
static void gram_scan_strip(struct gram_shadow *shadow, int y)
{
	struct gram_search *search = shadow->search;
	int width = shadow->frame.width, x = width, end = 0, i, dx, dy;
	struct gram_probe *probes = search->probes, *probe;
	struct gram_strip strip;
	u32 hash = 0;

	/* What has moved away has left a change behind. */
	for (i = 0; i < GRAM_PROBE_HEIGHT; i++) {
		strip.lines[i] = gram_old_pixel(shadow, 0, y + i);
		x = min_t(int, x, search->extents[y + i].x1);
		end = max_t(int, end, search->extents[y + i].x2);
	}
	if (!end)
		return;

	x = max(x - GRAM_PROBE_WIDTH + 1, 0);
	end = min(end + GRAM_PROBE_WIDTH - 1, width);
	for (i = 1; i < GRAM_PROBE_WIDTH; i++)
		hash = gram_roll(hash, gram_column(&strip, x++));

	while (x < end) {
		hash = gram_roll(hash, gram_column(&strip, x++));
		probe = &probes[*gram_slot(search, hash)];
		if (likely(probe->hash != hash))
			continue;

		dx = probe->x - (x - GRAM_PROBE_WIDTH);
		dy = probe->y - y;
		if (gram_can_move(shadow, dx) && gram_distance(dx, dy) < probe->distance) {
			probe->distance = gram_distance(dx, dy);
			probe->dx = dx;
			probe->dy = dy;
		}
	}
}

/* Two vectors that share a ballot cancel each other's votes, and the stronger one remains. */
static void gram_count_votes(struct gram_search *search)
{
	const struct gram_probe *probe;
	struct gram_vector *ballot;

	memset(search->ballots, 0, sizeof(search->ballots));

	for (probe = search->probes; probe < search->probes + search->num_probes; probe++) {
		if (probe->distance == U16_MAX)
			continue;

		ballot = &search->ballots[hash_32(probe->dy * 4099 + probe->dx, GRAM_BALLOT_BITS)];
		if (!ballot->votes)
			*ballot = (struct gram_vector){ probe->dx, probe->dy, 1 };
		else if (ballot->dx == probe->dx && ballot->dy == probe->dy)
			ballot->votes++;
		else
			ballot->votes--;
	}
}

static void gram_add_vector(struct gram_shadow *shadow, int dx, int dy)
{
	struct gram_search *search = shadow->search;
	unsigned int i;

	if (search->num_vectors == GRAM_MAX_VECTORS || !gram_can_move(shadow, dx))
		return;

	/* Staying in place is a move only on top of another one. */
	if (!dx && !dy && !shadow->num_moves)
		return;

	for (i = 0; i < search->num_vectors; i++)
		if (search->vectors[i].dx == dx && search->vectors[i].dy == dy)
			return;

	search->vectors[search->num_vectors++] = (struct gram_vector){ dx, dy };
}

static void gram_choose_vectors(struct gram_shadow *shadow)
{
	struct gram_search *search = shadow->search;
	struct gram_vector *ballot, *best;
	unsigned int i, least = 1 + search->num_probes / GRAM_CHANCE_PROBES;

	search->num_vectors = 0;
	for (i = 0; i < search->num_last; i++)
		gram_add_vector(shadow, search->last[i].dx, search->last[i].dy);
	gram_add_vector(shadow, 0, 0);

	for (i = 0; i < GRAM_MAX_MOVES; i++) {
		best = search->ballots;
		for (ballot = best; ballot < search->ballots + BIT(GRAM_BALLOT_BITS); ballot++)
			if (ballot->votes > best->votes)
				best = ballot;
		if (best->votes < least)
			break;

		least = max_t(unsigned int, least, best->votes / GRAM_VOTE_FRACTION);
		best->votes = 0;
		gram_add_vector(shadow, best->dx, best->dy);

		/* A straight edge matches anywhere along itself. */
		if (!i) {
			gram_add_vector(shadow, best->dx, 0);
			gram_add_vector(shadow, 0, best->dy);
		}
	}
}

static bool gram_probe_fits(const struct gram_shadow *shadow, const struct gram_probe *probe,
			    const struct gram_vector *vector)
{
	unsigned int x = probe->x - vector->dx, y = probe->y - vector->dy, i, j;
	const u16 *old, *new;
	u64 wrong = 0;

	if (x > shadow->frame.width - GRAM_PROBE_WIDTH ||
	    y > shadow->frame.height - GRAM_PROBE_HEIGHT)
		return false;

	/* The line with the changed pixel comes first. */
	for (i = 0; i < GRAM_PROBE_HEIGHT && !wrong; i++) {
		old = gram_old_pixel(shadow, x, y + (i ^ 1));
		new = gram_pixel(shadow->search->wanted, probe->x, probe->y + (i ^ 1));
		for (j = 0; j < GRAM_PROBE_WIDTH; j += GRAM_WORD_PIXELS)
			wrong |= gram_word(old + j) ^ gram_word(new + j);
	}

	return !wrong;
}

/**
 * gram_find_vectors - place the search's probes, and find the vectors that may explain them
 * @shadow: the shadow, whose masks mark at least one pixel that no move has explained
 */
void gram_find_vectors(struct gram_shadow *shadow)
{
	struct gram_search *search = shadow->search;
	int y, end = min_t(int, search->box.y2, shadow->frame.height - GRAM_PROBE_HEIGHT + 1);
	struct gram_probe *probe;
	unsigned int i;

	gram_place_probes(shadow);
	for (y = search->box.y1; search->num_probes && y < end; y += GRAM_PROBE_HEIGHT)
		gram_scan_strip(shadow, y);
	gram_count_votes(search);
	gram_choose_vectors(shadow);

	for (probe = search->probes; probe < search->probes + search->num_probes; probe++) {
		for (i = 0; i < search->num_vectors; i++) {
			if (gram_probe_fits(shadow, probe, &search->vectors[i])) {
				probe->fits |= BIT(i);
				search->vectors[i].votes++;
			}
		}
	}
}
