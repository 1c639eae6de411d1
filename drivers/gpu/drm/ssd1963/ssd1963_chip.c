// SPDX-License-Identifier: GPL-2.0-only
/* The SSD1963's supply, reset and command sequences (datasheet rev 1.5). */

#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/regulator/consumer.h>
#include <linux/unaligned.h>

#include <video/mipi_display.h>

#include "ssd1963.h"
#include "ssd1963_start.h"

/* Ten times what rev 1.5 asks for. If the PLL is slower, the next refresh finds it running. */
#define SSD1963_REFRESH_LOCK_MS	1

#define ssd1963_send(ssd, command, params...) ({				\
	const u8 __params[] = { params };					\
	ssd1963_command(ssd, command, __params, sizeof(__params));		\
})

static int ssd1963_command(void *context, u8 command, const u8 *params, size_t count)
{
	struct ssd1963 *ssd = context;

	return ssd1963_bus_command(ssd->bus, command, params, count);
}

/*
 * A high line would feed a chip whose supply is off through its pin. But low
 * ones are strobes to a chip that has not faded yet, unless RESET holds it.
 */
void ssd1963_park_lines(struct ssd1963 *ssd)
{
	if (!ssd->reset || regulator_is_enabled(ssd->supply))
		return;
	ssd->parked = true;

	/* The flags of these two say which way is upright, and not which level is high. */
	gpiod_set_raw_value_cansleep(ssd->rl, 0);
	gpiod_set_raw_value_cansleep(ssd->ud, 0);

	if (ssd->bus->ops->park)
		ssd->bus->ops->park(ssd->bus);
}

static int ssd1963_unpark_lines(struct ssd1963 *ssd)
{
	int ret;

	if (!ssd->parked)
		return 0;

	ret = gpiod_set_value_cansleep(ssd->rl, 1);
	if (!ret)
		ret = gpiod_set_value_cansleep(ssd->ud, 0);
	if (!ret && ssd->bus->ops->unpark)
		ret = ssd->bus->ops->unpark(ssd->bus);
	ssd->parked = ret;
	ssd1963_bus_report(ssd->bus, ret);

	return ret;
}

void ssd1963_cut_power(struct ssd1963 *ssd)
{
	ssd1963_bus_set_speed(ssd->bus, 0);
	gpiod_set_value_cansleep(ssd->reset, 1);
	regulator_disable(ssd->supply);
	ssd1963_park_lines(ssd);
}

/* Leaves the chip ready for commands, and the bus slow enough for any state of it. */
int ssd1963_power_up(struct ssd1963 *ssd)
{
	int ret;

	ret = regulator_enable(ssd->supply);
	if (ret)
		return ret;

	ssd1963_bus_set_timing(ssd->bus, false);
	ret = ssd1963_unpark_lines(ssd);
	if (ret) {
		ssd1963_cut_power(ssd);
		return ret;
	}

	/* Without a reset line, this is the time for the board's own power-on reset. */
	tft_wait_ms(SSD1963_RESET_MS);
	gpiod_set_value_cansleep(ssd->reset, 0);
	tft_wait_ms(SSD1963_RESET_MS);

	return 0;
}

/* Takes the chip off its PLL. */
int ssd1963_soft_reset(struct ssd1963 *ssd)
{
	return ssd1963_reset(ssd1963_command, ssd);
}

/* Ends with a soft reset. */
int ssd1963_start_clock(struct ssd1963 *ssd)
{
	return ssd1963_start_pll(&ssd->regs, ssd1963_command, ssd);
}

/* The datasheet leaves open whether this acts on writes or at scan-out, so it precedes pixels. */
static int ssd1963_set_colour_order(struct ssd1963 *ssd)
{
	if (!ssd->bgr)
		return 0;

	return ssd1963_send(ssd, MIPI_DCS_SET_ADDRESS_MODE, SSD1963_MODE_BGR);
}

/* Once the chip runs on its PLL. */
int ssd1963_set_up(struct ssd1963 *ssd)
{
	int ret;

	ssd1963_bus_set_timing(ssd->bus, true);

	ret = ssd1963_set_mode(&ssd->regs, ssd1963_bus_pixel_format(ssd->bus), ssd1963_command,
			       ssd);
	if (ret)
		return ret;

	return ssd1963_set_colour_order(ssd);
}

/* Changes nothing on a chip that runs on its PLL already. Leaves the bus slow. */
int ssd1963_select_pll(struct ssd1963 *ssd)
{
	ssd1963_bus_set_timing(ssd->bus, false);

	return ssd1963_send(ssd, SSD1963_SET_PLL, SSD1963_PLL_ENABLE | SSD1963_PLL_USE);
}

static int ssd1963_enable_panel(struct ssd1963 *ssd, bool on)
{
	int ret;

	if (!ssd->gpio0_enables_panel)
		return 0;

	ret = ssd1963_send(ssd, SSD1963_SET_GPIO_CONF, SSD1963_GPIO0, SSD1963_GPIO0_PLAIN);
	if (ret)
		return ret;

	return ssd1963_send(ssd, SSD1963_SET_GPIO_VALUE, on ? SSD1963_GPIO0 : 0);
}

void ssd1963_power_down(struct ssd1963 *ssd)
{
	/* Not deep sleep: only RD or RESET end that, and both may be unwired. */
	ssd1963_command(ssd, MIPI_DCS_SET_DISPLAY_OFF, NULL, 0);
	ssd1963_enable_panel(ssd, false);
	ssd1963_command(ssd, MIPI_DCS_ENTER_SLEEP_MODE, NULL, 0);
	tft_wait_ms(SSD1963_BUS_POSTED_MS + SSD1963_SETTLE_MS);
	ssd1963_cut_power(ssd);
}

int ssd1963_display_on(struct ssd1963 *ssd)
{
	int ret;

	/* Again, since the health check repeats this function in case a command was lost. */
	ret = ssd1963_set_colour_order(ssd);
	if (ret)
		return ret;

	ret = ssd1963_enable_panel(ssd, true);
	if (ret)
		return ret;

	/* On this chip set_display_on also ends sleep. */
	return ssd1963_command(ssd, MIPI_DCS_SET_DISPLAY_ON, NULL, 0);
}

int ssd1963_set_pwm(struct ssd1963 *ssd)
{
	if (!ssd->pwm_hz)
		return 0;

	/* The last three parameters belong to dynamic backlight control, which stays off. */
	return ssd1963_send(ssd, SSD1963_SET_PWM_CONF,
			    ssd1963_calc_pwmf(ssd->regs.pll_hz, ssd->pwm_hz), ssd->duty,
			    SSD1963_PWM_ENABLE, 0, 0, 0);
}

/*
 * A chip that works is only given the settings it has. That rules out a soft
 * reset, and the datasheet's way to start the PLL, which would take it off that
 * clock meanwhile. So a chip that was reset is put on its PLL before that has
 * locked, as Winstar's application note does, and is set up once it has.
 */
int ssd1963_set_up_again(struct ssd1963 *ssd)
{
	int ret;

	ssd1963_bus_set_timing(ssd->bus, false);
	ret = ssd1963_command(ssd, SSD1963_SET_PLL_MN, ssd->regs.pll_mn, sizeof(ssd->regs.pll_mn));
	if (!ret)
		ret = ssd1963_select_pll(ssd);
	tft_wait_ms(SSD1963_REFRESH_LOCK_MS);

	/* Even after an error, since this brings the bus back to its speed. */
	return ssd1963_set_up(ssd) ?: ret;
}

/* For a command with up to three 16-bit parameters. */
static int ssd1963_send_words(struct ssd1963 *ssd, u8 command, const u16 *words, size_t count)
{
	u8 params[3 * sizeof(*words)];
	size_t i;

	for (i = 0; i < count; i++)
		put_unaligned_be16(words[i], &params[i * sizeof(*words)]);

	return ssd1963_bus_command(ssd->bus, command, params, count * sizeof(*words));
}

int ssd1963_scroll(struct ssd1963 *ssd, const struct gram_shadow *shadow)
{
	const struct gram_scroll *scroll = &shadow->scroll;
	const u16 area[] = { scroll->top, scroll->height,
			     shadow->frame.height - scroll->top - scroll->height };
	const u16 start = scroll->top + scroll->offset;
	int ret;

	if (!scroll->offset)
		return ssd1963_send_words(ssd, MIPI_DCS_ENTER_NORMAL_MODE, NULL, 0);

	ret = ssd1963_send_words(ssd, MIPI_DCS_SET_SCROLL_AREA, area, ARRAY_SIZE(area));
	if (ret)
		return ret;

	return ssd1963_send_words(ssd, MIPI_DCS_SET_SCROLL_START, &start, 1);
}

int ssd1963_set_window(struct ssd1963 *ssd, const struct drm_rect *rect)
{
	const u16 columns[] = { rect->x1, rect->x2 - 1 }, rows[] = { rect->y1, rect->y2 - 1 };
	int ret;

	ret = ssd1963_send_words(ssd, MIPI_DCS_SET_COLUMN_ADDRESS, columns, ARRAY_SIZE(columns));
	if (ret)
		return ret;

	return ssd1963_send_words(ssd, MIPI_DCS_SET_PAGE_ADDRESS, rows, ARRAY_SIZE(rows));
}
