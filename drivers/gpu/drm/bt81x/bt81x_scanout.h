/* SPDX-License-Identifier: GPL-2.0-only */
/* What makes the chip scan a frame out, calculated from the panel's timing. */
#ifndef BT81X_SCANOUT_H
#define BT81X_SCANOUT_H

#include "bt81x_layout.h"

/* The most words in a display list of so many pieces. */
#define BT81X_LIST_WORDS(pieces)	(4 + 6 * (pieces))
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
 */
struct bt81x_scanout {
	u32 h[BT81X_AXIS_WORDS];
	u32 v[BT81X_AXIS_WORDS];
	u32 pclk;
	u32 pclk_pol;
};

void bt81x_calc_scanout(struct bt81x_scanout *scanout, const struct videomode *vm);
unsigned int bt81x_calc_max_pieces(const struct bt81x_scanout *scanout);
unsigned int bt81x_calc_list(u32 *list, const struct videomode *vm,
			     const struct bt81x_piece *pieces, unsigned int count);

#endif
