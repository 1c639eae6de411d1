/* SPDX-License-Identifier: GPL-2.0-only */
/* What the two halves of the SSD1963 module share. */
#ifndef SIM_MODULE_SSD1963_H
#define SIM_MODULE_SSD1963_H

#include "../models/ssd1963_cable.h"
#include "../models/tsc2007_model.h"
#include "sim.h"

#define SIM_BUS_PINS	GENMASK(SIM_UD, 0)

struct sim_ssd1963 {
	struct ssd1963_model model;
	struct tsc2007_model touch;
	u64 now;

	struct ssd1963_cable cable;
	struct ssd1963_cable_past past;
	bool unplugged;
	/* The end of a brown-out, or 0. */
	u64 dip_until;
	/* The faults as the model last saw them. */
	bool faulty;
	/* The noise repeats after @noise_period strobes, unless that is 0. */
	u32 noise_percent, noise_period, noise_strobes, random;
	/* The lines that are wrong in this read. */
	u16 noise;
};

/* module_ssd1963.c */
u64 sim_ssd1963_now(struct sim *sim);

/* module_ssd1963_faults.c */
extern const struct sim_fault sim_ssd1963_faults[];
void sim_ssd1963_connect(struct sim *sim);
void sim_ssd1963_strobe(struct sim *sim);
u16 sim_ssd1963_sample(struct sim *sim);
void sim_ssd1963_end_faults(struct sim *sim);

#endif
