/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The driver's layers. Calls go only downwards.
 *
 *     probe      drv, selftest
 *     features   display, backlight, gpio; below them watchdog, and then verify and touch
 *     chip       chip; below it settings, upload, copro, zlib and scanout
 *     pure       compose; below it boxes, plan, layout and ram
 *     bus        bus
 */
#ifndef BT81X_H
#define BT81X_H

#include <linux/mutex.h>

#include <winstar-tft/watchdog.h>

#include "../gram/gram.h"
#include "bt81x_bus.h"
#include "bt81x_regs.h"
#include "bt81x_scanout.h"
#include "bt81x_upload.h"

/* Groups of settings. */
#define BT81X_SET_FIXED		BIT(0)	/* the same from probe on */
#define BT81X_SET_DUTY		BIT(1)
#define BT81X_SET_CLOCK		BIT(2)	/* the pixel clock */
#define BT81X_SET_DISP		BIT(3)
#define BT81X_SET_SAMPLING	BIT(4)	/* how a touch is measured */
#define BT81X_SET_TOUCH		BIT(5)	/* whether it is */
#define BT81X_SET_GPIO		BIT(6)
#define BT81X_SET_ALL		GENMASK(6, 0)

/* PD_N low, after PD_N or the supply rises, and after ACTIVE from SLEEP. */
#define BT81X_SETTLE_MS		20
/* A display list is sent again at the second health check after a flip, unless another comes. */
#define BT81X_LIST_CHECKS	2

struct bt81x_touch;

/* bt81x_chip.c has a diagram of both life cycles, and makes every transition. */
enum bt81x_chip_state {
	BT81X_CHIP_DOWN,	/* it has to boot before it can be used */
	BT81X_CHIP_READY,	/* it has booted, and is set up */
	BT81X_CHIP_SUSPECT,	/* good enough for touch, but the display will boot it again */
};

enum bt81x_display_state {
	BT81X_DISPLAY_OFF,
	BT81X_DISPLAY_STARTED,	/* it keeps the chip awake, and shows no picture yet */
	BT81X_DISPLAY_SHOWING,
	BT81X_DISPLAY_UNSURE,	/* the pixel clock may have stopped, or a swap be pending */
};

struct bt81x {
	struct gram_display gram;
	struct bt81x_touch *touch;
	struct gpio_desc *powerdown;
	struct regulator *supply;
	struct regulator *led_supply;
	struct bt81x_scanout scanout;
	u32 swizzle;
	u32 cspread;
	u32 pwm_hz;
	u32 backlight_active_high;
	bool crystal;

	struct bt81x_bus bus;

	/* Only gram's operations use these, unless the display is off. */
	struct bt81x_upload upload;
	bool ram_lost;			/* the next whole frame must be sent in full */
	unsigned int list_due;		/* health checks until the last list is sent again */
	u32 list[BT81X_LIST_WORDS(BT81X_MAX_PIECES)];
	u32 list_echo[BT81X_LIST_WORDS(BT81X_MAX_PIECES)];

	/* Guards all below. Only gram's operations change @display, so they can read it freely. */
	struct mutex lock;
	enum bt81x_chip_state state;
	enum bt81x_display_state display;
	struct tft_watchdog watchdog;	/* for the chip while the display is off */
	int fault;			/* what that watchdog's last check found */
	unsigned int settings_part;	/* the last that the health check read */
	unsigned int boot_timeout_ms;	/* beyond the datasheet's boot time */
	unsigned int boot_late_ms;	/* how much of that the last boot took */
	u32 chip;
	u32 signature;			/* REG_INT_MASK, as it read after the boot */

	/* What the registers and the supplies are set to. */
	unsigned int brightness;
	bool panel_on;			/* DISP is high, and the pixel clock runs */
	bool touch_on;
	bool supply_on;
	bool led_supply_on;
	struct {
		unsigned long claimed, outputs, levels;
	} gpio;
};

static inline struct bt81x *to_bt81x(struct gram_display *gram)
{
	return container_of(gram, struct bt81x, gram);
}

/* Whether the chip has to work even while the display is off. */
static inline bool bt81x_stays_awake(const struct bt81x *bt)
{
	return bt->touch_on || bt->gpio.claimed;
}

static inline bool bt81x_in_use(const struct bt81x *bt)
{
	return bt->display != BT81X_DISPLAY_OFF || bt81x_stays_awake(bt);
}

static inline bool bt81x_needs_watchdog(const struct bt81x *bt)
{
	return !bt->gram.unchecked && (bt81x_stays_awake(bt) || bt->state == BT81X_CHIP_DOWN);
}

/* bt81x_settings.c and bt81x_chip.c. These need the lock, except during probe. */
int bt81x_write_settings(struct bt81x *bt, unsigned int groups);
int bt81x_restore_settings(struct bt81x *bt);
bool bt81x_check_bus(struct bt81x *bt);
int bt81x_boot(struct bt81x *bt, bool cold);
int bt81x_widen(struct bt81x *bt);
int bt81x_wake(struct bt81x *bt);
void bt81x_idle(struct bt81x *bt);
int bt81x_park(struct bt81x *bt, bool reboot);

/* These take the lock if they need it. */
int devm_bt81x_chip_init(struct bt81x *bt);
int bt81x_check_chip(struct bt81x *bt);
int bt81x_send_layout(struct bt81x *bt, bool read_back);
int bt81x_await_swap(struct bt81x *bt);
int bt81x_start_scan(struct bt81x *bt);
int bt81x_display_start(struct bt81x *bt);
void bt81x_display_confirm(struct bt81x *bt);
void bt81x_display_doubt(struct bt81x *bt);
void bt81x_display_stop(struct bt81x *bt, bool blank);
void bt81x_forget(struct gram_display *gram);
bool bt81x_recover_bus(struct bt81x *bt);

/* bt81x_watchdog.c */
void bt81x_watchdog_init(struct bt81x *bt);
void bt81x_watchdog_stop(struct bt81x *bt);
int bt81x_sense(struct gram_display *gram, u8 state[GRAM_STATE_BYTES]);
int bt81x_verify(struct gram_display *gram, const struct gram_shadow *shadow);

/* bt81x_verify.c */
int bt81x_verify_ram(struct bt81x *bt);

int bt81x_selftest(struct bt81x *bt);
int devm_bt81x_display_init(struct bt81x *bt);
int devm_bt81x_backlight_init(struct bt81x *bt);
int devm_bt81x_gpio_init(struct bt81x *bt);

int devm_bt81x_touch_init(struct bt81x *bt);
void bt81x_touch_check(struct bt81x_touch *touch);
void bt81x_touch_suspend(struct bt81x_touch *touch);
int bt81x_touch_resume(struct bt81x_touch *touch);

#endif
