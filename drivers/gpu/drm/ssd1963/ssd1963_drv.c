// SPDX-License-Identifier: GPL-2.0-only
/* DRM driver for Solomon SSD1963 displays: properties and probe. */

#include <linux/backlight.h>
#include <linux/gpio/consumer.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/property.h>
#include <linux/regulator/consumer.h>

#include <drm/drm_managed.h>

#include <video/display_timing.h>

#include "ssd1963.h"
#include "ssd1963_modules.h"
#include "ssd1963_speed.h"

#define SSD1963_MAX_REFRESH_MS	3600000

static const struct ssd1963_module ssd1963_generic;

static const struct display_timing ssd1963_limits = {
	.pixelclock = { .min = 1000000, .max = SSD1963_MAX_PIXEL_HZ },
	.hactive = { .min = 1, .max = SSD1963_MAX_WIDTH },
	.hfront_porch = { .min = 1, .max = SSD1963_MAX_TOTAL },
	.hsync_len = { .min = 1, .max = 128 },
	.hback_porch = { .max = SSD1963_MAX_TOTAL },
	.vactive = { .min = 1, .max = SSD1963_MAX_HEIGHT },
	.vfront_porch = { .min = 1, .max = SSD1963_MAX_TOTAL },
	.vsync_len = { .min = 1, .max = 128 },
	.vback_porch = { .max = SSD1963_MAX_TOTAL },
};

DEFINE_GRAM_FOPS(ssd1963_fops);

static const struct drm_driver ssd1963_drm_driver = {
	GRAM_DRIVER_OPS,
	.fops = &ssd1963_fops,
	.name = "ssd1963",
	.desc = "Solomon SSD1963",
};

static int ssd1963_read_panel(struct ssd1963 *ssd, struct device *dev)
{
	const struct ssd1963_module *module = device_get_match_data(dev) ?: &ssd1963_generic;
	const struct gram_panel panel = {
		.timing = module->timing,
		.width_mm = module->width_mm,
		.height_mm = module->height_mm,
	};
	const struct videomode *vm = &ssd->gram.panel.timing;
	u8 lcd_flags[2] = { module->lcd_flags[0], module->lcd_flags[1] };
	int ret;

	ssd->ref_hz = SSD1963_DEFAULT_REF_HZ;

	ret = gram_read_panel(&ssd->gram, &panel, &ssd1963_limits);
	if (ret)
		return ret;

	ret = tft_read_u32(dev, "solomon,reference-clock-hz", SSD1963_MIN_REF_HZ,
			   SSD1963_MAX_REF_HZ, &ssd->ref_hz);
	if (ret)
		return ret;

	if (gram_htotal(vm) > SSD1963_MAX_TOTAL || gram_vtotal(vm) > SSD1963_MAX_TOTAL)
		return dev_err_probe(dev, -EINVAL,
				     "panel-timing: with the porches it is %ux%u; each must be at most %u\n",
				     gram_htotal(vm), gram_vtotal(vm), SSD1963_MAX_TOTAL);

	if (device_property_read_bool(dev, "solomon,24-bit-panel"))
		lcd_flags[0] |= SSD1963_LCD_24BIT;
	ssd->gpio0_enables_panel = device_property_read_bool(dev, "solomon,gpio0-enables-panel");
	ssd->bgr = device_property_read_bool(dev, "solomon,bgr-panel");

	ssd1963_calc_regs(&ssd->regs, vm, ssd->ref_hz, lcd_flags);
	ssd1963_scan_init(ssd);

	return 0;
}

static int ssd1963_get_pins(struct ssd1963 *ssd, struct device *dev)
{
	ssd->supply = devm_regulator_get(dev, "power");
	if (IS_ERR(ssd->supply))
		return dev_err_probe(dev, PTR_ERR(ssd->supply), "cannot get power-supply\n");

	ssd->reset = devm_gpiod_get_optional(dev, "reset", GPIOD_OUT_HIGH);
	if (IS_ERR(ssd->reset))
		return dev_err_probe(dev, PTR_ERR(ssd->reset), "cannot get reset-gpios\n");

	/* The WF57D's scan directions, as in Winstar's code. GPIO_ACTIVE_LOW mirrors an axis. */
	ssd->rl = devm_gpiod_get_optional(dev, "rl", GPIOD_OUT_HIGH);
	if (IS_ERR(ssd->rl))
		return dev_err_probe(dev, PTR_ERR(ssd->rl), "cannot get rl-gpios\n");

	ssd->ud = devm_gpiod_get_optional(dev, "ud", GPIOD_OUT_LOW);
	if (IS_ERR(ssd->ud))
		return dev_err_probe(dev, PTR_ERR(ssd->ud), "cannot get ud-gpios\n");

	return 0;
}

static int ssd1963_get_bus(struct ssd1963 *ssd, struct device *dev)
{
	ssd->bus = devm_ssd1963_bus(dev, ssd->ref_hz, ssd->regs.pll_hz, &ssd->gram.counters);
	if (IS_ERR(ssd->bus))
		return PTR_ERR(ssd->bus);

	ssd->cover.rect_cost = ssd1963_bus_rect_cost(ssd->bus);
	ssd1963_park_lines(ssd);

	return 0;
}

static int ssd1963_read_refresh(struct ssd1963 *ssd, struct device *dev)
{
	int ret;

	ret = tft_read_u32(dev, "solomon,refresh-interval-ms", GRAM_TICK_MS, SSD1963_MAX_REFRESH_MS,
			   &ssd->gram.refresh_ms);
	if (ret)
		return ret;

	/* A whole frame undoes the scrolling, and the picture would jump until it is written. */
	if (ssd->gram.refresh_ms || device_property_read_bool(dev, "solomon,no-scrolling"))
		ssd->gram.max_bands = 1;

	return 0;
}

static void ssd1963_choose_checks(struct ssd1963 *ssd, struct device *dev)
{
	bool untested = device_property_read_bool(dev, "solomon,no-link-test");

	ssd->gram.unchecked = device_property_read_bool(dev, "solomon,no-health-check");

	if (!ssd->bus->readable || (untested && ssd->bus->samples_late)) {
		ssd->readable = SSD1963_READS_NOTHING;
	} else if (untested) {
		/* Registers are compared with themselves, but pixels with what was sent. */
		ssd->readable = SSD1963_READS_REGISTERS;
	} else {
		/* A boot loader may have left it on, and the panel is about to lose its signals. */
		backlight_disable(ssd->gram.backlight);
		ssd->readable = ssd1963_selftest(ssd);
	}

	if (ssd->readable == SSD1963_READS_NOTHING)
		ssd->gram.unchecked = true;
}

static int ssd1963_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct ssd1963 *ssd;
	int ret;

	ssd = devm_drm_dev_alloc(dev, &ssd1963_drm_driver, struct ssd1963, gram.drm);
	if (IS_ERR(ssd))
		return PTR_ERR(ssd);

	ssd->gram.funcs = &ssd1963_gram_funcs;
	ssd->gram.connector_type = DRM_MODE_CONNECTOR_DPI;

	ret = drmm_mutex_init(&ssd->gram.drm, &ssd->lock);
	if (ret)
		return ret;

	ret = ssd1963_read_panel(ssd, dev);
	if (ret)
		return ret;

	ret = ssd1963_read_refresh(ssd, dev);
	if (ret)
		return ret;

	ret = ssd1963_get_pins(ssd, dev);
	if (ret)
		return ret;

	ret = ssd1963_get_bus(ssd, dev);
	if (ret)
		return ret;

	ret = devm_ssd1963_backlight_init(ssd, dev);
	if (ret)
		return ret;

	ssd1963_speed_init(ssd);
	ssd1963_choose_checks(ssd, dev);
	/* Only now, since the link test has a message of its own for a host that fails. */
	ssd->bus->log_limit = &ssd->gram.watchdog.log_limit;

	return devm_gram_register(&ssd->gram);
}

static void ssd1963_shutdown(struct platform_device *pdev)
{
	gram_shutdown(&pdev->dev);
}

static DEFINE_SIMPLE_DEV_PM_OPS(ssd1963_pm_ops, gram_suspend, gram_resume);

static const struct of_device_id ssd1963_of_match[] = {
	{ .compatible = "solomon,ssd1963", .data = &ssd1963_generic },
	{ .compatible = "winstar,wf57dtibcdc", .data = &ssd1963_wf57d },
	{ .compatible = "winstar,wf70htibgdbt0", .data = &ssd1963_wf70h },
	{ }
};
MODULE_DEVICE_TABLE(of, ssd1963_of_match);

static struct platform_driver ssd1963_driver = {
	.driver = {
		.name = "ssd1963",
		.of_match_table = ssd1963_of_match,
		.dev_groups = ssd1963_groups,
		.pm = pm_sleep_ptr(&ssd1963_pm_ops),
		.probe_type = PROBE_PREFER_ASYNCHRONOUS,
	},
	.probe = ssd1963_probe,
	.shutdown = ssd1963_shutdown,
};
module_platform_driver(ssd1963_driver);

MODULE_DESCRIPTION("DRM driver for Solomon SSD1963 displays");
MODULE_LICENSE("GPL");
