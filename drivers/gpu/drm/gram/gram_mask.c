// SPDX-License-Identifier: GPL-2.0-only
/* Makes masks and cuts them into spans. */

#include <linux/export.h>
#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "gram_frame.h"
#include "gram_mask.h"

#define GRAM_GROUP_PIXELS	(4 * GRAM_WORD_PIXELS)

static __always_inline u64 gram_word_differences(const u16 *old, const u16 *new, int word)
{
	int x = word * GRAM_WORD_PIXELS;

	return gram_word_flags(gram_word(old + x) ^ gram_word(new + x)) >> (15 - x);
}

/* A bit for each pixel of a group. The product gathers the flags in its top 16 bits. */
static __always_inline unsigned long gram_mask_group(const u16 *old, const u16 *new)
{
	u64 flags = gram_word_differences(old, new, 0) | gram_word_differences(old, new, 1) |
		    gram_word_differences(old, new, 2) | gram_word_differences(old, new, 3);

	return flags * 0x0001000200040008ULL >> 48;
}

static __always_inline void gram_mask_put(unsigned long *mask, unsigned int x, unsigned long bits)
{
	mask[BIT_WORD(x)] |= bits << x % BITS_PER_LONG;
}

/**
 * gram_mask_range - mark the pixels that differ in some columns
 * @mask: the result; the rest of the words that hold those columns is cleared
 * @old: the pixels to compare, from the one for column @x1 on
 * @new: those to compare them with
 * @x1: the first column
 * @x2: the column after the last
 *
 * Return: where the marked pixels are.
 */
struct gram_extent gram_mask_range(unsigned long *mask, const u16 *old, const u16 *new,
				   unsigned int x1, unsigned int x2)
{
	unsigned int first = x1 + gram_equal_from(old, new, x2 - x1), x, end;

	memset(mask + BIT_WORD(x1), 0, (BITS_TO_LONGS(x2) - BIT_WORD(x1)) * sizeof(*mask));
	if (first == x2)
		return (struct gram_extent){ x2, 0 };

	end = x2 - gram_equal_before(old + x2 - x1, new + x2 - x1, x2 - first);

	x = max(round_down(first, GRAM_GROUP_PIXELS), x1);
	for (; x < end && x % GRAM_GROUP_PIXELS; x++)
		gram_mask_put(mask, x, old[x - x1] != new[x - x1]);
	for (; x < end && x + GRAM_GROUP_PIXELS <= x2; x += GRAM_GROUP_PIXELS)
		gram_mask_put(mask, x, gram_mask_group(old + x - x1, new + x - x1));
	for (; x < end; x++)
		gram_mask_put(mask, x, old[x - x1] != new[x - x1]);

	return (struct gram_extent){ first, end };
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
	return gram_mask_range(mask, old, new, 0, width).x2 ? bitmap_weight(mask, width) : 0;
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
