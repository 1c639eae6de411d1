// SPDX-License-Identifier: GPL-2.0-only
/*
 * Vertical blanks, from a timer: the modules bring out no frame signal.
 *
 * They fall on the multiples of the frame time. DRM counts by their
 * timestamps, so the count is right after a late timer and after a pause.
 * DRM's own vblank timer is too new for the kernels that the boards run.
 */

#include <linux/math64.h>

#include <drm/drm_managed.h>
#include <drm/drm_vblank.h>

#include "gram_internal.h"

static ktime_t gram_last_vblank(struct gram_display *gram)
{
	return div_u64(ktime_get_ns(), gram->frame_ns) * gram->frame_ns;
}

static void gram_vblank_schedule(struct gram_display *gram)
{
	hrtimer_start(&gram->vblank_timer, ktime_add_ns(gram_last_vblank(gram), gram->frame_ns),
		      HRTIMER_MODE_ABS);
}

static enum hrtimer_restart gram_vblank_tick(struct hrtimer *timer)
{
	struct gram_display *gram = container_of(timer, struct gram_display, vblank_timer);

	/* Unlike a restart, this is safe against gram_vblank_enable() on another CPU. */
	if (READ_ONCE(gram->vblank_enabled)) {
		gram_vblank_schedule(gram);
		drm_crtc_handle_vblank(&gram->crtc);
	}

	return HRTIMER_NORESTART;
}

int gram_vblank_enable(struct drm_crtc *crtc)
{
	struct gram_display *gram = to_gram(crtc->dev);

	WRITE_ONCE(gram->vblank_enabled, true);
	gram_vblank_schedule(gram);

	return 0;
}

void gram_vblank_disable(struct drm_crtc *crtc)
{
	/* The timer lapses by itself. To wait for it would deadlock on our caller's lock. */
	WRITE_ONCE(to_gram(crtc->dev)->vblank_enabled, false);
}

bool gram_vblank_timestamp(struct drm_crtc *crtc, int *max_error, ktime_t *time, bool in_irq)
{
	*time = gram_last_vblank(to_gram(crtc->dev));

	return true;
}

/* Sends the commit's event at the next vblank, or now if the CRTC is off. */
void gram_vblank_arm_event(struct drm_crtc *crtc, struct drm_crtc_state *state)
{
	if (!state->event)
		return;

	spin_lock_irq(&crtc->dev->event_lock);
	if (drm_crtc_vblank_get(crtc))
		drm_crtc_send_vblank_event(crtc, state->event);
	else
		drm_crtc_arm_vblank_event(crtc, state->event);
	state->event = NULL;
	spin_unlock_irq(&crtc->dev->event_lock);
}

static void gram_vblank_release(struct drm_device *drm, void *unused)
{
	struct gram_display *gram = to_gram(drm);

	gram_vblank_disable(&gram->crtc);
	hrtimer_cancel(&gram->vblank_timer);
}

int gram_vblank_init(struct gram_display *gram)
{
	const struct drm_display_mode *mode = &gram->mode;
	int ret;

	gram->frame_ns = div_u64((u64)mode->htotal * mode->vtotal * NSEC_PER_MSEC, mode->clock);
	hrtimer_setup(&gram->vblank_timer, gram_vblank_tick, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);

	ret = drm_vblank_init(&gram->drm, 1);
	if (ret)
		return ret;

	return drmm_add_action_or_reset(&gram->drm, gram_vblank_release, NULL);
}
