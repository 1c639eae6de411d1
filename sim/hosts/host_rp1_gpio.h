/* SPDX-License-Identifier: GPL-2.0-only */
/* RP1's pins, which are either GPIOs or the PIO's. */
#ifndef SIM_HOST_RP1_GPIO_H
#define SIM_HOST_RP1_GPIO_H

#include "sim.h"

#define SIM_RP1_GPIOS	54

struct sim_rp1_gpio {
	struct sim *sim;
	struct gpio_chip chip;
	/* The module's line on each GPIO, or SIM_LINES. */
	u8 line[SIM_RP1_GPIOS];
	/* The same for each value of each byte of a mask of GPIOs, which is quicker. */
	u32 lines[sizeof(u32)][256];

	/* The GPIOs that have the PIO's function. The module's lock guards it. */
	u32 lent;
};

/* For the PIO, under the module's lock. Masks are of GPIOs. */
void sim_rp1_gpio_lend(struct sim_rp1_gpio *host, unsigned int gpio);
void sim_rp1_gpio_drive(struct sim_rp1_gpio *host, u32 levels, u32 outputs);
u32 sim_rp1_gpio_sample(struct sim_rp1_gpio *host);

#endif
