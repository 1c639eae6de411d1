// SPDX-License-Identifier: GPL-2.0-only
/* SSD1963: scan-out, the panel that receives it, and the LEDs behind that. */

#include "ssd1963_private.h"

/* The first parameter of set_lcd_mode. */
#define LCD_24BIT_SHIFT		5
#define LCD_EDGE_SHIFT		2

struct axis {
	s32 active, total, start, sync, delay;
};

static u32 field11(const u8 *bytes)
{
	return model_bits(ssd1963_model_be16(bytes), 10, 0);
}

u32 ssd1963_model_columns(const struct ssd1963_model *m)
{
	return field11(m->regs[SET_LCD_MODE] + 2) + 1;
}

u32 ssd1963_model_rows(const struct ssd1963_model *m)
{
	return field11(m->regs[SET_LCD_MODE] + 4) + 1;
}

static struct axis decode_axis(const u8 *period, u32 active)
{
	return (struct axis){
		.active = active,
		.total = field11(period) + 1,
		.start = field11(period + 2),
		.sync = model_bits(period[4], 6, 0) + 1,
		.delay = field11(period + 5),
	};
}

static struct axis horizontal(const struct ssd1963_model *m)
{
	return decode_axis(m->regs[SET_HORI_PERIOD], ssd1963_model_columns(m));
}

static struct axis vertical(const struct ssd1963_model *m)
{
	return decode_axis(m->regs[SET_VERT_PERIOD], ssd1963_model_rows(m));
}

static u32 pixel_hz(const struct ssd1963_model *m)
{
	const u8 *p = m->regs[SET_LSHIFT_FREQ];
	u64 fpr = model_bits(p[0], 3, 0) << 16 | ssd1963_model_be16(p + 1);

	return ssd1963_model_system_hz(m) * (fpr + 1) >> 20;
}

u32 ssd1963_model_refresh_mhz(const struct ssd1963_model *m)
{
	if (!m->display_on)
		return 0;
	return model_min(div64_u64(pixel_hz(m) * 1000ULL, horizontal(m).total * vertical(m).total),
			 ~0U);
}

static u64 lines_scanned(const struct ssd1963_model *m, u64 time)
{
	return div64_u64(model_cycles(time - m->scan_epoch, pixel_hz(m)), horizontal(m).total);
}

u32 ssd1963_model_scanline(struct ssd1963_model *m)
{
	struct axis v = vertical(m);
	u64 lines;

	if (!m->display_on)
		return 0;

	lines = lines_scanned(m, m->now);
	if (m->config.scanline_from_visible)
		lines += v.total - v.start % v.total;
	lines -= div64_u64(lines, v.total) * v.total;

	switch (m->config.odd_scanline) {
	case 1:
		return 100;
	case 2:
		return model_random(&m->random) % v.total;
	case 3:
		return lines >> 1;
	default:
		return lines;
	}
}

/* The height of the band that scrolls. It can reach below the panel. */
u32 ssd1963_model_scroll_rows(const struct ssd1963_model *m)
{
	const u8 *area = m->regs[SET_SCROLL_AREA];
	u32 rows = ssd1963_model_rows(m);
	u32 fixed = ssd1963_model_be16(area) + ssd1963_model_be16(area + 4);

	return model_max(ssd1963_model_be16(area + 2), rows - model_min(fixed, rows));
}

/* From a line of the picture to the RAM row it shows, or @back again; -1 if there is none. */
static s32 scroll(const struct ssd1963_model *m, s32 from, bool back)
{
	s32 top = ssd1963_model_be16(m->regs[SET_SCROLL_AREA]), band = ssd1963_model_scroll_rows(m);
	s32 shift = (s32)ssd1963_model_be16(m->regs[SET_SCROLL_START]) - top;
	s32 offset = from - top;
	bool in_band = offset >= 0 && offset < band;

	if (!m->scrolling || shift < 0)
		return from;
	if (shift < band)
		return in_band ? top + (offset + (back ? band - shift : shift)) % band : from;

	/* A start below the band shows another page, as in TechToys' driver. */
	if (in_band)
		return back ? -1 : from + shift;
	return back && offset >= shift && offset < shift + band ? from - shift : from;
}

/* The number of the first frame in which the scan reaches @line after @time. */
static u64 next_frame_of_line(const struct ssd1963_model *m, s32 line, u64 time)
{
	u8 mode = m->regs[SET_ADDRESS_MODE][0];
	struct axis v = vertical(m);

	if (!(mode & MODE_FLIP_VERTICAL) != !(mode & MODE_REFRESH_UPWARDS))
		line = v.active - 1 - line;
	return div64_u64(lines_scanned(m, time) + v.total - (v.start + line) % v.total, v.total);
}

/* Each frame between the first and the last to bring out a part of an update is torn. */
static void count_tearing(struct ssd1963_model *m, s32 line, u64 time)
{
	struct ssd1963_model_update *update = &m->update;
	u64 gap = m->config.update_gap_ms * MODEL_MS, frame = next_frame_of_line(m, line, time);

	if (!update->begun || (gap && time > update->changed_at + gap)) {
		update->begun = true;
		update->first_frame = frame;
		update->last_frame = frame;
	} else if (frame < update->first_frame) {
		m->counters.torn_frames += update->first_frame - frame;
		update->first_frame = frame;
	} else if (frame > update->last_frame) {
		m->counters.torn_frames += frame - update->last_frame;
		update->last_frame = frame;
	}
	update->changed_at = time;
}

/* @row was written at @time, with the display on. */
void ssd1963_model_note_row(struct ssd1963_model *m, u32 row, u64 time)
{
	s32 line = scroll(m, row, true);

	if (line >= 0 && line < (s32)ssd1963_model_rows(m))
		count_tearing(m, line, time);
}

/* After a command that may have scrolled. It acts at once, even in the middle of a frame. */
void ssd1963_model_note_scroll(struct ssd1963_model *m)
{
	s32 line, shift, lines = model_min(ssd1963_model_rows(m), SSD1963_RAM_ROWS);

	for (line = 0; m->config.update_gap_ms && line < lines; line++) {
		shift = scroll(m, line, false) - line;
		if (m->display_on && shift != m->update.shifts[line])
			count_tearing(m, line, m->now);
		m->update.shifts[line] = shift;
	}
}

static bool timing_in(struct model_judge *judge, const char *what, s64 value, s64 low, s64 high)
{
	return model_in_range(judge, RULE_PANEL_TIMING, what, value, low, high);
}

/* MCUFRIEND_kbv, LovyanGFX and TFT_eSPI all begin the data before the sync pulse has ended. */
static bool start_fits(struct model_judge *judge, const char *what, const struct axis *axis)
{
	if (!timing_in(judge, what, axis->start, axis->delay, axis->total - axis->active - 1))
		return false;

	if (judge && axis->start < axis->delay + axis->sync)
		model_remark(judge, RULE_PANEL_TIMING, "%s is %d, but the sync pulse ends at %d",
			     what, axis->start, axis->delay + axis->sync);
	return true;
}

static bool timing_fits(const struct ssd1963_model *m, struct model_judge *judge)
{
	struct axis h = horizontal(m), v = vertical(m);

	if (!start_fits(judge, "HPS", &h) || !start_fits(judge, "VPS", &v))
		return false;

	switch (m->config.panel) {
	case SSD1963_PANEL_WF70H:
		/*
		 * Its datasheet has no limits. The panel takes only DE, like the
		 * WF70C4's, whose section 6.3 lends these.
		 */
		return timing_in(judge, "the pixel clock in Hz", pixel_hz(m), 26400000, 46800000) &&
		       timing_in(judge, "the line in clocks", h.total, 862, 1200) &&
		       timing_in(judge, "the frame in lines", v.total, 510, 650);
	case SSD1963_PANEL_WF57D:
		/* It counts from the syncs. No clock limits are known; Winstar runs 42 Hz. */
		return timing_in(judge, "HPS - LPS", h.start - h.delay, 68, 68) &&
		       timing_in(judge, "VPS - FPS", v.start - v.delay, 19, 19) &&
		       timing_in(judge, "the refresh rate in mHz", ssd1963_model_refresh_mhz(m),
				 40000, 80000);
	default:
		return true;
	}
}

/* With no @judge, this only answers. */
static bool panel_fits(const struct ssd1963_model *m, struct model_judge *judge)
{
	const struct ssd1963_model_config *config = &m->config;
	const u8 *lcd = m->regs[SET_LCD_MODE];

	return model_in_range(judge, RULE_PANEL_SIZE, "the width", ssd1963_model_columns(m),
			      config->width, config->width) &&
	       model_in_range(judge, RULE_PANEL_SIZE, "the height", ssd1963_model_rows(m),
			      config->height, config->height) &&
	       model_in_range(judge, RULE_PANEL_TYPE, "the 24-bit flag",
			      lcd[0] >> LCD_24BIT_SHIFT & 1,
			      config->panel_24bit, config->panel_24bit) &&
	       model_in_range(judge, RULE_PANEL_TYPE, "the panel type", model_bits(lcd[1], 6, 5),
			      0, 1) &&
	       model_in_range(judge, RULE_PANEL_TYPE, "the sync polarity", model_bits(lcd[0], 1, 0),
			      0, config->panel == SSD1963_PANEL_WF57D ? 0 : 3) &&
	       model_in_range(judge, RULE_PANEL_EDGE, "the clock edge bit",
			      lcd[0] >> LCD_EDGE_SHIFT & 1,
			      config->panel_edge, config->panel_edge) &&
	       timing_fits(m, judge);
}

void ssd1963_model_check_panel(struct ssd1963_model *m)
{
	if (m->display_on)
		panel_fits(m, &m->judge);
}

u8 ssd1963_model_pwm_duty(const struct ssd1963_model *m)
{
	const u8 *pwm = m->regs[SET_PWM_CONF];
	u8 dbc = m->regs[SET_DBC_CONF][0];

	if (!(pwm[2] & BIT(0)) || !(m->pll.control & PLL_ENABLE) || m->deep_sleep)
		return 0;
	if (!(dbc & BIT(0)))
		return pwm[1];
	/* Dynamic backlight control is taken to save nothing. */
	return dbc & BIT(6) ? 0xff : pwm[3];
}

static u32 led_level(const struct ssd1963_model *m)
{
	return m->config.led_from_pwm ? model_percent(ssd1963_model_pwm_duty(m), 256) : m->led;
}

static bool gpio0_high(const struct ssd1963_model *m)
{
	const u8 *conf = m->regs[SET_GPIO_CONF];

	if (!(conf[1] & BIT(0)))
		return m->gpio0_awake;
	return (conf[0] & (BIT(4) | BIT(0))) == BIT(0) && (m->regs[SET_GPIO_VALUE][0] & BIT(0));
}

static bool visible(const struct ssd1963_model *m)
{
	return m->display_on && led_level(m) && (!m->config.needs_gpio0 || gpio0_high(m));
}

void ssd1963_model_check_shown_ram(struct ssd1963_model *m)
{
	u32 x, y;

	if (!visible(m))
		m->unwritten_reported = false;
	if (!visible(m) || m->unwritten_reported)
		return;

	for (y = 0; y < m->config.height; y++) {
		u32 row = scroll(m, y, false);

		for (x = 0; x < m->config.width; x++) {
			const u32 *pixel = ssd1963_model_pixel(m, x, row);

			if (pixel && (*pixel & PIXEL_WRITTEN))
				continue;
			model_report(&m->judge, RULE_UNWRITTEN_RAM,
				     "the LEDs show column %u of row %u, which was never written",
				     x, row);
			m->unwritten_reported = true;
			return;
		}
	}
}

void ssd1963_model_set_led(struct ssd1963_model *m, u32 level, u64 now_ns)
{
	m->now = model_max(m->now, now_ns);
	if (m->led == model_min(level, 100))
		return;

	m->led = model_min(level, 100);
	ssd1963_model_check_shown_ram(m);
}

u32 ssd1963_model_backlight(struct ssd1963_model *m, u64 now_ns)
{
	m->now = model_max(m->now, now_ns);
	return led_level(m);
}

u32 ssd1963_model_width(const struct ssd1963_model *m)
{
	return m->config.width;
}

u32 ssd1963_model_height(const struct ssd1963_model *m)
{
	return m->config.height;
}

static bool in_partial_area(const struct ssd1963_model *m, u32 line)
{
	u32 first = ssd1963_model_be16(m->regs[SET_PARTIAL_AREA]);
	u32 last = ssd1963_model_be16(m->regs[SET_PARTIAL_AREA] + 2);

	return first <= last ? line >= first && line <= last : line >= first || line <= last;
}

static u32 scan_pixel(const struct ssd1963_model *m, u32 rgb)
{
	if (!m->config.bgr_on_host_side && (m->regs[SET_ADDRESS_MODE][0] & MODE_BGR))
		rgb = ssd1963_model_swap_red_blue(rgb);
	if (m->inverted)
		rgb = ~rgb;
	if (m->idle)
		rgb = (rgb >> 7 & 0x010101) * 0xff;
	if (m->config.panel_bgr)
		rgb = ssd1963_model_swap_red_blue(rgb);
	return rgb & (m->config.panel_24bit ? PIXEL_RGB : 0xfcfcfc);
}

void ssd1963_model_glass(struct ssd1963_model *m, u64 now_ns, u8 *rgb)
{
	bool flip_x = m->regs[SET_ADDRESS_MODE][0] & MODE_FLIP_HORIZONTAL;
	bool flip_y = m->regs[SET_ADDRESS_MODE][0] & MODE_FLIP_VERTICAL;
	u32 width = m->config.width, height = m->config.height, x, y;

	m->now = model_max(m->now, now_ns);
	memset(rgb, 0, width * height * 3);
	if (!visible(m) || !panel_fits(m, NULL))
		return;

	/* RL and UD go straight to the drivers on the panel. */
	if (m->config.panel == SSD1963_PANEL_WF57D) {
		bool rl_low = !(m->bus.pins & SSD1963_PIN_RL);
		bool ud_high = m->bus.pins & SSD1963_PIN_UD;

		flip_x ^= rl_low != m->config.upright_rl_low;
		flip_y ^= ud_high != m->config.upright_ud_high;
	}

	for (y = 0; y < height; y++) {
		u32 line = flip_y ? height - 1 - y : y;
		/* PicoMite saw the top rows again at the bottom; how many is our choice. */
		u32 row = scroll(m, m->scan_spoilt ? line % (height - height / 8) : line, false);
		u8 *out = rgb + y * width * 3;

		if (m->partial && !in_partial_area(m, line))
			continue;
		for (x = 0; x < width; x++) {
			const u32 *in = ssd1963_model_pixel(m, flip_x ? width - 1 - x : x, row);
			u32 pixel = in ? scan_pixel(m, *in) : 0;

			*out++ = pixel >> 16;
			*out++ = pixel >> 8;
			*out++ = pixel;
		}
	}
}
