// SPDX-License-Identifier: GPL-2.0-only
/* Calculates the timing registers and the display list. */

#include <linux/bitfield.h>
#include <linux/build_bug.h>
#include <linux/math.h>
#include <linux/string.h>

#include <video/videomode.h>

#include "bt81x_regs.h"
#include "bt81x_scanout.h"

#define DL_OP(op)		((u32)(op) << 24)
#define DL_DISPLAY		DL_OP(0x00)
#define DL_BITMAP_SOURCE	DL_OP(0x01)
#define DL_CLEAR_COLOR_RGB	DL_OP(0x02)
#define DL_BITMAP_HANDLE	DL_OP(0x05)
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
#define DL_END			DL_OP(0x21)
#define DL_CLEAR		DL_OP(0x26)
#define   DL_CLEAR_ALL		GENMASK(2, 0)
#define DL_BITMAP_LAYOUT_H	DL_OP(0x28)
#define DL_BITMAP_SIZE_H	DL_OP(0x29)
#define   DL_HIGH_X		GENMASK(3, 2)
#define   DL_HIGH_Y		GENMASK(1, 0)
#define DL_VERTEX2II		BIT(31)

static void bt81x_calc_axis(u32 *regs, u32 active, u32 front, u32 sync, u32 back, bool sync_high)
{
	regs[BT81X_CYCLE] = active + front + sync + back;
	regs[BT81X_OFFSET] = sync + back;
	regs[BT81X_SIZE] = active;
	/* The pin falls at SYNC0 and rises at SYNC1. */
	regs[BT81X_SYNC0] = sync_high ? sync : 0;
	regs[BT81X_SYNC1] = sync_high ? 0 : sync;
}

static void bt81x_calc_list(u32 *list, u32 width, u32 height)
{
	u32 stride = width * sizeof(u16);
	/* The _H words take the bits that the fields before them have no room for. */
	const u32 words[] = {
		DL_CLEAR_COLOR_RGB,
		DL_CLEAR | DL_CLEAR_ALL,
		DL_BITMAP_HANDLE,
		DL_BITMAP_SOURCE | BT81X_RAM_G,
		DL_BITMAP_LAYOUT | FIELD_PREP(DL_LAYOUT_FORMAT, DL_FORMAT_RGB565) |
			FIELD_PREP(DL_LAYOUT_STRIDE, stride % 1024) |
			FIELD_PREP(DL_LAYOUT_HEIGHT, height % 512),
		DL_BITMAP_LAYOUT_H | FIELD_PREP(DL_HIGH_X, stride / 1024) |
			FIELD_PREP(DL_HIGH_Y, height / 512),
		DL_BITMAP_SIZE | FIELD_PREP(DL_SIZE_WIDTH, width % 512) |
			FIELD_PREP(DL_SIZE_HEIGHT, height % 512),
		DL_BITMAP_SIZE_H | FIELD_PREP(DL_HIGH_X, width / 512) |
			FIELD_PREP(DL_HIGH_Y, height / 512),
		DL_BEGIN | DL_BITMAPS,
		DL_VERTEX2II,
		DL_END,
		DL_DISPLAY,
	};

	static_assert(sizeof(words) == BT81X_LIST_WORDS * sizeof(*list));
	memcpy(list, words, sizeof(words));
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
	bt81x_calc_list(scanout->list, vm->hactive, vm->vactive);
}
