// SPDX-License-Identifier: GPL-2.0-only
/* Verifies once what was written to RAM_G: by CRC, or without the coprocessor by reading it. */

#include <linux/spi/spi.h>

#include "bt81x.h"

/* A commit has to wait while RAM_G is verified, so that is rare and short while commits come. */
#define BT81X_MAX_PUT_OFF	3
#define BT81X_BUSY_VERIFY_MS	4
#define BT81X_IDLE_VERIFY_MS	64
#define BT81X_PATROL_PARTS	4
/* Up to so many pixels take less time to read than their CRC does. */
#define BT81X_SHORT_RUN		16
/* What is read between two looks at the time: one transaction. */
#define BT81X_READ_RUN		(BT81X_MAX_READ / sizeof(u16))

static int bt81x_verify_by_crc(struct bt81x_upload *upload, unsigned int start, unsigned int end)
{
	u32 crc = bt81x_crc(upload->comp.plan.ram.pixels + start, end - start);
	int ret;

	ret = bt81x_copro_check(&upload->copro, start * sizeof(u16), (end - start) * sizeof(u16),
				crc);

	/* If sending the frame again has not helped, the coprocessor may be at fault. */
	if (ret && (ret != -EBADMSG || upload->verify.failed))
		bt81x_copro_stop(&upload->copro, ret);

	return ret;
}

static int bt81x_verify_by_reading(struct bt81x_upload *upload, unsigned int at, unsigned int end)
{
	const u16 *pixels = upload->comp.plan.ram.pixels;
	struct bt81x_bus *bus = upload->copro.bus;
	u32 pixel;
	int ret;

	for (; at < end; at++) {
		ret = bt81x_count_equal(bus, at * sizeof(u16), pixels + at, end - at);
		if (ret < 0)
			return ret;
		at += ret;
		if (at == end)
			break;

		/* The reading may have been wrong, and not the pixel. */
		ret = bt81x_read_steady(bus, at * sizeof(u16), &pixel, sizeof(u16));
		if (ret || pixel != pixels[at])
			return ret ? ret : -EBADMSG;
	}

	return 0;
}

/* Verifies the pixel at @start, and some of those up to @limit. */
static int bt81x_verify_run(struct bt81x_upload *upload, unsigned int start, unsigned int limit)
{
	struct bt81x_ram *ram = &upload->comp.plan.ram;
	unsigned int end = start;
	int ret;

	/* One CRC serves all known pixels, up to the last that is in doubt. */
	if (upload->copro.state == BT81X_COPRO_READY)
		end = find_last_bit(ram->doubts, find_next_zero_bit(ram->known, limit, start)) + 1;

	if (end > start + BT81X_SHORT_RUN) {
		ret = bt81x_verify_by_crc(upload, start, end);
	} else {
		limit = min_t(unsigned int, limit, start + BT81X_READ_RUN);
		end = find_next_zero_bit(ram->doubts, limit, start);
		ret = bt81x_verify_by_reading(upload, start, end);
	}
	bitmap_clear(ram->doubts, start, end - start);

	return ret;
}

/* Moves @at on to the next RAM that a shown piece spans, and returns the end of that. */
static unsigned int bt81x_next_shown(const struct bt81x_compositor *comp, unsigned int *at)
{
	unsigned int width = comp->plan.frame->width, start = comp->plan.ram.size, end = start;
	const struct bt81x_piece *piece;

	for (piece = comp->shown.pieces; piece < bt81x_end(&comp->shown); piece++) {
		if (bt81x_piece_end(piece, width) > *at &&
		    bt81x_piece_start(piece, width) < start) {
			start = bt81x_piece_start(piece, width);
			end = bt81x_piece_end(piece, width);
		}
	}
	*at = max(*at, start);

	return end;
}

static bool bt81x_time_is_up(const struct bt81x *bt)
{
	const struct bt81x_verify *verify = &bt->upload.verify;

	return ktime_after(ktime_get(), gram_commit_is_waiting(&bt->gram) ? verify->earliest_end :
									    verify->latest_end);
}

/* Returns 1 if the time is up. The next check goes on from there. */
static int bt81x_verify_range(struct bt81x *bt, bool only_shown, unsigned int at, unsigned int end)
{
	const struct bt81x_compositor *comp = &bt->upload.comp;
	unsigned int limit;
	int ret;

	while (at < end) {
		limit = only_shown ? min(end, bt81x_next_shown(comp, &at)) : end;
		at = find_next_bit(comp->plan.ram.doubts, limit, at);
		if (at == limit)
			continue;

		if (bt81x_time_is_up(bt)) {
			bt->upload.verify.first = at;
			return 1;
		}

		ret = bt81x_verify_run(&bt->upload, at, limit);
		if (ret)
			return ret;
	}

	return 0;
}

static int bt81x_verify_lap(struct bt81x *bt, bool only_shown)
{
	unsigned int first = bt->upload.verify.first;
	int ret;

	ret = bt81x_verify_range(bt, only_shown, first, bt->upload.comp.plan.ram.size);
	if (ret)
		return ret;

	return bt81x_verify_range(bt, only_shown, 0, first);
}

/* A CRC costs so little that a still picture is verified too, one part at a time. */
static void bt81x_patrol(struct bt81x_upload *upload)
{
	const struct gram_frame *frame = upload->comp.plan.frame;
	unsigned int part = upload->verify.patrol++ % BT81X_PATROL_PARTS;
	int y, top = frame->height * part / BT81X_PATROL_PARTS;
	int bottom = frame->height * (part + 1) / BT81X_PATROL_PARTS;
	const struct bt81x_piece *piece;

	for (piece = upload->comp.shown.pieces; piece < bt81x_end(&upload->comp.shown); piece++)
		for (y = max(top, piece->rect.y1); y < min(bottom, piece->rect.y2); y++)
			bitmap_set(upload->comp.plan.ram.doubts,
				   bt81x_row_start(piece, frame->width, y),
				   drm_rect_width(&piece->rect));
}

/* Verifies for a while, beginning with what is shown. After an error, all of RAM_G is in doubt. */
int bt81x_verify_ram(struct bt81x *bt)
{
	struct bt81x_verify *verify = &bt->upload.verify;
	bool busy = verify->busy;
	ktime_t now = ktime_get();
	int ret;

	verify->busy = false;
	if (busy && verify->put_off++ < BT81X_MAX_PUT_OFF)
		return 0;
	verify->put_off = 0;

	if (bt->upload.copro.state == BT81X_COPRO_READY)
		bt81x_patrol(&bt->upload);

	verify->earliest_end = ktime_add_ms(now, busy ? BT81X_BUSY_VERIFY_MS : 0);
	verify->latest_end = ktime_add_ms(now, busy ? BT81X_BUSY_VERIFY_MS : BT81X_IDLE_VERIFY_MS);
	ret = bt81x_verify_lap(bt, true);
	if (!ret)
		ret = bt81x_verify_lap(bt, false);
	if (!ret)
		verify->first = 0;

	if (ret == -EBADMSG && !bt81x_clock_was_too_fast(&bt->bus) &&
	    __ratelimit(&verify->log_limit))
		dev_warn(&bt->bus.spi->dev,
			 "pixels were lost; if that recurs, check the wires or lower spi-max-frequency\n");
	verify->failed = ret == -EBADMSG;

	return min(ret, 0);
}
