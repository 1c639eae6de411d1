// SPDX-License-Identifier: GPL-2.0-only
/* SSD1963: the frame RAM, its window and the pixel formats (WF70H datasheet, 7.1.3). */

#include "ssd1963_private.h"

#define FORMAT_16BIT_PACKED	2

/* By set_pixel_data_interface. The 18- and 24-line formats have no entry. */
static const struct format {
	u8 lines;
	u8 pixel_bits;
} formats[8] = {
	[0] = { 8, 24 },
	[1] = { 12, 24 },
	[FORMAT_16BIT_PACKED] = { 16, 24 },
	[3] = { 16, 16 },
	[6] = { 9, 18 },
};

static const struct format *format_of(const struct ssd1963_model *m)
{
	return &formats[m->regs[SET_PIXEL_DATA_INTERFACE][0]];
}

static u32 widen(u32 value, u32 bits)
{
	if (bits == 16)
		return (value & 0xf800) << 8 | (value & 0x07e0) << 5 | (value & 0x001f) << 3;
	if (bits == 18)
		return (value & 0x3f000) << 6 | (value & 0x00fc0) << 4 | (value & 0x0003f) << 2;
	return value & PIXEL_RGB;
}

static u32 narrow(u32 rgb, u32 bits)
{
	if (bits == 16)
		return (rgb >> 8 & 0xf800) | (rgb >> 5 & 0x07e0) | (rgb >> 3 & 0x001f);
	if (bits == 18)
		return (rgb >> 6 & 0x3f000) | (rgb >> 4 & 0x00fc0) | (rgb >> 2 & 0x0003f);
	return rgb;
}

static u32 host_order(const struct ssd1963_model *m, u32 rgb)
{
	if (m->config.bgr_on_host_side && (m->regs[SET_ADDRESS_MODE][0] & MODE_BGR))
		return ssd1963_model_swap_red_blue(rgb);
	return rgb;
}

/* A narrow panel has more rows of RAM than a wide one. */
u32 ssd1963_model_ram_rows(const struct ssd1963_model *m)
{
	return model_max(SSD1963_RAM_COLUMNS * SSD1963_RAM_ROWS / ssd1963_model_columns(m),
			 SSD1963_RAM_ROWS);
}

/* NULL outside RAM. The further rows are kept in the columns that the panel leaves unused. */
u32 *ssd1963_model_pixel(struct ssd1963_model *m, u32 x, u32 y)
{
	u32 columns, spare, index;

	if (y < SSD1963_RAM_ROWS)
		return x < SSD1963_RAM_COLUMNS ? &m->ram[y][x] : NULL;

	columns = ssd1963_model_columns(m);
	if (x >= columns || y >= ssd1963_model_ram_rows(m))
		return NULL;

	spare = SSD1963_RAM_COLUMNS - columns;
	index = (y - SSD1963_RAM_ROWS) * columns + x;
	return &m->ram[index / spare][columns + index % spare];
}

void ssd1963_model_lose_ram(struct ssd1963_model *m)
{
	u32 x, y;

	for (y = 0; y < SSD1963_RAM_ROWS; y++)
		for (x = 0; x < SSD1963_RAM_COLUMNS; x++)
			m->ram[y][x] = model_random(&m->random) & PIXEL_RGB;
}

static bool transposed(const struct ssd1963_model *m)
{
	return m->regs[SET_ADDRESS_MODE][0] & MODE_TRANSPOSED;
}

static bool window_done(const struct ssd1963_model *m, const struct ssd1963_model_cursor *at)
{
	const struct ssd1963_model_transfer *t = &m->transfer;

	if (transposed(m))
		return at->across >= t->columns || at->along >= t->rows;
	return at->across >= t->rows || at->along >= t->columns;
}

/* Returns the pixel at the cursor, if there is one, and its row, and moves the cursor on. */
static u32 *step(struct ssd1963_model *m, struct ssd1963_model_cursor *at, u32 *row)
{
	const struct ssd1963_model_transfer *t = &m->transfer;
	bool turned = transposed(m), exchange = turned && m->config.transpose_swaps_order;
	u32 x = turned ? at->across : at->along, y = turned ? at->along : at->across;
	u8 mode = m->regs[SET_ADDRESS_MODE][0];
	u32 *pixel = NULL;

	if (mode & (exchange ? MODE_ROWS_REVERSED : MODE_COLUMNS_REVERSED))
		x = t->columns - 1 - x;
	if (mode & (exchange ? MODE_COLUMNS_REVERSED : MODE_ROWS_REVERSED))
		y = t->rows - 1 - y;

	if (++at->along == (turned ? t->rows : t->columns)) {
		at->along = 0;
		at->across++;
	}
	x += t->column;
	*row = t->row + y;
	if (x < ssd1963_model_columns(m))
		pixel = ssd1963_model_pixel(m, x, *row);
	if (!pixel)
		model_report(&m->judge, RULE_WINDOW, "RAM has no column %u in row %u", x, *row);
	return pixel;
}

static void latch_window(struct ssd1963_model *m)
{
	const u8 *columns = m->regs[SET_COLUMN_ADDRESS], *rows = m->regs[SET_PAGE_ADDRESS];
	u32 last_column = ssd1963_model_be16(columns + 2), last_row = ssd1963_model_be16(rows + 2);
	struct ssd1963_model_transfer *t = &m->transfer;

	/* Some drivers keep further pages there, and TFT_eSPI opens such a window unused. */
	if (last_column >= ssd1963_model_columns(m) || last_row >= ssd1963_model_rows(m))
		model_remark(&m->judge, RULE_WINDOW, "the window ends off the panel, at %u, %u",
			     last_column, last_row);

	t->column = ssd1963_model_be16(columns);
	t->row = ssd1963_model_be16(rows);
	t->columns = last_column - t->column + 1;
	t->rows = last_row - t->row + 1;
}

void ssd1963_model_begin_transfer(struct ssd1963_model *m, bool write, bool from_origin)
{
	struct ssd1963_model_transfer *t = &m->transfer;

	if (from_origin) {
		latch_window(m);
		memset(write ? &t->write : &t->read, 0, sizeof(t->write));
	}
	t->writing = write;
	t->reading = !write;
	t->dummy_due = m->config.ram_read_dummy;
	t->bit_count = 0;
	t->began_now = m->now;
	t->began_wire = m->bus.wire;
	if (!m->config.update_gap_ms)
		m->update.begun = false;
}

void ssd1963_model_end_transfer(struct ssd1963_model *m)
{
	struct ssd1963_model_transfer *t = &m->transfer;
	/* An odd number of packed pixels leaves half a word over. */
	bool padding = format_of(m) == &formats[FORMAT_16BIT_PACKED] && t->bit_count == 8;

	if (t->writing && t->bit_count && !padding)
		model_report(&m->judge, RULE_PARTIAL_PIXEL, "the write ended %u bits into a pixel",
			     t->bit_count);
	t->writing = false;
	t->reading = false;
}

static bool can_transfer(struct ssd1963_model *m, const struct ssd1963_model_cursor *at)
{
	u32 wired = m->config.eight_data_lines ? 8 : 16;

	if (!format_of(m)->lines || format_of(m)->lines > wired) {
		model_report(&m->judge, RULE_PIXEL_FORMAT, "format %u needs more than %u lines",
			     m->regs[SET_PIXEL_DATA_INTERFACE][0], wired);
		return false;
	}
	if (window_done(m, at)) {
		model_report(&m->judge, RULE_WINDOW_OVERRUN, "a strobe past the end of %u x %u",
			     m->transfer.columns, m->transfer.rows);
		return false;
	}
	return true;
}

void ssd1963_model_write_ram(struct ssd1963_model *m, u16 data)
{
	struct ssd1963_model_transfer *t = &m->transfer;
	const struct format *format = format_of(m);
	u32 surplus, rgb, row, *pixel;
	bool line_begins;

	if (!can_transfer(m, &t->write))
		return;

	/* The chip grounds the lines that the format leaves unused. */
	surplus = (data & m->bus.host_drives) >> format->lines;
	if (surplus)
		model_report(&m->judge, RULE_CONTENTION, "the host drives %04x on %u lines",
			     data, format->lines);

	t->bits = t->bits << format->lines | model_bits(data, format->lines - 1, 0);
	t->bit_count += format->lines;
	if (t->bit_count < format->pixel_bits)
		return;

	t->bit_count -= format->pixel_bits;
	rgb = host_order(m, widen(t->bits >> t->bit_count, format->pixel_bits));
	line_begins = !t->write.along;
	pixel = step(m, &t->write, &row);
	if (!pixel)
		return;

	*pixel = rgb | PIXEL_WRITTEN;
	m->counters.pixels++;

	if (m->display_on && (line_begins || !t->write.along))
		ssd1963_model_note_row(m, row, t->began_now + m->bus.wire - t->began_wire);
}

u16 ssd1963_model_read_ram(struct ssd1963_model *m)
{
	struct ssd1963_model_transfer *t = &m->transfer;
	const struct format *format = format_of(m);
	u32 rgb, row, *pixel;

	if (t->dummy_due) {
		t->dummy_due = false;
		return model_random(&m->random);
	}

	if (t->bit_count && t->bit_count < format->lines && window_done(m, &t->read)) {
		t->bits <<= format->lines - t->bit_count;
		t->bit_count = format->lines;
	} else if (!t->bit_count || t->bit_count < format->lines) {
		if (!can_transfer(m, &t->read))
			return model_random(&m->random);
		pixel = step(m, &t->read, &row);
		rgb = host_order(m, (pixel ? *pixel : model_random(&m->random)) & PIXEL_RGB);
		t->bits = t->bits << format->pixel_bits | narrow(rgb, format->pixel_bits);
		t->bit_count += format->pixel_bits;
	}

	t->bit_count -= format->lines;
	return model_bits(t->bits >> t->bit_count, format->lines - 1, 0);
}
