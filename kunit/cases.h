/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef WINSTAR_TFT_KUNIT_CASES_H
#define WINSTAR_TFT_KUNIT_CASES_H

#include <kunit/test.h>

/* Makes table##_gen_params from a table whose entries have a name. */
#define NAMED_CASES(table)							\
	static void table##_describe(typeof(&table[0]) entry, char *text)	\
	{									\
		strscpy(text, entry->name, KUNIT_PARAM_DESC_SIZE);		\
	}									\
	KUNIT_ARRAY_PARAM(table, table, table##_describe)

#define EXPECT_SAME(test, got, wanted) \
	KUNIT_EXPECT_EQ_MSG(test, memcmp(got, wanted, sizeof(wanted)), 0, "got %*ph", \
			    (int)sizeof(wanted), got)

#endif
