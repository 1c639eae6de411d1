// SPDX-License-Identifier: GPL-2.0-only
/* Makes masks and cuts them into spans, in a time that does not depend on the picture. */

#include <linux/export.h>
#include <linux/minmax.h>

#include "gram_frame.h"
#include "gram_mask.h"

static __always_inline unsigned long gram_mask_long(const u16 *old, const u16 *new,
						    unsigned int count)
{
	unsigned long mask = 0;

	while (count % GRAM_WORD_PIXELS) {
		count--;
		mask = mask << 1 | (old[count] != new[count]);
	}

	while (count) {
		count -= GRAM_WORD_PIXELS;
		mask = mask << GRAM_WORD_PIXELS |
		       gram_word_nonzero(gram_word(old + count) ^ gram_word(new + count));
	}

	return mask;
}

/**
 * gram_mask_differences - mark the pixels in which two rows differ
 * @mask: the result
 * @old: one row
 * @new: the other
 * @width: pixels in a row
 *
 * Return: how many differ.
 */
unsigned int gram_mask_differences(unsigned long *mask, const u16 *old, const u16 *new,
				   unsigned int width)
{
	unsigned int x;

	for (x = 0; x + BITS_PER_LONG <= width; x += BITS_PER_LONG)
		mask[BIT_WORD(x)] = gram_mask_long(old + x, new + x, BITS_PER_LONG);
	if (x < width)
		mask[BIT_WORD(x)] = gram_mask_long(old + x, new + x, width - x);

	return bitmap_weight(mask, width);
}
EXPORT_SYMBOL_GPL(gram_mask_differences);

/**
 * gram_spans_init - group the pixels that a mask marks
 * @spans: the result
 * @mask: the mask
 * @width: pixels in its row, at most GRAM_MAX_WIDTH
 * @gap: how many pixels take as long to send as starting a span does
 */
void gram_spans_init(struct gram_spans *spans, const unsigned long *mask, unsigned int width,
		     unsigned int gap)
{
	unsigned long *bits = spans->bits;
	unsigned int reach, step, i;

	spans->gap = min_t(unsigned int, gap, GRAM_MAX_GAP);
	spans->size = width + spans->gap;
	bitmap_zero(bits, spans->size + 1);
	bitmap_copy_clear_tail(bits, mask, width);

	for (reach = 0; reach < spans->gap; reach += step) {
		step = min3(reach + 1, spans->gap - reach, BITS_PER_LONG - 1U);
		for (i = BIT_WORD(spans->size - 1); i; i--)
			bits[i] |= bits[i] << step | bits[i - 1] >> (BITS_PER_LONG - step);
		bits[0] |= bits[0] << step;
	}
}
EXPORT_SYMBOL_GPL(gram_spans_init);
