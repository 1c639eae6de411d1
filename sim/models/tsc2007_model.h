/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A TSC2007 on a bare four-wire panel, seen from I2C. It lets the SSD1963
 * modules report touch through mainline's driver. No driver of this project
 * talks to it, so it judges nothing.
 */
#ifndef SIM_TSC2007_MODEL_H
#define SIM_TSC2007_MODEL_H

#include "resistive_model.h"

#define TSC2007_MODEL_ADDRESS	0x48

struct tsc2007_model_config {
	struct resistive_config touch;
	u32 open_z1;
};

struct tsc2007_model {
	struct tsc2007_model_config config;
	struct resistive_model panel;	/* public: for the finger */
	u8 command;
	u16 result;
};

extern const struct model_switch tsc2007_model_switches[];

/* The panel has @width by @height pixels. */
void tsc2007_model_init(struct tsc2007_model *m, const struct tsc2007_model_config *config,
			u32 width, u32 height);
/* A command starts a conversion, whose result later reads give. */
void tsc2007_model_write(struct tsc2007_model *m, const u8 *buf, size_t len, u64 now);
void tsc2007_model_read(const struct tsc2007_model *m, u8 *buf, size_t len);
bool tsc2007_model_penirq_n(const struct tsc2007_model *m, u64 now);

#endif
