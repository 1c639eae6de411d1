// SPDX-License-Identifier: GPL-2.0-only
/*
 * BT816: the display list.
 *
 * One walk through the list serves to judge it, to time it, to find the RAM_G
 * that it reads, and to draw it. Only bitmaps are drawn, in RGB565 and L8, unfiltered.
 */

#include "bt816_private.h"

enum bt816_list_opcode {
	DL_DISPLAY		= 0x00,
	DL_BITMAP_SOURCE	= 0x01,
	DL_CLEAR_COLOR_RGB	= 0x02,
	DL_COLOR_RGB		= 0x04,
	DL_BITMAP_HANDLE	= 0x05,
	DL_BITMAP_LAYOUT	= 0x07,
	DL_BITMAP_SIZE		= 0x08,
	DL_BLEND_FUNC		= 0x0b,
	DL_COLOR_A		= 0x10,
	DL_BITMAP_TRANSFORM_A	= 0x15,
	DL_BITMAP_TRANSFORM_B	= 0x16,
	DL_BITMAP_TRANSFORM_C	= 0x17,
	DL_BITMAP_TRANSFORM_D	= 0x18,
	DL_BITMAP_TRANSFORM_E	= 0x19,
	DL_BITMAP_TRANSFORM_F	= 0x1a,
	DL_SCISSOR_XY		= 0x1b,
	DL_SCISSOR_SIZE		= 0x1c,
	DL_BEGIN		= 0x1f,
	DL_COLOR_MASK		= 0x20,
	DL_END			= 0x21,
	DL_CLEAR		= 0x26,
	DL_VERTEX_FORMAT	= 0x27,
	DL_BITMAP_LAYOUT_H	= 0x28,
	DL_BITMAP_SIZE_H	= 0x29,
	DL_VERTEX2F		= 0x40,
	DL_VERTEX2II		= 0x80,
	DL_UNDEFINED		= 0xc0,
};

/* How many of the low bits each word uses. */
static const u8 operand_bits[DL_VERTEX2F] = {
	[DL_BITMAP_SOURCE] = 24,	[DL_CLEAR_COLOR_RGB] = 24,
	[DL_COLOR_RGB] = 24,		[DL_BITMAP_HANDLE] = 5,
	[DL_BITMAP_LAYOUT] = 24,	[DL_BITMAP_SIZE] = 21,
	[DL_BLEND_FUNC] = 6,		[DL_COLOR_A] = 8,
	[DL_BITMAP_TRANSFORM_A] = 18,	[DL_BITMAP_TRANSFORM_B] = 18,
	[DL_BITMAP_TRANSFORM_C] = 24,	[DL_BITMAP_TRANSFORM_D] = 18,
	[DL_BITMAP_TRANSFORM_E] = 18,	[DL_BITMAP_TRANSFORM_F] = 24,
	[DL_SCISSOR_XY] = 22,		[DL_SCISSOR_SIZE] = 24,
	[DL_BEGIN] = 4,			[DL_COLOR_MASK] = 4,
	[DL_CLEAR] = 3,			[DL_VERTEX_FORMAT] = 3,
	[DL_BITMAP_LAYOUT_H] = 4,	[DL_BITMAP_SIZE_H] = 4,
};

#define PRIMITIVE_BITMAPS	1
#define FORMAT_L8		3
#define FORMAT_RGB565		7
#define SIZE_BILINEAR		BIT(20)
#define SIZE_REPEAT_X		BIT(19)
#define SIZE_REPEAT_Y		BIT(18)
#define CLEAR_COLOUR		BIT(2)
#define BLEND_ZERO		0
#define BLEND_ONE		1
#define BLEND_SRC_ALPHA		2
#define BLEND_ONE_MINUS_SRC	4
#define ROTATE_INVERTED		BIT(0)
#define ROTATE_PORTRAIT		BIT(1)
#define ROTATE_MIRRORED		BIT(2)
#define LARGEST_SIZE		2048
#define FIXED_ONE		0x10000
/* Of unfiltered bitmaps in the modelled formats (FT81x programmer guide, "Performance"). */
#define PIXELS_PER_CLOCK	16

enum job {
	JOB_HANDLES,
	JOB_JUDGE,
	JOB_TIME,
	JOB_SHOWN,
	JOB_UNWRITTEN,
	JOB_DRAW,
};

/* The right and bottom edges are exclusive. */
struct box {
	s32 left, top, right, bottom;
};

struct bitmap {
	u32 source, stride, pixel_bytes;
	s32 columns, rows;
	bool repeat_x, repeat_y;
};

struct walk {
	struct bt816_model *m;
	enum job job;
	u8 *rgb;
	u32 index, word;
	bool reported, found;
	u32 unwritten;
	/* The line that is timed, the next at which a bitmap begins, and the bitmaps' clocks. */
	s32 line, next_line;
	u32 clocks;

	/* The graphics context, which begins afresh with each run of the list. */
	u32 handle, primitive, vertex_fraction;
	u32 colour, alpha, clear_colour, mask, blend_src, blend_dst;
	u32 scissor_xy, scissor_size;
	/* A to F, in 16.16. */
	s64 transform[6];
};

/* Only the first fault of a list is told; garbage would have hundreds. */
static void reject(struct walk *w, int rule, const char *why)
{
	if (w->job == JOB_JUDGE && !w->reported)
		model_report(&w->m->judge, rule, "word %u, %08x: %s", w->index, w->word, why);
	w->reported = true;
}

static s32 signed_bits(u32 word, unsigned int high, unsigned int low)
{
	return (s32)(word << (31 - high)) >> (31 - high + low);
}

static s64 limit(s64 value, s64 low, s64 high)
{
	return value < low ? low : value > high ? high : value;
}

static bool clip(const struct walk *w, struct box *box)
{
	bool portrait = REG(w->m, REG_ROTATE) & ROTATE_PORTRAIT;
	s32 width = portrait ? bt816_model_height(w->m) : bt816_model_width(w->m);
	s32 height = portrait ? bt816_model_width(w->m) : bt816_model_height(w->m);
	s32 left = model_min(model_bits(w->scissor_xy, 21, 11), width);
	s32 top = model_min(model_bits(w->scissor_xy, 10, 0), height);
	s32 right = model_min(left + model_bits(w->scissor_size, 23, 12), width);
	s32 bottom = model_min(top + model_bits(w->scissor_size, 11, 0), height);

	box->left = limit(box->left, left, right);
	box->right = limit(box->right, left, right);
	box->top = limit(box->top, top, bottom);
	box->bottom = limit(box->bottom, top, bottom);
	return box->left < box->right && box->top < box->bottom;
}

static u8 *glass_pixel(const struct walk *w, u32 x, u32 y)
{
	u32 width = bt816_model_width(w->m), height = bt816_model_height(w->m);
	u32 rotate = REG(w->m, REG_ROTATE), column = x, row = y;
	bool inverted = rotate & ROTATE_INVERTED, mirrored = rotate & ROTATE_MIRRORED;

	if (rotate & ROTATE_PORTRAIT) {
		column = y;
		row = mirrored ? x : height - 1 - x;
		inverted ^= w->m->config.portrait_clockwise;
	} else if (mirrored) {
		column = width - 1 - x;
	}
	if (inverted) {
		column = width - 1 - column;
		row = height - 1 - row;
	}
	return w->rgb + (row * width + column) * 3;
}

static u32 scale(u32 value, u32 factor)
{
	return (value * factor + 127) / 255;
}

static u32 blend_factor(u32 function, u32 alpha)
{
	if (function == BLEND_SRC_ALPHA)
		return alpha;
	if (function == BLEND_ONE_MINUS_SRC)
		return 255 - alpha;
	return function == BLEND_ONE ? 255 : 0;
}

static void put(const struct walk *w, u32 x, u32 y, u32 colour, u32 src_factor, u32 dst_factor)
{
	u8 *pixel = glass_pixel(w, x, y);
	int i;

	for (i = 0; i < 3; i++)
		if (w->mask & BIT(3 - i))
			pixel[i] = model_min(scale(colour >> (16 - 8 * i) & 0xff, src_factor) +
					     scale(pixel[i], dst_factor), 255);
}

static void clear(const struct walk *w)
{
	struct box box = { 0, 0, LARGEST_SIZE, LARGEST_SIZE };
	s32 x, y;

	if (w->job != JOB_DRAW || !clip(w, &box))
		return;
	for (y = box.top; y < box.bottom; y++)
		for (x = box.left; x < box.right; x++)
			put(w, x, y, w->clear_colour, 255, 0);
}

/* One source coordinate for an offset from the vertex; @row is A, B, C or D, E, F. */
static s32 map(const struct walk *w, const s64 *row, s32 dx, s32 dy)
{
	s32 half = w->m->config.sample_centre;

	return (row[0] * (2 * dx + half) + row[1] * (2 * dy + half) + 2 * row[2]) >> 17;
}

static bool wrap(s32 *coordinate, s32 size, bool repeat)
{
	if (repeat)
		*coordinate = (*coordinate % size + size) % size;
	return *coordinate >= 0 && *coordinate < size;
}

static void shade(struct walk *w, const struct bitmap *b, s32 x, s32 y, s32 u, s32 v)
{
	u32 colour = 0, alpha = 0, address;
	const u8 *texel;

	if (wrap(&u, b->columns, b->repeat_x) && wrap(&v, b->rows, b->repeat_y)) {
		address = b->source + v * b->stride + u * b->pixel_bytes;
		texel = w->m->ram_g + address;

		if (w->job == JOB_UNWRITTEN) {
			if (!w->found && !bt816_model_is_written(w->m, address, b->pixel_bytes)) {
				w->found = true;
				w->unwritten = address;
			}
		} else if (b->pixel_bytes == 1) {
			colour = w->colour;
			alpha = scale(*texel, w->alpha);
		} else {
			u32 rgb565 = texel[0] | texel[1] << 8;

			colour = scale(rgb565 >> 8 & 0xf8, model_bits(w->colour, 23, 16)) << 16 |
				 scale(rgb565 >> 3 & 0xfc, model_bits(w->colour, 15, 8)) << 8 |
				 scale(rgb565 << 3 & 0xf8, model_bits(w->colour, 7, 0));
			alpha = w->alpha;
		}
	}

	if (w->job == JOB_DRAW)
		put(w, x, y, colour, blend_factor(w->blend_src, alpha),
		    blend_factor(w->blend_dst, alpha));
}

/* The columns and rows of the bitmap that @box reaches, drawn from a vertex at @x, @y. */
static struct box texels_read(const struct walk *w, const struct bitmap *b, const struct box *box,
			      s32 x, s32 y)
{
	struct box read = { b->columns, b->rows, 0, 0 };
	int corner;

	for (corner = 0; corner < 4; corner++) {
		s32 dx = (corner & 1 ? box->right - 1 : box->left) - x;
		s32 dy = (corner & 2 ? box->bottom - 1 : box->top) - y;
		s32 u = map(w, w->transform, dx, dy), v = map(w, w->transform + 3, dx, dy);

		read.left = limit(u, 0, read.left);
		read.top = limit(v, 0, read.top);
		read.right = limit(u + 1, read.right, b->columns);
		read.bottom = limit(v + 1, read.bottom, b->rows);
	}
	if (b->repeat_x) {
		read.left = 0;
		read.right = b->columns;
	}
	if (b->repeat_y) {
		read.top = 0;
		read.bottom = b->rows;
	}
	return read;
}

static void mark_shown(struct bt816_model_scan *scan, const struct bitmap *b,
		       const struct box *read)
{
	s32 row;

	for (row = read->top; row < read->bottom && read->left < read->right; row++)
		bt816_model_mark(scan->shown,
				 b->source + row * b->stride + read->left * b->pixel_bytes,
				 (read->right - read->left) * b->pixel_bytes);
}

static bool decode_bitmap(struct walk *w, const struct bt816_model_handle *h, u32 cell,
			  struct bitmap *b)
{
	u32 format = model_bits(h->layout, 23, 19);

	if (format != FORMAT_RGB565 && format != FORMAT_L8) {
		reject(w, RULE_LIST_WORD, "the bitmap's format is not modelled");
		return false;
	}
	if (h->size & SIZE_BILINEAR)
		reject(w, RULE_LIST_WORD, "the bilinear filter is not modelled");

	b->pixel_bytes = format == FORMAT_RGB565 ? 2 : 1;
	b->stride = model_bits(h->layout_h, 3, 2) << 10 | model_bits(h->layout, 18, 9);
	b->rows = model_bits(h->layout_h, 1, 0) << 9 | model_bits(h->layout, 8, 0);
	b->columns = b->stride / b->pixel_bytes;
	b->source = h->source + cell * b->stride * b->rows;
	b->repeat_x = h->size & SIZE_REPEAT_X;
	b->repeat_y = h->size & SIZE_REPEAT_Y;

	if (!b->columns || !b->rows || (b->source | b->stride) % b->pixel_bytes) {
		reject(w, RULE_BITMAP_SOURCE, "the bitmap is empty, or not aligned to its pixels");
		return false;
	}
	return true;
}

/* A clock is taken to serve one aligned group of pixels, which is the slowest reading. */
static void time_bitmap(struct walk *w, const struct box *box)
{
	bool portrait = REG(w->m, REG_ROTATE) & ROTATE_PORTRAIT;
	struct box on = *box;

	if (portrait)
		on = (struct box){ box->top, box->left, box->bottom, box->right };

	if (on.top > w->line)
		w->next_line = model_min(w->next_line, on.top);
	else if (on.bottom > w->line)
		w->clocks += (on.right - 1) / PIXELS_PER_CLOCK - on.left / PIXELS_PER_CLOCK + 1;
}

static void draw_bitmap(struct walk *w, s32 x, s32 y, u32 handle, u32 cell)
{
	const struct bt816_model_handle *h = &w->m->scan.handles[handle];
	s32 width = model_bits(h->size_h, 3, 2) << 9 | model_bits(h->size, 17, 9);
	s32 height = model_bits(h->size_h, 1, 0) << 9 | model_bits(h->size, 8, 0);
	struct box box = { x, y, x + (width ?: LARGEST_SIZE), y + (height ?: LARGEST_SIZE) };
	struct box read;
	struct bitmap b;
	s32 column, row;

	if (w->primitive != PRIMITIVE_BITMAPS) {
		reject(w, RULE_LIST_WORD, "a vertex outside BEGIN(BITMAPS)");
		return;
	}
	if (!decode_bitmap(w, h, cell, &b) || !clip(w, &box))
		return;

	read = texels_read(w, &b, &box, x, y);
	if (read.top < read.bottom && b.source + read.bottom * b.stride > BT816_RAM_G_BYTES) {
		reject(w, RULE_BITMAP_SOURCE, "the bitmap is not within RAM_G");
		return;
	}

	if (w->job == JOB_TIME)
		time_bitmap(w, &box);
	if (w->job == JOB_SHOWN)
		mark_shown(&w->m->scan, &b, &read);
	if (w->job != JOB_DRAW && w->job != JOB_UNWRITTEN)
		return;

	for (row = box.top; row < box.bottom; row++)
		for (column = box.left; column < box.right; column++)
			shade(w, &b, column, row, map(w, w->transform, column - x, row - y),
			      map(w, w->transform + 3, column - x, row - y));
}

static void vertex2f(struct walk *w)
{
	s32 x = signed_bits(w->word, 29, 15), y = signed_bits(w->word, 14, 0);

	if ((x | y) & (BIT(w->vertex_fraction) - 1))
		reject(w, RULE_LIST_WORD, "a vertex between pixels is not modelled");
	draw_bitmap(w, x >> w->vertex_fraction, y >> w->vertex_fraction, w->handle, 0);
}

static bool blend_modelled(u32 function)
{
	return function <= BLEND_SRC_ALPHA || function == BLEND_ONE_MINUS_SRC;
}

static void set_state(struct walk *w, u32 opcode, u32 operand)
{
	struct bt816_model_handle *handle = &w->m->scan.handles[w->handle];

	switch (opcode) {
	case DL_BITMAP_HANDLE:
		w->handle = operand;
		break;
	case DL_BITMAP_SOURCE:
		handle->source = operand;
		break;
	case DL_BITMAP_LAYOUT:
		handle->layout = operand;
		break;
	case DL_BITMAP_LAYOUT_H:
		handle->layout_h = operand;
		break;
	case DL_BITMAP_SIZE:
		handle->size = operand;
		break;
	case DL_BITMAP_SIZE_H:
		handle->size_h = operand;
		break;
	case DL_BITMAP_TRANSFORM_A:
	case DL_BITMAP_TRANSFORM_B:
	case DL_BITMAP_TRANSFORM_D:
	case DL_BITMAP_TRANSFORM_E:
		/* Bit 17 selects 1.15 over 8.8. */
		w->transform[opcode - DL_BITMAP_TRANSFORM_A] =
			signed_bits(operand, 16, 0) * (operand & BIT(17) ? 2 : 256);
		break;
	case DL_BITMAP_TRANSFORM_C:
	case DL_BITMAP_TRANSFORM_F:
		w->transform[opcode - DL_BITMAP_TRANSFORM_A] = signed_bits(operand, 23, 0) * 256LL;
		break;
	case DL_CLEAR_COLOR_RGB:
		w->clear_colour = operand;
		break;
	case DL_COLOR_RGB:
		w->colour = operand;
		break;
	case DL_COLOR_A:
		w->alpha = operand;
		break;
	case DL_COLOR_MASK:
		w->mask = operand;
		break;
	case DL_BLEND_FUNC:
		w->blend_src = model_bits(operand, 5, 3);
		w->blend_dst = model_bits(operand, 2, 0);
		if (!blend_modelled(w->blend_src) || !blend_modelled(w->blend_dst))
			reject(w, RULE_LIST_WORD, "destination alpha is not modelled");
		break;
	case DL_SCISSOR_XY:
		w->scissor_xy = operand;
		break;
	case DL_SCISSOR_SIZE:
		w->scissor_size = operand;
		break;
	case DL_VERTEX_FORMAT:
		w->vertex_fraction = operand;
		break;
	case DL_BEGIN:
		if (operand != PRIMITIVE_BITMAPS)
			reject(w, RULE_LIST_WORD, "the primitive is not modelled");
		w->primitive = operand;
		break;
	case DL_END:
		w->primitive = 0;
		break;
	case DL_CLEAR:
		if (operand & CLEAR_COLOUR)
			clear(w);
		break;
	default:
		reject(w, RULE_LIST_WORD, "unknown or not modelled");
	}
}

static void run(struct walk *w, struct bt816_model *m, enum job job, u8 *rgb, s32 line)
{
	*w = (struct walk){
		.m = m, .job = job, .rgb = rgb, .line = line, .next_line = LARGEST_SIZE,
		.vertex_fraction = 4,
		.colour = 0xffffff, .alpha = 0xff, .mask = 0xf,
		.blend_src = BLEND_SRC_ALPHA, .blend_dst = BLEND_ONE_MINUS_SRC,
		.scissor_size = LARGEST_SIZE << 12 | LARGEST_SIZE,
		.transform = { FIXED_ONE, 0, 0, 0, FIXED_ONE, 0 },
	};

	for (; w->index < BT816_RAM_DL_BYTES / 4; w->index++) {
		u32 word = bt816_model_le32(m->lists[m->shown_list] + 4 * w->index);
		u32 opcode = word >> 24, operand = model_bits(word, 23, 0);

		w->word = word;
		if (word == DL_DISPLAY)
			return;

		if (opcode >= DL_UNDEFINED ||
		    (opcode < DL_VERTEX2F && operand >> operand_bits[opcode]))
			reject(w, RULE_LIST_WORD, "unknown, not modelled, or unused bits are set");
		else if (opcode >= DL_VERTEX2II)
			draw_bitmap(w, model_bits(word, 29, 21), model_bits(word, 20, 12),
				    model_bits(word, 11, 7), model_bits(word, 6, 0));
		else if (opcode >= DL_VERTEX2F)
			vertex2f(w);
		else
			set_state(w, opcode, operand);
	}

	if (job == JOB_JUDGE)
		model_report(&m->judge, RULE_LIST_END, "no DISPLAY in %u words", w->index);
}

/* The list runs for every line, so each run but the first finds the handles as it left them. */
void bt816_model_load_list(struct bt816_model *m)
{
	struct walk w;

	run(&w, m, JOB_HANDLES, NULL, 0);
	run(&w, m, JOB_JUDGE, NULL, 0);
}

/* The clocks of the busiest line: one for each word of the list, and those of its bitmaps. */
u32 bt816_model_line_clocks(struct bt816_model *m)
{
	struct walk w = { .next_line = 0 };
	u32 most = 0;

	while (w.next_line < LARGEST_SIZE) {
		run(&w, m, JOB_TIME, NULL, w.next_line);
		if (w.clocks > most)
			most = w.clocks;
	}
	return w.index + 1 + most;
}

void bt816_model_find_shown(struct bt816_model *m)
{
	struct walk w;

	memset(m->scan.shown, 0, sizeof(m->scan.shown));
	run(&w, m, JOB_SHOWN, NULL, 0);
}

bool bt816_model_find_unwritten(struct bt816_model *m, u32 *address)
{
	struct walk w;

	run(&w, m, JOB_UNWRITTEN, NULL, 0);
	*address = w.unwritten;
	return w.found;
}

void bt816_model_render(struct bt816_model *m, u8 *rgb)
{
	struct walk w;

	run(&w, m, JOB_DRAW, rgb, 0);
}
