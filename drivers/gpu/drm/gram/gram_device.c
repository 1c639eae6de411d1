// SPDX-License-Identifier: GPL-2.0-only
/* A display's life: registration, suspend, shutdown and removal. */

#include <linux/backlight.h>
#include <linux/dma-mapping.h>
#include <linux/module.h>
#include <linux/slab.h>

#include <drm/clients/drm_client_setup.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_blend.h>
#include <drm/drm_managed.h>
#include <drm/drm_modeset_helper.h>

#include "gram_internal.h"

/* The mode that clients see: the panel's, rotated. */
static void gram_init_mode(struct gram_display *gram)
{
	struct gram_panel panel = gram->panel;
	struct videomode *timing = &panel.timing;

	if (drm_rotation_90_or_270(gram->rotation)) {
		swap(timing->hactive, timing->vactive);
		swap(timing->hfront_porch, timing->vfront_porch);
		swap(timing->hsync_len, timing->vsync_len);
		swap(timing->hback_porch, timing->vback_porch);
		swap(panel.width_mm, panel.height_mm);
	}

	drm_display_mode_from_videomode(timing, &gram->mode);
	gram->mode.clock = DIV_ROUND_CLOSEST(timing->pixelclock, 1000);
	drm_mode_set_crtcinfo(&gram->mode, 0);
	gram->mode.type = DRM_MODE_TYPE_DRIVER;
	gram->mode.width_mm = panel.width_mm;
	gram->mode.height_mm = panel.height_mm;
}

static void gram_free_frames(struct drm_device *drm, void *unused)
{
	struct gram_display *gram = to_gram(drm);

	gram_shadow_fini(&gram->shadow);
	kvfree(gram->wanted.pixels);
	kfree(gram->row);
}

static enum gram_ability gram_chip_ability(const struct gram_display *gram)
{
	if (gram->composes)
		return GRAM_COMPOSES;

	return gram->max_bands ? GRAM_STATIC : GRAM_SCROLLS;
}

/* All the memory that a flush needs. */
static int gram_alloc_frames(struct gram_display *gram)
{
	unsigned int width = gram->panel.timing.hactive, height = gram->panel.timing.vactive;
	int ret;

	ret = drmm_add_action(&gram->drm, gram_free_frames, NULL);
	if (ret)
		return ret;

	ret = gram_shadow_init(&gram->shadow, width, height, gram_chip_ability(gram));
	if (ret)
		return ret;

	gram->wanted = gram->shadow.frame;
	gram->wanted.pixels = kvcalloc(height, width * sizeof(u16), GFP_KERNEL);
	gram->row = kcalloc(gram->mode.hdisplay, sizeof(u32), GFP_KERNEL);

	return gram->wanted.pixels && gram->row ? 0 : -ENOMEM;
}

/**
 * gram_backlight_controls - the &backlight_ops.controls_device of a chip's own PWM
 * @backlight: the backlight
 * @display: the device of a framebuffer that is blanked or unblanked
 *
 * Without this, the backlight would follow every framebuffer in the system.
 *
 * Return: whether the backlight is that display's.
 */
bool gram_backlight_controls(struct backlight_device *backlight, struct device *display)
{
	return !display || display == backlight->dev.parent;
}
EXPORT_SYMBOL_GPL(gram_backlight_controls);

/**
 * devm_gram_add_backlight - register the chip's own PWM as the display's backlight
 * @gram: the display
 * @ops: the chip's backlight operations
 * @max_brightness: the brightest level
 * @data: what bl_get_data() returns
 *
 * It starts switched off, at half brightness: that is visible even on a board
 * whose polarity is the opposite of what the device tree says.
 *
 * Return: 0 or an error code.
 */
int devm_gram_add_backlight(struct gram_display *gram, const struct backlight_ops *ops,
			    int max_brightness, void *data)
{
	const struct backlight_properties props = {
		.type = BACKLIGHT_RAW,
		.scale = BACKLIGHT_SCALE_LINEAR,
		.max_brightness = max_brightness,
		.brightness = DIV_ROUND_UP(max_brightness, 2),
		.power = BACKLIGHT_POWER_OFF,
	};
	struct device *dev = gram->drm.dev;

	gram->backlight = devm_backlight_device_register(dev, dev_name(dev), dev, data, ops,
							 &props);

	return PTR_ERR_OR_ZERO(gram->backlight);
}
EXPORT_SYMBOL_GPL(devm_gram_add_backlight);

static void gram_unregister(void *data)
{
	struct gram_display *gram = data;

	drm_dev_unplug(&gram->drm);
	/* Commits keep away from an unplugged chip, but it is still there, and on. */
	gram_switch_off(gram, GRAM_RETIRED);
	tft_watchdog_stop_sync(&gram->watchdog);
	drm_atomic_helper_shutdown(&gram->drm);
}

/**
 * devm_gram_register - make a display available, with a console
 * @gram: the display, which becomes its device's driver data
 *
 * Call this last in probe: then the display is switched off on unbind while
 * the other resources still exist.
 *
 * Return: 0 or an error code.
 */
int devm_gram_register(struct gram_display *gram)
{
	struct drm_device *drm = &gram->drm;
	int ret;

	/* Buffers are mapped for DMA, but only the CPU reads them, so none should bounce. */
	ret = dma_coerce_mask_and_coherent(drm->dev, DMA_BIT_MASK(64));
	if (ret)
		return ret;

	ret = drmm_mutex_init(drm, &gram->lock);
	if (ret)
		return ret;

	gram_watchdog_init(gram);
	gram_init_mode(gram);

	ret = gram_alloc_frames(gram);
	if (ret)
		return ret;

	ret = gram_kms_init(gram);
	if (ret)
		return ret;

	ret = gram_vblank_init(gram);
	if (ret)
		return ret;

	drm->mode_config.preferred_depth = 16;
	drm_mode_config_reset(drm);
	/* That does not tell of an allocation that failed. */
	if (!gram->plane.state || !gram->crtc.state || !gram->connector.state)
		return -ENOMEM;

	dev_set_drvdata(drm->dev, gram);

	/* A boot loader may have left it on, over a RAM full of noise. */
	backlight_disable(gram->backlight);

	ret = drm_dev_register(drm, 0);
	if (ret)
		return ret;

	ret = devm_add_action_or_reset(drm->dev, gram_unregister, gram);
	if (ret)
		return ret;

	drm_client_setup(drm, NULL);

	return 0;
}
EXPORT_SYMBOL_GPL(devm_gram_register);

static struct drm_device *gram_dev_to_drm(struct device *dev)
{
	struct gram_display *gram = dev_get_drvdata(dev);

	return &gram->drm;
}

/**
 * gram_shutdown - switch a display off for good, whatever its clients do next
 * @dev: the device that was given to devm_drm_dev_alloc()
 */
void gram_shutdown(struct device *dev)
{
	struct drm_device *drm = gram_dev_to_drm(dev);

	gram_switch_off(to_gram(drm), GRAM_RETIRED);
	drm_atomic_helper_shutdown(drm);
}
EXPORT_SYMBOL_GPL(gram_shutdown);

/**
 * gram_suspend - switch a display off for system sleep
 * @dev: the device that was given to devm_drm_dev_alloc()
 *
 * Return: 0 or an error code.
 */
int gram_suspend(struct device *dev)
{
	return drm_mode_config_helper_suspend(gram_dev_to_drm(dev));
}
EXPORT_SYMBOL_GPL(gram_suspend);

/**
 * gram_resume - bring back what a display showed before gram_suspend()
 * @dev: the device that was given to devm_drm_dev_alloc()
 *
 * Return: 0 or an error code.
 */
int gram_resume(struct device *dev)
{
	return drm_mode_config_helper_resume(gram_dev_to_drm(dev));
}
EXPORT_SYMBOL_GPL(gram_resume);

MODULE_DESCRIPTION("KMS pipeline for displays with their own graphics RAM");
MODULE_LICENSE("GPL");
