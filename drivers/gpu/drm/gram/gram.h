/* SPDX-License-Identifier: GPL-2.0-only */
/* The KMS pipeline of displays with their own graphics RAM: what a chip's driver sees. */
#ifndef GRAM_H
#define GRAM_H

#include <linux/backlight.h>
#include <linux/delay.h>
#include <linux/mutex.h>
#include <linux/pm.h>

#include <drm/drm_connector.h>
#include <drm/drm_crtc.h>
#include <drm/drm_device.h>
#include <drm/drm_drv.h>
#include <drm/drm_encoder.h>
#include <drm/drm_modes.h>
#include <drm/drm_plane.h>

#include <video/videomode.h>

#include <winstar-tft/common.h>
#include <winstar-tft/watchdog.h>

#include "gram_commit.h"
#include "gram_counters.h"
#include "gram_gem.h"
#include "gram_reference.h"
#include "gram_shadow.h"
#include "gram_vblank.h"

/* What every chip's struct drm_driver starts with. */
#define GRAM_DRIVER_OPS								\
	.driver_features = DRIVER_MODESET | DRIVER_GEM | DRIVER_ATOMIC,		\
	.major = 1,								\
	.debugfs_init = gram_debugfs_init,					\
	.gem_create_object = GRAM_GEM_CREATE,					\
	GRAM_GEM_OPS,								\
	GRAM_FBDEV_OPS

/* The time between health checks. */
#define GRAM_TICK_MS	250

struct display_timing;
struct gram_display;

/**
 * struct gram_panel - the panel behind a controller
 * @timing: its timing, unrotated
 * @width_mm: width of the active area, or 0 if unknown
 * @height_mm: height of the active area, or 0 if unknown
 */
struct gram_panel {
	struct videomode timing;
	u32 width_mm;
	u32 height_mm;
};

/**
 * struct gram_funcs - a chip's operations, called one at a time
 * @power_on: make the chip ready for pixels, with the panel still dark. It
 *	leaves the chip off if it fails. RAM need not survive.
 * @update: send the shadow's changes. @flip is false if a client is drawing
 *	into the buffer on the screen, which tears on any display. -EAGAIN asks
 *	for the whole frame at once.
 * @show: start showing RAM, which is full by now; the backlight follows. It
 *	is called again after each repair of the picture.
 * @power_off: enter the lowest power state that stays dark; the backlight is off by now
 * @sense: optional; read what stays the same from the end of @power_on until
 *	@power_off, and changes if the chip is reset. Noise that never repeats
 *	restarts nothing, so return -ENXIO if the chip is plainly gone.
 * @verify: optional, after a good @sense; -EAGAIN if RAM differs from @shadow
 * @forget: optional; the chip is in an unknown state. The @power_off that follows
 *	may assume nothing, and the next @power_on has to start from reset.
 * @refresh: for &gram_display.refresh_ms; set up a chip that was reset, and
 *	do not disturb one that works. The whole frame follows.
 * @read_clock: optional, for a chip that uses gram_await_scanout(); read a
 *	32-bit counter of the clock from which the chip makes its frames
 *
 * Errors are logged, counted and retried by the caller.
 */
struct gram_funcs {
	int (*power_on)(struct gram_display *gram);
	int (*update)(struct gram_display *gram, const struct gram_shadow *shadow, bool flip);
	int (*show)(struct gram_display *gram);
	void (*power_off)(struct gram_display *gram);
	int (*sense)(struct gram_display *gram, u8 state[GRAM_STATE_BYTES]);
	int (*verify)(struct gram_display *gram, const struct gram_shadow *shadow);
	void (*forget)(struct gram_display *gram);
	int (*refresh)(struct gram_display *gram);
	int (*read_clock)(struct gram_display *gram, u32 *ticks);
};

/**
 * enum gram_state - a display's life cycle; gram_state.c has the transitions
 * @GRAM_OFF: blanked, or not yet in use
 * @GRAM_RETIRED: off for good, whatever a client asks for
 * @GRAM_DOWN: it should be on, but the chip has not started
 * @GRAM_STARTED: the chip is powered, and has not shown anything yet
 * @GRAM_SHOWING: the chip shows its RAM, which equals the shadow
 * @GRAM_STALE: the chip shows its RAM, whose contents are unknown
 */
enum gram_state {
	GRAM_OFF,
	GRAM_RETIRED,
	GRAM_DOWN,
	GRAM_STARTED,
	GRAM_SHOWING,
	GRAM_STALE,
};

/**
 * struct gram_display - a display with its own RAM
 * @drm: the DRM device, to be allocated with devm_drm_dev_alloc()
 * @funcs: the chip's operations
 * @max_bands: 0 if the chip has a scroll area, see &struct gram_scroll. With any
 *	other value, each line keeps its own row.
 * @composes: the chip can show any rectangle of the previous picture anywhere,
 *	see &struct gram_move. @max_bands is then ignored.
 * @connector_type: a DRM_MODE_CONNECTOR_* value
 * @backlight: the backlight, or NULL
 * @panel: the panel; see gram_read_panel()
 * @rotation: the DRM_MODE_ROTATE_* that rotates the user's picture onto the panel
 * @unchecked: do not call &gram_funcs.sense and &gram_funcs.verify
 * @refresh_ms: the time between calls of &gram_funcs.refresh, or 0 for none
 * @ticks_per_frame: by how much &gram_funcs.read_clock advances in a frame
 * @counters: for debugfs; the chip's driver counts its transfers here
 *
 * The chip's driver fills these in, and then calls devm_gram_register().
 */
struct gram_display {
	struct drm_device drm;
	const struct gram_funcs *funcs;
	unsigned int max_bands;
	bool composes;
	int connector_type;
	struct backlight_device *backlight;
	struct gram_panel panel;
	unsigned int rotation;
	bool unchecked;
	u32 refresh_ms;
	u32 ticks_per_frame;
	struct gram_counters counters;

	/* private: */
	struct drm_display_mode mode;
	struct drm_plane plane;
	struct drm_crtc crtc;
	struct drm_encoder encoder;
	struct drm_connector connector;

	struct gram_vblank vblank;
	struct gram_commits commits;

	/* Guards the chip's operations and the rest. */
	struct mutex lock;
	enum gram_state state;
	bool backlight_enabled;		/* since the display was OFF; a restart only blanks it */
	int failures;			/* operations that have failed in a row */

	struct gram_frame wanted;
	struct gram_shadow shadow;
	void *row;
	struct drm_rect unsent;		/* where wanted may differ from the shadow, unrotated */

	struct tft_watchdog watchdog;
	struct tft_watchdog frame_watchdog;
	struct gram_reference reference;
	unsigned long refresh_due;
};

/* Whether the display should be on, and the pipeline is trying to start its chip. */
static inline bool gram_is_starting(const struct gram_display *gram)
{
	return READ_ONCE(gram->state) == GRAM_DOWN;
}

static inline u32 gram_htotal(const struct videomode *vm)
{
	return vm->hactive + vm->hfront_porch + vm->hsync_len + vm->hback_porch;
}

static inline u32 gram_vtotal(const struct videomode *vm)
{
	return vm->vactive + vm->vfront_porch + vm->vsync_len + vm->vback_porch;
}

int gram_read_panel(struct gram_display *gram, const struct gram_panel *module,
		    const struct display_timing *limits);

void gram_take_reference(struct gram_display *gram);
int gram_await_scanout(struct gram_display *gram, int (*pending)(struct gram_display *gram));

bool gram_backlight_controls(struct backlight_device *backlight, struct device *display);
int devm_gram_add_backlight(struct gram_display *gram, const struct backlight_ops *ops,
			    int max_brightness, void *data);
int devm_gram_register(struct gram_display *gram);
void gram_debugfs_init(struct drm_minor *minor);
void gram_shutdown(struct device *dev);
int gram_suspend(struct device *dev);
int gram_resume(struct device *dev);

#endif
