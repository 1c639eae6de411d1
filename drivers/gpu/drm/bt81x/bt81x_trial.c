// SPDX-License-Identifier: GPL-2.0-only
/*
 * Verifies and times the coprocessor, whose speed no datasheet gives.
 *
 * It copies REG_CLOCK to RAM before and after each command, so the host's polling
 * is not timed. Inflate may wait for its stream, and then seems slower than it
 * is. The trial overwrites the start of RAM_G.
 */

#include <linux/hash.h>
#include <linux/slab.h>
#include <linux/spi/spi.h>

#include "bt81x_copro.h"

#define BT81X_TRIAL_BYTES	BT81X_SPEED_BYTES
#define BT81X_TRIAL_PIXELS	(BT81X_TRIAL_BYTES / sizeof(u16))
#define BT81X_TRIAL_SOURCE	BT81X_RAM_G
#define BT81X_TRIAL_TARGET	(BT81X_TRIAL_SOURCE + BT81X_TRIAL_BYTES)
#define BT81X_TRIAL_CLOCKS	(BT81X_TRIAL_TARGET + BT81X_TRIAL_BYTES)
#define BT81X_TRIAL_FILL	0x5a
/* The host may be interrupted, so the best of several runs counts. */
#define BT81X_DEFLATE_RUNS	3

/* Like text: thin strokes of one colour on another. */
static void bt81x_draw_sample(u16 *pixels)
{
	unsigned int i, strokes = 0;

	for (i = 0; i < BT81X_TRIAL_PIXELS; i++, strokes >>= 1) {
		if (i % 8 == 0)
			strokes = hash_32(i * i, 3) * 0x0c ^ hash_32(i * i * i, 1) * 0x63;
		pixels[i] = strokes & 1 ? 0xad55 : 0x0012;
	}
}

static void bt81x_note_clock(struct bt81x_copro *copro, unsigned int index)
{
	bt81x_copro_copy(copro, BT81X_TRIAL_CLOCKS + index * sizeof(u32), BT81X_REG_CLOCK,
			 sizeof(u32));
}

/* Does one work on the target, which must then have @sample's CRC. */
static int bt81x_time_work(struct bt81x_copro *copro, enum bt81x_work work,
			   const struct bt81x_stream *sample)
{
	u32 clocks[2];
	int ret;

	bt81x_note_clock(copro, 0);
	if (work == BT81X_COPY)
		bt81x_copro_copy(copro, BT81X_TRIAL_TARGET, BT81X_TRIAL_SOURCE, BT81X_TRIAL_BYTES);
	else if (work == BT81X_FILL)
		bt81x_copro_fill(copro, BT81X_TRIAL_TARGET, BT81X_TRIAL_FILL, BT81X_TRIAL_BYTES);
	else if (work == BT81X_CRC)
		bt81x_copro_crc(copro, BT81X_TRIAL_TARGET, BT81X_TRIAL_BYTES);
	else
		bt81x_copro_inflate(copro, BT81X_TRIAL_TARGET, sample);
	bt81x_note_clock(copro, 1);

	ret = bt81x_copro_check(copro, BT81X_TRIAL_TARGET, BT81X_TRIAL_BYTES, sample->crc) ?:
	      bt81x_read_words(copro->link, BT81X_TRIAL_CLOCKS, clocks, ARRAY_SIZE(clocks));
	if (ret)
		return ret;

	/* A clock that stands still, or counts more than a second, was not read. */
	if (clocks[1] - clocks[0] - 1 >= BT81X_SYSTEM_HZ)
		return -EBADMSG;

	copro->speeds[work] = div_u64((u64)(clocks[1] - clocks[0]) * NSEC_PER_SEC, BT81X_SYSTEM_HZ);

	return 0;
}

static int bt81x_time_inflate(struct bt81x_copro *copro, const u16 *pixels)
{
	struct bt81x_stream stream;
	s64 best = NSEC_PER_SEC;
	ktime_t start;
	int run;

	for (run = 0; run < BT81X_DEFLATE_RUNS; run++) {
		start = ktime_get();
		if (!bt81x_deflate(copro, pixels, BT81X_TRIAL_PIXELS, BT81X_TRIAL_BYTES, &stream))
			return -EINVAL;
		best = min(best, ktime_sub(ktime_get(), start));
	}
	copro->speeds[BT81X_DEFLATE] = best;

	return bt81x_time_work(copro, BT81X_INFLATE, &stream);
}

/* Each command must change the target, so that one that does nothing fails. */
static int bt81x_run_trial(struct bt81x_copro *copro, u16 *pixels)
{
	struct bt81x_stream filled = {}, drawn = {};
	unsigned int i;
	int ret;

	memset(copro->speeds, 0, sizeof(copro->speeds));
	memset(pixels, BT81X_TRIAL_FILL, BT81X_TRIAL_BYTES);
	filled.crc = bt81x_crc(pixels, BT81X_TRIAL_BYTES);

	bt81x_draw_sample(pixels);
	for (i = 0; i < BT81X_TRIAL_PIXELS; i++)
		copro->plain[i] = cpu_to_le16(pixels[i]);
	drawn.crc = bt81x_crc(copro->plain, BT81X_TRIAL_BYTES);

	bt81x_copro_fill(copro, BT81X_TRIAL_TARGET, 0, BT81X_TRIAL_BYTES);
	ret = bt81x_copro_finish(copro) ?:
	      bt81x_write_pixels(copro->link, BT81X_TRIAL_SOURCE, pixels, BT81X_TRIAL_PIXELS) ?:
	      bt81x_time_work(copro, BT81X_COPY, &drawn) ?:
	      bt81x_time_work(copro, BT81X_FILL, &filled) ?:
	      bt81x_time_work(copro, BT81X_CRC, &filled);
	if (ret || !bt81x_can_deflate(copro))
		return ret;

	return bt81x_time_inflate(copro, pixels);
}

/* Brings a coprocessor that is untested or stopped into use, if it passes. */
void bt81x_copro_try(struct bt81x_copro *copro)
{
	const u32 *ns = copro->speeds;
	u16 *pixels;
	int ret;

	if (copro->state == BT81X_COPRO_OFF || copro->state == BT81X_COPRO_READY)
		return;

	/* Without these it stays as it is, and the next power-on tries again. */
	pixels = kmalloc(BT81X_TRIAL_BYTES, GFP_KERNEL);
	if (!pixels || bt81x_copro_start(copro)) {
		kfree(pixels);
		return;
	}

	ret = bt81x_run_trial(copro, pixels);
	kfree(pixels);
	if (ret) {
		bt81x_copro_stop(copro, ret);
		return;
	}

	copro->state = BT81X_COPRO_READY;
	dev_dbg(&copro->link->spi->dev,
		"ns for %u bytes: copy %u, fill %u, CRC %u, inflate %u, deflate %u, wire %u\n",
		BT81X_SPEED_BYTES, ns[BT81X_COPY], ns[BT81X_FILL], ns[BT81X_CRC], ns[BT81X_INFLATE],
		ns[BT81X_DEFLATE], bt81x_wire_ns(copro->link, BT81X_SPEED_BYTES));
}
