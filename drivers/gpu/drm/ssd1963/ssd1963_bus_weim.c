// SPDX-License-Identifier: GPL-2.0-only
/*
 * Holds the timing of an i.MX WEIM's chip select against what the SSD1963 needs, and
 * shortens its writes while the chip's PLL runs.
 *
 * The WEIM's driver sets each chip select once, from the device tree, and has no interface
 * to change it. So two registers of our own chip select are written from here.
 */

#include <linux/bitfield.h>
#include <linux/clk.h>
#include <linux/delay.h>
#include <linux/device.h>
#include <linux/io.h>
#include <linux/math64.h>
#include <linux/of.h>
#include <linux/platform_device.h>
#include <linux/property.h>

#include "ssd1963_bus.h"
#include "ssd1963_bus_weim.h"

/* The words of fsl,weim-cs-timing on an i.MX5 or i.MX6, and their fields in clock cycles. */
enum { WEIM_GCR1, WEIM_GCR2, WEIM_RCR1, WEIM_RCR2, WEIM_WCR1, WEIM_WCR2, WEIM_WORDS };

#define WEIM_GCR1_CSREC		GENMASK(22, 20)
#define WEIM_RCR1_OEA		GENMASK(14, 12)
#define WEIM_RCR1_OEN		GENMASK(10, 8)
#define WEIM_RCR1_RCSA		GENMASK(6, 4)
#define WEIM_RCR1_RCSN		GENMASK(2, 0)
#define WEIM_WCR1_WEA		GENMASK(11, 9)
#define WEIM_WCR1_WEN		GENMASK(8, 6)
#define WEIM_WCR1_WCSA		GENMASK(5, 3)
#define WEIM_WCR1_WCSN		GENMASK(2, 0)
/* RWSC in RCR1, and WWSC in WCR1. */
#define WEIM_WSC		GENMASK(29, 24)
#define WEIM_WCR1_TIMES		(WEIM_WSC | WEIM_WCR1_WEA | WEIM_WCR1_WEN | WEIM_WCR1_WCSA | \
				 WEIM_WCR1_WCSN)

#define WEIM_OFFSET(word)	((word) * sizeof(u32))
#define WEIM_CS_BYTES		WEIM_OFFSET(WEIM_WORDS)
#define WEIM_CHIP_SELECTS	6
/* An entry of a child's reg is its chip select, an offset and a size. */
#define WEIM_REG_CELLS		3
/* An estimate of how long writes wait in the WEIM: 16 of them, at 600 ns each. */
#define WEIM_DRAIN_US		10

/* RD stays high for 3.5 periods of the system clock, against the 9 for which it is low. */
#define SSD1963_READ_GAP(low_ns)	DIV_ROUND_UP((low_ns) * 7, 18)

struct ssd1963_weim_strobe {
	u32 low_ns;
	u32 high_ns;
};

/* A strobe lasts while both CS and WR, or RD, are low: all but @idle cycles of an access. */
static struct ssd1963_weim_strobe ssd1963_weim_strobe(const u32 *words, unsigned int word, u32 idle,
						      unsigned long hz)
{
	u32 length = FIELD_GET(WEIM_WSC, words[word]), low = length - min(idle, length);
	u32 high = length - low + FIELD_GET(WEIM_GCR1_CSREC, words[WEIM_GCR1]);

	return (struct ssd1963_weim_strobe){ mul_u64_u32_div(low, NSEC_PER_SEC, hz),
					     mul_u64_u32_div(high, NSEC_PER_SEC, hz) };
}

/*
 * A WEIM samples at the end of the access (i.MX 6ULL reference manual, 21.9.3), and the
 * chip holds its data for 1 ns after RD or CS rises. The lines themselves may hold it
 * for longer, so the link test decides whether such a board is read.
 */
static void ssd1963_weim_check_sample(struct ssd1963_bus *bus, struct device *dev, u32 rcr1)
{
	u32 in_time = rcr1 & ~(WEIM_RCR1_OEN | WEIM_RCR1_RCSN);

	bus->samples_late = bus->readable && rcr1 != in_time;
	if (bus->samples_late)
		dev_warn(dev, "fsl,weim-cs-timing ends a read before the WEIM samples it; change its third word from 0x%08x to 0x%08x\n",
			 rcr1, in_time);
}

/* Returns 0 if the rate is unknown. */
static unsigned long ssd1963_weim_hz(struct device *dev)
{
	struct clk *clk = of_clk_get(dev_of_node(dev->parent), 0);
	unsigned long hz;

	if (IS_ERR(clk))
		return 0;

	hz = clk_get_rate(clk);
	clk_put(clk);

	return hz;
}

/*
 * A chip that misses its first commands just stays dark, so say why. It is no
 * refusal: the datasheet's times are typical ones, and a given chip may do with less.
 */
void ssd1963_weim_check(struct ssd1963_bus *bus, struct device *dev)
{
	u32 words[WEIM_WORDS], wcr1, rcr1, idle, gap_ns = SSD1963_READ_GAP(bus->fast_read_ns);
	struct ssd1963_weim_strobe wr, rd;
	unsigned long hz;

	if (device_property_read_u32_array(dev, "fsl,weim-cs-timing", words, WEIM_WORDS))
		return;

	ssd1963_weim_check_sample(bus, dev, words[WEIM_RCR1]);

	hz = ssd1963_weim_hz(dev);
	if (!hz)
		return;

	wcr1 = words[WEIM_WCR1];
	idle = max(FIELD_GET(WEIM_WCR1_WEA, wcr1), FIELD_GET(WEIM_WCR1_WCSA, wcr1)) +
	       max(FIELD_GET(WEIM_WCR1_WEN, wcr1), FIELD_GET(WEIM_WCR1_WCSN, wcr1));
	wr = ssd1963_weim_strobe(words, WEIM_WCR1, idle, hz);

	if (wr.low_ns < bus->slow_ns || wr.high_ns < bus->fast_ns)
		dev_warn(dev, "fsl,weim-cs-timing is too fast: WR is low for %u ns and high for %u; the chip needs %u and %u\n",
			 wr.low_ns, wr.high_ns, bus->slow_ns, bus->fast_ns);

	rcr1 = words[WEIM_RCR1];
	idle = max(FIELD_GET(WEIM_RCR1_OEA, rcr1), FIELD_GET(WEIM_RCR1_RCSA, rcr1)) +
	       max(FIELD_GET(WEIM_RCR1_OEN, rcr1), FIELD_GET(WEIM_RCR1_RCSN, rcr1));
	rd = ssd1963_weim_strobe(words, WEIM_RCR1, idle, hz);

	if (bus->readable &&
	    (min(rd.low_ns, wr.low_ns) < bus->fast_read_ns || rd.high_ns < gap_ns)) {
		dev_warn(dev, "fsl,weim-cs-timing is too fast for reads: WR and RD are low for %u and %u ns, and RD high for %u; the chip needs %u, %u and %u; carrying on write-only\n",
			 wr.low_ns, rd.low_ns, rd.high_ns, bus->fast_read_ns, bus->fast_read_ns,
			 gap_ns);
		bus->readable = false;
	}
}

static void ssd1963_weim_set(struct ssd1963_weim *weim, struct ssd1963_weim_timing timing)
{
	if (timing.gcr1 == weim->set.gcr1 && timing.wcr1 == weim->set.wcr1)
		return;

	/* The registers are on another bus than the chip, so they could overtake its writes. */
	mb();
	udelay(WEIM_DRAIN_US);

	writel(timing.gcr1, weim->regs + WEIM_OFFSET(WEIM_GCR1));
	writel(timing.wcr1, weim->regs + WEIM_OFFSET(WEIM_WCR1));
	/* And the chip's next writes could overtake these. */
	readl(weim->regs + WEIM_OFFSET(WEIM_WCR1));
	weim->set = timing;
}

static u32 ssd1963_weim_cycles(const struct ssd1963_weim *weim, unsigned int ns)
{
	return DIV_ROUND_UP_ULL((u64)ns * weim->hz, NSEC_PER_SEC);
}

static u32 ssd1963_weim_ns(const struct ssd1963_weim *weim, u32 cycles)
{
	return mul_u64_u32_div(cycles, NSEC_PER_SEC, weim->hz);
}

/* WR is low for @ns, and high for as long within the access. CS rises for a cycle after it. */
void ssd1963_weim_shorten(struct ssd1963_weim *weim, unsigned int ns)
{
	u32 low = ssd1963_weim_cycles(weim, ns), high = max(low, 2U);

	ssd1963_weim_set(weim, (struct ssd1963_weim_timing){
		.gcr1 = (weim->given.gcr1 & ~WEIM_GCR1_CSREC) | FIELD_PREP(WEIM_GCR1_CSREC, 1),
		.wcr1 = (weim->given.wcr1 & ~WEIM_WCR1_TIMES) | FIELD_PREP(WEIM_WSC, low + high) |
			FIELD_PREP(WEIM_WCR1_WEA, DIV_ROUND_UP(high, 2)) |
			FIELD_PREP(WEIM_WCR1_WEN, high / 2),
	});
}

void ssd1963_weim_restore(struct ssd1963_weim *weim)
{
	ssd1963_weim_set(weim, weim->given);
}

/* A bit for each chip select that a child of the WEIM uses. */
static u32 ssd1963_weim_selects(const struct device_node *child)
{
	u32 i, cs, selects = 0;

	for (i = 0; !of_property_read_u32_index(child, "reg", i, &cs); i += WEIM_REG_CELLS)
		selects |= BIT(min_t(u32, cs, WEIM_CHIP_SELECTS));

	return selects;
}

/* Returns the display's chip select, or -EBUSY unless it has just one, and that to itself. */
static int ssd1963_weim_own_select(struct device *dev)
{
	u32 ours = ssd1963_weim_selects(dev_of_node(dev)), theirs = BIT(WEIM_CHIP_SELECTS);
	struct device_node *child;

	for_each_available_child_of_node(dev_of_node(dev->parent), child)
		if (child != dev_of_node(dev))
			theirs |= ssd1963_weim_selects(child);

	return hweight32(ours) == 1 && !(ours & theirs) ? __ffs(ours) : -EBUSY;
}

/* The WEIM's driver has requested the registers, so they are only mapped. */
static int ssd1963_weim_map(struct ssd1963_weim *weim, struct device *dev)
{
	int cs = ssd1963_weim_own_select(dev);
	struct resource *res;

	if (cs < 0) {
		dev_info(dev, "no fast bus: the display needs one WEIM chip select to itself\n");
		return -ENODEV;
	}

	res = platform_get_resource(to_platform_device(dev->parent), IORESOURCE_MEM, 0);
	if (!res || resource_size(res) < (cs + 1) * WEIM_CS_BYTES)
		return -ENODEV;

	weim->regs = devm_ioremap(dev, res->start + cs * WEIM_CS_BYTES, WEIM_CS_BYTES);

	return weim->regs ? 0 : -ENOMEM;
}

/**
 * ssd1963_weim_find_fast - see whether the chip select's writes can be shortened
 * @weim: is filled in
 * @bus: gets the least and the greatest pulse of its fast host
 *
 * Return: 0, -ENODEV if they cannot, or another error code.
 */
int ssd1963_weim_find_fast(struct ssd1963_weim *weim, struct ssd1963_bus *bus)
{
	/* Those with six words for a chip select. The later i.MX6 fall back on the i.MX6Q's. */
	static const char *const weims[] = {
		"fsl,imx50-weim", "fsl,imx51-weim", "fsl,imx6q-weim", NULL
	};
	u32 words[WEIM_WORDS], given, least, most;
	struct device *dev = bus->dev;

	if (!dev_is_platform(dev->parent) ||
	    !of_device_compatible_match(dev_of_node(dev->parent), weims) ||
	    device_property_read_u32_array(dev, "fsl,weim-cs-timing", words, WEIM_WORDS))
		return -ENODEV;

	weim->hz = ssd1963_weim_hz(dev);
	if (!weim->hz)
		return -ENODEV;

	weim->given = (struct ssd1963_weim_timing){ words[WEIM_GCR1], words[WEIM_WCR1] };
	weim->set = weim->given;

	/* A short strobe has twice its pulse and one cycle, and must beat the given one. */
	given = FIELD_GET(WEIM_WSC, words[WEIM_WCR1]) +
		FIELD_GET(WEIM_GCR1_CSREC, words[WEIM_GCR1]);
	most = min_t(u32, (max(given, 2U) - 2) / 2, 2 * FIELD_MAX(WEIM_WCR1_WEA));
	least = ssd1963_weim_cycles(weim, bus->fast_ns);

	/* In whole cycles, or the test's margin could be rounded away. Reads keep their timing. */
	bus->fast.min_ns = ssd1963_weim_ns(weim, least);
	bus->fast.max_ns = min(ssd1963_weim_ns(weim, most), bus->fast_read_ns - 1);
	if (2 * bus->fast.min_ns > bus->fast.max_ns)
		return -ENODEV;

	return ssd1963_weim_map(weim, dev);
}
