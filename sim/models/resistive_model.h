/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A four-wire resistive panel, as the converter of a BT816 or TSC2007 reads it.
 *
 * With no switch set it is ideal, and spans the panel. The WF57D's datasheet
 * allows it 10 ms to respond; what it reads in that time is a guess.
 */
#ifndef SIM_RESISTIVE_MODEL_H
#define SIM_RESISTIVE_MODEL_H

#include "model.h"

struct resistive_config {
	u32 margin;
	u32 offset;
	u32 skew;
	u32 invert_x;
	u32 invert_y;
	u32 swap_xy;
	u32 noise;
	u32 settle_us;
	u32 settle_unseen;
};

struct resistive_model {
	struct resistive_config config;
	u32 steps, width, height;
	u32 ohms;		/* public: of a good contact */
	bool down;
	u32 x, y;
	u64 settled_at;
};

struct resistive_reading {
	bool contact;
	u32 x, y, ohms;
};

/* The converter has @steps values, and the panel @width by @height pixels. */
void resistive_model_init(struct resistive_model *m, const struct resistive_config *config,
			  u32 steps, u32 width, u32 height);
/* In panel pixels. A release is where the finger last was. */
void resistive_model_touch(struct resistive_model *m, bool down, u32 x, u32 y, u64 now);
/* The same time gives the same reading. */
struct resistive_reading resistive_model_read(const struct resistive_model *m, u64 now);
/* Whether a later reading would differ, with no move of the finger. */
bool resistive_model_varies(const struct resistive_model *m, u64 now);
/* When the contact that a release has left will break, or MODEL_NEVER. */
u64 resistive_model_breaks_at(const struct resistive_model *m, u64 now);

#endif
