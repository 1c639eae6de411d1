// SPDX-License-Identifier: GPL-2.0-only
/* An 8080 bus on GPIOs. */

#include <linux/bitops.h>
#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/property.h>
#include <linux/sched.h>

#include "ssd1963_bus.h"
#include "ssd1963_bus_delay.h"

#define SSD1963_GPIO_CHUNK	2048
/* Covers the setup and hold times of D/C and CS, which are 1 or 2 ns. */
#define SSD1963_GPIO_CONTROL_NS	2
/* Posted writes are taken to arrive at least this far apart. */
#define SSD1963_GPIO_POSTED_NS	20

struct ssd1963_gpio {
	struct gpio_descs *data;
	struct gpio_desc *dc;
	struct gpio_desc *wr;
	struct gpio_desc *rd;
	struct ssd1963_delay pulse;
	struct ssd1963_delay control;
	bool read_back;
	bool lent;	/* a fast host may have left the pins with another function */
	bool listening;	/* some data lines may be inputs, and RD may be low */
	u16 word;	/* on the data lines */
	u16 unsure;	/* lines that a failed call may have left at either level */
};

static void ssd1963_gpio_hold(struct ssd1963_gpio *gpio)
{
	/*
	 * Posted writes, as across the Raspberry Pi 5's PCIe link, can arrive
	 * together whatever the delay between them; a read waits for them.
	 */
	if (gpio->read_back)
		gpiod_get_value_cansleep(gpio->wr);
	ssd1963_delay(gpio->pulse);
}

/*
 * The chip latches when WR rises, so the data may change as it falls. One call
 * sets WR and the lines that differ: a controller that can write several lines
 * does so once, and one that cannot is spared the rest.
 */
static int ssd1963_gpio_strobe(struct ssd1963_gpio *gpio, u16 word)
{
	unsigned long changed = (word ^ gpio->word) | gpio->unsure, levels = BIT(0);
	struct gpio_desc *lines[SSD1963_MAX_LINES + 1];
	unsigned int bit, count = 1;
	int ret;

	lines[0] = gpio->wr;
	for_each_set_bit(bit, &changed, SSD1963_MAX_LINES) {
		levels |= (word >> bit & 1UL) << count;
		lines[count++] = gpio->data->desc[bit];
	}

	ret = gpiod_set_array_value_cansleep(count, lines, NULL, &levels);
	gpio->word = word;
	gpio->unsure = ret ? changed : 0;
	ssd1963_gpio_hold(gpio);

	ret = gpiod_set_value_cansleep(gpio->wr, 0) ?: ret;
	ssd1963_gpio_hold(gpio);

	/* Nothing tells how slow the GPIOs are, so no longer run of strobes is safe. */
	cond_resched();

	return ret;
}

static int ssd1963_gpio_control(struct ssd1963_gpio *gpio, struct gpio_desc *line, int value)
{
	int ret = gpiod_set_value_cansleep(line, value);

	ssd1963_delay(gpio->control);

	return ret;
}

static void ssd1963_gpio_set_pulse(struct ssd1963_bus *bus, unsigned int ns)
{
	struct ssd1963_gpio *gpio = bus->host;

	gpio->pulse = ssd1963_delay_of(ns);
	gpio->control = ssd1963_delay_of(SSD1963_GPIO_CONTROL_NS);
	gpio->read_back = ns > SSD1963_GPIO_POSTED_NS;
	/* Not every controller can report a write that it has lost. */
	gpio->unsure = GENMASK(bus->width - 1, 0);
}

/* Lets go of the data lines. */
int ssd1963_gpio_listen(struct ssd1963_gpio *gpio)
{
	unsigned int line;
	int ret = 0;

	if (gpio->listening)
		return 0;
	gpio->listening = true;

	for (line = 0; !ret && line < gpio->data->ndescs; line++)
		ret = gpiod_direction_input(gpio->data->desc[line]);
	cond_resched();

	return ret;
}

/* Takes the data lines back, but only once the chip is sure to have let go of them. */
int ssd1963_gpio_talk(struct ssd1963_gpio *gpio)
{
	unsigned int line;
	int ret;

	if (!gpio->listening)
		return 0;

	ret = gpiod_set_value_cansleep(gpio->rd, 0);
	ssd1963_gpio_hold(gpio);

	for (line = 0; !ret && line < gpio->data->ndescs; line++)
		ret = gpiod_direction_output(gpio->data->desc[line], gpio->word >> line & 1);
	gpio->listening = ret;
	cond_resched();

	return ret;
}

/* CS comes first, so that the chip ignores the other lines. */
static int ssd1963_gpio_take(struct ssd1963_bus *bus)
{
	struct ssd1963_gpio *gpio = bus->host;
	struct gpio_desc *controls[] = { bus->cs, gpio->wr, gpio->rd, gpio->dc };
	unsigned int i;
	int ret;

	gpio->lent = true;
	for (i = 0; i < ARRAY_SIZE(controls); i++) {
		ret = gpiod_direction_output(controls[i], 0);
		if (ret)
			return ret;
	}

	gpio->listening = true;
	ret = ssd1963_gpio_talk(gpio);
	gpio->lent = ret;

	return ret;
}

/* Makes outputs of the lines that a read or an error has left otherwise. */
static int ssd1963_gpio_drive(struct ssd1963_bus *bus)
{
	struct ssd1963_gpio *gpio = bus->host;

	return gpio->lent ? ssd1963_gpio_take(bus) : ssd1963_gpio_talk(gpio);
}

static int ssd1963_gpio_begin(struct ssd1963_bus *bus, u16 command)
{
	struct ssd1963_gpio *gpio = bus->host;
	int ret;

	ret = ssd1963_gpio_drive(bus);
	if (ret)
		return ret;

	ret = ssd1963_gpio_control(gpio, bus->cs, 1);
	if (ret)
		return ret;

	ret = ssd1963_gpio_control(gpio, gpio->dc, 0);
	if (ret)
		return ret;

	ret = ssd1963_gpio_strobe(gpio, command);
	if (ret)
		return ret;

	return ssd1963_gpio_control(gpio, gpio->dc, 1);
}

static int ssd1963_gpio_write(struct ssd1963_bus *bus, unsigned int count)
{
	unsigned int i;
	int ret = 0;

	for (i = 0; !ret && i < count; i++)
		ret = ssd1963_gpio_strobe(bus->host, ssd1963_bus_word(bus, i));

	return ret;
}

static int ssd1963_gpio_read(struct ssd1963_bus *bus, u16 *word)
{
	struct ssd1963_gpio *gpio = bus->host;
	unsigned long levels = 0;
	int ret;

	ret = ssd1963_gpio_listen(gpio);
	if (ret)
		return ret;

	ret = gpiod_set_value_cansleep(bus->rd, 1);
	ssd1963_gpio_hold(gpio);
	if (!ret)
		ret = gpiod_get_array_value_cansleep(bus->width, gpio->data->desc, NULL, &levels);
	*word = levels;

	ret = gpiod_set_value_cansleep(bus->rd, 0) ?: ret;
	ssd1963_gpio_hold(gpio);

	return ret;
}

static int ssd1963_gpio_end(struct ssd1963_bus *bus)
{
	int ret = ssd1963_gpio_control(bus->host, bus->cs, 0);

	return ssd1963_gpio_drive(bus) ?: ret;
}

/*
 * The supply takes a while to fall and to rise, and the datasheet does not say
 * that RESET keeps the chip off the data lines. So RD falls only once they are free.
 */
static void ssd1963_gpio_park(struct ssd1963_bus *bus)
{
	struct ssd1963_gpio *gpio = bus->host;
	unsigned long levels = 0;

	if (gpio->lent && ssd1963_gpio_take(bus))
		return;

	gpio->word = 0;
	gpiod_set_array_value_cansleep(bus->width, gpio->data->desc, NULL, &levels);
	gpiod_set_value_cansleep(gpio->dc, 0);
	gpiod_set_value_cansleep(gpio->wr, 1);
	gpiod_set_value_cansleep(bus->cs, 1);
	cond_resched();

	if (bus->rd && !ssd1963_gpio_listen(gpio))
		gpiod_set_value_cansleep(bus->rd, 1);
}

static int ssd1963_gpio_unpark(struct ssd1963_bus *bus)
{
	struct ssd1963_gpio *gpio = bus->host;
	int ret;

	if (gpio->lent)
		return ssd1963_gpio_take(bus);

	/* As after a read, RD is set twice: to lose that write would set the chip against us. */
	ret = gpiod_set_value_cansleep(bus->rd, 0);
	if (ret)
		return ret;

	ret = gpiod_set_value_cansleep(gpio->wr, 0);
	if (ret)
		return ret;

	return ssd1963_gpio_end(bus);
}

static const struct ssd1963_host_ops ssd1963_gpio_ops = {
	.name = "GPIO controller",
	.set_pulse = ssd1963_gpio_set_pulse,
	.begin = ssd1963_gpio_begin,
	.write = ssd1963_gpio_write,
	.read = ssd1963_gpio_read,
	.end = ssd1963_gpio_end,
	.take = ssd1963_gpio_take,
	.park = ssd1963_gpio_park,
	.unpark = ssd1963_gpio_unpark,
};

static int ssd1963_gpio_need_line(struct device *dev, const char *name, struct gpio_desc **line)
{
	int ret = ssd1963_bus_get_line(dev, name, line);

	if (!ret && !*line)
		return dev_err_probe(dev, -EINVAL, "%s-gpios is needed: one GPIO\n", name);

	return ret;
}

int ssd1963_gpio_init(struct ssd1963_bus *bus, struct device *dev)
{
	int lines = gpiod_count(dev, "data");
	struct ssd1963_gpio *gpio;
	int ret;

	if (lines != 8 && lines != 16)
		return dev_err_probe(dev, -EINVAL,
				     "data-gpios must list 16 GPIOs or 8, D0 first\n");
	if (device_property_present(dev, "bus-width") && bus->width != lines)
		return dev_err_probe(dev, -EINVAL, "bus-width is %u, but data-gpios lists %d\n",
				     bus->width, lines);
	if (device_property_present(dev, SSD1963_RD_PROPERTY))
		return dev_err_probe(dev, -EINVAL, "%s is not for a bus of GPIOs; give rd-gpios\n",
				     SSD1963_RD_PROPERTY);

	gpio = devm_kzalloc(dev, sizeof(*gpio), GFP_KERNEL);
	if (!gpio)
		return -ENOMEM;

	ret = ssd1963_gpio_need_line(dev, "wr", &gpio->wr);
	if (ret)
		return ret;

	ret = ssd1963_gpio_need_line(dev, "dc", &gpio->dc);
	if (ret)
		return ret;

	gpio->data = devm_gpiod_get_array(dev, "data", GPIOD_OUT_LOW);
	if (IS_ERR(gpio->data))
		return dev_err_probe(dev, PTR_ERR(gpio->data), "cannot get data-gpios\n");

	gpio->rd = bus->rd;
	bus->readable = bus->rd;
	bus->ops = &ssd1963_gpio_ops;
	bus->host = gpio;
	bus->width = lines;
	bus->max_chunk = SSD1963_GPIO_CHUNK;
	/* Each command moves D/C, and CS, there and back: two calls, like a strobe. */
	bus->rect_strobes = bus->cs ? 6 : 3;

	return 0;
}
