// SPDX-License-Identifier: GPL-2.0-only
/* The chip's settings: one table, for setting it up and for restoring it. */

#include <linux/spi/spi.h>

#include "bt81x.h"

/* The health check reads one part of the table each time. */
#define BT81X_SETTINGS_PARTS	5

struct bt81x_setting {
	unsigned int group;
	struct bt81x_reg reg;
};

static struct bt81x_setting bt81x_setting(unsigned int group, u32 address, int bits, u32 value)
{
	return (struct bt81x_setting){ group, { address, value, GENMASK(bits - 1, 0) } };
}

#define BT81X_SETTING(group, reg, bits, value) \
	bt81x_setting(BT81X_SET_##group, BT81X_REG_##reg, bits, value)

/*
 * Calls @put for every @step-th setting from @first on, if it is in one of @groups.
 * The table has every register that affects the picture, the LEDs, touch or a GPIO,
 * except REG_INT_MASK: that shows whether the chip was reset, so only a boot sets it.
 */
static int bt81x_walk_settings(struct bt81x *bt, unsigned int groups, unsigned int first,
			       unsigned int step,
			       int (*put)(struct bt81x_bus *bus, const struct bt81x_reg *reg))
{
	bool copro_held = bt->upload.copro.state == BT81X_COPRO_STOPPED;
	u32 duty = bt->backlight_active_high ? bt->brightness : BT81X_MAX_DUTY - bt->brightness;
	const u32 *h = bt->scanout.h, *v = bt->scanout.v;
	bool touch = bt->touch_on;
	/* In the order of writing: the timing, the clock, the pins' levels, their directions. */
	const struct bt81x_setting table[] = {
		BT81X_SETTING(FIXED, FREQUENCY, 28, BT81X_SYSTEM_HZ),
		{ BT81X_SET_FIXED, { BT81X_REG_CPURESET, copro_held ? BT81X_CPURESET_COPRO : 0,
				     BT81X_CPURESET_TOUCH } },
		BT81X_SETTING(FIXED, HCYCLE, 12, h[BT81X_CYCLE]),
		BT81X_SETTING(FIXED, HOFFSET, 12, h[BT81X_OFFSET]),
		BT81X_SETTING(FIXED, HSIZE, 12, h[BT81X_SIZE]),
		BT81X_SETTING(FIXED, HSYNC0, 12, h[BT81X_SYNC0]),
		BT81X_SETTING(FIXED, HSYNC1, 12, h[BT81X_SYNC1]),
		BT81X_SETTING(FIXED, VCYCLE, 12, v[BT81X_CYCLE]),
		BT81X_SETTING(FIXED, VOFFSET, 12, v[BT81X_OFFSET]),
		BT81X_SETTING(FIXED, VSIZE, 12, v[BT81X_SIZE]),
		BT81X_SETTING(FIXED, VSYNC0, 10, v[BT81X_SYNC0]),
		BT81X_SETTING(FIXED, VSYNC1, 10, v[BT81X_SYNC1]),
		BT81X_SETTING(FIXED, ROTATE, 3, 0),
		BT81X_SETTING(FIXED, OUTBITS, 9, 0),
		BT81X_SETTING(FIXED, DITHER, 1, 0),
		BT81X_SETTING(FIXED, SWIZZLE, 4, bt->swizzle),
		BT81X_SETTING(FIXED, CSPREAD, 1, bt->cspread),
		BT81X_SETTING(FIXED, PCLK_POL, 1, bt->scanout.pclk_pol),
		BT81X_SETTING(FIXED, ADAPTIVE_FRAMERATE, 1, 0),
		BT81X_SETTING(FIXED, PWM_HZ, 14, bt->pwm_hz),
		BT81X_SETTING(DUTY, PWM_DUTY, 8, duty),
		BT81X_SETTING(CLOCK, PCLK, 8, bt->panel_on ? bt->scanout.pclk : 0),
		{ BT81X_SET_DISP | BT81X_SET_GPIO,
		  { BT81X_REG_GPIOX, (bt->panel_on ? BT81X_GPIOX_DISP : 0) | bt->gpio.levels,
		    BT81X_GPIOX_DISP | BT81X_GPIOX_DRIVE | bt->gpio.outputs } },
		BT81X_SETTING(GPIO, GPIOX_DIR, 16, BT81X_GPIOX_DISP | bt->gpio.outputs),
		BT81X_SETTING(SAMPLING, TOUCH_CONFIG, 16, BT81X_TOUCH_CONFIG_RESET),
		BT81X_SETTING(SAMPLING, TOUCH_ADC_MODE, 1, BT81X_ADC_DIFFERENTIAL),
		BT81X_SETTING(SAMPLING, TOUCH_CHARGE, 16, BT81X_TOUCH_CHARGE_RESET),
		BT81X_SETTING(SAMPLING, TOUCH_SETTLE, 4, BT81X_TOUCH_SETTLE_RESET),
		BT81X_SETTING(SAMPLING, TOUCH_OVERSAMPLE, 4, BT81X_MAX_OVERSAMPLE),
		/* No threshold: a touch that starts lightly may raise no second interrupt. */
		BT81X_SETTING(SAMPLING, TOUCH_RZTHRESH, 16, U16_MAX),
		BT81X_SETTING(TOUCH, TOUCH_MODE, 2,
			      touch ? BT81X_TOUCH_CONTINUOUS : BT81X_TOUCH_OFF),
		BT81X_SETTING(TOUCH, INT_EN, 1, touch && bt->bus.spi->irq > 0),
	};
	unsigned int i;
	int ret, total = 0;

	/* A BT815 has other registers at those addresses. */
	if (!touch)
		groups &= ~BT81X_SET_SAMPLING;

	for (i = first; i < ARRAY_SIZE(table); i += step) {
		if (!(table[i].group & groups))
			continue;

		ret = put(&bt->bus, &table[i].reg);
		if (ret < 0)
			return ret;
		total += ret;
	}

	return total;
}

/* Writes the settings of some BT81X_SET_* @groups. */
int bt81x_write_settings(struct bt81x *bt, unsigned int groups)
{
	return bt81x_walk_settings(bt, groups, 0, 1, bt81x_set_reg);
}

/* Restores the next part of the settings. Returns how many of them read wrong, or an error. */
int bt81x_restore_settings(struct bt81x *bt)
{
	bt->settings_part = (bt->settings_part + 1) % BT81X_SETTINGS_PARTS;

	return bt81x_walk_settings(bt, BT81X_SET_ALL, bt->settings_part, BT81X_SETTINGS_PARTS,
				   bt81x_restore_reg);
}
