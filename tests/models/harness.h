/* SPDX-License-Identifier: GPL-2.0-only */
/* What the tests of all models share. A test fails if it leaves a violation unexpected. */
#ifndef TESTS_HARNESS_H
#define TESTS_HARNESS_H

#include <setjmp.h>
#include <stdint.h>

#include "model.h"

#include <cmocka.h>

/* Tests run in the order in which they are linked. */
#define TEST(name)							\
static void test_##name(void);						\
static void __attribute__((constructor)) add_##name(void)		\
{									\
	add_test(#name, test_##name);					\
}									\
static void test_##name(void)

#define ARRAY(type, ...)	((const type[]) { __VA_ARGS__ })
#define COUNT(...)		ARRAY_SIZE(ARRAY(u32, __VA_ARGS__))

extern const struct model_log test_log;
/* Wall time, 0 at the start of each test. */
extern u64 now;
extern u8 picture[864 * 480 * 3];

void add_test(const char *name, void (*run)(void));
void note_switches(const struct model_switch *table, const void *config);
u32 picture_at(u32 width, u32 x, u32 y);

/* Since the last call there were violations of @rule and of no other; NULL for none at all. */
#define expect(rule)		expect_at(rule, __FILE__, __LINE__)
#define expect_remark(rule)	expect_remark_at(rule, __FILE__, __LINE__)
void expect_at(const char *rule, const char *file, int line);
void expect_remark_at(const char *rule, const char *file, int line);

#endif
