// SPDX-License-Identifier: GPL-2.0-only
/* The pipeline's operations. */

#include <linux/cleanup.h>

#include "ssd1963.h"
#include "ssd1963_speed.h"

static int ssd1963_update(struct gram_display *gram, const struct gram_shadow *shadow, bool flip)
{
	struct ssd1963 *ssd = to_ssd1963(gram);

	guard(mutex)(&ssd->lock);

	return ssd1963_write_changes(ssd, shadow, flip);
}

static int ssd1963_power_on(struct gram_display *gram)
{
	struct ssd1963 *ssd = to_ssd1963(gram);
	int ret;

	ret = ssd1963_power_up(ssd);
	if (ret)
		return ret;

	ret = ssd1963_start_clock(ssd);
	if (!ret)
		ret = ssd1963_set_up(ssd);
	if (!ret)
		ret = ssd1963_speed_start(ssd);
	if (ret) {
		ssd1963_cut_power(ssd);
		return ret;
	}

	guard(mutex)(&ssd->lock);
	ssd->running = true;
	ssd->shown = false;
	ssd->meter.pixel_time = 0;
	ssd1963_scan_forget(ssd);

	return 0;
}

static int ssd1963_show(struct gram_display *gram)
{
	struct ssd1963 *ssd = to_ssd1963(gram);
	int ret;

	guard(mutex)(&ssd->lock);

	ret = ssd1963_display_on(ssd);
	if (ret)
		return ret;

	ret = ssd1963_scan_find(ssd, !ssd->shown);
	ssd->shown = true;

	return ret;
}

static int ssd1963_check(struct gram_display *gram, const struct gram_shadow *shadow)
{
	struct ssd1963 *ssd = to_ssd1963(gram);
	int ret;

	ret = ssd1963_verify(gram, shadow);
	if (ret)
		return ret;

	guard(mutex)(&ssd->lock);

	if (ssd1963_scan_is_known(ssd) && !gram_vblank_in_use(gram))
		return 0;

	return ssd1963_scan_read(ssd);
}

static void ssd1963_power_off(struct gram_display *gram)
{
	struct ssd1963 *ssd = to_ssd1963(gram);

	guard(mutex)(&ssd->lock);

	ssd1963_power_down(ssd);
	ssd->running = false;
}

/* It may have lost its PLL. Nothing else is assumed by power_off or power_on. */
static void ssd1963_forget(struct gram_display *gram)
{
	struct ssd1963 *ssd = to_ssd1963(gram);

	guard(mutex)(&ssd->lock);

	ssd1963_bus_set_timing(ssd->bus, false);
}

static int ssd1963_refresh(struct gram_display *gram)
{
	struct ssd1963 *ssd = to_ssd1963(gram);

	guard(mutex)(&ssd->lock);

	ssd1963_scan_forget(ssd);

	return ssd1963_set_up_again(ssd);
}

const struct gram_funcs ssd1963_gram_funcs = {
	.power_on = ssd1963_power_on,
	.update = ssd1963_update,
	.show = ssd1963_show,
	.power_off = ssd1963_power_off,
	.sense = ssd1963_sense,
	.verify = ssd1963_check,
	.forget = ssd1963_forget,
	.refresh = ssd1963_refresh,
};
