// SPDX-License-Identifier: GPL-2.0-only
/*
 * Boot and power states. The chip is ACTIVE while the display or the touch
 * panel needs it, and otherwise in SLEEP. It never rests in POWERDOWN or
 * without its supply: that drops the backlight pin, which lights the WF43W.
 */

#include <linux/cleanup.h>
#include <linux/gpio/consumer.h>
#include <linux/property.h>
#include <linux/regulator/consumer.h>

#include "bt81x.h"

/* PD_N low, after PD_N or the supply rises, and after ACTIVE from SLEEP. */
#define BT81X_SETTLE_MS		20
#define BT81X_CLOCK_SWITCH_MS	10
/* The datasheet allows no access for this long after the first ACTIVE. */
#define BT81X_BOOT_MS		300
#define BT81X_BOOT_TIMEOUT_MS	500
#define BT81X_WAKE_TIMEOUT_MS	10

static int bt81x_reset(struct bt81x *bt)
{
	struct bt81x_link *link = &bt->link;
	int ret;

	if (bt->powerdown) {
		gpiod_set_value_cansleep(bt->powerdown, 1);
		tft_wait_ms(BT81X_SETTLE_MS);
		gpiod_set_value_cansleep(bt->powerdown, 0);
	} else {
		/* It may be awake, and its clock can be chosen only in SLEEP. */
		ret = bt81x_host_command(link, BT81X_HOST_SLEEP, 0);
		if (ret)
			return ret;
	}
	tft_wait_ms(BT81X_SETTLE_MS);

	ret = bt81x_host_command(link, bt->crystal ? BT81X_HOST_CLKEXT : BT81X_HOST_CLKINT, 0);
	if (ret)
		return ret;
	tft_wait_ms(BT81X_CLOCK_SWITCH_MS);

	return bt81x_host_command(link, BT81X_HOST_CLKSEL, BT81X_CLKSEL_60MHZ) ?:
	       bt81x_host_command(link, BT81X_HOST_RST_PULSE, 0);
}

static int bt81x_start(struct bt81x *bt)
{
	struct bt81x_link *link = &bt->link;
	int ret;

	link->fast = false;
	link->lanes = 1;

	ret = bt81x_reset(bt) ?: bt81x_host_command(link, BT81X_HOST_ACTIVE, 0);
	if (ret)
		return ret;
	tft_wait_ms(BT81X_BOOT_MS);

	return bt81x_poll(link, BT81X_REG_ID, U8_MAX, BT81X_ID, BT81X_BOOT_TIMEOUT_MS) ?:
	       bt81x_poll(link, BT81X_REG_CPURESET, BT81X_CPURESET_ENGINES, 0,
			  BT81X_BOOT_TIMEOUT_MS);
}

/* From any state to ACTIVE, set up and dark. */
static int bt81x_boot(struct bt81x *bt)
{
	struct bt81x_link *link = &bt->link;
	int ret;

	ret = bt81x_start(bt);
	if (ret == -ETIMEDOUT && bt->crystal) {
		bt->crystal = false;
		ret = bt81x_start(bt);
		if (ret)
			bt->crystal = true;
		else
			dev_warn(bt->gram.drm.dev,
				 "bridgetek,crystal is set, but no crystal runs; using the internal oscillator\n");
	}
	if (ret)
		return ret;

	ret = bt81x_read(link, BT81X_CHIP_ID, &bt->chip) ?:
	      bt81x_write(link, BT81X_REG_FREQUENCY, BT81X_SYSTEM_HZ) ?:
	      bt81x_display_setup(bt) ?:
	      bt81x_backlight_setup(bt) ?:
	      bt81x_write(link, BT81X_REG_INT_MASK, BT81X_INT_TOUCH);
	if (ret)
		return ret;

	bt->chip &= BT81X_CHIP_ID_MODEL;
	link->fast = true;

	return 0;
}

/* Fails if the chip has lost its registers, as when the board cuts its power in suspend. */
static int bt81x_leave_sleep(struct bt81x *bt)
{
	int ret;

	ret = bt81x_host_command(&bt->link, BT81X_HOST_ACTIVE, 0);
	if (ret)
		return ret;
	tft_wait_ms(BT81X_SETTLE_MS);

	/* The value is neither the register's after a reset nor that of a dead bus. */
	return bt81x_poll(&bt->link, BT81X_REG_INT_MASK, U8_MAX, BT81X_INT_TOUCH,
			  BT81X_WAKE_TIMEOUT_MS);
}

/*
 * The link is wide only while the chip has a user: host commands, and whoever
 * has the chip next, then find it on one line.
 */
static int bt81x_widen(struct bt81x *bt)
{
	/* Each line alone high and alone low, and all of them changing at once. */
	static const u32 probe[] = { 0xedb71248, 0x5aa5f00f, 0xcc3399ff };
	struct bt81x_link *link = &bt->link;
	u32 echo[ARRAY_SIZE(probe)];
	int ret;

	if (link->max_lanes == 1)
		return 0;

	ret = bt81x_set_lanes(link, link->max_lanes) ?:
	      bt81x_write_words(link, BT81X_RAM_G, probe, ARRAY_SIZE(probe)) ?:
	      bt81x_read_words(link, BT81X_RAM_G, echo, ARRAY_SIZE(echo));
	if (ret || !memcmp(probe, echo, sizeof(probe)))
		return ret;

	dev_warn(bt->gram.drm.dev,
		 "the chip cannot be reached on %u data lines; check them and their pull resistors; using 1\n",
		 link->max_lanes);
	link->max_lanes = 1;

	return bt81x_boot(bt);
}

/* Keeps the chip ACTIVE for @user. */
int bt81x_wake(struct bt81x *bt, unsigned int user)
{
	int ret;

	lockdep_assert_held(&bt->lock);

	if (!bt->users) {
		ret = !bt->booted || bt81x_leave_sleep(bt) ? bt81x_boot(bt) : 0;
		ret = ret ?: bt81x_widen(bt);
		bt->booted = !ret;
		if (ret)
			return ret;
	}

	bt->users |= user;

	return 0;
}

void bt81x_release(struct bt81x *bt, unsigned int user)
{
	lockdep_assert_held(&bt->lock);

	if (bt->users == user &&
	    (bt81x_set_lanes(&bt->link, 1) || bt81x_host_command(&bt->link, BT81X_HOST_SLEEP, 0)))
		bt->booted = false;

	bt->users &= ~user;
}

/* Makes sure that a chip that nobody uses is set up, dark and asleep. */
int bt81x_park(struct bt81x *bt)
{
	int ret;

	guard(mutex)(&bt->lock);

	if (bt->users)
		return 0;

	ret = bt81x_wake(bt, BT81X_USER_DISPLAY);
	bt81x_release(bt, BT81X_USER_DISPLAY);

	return ret;
}

int devm_bt81x_power_init(struct bt81x *bt)
{
	struct device *dev = bt->gram.drm.dev;
	int ret;

	bt->crystal = device_property_read_bool(dev, "bridgetek,crystal");

	bt->powerdown = devm_gpiod_get_optional(dev, "powerdown", GPIOD_OUT_HIGH);
	if (IS_ERR(bt->powerdown))
		return dev_err_probe(dev, PTR_ERR(bt->powerdown), "cannot get powerdown-gpios\n");

	/* Nothing else brings back a chip that a host left on several lines as it crashed. */
	if (bt->link.max_lanes > 1 && !bt->powerdown) {
		dev_warn(dev, "a bus width of %u needs powerdown-gpios; using 1\n",
			 bt->link.max_lanes);
		bt->link.max_lanes = 1;
	}

	ret = devm_regulator_get_enable(dev, "power");
	if (ret)
		return dev_err_probe(dev, ret, "cannot get power-supply\n");
	tft_wait_ms(BT81X_SETTLE_MS);

	ret = bt81x_park(bt);
	if (ret)
		return dev_err_probe(dev, ret,
				     "the chip does not boot; check its supply, PD_N, CS and MISO\n");

	if (bt->chip != BT81X_CHIP_BT815 && bt->chip != BT81X_CHIP_BT816)
		dev_warn(dev, "chip id %04x is not a BT815's or BT816's; going on\n", bt->chip);

	return 0;
}
