// SPDX-License-Identifier: GPL-2.0-only
/* Takes a commit's pixels to the chip, which is powered and lit on the way. */

#include <linux/backlight.h>
#include <linux/dma-direction.h>
#include <linux/iosys-map.h>

#include <drm/drm_damage_helper.h>
#include <drm/drm_fb_helper.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem_atomic_helper.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_print.h>

#include "gram_internal.h"

/* How many commits in a row may be held back for a console that does not stop drawing. */
#define GRAM_MAX_HELD		2
#define GRAM_CONSOLE_TURN_US	500

static void gram_fetch_clip(struct gram_display *gram, struct drm_plane_state *state,
			    const struct drm_rect *clip)
{
	const struct iosys_map *map = &to_drm_shadow_plane_state(state)->data[0];
	const struct drm_framebuffer *fb = state->fb;
	unsigned int cpp = fb->format->cpp[0], count = drm_rect_width(clip);
	int left = clip->x1 + (state->src.x1 >> 16), top = state->src.y1 >> 16;
	int y;

	/*
	 * The client may be drawing, and its buffer may be uncached or
	 * unaligned. So each pixel is read once, and only copies are used.
	 */
	for (y = clip->y1; y < clip->y2; y++) {
		iosys_map_memcpy_from(gram->row, map,
				      (size_t)(top + y) * fb->pitches[0] + left * cpp, count * cpp);
		gram_frame_put_row(&gram->wanted, gram->rotation, clip->x1, y, gram->row,
				   fb->format->format, count);
	}
}

/* Updates the wanted frame, and adds to the unsent part of the picture. */
static int gram_fetch(struct gram_display *gram, struct drm_plane_state *old_state,
		      struct drm_plane_state *state)
{
	struct drm_rect clip, screen, *area = &gram->unsent;
	struct drm_atomic_helper_damage_iter iter;
	int ret;

	ret = drm_gem_fb_begin_cpu_access(state->fb, DMA_FROM_DEVICE);
	if (ret)
		return ret;

	drm_rect_init(&screen, 0, 0, gram->mode.hdisplay, gram->mode.vdisplay);

	if (!gram->shadow_valid) {
		gram_fetch_clip(gram, state, &screen);
		*area = screen;
	} else {
		drm_atomic_helper_damage_iter_init(&iter, old_state, state);
		drm_atomic_for_each_plane_damage(&iter, &clip) {
			/* A fractional source position rounds a clip outwards, off the screen. */
			drm_rect_translate(&clip, -(state->src.x1 >> 16), -(state->src.y1 >> 16));
			if (!drm_rect_intersect(&clip, &screen))
				continue;

			gram_fetch_clip(gram, state, &clip);
			if (drm_rect_visible(area))
				gram_rect_include(area, &clip);
			else
				*area = clip;
		}
	}

	drm_gem_fb_end_cpu_access(state->fb, DMA_FROM_DEVICE);

	return 0;
}

/* Whether the commit brings a finished picture, and not damage to the one on the screen. */
static bool gram_is_flip(struct drm_plane_state *old_state, struct drm_plane_state *state)
{
	return state->fb != old_state->fb || !drm_rect_equals(&state->src, &old_state->src) ||
	       !drm_plane_get_damage_clips_count(state);
}

/*
 * The console scrolls by redrawing, and a flush can catch it half way. Each half
 * would cost far more than the whole, so it is better to wait for the rest.
 * Damage that the console has noted since this commit began brings another one.
 */
static bool gram_console_is_drawing(struct gram_display *gram, struct drm_plane_state *state)
{
	struct drm_fb_helper *console = gram->drm.fb_helper;
	bool damaged;

	if (!console || console->fb != state->fb)
		return false;

	/* We may have taken its CPU. */
	usleep_range(GRAM_CONSOLE_TURN_US, 2 * GRAM_CONSOLE_TURN_US);

	spin_lock_irq(&console->damage_lock);
	damaged = console->damage_clip.x1 < console->damage_clip.x2 &&
		  console->damage_clip.y1 < console->damage_clip.y2;
	spin_unlock_irq(&console->damage_lock);

	return damaged;
}

static int gram_send_whole(struct gram_display *gram)
{
	gram_shadow_replace(&gram->shadow, &gram->wanted);

	return gram->funcs->update(gram, &gram->shadow, true);
}

static int gram_send(struct gram_display *gram, bool flip)
{
	struct gram_shadow *shadow = &gram->shadow;
	struct drm_rect area = gram->unsent;
	int ret = 0;

	drm_rect_rotate(&area, gram->mode.hdisplay, gram->mode.vdisplay, gram->rotation);
	drm_rect_init(&gram->unsent, 0, 0, 0, 0);
	gram->held = 0;

	if (gram->shadow_valid) {
		gram_shadow_update(shadow, &gram->wanted, area.y1, area.y2);
		if (shadow->changed || shadow->moved)
			ret = gram->funcs->update(gram, shadow, flip);
	} else {
		ret = gram_send_whole(gram);
	}

	if (ret == -EAGAIN)
		ret = gram_send_whole(gram);
	gram->shadow_valid = !ret;

	return ret;
}

static int gram_update(struct gram_display *gram, struct drm_plane_state *old_state,
		       struct drm_plane_state *state)
{
	bool flip = gram_is_flip(old_state, state);
	int ret;

	if (READ_ONCE(gram->retired))
		return 0;

	if (!gram->powered) {
		ret = gram->funcs->power_on(gram);
		if (ret)
			return ret;
		gram->powered = true;
	}

	ret = gram_fetch(gram, old_state, state);
	if (ret)
		return ret;

	if (gram->shown && gram->shadow_valid && !flip && gram_console_is_drawing(gram, state) &&
	    gram->held++ < GRAM_MAX_HELD)
		return 0;

	ret = gram_send(gram, flip);
	if (ret || gram->shown)
		return ret;

	ret = gram->funcs->show(gram);
	if (ret)
		return ret;

	ret = backlight_enable(gram->backlight);
	gram->shown = !ret;

	return ret;
}

/* Makes the glass show @state. After an error, the next call sends the whole frame. */
void gram_flush(struct gram_display *gram, struct drm_plane_state *old_state,
		struct drm_plane_state *state)
{
	int ret = gram_update(gram, old_state, state);

	if (ret)
		gram->shadow_valid = false;

	/* Once only: if the console is on this display, each message is another update. */
	if (ret && !gram->failing)
		drm_err(&gram->drm, "cannot update the display: %pe\n", ERR_PTR(ret));
	gram->failing = ret;
}

void gram_power_off(struct gram_display *gram)
{
	if (!gram->powered)
		return;

	backlight_disable(gram->backlight);
	gram->funcs->power_off(gram);
	gram->powered = false;
	gram->shown = false;
	gram->shadow_valid = false;
}
