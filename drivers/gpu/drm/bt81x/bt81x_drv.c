// SPDX-License-Identifier: GPL-2.0-only
/* DRM driver for Bridgetek BT815 and BT816 displays: the known modules, and probe. */

#include <linux/cleanup.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/property.h>
#include <linux/spi/spi.h>

#include <drm/drm_managed.h>

#include <video/display_timing.h>

#include "bt81x.h"

struct bt81x_module {
	struct gram_panel panel;
	/* The pixel clocks that the panel takes, if it is known. */
	struct timing_entry pixelclock;
	bool cspread;
	bool backlight_active_low;
	bool resistive_touch;
};

/* Section 14 of the module's datasheet, at a clock that a 5.5 % error leaves in range. */
static const struct bt81x_module bt81x_wf43w = {
	.panel = {
		.timing = {
			.pixelclock = 10000000,
			.hactive = 480, .hfront_porch = 25, .hsync_len = 41, .hback_porch = 2,
			.vactive = 272, .vfront_porch = 8, .vsync_len = 10, .vback_porch = 2,
			.flags = DISPLAY_FLAGS_HSYNC_LOW | DISPLAY_FLAGS_VSYNC_LOW |
				 DISPLAY_FLAGS_PIXDATA_NEGEDGE,
		},
		.width_mm = 95,
		.height_mm = 54,
	},
	/* Those that round to a divisor of 5 to 7; the panel takes 8 to 12 MHz. */
	.pixelclock = { .min = 8100000, .max = 12000000 },
	.cspread = true,
	.backlight_active_low = true,
	.resistive_touch = true,
};

static const struct bt81x_module bt81x_bt815;

static const struct bt81x_module bt81x_bt816 = {
	.resistive_touch = true,
};

/* The chip needs a front porch on both axes. The fastest clocks round to a divisor of 2. */
static const struct display_timing bt81x_limits = {
	.pixelclock = { .min = 1000000, .max = 40000000 },
	.hactive = { .min = 1, .max = BT81X_MAX_ACTIVE },
	.hfront_porch = { .min = 1, .max = BT81X_MAX_HTOTAL },
	.hsync_len = { .min = 1, .max = BT81X_MAX_HTOTAL },
	.hback_porch = { .max = BT81X_MAX_HTOTAL },
	.vactive = { .min = 1, .max = BT81X_MAX_ACTIVE },
	.vfront_porch = { .min = 1, .max = BT81X_MAX_VTOTAL },
	.vsync_len = { .min = 1, .max = BT81X_MAX_VSYNC },
	.vback_porch = { .max = BT81X_MAX_VTOTAL },
};

DEFINE_GRAM_FOPS(bt81x_fops);

static const struct drm_driver bt81x_drm_driver = {
	GRAM_DRIVER_OPS,
	.fops = &bt81x_fops,
	.name = "bt81x",
	.desc = "Bridgetek BT815/BT816",
};

static int bt81x_read_panel(struct bt81x *bt, const struct bt81x_module *module)
{
	struct videomode *vm = &bt->gram.panel.timing;
	struct display_timing limits = bt81x_limits;
	struct device *dev = bt->gram.drm.dev;
	int ret;

	if (module->pixelclock.max)
		limits.pixelclock = module->pixelclock;
	bt->cspread = module->cspread;

	ret = gram_read_panel(&bt->gram, &module->panel, &limits);
	if (ret)
		return ret;

	ret = tft_read_u32(dev, "bridgetek,cspread", 0, 1, &bt->cspread);
	if (ret)
		return ret;

	ret = tft_read_u32(dev, "bridgetek,swizzle", 0, BT81X_MAX_SWIZZLE, &bt->swizzle);
	if (ret)
		return ret;

	if (gram_htotal(vm) > BT81X_MAX_HTOTAL || gram_vtotal(vm) > BT81X_MAX_VTOTAL)
		return dev_err_probe(dev, -EINVAL,
				     "panel-timing: with the porches it is %ux%u; it must be at most %ux%u\n",
				     gram_htotal(vm), gram_vtotal(vm),
				     BT81X_MAX_HTOTAL, BT81X_MAX_VTOTAL);

	if (vm->hactive * vm->vactive > BT81X_RAM_G_SIZE / sizeof(u16))
		return dev_err_probe(dev, -EINVAL,
				     "panel-timing: hactive by vactive is %u pixels; it must be at most %zu\n",
				     vm->hactive * vm->vactive, BT81X_RAM_G_SIZE / sizeof(u16));

	bt81x_calc_scanout(&bt->scanout, vm);
	vm->pixelclock = BT81X_SYSTEM_HZ / bt->scanout.pclk;

	if (!bt81x_calc_max_pieces(&bt->scanout))
		return dev_err_probe(dev, -EINVAL,
				     "panel-timing: a line of %u pixel clocks is too short for the chip to draw; lengthen hfront-porch\n",
				     gram_htotal(vm));

	return 0;
}

static void bt81x_release(void *data)
{
	bt81x_watchdog_stop(data);
}

static int bt81x_probe(struct spi_device *spi)
{
	const struct bt81x_module *module = spi_get_device_match_data(spi);
	struct device *dev = &spi->dev;
	struct bt81x *bt;
	int ret;

	if (!module)
		return -ENODEV;

	bt = devm_drm_dev_alloc(dev, &bt81x_drm_driver, struct bt81x, gram.drm);
	if (IS_ERR(bt))
		return PTR_ERR(bt);

	bt->gram.connector_type = DRM_MODE_CONNECTOR_SPI;
	bt->gram.unchecked = device_property_read_bool(dev, "bridgetek,no-health-check");
	bt->backlight_active_high = !module->backlight_active_low;
	bt81x_watchdog_init(bt);

	ret = drmm_mutex_init(&bt->gram.drm, &bt->lock);
	if (ret)
		return ret;

	ret = bt81x_read_panel(bt, module);
	if (ret)
		return ret;

	ret = devm_bt81x_bus_init(&bt->bus, spi, &bt->gram.counters);
	if (ret)
		return ret;

	ret = devm_bt81x_display_init(bt);
	if (ret)
		return ret;

	ret = devm_bt81x_backlight_init(bt);
	if (ret)
		return ret;

	ret = devm_bt81x_chip_init(bt);
	if (ret)
		return ret;

	ret = bt81x_selftest(bt);
	if (ret)
		return ret;

	ret = devm_add_action_or_reset(dev, bt81x_release, bt);
	if (ret)
		return ret;

	/* The BT815's touch engine is for capacitive panels. */
	if (module->resistive_touch && bt->chip != BT81X_CHIP_BT815 &&
	    !device_property_read_bool(dev, "bridgetek,no-touch")) {
		ret = devm_bt81x_touch_init(bt);
		if (ret)
			return ret;
	}

	if (IS_ENABLED(CONFIG_GPIOLIB)) {
		ret = devm_bt81x_gpio_init(bt);
		if (ret)
			return ret;
	}

	return devm_gram_register(&bt->gram);
}

static void bt81x_shutdown(struct spi_device *spi)
{
	struct bt81x *bt = to_bt81x(spi_get_drvdata(spi));

	gram_shutdown(&spi->dev);
	bt81x_touch_suspend(bt->touch);
	bt81x_watchdog_stop(bt);
}

static int bt81x_suspend(struct device *dev)
{
	struct bt81x *bt = to_bt81x(dev_get_drvdata(dev));
	int ret;

	/* First: the input core has lifted the finger, and one more sample would be a tap. */
	bt81x_touch_suspend(bt->touch);

	ret = gram_suspend(dev);
	if (ret)
		bt81x_touch_resume(bt->touch);
	else
		bt81x_watchdog_stop(bt);

	return ret;
}

static int bt81x_resume(struct device *dev)
{
	struct bt81x *bt = to_bt81x(dev_get_drvdata(dev));
	int touch_ret = bt81x_touch_resume(bt->touch);
	int ret = gram_resume(dev);
	int park_ret = 0;

	guard(mutex)(&bt->lock);

	/* If a blanked WF43W lost power meanwhile, its LEDs are on until it is set up again. */
	if (bt->display == BT81X_DISPLAY_OFF && !bt->touch_on)
		park_ret = bt81x_park(bt, false);
	if (park_ret)
		return park_ret;

	return ret ? ret : touch_ret;
}

static DEFINE_SIMPLE_DEV_PM_OPS(bt81x_pm_ops, bt81x_suspend, bt81x_resume);

static const struct of_device_id bt81x_of_match[] = {
	{ .compatible = "bridgetek,bt815", .data = &bt81x_bt815 },
	{ .compatible = "bridgetek,bt816", .data = &bt81x_bt816 },
	{ .compatible = "winstar,wf43wtybedst0", .data = &bt81x_wf43w },
	{ }
};
MODULE_DEVICE_TABLE(of, bt81x_of_match);

/* SPI devices announce these names, so they are what loads the module. */
static const struct spi_device_id bt81x_spi_ids[] = {
	{ .name = "bt815", .driver_data = (kernel_ulong_t)&bt81x_bt815 },
	{ .name = "bt816", .driver_data = (kernel_ulong_t)&bt81x_bt816 },
	{ .name = "wf43wtybedst0", .driver_data = (kernel_ulong_t)&bt81x_wf43w },
	{ }
};
MODULE_DEVICE_TABLE(spi, bt81x_spi_ids);

static struct spi_driver bt81x_driver = {
	.driver = {
		.name = "bt81x",
		.of_match_table = bt81x_of_match,
		.pm = pm_sleep_ptr(&bt81x_pm_ops),
		.probe_type = PROBE_PREFER_ASYNCHRONOUS,
	},
	.id_table = bt81x_spi_ids,
	.probe = bt81x_probe,
	.shutdown = bt81x_shutdown,
};
module_spi_driver(bt81x_driver);

MODULE_DESCRIPTION("DRM driver for Bridgetek BT815 and BT816 displays");
MODULE_LICENSE("GPL");
