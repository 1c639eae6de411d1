/* SPDX-License-Identifier: GPL-2.0-only */
/* The coprocessor, which copies, fills and inflates within RAM_G. Only the display uses it. */
#ifndef BT81X_COPRO_H
#define BT81X_COPRO_H

#include <linux/ktime.h>
#include <linux/math64.h>

#include <winstar-tft/watchdog.h>

#include "bt81x_bus.h"
#include "bt81x_regs.h"
#include "bt81x_zlib.h"

/* Each speed is the time for this many bytes. */
#define BT81X_SPEED_BYTES	SZ_8K
/* What the self-test overwrites: a source, a target and two readings of the clock. */
#define BT81X_TEST_ROOM	(2 * BT81X_SPEED_BYTES + 2 * sizeof(u32))

enum bt81x_copro_state {
	BT81X_COPRO_OFF,
	BT81X_COPRO_UNTESTED,
	BT81X_COPRO_READY,
	BT81X_COPRO_STOPPED,
};

/* What takes time in proportion to its bytes. Deflate is the host's work, with its CRC. */
enum bt81x_work {
	BT81X_COPY,
	BT81X_FILL,
	BT81X_CRC,
	BT81X_INFLATE,
	BT81X_DEFLATE,
	BT81X_WORKS,
};

/**
 * struct bt81x_copro - the coprocessor
 * @bus: the bus
 * @state: whether it is in use
 * @proven: it has passed a self-test since the chip booted
 * @watchdog: repeats the self-test while it is stopped
 * @speeds: the measured time of each work for BT81X_SPEED_BYTES, in ns
 * @patch: REG_COPRO_PATCH_PTR, which a reset loses
 * @error: the first since the last bt81x_copro_finish(); nothing is sent after it
 * @space: words that the FIFO is known to have room for
 * @queued: words in @queue
 * @queued_ns: the time that their commands should take
 * @due: when those that were sent should be done
 * @queue: what has yet to go to the FIFO
 * @zlib: the host's compressor
 */
struct bt81x_copro {
	struct bt81x_bus *bus;
	enum bt81x_copro_state state;
	bool proven;
	struct tft_watchdog watchdog;
	u32 speeds[BT81X_WORKS];
	u16 patch;
	int error;
	unsigned int space;
	unsigned int queued;
	u64 queued_ns;
	ktime_t due;
	__le32 queue[BT81X_FIFO_ROOM / sizeof(u32)];
	struct bt81x_zlib zlib;
};

static inline u64 bt81x_work_ns(const struct bt81x_copro *copro, enum bt81x_work work, u32 bytes)
{
	return (u64)copro->speeds[work] * bytes / BT81X_SPEED_BYTES;
}

/* Commands are queued, and only the waits report errors. */
void bt81x_copro_copy(struct bt81x_copro *copro, u32 to, u32 from, u32 bytes);
void bt81x_copro_fill(struct bt81x_copro *copro, u32 to, u8 value, u32 bytes);
void bt81x_copro_inflate(struct bt81x_copro *copro, u32 to, const struct bt81x_stream *stream);
int bt81x_copro_finish(struct bt81x_copro *copro);
int bt81x_copro_check(struct bt81x_copro *copro, u32 from, u32 bytes, u32 crc);
int bt81x_copro_setup(struct bt81x_copro *copro);
void bt81x_copro_stop(struct bt81x_copro *copro, int error);
void bt81x_copro_selftest(struct bt81x_copro *copro, u32 scratch);

#endif
