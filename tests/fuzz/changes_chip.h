/* SPDX-License-Identifier: GPL-2.0-only */
/* A model of a chip with its own RAM, which judges what change detection reports. */
#ifndef FUZZ_CHANGES_CHIP_H
#define FUZZ_CHANGES_CHIP_H

#include "fuzz.h"
#include "gpu/drm/gram/gram_rects.h"

/**
 * struct chip - the model
 * @cover: its bus
 * @by_rects: its RAM, written through a window as the SSD1963's is
 * @by_spans: the same, written row by row
 * @rows: the row that each line shows
 * @cost: of this update's rectangles, in pixels
 * @writes: how many they were
 * @failing_write: the one that fails, from 1; 0 for none
 */
struct chip {
	struct gram_cover cover;
	struct gram_frame by_rects, by_spans;
	u16 *rows;
	unsigned int cost, writes, failing_write;
};

static inline struct gram_frame new_frame(unsigned int width, unsigned int height)
{
	return (struct gram_frame){ calloc(width * height, sizeof(u16)), width, height };
}

void chip_init(struct chip *chip, unsigned int width, unsigned int height, unsigned int rect_cost);
void chip_fini(struct chip *chip);
bool chip_update(struct chip *chip, const struct gram_shadow *shadow,
		 const struct gram_frame *wanted, bool known, unsigned int failing_write);

#endif
