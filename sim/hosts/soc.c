// SPDX-License-Identifier: GPL-2.0-only
/* What the hosts that stand for a SoC's controllers share. */

#include <linux/module.h>
#include <linux/property.h>

#include "soc.h"

/* Fills in @lines with the module's line on each of so many GPIOs, or SIM_LINES. */
int sim_read_wires(struct device *dev, u8 *lines, unsigned int gpios)
{
	int line, count = device_property_count_u32(dev, "wires");
	u32 wires[SIM_LINES];

	if (count <= 0 || count > SIM_LINES ||
	    device_property_read_u32_array(dev, "wires", wires, count))
		return dev_err_probe(dev, -EINVAL, "wires must list a GPIO for each line\n");

	memset(lines, SIM_LINES, gpios);
	for (line = 0; line < count; line++) {
		if (wires[line] >= gpios || lines[wires[line]] < SIM_LINES)
			return dev_err_probe(dev, -EINVAL,
					     "wires must list different GPIOs below %u\n", gpios);

		lines[wires[line]] = line;
	}

	return 0;
}

/* Puts @ops behind ioremap(). The kernel cannot take a region back, so it outlives the device. */
int sim_add_region(struct device *dev, struct resource *region,
		   const struct logic_iomem_region_ops *ops)
{
	int ret;

	if (!IS_ENABLED(CONFIG_INDIRECT_IOMEM))
		return dev_err_probe(dev, -ENODEV, "this host works only under UML\n");
	if (region->parent)
		return 0;

	ret = logic_iomem_add_region(region, ops);
	if (ret)
		return dev_err_probe(dev, ret, "cannot add %pR\n", region);

	__module_get(THIS_MODULE);

	return 0;
}
