// SPDX-License-Identifier: GPL-2.0-only
/* What all buses share: the choice of a host, and turning commands and pixels into words. */

#include <linux/bitfield.h>
#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/property.h>
#include <linux/sched.h>
#include <linux/string.h>

#include <video/mipi_display.h>

#include "ssd1963_bus.h"
#include "ssd1963_start.h"

#define SSD1963_MAX_PULSE_NS	1000
/* Two address commands of five strobes each, and write_memory_start. */
#define SSD1963_WINDOW_STROBES	11

/**
 * struct ssd1963_host - a kind of host
 * @property: a property that chooses it
 * @init: fills in the host's part of the bus; NULL if this kernel cannot have it
 */
struct ssd1963_host {
	const char *property;
	int (*init)(struct ssd1963_bus *bus, struct device *dev);
};

static const struct ssd1963_host ssd1963_hosts[] = {
	{ "data-gpios", ssd1963_gpio_init },
	{ "dc-gpios", ssd1963_gpio_init },
	{ "wr-gpios", ssd1963_gpio_init },
	{ "reg-names", ssd1963_mmio_init },
	{ "brcm,smi", PTR_IF(IS_REACHABLE(CONFIG_BCM2835_SMI), ssd1963_smi_init) },
};

/* The chip has no RGB565 on eight lines. */
static unsigned int ssd1963_bus_pixel_strobes(const struct ssd1963_bus *bus)
{
	return bus->width == 8 ? 3 : 1;
}

u8 ssd1963_bus_pixel_format(const struct ssd1963_bus *bus)
{
	return bus->width == 8 ? SSD1963_PIXEL_8BIT : SSD1963_PIXEL_RGB565;
}

/* In pixels. A row has no cost of its own, since rows are packed into chunks. */
unsigned int ssd1963_bus_rect_cost(const struct ssd1963_bus *bus)
{
	return DIV_ROUND_UP(SSD1963_WINDOW_STROBES + bus->rect_strobes,
			    ssd1963_bus_pixel_strobes(bus));
}

void ssd1963_bus_set_timing(struct ssd1963_bus *bus, bool pll)
{
	bus->chunk = bus->max_chunk;
	bus->ops->set_pulse(bus, pll ? bus->fast_ns : bus->slow_ns);
}

static int ssd1963_bus_write(struct ssd1963_bus *bus, unsigned int count)
{
	int ret = count ? bus->ops->write(bus, count) : 0;

	cond_resched();

	return ret;
}

/* Sends a command and its parameters, a byte for each strobe. */
int ssd1963_bus_command(struct ssd1963_bus *bus, u8 command, const u8 *params, size_t count)
{
	unsigned int i;
	int ret;

	if (WARN_ON_ONCE(count > bus->chunk))
		return -EINVAL;

	ret = bus->ops->begin(bus, command);
	for (i = 0; i < count; i++)
		ssd1963_bus_set_word(bus, i, params[i]);
	ret = ret ?: ssd1963_bus_write(bus, count);

	return bus->ops->end(bus) ?: ret;
}

/* Repeats each colour's top bits below it, so that white stays white. */
static void ssd1963_bus_expand(u8 *bytes, const u16 *pixels, unsigned int count)
{
	while (count--) {
		u16 pixel = *pixels++;
		u8 red = FIELD_GET(GENMASK(15, 11), pixel);
		u8 green = FIELD_GET(GENMASK(10, 5), pixel);
		u8 blue = FIELD_GET(GENMASK(4, 0), pixel);

		*bytes++ = red << 3 | red >> 2;
		*bytes++ = green << 2 | green >> 4;
		*bytes++ = blue << 3 | blue >> 2;
	}
}

static void ssd1963_bus_pack(struct ssd1963_bus *bus, unsigned int at, const u16 *pixels,
			     unsigned int count)
{
	if (bus->width == 8)
		ssd1963_bus_expand((u8 *)bus->words + at, pixels, count);
	else
		memcpy((u16 *)bus->words + at, pixels, count * sizeof(*pixels));
}

/* Sends write_memory_start, and rows of RGB565 pixels whose starts lie @stride pixels apart. */
int ssd1963_bus_write_pixels(struct ssd1963_bus *bus, const u16 *pixels, unsigned int width,
			     unsigned int height, unsigned int stride)
{
	unsigned int strobes = ssd1963_bus_pixel_strobes(bus);
	/* Whole 32-bit words on either width, which is what a DMA engine moves. */
	unsigned int capacity = round_down(bus->chunk / strobes, 4);
	unsigned int packed = 0, x = 0, count;
	int ret = bus->ops->begin(bus, MIPI_DCS_WRITE_MEMORY_START);

	while (!ret && height) {
		count = min(width - x, capacity - packed);
		ssd1963_bus_pack(bus, packed * strobes, pixels + x, count);
		packed += count;
		x += count;

		if (x == width) {
			x = 0;
			pixels += stride;
			height--;
		}
		if (packed == capacity || !height) {
			ret = ssd1963_bus_write(bus, packed * strobes);
			packed = 0;
		}
	}

	return bus->ops->end(bus) ?: ret;
}

/* Takes an optional control line, and makes it idle. */
int ssd1963_bus_get_line(struct device *dev, const char *name, struct gpio_desc **line)
{
	*line = devm_gpiod_get_optional(dev, name, GPIOD_OUT_LOW);
	if (IS_ERR(*line))
		return dev_err_probe(dev, PTR_ERR(*line), "cannot get %s-gpios\n", name);

	return 0;
}

static int ssd1963_bus_find_host(struct device *dev, const struct ssd1963_host **result)
{
	const struct ssd1963_host *host, *found = NULL;

	for (host = ssd1963_hosts; host < ssd1963_hosts + ARRAY_SIZE(ssd1963_hosts); host++) {
		if (!device_property_present(dev, host->property))
			continue;
		if (!found)
			found = host;
		else if (found->init != host->init)
			return dev_err_probe(dev, -EINVAL, "%s and %s name two buses; give one\n",
					     found->property, host->property);
	}

	if (!found)
		return dev_err_probe(dev, -EINVAL,
				     "a bus is needed: data-gpios, reg with reg-names, or brcm,smi\n");
	if (!found->init)
		return dev_err_probe(dev, -EOPNOTSUPP,
				     "%s needs Raspberry Pi's kernel, with CONFIG_BCM2835_SMI\n",
				     found->property);

	*result = found;

	return 0;
}

static int ssd1963_bus_read_width(struct ssd1963_bus *bus, struct device *dev)
{
	bus->width = 16;

	if (device_property_present(dev, "bus-width") &&
	    (device_property_count_u32(dev, "bus-width") != 1 ||
	     device_property_read_u32(dev, "bus-width", &bus->width) ||
	     (bus->width != 8 && bus->width != 16)))
		return dev_err_probe(dev, -EINVAL, "bus-width must be 8 or 16\n");

	return 0;
}

static int ssd1963_bus_read_timing(struct ssd1963_bus *bus, struct device *dev, u32 ref_hz,
				   u32 pll_hz)
{
	u32 least_ns = 0;
	int ret;

	ret = tft_read_u32(dev, SSD1963_PULSE_PROPERTY, SSD1963_MIN_STROBE_NS,
			   SSD1963_MAX_PULSE_NS, &least_ns);
	if (ret)
		return ret;

	bus->slow_ns = max(ssd1963_half_cycle_ns(ref_hz), least_ns);
	bus->fast_ns = max(ssd1963_half_cycle_ns(pll_hz), least_ns);

	return 0;
}

/**
 * devm_ssd1963_bus - set up the bus that a device's node names
 * @dev: the device
 * @ref_hz: the chip's system clock without the PLL
 * @pll_hz: its system clock with the PLL
 *
 * ssd1963_bus_set_timing() must come before the first command.
 *
 * Return: the bus, or an error pointer after a message.
 */
struct ssd1963_bus *devm_ssd1963_bus(struct device *dev, u32 ref_hz, u32 pll_hz)
{
	const struct ssd1963_host *host = NULL;
	struct ssd1963_bus *bus;
	struct gpio_desc *rd;
	int ret;

	bus = devm_kzalloc(dev, sizeof(*bus), GFP_KERNEL);
	if (!bus)
		return ERR_PTR(-ENOMEM);

	/* CS comes first, so that the chip ignores the other lines. */
	ret = ssd1963_bus_find_host(dev, &host) ?:
	      ssd1963_bus_read_width(bus, dev) ?:
	      ssd1963_bus_read_timing(bus, dev, ref_hz, pll_hz) ?:
	      ssd1963_bus_get_line(dev, "cs", &bus->cs) ?:
	      ssd1963_bus_get_line(dev, "rd", &rd) ?:
	      host->init(bus, dev);
	if (ret)
		return ERR_PTR(ret);

	bus->words = (void *)devm_get_free_pages(dev, GFP_KERNEL,
						 get_order(bus->max_chunk * bus->width / 8));

	return bus->words ? bus : ERR_PTR(-ENOMEM);
}
