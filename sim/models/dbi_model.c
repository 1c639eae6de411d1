// SPDX-License-Identifier: GPL-2.0-only
#include "dbi_model.h"

#define SOFT_RESET		0x01
#define ENTER_SLEEP_MODE	0x10
#define EXIT_SLEEP_MODE		0x11
#define SET_DISPLAY_OFF		0x28
#define SET_DISPLAY_ON		0x29
#define SET_COLUMN_ADDRESS	0x2a
#define SET_PAGE_ADDRESS	0x2b
#define WRITE_MEMORY_START	0x2c
#define SET_PIXEL_FORMAT	0x3a
#define FORMAT_16BIT		5

void dbi_model_init(struct dbi_model *m)
{
	u32 seed = 0;

	memset(m, 0, sizeof(*m));
	m->columns.last = DBI_MODEL_WIDTH - 1;
	m->pages.last = DBI_MODEL_HEIGHT - 1;
	model_garbage(&seed, (u8 *)m->ram, sizeof(m->ram));
}

static void dbi_command(struct dbi_model *m, u8 command)
{
	switch (command) {
	case SOFT_RESET:
		dbi_model_init(m);
		break;
	case ENTER_SLEEP_MODE:
	case EXIT_SLEEP_MODE:
		m->awake = command == EXIT_SLEEP_MODE;
		break;
	case SET_DISPLAY_OFF:
	case SET_DISPLAY_ON:
		m->on = command == SET_DISPLAY_ON;
		break;
	}

	m->command = command;
	m->count = 0;
}

/* Pixels beyond the window or the panel are lost. */
static void dbi_pixel(struct dbi_model *m, u32 index, u16 pixel)
{
	u32 width, x, y;

	if (m->columns.first > m->columns.last)
		return;

	width = m->columns.last - m->columns.first + 1;
	x = m->columns.first + index % width;
	y = m->pages.first + index / width;
	if (x < DBI_MODEL_WIDTH && y < DBI_MODEL_HEIGHT && y <= m->pages.last)
		m->ram[y][x] = pixel;
}

static void dbi_parameter(struct dbi_model *m, u8 byte)
{
	struct dbi_model_range *range = m->command == SET_PAGE_ADDRESS ? &m->pages : &m->columns;

	m->recent = m->recent << 8 | byte;
	m->count++;

	switch (m->command) {
	case SET_PIXEL_FORMAT:
		if (m->count == 1)
			m->rgb565 = model_bits(byte, 2, 0) == FORMAT_16BIT;
		break;
	case SET_COLUMN_ADDRESS:
	case SET_PAGE_ADDRESS:
		if (m->count == 4) {
			range->first = model_bits(m->recent, 31, 16);
			range->last = model_bits(m->recent, 15, 0);
		}
		break;
	case WRITE_MEMORY_START:
		if (m->rgb565 && m->count % 2 == 0)
			dbi_pixel(m, m->count / 2 - 1, model_bits(m->recent, 15, 0));
		break;
	}
}

void dbi_model_write(struct dbi_model *m, bool data, const u8 *buf, size_t len)
{
	while (len--) {
		if (data)
			dbi_parameter(m, *buf++);
		else
			dbi_command(m, *buf++);
	}
}

bool dbi_model_lit(const struct dbi_model *m)
{
	return m->awake && m->on;
}

void dbi_model_glass(const struct dbi_model *m, u8 *rgb)
{
	u32 x, y;

	for (y = 0; y < DBI_MODEL_HEIGHT; y++) {
		for (x = 0; x < DBI_MODEL_WIDTH; x++) {
			u16 pixel = dbi_model_lit(m) ? m->ram[y][x] : 0;

			*rgb++ = model_bits(pixel, 15, 11) << 3;
			*rgb++ = model_bits(pixel, 10, 5) << 2;
			*rgb++ = model_bits(pixel, 4, 0) << 3;
		}
	}
}
