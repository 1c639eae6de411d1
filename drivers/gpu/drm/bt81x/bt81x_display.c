// SPDX-License-Identifier: GPL-2.0-only
/* The display: a flip goes to rows that are off the glass, and a new display list shows them. */

#include <linux/cleanup.h>
#include <linux/delay.h>
#include <linux/property.h>
#include <linux/slab.h>

#include "bt81x.h"

/* For the panel to lock to the clock and draw a whole frame before it is lit. */
#define BT81X_FIRST_FRAME_MS	40
/* Two frames at the lowest rate. */
#define BT81X_SWAP_TIMEOUT_MS	200
/* Damage to the picture on the screen is written in place up to this fraction of a frame. */
#define BT81X_SMALL_DAMAGE	16

static int bt81x_send_list(struct bt81x *bt, const struct bt81x_band *bands, unsigned int count)
{
	u32 list[BT81X_LIST_WORDS(BT81X_MAX_BANDS)];

	/* A swap may exchange two lists or copy one, so all of it is written each time. */
	return bt81x_write_words(&bt->link, BT81X_RAM_DL, list,
				 bt81x_calc_list(list, &bt->gram.panel.timing, bands, count)) ?:
	       bt81x_write(&bt->link, BT81X_REG_DLSWAP, BT81X_DLSWAP_FRAME);
}

/*
 * Sets up a chip that has just booted. Nothing is scanned out until REG_PCLK is
 * set, but by then there must be a list.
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
	};
	const struct bt81x_band all = { BT81X_RAM_G, bt->gram.panel.timing.vactive };
	struct bt81x_link *link = &bt->link;

	if (bt->upload.copro.state != BT81X_COPRO_OFF)
		bt->upload.copro.state = BT81X_COPRO_UNTESTED;

	return bt81x_write_words(link, BT81X_REG_HCYCLE, scanout->h, BT81X_AXIS_WORDS) ?:
	       bt81x_write_words(link, BT81X_REG_VCYCLE, scanout->v, BT81X_AXIS_WORDS) ?:
	       bt81x_write_regs(link, regs, ARRAY_SIZE(regs)) ?:
	       bt81x_send_list(bt, &all, 1);
}

static int bt81x_power_on(struct gram_display *gram)
{
	struct bt81x *bt = to_bt81x(gram);
	int ret;

	scoped_guard(mutex, &bt->lock)
		ret = bt81x_wake(bt, BT81X_USER_DISPLAY);
	if (ret)
		return ret;

	bt81x_copro_try(&bt->upload.copro);
	bt81x_banks_forget(&bt->upload.banks);

	return 0;
}

static int bt81x_swap_pending(struct gram_display *gram)
{
	u32 swap;

	return bt81x_read_narrow(&to_bt81x(gram)->link, BT81X_REG_DLSWAP, &swap, 1) ?: !!swap;
}

/* Shows the banks. The rows that leave the glass are free only once the chip has swapped. */
static int bt81x_flip(struct bt81x *bt)
{
	struct bt81x_band bands[BT81X_MAX_BANDS];

	return bt81x_send_list(bt, bands, bt81x_banks_bands(&bt->upload.banks, bands)) ?:
	       gram_await_scanout(&bt->gram, bt81x_swap_pending);
}

/* A coprocessor fault may stop the clock, and a swap waits for it or for an earlier swap. */
static int bt81x_start_scan(struct bt81x *bt)
{
	return bt81x_write(&bt->link, BT81X_REG_PCLK, bt->scanout.pclk) ?:
	       bt81x_poll(&bt->link, BT81X_REG_DLSWAP, U8_MAX, 0, BT81X_SWAP_TIMEOUT_MS);
}

static int bt81x_send_changes(struct bt81x *bt, const struct gram_shadow *shadow, bool flip)
{
	struct bt81x_upload *upload = &bt->upload;
	unsigned int pixels = shadow->frame.width * shadow->frame.height;
	bool in_place = !bt->scanning || upload->banks.count == 1 ||
			(!flip && !shadow->moved && shadow->changed <= pixels / BT81X_SMALL_DAMAGE);
	int ret;

	bt81x_banks_mark(&upload->banks);
	if (!in_place)
		bt81x_banks_choose(&upload->banks, bt81x_write_cost(upload),
				   bt81x_copy_cost(upload));

	ret = bt81x_upload(upload);
	if (ret)
		return ret;
	bt81x_banks_advance(&upload->banks);

	return bt->scanning && (shadow->moved || !in_place) ? bt81x_flip(bt) : 0;
}

static int bt81x_update(struct gram_display *gram, const struct gram_shadow *shadow, bool flip)
{
	struct bt81x *bt = to_bt81x(gram);
	int ret = 0;

	if (bt->scanning && bt->unsure)
		ret = bt81x_start_scan(bt);
	ret = ret ?: bt81x_send_changes(bt, shadow, flip);
	bt->unsure = ret;
	if (ret)
		bt81x_banks_forget(&bt->upload.banks);

	return ret;
}

static int bt81x_show(struct gram_display *gram)
{
	struct bt81x *bt = to_bt81x(gram);
	int ret;

	ret = bt81x_write(&bt->link, BT81X_REG_GPIOX, BT81X_GPIOX_DISP) ?:
	      bt81x_start_scan(bt) ?:
	      bt81x_flip(bt);
	bt->scanning = !ret;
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
	bt->scanning = false;
	bt81x_release(bt, BT81X_USER_DISPLAY);
}

static const struct gram_funcs bt81x_gram_funcs = {
	.power_on = bt81x_power_on,
	.update = bt81x_update,
	.show = bt81x_show,
	.power_off = bt81x_power_off,
};

static void bt81x_display_free(void *data)
{
	struct bt81x_upload *upload = data;

	bt81x_banks_fini(&upload->banks);
	kvfree(upload->steps);
}

int devm_bt81x_display_init(struct bt81x *bt)
{
	const struct videomode *vm = &bt->gram.panel.timing;
	struct bt81x_upload *upload = &bt->upload;
	struct device *dev = bt->gram.drm.dev;
	int ret;

	bt->gram.funcs = &bt81x_gram_funcs;
	bt->gram.max_bands = BT81X_SCROLL_BANDS;
	upload->copro.link = &bt->link;

	ret = devm_add_action(dev, bt81x_display_free, upload) ?:
	      bt81x_banks_init(&upload->banks, &bt->gram.shadow, vm->hactive, vm->vactive);
	if (ret)
		return ret;

	if (upload->banks.count == 1)
		dev_info(dev, "the chip has room for one %ux%u frame only, so page flips can tear\n",
			 vm->hactive, vm->vactive);

	upload->steps = kvcalloc(vm->vactive, sizeof(*upload->steps), GFP_KERNEL);
	if (!upload->steps)
		return -ENOMEM;

	if (device_property_read_bool(dev, "bridgetek,no-coprocessor"))
		return 0;

	if (!IS_REACHABLE(CONFIG_CRC32)) {
		dev_info(dev, "the kernel lacks CONFIG_CRC32; the coprocessor stays unused\n");
		return 0;
	}

	upload->copro.state = BT81X_COPRO_UNTESTED;

	return devm_bt81x_deflate_init(dev, &upload->copro);
}
