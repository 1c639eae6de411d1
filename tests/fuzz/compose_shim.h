/* SPDX-License-Identifier: GPL-2.0-only */
/* What the BT81x's compositor uses of the kernel, beyond shim.h. */
#ifndef FUZZ_COMPOSE_SHIM_H
#define FUZZ_COMPOSE_SHIM_H

#define SZ_8K			0x2000
#define SZ_16K			0x4000
#define SZ_1M			0x100000
#define int_sqrt(x)		((int)__builtin_sqrt(x))
#define container_of(p, type, member)	((type *)((char *)(p) - offsetof(type, member)))
#define div_u64(n, d)		((u64)(n) / (d))
#define FIELD_PREP(mask, value)	((u32)(value) << __builtin_ctzl(mask))
#define DIV_ROUND_CLOSEST(n, d)	({ typeof(d) by = (d); ((n) + by / 2) / by; })
#define IS_REACHABLE(...)	true

#define DISPLAY_FLAGS_HSYNC_HIGH	BIT(1)
#define DISPLAY_FLAGS_VSYNC_HIGH	BIT(3)
#define DISPLAY_FLAGS_PIXDATA_NEGEDGE	BIT(7)

struct videomode {
	u32 pixelclock, hactive, hfront_porch, hback_porch, hsync_len;
	u32 vactive, vfront_porch, vback_porch, vsync_len, flags;
};

/* Only the parts of the driver that the fuzzer stands in for look into these. */
#define ktime_t		s64
#define z_stream	struct { void *workspace; }
struct device;
struct mutex { };
struct ratelimit_state { };
struct tft_watchdog { };

static inline void bitmap_assign(unsigned long *map, u32 at, u32 count, bool value)
{
	unsigned long mask;
	u32 part;

	for (; count; at += part, count -= part) {
		part = min(count, BITS_PER_LONG - at % BITS_PER_LONG);
		mask = BITMAP_LAST_WORD_MASK(part) << at % BITS_PER_LONG;
		map[BIT_WORD(at)] = value ? map[BIT_WORD(at)] | mask : map[BIT_WORD(at)] & ~mask;
	}
}

#define bitmap_set(map, at, count)	bitmap_assign(map, at, count, true)
#define bitmap_clear(map, at, count)	bitmap_assign(map, at, count, false)

static inline u32 find_next_zero_bit(const unsigned long *map, u32 size, u32 at)
{
	unsigned long word;

	for (; at < size; at = (BIT_WORD(at) + 1) * BITS_PER_LONG) {
		word = ~map[BIT_WORD(at)] & BITMAP_FIRST_WORD_MASK(at);
		if (word)
			return min(size, BIT_WORD(at) * BITS_PER_LONG + __ffs(word));
	}

	return size;
}

#endif
