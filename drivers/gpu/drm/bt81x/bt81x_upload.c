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
static int bt81x_send_stream(struct bt81x_copro *copro, int to, const struct bt81x_stream *stream)
{
	bt81x_copro_inflate(copro, bt81x_bytes(to), stream);

	return bt81x_copro_check(copro, bt81x_bytes(to), stream->bytes, stream->crc);
}

/* The rows come together in the copy of RAM. Those that do not deflate are left to the writes. */
static int bt81x_inflate_packed(struct bt81x_upload *upload, const struct bt81x_piece *piece)
{
	struct bt81x_plan *plan = &upload->comp.plan;
	int y, end, to, count, ret, stride = piece->packed;
	struct bt81x_stream stream;

	for (y = piece->rect.y1; y < piece->rect.y2;) {
		end = min_t(int, piece->rect.y2, y + BT81X_MAX_INFLATE / bt81x_bytes(stride));
		to = bt81x_row_start(piece, stride, y);
		for (count = 0; y < end; y++, count += stride)
			bt81x_ram_store(&plan->ram, to + count,
					gram_pixel(plan->frame, piece->rect.x1, y), stride);

		if (!bt81x_deflate(&upload->copro.zlib, plan->ram.pixels + to, count,
				   bt81x_bytes(count), &stream)) {
			bt81x_ram_forget(&plan->ram, to, count);
			continue;
		}

		ret = bt81x_send_stream(&upload->copro, to, &stream);
		if (ret)
			return ret;
	}

	return 0;
}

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
		ret = bt81x_send_stream(copro, to, &stream);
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
			bt81x_copy(upload, from + done * bt81x_stride(piece, width), from,
				   min(done, rows + 1 - done) * drm_rect_width(rect));
	}

	return bt81x_copro_finish(&upload->copro);
}

/* Pixels @start to @end of RAM, which are to get @pixels. */
struct bt81x_write {
	const u16 *pixels;
	int start;
	int end;
};

static int bt81x_send_write(struct bt81x_upload *upload, const struct bt81x_write *write)
{
	int count = write->end - write->start;

	if (!count)
		return 0;

	bt81x_ram_store(&upload->comp.plan.ram, write->start, write->pixels, count);

	return bt81x_write_pixels(upload->copro.bus, bt81x_bytes(write->start), write->pixels,
				  count);
}

static int bt81x_write_rows(struct bt81x_upload *upload, const struct bt81x_piece *piece)
{
	const struct bt81x_plan *plan = &upload->comp.plan;
	const struct drm_rect *rect = &piece->rect;
	struct bt81x_write write = { };
	struct gram_spans spans;
	int y, x1, x2, row, ret;
	const u16 *pixels;

	for (y = rect->y1; y < rect->y2; y++) {
		if (plan->steps[y].method != BT81X_BY_WRITE &&
		    plan->steps[y].method != BT81X_BY_COPY)
			continue;

		row = bt81x_row_start(piece, plan->frame->width, y);
		pixels = gram_pixel(plan->frame, rect->x1, y);
		bt81x_ram_compare(&plan->ram, row, pixels, drm_rect_width(rect), plan->prices.start,
				  &spans);
		for (x2 = 0; gram_spans_next(&spans, &x1, &x2); write.end = row + x2) {
			/* What lies between the rows of a narrower piece is not its own. */
			if (write.end && bt81x_is_full_width(plan, rect) &&
			    row + x1 <= write.end + plan->prices.start)
				continue;

			ret = bt81x_send_write(upload, &write);
			if (ret)
				return ret;
			write = (struct bt81x_write){ pixels + x1, row + x1 };
		}
	}

	return bt81x_send_write(upload, &write);
}

static int bt81x_upload_piece(struct bt81x_upload *upload, const struct bt81x_piece *piece)
{
	struct bt81x_plan *plan = &upload->comp.plan;
	int ret = 0;

	if (piece->packed == drm_rect_width(&piece->rect) &&
	    plan->prices.inflate < BT81X_PRICE_UNIT)
		ret = bt81x_inflate_packed(upload, piece);

	bt81x_plan_rows(plan, piece);
	if (!ret)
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

	for (piece = upload->comp.fresh.pieces; piece < bt81x_end(&upload->comp.fresh); piece++) {
		ret = bt81x_upload_piece(upload, piece);
		if (ret)
			return ret;
	}

	return 0;
}
