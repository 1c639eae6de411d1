/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef BT81X_H
#define BT81X_H

#include <linux/mutex.h>

#include "../gram/gram.h"
#include "bt81x_link.h"
#include "bt81x_regs.h"
#include "bt81x_scanout.h"
#include "bt81x_upload.h"

/* Those who keep the chip awake. */
#define BT81X_USER_DISPLAY	BIT(0)
#define BT81X_USER_TOUCH	BIT(1)

struct bt81x_touch;

struct bt81x {
	struct gram_display gram;
	struct bt81x_touch *touch;
	struct gpio_desc *powerdown;
	struct regulator *led_supply;
	struct bt81x_scanout scanout;
	u32 swizzle;
	u32 cspread;
	u32 pwm_hz;
	u32 backlight_active_high;

	struct bt81x_link link;

	/* The display's own, while it keeps the chip awake. */
	struct bt81x_upload upload;
	bool scanning;
	bool unsure;	/* the last update failed */

	/* Guards all below, between the display, backlight and touch. */
	struct mutex lock;
	unsigned int users;
	u32 chip;
	bool crystal;
	bool booted;
	bool led_supply_on;
};

static inline struct bt81x *to_bt81x(struct gram_display *gram)
{
	return container_of(gram, struct bt81x, gram);
}

int devm_bt81x_power_init(struct bt81x *bt);
int bt81x_wake(struct bt81x *bt, unsigned int user);
void bt81x_release(struct bt81x *bt, unsigned int user);
int bt81x_park(struct bt81x *bt);

int devm_bt81x_display_init(struct bt81x *bt);
int bt81x_display_setup(struct bt81x *bt);

int devm_bt81x_backlight_init(struct bt81x *bt);
int bt81x_backlight_setup(struct bt81x *bt);
int bt81x_backlight_park(struct bt81x *bt);

int devm_bt81x_touch_init(struct bt81x *bt);
void bt81x_touch_suspend(struct bt81x_touch *touch);
int bt81x_touch_resume(struct bt81x_touch *touch);

#endif
