/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef WINSTAR_TFT_KUNIT_CASES_H
#define WINSTAR_TFT_KUNIT_CASES_H

#include <kunit/test.h>

#define EXPECT_SAME(test, got, wanted) expect_same(test, got, wanted, sizeof(wanted), __LINE__)

static inline void expect_same(struct kunit *test, const void *got, const void *wanted, int size,
			       int line)
{
	KUNIT_EXPECT_EQ_MSG(test, memcmp(got, wanted, size), 0, "line %d got %*ph", line, size,
			    got);
}

#endif
