/* SPDX-License-Identifier: GPL-2.0-only */
/* What RAM_G holds, shown or not. Pixels that are already there need not be sent. */
#ifndef BT81X_RAM_H
#define BT81X_RAM_H

#include "../gram/gram_mask.h"

/**
 * struct bt81x_ram - a copy of RAM_G; addresses count pixels
 * @size: how much of it is used for pictures
 * @pixels: the contents, where @known
 * @known: a bit for each pixel
 * @doubts: a bit for each known pixel that was sent, but not yet seen to have arrived
 */
struct bt81x_ram {
	unsigned int size;
	u16 *pixels;
	unsigned long *known;
	unsigned long *doubts;
};

static inline bool bt81x_ram_is_known(const struct bt81x_ram *ram, unsigned int address,
				      unsigned int count)
{
	return find_next_zero_bit(ram->known, address + count, address) >= address + count;
}

int bt81x_ram_init(struct bt81x_ram *ram, unsigned int size);
void bt81x_ram_fini(struct bt81x_ram *ram);
void bt81x_ram_forget(struct bt81x_ram *ram, unsigned int address, unsigned int count);
void bt81x_ram_store(struct bt81x_ram *ram, unsigned int address, const u16 *pixels,
		     unsigned int count);
void bt81x_ram_compare(const struct bt81x_ram *ram, unsigned int address, const u16 *pixels,
		       unsigned int count, unsigned int gap, struct gram_spans *spans);

#endif
