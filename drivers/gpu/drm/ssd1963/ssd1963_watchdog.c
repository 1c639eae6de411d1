// SPDX-License-Identifier: GPL-2.0-only
/*
 * The SSD1963's checks for the pipeline's watchdog, which makes the repairs. A reset
 * shows in the settings that ssd1963_sense() reads. ssd1963_verify() finds lost pixels.
 *
 * The bus has no acknowledgment, so writes can be lost unnoticed. A rectangle
 * that lacks some of its strobes ends early, and so the next check reads the
 * last pixel that each one changed. Behind that, every row that was written is
 * read back in the end, one in each check.
 */

#include <linux/bitops.h>
#include <linux/cleanup.h>
#include <linux/string.h>

#include "ssd1963.h"
#include "ssd1963_speed.h"

/* A new state must be read this often in a row, and the old one gets as many chances. */
#define SSD1963_STEADY_READS	3
/* A prime above any height, so that the rows that are read are spread over the panel. */
#define SSD1963_ROW_STRIDE	787

/* A reset changes most of these, and a start that has lost a command at least one. */
static const struct {
	u8 command;
	u8 count;
} ssd1963_settings[] = {
	{ SSD1963_GET_PLL_MN, sizeof_field(struct ssd1963_regs, pll_mn) },
	{ SSD1963_GET_PLL_STATUS, 1 },
	{ SSD1963_GET_LSHIFT_FREQ, sizeof_field(struct ssd1963_regs, lshift_freq) },
	{ SSD1963_GET_LCD_MODE, sizeof_field(struct ssd1963_regs, lcd_mode) },
	{ SSD1963_GET_HORI_PERIOD, sizeof_field(struct ssd1963_regs, hori_period) },
	{ SSD1963_GET_VERT_PERIOD, sizeof_field(struct ssd1963_regs, vert_period) },
	{ SSD1963_GET_PIXEL_DATA_INTERFACE, 1 },
};

/* The byte after them marks noise. */
static_assert(SSD1963_SETTINGS_BYTES < GRAM_STATE_BYTES);

static int ssd1963_read_settings(struct ssd1963 *ssd, u8 *bytes)
{
	u16 *words = ssd->check.words;
	unsigned int i, count = 0;
	int ret;

	for (i = 0; i < ARRAY_SIZE(ssd1963_settings); i++) {
		ret = ssd1963_bus_read(ssd->bus, ssd1963_settings[i].command, words + count,
				       ssd1963_settings[i].count);
		if (ret)
			return ret;
		count += ssd1963_settings[i].count;
	}

	for (i = 0; i < SSD1963_SETTINGS_BYTES; i++)
		bytes[i] = words[i];

	return 0;
}

/* Two readings of pure garbage differ in half their bits, and two noisy ones in far fewer. */
static bool ssd1963_is_garbage(const u8 *a, const u8 *b)
{
	unsigned int i, bits = 0;

	for (i = 0; i < SSD1963_SETTINGS_BYTES; i++)
		bits += hweight8(a[i] ^ b[i]);

	return bits > SSD1963_SETTINGS_BYTES * BITS_PER_BYTE * 3 / 8;
}

int ssd1963_sense(struct gram_display *gram, u8 state[GRAM_STATE_BYTES])
{
	struct ssd1963 *ssd = to_ssd1963(gram);
	struct ssd1963_check *check = &ssd->check;
	u8 first[SSD1963_SETTINGS_BYTES];
	bool steady = true;
	unsigned int i;
	int ret;

	guard(mutex)(&ssd->lock);

	for (i = 0; i < SSD1963_STEADY_READS; i++) {
		ret = ssd1963_read_settings(ssd, state);
		if (ret || !memcmp(state, check->settings, SSD1963_SETTINGS_BYTES))
			return ret;

		if (!i)
			memcpy(first, state, sizeof(first));
		steady &= !memcmp(state, first, sizeof(first));
	}

	if (steady) {
		memcpy(check->settings, state, SSD1963_SETTINGS_BYTES);
		return 0;
	}

	/* On such a bus, this is all that can be seen of a chip that has lost its PLL. */
	if (ssd->bus->reads_need_pll && ssd1963_is_garbage(state, first))
		return -ENXIO;

	/* Noise must not restart the chip, not even if it happens to repeat. */
	state[SSD1963_SETTINGS_BYTES] = check->noisy_readings++ % U8_MAX + 1;

	return 0;
}

/* Notes a rectangle of @shadow's changes for the next checks. Needs the lock. */
void ssd1963_note_write(struct ssd1963 *ssd, const struct gram_shadow *shadow,
			const struct drm_rect *rect)
{
	struct ssd1963_check *check = &ssd->check;
	unsigned int x, y = rect->y2 - 1;
	struct ssd1963_span *span;

	if (ssd->readable != SSD1963_READS_ALL || ssd->gram.unchecked)
		return;

	x = min_t(unsigned int, find_last_bit(gram_shadow_mask(shadow, y), rect->x2), rect->x2 - 1);
	check->ends[check->end_count++ % SSD1963_CHECKED_ENDS] = (struct ssd1963_point){ x, y };

	for (span = &check->unread[rect->y1]; span < &check->unread[rect->y2]; span++) {
		span->x1 = span->x2 ? min_t(u16, span->x1, rect->x1) : rect->x1;
		span->x2 = max_t(u16, span->x2, rect->x2);
	}
}

static int ssd1963_read_row(struct ssd1963 *ssd, unsigned int x, unsigned int y, u16 *pixels,
			    unsigned int count)
{
	const struct drm_rect rect = DRM_RECT_INIT(x, y, count, 1);
	int ret;

	ret = ssd1963_set_window(ssd, &rect);
	if (ret)
		return ret;

	return ssd1963_bus_read_pixels(ssd->bus, pixels, count);
}

/* Returns how many pixels were right before noise got in the way, or -EAGAIN for a wrong one. */
static int ssd1963_compare(struct ssd1963 *ssd, const struct gram_frame *frame, unsigned int x,
			   unsigned int y, unsigned int count)
{
	const u16 *wanted = gram_pixel(frame, x, y);
	u16 *got = ssd->check.words, again;
	unsigned int right = 0, i;
	int ret;

	ret = ssd1963_read_row(ssd, x, y, got, count);
	if (ret)
		return ret;

	while (right < count && got[right] == wanted[right])
		right++;
	if (right == count)
		return right;

	for (i = 1; i < SSD1963_STEADY_READS; i++) {
		ret = ssd1963_read_row(ssd, x + right, y, &again, 1);
		if (ret || again != got[right])
			return ret ?: right;
	}

	return -EAGAIN;
}

static int ssd1963_check_ends(struct ssd1963 *ssd, const struct gram_frame *frame)
{
	struct ssd1963_check *check = &ssd->check;
	unsigned int i, count = min_t(unsigned int, check->end_count, SSD1963_CHECKED_ENDS);
	int ret;

	check->end_count = 0;
	for (i = 0; i < count; i++) {
		ret = ssd1963_compare(ssd, frame, check->ends[i].x, check->ends[i].y, 1);
		if (ret < 0)
			return ret;
	}

	return 0;
}

static int ssd1963_check_a_row(struct ssd1963 *ssd, const struct gram_frame *frame)
{
	struct ssd1963_check *check = &ssd->check;
	struct ssd1963_span *span;
	unsigned int i, y;
	int ret;

	check->first_row = (check->first_row + SSD1963_ROW_STRIDE) % frame->height;

	for (i = 0; i < frame->height; i++) {
		y = (check->first_row + i) % frame->height;
		span = &check->unread[y];
		if (!span->x2)
			continue;

		ret = ssd1963_compare(ssd, frame, span->x1, y, span->x2 - span->x1);
		if (ret < 0)
			return ret;

		span->x1 += ret;
		if (span->x1 == span->x2)
			span->x2 = 0;
		break;
	}

	return 0;
}

/*
 * The choice of clock and the scroll position cannot be read back, and nothing is
 * known to compare the other modes with. So after a change they are all sent a second
 * time, when the bus has just been seen to work.
 */
static int ssd1963_repeat_modes(struct ssd1963 *ssd, const struct gram_shadow *shadow)
{
	int ret;

	if (!ssd->modes_changed)
		return 0;
	ssd->modes_changed = false;

	ret = ssd1963_select_pll(ssd);
	ssd1963_bus_set_timing(ssd->bus, true);
	if (ret)
		return ret;

	ret = ssd1963_scroll(ssd, shadow);
	if (ret)
		return ret;

	ret = ssd1963_display_on(ssd);
	if (ret)
		return ret;

	return ssd1963_set_pwm(ssd);
}

int ssd1963_verify(struct gram_display *gram, const struct gram_shadow *shadow)
{
	struct ssd1963 *ssd = to_ssd1963(gram);
	int ret;

	guard(mutex)(&ssd->lock);

	ret = ssd1963_repeat_modes(ssd, shadow);
	if (ret)
		return ret;

	ret = ssd1963_check_ends(ssd, &shadow->frame);
	if (!ret)
		ret = ssd1963_check_a_row(ssd, &shadow->frame);
	if (ret == -EAGAIN)
		ssd1963_speed_suspect(ssd, &shadow->frame);
	else if (!ret)
		ssd1963_speed_poll(ssd, &shadow->frame);

	return ret;
}
