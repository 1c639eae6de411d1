// SPDX-License-Identifier: GPL-2.0-only
/* Takes a commit's pixels to the chip, which is powered and lit on the way. */

#include <linux/backlight.h>
#include <linux/dma-direction.h>
#include <linux/iosys-map.h>

#include <drm/drm_damage_helper.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem_atomic_helper.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_print.h>

#include "gram_internal.h"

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

/* Updates the wanted frame, and sets @area to the part of the glass that may differ. */
static int gram_fetch(struct gram_display *gram, struct drm_plane_state *old_state,
		      struct drm_plane_state *state, struct drm_rect *area)
{
	struct drm_atomic_helper_damage_iter iter;
	struct drm_rect clip, screen;
	int ret;

	ret = drm_gem_fb_begin_cpu_access(state->fb, DMA_FROM_DEVICE);
	if (ret)
		return ret;

	drm_rect_init(&screen, 0, 0, gram->mode.hdisplay, gram->mode.vdisplay);
	drm_rect_init(area, 0, 0, 0, 0);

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
	drm_rect_rotate(area, screen.x2, screen.y2, gram->rotation);

	return 0;
}

/* Whether the commit brings a finished picture, and not damage to the one on the screen. */
static bool gram_is_flip(struct drm_plane_state *old_state, struct drm_plane_state *state)
{
	return state->fb != old_state->fb || !drm_rect_equals(&state->src, &old_state->src) ||
	       !drm_plane_get_damage_clips_count(state);
}

static int gram_send_whole(struct gram_display *gram)
{
	gram_shadow_replace(&gram->shadow, &gram->wanted);

	return gram->funcs->update(gram, &gram->shadow, true);
}

static int gram_send(struct gram_display *gram, const struct drm_rect *area, bool flip)
{
	struct gram_shadow *shadow = &gram->shadow;
	int ret = 0;

	if (gram->shadow_valid) {
		gram_shadow_update(shadow, &gram->wanted, area->y1, area->y2);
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
	struct drm_rect area;
	int ret;

	if (READ_ONCE(gram->retired))
		return 0;

	if (!gram->powered) {
		ret = gram->funcs->power_on(gram);
		if (ret)
			return ret;
		gram->powered = true;
	}

	ret = gram_fetch(gram, old_state, state, &area);
	if (ret)
		return ret;

	ret = gram_send(gram, &area, gram_is_flip(old_state, state));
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
