// SPDX-License-Identifier: GPL-2.0-only
/*
 * Sends a frame's changes: a scroll position and rectangles. They are timed by the
 * scan if that keeps them from tearing, and go at once otherwise.
 */

#include <linux/delay.h>
#include <linux/math64.h>

#include "ssd1963.h"

/* Drawing that changes less than this fraction of the panel does not wait for the scan. */
#define SSD1963_SMALL_CHANGE	16
/* An update of less than this fraction of the panel does not show the bus's speed. */
#define SSD1963_LEAST_SAMPLE	8
/* A slow update raises the estimate by at most this fraction: it may have been preempted. */
#define SSD1963_MOST_RISE	64
/* How often a task that wakes too late goes for a later frame. */
#define SSD1963_LATE_TRIES	3
#define SSD1963_WAKE_US		50
/*
 * The chip may take a scroll at once, or at its next sync pulse. Both give the same frame if
 * it is sent in the front porch, which on a WF70H is one line. So the end of that wait is busy.
 */
#define SSD1963_SPIN_US		150

static int ssd1963_write_rect(struct gram_cover *cover, const struct gram_frame *frame,
			      const struct drm_rect *rect)
{
	struct ssd1963 *ssd = container_of(cover, struct ssd1963, cover);
	int ret;

	ssd1963_note_write(ssd, container_of(frame, struct gram_shadow, frame), rect);
	ssd->meter.pixels += drm_rect_width(rect) * drm_rect_height(rect);
	ssd->meter.overhead += cover->rect_cost;

	ret = ssd1963_set_window(ssd, rect);
	if (ret)
		return ret;

	return ssd1963_bus_write_pixels(ssd->bus, gram_pixel(frame, rect->x1, rect->y1),
					drm_rect_width(rect), drm_rect_height(rect), frame->width);
}

static int ssd1963_write_scroll(struct ssd1963 *ssd, const struct gram_shadow *shadow)
{
	if (!shadow->moved)
		return 0;

	ssd->modes_changed = true;
	ssd->scroll = shadow->scroll;

	return ssd1963_scroll(ssd, shadow);
}

static int ssd1963_write_at_once(struct ssd1963 *ssd, const struct gram_shadow *shadow)
{
	int ret;

	ret = ssd1963_write_scroll(ssd, shadow);
	if (ret)
		return ret;

	return gram_cover_changes(&ssd->cover, shadow, ssd1963_write_rect);
}

static ktime_t ssd1963_earliest(const struct ssd1963_schedule *schedule, unsigned int index)
{
	return schedule->early + ssd1963_step(schedule, index)->earliest;
}

static void ssd1963_await_step(const struct ssd1963_schedule *schedule, unsigned int index)
{
	ktime_t time = ssd1963_earliest(schedule, index);
	s64 us = ktime_us_delta(time, ktime_get()) + 1;

	if (ssd1963_step(schedule, index)->scroll)
		us -= SSD1963_SPIN_US;
	if (us > 0)
		usleep_range(us, us + SSD1963_WAKE_US);

	us = ktime_us_delta(time, ktime_get()) + 1;
	if (us > 0)
		udelay(us);
}

/* Within an update, sends what the bus has queued. */
static int ssd1963_catch_up(struct ssd1963 *ssd)
{
	int ret = ssd1963_bus_flush(ssd->bus);

	ssd1963_bus_queue(ssd->bus);

	return ret;
}

static int ssd1963_write_step(struct ssd1963 *ssd, const struct gram_shadow *shadow,
			      const struct ssd1963_step *step)
{
	const struct ssd1963_plan *plan = &ssd->plan;
	struct drm_rect rect;
	unsigned int i;
	int ret = 0;

	if (step->scroll) {
		ret = ssd1963_write_scroll(ssd, shadow);
		if (ret)
			return ret;

		return ssd1963_catch_up(ssd);
	}

	for (i = 0; !ret && i < plan->count; i++)
		if (ssd1963_piece_clip(&plan->pieces[i], step, &rect))
			ret = ssd1963_write_rect(&ssd->cover, &shadow->frame, &rect);

	return ret;
}

static int ssd1963_write_timed(struct ssd1963 *ssd, const struct gram_shadow *shadow,
			       const struct ssd1963_schedule *schedule)
{
	unsigned int i;
	ktime_t start;
	int ret;

	for (i = 0; i < schedule->division->count; i++) {
		if (ktime_get() < ssd1963_earliest(schedule, i)) {
			ret = ssd1963_catch_up(ssd);
			if (ret)
				return ret;

			start = ktime_get();
			ssd1963_await_step(schedule, i);
			ssd->meter.start += ktime_get() - start;
		}

		ret = ssd1963_write_step(ssd, shadow, ssd1963_step(schedule, i));
		if (ret)
			return ret;
	}

	/* A whole frame sets the scroll position, even if that moves no line. */
	return ssd->plan.scrolls ? 0 : ssd1963_write_scroll(ssd, shadow);
}

static int ssd1963_plan_rect(struct gram_cover *cover, const struct gram_frame *frame,
			     const struct drm_rect *rect)
{
	return ssd1963_plan_add(&container_of(cover, struct ssd1963, cover)->plan, rect);
}

/* If the rectangles are too many for a plan, a higher price for each gives fewer. */
static bool ssd1963_make_plan(struct ssd1963 *ssd, const struct gram_shadow *shadow)
{
	unsigned int rect_cost = ssd->cover.rect_cost;
	int ret;

	for (;;) {
		ssd1963_plan_init(&ssd->plan, &ssd->scroll,
				  shadow->moved ? &shadow->scroll : &ssd->scroll);
		ret = gram_cover_changes(&ssd->cover, shadow, ssd1963_plan_rect);
		if (!ret || ssd->cover.rect_cost >= GRAM_MAX_GAP)
			break;
		ssd->cover.rect_cost *= 2;
	}
	ssd->cover.rect_cost = rect_cost;
	if (ret || (!ssd->plan.count && !ssd->plan.scrolls))
		return false;

	ssd1963_plan_divide(&ssd->plan, &ssd->scan.raster, shadow->frame.height,
			    ssd->meter.pixel_time, rect_cost);

	return true;
}

static bool ssd1963_is_worth_timing(const struct ssd1963 *ssd, const struct gram_shadow *shadow,
				    bool flip)
{
	u64 ns = mul_u32_u32(shadow->changed, ssd->meter.pixel_time) >> SSD1963_PIXEL_SHIFT;
	unsigned int pixels = shadow->frame.width * shadow->frame.height;

	if (!ssd1963_scan_is_known(ssd) || !ssd->meter.pixel_time ||
	    ns > 2 * ssd->scan.raster.frame_ns)
		return false;

	return flip || shadow->moved || shadow->changed >= pixels / SSD1963_SMALL_CHANGE;
}

static bool ssd1963_schedule(struct ssd1963 *ssd, struct ssd1963_schedule *schedule)
{
	ktime_t now = ktime_get();
	struct ssd1963_raster raster = ssd1963_scan_predict(ssd, now);

	return ssd1963_scan_is_known(ssd) &&
	       ssd1963_plan_schedule(&ssd->plan, &raster, now, schedule);
}

/* Waits until the plan can start. Returns 1 then, 0 if timing cannot help, or an error code. */
static int ssd1963_await_start(struct ssd1963 *ssd, struct ssd1963_schedule *schedule)
{
	unsigned int tries;
	int ret;

	/* Most small updates are so far from the scan that the last reading will do. */
	if (ssd1963_schedule(ssd, schedule) && schedule->division == ssd->plan.divisions &&
	    schedule->slack_ns >= SSD1963_AMPLE_SLACK_NS &&
	    ssd1963_earliest(schedule, 0) <= ktime_get())
		return 1;

	ret = ssd1963_scan_read(ssd);
	if (ret)
		return ret;

	for (tries = 0; tries < SSD1963_LATE_TRIES && ssd1963_schedule(ssd, schedule); tries++) {
		ssd1963_await_step(schedule, 0);
		if (ssd1963_schedule_slack(schedule, ktime_get()) >= 0)
			return 1;
	}

	return 0;
}

static void ssd1963_measure(struct ssd1963_meter *meter, const struct gram_frame *frame)
{
	u64 time;

	if (meter->pixels < frame->width * frame->height / SSD1963_LEAST_SAMPLE ||
	    meter->overhead > meter->pixels / SSD1963_LEAST_SAMPLE)
		return;

	time = div_u64((ktime_get() - meter->start) << SSD1963_PIXEL_SHIFT,
		       meter->pixels + meter->overhead);
	if (meter->pixel_time)
		time = min_t(u64, time, meter->pixel_time + meter->pixel_time / SSD1963_MOST_RISE);
	meter->pixel_time = min_t(u64, time, S32_MAX);
}

/* Needs the lock. The chip has room for one frame only, so flips too are written in place. */
int ssd1963_write_changes(struct ssd1963 *ssd, const struct gram_shadow *shadow, bool flip)
{
	struct ssd1963_meter *meter = &ssd->meter;
	struct ssd1963_schedule schedule;
	ktime_t start = ktime_get();
	int ret, error, timed = 0;

	if (meter->pulse_ns != ssd->bus->pulse_ns)
		*meter = (struct ssd1963_meter){ .pulse_ns = ssd->bus->pulse_ns };

	if (ssd1963_is_worth_timing(ssd, shadow, flip) && ssd1963_make_plan(ssd, shadow))
		timed = ssd1963_await_start(ssd, &schedule);
	if (timed < 0)
		return timed;

	meter->start = ktime_get();
	meter->pixels = 0;
	meter->overhead = 0;

	ssd1963_bus_queue(ssd->bus);
	ret = timed ? ssd1963_write_timed(ssd, shadow, &schedule) :
		      ssd1963_write_at_once(ssd, shadow);
	error = ssd1963_bus_flush(ssd->bus);
	if (ret)
		return ret;
	if (error)
		return error;

	ssd1963_measure(meter, &shadow->frame);
	if (timed)
		gram_vblank_note_flip(&ssd->gram, start, ssd1963_scan_vblank(ssd, schedule.wrap));

	return 0;
}
