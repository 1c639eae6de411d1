// SPDX-License-Identifier: GPL-2.0-only
/* Works out which method takes the least time for each row, and guesses the total. */

#include <linux/hash.h>
#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "bt81x_plan.h"

/* A copy or a fill, in the FIFO. */
#define BT81X_COMMAND_PIXELS	8
/* Of a stream's own: zlib's frame and code tables, the commands, and reading the CRC. */
#define BT81X_STREAM_PIXELS	50
#define BT81X_STREAM_TRANSACTIONS	4
/* How many cheap rows a stream may take along, to reach more dear ones. */
#define BT81X_STREAM_GAP	2
/* A row is copied only from a piece that has this fraction of it. */
#define BT81X_SOURCE_SHARE	5
/* Every so many pixels are looked at to guess how well rows compress. */
#define BT81X_SAMPLE_STEP	13
#define BT81X_SEEN_BITS		7

static unsigned int bt81x_work(unsigned int price, unsigned int pixels)
{
	return DIV_ROUND_UP(price * pixels, BT81X_PRICE_UNIT);
}

/* Of making the RAM at @address hold line @y of @rect. */
static unsigned int bt81x_write_cost(const struct bt81x_plan *plan, const struct drm_rect *rect,
				     int y, int address)
{
	struct gram_spans spans;

	bt81x_ram_compare(&plan->ram, address, gram_pixel(plan->frame, rect->x1, y),
			  drm_rect_width(rect), plan->prices.start, &spans);

	return gram_spans_cost(&spans);
}

/* A run of commands is sent and waited for once. In full rows, it is one command too. */
static unsigned int bt81x_command_cost(const struct bt81x_plan *plan, const struct drm_rect *rect,
				       enum bt81x_method method, const struct bt81x_step *above)
{
	unsigned int price = method == BT81X_BY_FILL ? plan->prices.fill : plan->prices.copy;
	bool first = above && above->method != method;
	unsigned int cost = bt81x_work(price, drm_rect_width(rect));

	if (first || !bt81x_is_full_width(plan, rect))
		cost += BT81X_COMMAND_PIXELS;

	return first ? cost + 2 * plan->prices.start : cost;
}

/*
 * Tries to copy the row from each piece that has much of it. The copy takes in
 * the RAM beside that piece, which may well hold the same background.
 */
static void bt81x_try_copies(const struct bt81x_plan *plan, const struct drm_rect *rect, int y,
			     unsigned int command, struct bt81x_step *best)
{
	int source, part, count = drm_rect_width(rect);
	const struct bt81x_piece *old;
	unsigned int cost;

	for (old = plan->sources.pieces; old < bt81x_end(&plan->sources); old++) {
		if (y < old->rect.y1 || y >= old->rect.y2 || old->packed)
			continue;

		part = min(old->rect.x2, rect->x2) - max(old->rect.x1, rect->x1);
		source = old->offset + y * (int)plan->frame->width + rect->x1;
		if (part * BT81X_SOURCE_SHARE < count || source < 0 ||
		    source + count > plan->ram.size)
			continue;

		cost = command + bt81x_write_cost(plan, rect, y, source);
		if (cost < best->cost)
			*best = (struct bt81x_step){ BT81X_BY_COPY, cost, source };
	}
}

/* Whether a command beats writes that cost @writes. @above is the last row's step, if known. */
static struct bt81x_step bt81x_plan_row(const struct bt81x_plan *plan, const struct drm_rect *rect,
					int y, unsigned int writes, const struct bt81x_step *above)
{
	const u16 *pixels = gram_pixel(plan->frame, rect->x1, y);
	const struct bt81x_prices *prices = &plan->prices;
	size_t bytes = drm_rect_width(rect) * sizeof(u16);
	struct bt81x_step best = { BT81X_BY_WRITE, writes };
	unsigned int cost;

	cost = bt81x_command_cost(plan, rect, BT81X_BY_FILL, above);
	if (prices->fill < BT81X_PRICE_UNIT && cost < best.cost &&
	    !memchr_inv((const u8 *)pixels, pixels[0] & 0xff, bytes))
		best = (struct bt81x_step){ BT81X_BY_FILL, cost };

	if (prices->copy >= BT81X_PRICE_UNIT)
		return best;

	cost = bt81x_command_cost(plan, rect, BT81X_BY_ECHO, above);
	if (cost < best.cost && y > rect->y1 && !memcmp(pixels, pixels - plan->frame->width, bytes))
		best = (struct bt81x_step){ BT81X_BY_ECHO, cost };

	cost = bt81x_command_cost(plan, rect, BT81X_BY_COPY, above);
	if (cost < best.cost)
		bt81x_try_copies(plan, rect, y, cost, &best);

	return best;
}

/* Gives each row of a piece its best method, short of inflate. */
void bt81x_plan_rows(struct bt81x_plan *plan, const struct bt81x_piece *piece)
{
	const struct bt81x_prices *prices = &plan->prices;
	bool choice = min3(prices->copy, prices->fill, prices->inflate) < BT81X_PRICE_UNIT;
	struct bt81x_step step = { BT81X_BY_WRITE };
	const struct drm_rect *rect = &piece->rect;
	int y, address;

	for (y = rect->y1; y < rect->y2; y++) {
		address = bt81x_row_start(piece, plan->frame->width, y);
		if (choice)
			step = bt81x_plan_row(plan, rect, y,
					      bt81x_write_cost(plan, rect, y, address), &step);
		plan->steps[y] = step;
	}
}

/*
 * To deflate a photograph in vain may take longer than to send it. A pair of
 * pixels is taken to be free if it is like one above, beside, or seen lately.
 */
static unsigned int bt81x_guess_deflated(const struct gram_frame *frame,
					 const struct drm_rect *rect, unsigned int step)
{
	unsigned int novel = 0, width = drm_rect_width(rect), x = 1;
	u32 pair, *like, seen[1 << BT81X_SEEN_BITS] = {};
	const u16 *pixel;
	int y;

	for (y = rect->y1; y < rect->y2; y++, x -= width) {
		for (; x < width; x += step) {
			pixel = gram_pixel(frame, rect->x1 + x, y);
			pair = (u32)*pixel << 16 | (x ? pixel[-1] : 0);
			like = &seen[hash_32(pair, BT81X_SEEN_BITS)];
			novel += *like != pair && *pixel != (u16)pair &&
				 (y == rect->y1 || *pixel != *(pixel - frame->width));
			*like = pair;
		}
	}

	return novel * step;
}

static unsigned int bt81x_stream_cost(const struct bt81x_plan *plan)
{
	return BT81X_STREAM_PIXELS + BT81X_STREAM_TRANSACTIONS * plan->prices.start;
}

/**
 * bt81x_plan_inflate - find rows for which inflate may beat the plan
 * @plan: the plan, with the rows of a piece planned
 * @rect: that piece
 * @first: the first row
 * @end: receives the row after the last, which is beyond @first in any case
 *
 * Return: the bytes up to which their stream wins, or 0 if it is not worth a try.
 */
size_t bt81x_plan_inflate(const struct bt81x_plan *plan, const struct drm_rect *rect, int first,
			  int *end)
{
	int width = plan->frame->width, row_cost = bt81x_work(plan->prices.inflate, width);
	int y, last = min_t(int, rect->y2, first + BT81X_MAX_INFLATE / sizeof(u16) / width);
	int gain = 0, best = 0;
	struct drm_rect rows;

	*end = first + 1;
	if (plan->prices.inflate >= BT81X_PRICE_UNIT || !bt81x_is_full_width(plan, rect))
		return 0;

	for (y = first; y < last && y <= *end + BT81X_STREAM_GAP; y++) {
		gain += plan->steps[y].cost - row_cost;
		if (gain <= 0)
			break;
		if (gain > best) {
			best = gain;
			*end = y + 1;
		}
	}

	best -= bt81x_stream_cost(plan);
	drm_rect_init(&rows, 0, first, width, *end - first);
	if (best <= 0 || bt81x_guess_deflated(plan->frame, &rows, BT81X_SAMPLE_STEP) >= best)
		return 0;

	return best * sizeof(u16);
}

/* Whether RAM holds exactly the piece's pixels already. */
bool bt81x_is_in_ram(const struct bt81x_plan *plan, const struct bt81x_piece *piece)
{
	int y, address, count = drm_rect_width(&piece->rect);

	for (y = piece->rect.y1; y < piece->rect.y2; y++) {
		address = bt81x_row_start(piece, plan->frame->width, y);
		if (!bt81x_ram_is_known(&plan->ram, address, count) ||
		    memcmp(plan->ram.pixels + address, gram_pixel(plan->frame, piece->rect.x1, y),
			   count * sizeof(u16)))
			return false;
	}

	return true;
}

/* A guess looks at every so many rows: about the root of their number, and odd against patterns. */
static int bt81x_row_step(const struct drm_rect *rect)
{
	return int_sqrt(drm_rect_height(rect)) | 1;
}

/* Guesses what plain writes would cost, given what RAM holds there. It stops at @limit. */
int bt81x_guess_writes(const struct bt81x_plan *plan, const struct bt81x_piece *piece, int limit)
{
	const struct drm_rect *rect = &piece->rect;
	int y, cost = 0, step = bt81x_row_step(rect), width = plan->frame->width;

	for (y = rect->y1; y < rect->y2 && cost < limit; y += step) {
		int rows = min(step, rect->y2 - y), middle = y + rows / 2;

		cost += rows * bt81x_write_cost(plan, rect, middle,
						bt81x_row_start(piece, width, middle));
	}

	return min(cost, limit);
}

/* Likewise for inflate. */
int bt81x_guess_inflate(const struct bt81x_plan *plan, const struct drm_rect *rect, int limit)
{
	int cost = bt81x_work(plan->prices.inflate, bt81x_area(rect)) + bt81x_stream_cost(plan);
	int step = BT81X_SAMPLE_STEP * (bt81x_is_full_width(plan, rect) ? bt81x_row_step(rect) : 1);

	if (plan->prices.inflate >= BT81X_PRICE_UNIT || cost >= limit)
		return limit;

	return min_t(int, limit, cost + bt81x_guess_deflated(plan->frame, rect, step));
}

/* Likewise by the best method, for RAM that holds nothing of use. */
int bt81x_guess_anywhere(const struct bt81x_plan *plan, const struct drm_rect *rect, int limit)
{
	int y, step = bt81x_row_step(rect), cost = 2 * plan->prices.start;
	bool full = bt81x_is_full_width(plan, rect);
	int writes = drm_rect_width(rect) + (full ? 0 : plan->prices.start);

	for (y = rect->y1; y < rect->y2 && cost < limit; y += step) {
		int rows = min(step, rect->y2 - y);

		cost += rows * bt81x_plan_row(plan, rect, y + rows / 2, writes, NULL).cost;
	}
	cost = min(cost, limit);

	return full ? bt81x_guess_inflate(plan, rect, cost) : cost;
}
