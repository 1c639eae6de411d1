// SPDX-License-Identifier: GPL-2.0-only
/*
 * Vertical blanks, from a timer: the modules bring out no frame signal.
 *
 * If the chip flips pages by itself, the timer follows it. The period comes from
 * the chip's clock, which may be several per cent off. The phase is steered so
 * that each vblank falls just after the chip's flip. If the chip tells its scan
 * line instead, the timer follows that.
 *
 * DRM's own vblank timer is too new for the kernels that the boards run.
 */

#include <linux/export.h>
#include <linux/math64.h>

#include <drm/drm_managed.h>
#include <drm/drm_vblank.h>

#include "gram_internal.h"

/* A frame is divided into slots, and the chip is polled at their boundaries. */
#define GRAM_SLOTS			32
/* In step, the chip flips between two slots and one slot before the vblank. */
#define GRAM_FLIP_SLOT			2
/* A small error is corrected by this fraction of a frame at a time, to keep the pace even. */
#define GRAM_SLEW			400
#define GRAM_FLIP_TIMEOUT_FRAMES	4

/* The time between two readings of the chip's clock. Its 32 bits last for about a minute. */
#define GRAM_FIRST_SPAN_MS		30
#define GRAM_SPAN_MS			1000
#define GRAM_MAX_SPAN_MS		30000
/* A period that is off by more than this fraction comes from a wrong reading. */
#define GRAM_MAX_CLOCK_ERROR		10

/* Counts the vblanks that have passed. Needs the lock. */
static void gram_vblank_advance(struct gram_vblank *vblank)
{
	ktime_t now = ktime_get();
	u64 skipped;

	if (now < vblank->next)
		return;

	skipped = div_u64(now - vblank->next, vblank->period_ns);
	vblank->count += skipped + 1;
	vblank->last = vblank->next + skipped * vblank->period_ns;
	vblank->next = vblank->last + vblank->period_ns;
}

static void gram_vblank_schedule(struct gram_vblank *vblank)
{
	if (vblank->enabled)
		hrtimer_start(&vblank->timer, vblank->next, HRTIMER_MODE_ABS);
}

static enum hrtimer_restart gram_vblank_tick(struct hrtimer *timer)
{
	struct gram_display *gram = container_of(timer, struct gram_display, vblank.timer);
	struct gram_vblank *vblank = &gram->vblank;
	unsigned long flags;

	/* Unlike a restart, this is safe against gram_vblank_enable() on another CPU. */
	spin_lock_irqsave(&vblank->lock, flags);
	gram_vblank_advance(vblank);
	gram_vblank_schedule(vblank);
	spin_unlock_irqrestore(&vblank->lock, flags);

	drm_crtc_handle_vblank(&gram->crtc);

	return HRTIMER_NORESTART;
}

/* Once disabled, the timer lapses by itself. To wait for it would deadlock on DRM's lock. */
static void gram_vblank_set_enabled(struct gram_vblank *vblank, bool enabled)
{
	unsigned long flags;

	spin_lock_irqsave(&vblank->lock, flags);
	vblank->enabled = enabled;
	gram_vblank_advance(vblank);
	gram_vblank_schedule(vblank);
	spin_unlock_irqrestore(&vblank->lock, flags);
}

int gram_vblank_enable(struct drm_crtc *crtc)
{
	gram_vblank_set_enabled(&to_gram(crtc->dev)->vblank, true);

	return 0;
}

void gram_vblank_disable(struct drm_crtc *crtc)
{
	gram_vblank_set_enabled(&to_gram(crtc->dev)->vblank, false);
}

u32 gram_vblank_counter(struct drm_crtc *crtc)
{
	struct gram_vblank *vblank = &to_gram(crtc->dev)->vblank;
	unsigned long flags;
	u32 count;

	spin_lock_irqsave(&vblank->lock, flags);
	gram_vblank_advance(vblank);
	count = vblank->count;
	spin_unlock_irqrestore(&vblank->lock, flags);

	return count;
}

static ktime_t gram_vblank_last(struct gram_vblank *vblank)
{
	unsigned long flags;
	ktime_t last;

	spin_lock_irqsave(&vblank->lock, flags);
	gram_vblank_advance(vblank);
	last = vblank->last;
	spin_unlock_irqrestore(&vblank->lock, flags);

	return last;
}

bool gram_vblank_timestamp(struct drm_crtc *crtc, int *max_error, ktime_t *time, bool in_irq)
{
	*time = gram_vblank_last(&to_gram(crtc->dev)->vblank);

	return true;
}

/* For a chip that has just been powered: neither its clock nor its phase is known. */
void gram_vblank_restart(struct gram_display *gram)
{
	gram->vblank.first_poll = GRAM_SLOTS;
	gram->vblank.span_ms = GRAM_FIRST_SPAN_MS;
	gram->vblank.reading = (struct gram_clock_reading){ };
}

static u32 gram_nominal_period_ns(const struct drm_display_mode *mode)
{
	return div_u64((u64)mode->htotal * mode->vtotal * NSEC_PER_MSEC, mode->clock);
}

/* Takes the period from two readings of the chip's clock, if a new reading is due. */
int gram_vblank_calibrate(struct gram_display *gram)
{
	u32 nominal = gram_nominal_period_ns(&gram->mode);
	struct gram_vblank *vblank = &gram->vblank;
	struct gram_clock_reading old = vblank->reading, new = { .time = ktime_get() };
	s64 span_ms = ktime_ms_delta(new.time, old.time), period, doubt;
	u32 ticks;
	int ret;

	if (!gram->funcs->read_clock || (old.time && span_ms < vblank->span_ms))
		return 0;

	ret = gram->funcs->read_clock(gram, &new.ticks);
	if (ret)
		return ret;
	new.duration = ktime_get() - new.time;
	vblank->reading = new;

	ticks = new.ticks - old.ticks;
	if (!old.time || span_ms > GRAM_MAX_SPAN_MS || !ticks)
		return 0;

	/* Each reading was taken at some moment of its transfer. */
	period = mul_u64_u32_div(new.time - old.time + (new.duration - old.duration) / 2,
				 gram->ticks_per_frame, ticks);
	doubt = mul_u64_u32_div((new.duration + old.duration) / 2, gram->ticks_per_frame, ticks);
	if (abs(period - nominal) > nominal / GRAM_MAX_CLOCK_ERROR)
		return 0;

	spin_lock_irq(&vblank->lock);
	gram_vblank_advance(vblank);
	if (abs(period - vblank->period_ns) > doubt)
		vblank->period_ns = period;
	spin_unlock_irq(&vblank->lock);
	vblank->span_ms = GRAM_SPAN_MS;

	return 0;
}

/* The chip has flipped between @after and @before. Moves the vblanks if they disagree. */
static void gram_vblank_steer(struct gram_vblank *vblank, ktime_t after, ktime_t before)
{
	s32 period = vblank->period_ns, slot = period / GRAM_SLOTS, slew = period / GRAM_SLEW;
	s64 error = 0;
	ktime_t ideal;

	spin_lock_irq(&vblank->lock);
	gram_vblank_advance(vblank);

	/* Of the ideal times for a flip, the one nearest to the interval. */
	ideal = vblank->next - GRAM_FLIP_SLOT * slot + slot / 2;
	while (ideal - before > after - (ideal - period))
		ideal -= period;

	if (ideal > before)
		error = before - ideal;
	else if (ideal < after)
		error = after - ideal;

	vblank->next += abs(error) > slot ? error : clamp_t(s32, error, -slew, slew);
	gram_vblank_schedule(vblank);
	spin_unlock_irq(&vblank->lock);
}

/* Returns the time of the first poll. */
static ktime_t gram_vblank_first_poll(struct gram_vblank *vblank, ktime_t now)
{
	u32 slot = vblank->period_ns / GRAM_SLOTS;
	ktime_t due = gram_vblank_last(vblank) + vblank->period_ns;

	/* This frame's flip has just been missed. */
	if (now > due - slot)
		due += vblank->period_ns;

	return due - min_t(u32, vblank->first_poll, div_u64(due - now, slot)) * slot;
}

/**
 * gram_await_scanout - wait for the chip's own page flip
 * @gram: the display, from within &gram_funcs.update
 * @pending: returns 1 until the chip has flipped, then 0; or an error code
 *
 * To wait for the chip and then for the timer would halve the flip rate
 * whenever the two drift apart, so this also keeps the timer in step.
 *
 * Return: 0 or an error code.
 */
int gram_await_scanout(struct gram_display *gram, int (*pending)(struct gram_display *gram))
{
	struct gram_vblank *vblank = &gram->vblank;
	u32 slot = vblank->period_ns / GRAM_SLOTS;
	ktime_t start = ktime_get(), after = start, poll = gram_vblank_first_poll(vblank, start);
	ktime_t now;
	int ret;

	for (;;) {
		s64 us = ktime_us_delta(poll, ktime_get());

		if (us > 0)
			usleep_range(us, us + slot / NSEC_PER_USEC / 8);

		now = ktime_get();
		ret = pending(gram);
		if (ret < 0)
			return ret;
		if (!ret)
			break;
		if (now - start > (s64)GRAM_FLIP_TIMEOUT_FRAMES * vblank->period_ns)
			return -ETIMEDOUT;

		after = now;
		poll = max(poll + slot, now + slot / 2);
	}
	gram_vblank_steer(vblank, after, ktime_get());

	/* Polls cost bus time, so they start early only while the first one comes too late. */
	vblank->first_poll = after == start ? min(2 * vblank->first_poll, GRAM_SLOTS) :
					      GRAM_FLIP_SLOT;
	vblank->flipped_after = after;

	return gram_vblank_calibrate(gram);
}
EXPORT_SYMBOL_GPL(gram_await_scanout);

/**
 * gram_vblank_in_use - tell whether vblanks are being delivered
 * @gram: the display
 *
 * Return: false if no client has asked for one lately, so that their phase does not matter.
 */
bool gram_vblank_in_use(const struct gram_display *gram)
{
	return READ_ONCE(gram->vblank.enabled);
}
EXPORT_SYMBOL_GPL(gram_vblank_in_use);

/**
 * gram_vblank_follow - keep the vblanks in step with the chip's scan
 * @gram: the display
 * @time: the earliest time at which some vblank of the chip may have begun
 * @doubt_ns: how much later that may have been
 * @period_ns: the time of the chip's frame
 */
void gram_vblank_follow(struct gram_display *gram, ktime_t time, u32 doubt_ns, u32 period_ns)
{
	s32 period = period_ns, slot = period / GRAM_SLOTS, slew = period / GRAM_SLEW;
	struct gram_vblank *vblank = &gram->vblank;
	s32 error, excess;

	spin_lock_irq(&vblank->lock);
	gram_vblank_advance(vblank);
	vblank->period_ns = period;

	div_s64_rem(time + doubt_ns / 2 - vblank->next, period, &error);
	if (abs(error) > period / 2)
		error += error < 0 ? period : -period;

	/* An even pace matters more than half a slot. */
	excess = abs(error) - (s32)doubt_ns / 2;
	if (excess > slot)
		vblank->next += error;
	else if (excess > slot / 2)
		vblank->next += clamp(error, -slew, slew);
	gram_vblank_schedule(vblank);
	spin_unlock_irq(&vblank->lock);
}
EXPORT_SYMBOL_GPL(gram_vblank_follow);

/**
 * gram_vblank_note_flip - say which frame is the first to show an update
 * @gram: the display, from within &gram_funcs.update
 * @start: when the update began
 * @time: about when the vblank before that frame falls
 *
 * Writes that stay ahead of the scan may end after that vblank. The commit's event then
 * goes at once, and does not wait for the next one.
 */
void gram_vblank_note_flip(struct gram_display *gram, ktime_t start, ktime_t time)
{
	gram->vblank.flipped_after = max(start, time - gram->vblank.period_ns / 2);
}
EXPORT_SYMBOL_GPL(gram_vblank_note_flip);

/*
 * Sends the commit's event at the next vblank. It goes at once if the CRTC is
 * off, or if the chip has flipped and its vblank has already passed.
 */
void gram_vblank_arm_event(struct drm_crtc *crtc, struct drm_crtc_state *state)
{
	struct gram_vblank *vblank = &to_gram(crtc->dev)->vblank;
	ktime_t flipped_after = vblank->commit_flipped_after;

	vblank->commit_flipped_after = 0;
	if (!state->event)
		return;

	spin_lock_irq(&crtc->dev->event_lock);
	if (drm_crtc_vblank_get(crtc)) {
		drm_crtc_send_vblank_event(crtc, state->event);
	} else if (flipped_after && gram_vblank_last(vblank) > flipped_after) {
		drm_crtc_accurate_vblank_count(crtc);
		drm_crtc_send_vblank_event(crtc, state->event);
		drm_crtc_vblank_put(crtc);
	} else {
		drm_crtc_arm_vblank_event(crtc, state->event);
	}
	state->event = NULL;
	spin_unlock_irq(&crtc->dev->event_lock);
}

static void gram_vblank_release(struct drm_device *drm, void *unused)
{
	struct gram_display *gram = to_gram(drm);

	gram_vblank_disable(&gram->crtc);
	hrtimer_cancel(&gram->vblank.timer);
}

int gram_vblank_init(struct gram_display *gram)
{
	struct gram_vblank *vblank = &gram->vblank;
	int ret;

	spin_lock_init(&vblank->lock);
	hrtimer_setup(&vblank->timer, gram_vblank_tick, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);
	vblank->period_ns = gram_nominal_period_ns(&gram->mode);

	gram->drm.max_vblank_count = U32_MAX;
	ret = drm_vblank_init(&gram->drm, 1);
	if (ret)
		return ret;

	return drmm_add_action_or_reset(&gram->drm, gram_vblank_release, NULL);
}
