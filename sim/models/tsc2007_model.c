// SPDX-License-Identifier: GPL-2.0-only
#include "tsc2007_model.h"

#define FULL_SCALE	4096
#define MEASURE_X	0xc
#define MEASURE_Y	0xd
#define MEASURE_Z1	0xe
#define MEASURE_Z2	0xf
#define PENIRQ_OFF	BIT(2)
#define TOUCHED_Z2	4000

void tsc2007_model_touch(struct tsc2007_model *m, bool down, u32 x, u32 y, u32 width, u32 height)
{
	m->down = down;
	if (down) {
		m->x = (2 * x + 1) * FULL_SCALE / (2 * width);
		m->y = (2 * y + 1) * FULL_SCALE / (2 * height);
	}
}

void tsc2007_model_write(struct tsc2007_model *m, const u8 *buf, size_t len)
{
	if (len)
		m->command = buf[0];
}

static u32 tsc2007_convert(const struct tsc2007_model *m)
{
	switch (m->command >> 4) {
	case MEASURE_X:
		return m->x;
	case MEASURE_Y:
		return m->y;
	case MEASURE_Z1:
		/* The contact's resistance is that of the X plate. */
		return m->down ? TOUCHED_Z2 * m->x / (m->x + FULL_SCALE) : 0;
	case MEASURE_Z2:
		return m->down ? TOUCHED_Z2 : FULL_SCALE - 1;
	default:
		return 0;
	}
}

/* Twelve bits, the highest first. */
void tsc2007_model_read(const struct tsc2007_model *m, u8 *buf, size_t len)
{
	u32 word = tsc2007_convert(m) << 4;
	size_t i;

	for (i = 0; i < len; i++)
		buf[i] = i % 2 ? word : word >> 8;
}

bool tsc2007_model_penirq_n(const struct tsc2007_model *m)
{
	return !m->down || m->command & PENIRQ_OFF;
}
