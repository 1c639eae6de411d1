// SPDX-License-Identifier: GPL-2.0-only
/*
 * The fast host of a Raspberry Pi Zero to 4, whose GPIO driver sets one line for each
 * call. This writes all of them at once, through the controller's set and clear
 * registers. Those act only on the bits that are 1, so they need no lock and touch
 * no other pin. The pins' directions share registers, and are left to gpiolib.
 *
 * Writes are posted, and can reach the pins together whatever the delay between
 * them. But each one occupies the peripheral bus for a known time. So a pulse is
 * made long enough by further writes, which change nothing.
 */

#include <linux/bits.h>
#include <linux/device.h>
#include <linux/io.h>
#include <linux/of.h>
#include <linux/of_address.h>
#include <linux/time64.h>

#include "ssd1963_bus.h"

#define BCM2835_GPSET0		0x1c
#define BCM2835_GPCLR0		0x28
#define BCM2835_GPLEV0		0x34

#define SSD1963_BCM2835_CHUNK	2048
/* A pulse has room for the two writes that set the data. */
#define SSD1963_BCM2835_MIN_WRITES	2
/* At its lowest clock the peripheral bus takes up to this many times as long. */
#define SSD1963_BCM2835_SLOWDOWN	3
/* Three commands' pulses on CS and D/C, and an estimate of 1 us for the calls. */
#define SSD1963_BCM2835_RECT_STROBES	26

/*
 * The least time for a write, from the square waves in the README of Henner Zeller's
 * rpi-gpio-dma-demo. It has no Pi Zero: that is a Pi 1 whose core runs at 400 MHz, not 250.
 */
static const struct {
	const char *soc;
	u32 write_ps;
} ssd1963_bcm2835_socs[] = {
	{ "brcm,bcm2837", 7500 },
	{ "brcm,bcm2836", 12000 },
	{ "brcm,bcm2835", 13000 },
};

/* The BCM2711's is the shortest, and so is safe for an SoC that is not listed. */
#define BCM2711_WRITE_PS	3800

/* @bit is 0 for a line that is not wired. */
struct ssd1963_bcm2835_line {
	void __iomem *activate;
	void __iomem *release;
	u32 bit;
};

/**
 * struct ssd1963_bcm2835 - the host
 * @regs: the GPIO controller's registers
 * @gpio: the plain host
 * @pins: the bus's pins, without their controller
 * @dc: D/C
 * @wr: WR
 * @rd: RD
 * @cs: CS
 * @data_mask: the pins of the data lines
 * @with_wr: for each byte of a word and its value, the data pins that are to get WR's
 *	active level
 * @write_ps: the least time that a write takes
 * @writes: the number of writes in a pulse
 */
struct ssd1963_bcm2835 {
	void __iomem *regs;
	struct ssd1963_gpio *gpio;
	struct ssd1963_pins pins;
	struct ssd1963_bcm2835_line dc;
	struct ssd1963_bcm2835_line wr;
	struct ssd1963_bcm2835_line rd;
	struct ssd1963_bcm2835_line cs;
	u32 data_mask;
	u32 with_wr[2][256];
	u32 write_ps;
	unsigned int writes;
};

/* The same bits are written again and again, for as long as they must hold. */
static void ssd1963_bcm2835_hold(void __iomem *reg, u32 bits, unsigned int writes)
{
	while (writes--)
		writel_relaxed(bits, reg);
}

/* The chip latches when WR rises, so the data may change as it falls. */
static void ssd1963_bcm2835_strobe(const struct ssd1963_bcm2835 *bcm, u16 word)
{
	u32 with_wr = bcm->with_wr[0][word & 0xff] | bcm->with_wr[1][word >> 8];

	writel_relaxed(with_wr | bcm->wr.bit, bcm->wr.activate);
	ssd1963_bcm2835_hold(bcm->wr.release, with_wr ^ bcm->data_mask, bcm->writes - 1);
	ssd1963_bcm2835_hold(bcm->wr.release, bcm->wr.bit, bcm->writes);
}

static void ssd1963_bcm2835_set(const struct ssd1963_bcm2835 *bcm,
				const struct ssd1963_bcm2835_line *line, bool active)
{
	if (line->bit)
		ssd1963_bcm2835_hold(active ? line->activate : line->release, line->bit,
				     bcm->writes);
}

static void ssd1963_bcm2835_set_pulse(struct ssd1963_bus *bus, unsigned int ns)
{
	struct ssd1963_bcm2835 *bcm = bus->host;

	bcm->writes = max_t(u32, DIV_ROUND_UP(ns * PSEC_PER_NSEC, bcm->write_ps),
			    SSD1963_BCM2835_MIN_WRITES);
	bus->chunk = min(bus->chunk, SSD1963_BUS_CHUNK_NS / SSD1963_BCM2835_SLOWDOWN / (2 * ns));
}

static int ssd1963_bcm2835_begin(struct ssd1963_bus *bus, u16 command)
{
	struct ssd1963_bcm2835 *bcm = bus->host;
	int ret;

	ret = ssd1963_gpio_talk(bcm->gpio);
	if (ret)
		return ret;

	/* Needed before the first write to a peripheral (BCM2835 ARM Peripherals, 1.3). */
	wmb();
	ssd1963_bcm2835_set(bcm, &bcm->cs, true);
	ssd1963_bcm2835_set(bcm, &bcm->dc, false);
	ssd1963_bcm2835_strobe(bcm, command);
	ssd1963_bcm2835_set(bcm, &bcm->dc, true);

	return 0;
}

static int ssd1963_bcm2835_write(struct ssd1963_bus *bus, unsigned int count)
{
	unsigned int i;

	for (i = 0; i < count; i++)
		ssd1963_bcm2835_strobe(bus->host, ssd1963_bus_word(bus, i));

	return 0;
}

static int ssd1963_bcm2835_read(struct ssd1963_bus *bus, u16 *word)
{
	struct ssd1963_bcm2835 *bcm = bus->host;
	unsigned int line;
	u32 levels;
	int ret;

	ret = ssd1963_gpio_listen(bcm->gpio);
	if (ret)
		return ret;

	ssd1963_bcm2835_set(bcm, &bcm->rd, true);
	levels = readl(bcm->regs + BCM2835_GPLEV0) ^ bcm->pins.active_low;
	ssd1963_bcm2835_set(bcm, &bcm->rd, false);

	*word = 0;
	for (line = 0; line < bus->width; line++)
		*word |= (levels >> bcm->pins.data[line] & 1) << line;

	return 0;
}

static int ssd1963_bcm2835_end(struct ssd1963_bus *bus)
{
	struct ssd1963_bcm2835 *bcm = bus->host;

	ssd1963_bcm2835_set(bcm, &bcm->cs, false);

	return ssd1963_gpio_talk(bcm->gpio);
}

/* A read waits for the writes before it. */
static int ssd1963_bcm2835_flush(struct ssd1963_bus *bus)
{
	struct ssd1963_bcm2835 *bcm = bus->host;

	readl(bcm->regs + BCM2835_GPLEV0);

	return 0;
}

static const struct ssd1963_host_ops ssd1963_bcm2835_ops = {
	.name = "GPIO registers",
	.set_pulse = ssd1963_bcm2835_set_pulse,
	.begin = ssd1963_bcm2835_begin,
	.write = ssd1963_bcm2835_write,
	.read = ssd1963_bcm2835_read,
	.end = ssd1963_bcm2835_end,
	.flush = ssd1963_bcm2835_flush,
};

static struct ssd1963_bcm2835_line ssd1963_bcm2835_line(const struct ssd1963_bcm2835 *bcm, u8 pin)
{
	u32 bit = pin == SSD1963_NO_PIN ? 0 : BIT(pin);
	bool low = bcm->pins.active_low & bit;

	return (struct ssd1963_bcm2835_line){
		.activate = bcm->regs + (low ? BCM2835_GPCLR0 : BCM2835_GPSET0),
		.release = bcm->regs + (low ? BCM2835_GPSET0 : BCM2835_GPCLR0),
		.bit = bit,
	};
}

static void ssd1963_bcm2835_map_data(struct ssd1963_bcm2835 *bcm, unsigned int width)
{
	unsigned int line, byte;

	for (line = 0; line < width; line++) {
		struct ssd1963_bcm2835_line data = ssd1963_bcm2835_line(bcm, bcm->pins.data[line]);
		bool like_wr = data.activate == bcm->wr.activate;

		bcm->data_mask |= data.bit;
		for (byte = 0; byte < ARRAY_SIZE(bcm->with_wr[0]); byte++)
			if (!!(byte & BIT(line % 8)) == like_wr)
				bcm->with_wr[line / 8][byte] |= data.bit;
	}
}

static u32 ssd1963_bcm2835_write_ps(void)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(ssd1963_bcm2835_socs); i++)
		if (of_machine_is_compatible(ssd1963_bcm2835_socs[i].soc))
			return ssd1963_bcm2835_socs[i].write_ps;

	return BCM2711_WRITE_PS;
}

/* The region is the GPIO driver's, so it is mapped without being requested. */
static void __iomem *ssd1963_bcm2835_map(struct device *dev, struct device_node *controller)
{
	struct resource res;

	if (of_address_to_resource(controller, 0, &res) ||
	    resource_size(&res) < BCM2835_GPLEV0 + sizeof(u32))
		return NULL;

	return devm_ioremap(dev, res.start, resource_size(&res));
}

int ssd1963_bcm2835_init(struct ssd1963_bus *bus, const struct ssd1963_pins *pins)
{
	struct ssd1963_bcm2835 *bcm;

	if (!of_device_is_compatible(pins->controller, "brcm,bcm2835-gpio") &&
	    !of_device_is_compatible(pins->controller, "brcm,bcm2711-gpio"))
		return -ENODEV;

	bcm = devm_kzalloc(bus->dev, sizeof(*bcm), GFP_KERNEL);
	if (!bcm)
		return -ENOMEM;

	bcm->regs = ssd1963_bcm2835_map(bus->dev, pins->controller);
	if (!bcm->regs) {
		dev_info(bus->dev, "cannot map the registers of %pOF; using the plain bus\n",
			 pins->controller);
		return -ENXIO;
	}

	bcm->gpio = bus->host;
	bcm->pins = *pins;
	bcm->pins.controller = NULL;
	bcm->dc = ssd1963_bcm2835_line(bcm, pins->dc);
	bcm->wr = ssd1963_bcm2835_line(bcm, pins->wr);
	bcm->rd = ssd1963_bcm2835_line(bcm, pins->rd);
	bcm->cs = ssd1963_bcm2835_line(bcm, pins->cs);
	bcm->write_ps = ssd1963_bcm2835_write_ps();
	ssd1963_bcm2835_map_data(bcm, bus->width);

	bus->fast = (struct ssd1963_fast_host){
		.ops = &ssd1963_bcm2835_ops,
		.host = bcm,
		.max_chunk = SSD1963_BCM2835_CHUNK,
		.rect_strobes = SSD1963_BCM2835_RECT_STROBES,
		.min_ns = SSD1963_BCM2835_MIN_WRITES * bcm->write_ps / PSEC_PER_NSEC,
	};

	return 0;
}
