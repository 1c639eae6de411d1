// SPDX-License-Identifier: GPL-2.0-only
/* gram's operations. A flip writes to hidden RAM, and a new display list shows it. */

#include <linux/cleanup.h>
#include <linux/delay.h>
#include <linux/property.h>

#include "bt81x.h"

/* For the panel to lock to the clock and draw a whole frame before the LEDs turn on. */
#define BT81X_FIRST_FRAME_MS	40
/* Damage to the picture on the screen is written in place up to this fraction of a frame. */
#define BT81X_SMALL_DAMAGE	16

static int bt81x_power_on(struct gram_display *gram)
{
	struct bt81x *bt = to_bt81x(gram);
	struct bt81x_copro *copro = &bt->upload.copro;
	int ret;

	ret = bt81x_display_start(bt);
	if (ret)
		return ret;

	/* The coprocessor gets a fresh start: no back-off, and its next failure is logged. */
	tft_watchdog_reset(&copro->watchdog);
	tft_watchdog_reset_log(&copro->watchdog);
	bt81x_copro_selftest(copro, BT81X_RAM_G);

	/* A FIFO can stick so that only a reset of the chip frees it. No picture shows yet. */
	if (copro->state == BT81X_COPRO_STOPPED && copro->proven) {
		bt81x_display_stop(bt, false);
		ret = bt81x_display_start(bt);
		if (ret)
			return ret;
		bt81x_copro_selftest(copro, BT81X_RAM_G);
	}

	/* gram takes its next reading as the reference, so the chip must be working. */
	ret = bt81x_check_chip(bt);
	if (ret)
		bt81x_display_stop(bt, false);
	bt->ram_lost = true;
	bt->upload.comp.leaving = 0;

	return ret;
}

static int bt81x_swap_pending(struct gram_display *gram)
{
	u32 swap;
	int ret = bt81x_read_regs(&to_bt81x(gram)->bus, BT81X_REG_DLSWAP, &swap, 1);

	return ret ? ret : !!(swap & BT81X_DLSWAP);
}

static int bt81x_read_clock(struct gram_display *gram, u32 *ticks)
{
	return bt81x_read(&to_bt81x(gram)->bus, BT81X_REG_CLOCK, ticks);
}

/* Asks once whether the chip has swapped since the last flip, if that did not wait. */
static int bt81x_poll_last_swap(struct bt81x *bt)
{
	int ret = bt->upload.comp.leaving ? bt81x_swap_pending(&bt->gram) : 0;

	if (!ret)
		bt->upload.comp.leaving = 0;

	return min(ret, 0);
}

/* The RAM that leaves the panel is free only once the chip has swapped. */
static int bt81x_await_flip(struct bt81x *bt)
{
	bt->upload.comp.leaving = 0;

	return gram_await_scanout(&bt->gram, bt81x_swap_pending);
}

static int bt81x_finish_last_flip(struct bt81x *bt)
{
	int ret = bt81x_poll_last_swap(bt);

	if (ret || !bt->upload.comp.leaving)
		return ret;

	return bt81x_await_flip(bt);
}

static int bt81x_start_flip(struct bt81x *bt)
{
	bt->list_due = BT81X_LIST_CHECKS;

	return bt81x_send_layout(bt, false);
}

static int bt81x_make_layout(struct bt81x *bt)
{
	int ret = 0;

	/* In a stream the last flip has only just been requested. */
	if (!gram_commit_is_in_stream(&bt->gram))
		ret = bt81x_poll_last_swap(bt);
	if (ret || bt81x_compose(&bt->upload.comp))
		return ret;

	ret = bt81x_finish_last_flip(bt);
	if (ret)
		return ret;

	return bt81x_compose(&bt->upload.comp) ? 0 : -ENOSPC;
}

static int bt81x_send_changes(struct bt81x *bt, const struct gram_shadow *shadow, bool flip)
{
	unsigned int pixels = shadow->frame.width * shadow->frame.height;
	bool damage = !flip && shadow->changed <= pixels / BT81X_SMALL_DAMAGE;
	struct bt81x_compositor *comp = &bt->upload.comp;
	ktime_t start, duration;
	int ret;

	bt81x_update_prices(&bt->upload);
	if (!shadow->moved && (damage || comp->slots == 1) && bt81x_compose_in_place(comp))
		return bt81x_upload(&bt->upload);

	ret = bt81x_make_layout(bt);
	if (ret)
		return ret;

	start = ktime_get();
	WRITE_ONCE(bt->bus.long_bursts,
		   gram_commit_is_in_stream(&bt->gram) && !READ_ONCE(bt->touch_on));
	ret = bt81x_upload(&bt->upload);
	WRITE_ONCE(bt->bus.long_bursts, false);
	if (ret)
		return ret;
	duration = ktime_sub(ktime_get(), start);

	ret = bt81x_finish_last_flip(bt);
	if (ret)
		return ret;

	bt81x_compositor_advance(comp);
	if (bt->display == BT81X_DISPLAY_STARTED) {
		comp->leaving = 0;
		return 0;
	}

	ret = bt81x_start_flip(bt);
	if (ret || gram_may_run_ahead(&bt->gram, duration))
		return ret;

	return bt81x_await_flip(bt);
}

static int bt81x_update(struct gram_display *gram, const struct gram_shadow *shadow, bool flip)
{
	struct bt81x *bt = to_bt81x(gram);
	struct bt81x_ram *ram = &bt->upload.comp.plan.ram;
	int ret = 0;

	if (bt->ram_lost && shadow->changed == shadow->frame.width * shadow->frame.height) {
		bt81x_ram_forget(ram, 0, ram->size);
		bt->ram_lost = false;
	}

	if (bt->display == BT81X_DISPLAY_UNSURE)
		ret = bt81x_start_scan(bt);
	if (!ret)
		ret = bt81x_send_changes(bt, shadow, flip);
	if (ret) {
		bt81x_display_doubt(bt);
		bt->ram_lost = true;
		return ret != BT81X_HOST_ERROR && bt81x_recover_bus(bt) ? -EAGAIN : ret;
	}

	if (bt->display == BT81X_DISPLAY_UNSURE)
		bt81x_display_confirm(bt);

	return 0;
}

static int bt81x_show(struct gram_display *gram)
{
	struct bt81x *bt = to_bt81x(gram);
	int ret;

	scoped_guard(mutex, &bt->lock) {
		bt->panel_on = true;
		ret = bt81x_write_settings(bt, BT81X_SET_CLOCK | BT81X_SET_DISP);
	}
	if (!ret)
		ret = bt81x_await_swap(bt);
	if (!ret)
		ret = bt81x_start_flip(bt);
	if (!ret)
		ret = bt81x_await_flip(bt);
	if (ret) {
		bt81x_display_doubt(bt);
		return ret;
	}

	if (bt->display == BT81X_DISPLAY_STARTED)
		msleep(BT81X_FIRST_FRAME_MS);
	bt81x_display_confirm(bt);

	return 0;
}

static void bt81x_power_off(struct gram_display *gram)
{
	bt81x_display_stop(to_bt81x(gram), true);
}

static const struct gram_funcs bt81x_gram_funcs = {
	.power_on = bt81x_power_on,
	.update = bt81x_update,
	.show = bt81x_show,
	.power_off = bt81x_power_off,
	.sense = bt81x_sense,
	.verify = bt81x_verify,
	.forget = bt81x_forget,
	.read_clock = bt81x_read_clock,
};

static void bt81x_display_free(void *data)
{
	bt81x_compositor_fini(data);
}

int devm_bt81x_display_init(struct bt81x *bt)
{
	const struct videomode *vm = &bt->gram.panel.timing;
	struct bt81x_upload *upload = &bt->upload;
	struct device *dev = bt->gram.drm.dev;
	int ret;

	bt->gram.funcs = &bt81x_gram_funcs;
	bt->gram.composes = true;
	bt->gram.ticks_per_frame = gram_htotal(vm) * gram_vtotal(vm) * bt->scanout.pclk;
	upload->copro.bus = &bt->bus;

	ret = devm_add_action(dev, bt81x_display_free, &upload->comp);
	if (ret)
		return ret;

	ret = bt81x_compositor_init(&upload->comp, &bt->gram.shadow, vm->hactive, vm->vactive,
				    bt81x_calc_max_pieces(&bt->scanout));
	if (ret)
		return ret;

	if (upload->comp.slots == 1)
		dev_info(dev, "the chip has room for one %ux%u frame only, so page flips can tear\n",
			 vm->hactive, vm->vactive);

	if (device_property_read_bool(dev, "bridgetek,no-coprocessor"))
		return 0;

	if (!IS_REACHABLE(CONFIG_CRC32)) {
		dev_info(dev, "the kernel lacks CONFIG_CRC32; the coprocessor stays unused\n");
		return 0;
	}

	upload->copro.state = BT81X_COPRO_UNTESTED;

	return devm_bt81x_deflate_init(dev, &upload->copro.zlib);
}
