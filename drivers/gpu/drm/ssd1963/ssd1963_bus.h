/* SPDX-License-Identifier: GPL-2.0-only */
/* The 8080 bus to an SSD1963, whatever drives it. */
#ifndef SSD1963_BUS_H
#define SSD1963_BUS_H

#include <linux/types.h>

struct device;

/**
 * struct ssd1963_bus - the operations of a bus, called one at a time; they may sleep
 * @set_timing: keep each strobe low, and then high, for at least @half_cycle_ns.
 *	@slow says that the chip runs without its PLL, so that the time is
 *	longer than any that the host takes by itself.
 * @command: send a command and its parameters, a byte for each strobe
 * @write_pixels: send write_memory_start and @height rows of @width RGB565
 *	pixels, whose starts lie @stride pixels apart
 */
struct ssd1963_bus {
	void (*set_timing)(struct ssd1963_bus *bus, unsigned int half_cycle_ns, bool slow);
	int (*command)(struct ssd1963_bus *bus, u8 command, const u8 *params, size_t count);
	int (*write_pixels)(struct ssd1963_bus *bus, const u16 *pixels, unsigned int width,
			    unsigned int height, unsigned int stride);
};

struct ssd1963_bus *devm_ssd1963_gpio_bus(struct device *dev);

#endif
