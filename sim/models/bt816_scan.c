// SPDX-License-Identifier: GPL-2.0-only
/* BT816: frames, list swaps, and the panel that receives them (WF43W datasheet, 7.2). */

#include "bt816_private.h"

#define WF43W_WIDTH	480
#define WF43W_HEIGHT	272
/* Bridgetek's own start-up raises DISP just before the clock, so a moment is allowed. */
#define UNCLOCKED_NS	(20 * MODEL_MS)

struct axis {
	s32 cycle, offset, size, sync0, sync1;
};

u32 bt816_model_width(const struct bt816_model *m)
{
	return m->config.width ?: WF43W_WIDTH;
}

u32 bt816_model_height(const struct bt816_model *m)
{
	return m->config.height ?: WF43W_HEIGHT;
}

u32 bt816_model_refresh_mhz(const struct bt816_model *m)
{
	return m->scan.frame_ns ? model_min(div64_u64(1000 * MODEL_SEC, m->scan.frame_ns), ~0U) : 0;
}

void bt816_model_count_frames(struct bt816_model *m)
{
	struct bt816_model_scan *scan = &m->scan;
	u64 frames;

	if (!scan->frame_ns)
		return;

	frames = div64_u64(m->now - scan->epoch, scan->frame_ns) - scan->counted;
	scan->counted += frames;
	m->counters.frames += frames;
	REG(m, REG_FRAMES) += frames;
}

/* A new frame begins now. */
void bt816_model_retime_scan(struct bt816_model *m)
{
	u64 clocks = (u64)REG(m, REG_HCYCLE) * REG(m, REG_VCYCLE) * REG(m, REG_PCLK);

	if (m->power != BT816_POWER_ACTIVE)
		clocks = 0;
	m->scan.frame_ns = div64_u64(clocks * MODEL_SEC, bt816_model_system_hz(m));
	m->scan.epoch = m->now;
	m->scan.counted = 0;
	bt816_model_schedule_swap(m);
}

void bt816_model_schedule_swap(struct bt816_model *m)
{
	struct bt816_model_scan *scan = &m->scan;
	u64 period = scan->frame_ns;

	if (!REG(m, REG_DLSWAP)) {
		scan->swap_at = MODEL_NEVER;
	} else if (!period) {
		scan->swap_at = scan->has_list && m->config.swap_needs_pclk ? MODEL_NEVER : m->now;
	} else {
		if (REG(m, REG_DLSWAP) == DLSWAP_LINE)
			period = div64_u64(period, REG(m, REG_VCYCLE));
		scan->swap_at = model_next_tick(scan->epoch, period, m->now);
	}
}

static bool driving_glass(const struct bt816_model *m)
{
	return m->scan.frame_ns && bt816_model_disp(m);
}

/* A panel that is enabled with no clock holds a DC voltage, and may retain the image. */
bool bt816_model_unclocked(const struct bt816_model *m)
{
	return m->booted && bt816_model_disp(m) && !m->scan.frame_ns;
}

/* For when the host may have left it so. What a reset or a fault does is not held against it. */
void bt816_model_expect_clock(struct bt816_model *m)
{
	if (!m->scan.clock_due)
		m->scan.clock_due = m->now + UNCLOCKED_NS;
}

void bt816_model_check_clocked(struct bt816_model *m)
{
	if (!bt816_model_unclocked(m))
		m->scan.clock_due = 0;
	if (!m->scan.clock_due || m->now <= m->scan.clock_due)
		return;

	m->scan.clock_due = 0;
	model_report(&m->judge, RULE_PANEL_CLOCK, "DISP stays high %s",
		     m->power == BT816_POWER_ACTIVE ? "with no pixel clock" :
						      "with the core stopped");
}

static bool visible(const struct bt816_model *m)
{
	return driving_glass(m) && bt816_model_led_level(m);
}

static void tear(struct bt816_model *m)
{
	if (!visible(m) || m->scan.torn_in == m->counters.frames + 1)
		return;
	m->scan.torn_in = m->counters.frames + 1;
	m->counters.torn_frames++;
}

void bt816_model_count_tearing(struct bt816_model *m, u32 address, u32 len)
{
	if (bt816_model_any_marked(m->scan.shown, address, len))
		tear(m);
}

void bt816_model_swap(struct bt816_model *m)
{
	if (REG(m, REG_DLSWAP) == DLSWAP_LINE)
		tear(m);

	m->shown_list = !m->shown_list;
	if (m->config.swap_copies)
		memcpy(m->lists[!m->shown_list], m->lists[m->shown_list], BT816_RAM_DL_BYTES);
	bt816_model_load_list(m);

	m->scan.has_list = true;
	m->scan.recheck = true;
	m->scan.swap_at = MODEL_NEVER;
	m->counters.swaps++;
	REG(m, REG_DLSWAP) = 0;
	REG(m, REG_INT_FLAGS) |= INT_SWAP;
	bt816_model_schedule_copro(m);
}

static struct axis read_axis(const struct bt816_model *m, u32 cycle)
{
	const u32 *reg = &REG(m, cycle);

	return (struct axis){ reg[0], reg[1], reg[2], reg[3], reg[4] };
}

static bool timing_in(struct model_judge *judge, const char *what, s64 value, s64 low, s64 high)
{
	return model_in_range(judge, RULE_PANEL_TIMING, what, value, low, high);
}

static bool timing_fits(const struct bt816_model *m, struct model_judge *judge)
{
	struct axis h = read_axis(m, REG_HCYCLE), v = read_axis(m, REG_VCYCLE);
	s32 h_front = h.cycle - h.offset - h.size + h.sync0;
	s32 v_front = v.cycle - v.offset - v.size + v.sync0;

	if (!timing_in(judge, "REG_HOFFSET", h.offset, h.sync1, h.cycle - h.size - 1) ||
	    !timing_in(judge, "REG_VOFFSET", v.offset, v.sync1, v.cycle - v.size - 1))
		return false;
	if (m->config.width)
		return true;

	/* The back porches include the pulse, and must be exact in SYNC mode. */
	return timing_in(judge, "DCLK in Hz", bt816_model_system_hz(m) / REG(m, REG_PCLK),
			 8000000, 12000000) &&
	       timing_in(judge, "Thbp", h.offset - h.sync0, 43, 43) &&
	       timing_in(judge, "Thfp", h_front, 2, 75) &&
	       timing_in(judge, "Thw", h.sync1 - h.sync0, 2, 43) &&
	       timing_in(judge, "Tvbp", v.offset - v.sync0, 12, 12) &&
	       timing_in(judge, "Tvfp", v_front, 2, 37) &&
	       timing_in(judge, "Tvw", v.sync1 - v.sync0, 2, 12);
}

/* With no @judge, this only answers. */
static bool panel_fits(const struct bt816_model *m, struct model_judge *judge)
{
	u32 width = bt816_model_width(m), height = bt816_model_height(m);
	u32 polarity = m->config.panel_pclk_pol;

	return model_in_range(judge, RULE_PANEL_SIZE, "REG_HSIZE", REG(m, REG_HSIZE),
			      width, width) &&
	       model_in_range(judge, RULE_PANEL_SIZE, "REG_VSIZE", REG(m, REG_VSIZE),
			      height, height) &&
	       model_in_range(judge, RULE_PANEL_EDGE, "REG_PCLK_POL", REG(m, REG_PCLK_POL),
			      polarity, polarity) &&
	       timing_fits(m, judge);
}

static void check_shown_ram(struct bt816_model *m)
{
	u64 unwritten = 0;
	u32 i, address;

	for (i = 0; i < ARRAY_SIZE(m->written); i++)
		unwritten |= m->scan.shown[i] & ~m->written[i];

	/* A transform may skip pixels, so only drawing tells whether these are seen. */
	if (unwritten && bt816_model_find_unwritten(m, &address)) {
		bt816_model_blame(m)(&m->judge, RULE_UNWRITTEN_RAM,
				     "the LEDs show RAM_G at %06x, which was never written",
				     address);
		m->scan.unwritten_reported = true;
	}
}

/* The guide's speeds were never checked on a chip, so the second half of a line gets a remark. */
static void check_line_time(struct bt816_model *m)
{
	u32 needed = bt816_model_line_clocks(m), clocks = REG(m, REG_HCYCLE) * REG(m, REG_PCLK);

	if (2 * needed > clocks)
		model_report(&m->judge, needed > clocks ? RULE_LINE_TIME : RULE_LINE_MARGIN,
			     "a line needs %u clocks, and has %u", needed, clocks);
}

/* Judges the picture once a transaction or an event has changed it. */
void bt816_model_review(struct bt816_model *m)
{
	struct bt816_model_scan *scan = &m->scan;

	if (!scan->recheck)
		return;
	scan->recheck = false;
	scan->unwritten_reported &= visible(m);
	if (!driving_glass(m))
		return;

	model_in_range(&m->judge, RULE_FREQUENCY, "REG_FREQUENCY", REG(m, REG_FREQUENCY),
		       bt816_model_nominal_hz(m), bt816_model_nominal_hz(m));
	panel_fits(m, &m->judge);
	if (!scan->has_list) {
		model_report(&m->judge, RULE_NO_LIST, "DISP and REG_PCLK %u before any swap",
			     REG(m, REG_PCLK));
		return;
	}

	check_line_time(m);
	bt816_model_find_shown(m);
	if (visible(m) && !scan->unwritten_reported)
		check_shown_ram(m);
}

static u8 reverse_bits(u8 byte)
{
	byte = byte >> 4 | byte << 4;
	byte = (byte & 0xcc) >> 2 | (byte & 0x33) << 2;
	return (byte & 0xaa) >> 1 | (byte & 0x55) << 1;
}

/* REG_OUTBITS, with no dithering, and then REG_SWIZZLE. */
static void drive_pins(const struct bt816_model *m, u8 *pixel)
{
	u32 swizzle = REG(m, REG_SWIZZLE);
	u32 rotation = swizzle & BIT(3) ? (swizzle & BIT(2) ? 1 : 2) : 0;
	u8 channels[3];
	int i;

	for (i = 0; i < 3; i++) {
		u32 bits = model_bits(REG(m, REG_OUTBITS), 8 - 3 * i, 6 - 3 * i) ?: 8;

		channels[i] = pixel[i] & (0xff00 >> bits);
		if (swizzle & BIT(0))
			channels[i] = reverse_bits(channels[i]);
	}
	for (i = 0; i < 3; i++)
		pixel[swizzle & BIT(1) ? 2 - i : i] = channels[(i + rotation) % 3];
}

void bt816_model_glass(struct bt816_model *m, u64 now, u8 *rgb)
{
	u32 bytes = bt816_model_width(m) * bt816_model_height(m) * 3, seed = m->config.seed, i;

	bt816_model_advance(m, now);
	if (!visible(m) || !m->scan.has_list || !panel_fits(m, NULL)) {
		memset(rgb, 0, bytes);
		return;
	}

	/* What the list neither clears nor covers is undefined. */
	model_garbage(&seed, rgb, bytes);
	bt816_model_render(m, rgb);
	if (REG(m, REG_SWIZZLE) || REG(m, REG_OUTBITS))
		for (i = 0; i < bytes; i += 3)
			drive_pins(m, rgb + i);
}
