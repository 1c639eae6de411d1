// SPDX-License-Identifier: GPL-2.0-only
/* Copies a commit's pixels into the wanted frame, and has them sent. */

#include <linux/cleanup.h>
#include <linux/console.h>
#include <linux/dma-buf.h>
#include <linux/export.h>
#include <linux/iosys-map.h>

#include <drm/drm_damage_helper.h>
#include <drm/drm_fb_helper.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem_atomic_helper.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_vblank.h>

#include "gram_internal.h"

#define GRAM_CONSOLE_POLL_US	500
#define GRAM_CONSOLE_LIMIT_MS	100
/* The time that a client may take to draw the next frame of a stream. */
#define GRAM_STREAM_FRAMES	2

/* Copies a rectangle of the framebuffer, and adds what is visible of it to the unsent area. */
static void gram_fetch_clip(struct gram_display *gram, struct drm_plane_state *state,
			    struct drm_rect clip)
{
	const struct drm_rect screen = DRM_RECT_INIT(0, 0, gram->mode.hdisplay,
						     gram->mode.vdisplay);
	const struct iosys_map *map = &to_drm_shadow_plane_state(state)->data[0];
	int left = state->src.x1 >> 16, top = state->src.y1 >> 16;
	const struct drm_framebuffer *fb = state->fb;
	unsigned int cpp = fb->format->cpp[0], count;
	int y;

	drm_rect_translate(&clip, -left, -top);
	if (!drm_rect_intersect(&clip, &screen))
		return;

	/*
	 * The client may be drawing, and its buffer may be uncached or
	 * unaligned. So each pixel is read once, and only copies are used.
	 */
	count = drm_rect_width(&clip);
	for (y = clip.y1; y < clip.y2; y++) {
		size_t offset = (size_t)(top + y) * fb->pitches[0] + (left + clip.x1) * cpp;

		iosys_map_memcpy_from(gram->row, map, offset, count * cpp);
		gram_frame_put_row(&gram->wanted, gram->rotation, clip.x1, y, gram->row,
				   fb->format->format, count);
	}

	gram_rect_add(&gram->unsent, &clip);
}

/* Clips may overlap, and so may @more. If they add up to their bounding box, that is less work. */
static void gram_fetch_damage(struct gram_display *gram, struct drm_plane_state *old_state,
			      struct drm_plane_state *state, struct drm_rect more)
{
	u64 pixels = drm_rect_width(&more) * drm_rect_height(&more);
	struct drm_atomic_helper_damage_iter iter;
	struct drm_rect clip, box = more;

	drm_atomic_helper_damage_iter_init(&iter, old_state, state);
	drm_atomic_for_each_plane_damage(&iter, &clip) {
		pixels += drm_rect_width(&clip) * drm_rect_height(&clip);
		gram_rect_add(&box, &clip);
	}

	if (pixels >= drm_rect_width(&box) * drm_rect_height(&box)) {
		gram_fetch_clip(gram, state, box);
		return;
	}

	gram_fetch_clip(gram, state, more);
	drm_atomic_helper_damage_iter_init(&iter, old_state, state);
	drm_atomic_for_each_plane_damage(&iter, &clip)
		gram_fetch_clip(gram, state, clip);
}

/*
 * Has the exporter of an imported buffer synchronise the CPU's cache.
 *
 * drm_gem_fb_begin_cpu_access() would also wait for the buffer's implicit
 * fences, with no limit, and fail on a signal. The commit has already waited
 * for the fences that count, and can no longer fail or be restarted.
 */
static int gram_begin_cpu_access(struct drm_framebuffer *fb)
{
	struct dma_buf_attachment *import = drm_gem_fb_get_obj(fb, 0)->import_attach;

	if (!import || !import->dmabuf->ops->begin_cpu_access)
		return 0;

	return import->dmabuf->ops->begin_cpu_access(import->dmabuf, DMA_FROM_DEVICE);
}

/* Whether the commit brings a finished picture, and not damage to the one on the screen. */
static bool gram_is_flip(struct drm_plane_state *old_state, struct drm_plane_state *state)
{
	return state->fb != old_state->fb || !drm_rect_equals(&state->src, &old_state->src) ||
	       !drm_plane_get_damage_clips_count(state);
}

/* What has been drawn on the console since its commit began. */
static struct drm_rect gram_console_damage(struct drm_fb_helper *console)
{
	const struct drm_clip_rect *clip = &console->damage_clip;
	struct drm_rect damage = { };

	spin_lock_irq(&console->damage_lock);
	if (clip->x1 < clip->x2 && clip->y1 < clip->y2)
		damage = (struct drm_rect){ clip->x1, clip->y1, clip->x2, clip->y2 };
	spin_unlock_irq(&console->damage_lock);

	return damage;
}

/*
 * The console scrolls by redrawing, and a commit can catch it half way. Each
 * half would cost far more bus time than the whole. So this waits for the rest,
 * and returns the damage that came meanwhile.
 *
 * The console holds its lock while it draws, and drops it between a line's text
 * and its scroll. An application on the framebuffer device can only be seen by
 * its growing damage, and may never pause. So the wait outside that lock is at
 * most a quarter of a frame, which leaves the frame rate as it is.
 */
static struct drm_rect gram_await_console(struct gram_display *gram, struct drm_plane_state *state)
{
	s64 patience_ns = NSEC_PER_SEC / drm_mode_vrefresh(&gram->mode) / 4;
	struct drm_fb_helper *console = gram->drm.fb_helper;
	ktime_t start = ktime_get(), now = start, last;
	struct drm_rect damage = { }, before;
	bool locked, was_locked = false, more;

	if (!console || console->fb != state->fb)
		return damage;

	do {
		last = now;
		usleep_range(GRAM_CONSOLE_POLL_US, 2 * GRAM_CONSOLE_POLL_US);
		now = ktime_get();

		locked = is_console_locked();
		was_locked |= locked;
		if (!locked)
			patience_ns -= now - last;

		before = damage;
		damage = gram_console_damage(console);
		more = locked ||
		       (patience_ns > 0 && (was_locked || !drm_rect_equals(&damage, &before)));
	} while (more && ktime_ms_delta(now, start) < GRAM_CONSOLE_LIMIT_MS);

	return damage;
}

/**
 * gram_commit_is_waiting - whether a slow check should give way
 * @gram: the display, from within one of its &gram_funcs
 *
 * Return: whether a commit is held up.
 */
bool gram_commit_is_waiting(const struct gram_display *gram)
{
	return READ_ONCE(gram->commits.waiting);
}
EXPORT_SYMBOL_GPL(gram_commit_is_waiting);

/**
 * gram_commit_is_in_stream - whether the bus is what limits a client's frame rate
 * @gram: the display, from within &gram_funcs.update
 *
 * Return: whether this commit closely follows one that took longer than a frame to send.
 */
bool gram_commit_is_in_stream(const struct gram_display *gram)
{
	return gram->commits.in_stream;
}
EXPORT_SYMBOL_GPL(gram_commit_is_in_stream);

/**
 * gram_may_run_ahead - whether a flip may end before the chip has made it
 * @gram: the display, from within &gram_funcs.update, with the chip's flip requested
 * @sending: how long the pixels took
 *
 * While a client streams frames that each take longer than a frame to send, the
 * bus would idle between the last pixel and the vblank. So the event goes at
 * once, with the latest vblank, and the picture follows at the next. The client's
 * buffers were copied long before. A commit without an event always waits.
 *
 * Return: true if the driver need not call gram_await_scanout(). It must then
 * spare the RAM of both pictures until the chip has flipped.
 */
bool gram_may_run_ahead(struct gram_display *gram, ktime_t sending)
{
	gram->commits.slow = sending > gram->vblank.period_ns;
	if (!gram->commits.slow || !gram->commits.in_stream || gram->state != GRAM_SHOWING)
		return false;

	/* A vblank has passed since then, which is what releases the event. */
	gram->vblank.flipped_after = ktime_sub(ktime_get(), sending);

	return true;
}
EXPORT_SYMBOL_GPL(gram_may_run_ahead);

static void gram_present_commit(struct gram_display *gram, bool flip, bool has_event)
{
	struct gram_commits *commits = &gram->commits;

	commits->in_stream = has_event && ktime_before(ktime_get(), commits->stream_ends);
	commits->slow = false;
	gram->vblank.flipped_after = 0;

	gram_present(gram, flip);

	gram->vblank.commit_flipped_after = gram->vblank.flipped_after;
	commits->in_stream = false;
	commits->stream_ends = has_event && commits->slow ?
		ktime_add_ns(ktime_get(), (u64)GRAM_STREAM_FRAMES * gram->vblank.period_ns) : 0;
}

/* Makes the panel show @state. If the chip fails, the watchdog goes on trying. */
static void gram_show_plane(struct gram_display *gram, struct drm_plane_state *old_state,
			    struct drm_plane_state *state, struct drm_rect more_damage)
{
	const struct drm_pending_vblank_event *event = gram->crtc.state->event;
	bool has_event = event && event->base.file_priv;

	WRITE_ONCE(gram->commits.waiting, true);
	guard(mutex)(&gram->lock);
	WRITE_ONCE(gram->commits.waiting, false);

	if (gram->state == GRAM_RETIRED)
		return;

	if (gram->state == GRAM_OFF) {
		/* First, since it is slow, and the console may draw on meanwhile. */
		gram_power_on(gram);
		gram_fetch_clip(gram, state,
				DRM_RECT_INIT(0, 0, state->fb->width, state->fb->height));
	} else {
		gram_fetch_damage(gram, old_state, state, more_damage);
	}

	if (!gram_is_failing(gram))
		gram_present_commit(gram, gram_is_flip(old_state, state), has_event);

	gram_watchdog_start(gram);
}

void gram_flush(struct gram_display *gram, struct drm_plane_state *old_state,
		struct drm_plane_state *state)
{
	struct drm_rect more_damage = { };
	int ret;

	if (!gram_is_flip(old_state, state))
		more_damage = gram_await_console(gram, state);

	/* The buffer is mapped in any case, and a few stale pixels are better than no frame. */
	ret = gram_begin_cpu_access(state->fb);
	if (ret)
		gram_log(gram, err, "cannot synchronise the framebuffer: %pe\n", ERR_PTR(ret));

	gram_show_plane(gram, old_state, state, more_damage);

	if (!ret)
		drm_gem_fb_end_cpu_access(state->fb, DMA_FROM_DEVICE);
}
