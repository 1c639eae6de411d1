/* SPDX-License-Identifier: GPL-2.0-only */
/* The timing of an i.MX WEIM's chip select, for the memory-mapped bus. */
#ifndef SSD1963_BUS_WEIM_H
#define SSD1963_BUS_WEIM_H

#include <linux/types.h>

struct device;
struct ssd1963_bus;

/**
 * struct ssd1963_weim_timing - the two words of a chip select that time its writes
 * @gcr1: has the gap between accesses
 * @wcr1: has the rest
 */
struct ssd1963_weim_timing {
	u32 gcr1;
	u32 wcr1;
};

/**
 * struct ssd1963_weim - a chip select whose writes can be shortened
 * @regs: its registers
 * @hz: the clock that they count
 * @given: its timing in the device tree
 * @set: its timing now
 */
struct ssd1963_weim {
	void __iomem *regs;
	unsigned long hz;
	struct ssd1963_weim_timing given;
	struct ssd1963_weim_timing set;
};

int ssd1963_weim_find_fast(struct ssd1963_weim *weim, struct ssd1963_bus *bus);
void ssd1963_weim_shorten(struct ssd1963_weim *weim, unsigned int ns);
void ssd1963_weim_restore(struct ssd1963_weim *weim);

#endif
