/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Gives an older kernel the interfaces of the newest. compat.mk puts this
 * before every source file, and defines a COMPAT_ macro for each that is missing.
 */
#ifndef WINSTAR_TFT_COMPAT_H
#define WINSTAR_TFT_COMPAT_H

#ifdef COMPAT_ATOMIC_STATE
/* First, since a function there has the new name too. */
#include <drm/drm_atomic.h>
#define drm_atomic_commit drm_atomic_state
#endif

#ifdef COMPAT_CHECK_CRTC_STATE
#define drm_atomic_helper_check_crtc_primary_plane(state) \
	drm_atomic_helper_check_crtc_state(state, false)
#endif

#ifdef COMPAT_STATE_RESET
#define atomic_create_state reset
#define drm_atomic_helper_crtc_create_state drm_atomic_helper_crtc_reset
#define drm_atomic_helper_plane_create_state drm_atomic_helper_plane_reset
#endif

#ifdef COMPAT_FBDEV_SETUP
#include <drm/drm_fbdev_dma.h>
/* The console needs no operations here, but the version ioctl may need a date. */
#undef DRM_FBDEV_DMA_DRIVER_OPS
#define DRM_FBDEV_DMA_DRIVER_OPS	.date = "0"
#define DRM_FBDEV_SHMEM_DRIVER_OPS	.date = "0"
#endif

#if defined(COMPAT_FBDEV_LINE_DAMAGE) && IS_ENABLED(CONFIG_DRM_FBDEV_EMULATION)
#include "fbdev_write.h"
#endif

#ifdef COMPAT_PANEL_ORIENTATION
#define drm_of_get_panel_orientation of_drm_get_panel_orientation
#endif

#ifdef COMPAT_PANEL_ALLOC
#include <linux/device.h>
#include <drm/drm_panel.h>

static inline void *compat_panel_alloc(struct device *dev, size_t size, size_t offset,
				       const struct drm_panel_funcs *funcs, int connector_type)
{
	void *container = devm_kzalloc(dev, size, GFP_KERNEL);

	if (!container)
		return ERR_PTR(-ENOMEM);
	drm_panel_init(container + offset, dev, funcs, connector_type);

	return container;
}

#define devm_drm_panel_alloc(dev, type, member, ...) \
	compat_panel_alloc(dev, sizeof(type), offsetof(type, member), __VA_ARGS__)
#endif

#ifdef COMPAT_KUNIT_PARAM_DESC
#define KUNIT_ARRAY_PARAM_DESC(name, array, ...) KUNIT_ARRAY_PARAM(name, array, NULL)
#endif

#ifdef COMPAT_BACKLIGHT_POWER
#include <linux/fb.h>
#define BACKLIGHT_POWER_OFF FB_BLANK_POWERDOWN
#endif

#ifdef COMPAT_BACKLIGHT_CHECK_FB
#include "backlight_ops.h"
#endif

#ifdef COMPAT_HRTIMER_INIT
#include <linux/hrtimer.h>

static inline void hrtimer_setup(struct hrtimer *timer,
				 enum hrtimer_restart (*function)(struct hrtimer *),
				 clockid_t clock, enum hrtimer_mode mode)
{
	hrtimer_init(timer, clock, mode);
	timer->function = function;
}
#endif

#ifdef COMPAT_DFL_LONG_WQ
#include <linux/workqueue.h>
#define system_dfl_long_wq system_unbound_wq
#endif

#ifdef COMPAT_SPI_MATCH_DATA
#include <linux/property.h>
#include <linux/spi/spi.h>

static inline const void *spi_get_device_match_data(const struct spi_device *spi)
{
	const struct spi_device_id *id = spi_get_device_id(spi);

	return device_get_match_data(&spi->dev) ?: id ? (const void *)id->driver_data : NULL;
}
#endif

#ifdef COMPAT_GPIOD_SET_VOID
#include <linux/gpio/consumer.h>

static inline int compat_gpiod_set_value(struct gpio_desc *desc, int value)
{
	gpiod_set_value_cansleep(desc, value);

	return 0;
}

#define gpiod_set_value_cansleep compat_gpiod_set_value
#endif

/* What a GPIO controller's set operations return; 0 is cast to it. */
#ifdef COMPAT_GPIO_CHIP_SET_VOID
#define compat_gpio_set_result void
/* Expands only where the function is defined, and puts a wrapper of that name before it. */
#define bt81x_gpio_set(...)								\
	compat_bt81x_gpio_set(__VA_ARGS__);						\
	static void (bt81x_gpio_set)(struct gpio_chip *chip, unsigned int line, int value) \
	{										\
		compat_bt81x_gpio_set(chip, line, value);				\
	}										\
	static int compat_bt81x_gpio_set(__VA_ARGS__)
#else
#define compat_gpio_set_result int
#endif

#ifdef COMPAT_REMOVE_NEW
#include <linux/platform_device.h>
#define remove remove_new
#endif

/* Only in the I2C driver: the other buses keep their probe. */
#define COMPAT_IS_I2C_kmod_ili2130 1
#if defined(COMPAT_I2C_PROBE_NEW) && __is_defined(__PASTE(COMPAT_IS_I2C_, __KBUILD_MODNAME))
#include <linux/i2c.h>
#define probe probe_new
#endif

#endif
