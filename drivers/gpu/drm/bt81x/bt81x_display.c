// SPDX-License-Identifier: GPL-2.0-only
/* The display: one RGB565 frame at the start of RAM_G, shown by a fixed display list. */

#include <linux/cleanup.h>
#include <linux/delay.h>

#include "bt81x.h"

/* For the panel to lock to the clock and draw a whole frame before it is lit. */
#define BT81X_FIRST_FRAME_MS	40

/*
 * Sets up a chip that has just booted. Nothing is scanned out until REG_PCLK is
 * set, and the swap may wait for that too: the list is never written again.
 */
int bt81x_display_setup(struct bt81x *bt)
{
	const struct bt81x_scanout *scanout = &bt->scanout;
	const struct bt81x_reg regs[] = {
		{ BT81X_REG_DITHER, 0 },
		{ BT81X_REG_SWIZZLE, bt->swizzle },
		{ BT81X_REG_CSPREAD, bt->cspread },
		{ BT81X_REG_PCLK_POL, scanout->pclk_pol },
		{ BT81X_REG_ADAPTIVE_FRAMERATE, 0 },
		{ BT81X_REG_DLSWAP, BT81X_DLSWAP_FRAME },
	};
	struct bt81x_link *link = &bt->link;

	return bt81x_write_words(link, BT81X_REG_HCYCLE, scanout->h, BT81X_AXIS_WORDS) ?:
	       bt81x_write_words(link, BT81X_REG_VCYCLE, scanout->v, BT81X_AXIS_WORDS) ?:
	       bt81x_write_words(link, BT81X_RAM_DL, scanout->list, BT81X_LIST_WORDS) ?:
	       bt81x_write_regs(link, regs, ARRAY_SIZE(regs));
}

static int bt81x_power_on(struct gram_display *gram)
{
	struct bt81x *bt = to_bt81x(gram);

	guard(mutex)(&bt->lock);

	return bt81x_wake(bt, BT81X_USER_DISPLAY);
}

/* The lock is dropped between transfers, so that touch samples get their turn. */
static int bt81x_write_run(struct bt81x *bt, const struct gram_frame *frame, size_t start,
			   size_t end)
{
	size_t count;
	int ret = 0;

	for (; !ret && start < end; start += count) {
		count = min(end - start, bt81x_max_pixels(&bt->link));

		mutex_lock(&bt->lock);
		ret = bt81x_write_pixels(&bt->link, BT81X_RAM_G + start * sizeof(u16),
					 frame->pixels + start, count);
		mutex_unlock(&bt->lock);
	}

	return ret;
}

static int bt81x_write_rect(struct gram_display *gram, const struct gram_frame *frame,
			    const struct drm_rect *rect)
{
	size_t start = rect->y1 * frame->width + rect->x1, end = rect->y2 * frame->width;
	size_t run = drm_rect_width(rect);
	int ret = 0;

	/* Whole rows follow one another in RAM. */
	if (run == frame->width)
		run = end - start;

	for (; !ret && start < end; start += max_t(size_t, run, frame->width))
		ret = bt81x_write_run(to_bt81x(gram), frame, start, start + run);

	return ret;
}

static int bt81x_show(struct gram_display *gram)
{
	struct bt81x *bt = to_bt81x(gram);
	int ret;

	scoped_guard(mutex, &bt->lock)
		ret = bt81x_write(&bt->link, BT81X_REG_GPIOX, BT81X_GPIOX_DISP) ?:
		      bt81x_write(&bt->link, BT81X_REG_PCLK, bt->scanout.pclk);
	msleep(BT81X_FIRST_FRAME_MS);

	return ret;
}

static void bt81x_power_off(struct gram_display *gram)
{
	struct bt81x *bt = to_bt81x(gram);

	guard(mutex)(&bt->lock);

	/* This waits until the LEDs are dark, before the picture goes. */
	bt81x_backlight_park(bt);
	bt81x_write(&bt->link, BT81X_REG_PCLK, 0);
	bt81x_release(bt, BT81X_USER_DISPLAY);
}

const struct gram_funcs bt81x_gram_funcs = {
	.power_on = bt81x_power_on,
	.write = bt81x_write_rect,
	.show = bt81x_show,
	.power_off = bt81x_power_off,
};
