/* SPDX-License-Identifier: GPL-2.0-only */
/* What makes the chip scan a frame out, calculated from the panel's timing. */
#ifndef BT81X_SCANOUT_H
#define BT81X_SCANOUT_H

#include <linux/types.h>

#define BT81X_LIST_WORDS	12
/* The widest and tallest bitmap that a display list can describe. */
#define BT81X_MAX_ACTIVE	2047

struct videomode;

/* The registers of one axis, in the chip's order from REG_HCYCLE or REG_VCYCLE. */
enum {
	BT81X_CYCLE,
	BT81X_OFFSET,
	BT81X_SIZE,
	BT81X_SYNC0,
	BT81X_SYNC1,
	BT81X_AXIS_WORDS,
};

/**
 * struct bt81x_scanout - register values for a panel
 * @h: REG_HCYCLE to REG_HSYNC1
 * @v: REG_VCYCLE to REG_VSYNC1
 * @pclk: REG_PCLK
 * @pclk_pol: REG_PCLK_POL
 * @list: a display list that shows an RGB565 frame from the start of RAM_G
 */
struct bt81x_scanout {
	u32 h[BT81X_AXIS_WORDS];
	u32 v[BT81X_AXIS_WORDS];
	u32 pclk;
	u32 pclk_pol;
	u32 list[BT81X_LIST_WORDS];
};

void bt81x_calc_scanout(struct bt81x_scanout *scanout, const struct videomode *vm);

#endif
