// SPDX-License-Identifier: GPL-2.0-only
/* Finds out which pins a bus of GPIOs has, and offers them to the fast hosts. */

#include <linux/bitops.h>
#include <linux/device.h>
#include <linux/of.h>

#include <dt-bindings/gpio/gpio.h>

#include "ssd1963_bus.h"

/* NULL for one that this kernel cannot have. */
static ssd1963_fast_init_fn *const ssd1963_fast_hosts[] = {
	ssd1963_bcm2835_init,
	PTR_IF(IS_ENABLED(CONFIG_DRM_SSD1963_PIO), ssd1963_pio_init),
};

/* Returns whether a fast host could drive the line. The first one sets the controller. */
static bool ssd1963_find_pin(struct device *dev, const char *property, unsigned int index,
			     struct ssd1963_pins *pins, u8 *pin)
{
	struct of_phandle_args line;
	bool fits;

	if (of_parse_phandle_with_args_map(dev_of_node(dev), property, "gpio", index, &line))
		return false;

	if (!pins->controller)
		pins->controller = of_node_get(line.np);
	fits = line.np == pins->controller && line.args_count == 2 &&
	       line.args[0] < BITS_PER_TYPE(pins->active_low) &&
	       !(line.args[1] & GPIO_SINGLE_ENDED);
	of_node_put(line.np);
	if (!fits)
		return false;

	*pin = line.args[0];
	if (line.args[1] & GPIO_ACTIVE_LOW)
		pins->active_low |= BIT(*pin);

	return true;
}

static bool ssd1963_find_pins(struct ssd1963_bus *bus, struct ssd1963_pins *pins)
{
	struct device *dev = bus->dev;
	unsigned int line;

	for (line = 0; line < bus->width; line++)
		if (!ssd1963_find_pin(dev, "data-gpios", line, pins, &pins->data[line]))
			return false;

	return ssd1963_find_pin(dev, "dc-gpios", 0, pins, &pins->dc) &&
	       ssd1963_find_pin(dev, "wr-gpios", 0, pins, &pins->wr) &&
	       (!bus->rd || ssd1963_find_pin(dev, "rd-gpios", 0, pins, &pins->rd)) &&
	       (!bus->cs || ssd1963_find_pin(dev, "cs-gpios", 0, pins, &pins->cs));
}

static int ssd1963_offer_pins(struct ssd1963_bus *bus, const struct ssd1963_pins *pins)
{
	int i, ret = -ENODEV;

	for (i = 0; ret == -ENODEV && i < ARRAY_SIZE(ssd1963_fast_hosts); i++)
		if (ssd1963_fast_hosts[i])
			ret = ssd1963_fast_hosts[i](bus, pins);

	return ret;
}

/* For a plain host that owns all its lines by now. Only a deferral is an error. */
int ssd1963_gpio_find_fast(struct ssd1963_bus *bus)
{
	struct ssd1963_pins pins = { .rd = SSD1963_NO_PIN, .cs = SSD1963_NO_PIN };
	int ret = -ENODEV;

	if (bus->choice == SSD1963_BUS_PLAIN || (bus->choice == SSD1963_BUS_AUTO && !bus->readable))
		return 0;

	if (ssd1963_find_pins(bus, &pins))
		ret = ssd1963_offer_pins(bus, &pins);
	of_node_put(pins.controller);
	if (ret)
		bus->fast.ops = NULL;

	return ret == -EPROBE_DEFER ? ret : 0;
}
