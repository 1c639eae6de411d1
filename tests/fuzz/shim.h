/* SPDX-License-Identifier: GPL-2.0-only */
/* As much of the kernel as the fuzzed sources use. Its own headers are replaced by empty files. */
#ifndef FUZZ_SHIM_H
#define FUZZ_SHIM_H

#include <endian.h>
#include <errno.h>
#include <limits.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdlib.h>
#include <string.h>

typedef unsigned char u8;
typedef unsigned short u16, __le16;
typedef unsigned int u32, __le32;
typedef unsigned long long u64;
typedef short s16;
typedef long long s64;

#define U16_MAX			USHRT_MAX
#define likely(condition)	(condition)

#define min(a, b)		__builtin_elementwise_min(a, (typeof((a) + 0))(b))
#define max(a, b)		__builtin_elementwise_max(a, (typeof((a) + 0))(b))
#define min3(a, b, c)		min(min(a, b), c)
#define min_t(type, a, b)	min((type)(a), (type)(b))
#define max_t(type, a, b)	max((type)(a), (type)(b))
#define clamp(value, low, high)	min(max(value, low), high)
#define clamp_t(type, v, l, h)	clamp((type)(v), (type)(l), (type)(h))
#define round_down(n, step)	((n) & ~((typeof(n))(step) - 1))
#define DIV_ROUND_UP(n, d)	({ typeof(d) by = (d); ((n) + by - 1) / by; })
#define swap(a, b) ({			\
	typeof(a) *one = &(a);		\
	typeof(b) *two = &(b);		\
	typeof(*one) kept = *one;	\
					\
	*one = *two;			\
	*two = kept;			\
})

#define kcalloc(n, size, ...)	calloc(n, size)
#define kvcalloc		kcalloc
#define kzalloc(size, ...)	calloc(1, size)
#define kvzalloc		kzalloc
#define kfree			free
#define kvfree			free

#define ARRAY_SIZE(array)	(sizeof(array) / sizeof(*(array)))

static inline const void *memchr_inv(const u8 *bytes, int value, size_t len)
{
	for (; len--; bytes++)
		if (*bytes != value)
			return bytes;

	return NULL;
}

#define le16_to_cpup(p)	le16toh(*(p))
#define le32_to_cpup(p)	le32toh(*(p))

static inline u16 get_unaligned_le16(const u8 *p)
{
	return p[0] | p[1] << 8;
}

static inline u64 get_unaligned_le64(const void *p)
{
	u64 value;

	memcpy(&value, p, sizeof(value));

	return le64toh(value);
}

#define BITS_PER_BYTE			8
#define BITS_PER_LONG			(__SIZEOF_LONG__ * 8)
#define BIT(n)				(1UL << (n))
#define GENMASK(high, low)		((2UL << (high)) - BIT(low))
#define FIELD_GET(mask, word)		({ u64 of = (mask); ((word) & of) >> __ffs(of); })
#define BIT_WORD(n)			((n) / BITS_PER_LONG)
#define BITS_TO_LONGS(n)		BIT_WORD((n) + BITS_PER_LONG - 1)
#define DECLARE_BITMAP(name, bits)	unsigned long name[BITS_TO_LONGS(bits)]
#define BITMAP_FIRST_WORD_MASK(start)	(~0UL << (start) % BITS_PER_LONG)
#define BITMAP_LAST_WORD_MASK(bits)	(~0UL >> (-(bits) & (BITS_PER_LONG - 1)))
#define __ffs				__builtin_ctzl
#define hweight_long			__builtin_popcountl
#define GOLDEN_RATIO_64			0x61c8864680b583ebULL
#define hash_32(value, bits)		((u32)(value) * 0x61c88647U >> (32 - (bits)))
#define bitmap_zero(map, bits)		memset(map, 0, BITS_TO_LONGS(bits) * sizeof(long))
#define bitmap_fill(map, bits)		memset(map, 0xff, BITS_TO_LONGS(bits) * sizeof(long))

static inline void bitmap_copy_clear_tail(unsigned long *to, const unsigned long *from, u32 bits)
{
	memcpy(to, from, BITS_TO_LONGS(bits) * sizeof(long));
	to[BIT_WORD(bits - 1)] &= BITMAP_LAST_WORD_MASK(bits);
}

static inline u32 bitmap_weight(const unsigned long *map, u32 bits)
{
	u32 weight = 0;

	for (; bits > BITS_PER_LONG; bits -= BITS_PER_LONG)
		weight += __builtin_popcountl(*map++);

	return weight + __builtin_popcountl(*map & BITMAP_LAST_WORD_MASK(bits));
}

static inline u32 find_nth_bit(const unsigned long *map, u32 bits, u32 n)
{
	unsigned long word;
	u32 i;

	for (i = 0; i < BITS_TO_LONGS(bits); n -= hweight_long(map[i++])) {
		if (n >= hweight_long(map[i]))
			continue;

		for (word = map[i]; n; n--)
			word &= word - 1;

		return i * BITS_PER_LONG + __ffs(word);
	}

	return bits;
}

#define DRM_MODE_ROTATE_90	2
#define DRM_MODE_ROTATE_180	4
#define DRM_MODE_ROTATE_270	8
#define DRM_FORMAT_XRGB8888	0x34325258
#define DRM_FORMAT_RGB565	0x36314752

struct drm_rect {
	int x1, y1, x2, y2;
};

static inline void drm_rect_init(struct drm_rect *rect, int x, int y, int width, int height)
{
	*rect = (struct drm_rect){ x, y, x + width, y + height };
}

static inline struct drm_rect *rect_set(struct drm_rect *rect, int x, int y, int width, int height)
{
	drm_rect_init(rect, x, y, width, height);

	return rect;
}

#define DRM_RECT_INIT(x, y, w, h)	(*rect_set(&(struct drm_rect){ }, x, y, w, h))

static inline int drm_rect_width(const struct drm_rect *rect)
{
	return rect->x2 - rect->x1;
}

static inline int drm_rect_height(const struct drm_rect *rect)
{
	return rect->y2 - rect->y1;
}

static inline bool drm_rect_visible(const struct drm_rect *rect)
{
	return drm_rect_width(rect) > 0 && drm_rect_height(rect) > 0;
}

static inline bool drm_rect_equals(const struct drm_rect *a, const struct drm_rect *b)
{
	return !memcmp(a, b, sizeof(*a));
}

static inline void drm_rect_translate(struct drm_rect *rect, int dx, int dy)
{
	*rect = (struct drm_rect){ rect->x1 + dx, rect->y1 + dy, rect->x2 + dx, rect->y2 + dy };
}

static inline bool drm_rect_intersect(struct drm_rect *rect, const struct drm_rect *clip)
{
	*rect = (struct drm_rect){ max(rect->x1, clip->x1), max(rect->y1, clip->y1),
				   min(rect->x2, clip->x2), min(rect->y2, clip->y2) };

	return drm_rect_visible(rect);
}

#endif
