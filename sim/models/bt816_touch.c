// SPDX-License-Identifier: GPL-2.0-only
/* BT816: the resistive sensor and the engine that samples it. */

#include "bt816_private.h"

#define SAMPLE_NS	MODEL_MS
#define RAW_STEPS	1024

enum bt816_touch_mode {
	TOUCHMODE_OFF,
	TOUCHMODE_ONESHOT,
	TOUCHMODE_FRAME,
	TOUCHMODE_CONTINUOUS,
};

struct sample {
	bool firm;
	u32 xy, rz;
};

static bool engine_runs(const struct bt816_model *m)
{
	return m->power == BT816_POWER_ACTIVE && !(REG(m, REG_CPURESET) & CPURESET_TOUCH);
}

static u32 to_raw(const struct bt816_model *m, u32 pixel, u32 pixels, bool invert)
{
	u32 margin = m->config.touch_margin, raw;

	pixel = model_min(pixel, pixels - 1);
	raw = margin + (2 * pixel + 1) * (RAW_STEPS - 2 * margin) / (2 * pixels);
	return invert ? RAW_STEPS - 1 - raw : raw;
}

void bt816_model_touch(struct bt816_model *m, bool down, u32 x, u32 y, u64 now)
{
	u32 across = to_raw(m, x, bt816_model_width(m), m->config.touch_invert_x);
	u32 along = to_raw(m, y, bt816_model_height(m), m->config.touch_invert_y);

	bt816_model_advance(m, now);

	/* Touch detection works even when nothing is sampled. */
	if (down && !m->touch.down && engine_runs(m) &&
	    (m->config.touch_irq_early || REG(m, REG_TOUCH_MODE) < TOUCHMODE_FRAME))
		REG(m, REG_INT_FLAGS) |= INT_TOUCH;

	m->touch.down = down;
	m->touch.xy = m->config.touch_swap_xy ? along << 16 | across : across << 16 | along;
}

void bt816_model_set_touch_rz(struct bt816_model *m, u32 rz, u64 now)
{
	bt816_model_advance(m, now);
	m->touch.rz = model_min(rz, TOUCH_NO_RZ - 1);
}

void bt816_model_touch_mode_written(struct bt816_model *m)
{
	bool one_shot = REG(m, REG_TOUCH_MODE) == TOUCHMODE_ONESHOT;

	m->touch.one_shot_at = one_shot ? m->now + SAMPLE_NS : MODEL_NEVER;
}

static struct sample measure(const struct bt816_model *m)
{
	bool firm = m->touch.down && m->touch.rz <= REG(m, REG_TOUCH_RZTHRESH);

	if (firm || (m->touch.down && m->config.touch_light_shows_xy))
		return (struct sample){ firm, m->touch.xy, m->touch.rz };
	return (struct sample){ false, TOUCH_NO_XY, TOUCH_NO_RZ };
}

static u32 transform(const struct bt816_model *m, u32 first, u32 xy)
{
	const u32 *reg = &REG(m, first);

	return ((s64)(s32)reg[0] * (xy >> 16) + (s64)(s32)reg[1] * (xy & 0xffff) +
		(s32)reg[2]) >> 16 & 0xffff;
}

static u32 screen_xy(const struct bt816_model *m, const struct sample *s)
{
	if (!s->firm)
		return TOUCH_NO_SCREEN_XY;
	return transform(m, REG_TOUCH_TRANSFORM_A, s->xy) << 16 |
	       transform(m, REG_TOUCH_TRANSFORM_D, s->xy);
}

static u32 direct_xy(const struct bt816_model *m)
{
	return m->touch.down ? m->touch.xy : TOUCH_NO_DIRECT_XY;
}

static bool converts(const struct bt816_model *m)
{
	return m->touch.down || m->config.touch_conv_when_idle;
}

/* Samples that would change nothing are skipped, so an idle chip costs no time. */
static bool sample_matters(const struct bt816_model *m)
{
	struct sample s = measure(m);

	return s.firm != m->touch.sensed || s.xy != m->touch.late_xy ||
	       s.xy != REG(m, REG_TOUCH_RAW_XY) || s.rz != REG(m, REG_TOUCH_RZ) ||
	       screen_xy(m, &s) != REG(m, REG_TOUCH_SCREEN_XY) ||
	       direct_xy(m) != REG(m, REG_TOUCH_DIRECT_XY) ||
	       (converts(m) && !(REG(m, REG_INT_FLAGS) & INT_CONVCOMPLETE));
}

u64 bt816_model_next_sample(const struct bt816_model *m)
{
	bool by_frame = REG(m, REG_TOUCH_MODE) == TOUCHMODE_FRAME;
	u64 period = by_frame ? m->scan.frame_ns : SAMPLE_NS;
	u64 epoch = by_frame ? m->scan.epoch : m->clock_epoch;

	if (!engine_runs(m))
		return MODEL_NEVER;
	if (REG(m, REG_TOUCH_MODE) < TOUCHMODE_FRAME)
		return m->touch.one_shot_at;
	if (!period || !sample_matters(m))
		return MODEL_NEVER;
	return model_next_tick(epoch, period, m->now);
}

void bt816_model_sample(struct bt816_model *m)
{
	struct sample s = measure(m);

	if (s.firm != m->touch.sensed &&
	    (s.firm ? !m->config.touch_irq_early : m->config.touch_irq_on_release))
		REG(m, REG_INT_FLAGS) |= INT_TOUCH;
	if (converts(m))
		REG(m, REG_INT_FLAGS) |= INT_CONVCOMPLETE;

	REG(m, REG_TOUCH_RAW_XY) = m->config.touch_torn_burst ? m->touch.late_xy : s.xy;
	REG(m, REG_TOUCH_RZ) = s.rz;
	REG(m, REG_TOUCH_SCREEN_XY) = screen_xy(m, &s);
	REG(m, REG_TOUCH_DIRECT_XY) = direct_xy(m);
	m->touch.late_xy = s.xy;
	m->touch.sensed = s.firm;
	m->touch.one_shot_at = MODEL_NEVER;
}
