/* SPDX-License-Identifier: GPL-2.0-only */
/* What the hosts that stand for a SoC's controllers share. */
#ifndef SIM_SOC_H
#define SIM_SOC_H

#include <linux/logic_iomem.h>

#include "sim.h"

int sim_read_wires(struct device *dev, u8 *lines, unsigned int gpios);
int sim_add_region(struct device *dev, struct resource *region,
		   const struct logic_iomem_region_ops *ops);

#endif
