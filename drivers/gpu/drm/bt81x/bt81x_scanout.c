// SPDX-License-Identifier: GPL-2.0-only
/* Calculates the timing registers and the display list. */

#include <linux/bitfield.h>
#include <linux/kernel.h>
#include <linux/math.h>

#include <video/videomode.h>

#include "bt81x_regs.h"
#include "bt81x_scanout.h"

#define DL_OP(op)		((u32)(op) << 24)
#define DL_DISPLAY		DL_OP(0x00)
#define DL_BITMAP_SOURCE	DL_OP(0x01)
#define DL_BITMAP_LAYOUT	DL_OP(0x07)
#define   DL_LAYOUT_FORMAT	GENMASK(23, 19)
#define     DL_FORMAT_RGB565	7
#define   DL_LAYOUT_STRIDE	GENMASK(18, 9)
#define   DL_LAYOUT_HEIGHT	GENMASK(8, 0)
#define DL_BITMAP_SIZE		DL_OP(0x08)
#define   DL_SIZE_WIDTH		GENMASK(17, 9)
#define   DL_SIZE_HEIGHT	GENMASK(8, 0)
#define DL_BEGIN		DL_OP(0x1f)
#define   DL_BITMAPS		1
#define DL_CLEAR		DL_OP(0x26)
#define   DL_CLEAR_ALL		GENMASK(2, 0)
#define DL_VERTEX_FORMAT	DL_OP(0x27)	/* in whole pixels */
#define DL_BITMAP_LAYOUT_H	DL_OP(0x28)
#define DL_BITMAP_SIZE_H	DL_OP(0x29)
#define   DL_HIGH_X		GENMASK(3, 2)
#define   DL_HIGH_Y		GENMASK(1, 0)
#define DL_VERTEX2F		BIT(30)
#define   DL_VERTEX_X		GENMASK(29, 15)
#define   DL_VERTEX_Y		GENMASK(14, 0)

/* The whole list runs for each line. A word takes a clock, and so do this many pixels. */
#define BT81X_PIXELS_PER_CLOCK	16

static void bt81x_calc_axis(u32 *regs, u32 active, u32 front, u32 sync, u32 back, bool sync_high)
{
	regs[BT81X_CYCLE] = active + front + sync + back;
	regs[BT81X_OFFSET] = sync + back;
	regs[BT81X_SIZE] = active;
	/* The pin falls at SYNC0 and rises at SYNC1. */
	regs[BT81X_SYNC0] = sync_high ? sync : 0;
	regs[BT81X_SYNC1] = sync_high ? 0 : sync;
}

/**
 * bt81x_calc_max_pieces - calculate how many pieces the chip can draw in half of a line's time
 * @scanout: the timing
 *
 * The other half is a margin: the speeds are the programming guide's, and small
 * bitmaps are reported to be slower.
 *
 * Return: at most BT81X_MAX_PIECES; 0 if the line is too short for any.
 */
unsigned int bt81x_calc_max_pieces(const struct bt81x_scanout *scanout)
{
	/* A piece may begin and end within a clock's pixels. */
	const int piece = BT81X_LIST_WORDS(1) - BT81X_LIST_WORDS(0) + 2;
	int clocks = scanout->h[BT81X_CYCLE] * scanout->pclk / 2 - BT81X_LIST_WORDS(0);

	/* Each pixel is cleared, and then drawn by one piece. */
	clocks -= 2 * DIV_ROUND_UP(scanout->h[BT81X_SIZE], BT81X_PIXELS_PER_CLOCK);

	return clamp(clocks / piece, 0, BT81X_MAX_PIECES);
}

/**
 * bt81x_calc_list - make a display list that shows pieces of RGB565
 * @list: the result, of at most BT81X_LIST_WORDS(@count)
 * @vm: the panel
 * @pieces: the pieces
 * @count: their number
 *
 * Return: the number of words.
 */
unsigned int bt81x_calc_list(u32 *list, const struct videomode *vm,
			     const struct bt81x_piece *pieces, unsigned int count)
{
	u32 *word = list, last[4] = { }, i;

	*word++ = DL_CLEAR | DL_CLEAR_ALL;
	*word++ = DL_VERTEX_FORMAT;
	*word++ = DL_BEGIN | DL_BITMAPS;

	for (; count--; pieces++) {
		u32 width = drm_rect_width(&pieces->rect), height = drm_rect_height(&pieces->rect);
		u32 stride = bt81x_stride(pieces, vm->hactive) * sizeof(u16);
		/* The _H words take the bits that the words before them have no room for. */
		const u32 shape[ARRAY_SIZE(last)] = {
			DL_BITMAP_LAYOUT | FIELD_PREP(DL_LAYOUT_FORMAT, DL_FORMAT_RGB565) |
				FIELD_PREP(DL_LAYOUT_STRIDE, stride % 1024) |
				FIELD_PREP(DL_LAYOUT_HEIGHT, vm->vactive % 512),
			DL_BITMAP_LAYOUT_H | FIELD_PREP(DL_HIGH_X, stride / 1024) |
				FIELD_PREP(DL_HIGH_Y, vm->vactive / 512),
			DL_BITMAP_SIZE | FIELD_PREP(DL_SIZE_WIDTH, width % 512) |
				FIELD_PREP(DL_SIZE_HEIGHT, height % 512),
			DL_BITMAP_SIZE_H | FIELD_PREP(DL_HIGH_X, width / 512) |
				FIELD_PREP(DL_HIGH_Y, height / 512),
		};

		*word++ = DL_BITMAP_SOURCE | bt81x_piece_start(pieces, vm->hactive) * sizeof(u16);
		for (i = 0; i < ARRAY_SIZE(shape); i++) {
			if (shape[i] != last[i])
				*word++ = shape[i];
			last[i] = shape[i];
		}
		*word++ = DL_VERTEX2F | FIELD_PREP(DL_VERTEX_X, pieces->rect.x1) |
			  FIELD_PREP(DL_VERTEX_Y, pieces->rect.y1);
	}

	*word++ = DL_DISPLAY;

	return word - list;
}

/**
 * bt81x_calc_scanout - calculate the registers for a panel
 * @scanout: the result, with the pixel clock's divisor rounded to the nearest
 * @vm: a timing within the chip's limits
 */
void bt81x_calc_scanout(struct bt81x_scanout *scanout, const struct videomode *vm)
{
	bt81x_calc_axis(scanout->h, vm->hactive, vm->hfront_porch, vm->hsync_len, vm->hback_porch,
			vm->flags & DISPLAY_FLAGS_HSYNC_HIGH);
	bt81x_calc_axis(scanout->v, vm->vactive, vm->vfront_porch, vm->vsync_len, vm->vback_porch,
			vm->flags & DISPLAY_FLAGS_VSYNC_HIGH);
	scanout->pclk = DIV_ROUND_CLOSEST(BT81X_SYSTEM_HZ, vm->pixelclock);
	scanout->pclk_pol = !!(vm->flags & DISPLAY_FLAGS_PIXDATA_NEGEDGE);
}
