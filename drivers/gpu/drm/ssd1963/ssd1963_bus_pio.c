// SPDX-License-Identifier: GPL-2.0-only
/*
 * The fast host for a Raspberry Pi 5's GPIOs: RP1's PIO, fed by DMA. Commands and
 * their data are gathered into one stream, so that many rectangles share a transfer.
 */

#include <linux/bits.h>
#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/minmax.h>
#include <linux/of.h>
#include <linux/of_platform.h>
#include <linux/platform_device.h>
#include <linux/string.h>

#include "ssd1963_bus_pio.h"

#define SSD1963_PIO_PINS	28
#define SSD1963_PIO_CHUNK	8192
/* A rectangle's six headers, and what pads its three commands to whole words. */
#define SSD1963_PIO_RECT_BYTES	32

/**
 * struct ssd1963_pio - the host
 * @machine: is closed after an error, until the host next takes the lines
 * @error: that error
 * @errors: the latest run of them
 * @selected: CS is active
 * @in_command: a command has begun, and not ended
 * @read_done: the strobes of this command's reply that were handed out
 * @read_word: the rest of the FIFO word from which the last one came
 * @stream: what has not been sent
 * @length: its bytes
 */
struct ssd1963_pio {
	struct ssd1963_pio_machine machine;
	int error;
	struct ssd1963_errors errors;
	bool selected;
	bool in_command;
	unsigned int read_done;
	u32 read_word;
	u8 *stream;
	unsigned int length;
};

static int ssd1963_pio_select(struct ssd1963_bus *bus, bool selected)
{
	struct ssd1963_pio *pio = bus->host;
	int ret = 0;

	if (pio->selected != selected)
		ret = gpiod_set_value_cansleep(bus->cs, selected);
	if (!ret)
		pio->selected = selected;

	return ret;
}

/* After an error the machine's place in the stream is unknown, so it is stopped. */
static int ssd1963_pio_check(struct ssd1963_bus *bus, int error)
{
	struct ssd1963_pio *pio = bus->host;

	if (!error)
		return 0;

	ssd1963_pio_close(&pio->machine);
	pio->error = error;
	pio->length = 0;
	ssd1963_count_error(&pio->errors);

	return error;
}

static int ssd1963_pio_submit(struct ssd1963_pio *pio)
{
	unsigned int length = pio->length;

	pio->length = 0;

	return length ? ssd1963_pio_send(&pio->machine, pio->stream, length) : 0;
}

/* Pads @data to whole words. A transfer may end anywhere among them. */
static int ssd1963_pio_append(struct ssd1963_pio *pio, const void *data, unsigned int bytes)
{
	unsigned int part;
	int ret = 0;

	while (!ret && bytes) {
		part = min(bytes, SSD1963_PIO_MAX_BYTES - pio->length);
		memcpy(pio->stream + pio->length, data, part);
		pio->length += round_up(part, sizeof(u32));
		data += part;
		bytes -= part;

		if (pio->length == SSD1963_PIO_MAX_BYTES)
			ret = ssd1963_pio_submit(pio);
	}

	return ret;
}

static int ssd1963_pio_queue(struct ssd1963_bus *bus, enum ssd1963_pio_job job, const void *data,
			     unsigned int strobes)
{
	struct ssd1963_pio *pio = bus->host;
	u32 header = ssd1963_pio_header(&pio->machine, job, strobes);
	int ret;

	ret = ssd1963_pio_append(pio, &header, sizeof(header));
	if (!ret)
		ret = ssd1963_pio_append(pio, data, strobes * bus->width / BITS_PER_BYTE);

	return ssd1963_pio_check(bus, ret);
}

static void ssd1963_pio_set_pulse(struct ssd1963_bus *bus, unsigned int ns)
{
	struct ssd1963_pio *pio = bus->host;

	pio->machine.pulse_ns = ns;
}

static int ssd1963_pio_begin(struct ssd1963_bus *bus, u16 command)
{
	struct ssd1963_pio *pio = bus->host;
	__le16 word = cpu_to_le16(command);
	int ret;

	if (pio->error)
		return pio->error;

	ret = ssd1963_pio_select(bus, true);
	if (ret)
		return ret;

	pio->in_command = true;
	pio->read_done = 0;

	return ssd1963_pio_queue(bus, SSD1963_PIO_COMMAND, &word, 1);
}

static int ssd1963_pio_write(struct ssd1963_bus *bus, unsigned int count)
{
	return ssd1963_pio_queue(bus, SSD1963_PIO_DATA, bus->words, count);
}

/* Gets the FIFO word that starts with the reply's next strobe. */
static int ssd1963_pio_fetch(struct ssd1963_bus *bus)
{
	struct ssd1963_pio *pio = bus->host;
	unsigned int left = bus->reply_words - pio->read_done;
	unsigned int per_word = ssd1963_pio_per_word(&pio->machine);
	u32 empty;
	int ret;

	if (!pio->read_done) {
		ret = ssd1963_pio_start_read(&pio->machine, left);
		if (ret)
			return ret;
	}

	ret = ssd1963_pio_receive(&pio->machine, &pio->read_word);
	if (ret)
		return ret;

	if (left < per_word)
		pio->read_word >>= (per_word - left) * bus->width;

	return left == per_word ? ssd1963_pio_receive(&pio->machine, &empty) : 0;
}

static int ssd1963_pio_read(struct ssd1963_bus *bus, u16 *word)
{
	struct ssd1963_pio *pio = bus->host;
	int ret;

	if (pio->read_done % ssd1963_pio_per_word(&pio->machine) == 0) {
		ret = ssd1963_pio_fetch(bus);
		if (ret)
			return ssd1963_pio_check(bus, ret);
	}

	*word = pio->read_word & GENMASK(bus->width - 1, 0);
	pio->read_word >>= bus->width;
	pio->read_done++;

	return 0;
}

static int ssd1963_pio_end(struct ssd1963_bus *bus)
{
	struct ssd1963_pio *pio = bus->host;

	pio->in_command = false;

	return 0;
}

static int ssd1963_pio_flush(struct ssd1963_bus *bus)
{
	struct ssd1963_pio *pio = bus->host;
	int ret = 0, deselected = 0;

	if (!pio->error) {
		ret = ssd1963_pio_submit(pio);
		if (!ret)
			ret = ssd1963_pio_wait_idle(&pio->machine);
		ssd1963_pio_check(bus, ret);
	}

	if (!pio->in_command)
		deselected = ssd1963_pio_select(bus, false);

	return ret ? ret : deselected;
}

static int ssd1963_pio_take(struct ssd1963_bus *bus)
{
	struct ssd1963_pio *pio = bus->host;
	const char *lacking;
	int ret = 0;

	/* The speed test's transfers are short, so it may pass each time that a frame failed. */
	if (pio->errors.count >= SSD1963_MAX_ERRORS)
		return pio->error;

	pio->error = 0;
	pio->selected = false;

	if (!pio->machine.client)
		ret = ssd1963_pio_open(&pio->machine, &lacking);
	if (!ret)
		ret = ssd1963_pio_connect(&pio->machine);

	return ssd1963_pio_check(bus, ret);
}

static const struct ssd1963_host_ops ssd1963_pio_ops = {
	.name = "PIO",
	.set_pulse = ssd1963_pio_set_pulse,
	.begin = ssd1963_pio_begin,
	.write = ssd1963_pio_write,
	.read = ssd1963_pio_read,
	.end = ssd1963_pio_end,
	.flush = ssd1963_pio_flush,
	.take = ssd1963_pio_take,
};

static struct platform_device *ssd1963_pio_find_provider(void)
{
	struct device_node *node = of_find_compatible_node(NULL, NULL, "raspberrypi,rp1-pio");
	struct platform_device *provider = node ? of_find_device_by_node(node) : NULL;

	of_node_put(node);

	return provider;
}

/* A client is not counted: only a link keeps the PIO from going, or shutting down, before us. */
static bool ssd1963_pio_link(struct device *dev)
{
	struct platform_device *provider = ssd1963_pio_find_provider();
	bool linked;

	if (!provider)
		return false;

	linked = device_link_add(dev, &provider->dev, DL_FLAG_AUTOREMOVE_CONSUMER);
	put_device(&provider->dev);

	return linked;
}

/* Returns false while the PIO has no driver. */
static bool ssd1963_pio_attach(struct ssd1963_bus *bus)
{
	struct ssd1963_pio *pio = bus->fast.host;
	const char *lacking;
	int ret;

	ret = ssd1963_pio_open(&pio->machine, &lacking);
	if (ret == -EPROBE_DEFER)
		return false;

	if (!ret && !ssd1963_pio_link(bus->dev)) {
		ssd1963_pio_close(&pio->machine);
		lacking = "a link to the PIO";
		ret = -EINVAL;
	}

	if (ret)
		dev_info(bus->dev, "using the plain bus: cannot get %s (%pe); check the PIO's driver and its other users\n",
			 lacking, ERR_PTR(ret));
	else
		bus->fast.ops = &ssd1963_pio_ops;

	return true;
}

static bool ssd1963_pio_can_serve(const struct ssd1963_bus *bus, const struct ssd1963_pins *pins)
{
	u32 strobes = BIT(pins->wr) | (bus->rd ? BIT(pins->rd) : 0);
	u32 all = strobes | BIT(pins->dc);
	unsigned int line;

	for (line = 0; line < bus->width; line++) {
		if (pins->data[line] != pins->data[0] + line)
			return false;
		all |= BIT(pins->data[line]);
	}

	return all < BIT(SSD1963_PIO_PINS) && (pins->active_low & all) == strobes;
}

static void ssd1963_pio_release(void *machine)
{
	ssd1963_pio_close(machine);
}

static struct ssd1963_pio *ssd1963_pio_alloc(struct device *dev)
{
	struct ssd1963_pio *pio = devm_kzalloc(dev, sizeof(*pio), GFP_KERNEL);

	if (!pio)
		return NULL;

	pio->stream = devm_kzalloc(dev, SSD1963_PIO_MAX_BYTES, GFP_KERNEL);
	if (!pio->stream || devm_add_action(dev, ssd1963_pio_release, &pio->machine))
		return NULL;

	return pio;
}

int ssd1963_pio_init(struct ssd1963_bus *bus, const struct ssd1963_pins *pins)
{
	struct platform_device *provider;
	struct ssd1963_pio *pio;

	if (!of_device_is_compatible(pins->controller, "raspberrypi,rp1-gpio"))
		return -ENODEV;

	if (!ssd1963_pio_can_serve(bus, pins)) {
		dev_info(bus->dev, "using the plain bus: the PIO needs GPIO0 to GPIO27, the data lines in a rising row, and no inverters\n");
		return -EINVAL;
	}

	provider = ssd1963_pio_find_provider();
	if (!provider) {
		dev_info(bus->dev, "using the plain bus: the device tree has no enabled PIO\n");
		return -ENXIO;
	}
	put_device(&provider->dev);

	pio = ssd1963_pio_alloc(bus->dev);
	if (!pio) {
		dev_info(bus->dev, "using the plain bus: there is no memory for the PIO's buffer\n");
		return -ENOMEM;
	}

	pio->machine.pins = *pins;
	pio->machine.pins.controller = NULL;
	pio->machine.width = bus->width;
	pio->machine.pulse_ns = bus->slow_ns;

	bus->fast = (struct ssd1963_fast_host){
		.host = pio,
		.max_chunk = SSD1963_PIO_CHUNK,
		.rect_strobes = SSD1963_PIO_RECT_BYTES * BITS_PER_BYTE / bus->width,
		.min_ns = SSD1963_PIO_MIN_NS,
	};

	/* It may never come, or only with the root file system, so the probe does not wait. */
	if (!ssd1963_pio_attach(bus)) {
		dev_info(bus->dev, "using the plain bus: the PIO has no driver yet; if that lasts, update the Pi's EEPROM\n");
		bus->fast.arrived = ssd1963_pio_attach;
	}

	return 0;
}
