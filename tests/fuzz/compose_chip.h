/* SPDX-License-Identifier: GPL-2.0-only */
/* A BT81x behind the driver's bus and coprocessor calls, which draws its display lists. */
#ifndef FUZZ_COMPOSE_CHIP_H
#define FUZZ_COMPOSE_CHIP_H

#include "fuzz.h"
#include "gpu/drm/bt81x/bt81x_scanout.h"
#include "gpu/drm/bt81x/bt81x_upload.h"

/* Bits of &eve.users. */
#define SHOWN	1
#define LEAVING	2

/**
 * struct eve - the chip
 * @size: of its RAM, in pixels
 * @ram: the pixels
 * @users: for each, the lists that show it
 * @guarded: it is an error to write to those that have a user
 * @fails_in: the call with which the bus or the coprocessor fails, or 0
 */
extern struct eve {
	u32 size;
	u16 *ram;
	u8 *users;
	bool guarded;
	int fails_in;
} eve;

void eve_init(u32 size);
void eve_fini(void);
void eve_swap(void);
void eve_draw(const u32 *list, unsigned int words, const struct gram_frame *wanted, bool is_new);

#endif
