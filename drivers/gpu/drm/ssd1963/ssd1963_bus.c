// SPDX-License-Identifier: GPL-2.0-only
/* What all buses share: commands and pixels become words, and replies come back. */

#include <linux/bitfield.h>
#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/jiffies.h>
#include <linux/property.h>
#include <linux/ratelimit.h>
#include <linux/sched.h>
#include <linux/string.h>

#include <video/mipi_display.h>

#include "../gram/gram_counters.h"
#include "ssd1963_bus.h"
#include "ssd1963_regs.h"

/* Two address commands of five strobes each, and write_memory_start. */
#define SSD1963_WINDOW_STROBES	11

#define SSD1963_RED		GENMASK(15, 11)
#define SSD1963_GREEN		GENMASK(10, 5)
#define SSD1963_BLUE		GENMASK(4, 0)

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

/* The chip acknowledges nothing, so an error is the host's, whatever its code. */
void ssd1963_bus_report(struct ssd1963_bus *bus, int error)
{
	if (error && !bus->failing && bus->log_limit && __ratelimit(bus->log_limit))
		dev_err(bus->dev, "the host's %s failed with %pe; check its driver's messages\n",
			bus->ops->name, ERR_PTR(error));
	bus->failing = error;
}

void ssd1963_count_error(struct ssd1963_errors *errors)
{
	if (!time_in_range(jiffies, errors->last, errors->last + SSD1963_FORGET_ERRORS_S * HZ))
		errors->count = 0;
	errors->count++;
	errors->last = jiffies;
}

/* Waits for what the host has queued. */
static int ssd1963_bus_drain(struct ssd1963_bus *bus)
{
	return bus->ops->flush ? bus->ops->flush(bus) : 0;
}

/* Lets commands return before they reach the chip, until the next ssd1963_bus_flush(). */
void ssd1963_bus_queue(struct ssd1963_bus *bus)
{
	bus->queueing = true;
}

/* Returns when every command has reached the chip, as each later one will by itself. */
int ssd1963_bus_flush(struct ssd1963_bus *bus)
{
	ktime_t start = ktime_get();
	int ret;

	bus->queueing = false;
	if (!bus->ops->flush)
		return 0;

	ret = bus->ops->flush(bus);
	if (ret)
		ssd1963_bus_report(bus, ret);
	gram_count_transfer(bus->counters, 0, start);

	return ret;
}

/* The host has been drained. */
static void ssd1963_bus_set_pulse(struct ssd1963_bus *bus, unsigned int ns)
{
	bus->chunk = bus->max_chunk;
	bus->ops->set_pulse(bus, ns);
}

static u32 ssd1963_bus_write_ns(const struct ssd1963_bus *bus)
{
	if (ssd1963_bus_is_fast(bus))
		return bus->pulse_ns;

	return bus->pll ? bus->fast_ns : bus->slow_ns;
}

static int ssd1963_bus_hand_over(struct ssd1963_bus *bus, const struct ssd1963_fast_host *to)
{
	if (bus->ops == to->ops)
		return 0;

	if (bus->ops->give_back)
		bus->ops->give_back(bus);

	bus->ops = to->ops;
	bus->host = to->host;
	bus->max_chunk = to->max_chunk;
	bus->rect_strobes = to->rect_strobes;

	return bus->ops->take ? bus->ops->take(bus) : 0;
}

/* Even after an error, one of the hosts has the lines. */
static int ssd1963_bus_retime(struct ssd1963_bus *bus)
{
	bool fast = bus->pll && bus->pulse_ns;
	int drained, ret;

	drained = ssd1963_bus_drain(bus);
	ret = ssd1963_bus_hand_over(bus, fast ? &bus->fast : &bus->plain);
	if (ret || drained)
		ssd1963_bus_report(bus, ret ?: drained);
	if (ret && fast)
		ssd1963_bus_hand_over(bus, &bus->plain);

	ssd1963_bus_set_pulse(bus, ssd1963_bus_write_ns(bus));

	return ret ?: drained;
}

/* For writes. Without @pll, they go through the plain host. */
void ssd1963_bus_set_timing(struct ssd1963_bus *bus, bool pll)
{
	bus->pll = pll;
	ssd1963_bus_retime(bus);
}

/* Gives writes with the PLL's timing to the fast host or, if @pulse_ns is 0, to the plain one. */
int ssd1963_bus_set_speed(struct ssd1963_bus *bus, u32 pulse_ns)
{
	if (!pulse_ns && !bus->pulse_ns)
		return 0;

	bus->pulse_ns = pulse_ns;

	return ssd1963_bus_retime(bus);
}

/* Ends a command that began at @start, had @words of data, and whose result so far is @ret. */
static int ssd1963_bus_end(struct ssd1963_bus *bus, ktime_t start, size_t words, int ret)
{
	ret = bus->ops->end(bus) ?: ret;
	if (ret || !bus->queueing)
		ret = ssd1963_bus_drain(bus) ?: ret;
	ssd1963_bus_report(bus, ret);
	gram_count_transfer(bus->counters, ret ? 0 : (1 + words) * bus->width / 8, start);

	return ret;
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
	ktime_t start = ktime_get();
	unsigned int i;
	int ret;

	if (WARN_ON_ONCE(count > bus->chunk))
		return -EINVAL;

	ret = bus->ops->begin(bus, command);
	for (i = 0; i < count; i++)
		ssd1963_bus_set_word(bus, i, params[i]);
	if (!ret)
		ret = ssd1963_bus_write(bus, count);

	return ssd1963_bus_end(bus, start, count, ret);
}

/* Repeats each colour's top bits below it, so that white stays white. */
static void ssd1963_bus_expand(u8 *bytes, const u16 *pixels, unsigned int count)
{
	while (count--) {
		u16 pixel = *pixels++;
		u8 red = FIELD_GET(SSD1963_RED, pixel);
		u8 green = FIELD_GET(SSD1963_GREEN, pixel);
		u8 blue = FIELD_GET(SSD1963_BLUE, pixel);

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

static int ssd1963_bus_write_rows(struct ssd1963_bus *bus, const u16 *pixels, unsigned int width,
				  unsigned int height, unsigned int stride)
{
	unsigned int strobes = ssd1963_bus_pixel_strobes(bus);
	/* Whole 32-bit words on either width, which is what a DMA engine moves. */
	unsigned int capacity = round_down(bus->chunk / strobes, 4);
	unsigned int packed = 0, x = 0, count;
	int ret = 0;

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

	return ret;
}

/* Sends write_memory_start, and rows of RGB565 pixels whose starts lie @stride pixels apart. */
int ssd1963_bus_write_pixels(struct ssd1963_bus *bus, const u16 *pixels, unsigned int width,
			     unsigned int height, unsigned int stride)
{
	size_t words = (size_t)width * height * ssd1963_bus_pixel_strobes(bus);
	ktime_t start = ktime_get();
	int ret;

	ret = bus->ops->begin(bus, MIPI_DCS_WRITE_MEMORY_START);
	if (!ret)
		ret = ssd1963_bus_write_rows(bus, pixels, width, height, stride);

	return ssd1963_bus_end(bus, start, words, ret);
}

/* The same for one row, whose pixels alone get @pulse_ns: if that is too short, no harm is done. */
int ssd1963_bus_try_pixels(struct ssd1963_bus *bus, const u16 *pixels, unsigned int count,
			   u32 pulse_ns)
{
	ktime_t start = ktime_get();
	int ret;

	ret = bus->ops->begin(bus, MIPI_DCS_WRITE_MEMORY_START);
	if (!ret)
		ret = ssd1963_bus_drain(bus);
	if (!ret) {
		ssd1963_bus_set_pulse(bus, pulse_ns);
		ret = ssd1963_bus_write_rows(bus, pixels, count, 1, count);
	}
	ret = ssd1963_bus_end(bus, start, count * ssd1963_bus_pixel_strobes(bus), ret);

	return ssd1963_bus_retime(bus) ?: ret;
}

static int ssd1963_bus_read_word(struct ssd1963_bus *bus, u16 *word)
{
	int ret = bus->ops->read(bus, word);

	cond_resched();

	return ret;
}

static int ssd1963_bus_read_rgb(struct ssd1963_bus *bus, u16 *pixel)
{
	u16 rgb[3] = { };
	int i, ret = 0;

	for (i = 0; !ret && i < ARRAY_SIZE(rgb); i++)
		ret = ssd1963_bus_read_word(bus, &rgb[i]);

	*pixel = FIELD_PREP(SSD1963_RED, rgb[0] >> 3) | FIELD_PREP(SSD1963_GREEN, rgb[1] >> 2) |
		 FIELD_PREP(SSD1963_BLUE, rgb[2] >> 3);

	return ret;
}

/* The chip needs no dummy read. */
static int ssd1963_bus_fetch(struct ssd1963_bus *bus, u16 command, u16 *values, unsigned int count,
			     unsigned int strobes)
{
	bool queueing = bus->queueing;
	ktime_t start;
	unsigned int i;
	int ret;

	if (WARN_ON_ONCE(!bus->readable))
		return -EOPNOTSUPP;

	ret = ssd1963_bus_flush(bus);
	if (ret)
		return ret;

	start = ktime_get();
	ssd1963_bus_set_pulse(bus, bus->slow_read_ns);
	bus->reply_words = count * strobes;

	ret = bus->ops->begin(bus, command);
	if (!ret)
		ret = ssd1963_bus_drain(bus);
	for (i = 0; !ret && i < count; i++)
		ret = strobes == 1 ? ssd1963_bus_read_word(bus, &values[i]) :
				     ssd1963_bus_read_rgb(bus, &values[i]);
	ret = ssd1963_bus_end(bus, start, count * strobes, ret);

	ssd1963_bus_set_pulse(bus, ssd1963_bus_write_ns(bus));
	bus->queueing = queueing;

	return ret;
}

/*
 * Sends a command, and reads its reply as slowly as the chip could need.
 * Only D7..D0 of each word count for the chip.
 */
int ssd1963_bus_read(struct ssd1963_bus *bus, u16 command, u16 *words, unsigned int count)
{
	return ssd1963_bus_fetch(bus, command, words, count, 1);
}

/* Sends read_memory_start, and reads RGB565 pixels. */
int ssd1963_bus_read_pixels(struct ssd1963_bus *bus, u16 *pixels, unsigned int count)
{
	return ssd1963_bus_fetch(bus, MIPI_DCS_READ_MEMORY_START, pixels, count,
				 ssd1963_bus_pixel_strobes(bus));
}

/* Takes an optional control line, and makes it idle. */
int ssd1963_bus_get_line(struct device *dev, const char *name, struct gpio_desc **line)
{
	*line = devm_gpiod_get_optional(dev, name, GPIOD_OUT_LOW);
	if (IS_ERR(*line))
		return dev_err_probe(dev, PTR_ERR(*line), "cannot get %s-gpios\n", name);

	return 0;
}

/*
 * For a host that makes its own strobes. Nothing tells it where its RD leads, and
 * behind one-way buffers a read would set the chip against them.
 */
int ssd1963_bus_find_rd(struct ssd1963_bus *bus, struct device *dev)
{
	bus->readable = device_property_read_bool(dev, SSD1963_RD_PROPERTY);
	if (bus->readable && bus->rd)
		return dev_err_probe(dev, -EINVAL, "give either rd-gpios or %s\n",
				     SSD1963_RD_PROPERTY);

	return 0;
}
