/* SPDX-License-Identifier: GPL-2.0-only */
/* Masks: bitmaps with a bit for each pixel of a row. */
#ifndef GRAM_MASK_H
#define GRAM_MASK_H

#include <linux/bitmap.h>

#define GRAM_MAX_WIDTH	2048
#define GRAM_MAX_GAP	256

/**
 * struct gram_spans - the stretches of a row that are worth sending in one piece
 * @gap: the longest run of unmarked pixels within a span
 * @size: the number of @bits
 * @bits: the mask, in which each bit also sets the @gap bits after it; then a 0
 */
struct gram_spans {
	unsigned int gap;
	unsigned int size;
	DECLARE_BITMAP(bits, GRAM_MAX_WIDTH + GRAM_MAX_GAP + 1);
};

/* The columns from the first marked pixel of a row to the last. With none, @x2 is 0. */
struct gram_extent {
	u16 x1;
	u16 x2;
};

/* The bits of a mask's @word that stand for the columns [@x1, @x2). */
static inline unsigned long gram_mask_columns(int word, int x1, int x2)
{
	int first = word * BITS_PER_LONG;

	if (x1 >= first + BITS_PER_LONG || x2 <= first)
		return 0;

	return (x1 > first ? BITMAP_FIRST_WORD_MASK(x1) : ~0UL) &
	       (x2 < first + BITS_PER_LONG ? BITMAP_LAST_WORD_MASK(x2) : ~0UL);
}

/* Most words are empty or full, and hweight_long() is a call on many CPUs. */
static inline int gram_mask_weight(unsigned long word)
{
	if (!word)
		return 0;

	return ~word ? hweight_long(word) : BITS_PER_LONG;
}

struct gram_extent gram_mask_range(unsigned long *mask, const u16 *old, const u16 *new,
				   unsigned int x1, unsigned int x2);
unsigned int gram_mask_differences(unsigned long *mask, const u16 *old, const u16 *new,
				   unsigned int width);
void gram_spans_init(struct gram_spans *spans, const unsigned long *mask, unsigned int width,
		     unsigned int gap);

/* As find_next_bit() on the bits XOR @invert. A call would cost more than the search. */
static __always_inline unsigned int gram_spans_find(const struct gram_spans *spans,
						    unsigned int start, unsigned long invert)
{
	unsigned int i = BIT_WORD(start);
	unsigned long word = (spans->bits[i] ^ invert) & BITMAP_FIRST_WORD_MASK(start);

	while (!word) {
		if (++i > BIT_WORD(spans->size))
			return spans->size;
		word = spans->bits[i] ^ invert;
	}

	return i * BITS_PER_LONG + __ffs(word);
}

/* Moves [@x1, @x2) on to the next span. Start with @x2 at 0. */
static __always_inline bool gram_spans_next(const struct gram_spans *spans, int *x1, int *x2)
{
	*x1 = gram_spans_find(spans, *x2 ? *x2 + spans->gap : 0, 0);
	if (*x1 == spans->size)
		return false;

	*x2 = gram_spans_find(spans, *x1, ~0UL) - spans->gap;

	return true;
}

/* The pixels in all the spans, plus the gap for each span. */
static inline unsigned int gram_spans_cost(const struct gram_spans *spans)
{
	return bitmap_weight(spans->bits, spans->size);
}

#endif
