// SPDX-License-Identifier: GPL-2.0-only
/*
 * Detects a reset of the chip, and lost data.
 *
 * While the display is on, gram's watchdog calls bt81x_sense() and bt81x_verify(),
 * and repairs what they report. The latter also runs the coprocessor's watchdog.
 * While the display is off, the watchdog at the end of this file takes over.
 */

#include <linux/cleanup.h>
#include <linux/spi/spi.h>
#include <linux/unaligned.h>

#include "bt81x.h"

#define BT81X_STATE_WORDS	(GRAM_STATE_BYTES / sizeof(u16))

/* Whether the timing is wrong. It can be told only on a chip whose registers read back. */
static bool bt81x_timing_differs(const struct bt81x *bt, const u32 *words)
{
	u32 wrong = 0;
	unsigned int i;

	for (i = 0; i < BT81X_AXIS_WORDS; i++)
		wrong |= (words[i] ^ bt->scanout.h[i]) |
			 (words[BT81X_AXIS_WORDS + i] ^ bt->scanout.v[i]);

	/* The narrowest of those registers has these bits. */
	return bt->signature == BT81X_INT_TOUCH && wrong & BT81X_MAX_VSYNC;
}

/* A reset changes REG_DITHER and REG_INT_MASK on any panel. */
static int bt81x_read_state(struct bt81x *bt, u32 words[BT81X_STATE_WORDS])
{
	static const struct {
		u32 address;
		size_t bytes;
	} parts[] = {
		{ BT81X_REG_HCYCLE, 2 * BT81X_AXIS_WORDS * sizeof(u32) },
		{ BT81X_REG_DITHER, BT81X_OUTPUT_WORDS * sizeof(u32) },
		{ BT81X_REG_INT_MASK, sizeof(u8) },
		{ BT81X_REG_PWM_HZ, sizeof(u16) },
	};
	int i, ret = bt81x_answers(&bt->bus);

	static_assert(BT81X_STATE_WORDS == 2 * BT81X_AXIS_WORDS + BT81X_OUTPUT_WORDS + 2);

	for (i = 0; !ret && i < ARRAY_SIZE(parts); i++) {
		ret = bt81x_read_regs(&bt->bus, parts[i].address, words, parts[i].bytes);
		words += DIV_ROUND_UP(parts[i].bytes, sizeof(u32));
	}

	return ret;
}

/* A wrong timing needs no restart. A reset still shows afterwards, in REG_INT_MASK. */
static int bt81x_restore_timing(struct bt81x *bt, u32 words[BT81X_STATE_WORDS])
{
	int ret;

	if (bt81x_recover_bus(bt))
		return bt81x_read_state(bt, words);

	/* The reading may have been wrong, and not the timing. */
	ret = bt81x_read_state(bt, words);
	if (ret || !bt81x_timing_differs(bt, words))
		return ret;

	scoped_guard(mutex, &bt->lock)
		ret = bt81x_write_settings(bt, BT81X_SET_FIXED);
	if (ret)
		return ret;

	ret = bt81x_read_state(bt, words);
	if (!ret && !bt81x_timing_differs(bt, words) && !bt81x_check_chip(bt)) {
		atomic64_inc(&bt->gram.counters.errors);
		atomic64_inc(&bt->gram.counters.recoveries);
	}

	return ret;
}

/* Reads the low halves of some settings, which gram compares with its reference. */
int bt81x_sense(struct gram_display *gram, u8 state[GRAM_STATE_BYTES])
{
	struct bt81x *bt = to_bt81x(gram);
	u32 words[BT81X_STATE_WORDS];
	unsigned int i;
	int ret;

	ret = bt81x_read_state(bt, words);
	if (!ret && bt81x_timing_differs(bt, words))
		ret = bt81x_restore_timing(bt, words);
	else if (ret == -ENXIO && bt81x_recover_bus(bt))
		ret = bt81x_read_state(bt, words);
	if (ret) {
		bt->ram_lost = true;
		return ret;
	}

	for (i = 0; i < ARRAY_SIZE(words); i++)
		put_unaligned_le16(words[i], state + i * sizeof(u16));

	return 0;
}

/* For a flip that has not waited for the chip. */
static int bt81x_settle(struct bt81x *bt)
{
	int ret = bt->upload.comp.leaving ? bt81x_await_swap(bt) : 0;

	if (!ret)
		bt->upload.comp.leaving = 0;

	return ret;
}

/*
 * A lost swap reads like one that is done, and the list in use cannot be read.
 * So it is sent once more. If it arrives damaged, the panel keeps the one it has.
 */
static int bt81x_repeat_list(struct bt81x *bt)
{
	int ret;

	if (!bt->list_due || --bt->list_due)
		return 0;

	ret = bt81x_settle(bt);
	if (ret)
		return ret;

	ret = bt81x_send_layout(bt, true);
	if (ret == -EBADMSG) {
		bt->list_due = BT81X_LIST_CHECKS;
		bt81x_recover_bus(bt);
		return 0;
	}

	return ret ? ret : bt81x_await_swap(bt);
}

/* Restores settings in place, with no restart. Returns -EAGAIN if the frame must be sent again. */
int bt81x_verify(struct gram_display *gram, const struct gram_shadow *shadow)
{
	struct bt81x *bt = to_bt81x(gram);
	int ret;

	scoped_guard(mutex, &bt->lock)
		ret = bt81x_restore_settings(bt);
	if (ret >= 0)
		ret = bt81x_repeat_list(bt);
	if (ret) {
		bt81x_display_doubt(bt);
		return ret;
	}

	if (!bt->ram_lost)
		tft_watchdog_run(&bt->upload.copro.watchdog, ktime_get());
	if (!bt->ram_lost && !bt81x_verify_ram(bt) && !bt->bus.lowered)
		return 0;

	if (bt->bus.lowered)
		bt81x_recover_bus(bt);
	bt81x_display_doubt(bt);
	bt->ram_lost = true;

	return -EAGAIN;
}

static enum tft_verdict bt81x_check_copro(struct tft_watchdog *watchdog)
{
	struct bt81x_copro *copro = container_of(watchdog, struct bt81x_copro, watchdog);

	if (copro->state == BT81X_COPRO_OFF || copro->state == BT81X_COPRO_READY)
		return TFT_CHECK_GOOD;

	return TFT_CHECK_BAD;
}

static void bt81x_repair_copro(struct tft_watchdog *watchdog)
{
	struct bt81x *bt = container_of(watchdog, struct bt81x, upload.copro.watchdog);
	int scratch;

	if (bt81x_settle(bt))
		return;

	scratch = bt81x_compositor_borrow(&bt->upload.comp, BT81X_TEST_ROOM);
	if (scratch < 0)
		return;

	/* A coprocessor that fails the test may have written anywhere. */
	bt81x_copro_selftest(&bt->upload.copro, scratch);
	if (bt->upload.copro.state == BT81X_COPRO_STOPPED)
		bt->ram_lost = true;
}

/* A self-test holds up a frame, so the back-off begins at once. */
static const struct tft_watchdog_ops bt81x_copro_watchdog_ops = {
	.check = bt81x_check_copro,
	.repair = bt81x_repair_copro,
	.free_repairs = 1,
	.max_pause_s = 3600,
	.log_lines = 1,
};

/* While the display is off, a chip that was reset senses no touch and turns the WF43W's LEDs on. */
static enum tft_verdict bt81x_check_blanked(struct tft_watchdog *watchdog)
{
	struct bt81x *bt = container_of(watchdog, struct bt81x, watchdog);
	enum tft_verdict verdict = TFT_CHECK_GOOD;

	if (!bt81x_needs_watchdog(bt)) {
		tft_watchdog_stop(watchdog);
		return TFT_CHECK_GOOD;
	}

	if (bt->display != BT81X_DISPLAY_OFF || gram_is_starting(&bt->gram)) {
		/* The display is on, or gram is trying to start it: the chip is left to gram. */
		tft_watchdog_reset(watchdog);
	} else if (bt->state == BT81X_CHIP_DOWN) {
		verdict = TFT_CHECK_DOWN;
	} else {
		bt->fault = bt81x_check_chip(bt);
		if (bt->fault) {
			atomic64_inc(&bt->gram.counters.errors);
			verdict = TFT_CHECK_BAD;
		} else if (bt81x_restore_settings(bt) > 0) {
			bt81x_check_bus(bt);
		}
	}

	if (bt->state != BT81X_CHIP_DOWN)
		bt81x_touch_check(bt->touch);

	return verdict;
}

static void bt81x_repair_blanked(struct tft_watchdog *watchdog)
{
	struct bt81x *bt = container_of(watchdog, struct bt81x, watchdog);

	/* A failing SPI host has a message of its own. */
	if (bt->state != BT81X_CHIP_DOWN && bt->fault != BT81X_HOST_ERROR &&
	    tft_watchdog_may_log(watchdog))
		dev_warn(bt->gram.drm.dev,
			 "the controller %s while the display is off; restarting it\n",
			 bt->fault == -EBADMSG ? "has lost its settings" : "does not answer");

	if (!bt81x_park(bt, true))
		atomic64_inc(&bt->gram.counters.recoveries);
}

static const struct tft_watchdog_ops bt81x_blanked_watchdog_ops = {
	.check = bt81x_check_blanked,
	.repair = bt81x_repair_blanked,
	.period_ms = GRAM_TICK_MS,
	.free_repairs = 8,
	.max_pause_s = 16,
	.log_lines = 1,
};

/* For when nothing uses the chip any more. If it is down, one last boot may turn its LEDs off. */
void bt81x_watchdog_stop(struct bt81x *bt)
{
	scoped_guard(mutex, &bt->lock) {
		if (bt->state == BT81X_CHIP_DOWN)
			bt81x_park(bt, true);
	}

	tft_watchdog_stop_sync(&bt->watchdog);
}

void bt81x_watchdog_init(struct bt81x *bt)
{
	tft_watchdog_init(&bt->watchdog, &bt81x_blanked_watchdog_ops, &bt->lock);
	tft_watchdog_init(&bt->upload.copro.watchdog, &bt81x_copro_watchdog_ops, &bt->gram.lock);
	tft_init_log_limit(&bt->upload.verify.log_limit, 1);
}
