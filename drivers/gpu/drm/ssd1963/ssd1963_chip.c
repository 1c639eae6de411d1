// SPDX-License-Identifier: GPL-2.0-only
/* The SSD1963's command sequences (datasheet rev 1.5). */

#include <linux/backlight.h>
#include <linux/cleanup.h>
#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/regulator/consumer.h>

#include <video/mipi_display.h>

#include "ssd1963.h"
#include "ssd1963_start.h"

#define ssd1963_send(ssd, command, params...) ({				\
	const u8 __params[] = { params };					\
	ssd1963_command(ssd, command, __params, sizeof(__params));		\
})

static int ssd1963_command(struct ssd1963 *ssd, u8 command, const u8 *params, size_t count)
{
	return ssd1963_bus_command(ssd->bus, command, params, count);
}

static int ssd1963_send_for_start(void *ssd, u8 command, const u8 *params, size_t count)
{
	return ssd1963_command(ssd, command, params, count);
}

static int ssd1963_start(struct ssd1963 *ssd)
{
	int ret;

	/* Without a reset line, this is the time for the board's own power-on reset. */
	tft_wait_ms(SSD1963_RESET_MS);
	gpiod_set_value_cansleep(ssd->reset, 0);
	tft_wait_ms(SSD1963_RESET_MS);

	ssd1963_bus_set_timing(ssd->bus, false);
	ret = ssd1963_start_pll(&ssd->regs, ssd1963_send_for_start, ssd);
	if (ret)
		return ret;

	ssd1963_bus_set_timing(ssd->bus, true);

	return ssd1963_set_mode(&ssd->regs, ssd1963_bus_pixel_format(ssd->bus),
				ssd1963_send_for_start, ssd);
}

static int ssd1963_enable_panel(struct ssd1963 *ssd, bool on)
{
	if (!ssd->gpio0_enables_panel)
		return 0;

	return ssd1963_send(ssd, SSD1963_SET_GPIO_CONF, SSD1963_GPIO0, SSD1963_GPIO0_PLAIN) ?:
	       ssd1963_send(ssd, SSD1963_SET_GPIO_VALUE, on ? SSD1963_GPIO0 : 0);
}

static void ssd1963_cut_power(struct ssd1963 *ssd)
{
	gpiod_set_value_cansleep(ssd->reset, 1);
	regulator_disable(ssd->supply);
}

static int ssd1963_power_on(struct gram_display *gram)
{
	struct ssd1963 *ssd = to_ssd1963(gram);
	int ret;

	ret = regulator_enable(ssd->supply);
	if (ret)
		return ret;

	ret = ssd1963_start(ssd);
	if (ret) {
		ssd1963_cut_power(ssd);
		return ret;
	}

	guard(mutex)(&ssd->lock);
	ssd->running = true;

	return 0;
}

static int ssd1963_show(struct gram_display *gram)
{
	struct ssd1963 *ssd = to_ssd1963(gram);
	int ret;

	guard(mutex)(&ssd->lock);

	/* On this chip set_display_on also ends sleep. */
	ret = ssd1963_enable_panel(ssd, true) ?:
	      ssd1963_command(ssd, MIPI_DCS_SET_DISPLAY_ON, NULL, 0);
	msleep(SSD1963_FIRST_FRAME_MS);

	return ret;
}

static void ssd1963_power_off(struct gram_display *gram)
{
	struct ssd1963 *ssd = to_ssd1963(gram);

	guard(mutex)(&ssd->lock);

	/* Not deep sleep: only RD or RESET end that, and both may be unwired. */
	ssd1963_command(ssd, MIPI_DCS_SET_DISPLAY_OFF, NULL, 0);
	ssd1963_enable_panel(ssd, false);
	ssd1963_command(ssd, MIPI_DCS_ENTER_SLEEP_MODE, NULL, 0);
	tft_wait_ms(SSD1963_BUS_POSTED_MS + SSD1963_SETTLE_MS);
	ssd1963_cut_power(ssd);
	ssd->running = false;
}

const struct gram_funcs ssd1963_gram_funcs = {
	.power_on = ssd1963_power_on,
	.update = ssd1963_update,
	.show = ssd1963_show,
	.power_off = ssd1963_power_off,
};

static int ssd1963_update_backlight(struct backlight_device *backlight)
{
	struct ssd1963 *ssd = bl_get_data(backlight);

	guard(mutex)(&ssd->lock);

	if (!ssd->running)
		return 0;

	/* The last three parameters belong to dynamic backlight control, which stays off. */
	return ssd1963_send(ssd, SSD1963_SET_PWM_CONF,
			    ssd1963_calc_pwmf(ssd->regs.pll_hz, ssd->pwm_hz),
			    backlight_get_brightness(backlight), SSD1963_PWM_ENABLE, 0, 0, 0);
}

const struct backlight_ops ssd1963_backlight_ops = {
	.update_status = ssd1963_update_backlight,
};
