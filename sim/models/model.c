// SPDX-License-Identifier: GPL-2.0-only
/* The log and small helpers that all chip models use. */

#include "model.h"

#define LINE_BYTES	160

void model_judge_init(struct model_judge *judge, const struct model_rule *rules,
		      const struct model_log *log)
{
	memset(judge, 0, sizeof(*judge));
	judge->log = *log;
	judge->rules = rules;
}

static __printf(4, 0) void emit(struct model_judge *judge, enum model_kind kind, int rule,
				const char *fmt, va_list args)
{
	char text[LINE_BYTES];

	if (judge->excused || judge->lines[kind][rule] == MODEL_LINES_PER_RULE)
		return;

	judge->lines[kind][rule]++;
	vsnprintf(text, sizeof(text), fmt, args);
	judge->log.line(judge->log.ctx, kind, judge->rules[rule].name, text);
}

void model_report(struct model_judge *judge, int rule, const char *fmt, ...)
{
	va_list args;

	va_start(args, fmt);
	emit(judge, judge->rules[rule].kind, rule, fmt, args);
	va_end(args);
}

/* For a rule that is broken where the driver could not have kept it. */
void model_remark(struct model_judge *judge, int rule, const char *fmt, ...)
{
	va_list args;

	va_start(args, fmt);
	emit(judge, MODEL_REMARK, rule, fmt, args);
	va_end(args);
}

/* With no @judge, this only answers. */
bool model_in_range(struct model_judge *judge, int rule, const char *what,
		    s64 value, s64 low, s64 high)
{
	if (value >= low && value <= high)
		return true;
	if (!judge)
		return false;

	if (low == high)
		model_report(judge, rule, "%s is %lld, must be %lld", what, value, low);
	else
		model_report(judge, rule, "%s is %lld, must be %lld to %lld",
			     what, value, low, high);
	return false;
}

bool model_waited(struct model_judge *judge, int rule, const char *what, u64 now, u64 until)
{
	if (now >= until)
		return true;

	model_report(judge, rule, "%s came %llu ns too early: %s",
		     what, until - now, judge->rules[rule].meaning);
	return false;
}

void model_limit_switches(const struct model_switch *table, void *config)
{
	for (; table->name; table++) {
		u32 *value = model_switch_value(table, config);

		*value = model_min(*value, table->max);
	}
}

/* A counter through a mixing function, so that any seed will do, zero too. */
u32 model_random(u32 *state)
{
	u32 x = *state += 0x9e3779b9;

	x = (x ^ (x >> 16)) * 0x85ebca6b;
	return x ^ (x >> 13);
}

void model_garbage(u32 *state, u8 *buf, size_t len)
{
	u32 word;

	for (; len >= sizeof(word); len -= sizeof(word), buf += sizeof(word)) {
		word = model_random(state);
		memcpy(buf, &word, sizeof(word));
	}
	while (len--)
		*buf++ = model_random(state);
}

/* Rounded, except that any light at all is at least 1. */
u32 model_percent(u32 part, u32 whole)
{
	return part ? model_max((part * 100 + whole / 2) / whole, 1) : 0;
}

u64 model_cycles(u64 ns, u32 hz)
{
	u64 seconds = div64_u64(ns, MODEL_SEC);

	return seconds * hz + div64_u64((ns - seconds * MODEL_SEC) * hz, MODEL_SEC);
}
