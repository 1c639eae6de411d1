/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What the chip models share: types, the log, and their tables.
 *
 * A model allocates nothing and takes no lock. The caller owns its struct,
 * serialises the calls and passes in the time, in nanoseconds that never
 * run backwards. The members of a model's struct are private unless marked.
 */
#ifndef SIM_MODEL_H
#define SIM_MODEL_H

#ifdef __KERNEL__

#include <linux/bits.h>
#include <linux/kernel.h>
#include <linux/math64.h>
#include <linux/string.h>
#include <linux/types.h>

#else

#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>
#include <string.h>

/* The kernel's own definitions, so that printf formats agree on both sides. */
typedef unsigned char u8;
typedef unsigned short u16;
typedef unsigned int u32;
typedef unsigned long long u64;
typedef int s32;
typedef long long s64;

#define BIT(n)			(1UL << (n))
#define GENMASK(high, low)	((2UL << (high)) - (1UL << (low)))
#define ARRAY_SIZE(array)	(sizeof(array) / sizeof(*(array)))
/* The kernel build checks the formats. */
#define __printf(...)

static inline u64 div64_u64(u64 dividend, u64 divisor)
{
	return dividend / divisor;
}

#endif

#define MODEL_US	1000ULL
#define MODEL_MS	1000000ULL
#define MODEL_SEC	1000000000ULL
#define MODEL_NEVER	(~0ULL)

#define MODEL_MAX_RULES		48
/* One mistake in a pixel loop would otherwise log a line for every pixel. */
#define MODEL_LINES_PER_RULE	32

enum model_kind {
	MODEL_VIOLATION,
	MODEL_REMARK,
};

/* @rule lives for ever; @text is one line without a newline, valid during the call. */
struct model_log {
	void (*line)(void *ctx, enum model_kind kind, const char *rule, const char *text);
	void *ctx;
};

/* Tables of rules end with a NULL name. */
struct model_rule {
	const char *name;
	enum model_kind kind;
	const char *meaning;
};

/*
 * A u32 at @offset in a model's config, from 0 (the default) to @max; larger
 * values are cut to @max. Names are fit for device-tree properties. Tables of
 * switches end with a NULL name.
 */
struct model_switch {
	const char *name;
	size_t offset;
	u32 max;
	const char *meaning;
};

static inline u32 *model_switch_value(const struct model_switch *sw, void *config)
{
	return (u32 *)((u8 *)config + sw->offset);
}

/* The rest is for the models themselves. */

#define MODEL_SWITCH(type, member, name, max, meaning) \
	{ name, offsetof(type, member), max, meaning }

struct model_judge {
	struct model_log log;
	const struct model_rule *rules;
	/* The chip was reset behind the driver's back, so it cannot be blamed. */
	bool excused;
	u8 lines[MODEL_REMARK + 1][MODEL_MAX_RULES];
};

void model_judge_init(struct model_judge *judge, const struct model_rule *rules,
		      const struct model_log *log);
__printf(3, 4) void model_report(struct model_judge *judge, int rule, const char *fmt, ...);
__printf(3, 4) void model_remark(struct model_judge *judge, int rule, const char *fmt, ...);
bool model_in_range(struct model_judge *judge, int rule, const char *what,
		    s64 value, s64 low, s64 high);
bool model_waited(struct model_judge *judge, int rule, const char *what, u64 now, u64 until);

void model_limit_switches(const struct model_switch *table, void *config);
u32 model_random(u32 *state);
void model_garbage(u32 *state, u8 *buf, size_t len);
u32 model_percent(u32 part, u32 whole);
u64 model_cycles(u64 ns, u32 hz);

static inline u64 model_min(u64 a, u64 b)
{
	return a < b ? a : b;
}

static inline u64 model_max(u64 a, u64 b)
{
	return a > b ? a : b;
}

static inline u64 model_next_tick(u64 epoch, u64 period, u64 now)
{
	return epoch + (div64_u64(now - epoch, period) + 1) * period;
}

static inline u32 model_bits(u32 word, unsigned int high, unsigned int low)
{
	return (word >> low) & (~0U >> (31 - high + low));
}

#endif
