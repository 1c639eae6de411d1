// SPDX-License-Identifier: GPL-2.0-only
/* Keeps the copy of RAM_G. */

#include <linux/slab.h>
#include <linux/string.h>

#include "bt81x_ram.h"

/* For RAM that may hold anything. */
void bt81x_ram_forget(struct bt81x_ram *ram, unsigned int address, unsigned int count)
{
	bitmap_clear(ram->known, address, count);
	bitmap_clear(ram->doubts, address, count);
}

/* Notes pixels that are being sent. */
void bt81x_ram_store(struct bt81x_ram *ram, unsigned int address, const u16 *pixels,
		     unsigned int count)
{
	memcpy(ram->pixels + address, pixels, count * sizeof(*pixels));
	bitmap_set(ram->known, address, count);
	bitmap_set(ram->doubts, address, count);
}

/* Finds the spans of a row to send, so that RAM holds @pixels. @gap is for gram_spans_init(). */
void bt81x_ram_compare(const struct bt81x_ram *ram, unsigned int address, const u16 *pixels,
		       unsigned int count, unsigned int gap, struct gram_spans *spans)
{
	DECLARE_BITMAP(mask, GRAM_MAX_WIDTH);

	if (bt81x_ram_is_known(ram, address, count))
		gram_mask_differences(mask, ram->pixels + address, pixels, count);
	else
		bitmap_fill(mask, count);

	gram_spans_init(spans, mask, count, gap);
}

/* Returns 0 or -ENOMEM. Either way, bt81x_ram_fini() must follow. */
int bt81x_ram_init(struct bt81x_ram *ram, unsigned int size)
{
	ram->size = size;
	ram->pixels = kvcalloc(size, sizeof(*ram->pixels), GFP_KERNEL);
	ram->known = kvcalloc(BITS_TO_LONGS(size), sizeof(long), GFP_KERNEL);
	ram->doubts = kvcalloc(BITS_TO_LONGS(size), sizeof(long), GFP_KERNEL);

	return ram->pixels && ram->known && ram->doubts ? 0 : -ENOMEM;
}

void bt81x_ram_fini(struct bt81x_ram *ram)
{
	kvfree(ram->pixels);
	kvfree(ram->known);
	kvfree(ram->doubts);
}
