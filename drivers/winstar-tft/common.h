/* SPDX-License-Identifier: GPL-2.0-only */
/* What drivers of several subsystems need. It is inline, so that none depends on another. */
#ifndef WINSTAR_TFT_COMMON_H
#define WINSTAR_TFT_COMMON_H

#include <linux/delay.h>
#include <linux/device.h>
#include <linux/property.h>

/* For a datasheet's minimum: msleep() counts ticks, and ends early after a late one. */
static inline void tft_wait_ms(unsigned int ms)
{
	usleep_range(ms * USEC_PER_MSEC, (ms + 1) * USEC_PER_MSEC);
}

static inline int tft_check_range(struct device *dev, const char *node, const char *name,
				  u32 value, u32 min, u32 max)
{
	if (value >= min && value <= max)
		return 0;

	if (min == max)
		return dev_err_probe(dev, -EINVAL, "%s%s is %u; it must be %u\n",
				     node, name, value, min);

	return dev_err_probe(dev, -EINVAL, "%s%s is %u; it must be %u to %u\n",
			     node, name, value, min, max);
}

/**
 * tft_read_u32 - read an optional number
 * @dev: the device
 * @name: the property
 * @min: the least value allowed
 * @max: the greatest value allowed
 * @value: receives the number; left alone if the property is absent
 *
 * Return: 0, or -EINVAL after a message.
 */
static inline int tft_read_u32(struct device *dev, const char *name, u32 min, u32 max, u32 *value)
{
	if (!device_property_present(dev, name))
		return 0;

	if (device_property_count_u32(dev, name) != 1 || device_property_read_u32(dev, name, value))
		return dev_err_probe(dev, -EINVAL, "%s must be one number, %u to %u\n",
				     name, min, max);

	return tft_check_range(dev, "", name, *value, min, max);
}

#endif
