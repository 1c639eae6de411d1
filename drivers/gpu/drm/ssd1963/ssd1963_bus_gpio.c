// SPDX-License-Identifier: GPL-2.0-only
/* A 16-bit 8080 bus on GPIOs. It only writes. */

#include <linux/bitops.h>
#include <linux/delay.h>
#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/sched.h>

#include <video/mipi_display.h>

#include "ssd1963_bus.h"

#define SSD1963_DATA_LINES	16
/* Covers the setup and hold times of D/C and CS, which are 1 or 2 ns. */
#define SSD1963_CONTROL_NS	2

struct ssd1963_gpio_bus {
	struct ssd1963_bus bus;
	struct gpio_descs *data;
	struct gpio_desc *dc;
	struct gpio_desc *wr;
	struct gpio_desc *cs;
	unsigned int half_cycle_ns;
	bool slow;
	u16 word;	/* on the data lines */
	u16 unsure;	/* lines that a failed call may have left at either level */
};

static struct ssd1963_gpio_bus *to_gpio_bus(struct ssd1963_bus *bus)
{
	return container_of(bus, struct ssd1963_gpio_bus, bus);
}

static void ssd1963_gpio_hold(struct ssd1963_gpio_bus *gpio)
{
	if (!gpio->slow) {
		ndelay(gpio->half_cycle_ns);
		return;
	}

	/*
	 * Posted writes, as across the Raspberry Pi 5's PCIe link, can arrive
	 * together whatever the delay between them; a read waits for them. And
	 * arm64 rounds ndelay() down to ticks of up to 52 ns.
	 */
	gpiod_get_value_cansleep(gpio->wr);
	udelay(DIV_ROUND_UP(gpio->half_cycle_ns, NSEC_PER_USEC));
}

/*
 * The chip latches when WR rises, so the data may change as it falls. One call
 * sets WR and the lines that differ: a controller that can write several lines
 * does so once, and one that cannot is spared the rest.
 */
static int ssd1963_gpio_strobe(struct ssd1963_gpio_bus *gpio, u16 word)
{
	unsigned long changed = (word ^ gpio->word) | gpio->unsure, levels = BIT(0);
	struct gpio_desc *lines[SSD1963_DATA_LINES + 1];
	unsigned int bit, count = 1;
	int ret;

	lines[0] = gpio->wr;
	for_each_set_bit(bit, &changed, SSD1963_DATA_LINES) {
		levels |= (word >> bit & 1UL) << count;
		lines[count++] = gpio->data->desc[bit];
	}

	ret = gpiod_set_array_value_cansleep(count, lines, NULL, &levels);
	gpio->word = word;
	gpio->unsure = ret ? changed : 0;
	ssd1963_gpio_hold(gpio);

	ret = gpiod_set_value_cansleep(gpio->wr, 0) ?: ret;
	ssd1963_gpio_hold(gpio);

	return ret;
}

static int ssd1963_gpio_control(struct gpio_desc *line, int value)
{
	int ret = gpiod_set_value_cansleep(line, value);

	ndelay(SSD1963_CONTROL_NS);

	return ret;
}

static int ssd1963_gpio_begin(struct ssd1963_gpio_bus *gpio, u8 command)
{
	return ssd1963_gpio_control(gpio->cs, 1) ?:
	       ssd1963_gpio_control(gpio->dc, 0) ?:
	       ssd1963_gpio_strobe(gpio, command) ?:
	       ssd1963_gpio_control(gpio->dc, 1);
}

static int ssd1963_gpio_end(struct ssd1963_gpio_bus *gpio, int ret)
{
	return ssd1963_gpio_control(gpio->cs, 0) ?: ret;
}

static int ssd1963_gpio_command(struct ssd1963_bus *bus, u8 command, const u8 *params,
				size_t count)
{
	struct ssd1963_gpio_bus *gpio = to_gpio_bus(bus);
	int ret = ssd1963_gpio_begin(gpio, command);

	while (!ret && count--)
		ret = ssd1963_gpio_strobe(gpio, *params++);

	return ssd1963_gpio_end(gpio, ret);
}

static int ssd1963_gpio_write_pixels(struct ssd1963_bus *bus, const u16 *pixels,
				     unsigned int width, unsigned int height, unsigned int stride)
{
	struct ssd1963_gpio_bus *gpio = to_gpio_bus(bus);
	int ret = ssd1963_gpio_begin(gpio, MIPI_DCS_WRITE_MEMORY_START);
	unsigned int x;

	for (; !ret && height--; pixels += stride) {
		for (x = 0; !ret && x < width; x++)
			ret = ssd1963_gpio_strobe(gpio, pixels[x]);
		cond_resched();
	}

	return ssd1963_gpio_end(gpio, ret);
}

static void ssd1963_gpio_set_timing(struct ssd1963_bus *bus, unsigned int half_cycle_ns, bool slow)
{
	struct ssd1963_gpio_bus *gpio = to_gpio_bus(bus);

	gpio->half_cycle_ns = half_cycle_ns;
	gpio->slow = slow;
}

/* Takes the control lines, idle. CS comes first, so that the chip ignores the others. */
static int ssd1963_gpio_get_controls(struct device *dev, struct ssd1963_gpio_bus *gpio)
{
	struct gpio_desc *rd;
	const struct {
		const char *name;
		struct gpio_desc **line;
		bool optional;
	} controls[] = {
		{ "cs", &gpio->cs, true },
		{ "rd", &rd, true },
		{ "wr", &gpio->wr },
		{ "dc", &gpio->dc },
	};
	struct gpio_desc *line;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(controls); i++) {
		line = devm_gpiod_get_optional(dev, controls[i].name, GPIOD_OUT_LOW);
		if (IS_ERR(line))
			return dev_err_probe(dev, PTR_ERR(line), "cannot get %s-gpios\n",
					     controls[i].name);
		if (!line && !controls[i].optional)
			return dev_err_probe(dev, -EINVAL, "%s-gpios is needed: one GPIO\n",
					     controls[i].name);
		*controls[i].line = line;
	}

	return 0;
}

struct ssd1963_bus *devm_ssd1963_gpio_bus(struct device *dev)
{
	struct ssd1963_gpio_bus *gpio;
	int ret;

	if (gpiod_count(dev, "data") != SSD1963_DATA_LINES)
		return ERR_PTR(dev_err_probe(dev, -EINVAL,
					     "data-gpios must list %u GPIOs, D0 first\n",
					     SSD1963_DATA_LINES));

	gpio = devm_kzalloc(dev, sizeof(*gpio), GFP_KERNEL);
	if (!gpio)
		return ERR_PTR(-ENOMEM);

	ret = ssd1963_gpio_get_controls(dev, gpio);
	if (ret)
		return ERR_PTR(ret);

	gpio->data = devm_gpiod_get_array(dev, "data", GPIOD_OUT_LOW);
	if (IS_ERR(gpio->data))
		return ERR_PTR(dev_err_probe(dev, PTR_ERR(gpio->data),
					     "cannot get data-gpios\n"));

	gpio->bus.set_timing = ssd1963_gpio_set_timing;
	gpio->bus.command = ssd1963_gpio_command;
	gpio->bus.write_pixels = ssd1963_gpio_write_pixels;

	return &gpio->bus;
}
