// SPDX-License-Identifier: GPL-2.0-only
/*
 * Carries out the plan for each piece, in four passes: inflate; copy and fill;
 * write; echo. Each pass keeps the copy of RAM_G up to date, and the writes send
 * whatever still differs. An echo may repeat any row.
 */

#include "bt81x_upload.h"

static u32 bt81x_bytes(unsigned int pixels)
{
	return pixels * sizeof(u16);
}

static unsigned int bt81x_price(const struct bt81x_copro *copro, u64 ns)
{
	if (copro->state != BT81X_COPRO_READY)
		return BT81X_PRICE_UNIT;

	return min_t(u64, BT81X_PRICE_UNIT,
		     div_u64(ns * BT81X_PRICE_UNIT, bt81x_wire_ns(copro->bus, BT81X_SPEED_BYTES)));
}

/* The bus's clock and the coprocessor's state can change between frames. */
void bt81x_update_prices(struct bt81x_upload *upload)
{
	const struct bt81x_copro *copro = &upload->copro;
	const u32 *ns = copro->speeds;
	u64 stream_ns = (u64)ns[BT81X_DEFLATE] + ns[BT81X_INFLATE] + ns[BT81X_CRC];

	upload->comp.plan.prices = (struct bt81x_prices){
		.start = bt81x_transaction_ns(copro->bus, 0) /
			 bt81x_wire_ns(copro->bus, sizeof(u16)),
		.copy = bt81x_price(copro, ns[BT81X_COPY]),
		.fill = bt81x_price(copro, ns[BT81X_FILL]),
		.inflate = bt81x_can_deflate(&copro->zlib) ? bt81x_price(copro, stream_ns) :
							     BT81X_PRICE_UNIT,
	};
}

/* A flaw in a stream can ruin all that follows it, so each result is checked. */
static int bt81x_inflate_rows(struct bt81x_upload *upload, const struct bt81x_piece *piece)
{
	struct bt81x_plan *plan = &upload->comp.plan;
	struct bt81x_copro *copro = &upload->copro;
	int y, end, to, ret, width = plan->frame->width;
	struct bt81x_stream stream;
	const u16 *pixels;
	size_t limit;

	for (y = piece->rect.y1; y < piece->rect.y2; y = end) {
		pixels = gram_pixel(plan->frame, 0, y);
		limit = bt81x_plan_inflate(plan, &piece->rect, y, &end);
		if (!limit ||
		    !bt81x_deflate(&copro->zlib, pixels, (end - y) * width, limit, &stream))
			continue;

		to = bt81x_row_start(piece, width, y);
		bt81x_ram_store(&plan->ram, to, pixels, (end - y) * width);
		bt81x_copro_inflate(copro, bt81x_bytes(to), &stream);
		ret = bt81x_copro_check(copro, bt81x_bytes(to), stream.bytes, stream.crc);
		if (ret)
			return ret;

		for (; y < end; y++)
			plan->steps[y].method = BT81X_BY_INFLATE;
	}

	return 0;
}

/* The number of rows from @first on that one command can serve. */
static int bt81x_run(const struct bt81x_plan *plan, const struct drm_rect *rect, int first)
{
	const struct bt81x_step *steps = plan->steps;
	enum bt81x_method method = steps[first].method;
	const struct gram_frame *frame = plan->frame;
	int y;

	for (y = first + 1; y < rect->y2 && bt81x_is_full_width(plan, rect); y++)
		if (steps[y].method != method ||
		    (method == BT81X_BY_COPY &&
		     steps[y].source != steps[y - 1].source + frame->width) ||
		    (method == BT81X_BY_FILL &&
		     *gram_pixel(frame, 0, y) != *gram_pixel(frame, 0, first)))
			break;

	return y - first;
}

/* The ranges must be apart, and the source known. */
static void bt81x_copy(struct bt81x_upload *upload, int to, int from, int count)
{
	struct bt81x_ram *ram = &upload->comp.plan.ram;

	bt81x_ram_store(ram, to, ram->pixels + from, count);
	bt81x_copro_copy(&upload->copro, bt81x_bytes(to), bt81x_bytes(from), bt81x_bytes(count));
}

static int bt81x_copy_and_fill_rows(struct bt81x_upload *upload, const struct bt81x_piece *piece)
{
	struct bt81x_plan *plan = &upload->comp.plan;
	const struct drm_rect *rect = &piece->rect;
	int y, rows, count, to;

	for (y = rect->y1; y < rect->y2; y += rows) {
		const u16 *pixels = gram_pixel(plan->frame, rect->x1, y);
		const struct bt81x_step *step = &plan->steps[y];

		rows = bt81x_run(plan, rect, y);
		count = rows * drm_rect_width(rect);
		to = bt81x_row_start(piece, plan->frame->width, y);

		if (step->method == BT81X_BY_COPY && abs(to - step->source) >= count &&
		    bt81x_ram_is_known(&plan->ram, step->source, count)) {
			bt81x_copy(upload, to, step->source, count);
		} else if (step->method == BT81X_BY_FILL) {
			bt81x_ram_store(&plan->ram, to, pixels, count);
			bt81x_copro_fill(&upload->copro, bt81x_bytes(to), *pixels,
					 bt81x_bytes(count));
		}
	}

	return bt81x_copro_finish(&upload->copro);
}

/* A copy must not overlap its source, so each one doubles the rows that are done. */
static int bt81x_echo_rows(struct bt81x_upload *upload, const struct bt81x_piece *piece)
{
	const struct bt81x_plan *plan = &upload->comp.plan;
	int y, rows, from, done, width = plan->frame->width;
	const struct drm_rect *rect = &piece->rect;

	for (y = rect->y1; y < rect->y2; y += rows) {
		rows = bt81x_run(plan, rect, y);
		if (plan->steps[y].method != BT81X_BY_ECHO)
			continue;

		from = bt81x_row_start(piece, width, y - 1);
		for (done = 1; done <= rows; done *= 2)
			bt81x_copy(upload, from + done * width, from,
				   min(done, rows + 1 - done) * drm_rect_width(rect));
	}

	return bt81x_copro_finish(&upload->copro);
}

/* Sends the frame's pixels from @start to @end, counted from its first. */
static int bt81x_write_span(struct bt81x_upload *upload, int offset, int start, int end)
{
	struct bt81x_plan *plan = &upload->comp.plan;
	const u16 *pixels = plan->frame->pixels + start;

	if (start == end)
		return 0;

	bt81x_ram_store(&plan->ram, offset + start, pixels, end - start);

	return bt81x_write_pixels(upload->copro.bus, bt81x_bytes(offset + start), pixels,
				  end - start);
}

static int bt81x_write_rows(struct bt81x_upload *upload, const struct bt81x_piece *piece)
{
	const struct bt81x_plan *plan = &upload->comp.plan;
	const struct drm_rect *rect = &piece->rect;
	/* The RAM between the rows of a narrower piece is not its own. */
	int gap = bt81x_is_full_width(plan, rect) ? plan->prices.start : 0;
	int y, x1, x2, row, ret, start = 0, end = 0;
	struct gram_spans spans;

	for (y = rect->y1; y < rect->y2; y++) {
		if (plan->steps[y].method != BT81X_BY_WRITE &&
		    plan->steps[y].method != BT81X_BY_COPY)
			continue;

		row = y * plan->frame->width + rect->x1;
		bt81x_ram_compare(&plan->ram, piece->offset + row, plan->frame->pixels + row,
				  drm_rect_width(rect), plan->prices.start, &spans);
		for (x2 = 0; gram_spans_next(&spans, &x1, &x2); end = row + x2) {
			if (end && row + x1 <= end + gap)
				continue;

			ret = bt81x_write_span(upload, piece->offset, start, end);
			if (ret)
				return ret;
			start = row + x1;
		}
	}

	return bt81x_write_span(upload, piece->offset, start, end);
}

static int bt81x_upload_piece(struct bt81x_upload *upload, const struct bt81x_piece *piece)
{
	int ret;

	bt81x_plan_rows(&upload->comp.plan, piece);

	ret = bt81x_inflate_rows(upload, piece);
	if (!ret)
		ret = bt81x_copy_and_fill_rows(upload, piece);
	if (!ret) {
		ret = bt81x_write_rows(upload, piece);
		if (ret)
			return ret;
		ret = bt81x_echo_rows(upload, piece);
	}
	if (!ret)
		return 0;

	bt81x_copro_stop(&upload->copro, ret);

	return -EAGAIN;
}

/* After an error all of RAM_G is in doubt. -EAGAIN says that the coprocessor failed. */
int bt81x_upload(struct bt81x_upload *upload)
{
	const struct bt81x_piece *piece;
	int ret;

	upload->verify.busy = true;

	bt81x_for_each_piece(piece, &upload->comp.fresh) {
		ret = bt81x_upload_piece(upload, piece);
		if (ret)
			return ret;
	}

	return 0;
}
