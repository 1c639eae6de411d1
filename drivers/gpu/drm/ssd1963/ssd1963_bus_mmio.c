// SPDX-License-Identifier: GPL-2.0-only
/*
 * An 8080 bus on a static memory controller, such as the i.MX WEIM. An address
 * line is D/C, so commands go to one address and data to another. The parent
 * sets one timing, whose pulses must suit the chip without its PLL. The fast host
 * is the same bus, with a WEIM's writes shortened while the PLL runs.
 *
 * Without the PLL a read needs 900 ns, and a WEIM ends it after half that. So the chip is
 * read only once it has been started, and if it has lost its PLL it answers nonsense.
 */

#include <linux/delay.h>
#include <linux/io.h>
#include <linux/platform_device.h>
#include <linux/property.h>

#include "ssd1963_bus.h"
#include "ssd1963_bus_weim.h"

/* The slowest strobe that is allowed for; a WEIM at 132 MHz ends at about 500 ns. */
#define SSD1963_MMIO_STROBE_NS	2000
/* Such a strobe, the longest gap (600 ns), and the 2 us by which udelay() can fall short. */
#define SSD1963_MMIO_GAP_US	5

struct ssd1963_mmio {
	void __iomem *command;
	void __iomem *data;
	bool paced;
	struct ssd1963_weim weim;
};

/* A wider store would be split over two addresses, and so could change D/C. */
static void ssd1963_mmio_strobe(struct ssd1963_bus *bus, void __iomem *port, u16 word)
{
	struct ssd1963_mmio *mmio = bus->host;

	if (bus->width == 8)
		writeb_relaxed(word, port);
	else
		writew_relaxed(word, port);

	if (mmio->paced) {
		/* The gap starts when the store leaves the CPU. */
		mb();
		udelay(SSD1963_MMIO_GAP_US);
	}
}

/*
 * Software cannot stretch a pulse, but it can the gap, of which a WEIM has at
 * most 21 cycles. That also leaves no write posted when a wait for the PLL begins.
 */
static void ssd1963_mmio_set_pulse(struct ssd1963_bus *bus, unsigned int ns)
{
	struct ssd1963_mmio *mmio = bus->host;

	mmio->paced = ns > bus->fast_ns;
}

static int ssd1963_mmio_begin(struct ssd1963_bus *bus, u16 command)
{
	struct ssd1963_mmio *mmio = bus->host;

	ssd1963_mmio_strobe(bus, mmio->command, command);
	/* The two addresses may be far enough apart for their stores to be reordered. */
	wmb();

	return 0;
}

static int ssd1963_mmio_write(struct ssd1963_bus *bus, unsigned int count)
{
	struct ssd1963_mmio *mmio = bus->host;
	unsigned int i;

	for (i = 0; i < count; i++)
		ssd1963_mmio_strobe(bus, mmio->data, ssd1963_bus_word(bus, i));

	return 0;
}

static int ssd1963_mmio_read(struct ssd1963_bus *bus, u16 *word)
{
	struct ssd1963_mmio *mmio = bus->host;

	/* The command is out by now: at the pace of reads, each store is waited for. */
	*word = bus->width == 8 ? readb_relaxed(mmio->data) : readw_relaxed(mmio->data);

	return 0;
}

static int ssd1963_mmio_end(struct ssd1963_bus *bus)
{
	struct ssd1963_mmio *mmio = bus->host;

	/* A read needs a longer gap after it than the next write may begin with. */
	if (mmio->paced)
		ndelay(bus->fast_read_ns);

	/*
	 * Empties the CPU's write buffer. Only a read would empty the
	 * controller's too, but without its PLL the chip needs longer for one
	 * than a WEIM can give it: hence SSD1963_BUS_POSTED_MS.
	 */
	mb();

	return 0;
}

static const struct ssd1963_host_ops ssd1963_mmio_ops = {
	.name = "memory controller",
	.set_pulse = ssd1963_mmio_set_pulse,
	.begin = ssd1963_mmio_begin,
	.write = ssd1963_mmio_write,
	.read = ssd1963_mmio_read,
	.end = ssd1963_mmio_end,
};

/* Longer pulses are for reads, and for a chip that may have lost its PLL. */
static void ssd1963_mmio_set_fast_pulse(struct ssd1963_bus *bus, unsigned int ns)
{
	struct ssd1963_mmio *mmio = bus->host;

	mmio->paced = ns > bus->fast.max_ns;
	if (mmio->paced)
		ssd1963_weim_restore(&mmio->weim);
	else
		ssd1963_weim_shorten(&mmio->weim, ns);
}

static void ssd1963_mmio_give_back(struct ssd1963_bus *bus)
{
	struct ssd1963_mmio *mmio = bus->host;

	ssd1963_weim_restore(&mmio->weim);
}

static const struct ssd1963_host_ops ssd1963_mmio_fast_ops = {
	.name = "WEIM",
	.set_pulse = ssd1963_mmio_set_fast_pulse,
	.begin = ssd1963_mmio_begin,
	.write = ssd1963_mmio_write,
	.read = ssd1963_mmio_read,
	.end = ssd1963_mmio_end,
	.give_back = ssd1963_mmio_give_back,
};

static int ssd1963_mmio_find_fast(struct ssd1963_bus *bus, struct ssd1963_mmio *mmio)
{
	int ret;

	if (bus->choice == SSD1963_BUS_PLAIN || (bus->choice == SSD1963_BUS_AUTO && !bus->readable))
		return 0;

	ret = ssd1963_weim_find_fast(&mmio->weim, bus);
	if (ret)
		return ret == -ENODEV ? 0 : ret;

	bus->fast.ops = &ssd1963_mmio_fast_ops;
	bus->fast.host = mmio;
	bus->fast.max_chunk = bus->max_chunk;

	return 0;
}

static int ssd1963_mmio_map(struct ssd1963_bus *bus, struct device *dev, const char *name,
			    void __iomem **port)
{
	unsigned int bytes = bus->width / 8;
	struct resource *res;

	res = platform_get_resource_byname(to_platform_device(dev), IORESOURCE_MEM, name);
	if (!res)
		return dev_err_probe(dev, -EINVAL, "reg and reg-names need an entry \"%s\"\n",
				     name);
	if (resource_size(res) < bytes || !IS_ALIGNED(res->start, bytes))
		return dev_err_probe(dev, -EINVAL,
				     "reg \"%s\" must hold an aligned word of %u bits\n",
				     name, bus->width);

	*port = devm_ioremap_resource(dev, res);

	return PTR_ERR_OR_ZERO((void __force *)*port);
}

int ssd1963_mmio_init(struct ssd1963_bus *bus, struct device *dev)
{
	struct ssd1963_mmio *mmio;
	int ret;

	if (device_property_present(dev, SSD1963_PULSE_PROPERTY))
		return dev_err_probe(dev, -EINVAL,
				     "%s cannot slow a memory-mapped bus; change its controller's timing\n",
				     SSD1963_PULSE_PROPERTY);
	/* A GPIO would overtake the posted writes. */
	if (bus->cs)
		return dev_err_probe(dev, -EINVAL,
				     "cs-gpios cannot follow a memory-mapped bus; use its controller's chip select\n");

	mmio = devm_kzalloc(dev, sizeof(*mmio), GFP_KERNEL);
	if (!mmio)
		return -ENOMEM;

	ret = ssd1963_bus_find_rd(bus, dev);
	if (ret)
		return ret;

	ret = ssd1963_mmio_map(bus, dev, "command", &mmio->command);
	if (ret)
		return ret;

	ret = ssd1963_mmio_map(bus, dev, "data", &mmio->data);
	if (ret)
		return ret;

	ssd1963_weim_check(bus, dev);

	bus->reads_need_pll = true;
	bus->ops = &ssd1963_mmio_ops;
	bus->host = mmio;
	bus->max_chunk = SSD1963_BUS_CHUNK_NS / SSD1963_MMIO_STROBE_NS;

	return ssd1963_mmio_find_fast(bus, mmio);
}
