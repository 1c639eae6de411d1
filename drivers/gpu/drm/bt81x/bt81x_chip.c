// SPDX-License-Identifier: GPL-2.0-only
/*
 * The chip's boot and power. Every change of state is made here.
 *
 *                      boot              gram forgets the chip
 *     Chip:     DOWN --------> READY ---------------------------> SUSPECT
 *                 ^              |                                   |
 *                 +--- fault ----+---- fault, or the display starts -+
 *
 *                     start             confirm             doubt
 *     Display:  OFF --------> STARTED ---------> SHOWING <---------> UNSURE
 *                                                          confirm
 *
 * A stop leads from any state of the display to OFF.
 *
 * The chip is ACTIVE while the display, touch or a GPIO needs it, or DISP is
 * high, and otherwise in SLEEP. It never rests in POWERDOWN or without its
 * supply: that drops the backlight pin, which turns the WF43W's LEDs on.
 */

#include <linux/cleanup.h>
#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/property.h>
#include <linux/regulator/consumer.h>
#include <linux/spi/spi.h>

#include "bt81x.h"

#define BT81X_CLOCK_SWITCH_MS	10
/* The datasheet allows no access for this long after the first ACTIVE. */
#define BT81X_BOOT_MS		300
/* Without this between boot and set-up, screens have stayed black after a warm reboot. */
#define BT81X_READY_MS		30
/* For the module's capacitors to drain. Its datasheet gives no time. */
#define BT81X_SUPPLY_OFF_MS	100
#define BT81X_WIDEN_TRIES	2
#define BT81X_ECHO_TRIES	8
#define BT81X_WAKE_TIMEOUT_MS	10
/* For the panel to shut down after DISP falls, which may take it some frames. */
#define BT81X_LAST_FRAME_MS	40
/* Two frames at the lowest rate. */
#define BT81X_SWAP_TIMEOUT_MS	200

/* Whether the LEDs would turn on if DISP fell, since that pulls the backlight pin low. */
static bool bt81x_backlight_needs_disp(struct bt81x *bt)
{
	return !bt->backlight_active_high && regulator_is_enabled(bt->led_supply);
}

/* Returns once the backlight pin rests at its off level. */
static int bt81x_backlight_off(struct bt81x *bt)
{
	int ret;

	bt->brightness = 0;
	ret = bt81x_write_settings(bt, BT81X_SET_DUTY);

	/* A new duty may wait for the period to end, and the first one is the longest. */
	fsleep(USEC_PER_SEC / BT81X_MIN_PWM_HZ);

	return ret;
}

/* A swap may exchange two lists or copy one, so the whole list is written each time. */
static int bt81x_send_list(struct bt81x *bt, unsigned int pieces, bool read_back)
{
	u32 *list = bt->list, *echo = bt->list_echo;
	unsigned int words = bt81x_calc_list(list, &bt->gram.panel.timing,
					     bt->upload.comp.shown.pieces, pieces);
	int ret;

	ret = bt81x_write_words(&bt->bus, BT81X_RAM_DL, list, words);
	if (ret)
		return ret;

	if (read_back) {
		ret = bt81x_read_regs(&bt->bus, BT81X_RAM_DL, echo, words * sizeof(*echo));
		if (ret)
			return ret;
		if (memcmp(list, echo, words * sizeof(*list)))
			return -EBADMSG;
	}

	return bt81x_write(&bt->bus, BT81X_REG_DLSWAP, BT81X_DLSWAP_FRAME);
}

int bt81x_send_layout(struct bt81x *bt, bool read_back)
{
	return bt81x_send_list(bt, bt->upload.comp.shown.count, read_back);
}

int bt81x_await_swap(struct bt81x *bt)
{
	return bt81x_poll(&bt->bus, BT81X_REG_DLSWAP, BT81X_DLSWAP, 0, BT81X_SWAP_TIMEOUT_MS);
}

/* A coprocessor fault may stop the pixel clock, and a pending swap needs that clock. */
int bt81x_start_scan(struct bt81x *bt)
{
	int ret = bt81x_write(&bt->bus, BT81X_REG_PCLK, bt->scanout.pclk);

	return ret ? ret : bt81x_await_swap(bt);
}

static int bt81x_set_supply(struct bt81x *bt, bool on)
{
	return tft_set_supply(bt->supply, &bt->supply_on, on);
}

/* The WF43W's datasheet allows for a power cycle after an electrostatic discharge. */
static int bt81x_cycle_supply(struct bt81x *bt)
{
	bool off = !bt81x_set_supply(bt, false) && !regulator_is_enabled(bt->supply);
	int ret;

	if (!off)
		return bt81x_set_supply(bt, true);

	tft_wait_ms(BT81X_SUPPLY_OFF_MS);
	ret = bt81x_set_supply(bt, true);
	tft_wait_ms(BT81X_SETTLE_MS);

	return ret;
}

static int bt81x_reset(struct bt81x *bt, bool cold)
{
	struct bt81x_bus *bus = &bt->bus;
	int ret;

	gpiod_set_value_cansleep(bt->powerdown, 1);
	ret = cold ? bt81x_cycle_supply(bt) : 0;
	if (ret)
		return ret;

	if (bt->powerdown) {
		tft_wait_ms(BT81X_SETTLE_MS);
		gpiod_set_value_cansleep(bt->powerdown, 0);
	} else {
		/*
		 * It may be awake, and its clock can be chosen only in SLEEP. That
		 * would freeze DISP and the backlight pin, so a reset drops them first.
		 */
		ret = bt81x_host_command(bus, BT81X_HOST_RST_PULSE, 0);
		if (!ret)
			ret = bt81x_host_command(bus, BT81X_HOST_SLEEP, 0);
		if (ret)
			return ret;
	}
	tft_wait_ms(BT81X_SETTLE_MS);

	ret = bt81x_host_command(bus, bt->crystal ? BT81X_HOST_CLKEXT : BT81X_HOST_CLKINT, 0);
	if (ret)
		return ret;
	tft_wait_ms(BT81X_CLOCK_SWITCH_MS);

	ret = bt81x_host_command(bus, BT81X_HOST_CLKSEL, BT81X_CLKSEL_60MHZ);
	if (ret)
		return ret;

	return bt81x_host_command(bus, BT81X_HOST_RST_PULSE, 0);
}

static int bt81x_start(struct bt81x *bt, bool cold)
{
	struct bt81x_bus *bus = &bt->bus;
	ktime_t due;
	int ret;

	bus->fast = false;
	bus->lanes = 1;

	ret = bt81x_reset(bt, cold);
	if (ret)
		return ret;

	ret = bt81x_host_command(bus, BT81X_HOST_ACTIVE, 0);
	if (ret)
		return ret;
	tft_wait_ms(BT81X_BOOT_MS);
	due = ktime_get();

	ret = bt81x_poll(bus, BT81X_REG_ID, U8_MAX, BT81X_ID, bt->boot_timeout_ms);
	if (ret)
		return ret;

	ret = bt81x_poll(bus, BT81X_REG_CPURESET, BT81X_CPURESET_ENGINES, 0, bt->boot_timeout_ms);
	if (ret)
		return ret;

	bt->boot_late_ms = ktime_ms_delta(ktime_get(), due);
	tft_wait_ms(BT81X_READY_MS);

	return 0;
}

static int bt81x_set_up(struct bt81x *bt)
{
	static const struct bt81x_reg mask = { BT81X_REG_INT_MASK, BT81X_INT_TOUCH, U8_MAX };
	u8 pull = bt->backlight_active_high ? BT81X_PIN_PULL_DOWN : BT81X_PIN_PULL_UP;
	struct bt81x_bus *bus = &bt->bus;
	int ret;

	/* The mask comes first: a reset at any later time shows in it. */
	ret = bt81x_set_reg(bus, &mask);
	if (ret)
		return ret;

	ret = bt81x_read_steady(bus, BT81X_REG_INT_MASK, &bt->signature, 1);
	if (ret)
		return ret;

	ret = bt81x_read_steady(bus, BT81X_CHIP_ID, &bt->chip, sizeof(u16));
	if (ret)
		return ret;

	ret = bt81x_copro_setup(&bt->upload.copro);
	if (ret)
		return ret;

	/* There must be a list before the pixel clock starts. One with no pieces is black. */
	ret = bt81x_send_list(bt, 0, false);
	if (ret)
		return ret;

	/* The pull keeps the LEDs off if PD_N falls while no driver is bound. */
	ret = bt81x_host_command(bus, BT81X_HOST_PIN_PD_STATE, BT81X_PIN_BACKLIGHT | pull);
	if (ret)
		return ret;

	ret = bt81x_write_settings(bt, BT81X_SET_ALL);
	if (ret)
		return ret;

	return bt81x_backlight_off(bt);
}

/* Fails if a chip that should be ACTIVE is gone, or has been reset since it booted. */
int bt81x_check_chip(struct bt81x *bt)
{
	int ret = bt81x_answers(&bt->bus);

	return ret ? ret : bt81x_expect(&bt->bus, BT81X_REG_INT_MASK, bt->signature);
}

/* From any state to ACTIVE on one data line, with the LEDs off. @cold cycles the supply. */
int bt81x_boot(struct bt81x *bt, bool cold)
{
	int ret;

	bt->state = BT81X_CHIP_DOWN;
	bt->brightness = 0;
	bt->panel_on = bt81x_backlight_needs_disp(bt);

	ret = bt81x_start(bt, cold);
	if (ret)
		return ret;

	ret = bt81x_set_up(bt);
	if (ret)
		return ret;

	ret = bt81x_check_chip(bt);
	if (ret)
		return ret;

	bt->state = BT81X_CHIP_READY;
	bt->bus.fast = true;

	return 0;
}

/*
 * Returns whether the SPI clock was too fast. A damaged address can hit any register
 * or the FIFO, so then the settings are written again, and the coprocessor is stopped.
 */
bool bt81x_check_bus(struct bt81x *bt)
{
	struct bt81x_copro *copro = &bt->upload.copro;

	if (!bt81x_clock_was_too_fast(&bt->bus))
		return false;

	if (copro->state == BT81X_COPRO_READY || copro->state == BT81X_COPRO_UNTESTED)
		bt81x_copro_stop(copro, -EBADMSG);
	bt81x_write_settings(bt, BT81X_SET_ALL);

	/* One wrong bit turns a read into a write of zeros. A reset would have left all ones. */
	if (!bt81x_expect(&bt->bus, BT81X_REG_INT_MASK, 0))
		bt81x_write(&bt->bus, BT81X_REG_INT_MASK, BT81X_INT_TOUCH);
	bt->bus.lowered = false;

	return true;
}

/* Fails if the chip has lost its registers, as when the board cuts its power in suspend. */
static int bt81x_leave_sleep(struct bt81x *bt)
{
	int ret;

	ret = bt81x_host_command(&bt->bus, BT81X_HOST_ACTIVE, 0);
	if (ret)
		return ret;
	tft_wait_ms(BT81X_SETTLE_MS);

	/* The value is neither the register's after a reset nor that of a dead bus. */
	return bt81x_poll(&bt->bus, BT81X_REG_INT_MASK, U8_MAX, BT81X_INT_TOUCH,
			  BT81X_WAKE_TIMEOUT_MS);
}

static int bt81x_test_lanes(struct bt81x_bus *bus)
{
	/* Each line alone high and alone low, and all of them changing at once. */
	static const u16 probe[] = { 0x1248, 0xedb7, 0xf00f, 0x5aa5, 0x99ff, 0xcc33 };
	int tries, ret = -EBADMSG;

	for (tries = 0; ret == -EBADMSG && tries < BT81X_ECHO_TRIES; tries++)
		ret = bt81x_echo(bus, BT81X_RAM_G, probe, ARRAY_SIZE(probe));

	return ret;
}

/*
 * Switches to dual or quad SPI. That lasts only while the chip is in use, so that
 * host commands, and the next driver or boot loader, find it on one data line.
 */
int bt81x_widen(struct bt81x *bt)
{
	struct bt81x_bus *bus = &bt->bus;
	int tries, ret;

	for (tries = 1; bus->max_lanes > 1; tries++) {
		ret = bt81x_set_lanes(bus, bus->max_lanes);
		if (!ret)
			ret = bt81x_test_lanes(bus);
		if (ret != -EBADMSG)
			return ret;

		/* The lines are to blame only if the chip keeps working on one. */
		ret = bt81x_boot(bt, false);
		if (ret)
			return ret;

		if (tries == BT81X_WIDEN_TRIES) {
			dev_warn(bt->gram.drm.dev,
				 "the chip cannot be reached on %u data lines; check them and their pull resistors; using 1\n",
				 bus->max_lanes);
			bus->max_lanes = 1;
		}
	}

	return 0;
}

/* For a chip that has booted. It may have gone unchecked for a long time. */
static int bt81x_resume_chip(struct bt81x *bt)
{
	int ret;

	ret = bt81x_stays_awake(bt) ? bt81x_check_chip(bt) : bt81x_leave_sleep(bt);
	if (ret)
		return ret;

	bt81x_check_bus(bt);
	ret = bt81x_write_settings(bt, BT81X_SET_ALL);
	if (ret || bt81x_stays_awake(bt))
		return ret;

	return bt81x_widen(bt);
}

/* The SPI clock may be the cause of the fault, so the boot uses the slowest one. */
static int bt81x_restart_chip(struct bt81x *bt)
{
	struct bt81x_bus *bus = &bt->bus;
	u32 max_hz = bus->max_hz;
	int ret;

	bus->max_hz = bus->min_hz;
	ret = bt81x_boot(bt, true);
	bus->max_hz = max_hz;
	if (ret)
		return ret;

	bt81x_check_bus(bt);

	return bt81x_widen(bt);
}

/* Makes the chip ACTIVE and sets it up, with a boot if need be. bt81x_idle() must follow. */
int bt81x_wake(struct bt81x *bt)
{
	int ret;

	lockdep_assert_held(&bt->lock);

	if (bt->display != BT81X_DISPLAY_OFF)
		return 0;

	if (bt->state != BT81X_CHIP_DOWN && !bt81x_resume_chip(bt))
		return 0;

	ret = bt81x_restart_chip(bt);
	if (ret)
		bt->state = BT81X_CHIP_DOWN;

	return ret;
}

/* SLEEP stops the pixel clock, so a chip whose panel is enabled stays awake. */
static int bt81x_sleep(struct bt81x *bt)
{
	int ret = bt81x_set_lanes(&bt->bus, 1);

	if (ret || bt->panel_on)
		return ret;

	return bt81x_host_command(&bt->bus, BT81X_HOST_SLEEP, 0);
}

/* Lets the chip sleep unless it is in use, and starts the watchdog if that is needed. */
void bt81x_idle(struct bt81x *bt)
{
	lockdep_assert_held(&bt->lock);

	if (!bt81x_in_use(bt) && bt->state != BT81X_CHIP_DOWN && bt81x_sleep(bt))
		bt->state = BT81X_CHIP_DOWN;

	if (bt81x_needs_watchdog(bt))
		tft_watchdog_start(&bt->watchdog);
}

/* For a chip whose display is off: makes sure that it is set up, with the LEDs off. */
int bt81x_park(struct bt81x *bt, bool reboot)
{
	int ret;

	if (reboot)
		bt->state = BT81X_CHIP_DOWN;

	ret = bt81x_wake(bt);
	bt81x_idle(bt);

	return ret;
}

/* The chip may still work, and then the display goes off without the flash of a boot. */
void bt81x_forget(struct gram_display *gram)
{
	struct bt81x *bt = to_bt81x(gram);

	guard(mutex)(&bt->lock);

	if (bt->state == BT81X_CHIP_READY)
		bt->state = BT81X_CHIP_SUSPECT;
}

int bt81x_display_start(struct bt81x *bt)
{
	int ret;

	guard(mutex)(&bt->lock);

	if (bt->state == BT81X_CHIP_SUSPECT)
		bt->state = BT81X_CHIP_DOWN;

	ret = bt81x_wake(bt);
	if (!ret)
		bt->display = BT81X_DISPLAY_STARTED;
	bt81x_idle(bt);

	return ret;
}

/* The chip has been seen to scan out the picture. */
void bt81x_display_confirm(struct bt81x *bt)
{
	guard(mutex)(&bt->lock);

	bt->display = BT81X_DISPLAY_SHOWING;
}

/* After an error. The next update starts the scan again. */
void bt81x_display_doubt(struct bt81x *bt)
{
	guard(mutex)(&bt->lock);

	if (bt->display == BT81X_DISPLAY_SHOWING)
		bt->display = BT81X_DISPLAY_UNSURE;
}

/* After a sign of damage. Returns whether the clock was too fast; then RAM_G is in doubt. */
bool bt81x_recover_bus(struct bt81x *bt)
{
	scoped_guard(mutex, &bt->lock) {
		if (!bt81x_check_bus(bt))
			return false;
	}

	bt81x_display_doubt(bt);
	bt->ram_lost = true;

	return true;
}

/*
 * A panel that is enabled with no clock may retain its image. So DISP falls
 * before the clock stops, and where DISP must stay high the panel gets black.
 */
static int bt81x_blank(struct bt81x *bt)
{
	int ret;

	/* This waits until the LEDs are off, before the picture goes. */
	ret = bt81x_backlight_off(bt);
	if (ret)
		return ret;

	ret = bt81x_check_chip(bt);
	if (ret)
		return ret;

	ret = bt81x_start_scan(bt);
	if (ret)
		return ret;

	ret = bt81x_send_list(bt, 0, false);
	if (ret)
		return ret;

	ret = bt81x_await_swap(bt);
	if (ret || bt81x_backlight_needs_disp(bt))
		return ret;

	bt->panel_on = false;
	ret = bt81x_write_settings(bt, BT81X_SET_DISP);
	if (ret)
		return ret;
	tft_wait_ms(BT81X_LAST_FRAME_MS);

	return bt81x_write_settings(bt, BT81X_SET_CLOCK);
}

/* Without @blank, the chip is given up as faulty, and has to boot again. */
void bt81x_display_stop(struct bt81x *bt, bool blank)
{
	guard(mutex)(&bt->lock);

	/* No health check may follow, so these writes have to arrive. */
	if (blank)
		bt81x_check_bus(bt);
	if (!blank || bt81x_blank(bt) || bt81x_write_settings(bt, BT81X_SET_ALL) ||
	    bt81x_check_chip(bt))
		bt->state = BT81X_CHIP_DOWN;

	bt->display = BT81X_DISPLAY_OFF;
	bt81x_idle(bt);
}

static void bt81x_supply_off(void *data)
{
	bt81x_set_supply(data, false);
}

int devm_bt81x_chip_init(struct bt81x *bt)
{
	struct device *dev = bt->gram.drm.dev;
	int ret;

	bt->crystal = device_property_read_bool(dev, "bridgetek,crystal");

	bt->powerdown = devm_gpiod_get_optional(dev, "powerdown", GPIOD_OUT_HIGH);
	if (IS_ERR(bt->powerdown))
		return dev_err_probe(dev, PTR_ERR(bt->powerdown), "cannot get powerdown-gpios\n");

	/* Nothing else brings back a chip that a host left on several lines as it crashed. */
	if (bt->bus.max_lanes > 1 && !bt->powerdown) {
		dev_warn(dev, "a bus width of %u needs powerdown-gpios; using 1\n",
			 bt->bus.max_lanes);
		bt->bus.max_lanes = 1;
	}

	bt->supply = devm_regulator_get(dev, "power");
	ret = IS_ERR(bt->supply) ? PTR_ERR(bt->supply) : bt81x_set_supply(bt, true);
	if (ret)
		return dev_err_probe(dev, ret, "cannot get power-supply\n");
	tft_wait_ms(BT81X_SETTLE_MS);

	return devm_add_action_or_reset(dev, bt81x_supply_off, bt);
}
