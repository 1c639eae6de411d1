/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A generic MIPI DBI panel of the WF43W's size, on write-only SPI with a D/C
 * line. It is the panel of the benchmark's peer, mainline's panel-mipi-dbi.
 * No driver of this project talks to it, so it judges nothing and has no scan.
 */
#ifndef SIM_DBI_MODEL_H
#define SIM_DBI_MODEL_H

#include "model.h"

#define DBI_MODEL_WIDTH		480
#define DBI_MODEL_HEIGHT	272

struct dbi_model_range {
	u16 first, last;
};

struct dbi_model {
	bool awake;	/* public */
	bool on;
	bool rgb565;
	struct dbi_model_range columns, pages;
	u8 command;
	u32 count;	/* of the bytes since the command */
	u32 recent;	/* the last four of them */
	u16 ram[DBI_MODEL_HEIGHT][DBI_MODEL_WIDTH];
};

void dbi_model_init(struct dbi_model *m);
/* @data is the level of D/C. */
void dbi_model_write(struct dbi_model *m, bool data, const u8 *buf, size_t len);
bool dbi_model_lit(const struct dbi_model *m);
void dbi_model_glass(const struct dbi_model *m, u8 *rgb);

#endif
