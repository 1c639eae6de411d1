// SPDX-License-Identifier: GPL-2.0-only
/*
 * GPIO2 and GPIO3. Their state is among the chip's settings, so it is restored like the
 * rest. While one is claimed, the chip stays awake and the watchdog runs.
 */

#include <linux/cleanup.h>
#include <linux/gpio/driver.h>

#include "bt81x.h"

/* A line's number is the pin's, and its bit in REG_GPIOX. The first two are quad SPI's. */
#define BT81X_GPIO_LINES	4
#define BT81X_GPIO_SPARE	GENMASK(3, 2)
#define BT81X_GPIO_CELLS	2

/* A chip that is down gets the new state when it boots. */
static int bt81x_gpio_write(struct bt81x *bt)
{
	return bt->state == BT81X_CHIP_DOWN ? -EIO : bt81x_write_settings(bt, BT81X_SET_GPIO);
}

static int bt81x_gpio_request(struct gpio_chip *chip, unsigned int line)
{
	struct bt81x *bt = gpiochip_get_data(chip);
	int ret;

	guard(mutex)(&bt->lock);

	ret = bt81x_wake(bt);
	if (!ret)
		__set_bit(line, &bt->gpio.claimed);
	bt81x_idle(bt);

	return ret;
}

static void bt81x_gpio_release(struct bt81x *bt, unsigned long lines)
{
	guard(mutex)(&bt->lock);

	if (!(bt->gpio.claimed & lines))
		return;

	bt->gpio.outputs &= ~lines;
	bt81x_gpio_write(bt);
	bt->gpio.claimed &= ~lines;
	bt81x_idle(bt);
}

static void bt81x_gpio_free(struct gpio_chip *chip, unsigned int line)
{
	bt81x_gpio_release(gpiochip_get_data(chip), BIT(line));
}

static int bt81x_gpio_get_direction(struct gpio_chip *chip, unsigned int line)
{
	struct bt81x *bt = gpiochip_get_data(chip);

	return test_bit(line, &bt->gpio.outputs) ? GPIO_LINE_DIRECTION_OUT : GPIO_LINE_DIRECTION_IN;
}

static int bt81x_gpio_direction_input(struct gpio_chip *chip, unsigned int line)
{
	struct bt81x *bt = gpiochip_get_data(chip);

	guard(mutex)(&bt->lock);

	__clear_bit(line, &bt->gpio.outputs);

	return bt81x_gpio_write(bt);
}

static int bt81x_gpio_direction_output(struct gpio_chip *chip, unsigned int line, int value)
{
	struct bt81x *bt = gpiochip_get_data(chip);

	guard(mutex)(&bt->lock);

	__assign_bit(line, &bt->gpio.levels, value);
	__set_bit(line, &bt->gpio.outputs);

	return bt81x_gpio_write(bt);
}

static int bt81x_gpio_get(struct gpio_chip *chip, unsigned int line)
{
	struct bt81x *bt = gpiochip_get_data(chip);
	u32 levels;
	int ret;

	guard(mutex)(&bt->lock);

	if (bt->state == BT81X_CHIP_DOWN)
		return -EIO;

	ret = bt81x_read_steady(&bt->bus, BT81X_REG_GPIOX, &levels, 1);
	if (ret)
		return ret;

	/* A chip that is gone, or was reset, reads as a steady level too. */
	ret = bt81x_check_chip(bt);
	if (ret)
		return ret;

	return !!(levels & BIT(line));
}

static int bt81x_gpio_set(struct gpio_chip *chip, unsigned int line, int value)
{
	struct bt81x *bt = gpiochip_get_data(chip);

	guard(mutex)(&bt->lock);

	__assign_bit(line, &bt->gpio.levels, value);

	return bt81x_gpio_write(bt);
}

static int bt81x_gpio_init_valid_mask(struct gpio_chip *chip, unsigned long *mask,
				      unsigned int lines)
{
	*mask &= BT81X_GPIO_SPARE;

	return 0;
}

static const struct gpio_chip bt81x_gpio_chip = {
	.label = "bt81x",
	.owner = THIS_MODULE,
	.request = bt81x_gpio_request,
	.free = bt81x_gpio_free,
	.get_direction = bt81x_gpio_get_direction,
	.direction_input = bt81x_gpio_direction_input,
	.direction_output = bt81x_gpio_direction_output,
	.get = bt81x_gpio_get,
	.set = bt81x_gpio_set,
	.init_valid_mask = bt81x_gpio_init_valid_mask,
	.base = -1,
	.ngpio = BT81X_GPIO_LINES,
	.can_sleep = true,
};

/* gpiolib does not free the lines that are in use when their controller goes. */
static void bt81x_gpio_release_all(void *data)
{
	bt81x_gpio_release(data, BT81X_GPIO_SPARE);
}

int devm_bt81x_gpio_init(struct bt81x *bt)
{
	struct device *dev = bt->gram.drm.dev;
	struct gpio_chip *chip;
	u32 cells;
	int ret;

	/* Otherwise only the driver that asks for a line would fail, and much later. */
	ret = tft_read_u32(dev, "#gpio-cells", BT81X_GPIO_CELLS, BT81X_GPIO_CELLS, &cells);
	if (ret)
		return ret;

	chip = devm_kmemdup(dev, &bt81x_gpio_chip, sizeof(*chip), GFP_KERNEL);
	if (!chip)
		return -ENOMEM;
	chip->parent = dev;

	ret = devm_add_action(dev, bt81x_gpio_release_all, bt);
	if (ret)
		return ret;

	return devm_gpiochip_add_data(dev, chip, bt);
}
