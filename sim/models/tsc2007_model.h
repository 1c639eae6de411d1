/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A TSC2007 on a bare four-wire panel, seen from I2C. It lets the SSD1963
 * modules report touch through mainline's driver. No driver of this project
 * talks to it, so it judges nothing.
 */
#ifndef SIM_TSC2007_MODEL_H
#define SIM_TSC2007_MODEL_H

#include "model.h"

#define TSC2007_MODEL_ADDRESS	0x48

/* All zeros is the state at power-up. */
struct tsc2007_model {
	u8 command;
	bool down;
	u16 x, y;
};

/* @x and @y are pixels of a glass of @width by @height, which the sensor spans. */
void tsc2007_model_touch(struct tsc2007_model *m, bool down, u32 x, u32 y, u32 width, u32 height);
void tsc2007_model_write(struct tsc2007_model *m, const u8 *buf, size_t len);
void tsc2007_model_read(const struct tsc2007_model *m, u8 *buf, size_t len);
bool tsc2007_model_penirq_n(const struct tsc2007_model *m);

#endif
