// SPDX-License-Identifier: GPL-2.0-only
/* Chooses the host that a device's node names, and works out the bus's timing. */

#include <linux/device.h>
#include <linux/moduleparam.h>
#include <linux/property.h>
#include <linux/string.h>
#include <linux/sysfs.h>

#include "ssd1963_bus.h"
#include "ssd1963_start.h"

#define SSD1963_MAX_PULSE_NS	1000
/* RD, and WR before it, stay low for nine periods of the system clock, and at least this. */
#define SSD1963_READ_CLOCKS	9
#define SSD1963_MIN_READ_NS	80

static const char *const ssd1963_choices[] = {
	[SSD1963_BUS_AUTO] = "auto",
	[SSD1963_BUS_FAST] = "fast",
	[SSD1963_BUS_PLAIN] = "plain",
};

static enum ssd1963_bus_choice ssd1963_choice;

static int ssd1963_set_choice(const char *text, const struct kernel_param *param)
{
	int choice = sysfs_match_string(ssd1963_choices, text);

	if (choice < 0) {
		pr_err("ssd1963: bus must be auto, fast or plain\n");
		return choice;
	}
	WRITE_ONCE(ssd1963_choice, choice);

	return 0;
}

static int ssd1963_get_choice(char *buffer, const struct kernel_param *param)
{
	return sysfs_emit(buffer, "%s\n", ssd1963_choices[READ_ONCE(ssd1963_choice)]);
}

static const struct kernel_param_ops ssd1963_choice_ops = {
	.set = ssd1963_set_choice,
	.get = ssd1963_get_choice,
};

module_param_cb(bus, &ssd1963_choice_ops, NULL, 0644);
MODULE_PARM_DESC(bus, "From the next probe, use the fast bus if it passes a test (auto, the default), untested (fast) or never (plain)");

/**
 * struct ssd1963_host - a kind of host
 * @property: a property that chooses it
 * @init: fills in the host's part of the bus; NULL if this kernel cannot have it
 * @find_fast: optional; then looks for a fast host that can drive the same lines
 */
struct ssd1963_host {
	const char *property;
	int (*init)(struct ssd1963_bus *bus, struct device *dev);
	int (*find_fast)(struct ssd1963_bus *bus);
};

static const struct ssd1963_host ssd1963_hosts[] = {
	{ "data-gpios", ssd1963_gpio_init, ssd1963_gpio_find_fast },
	{ "dc-gpios", ssd1963_gpio_init, ssd1963_gpio_find_fast },
	{ "wr-gpios", ssd1963_gpio_init, ssd1963_gpio_find_fast },
	{ "reg-names", ssd1963_mmio_init },
	{ "brcm,smi", PTR_IF(IS_REACHABLE(CONFIG_BCM2835_SMI), ssd1963_smi_init) },
};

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

static u32 ssd1963_bus_read_ns(u32 system_hz)
{
	return max_t(u32, DIV_ROUND_UP_ULL((u64)SSD1963_READ_CLOCKS * NSEC_PER_SEC, system_hz),
		     SSD1963_MIN_READ_NS);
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
	bus->slow_read_ns = max(ssd1963_bus_read_ns(ref_hz), least_ns);
	bus->fast_read_ns = max(ssd1963_bus_read_ns(pll_hz), least_ns);

	return 0;
}

/**
 * devm_ssd1963_bus - set up the bus that a device's node names
 * @dev: the device
 * @ref_hz: the chip's system clock without the PLL
 * @pll_hz: its system clock with the PLL
 * @counters: where to count transfers
 *
 * ssd1963_bus_set_timing() must come before the first command.
 *
 * Return: the bus, or an error pointer after a message.
 */
struct ssd1963_bus *devm_ssd1963_bus(struct device *dev, u32 ref_hz, u32 pll_hz,
				     struct gram_counters *counters)
{
	const struct ssd1963_host *host = NULL;
	struct ssd1963_bus *bus;
	size_t bytes;
	int ret;

	bus = devm_kzalloc(dev, sizeof(*bus), GFP_KERNEL);
	if (!bus)
		return ERR_PTR(-ENOMEM);

	bus->dev = dev;
	bus->counters = counters;
	bus->choice = READ_ONCE(ssd1963_choice);

	ret = ssd1963_bus_find_host(dev, &host);
	if (ret)
		return ERR_PTR(ret);

	ret = ssd1963_bus_read_width(bus, dev);
	if (ret)
		return ERR_PTR(ret);

	ret = ssd1963_bus_read_timing(bus, dev, ref_hz, pll_hz);
	if (ret)
		return ERR_PTR(ret);

	/* CS comes first, so that the chip ignores the other lines. */
	ret = ssd1963_bus_get_line(dev, "cs", &bus->cs);
	if (ret)
		return ERR_PTR(ret);

	ret = ssd1963_bus_get_line(dev, "rd", &bus->rd);
	if (ret)
		return ERR_PTR(ret);

	ret = host->init(bus, dev);
	if (!ret && host->find_fast)
		ret = host->find_fast(bus);
	if (ret)
		return ERR_PTR(ret);

	bus->plain = (struct ssd1963_fast_host){
		.ops = bus->ops,
		.host = bus->host,
		.max_chunk = bus->max_chunk,
		.rect_strobes = bus->rect_strobes,
	};

	bytes = max(bus->plain.max_chunk, bus->fast.max_chunk) * bus->width / 8;
	bus->words = (void *)devm_get_free_pages(dev, GFP_KERNEL, get_order(bytes));

	return bus->words ? bus : ERR_PTR(-ENOMEM);
}
