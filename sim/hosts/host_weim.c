// SPDX-License-Identifier: GPL-2.0-only
/*
 * One chip select of an i.MX6's WEIM wired to the SSD1963, with A0 as D/C. The
 * fields are those of the i.MX 6ULL reference manual, 21.9. Only UML can stand
 * behind ioremap(); elsewhere this host refuses to probe.
 *
 * As in drivers/bus/imx-weim.c, the probe copies the child's timing into the registers,
 * and nothing restores it later. A write to one of them acts from the next access.
 */

#include <linux/bitfield.h>
#include <linux/clk-provider.h>
#include <linux/mod_devicetable.h>
#include <linux/of.h>
#include <linux/of_platform.h>
#include <linux/property.h>
#include <linux/sizes.h>

#include "cycle.h"
#include "soc.h"

/* The words of fsl,weim-cs-timing. */
enum { GCR1, GCR2, RCR1, RCR2, WCR1, WCR2, SIM_WEIM_WORDS };

#define GCR1_AUS	BIT(23)
#define GCR1_CSREC	GENMASK(22, 20)
#define GCR1_DSZ	GENMASK(18, 16)
#define DSZ_D15_D0	1
#define DSZ_D7_D0	4
#define GCR1_MUM	BIT(3)
#define GCR1_SRD	BIT(2)
#define GCR1_SWR	BIT(1)
#define GCR1_CSEN	BIT(0)
#define GCR2_DAE	BIT(8)
#define RCR1_RWSC	GENMASK(29, 24)
#define RCR1_OEA	GENMASK(14, 12)
#define RCR1_OEN	GENMASK(10, 8)
#define RCR1_RCSA	GENMASK(6, 4)
#define RCR1_RCSN	GENMASK(2, 0)
#define RCR2_APR	BIT(15)
#define WCR1_WWSC	GENMASK(29, 24)
#define WCR1_WEA	GENMASK(11, 9)
#define WCR1_WEN	GENMASK(8, 6)
#define WCR1_WCSA	GENMASK(5, 3)
#define WCR1_WCSN	GENMASK(2, 0)

/* An access that makes no strobe has a cycle of no ticks. */
struct sim_weim {
	struct sim *sim;
	u32 regs[SIM_WEIM_WORDS];
	u32 tick_ps;
	struct sim_cycle read, write;
	unsigned int port_bytes;
	bool unshifted;
};

/* The kernel passes no pointer to a region's operations. */
static struct resource sim_weim_window = DEFINE_RES_MEM_NAMED(0x08000000, SZ_128M, "weim-cs0");
static struct resource sim_weim_registers = DEFINE_RES_MEM_NAMED(0x021b8000, SZ_16K, "weim");
static struct sim_weim *sim_weim_host;

static bool sim_weim_a0(const struct sim_weim *host, unsigned int offset)
{
	return (host->unshifted ? offset : offset / host->port_bytes) & BIT(0);
}

/*
 * Each port word that an access touches gets a cycle at its own address, so a wide
 * access reaches both the command and the data port. Lanes outside it are written as 0.
 */
static void sim_weim_access(struct sim_weim *host, unsigned int offset, const u8 *out, u8 *in,
			    unsigned int size)
{
	const struct sim_cycle *cycle = out ? &host->write : &host->read;
	unsigned int lane, count, done;
	struct sim *sim = host->sim;
	__le16 word;

	if (!cycle->ticks) {
		guard(spinlock_irqsave)(&sim->lock);
		sim_violation(sim, "weim/no-strobe", "%s leaves no time for a strobe",
			      out ? "WWSC" : "RWSC");
		return;
	}

	/* Nothing tells the CPU. */
	scoped_guard(spinlock_irqsave, &sim->lock)
		if (sim_wire_fails(sim))
			return;

	for (done = 0; done < size; done += count) {
		bool dc = sim_weim_a0(host, offset + done);

		lane = (offset + done) % host->port_bytes;
		count = min(size - done, host->port_bytes - lane);
		if (out) {
			word = 0;
			memcpy((u8 *)&word + lane, out + done, count);
			sim_cycle_write(sim, cycle, dc, le16_to_cpu(word));
		} else {
			word = cpu_to_le16(sim_cycle_read(sim, cycle, dc));
			memcpy(in + done, (u8 *)&word + lane, count);
		}
	}
}

static void sim_weim_check_width(struct sim_weim *host, unsigned int offset, int size)
{
	bool aligned = IS_ALIGNED(offset, size);

	if (size == host->port_bytes && aligned)
		return;

	guard(spinlock_irqsave)(&host->sim->lock);

	sim_violation(host->sim, "weim/access-width", "%s access of %d bits to a port of %u",
		      aligned ? "an" : "an unaligned", size * BITS_PER_BYTE,
		      host->port_bytes * BITS_PER_BYTE);
}

static unsigned long sim_weim_read(void *host, unsigned int offset, int size)
{
	__le64 value = 0;

	sim_weim_check_width(host, offset, size);
	sim_weim_access(host, offset, NULL, (u8 *)&value, size);

	return le64_to_cpu(value);
}

static void sim_weim_write(void *host, unsigned int offset, int size, unsigned long value)
{
	__le64 bytes = cpu_to_le64(value);

	sim_weim_check_width(host, offset, size);
	sim_weim_access(host, offset, (u8 *)&bytes, NULL, size);
}

static void sim_weim_report_block(struct sim_weim *host, const char *function)
{
	guard(spinlock_irqsave)(&host->sim->lock);

	sim_violation(host->sim, "weim/block-access", "%s() steps the address, and so D/C",
		      function);
}

static void sim_weim_copy_from(void *host, void *buffer, unsigned int offset, int size)
{
	sim_weim_report_block(host, "memcpy_fromio");
	sim_weim_access(host, offset, NULL, buffer, size);
}

static void sim_weim_copy_to(void *host, unsigned int offset, const void *buffer, int size)
{
	sim_weim_report_block(host, "memcpy_toio");
	sim_weim_access(host, offset, buffer, NULL, size);
}

static void sim_weim_set(void *priv, unsigned int offset, u8 value, int size)
{
	const u8 word[] = { value, value };
	struct sim_weim *host = priv;
	int count;

	sim_weim_report_block(host, "memset_io");
	for (; size > 0; size -= count, offset += count) {
		count = min_t(int, size, host->port_bytes - offset % host->port_bytes);
		sim_weim_access(host, offset, word, NULL, count);
	}
}

static long sim_weim_map(unsigned long offset, size_t size, const struct logic_iomem_ops **ops,
			 void **priv)
{
	static const struct logic_iomem_ops sim_weim_ops = {
		.read = sim_weim_read,
		.write = sim_weim_write,
		.set = sim_weim_set,
		.copy_from = sim_weim_copy_from,
		.copy_to = sim_weim_copy_to,
	};

	if (!sim_weim_host)
		return -ENODEV;

	*ops = &sim_weim_ops;
	*priv = sim_weim_host;

	/* A mapping holds 24 bits of offset, and only the lowest reach the chip. */
	return offset % PAGE_SIZE;
}

/*
 * Signals assert counting from the start of an access, and negate counting back from
 * its end. A read samples at that end (21.9.3), even if OE or CS has risen by then.
 */
static void sim_weim_time_cycle(struct sim_cycle *cycle, u32 length, u32 recovery,
				u32 strobe_assert, u32 strobe_negate, u32 cs_assert, u32 cs_negate)
{
	if (max(strobe_assert, cs_assert) + max(strobe_negate, cs_negate) >= length)
		return;

	cycle->strobe = (struct sim_pulse){ strobe_assert, length - strobe_negate };
	cycle->select = (struct sim_pulse){ cs_assert, length - cs_negate };
	cycle->sample_at = length;
	cycle->ticks = length + recovery;
}

/* Works out the cycles from the registers. Returns what is wrong with those, or NULL. */
static const char *sim_weim_decode(struct sim_weim *host)
{
	const u32 *regs = host->regs;
	u32 port = FIELD_GET(GCR1_DSZ, regs[GCR1]), recovery = FIELD_GET(GCR1_CSREC, regs[GCR1]);

	if (!(regs[GCR1] & GCR1_CSEN))
		return "CSEN is clear, so any access would abort";
	if (regs[GCR1] & (GCR1_MUM | GCR1_SRD | GCR1_SWR) || regs[GCR2] & GCR2_DAE ||
	    regs[RCR2] & RCR2_APR)
		return "MUM, SRD, SWR, DAE and APR must be clear";
	if (port != DSZ_D15_D0 && port != DSZ_D7_D0)
		return "DSZ must be 1 (D15..D0) or 4 (D7..D0)";

	host->unshifted = regs[GCR1] & GCR1_AUS;
	host->port_bytes = port == DSZ_D15_D0 ? 2 : 1;
	host->read = (struct sim_cycle){
		.tick_ps = host->tick_ps,
		.data_lines = BIT(host->port_bytes * BITS_PER_BYTE) - 1,
	};
	host->write = host->read;

	sim_weim_time_cycle(&host->read, FIELD_GET(RCR1_RWSC, regs[RCR1]), recovery,
			    FIELD_GET(RCR1_OEA, regs[RCR1]), FIELD_GET(RCR1_OEN, regs[RCR1]),
			    FIELD_GET(RCR1_RCSA, regs[RCR1]), FIELD_GET(RCR1_RCSN, regs[RCR1]));
	sim_weim_time_cycle(&host->write, FIELD_GET(WCR1_WWSC, regs[WCR1]), recovery,
			    FIELD_GET(WCR1_WEA, regs[WCR1]), FIELD_GET(WCR1_WEN, regs[WCR1]),
			    FIELD_GET(WCR1_WCSA, regs[WCR1]), FIELD_GET(WCR1_WCSN, regs[WCR1]));

	return NULL;
}

/* Returns the register, or NULL after a violation: the others belong to other devices. */
static u32 *sim_weim_register(struct sim_weim *host, unsigned int offset, int size)
{
	if (size == sizeof(u32) && IS_ALIGNED(offset, size) && offset < sizeof(host->regs))
		return &host->regs[offset / size];

	sim_violation(host->sim, "weim/register", "%d bytes at %#x are no register of CS0",
		      size, offset);

	return NULL;
}

static unsigned long sim_weim_read_register(void *priv, unsigned int offset, int size)
{
	struct sim_weim *host = priv;
	u32 *reg;

	guard(spinlock_irqsave)(&host->sim->lock);

	reg = sim_weim_register(host, offset, size);

	return reg ? *reg : 0;
}

static void sim_weim_write_register(void *priv, unsigned int offset, int size, unsigned long value)
{
	struct sim_weim *host = priv;
	const char *wrong;
	u32 *reg;

	guard(spinlock_irqsave)(&host->sim->lock);

	reg = sim_weim_register(host, offset, size);
	if (!reg)
		return;

	*reg = value;
	wrong = sim_weim_decode(host);
	if (wrong)
		sim_violation(host->sim, "weim/register", "%s", wrong);
}

static long sim_weim_map_registers(unsigned long offset, size_t size,
				   const struct logic_iomem_ops **ops, void **priv)
{
	static const struct logic_iomem_ops sim_weim_ops = {
		.read = sim_weim_read_register,
		.write = sim_weim_write_register,
	};

	if (!sim_weim_host)
		return -ENODEV;

	*ops = &sim_weim_ops;
	*priv = sim_weim_host;

	return offset;
}

static int sim_weim_add_regions(struct device *dev)
{
	static const struct logic_iomem_region_ops window = { .map = sim_weim_map };
	static const struct logic_iomem_region_ops registers = { .map = sim_weim_map_registers };
	const struct resource own = DEFINE_RES_MEM(sim_weim_registers.start,
						   resource_size(&sim_weim_registers));
	int ret;

	/* As if the node had a reg, which would put an address into the device's name. */
	ret = platform_device_add_resources(to_platform_device(dev), &own, 1);
	if (ret)
		return ret;

	ret = sim_add_region(dev, &sim_weim_window, &window);
	if (ret)
		return ret;

	return sim_add_region(dev, &sim_weim_registers, &registers);
}

/* The host provides its own clock, so that a driver finds the rate at which it really runs. */
static int sim_weim_add_clock(struct device *dev, struct sim_weim *host)
{
	struct clk_hw *clock;
	u32 hz = 0;
	int ret;

	device_property_read_u32(dev, "clock-frequency", &hz);
	ret = sim_cycle_tick_ps(dev, hz, &host->tick_ps);
	if (ret)
		return ret;

	clock = devm_clk_hw_register_fixed_rate(dev, "sim-weim", NULL, 0, hz);
	if (IS_ERR(clock))
		return PTR_ERR(clock);

	return devm_of_clk_add_hw_provider(dev, of_clk_hw_simple_get, clock);
}

static int sim_weim_read_timing(struct device *dev, struct device_node *np, struct sim_weim *host)
{
	const char *wrong;
	int ret;

	if (of_property_read_u32_array(np, "fsl,weim-cs-timing", host->regs, SIM_WEIM_WORDS))
		return dev_err_probe(dev, -EINVAL, "fsl,weim-cs-timing must have six words\n");

	ret = sim_weim_add_clock(dev, host);
	if (ret)
		return ret;

	wrong = sim_weim_decode(host);

	return wrong ? dev_err_probe(dev, -EINVAL, "%s\n", wrong) : 0;
}

static void sim_weim_remove_child(void *child)
{
	of_platform_device_destroy(child, NULL);
	sim_weim_host = NULL;
}

static int sim_weim_add_child(struct device *dev, struct device_node *np, struct sim_weim *host)
{
	struct platform_device *child;

	scoped_guard(sim_wire, host->sim)
		sim_pins_drive(host->sim, BIT(SIM_CS), BIT(SIM_CS));

	/* Named without its address, the display has the same path on every board. */
	sim_weim_host = host;
	child = of_platform_device_create(np, np->name, dev);
	if (!child) {
		sim_weim_host = NULL;
		return dev_err_probe(dev, -ENODEV, "cannot create %pOF\n", np);
	}

	return devm_add_action_or_reset(dev, sim_weim_remove_child, &child->dev);
}

static int sim_weim_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct device_node *np;
	struct sim_weim *host;
	int ret;

	host = devm_kzalloc(dev, sizeof(*host), GFP_KERNEL);
	if (!host)
		return -ENOMEM;

	host->sim = sim_of_host(dev, &sim_ssd1963);
	if (IS_ERR(host->sim))
		return PTR_ERR(host->sim);

	platform_set_drvdata(pdev, host);

	np = of_get_next_available_child(dev->of_node, NULL);
	if (!np)
		return 0;

	ret = sim_weim_read_timing(dev, np, host) ?:
	      sim_weim_add_regions(dev) ?:
	      sim_weim_add_child(dev, np, host);
	of_node_put(np);

	return ret;
}

static ssize_t timing_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	const struct sim_weim *host = dev_get_drvdata(dev);
	const u32 *regs = host->regs;

	return sysfs_emit(buf, "%#x %#x %#x %#x %#x %#x\n", regs[GCR1], regs[GCR2], regs[RCR1],
			  regs[RCR2], regs[WCR1], regs[WCR2]);
}
static DEVICE_ATTR_RO(timing);

static struct attribute *sim_weim_attrs[] = { &dev_attr_timing.attr, NULL };
ATTRIBUTE_GROUPS(sim_weim);

/* It comes after the display's. */
static void sim_weim_shutdown(struct platform_device *pdev)
{
	const struct sim_weim *host = platform_get_drvdata(pdev);

	dev_info(&pdev->dev, "at shutdown: GCR1 %#x WCR1 %#x\n", host->regs[GCR1],
		 host->regs[WCR1]);
}

static const struct of_device_id sim_weim_of_match[] = {
	{ .compatible = "winstar-sim,weim" },
	{ }
};

struct platform_driver sim_weim_driver = {
	.driver = {
		.name = "winstar-sim-weim",
		.of_match_table = sim_weim_of_match,
		.dev_groups = sim_weim_groups,
	},
	.probe = sim_weim_probe,
	.shutdown = sim_weim_shutdown,
};
