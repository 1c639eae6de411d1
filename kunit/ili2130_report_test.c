// SPDX-License-Identifier: GPL-2.0-only

#include "cases.h"
#include "input/touchscreen/ili2130/ili2130_report.h"

#define PLAIN		{ ILI2130_FORMAT_PLAIN, 10, 0, 0, 16383, 16383 }
#define COUNT		61
#define CHECKSUM	63

static const struct report_case {
	const char *name;
	struct ili2130_layout layout;
	u8 report[ILI2130_REPORT_SIZE];
	int error;
	struct ili2130_contact contacts[ILI2130_MAX_CONTACTS];
} reports[] = {
	{ "two fingers", PLAIN,
	  { 0x48, 0x40, 0x00, 0x20, 0x00, 0x10, 0x41, 0xff, 0x3f, 0x23, 0x01,
	    [COUNT] = 2, [CHECKSUM] = 0xa3 },
	  0, { { true, 0, 8192, 4096 }, { true, 0, 16383, 291 } } },
	{ "release by the tip bit", PLAIN,
	  { 0x48, 0x00, 0x00, 0x20, 0x00, 0x10, 0x41, 0xff, 0x3f, 0x23, 0x01,
	    [COUNT] = 2, [CHECKSUM] = 0xe3 },
	  0, { [1] = { true, 0, 16383, 291 } } },
	{ "release by omission; the id is not the position", PLAIN,
	  { 0x48, 0x41, 0xff, 0x3f, 0x23, 0x01, [COUNT] = 1, [CHECKSUM] = 0x14 },
	  0, { [1] = { true, 0, 16383, 291 } } },
	{ "release by a count of 0, over a stale record", PLAIN,
	  { 0x48, 0x41, 0xff, 0x3f, 0x23, 0x01, [COUNT] = 0, [CHECKSUM] = 0x15 } },
	{ "the reserved bit is ignored", PLAIN,
	  { 0x48, 0xc9, 0x01, 0x00, 0x02, 0x00, [COUNT] = 1, [CHECKSUM] = 0xeb },
	  0, { [9] = { true, 0, 1, 2 } } },
	{ "pressure, never 0", { ILI2130_FORMAT_PRESSURE, 10, 0, 0, 799, 479 },
	  { 0x48, 0x40, 1, 0, 2, 0, 200, 0x41, 3, 0, 4, 0, 0, [COUNT] = 2, [CHECKSUM] = 0x63 },
	  0, { { true, 200, 1, 2 }, { true, 1, 3, 4 } } },
	{ "positions are clamped and start at 0", { ILI2130_FORMAT_PLAIN, 10, 10, 20, 100, 200 },
	  { 0x48, 0x40, 5, 0, 0xff, 0xff, [COUNT] = 1, [CHECKSUM] = 0x74 },
	  0, { { true, 0, 0, 180 } } },
	{ "all zeros, whose checksum holds", PLAIN, { }, -ENOMSG },
	{ "a pen", PLAIN, { 0x0c, [COUNT] = 0, [CHECKSUM] = 0xf4 }, -ENOMSG },
	{ "a wrong checksum", PLAIN, { 0x48, [COUNT] = 0, [CHECKSUM] = 0xb9 }, -EBADMSG },
	{ "more records than fit", PLAIN, { 0x48, [COUNT] = 11, [CHECKSUM] = 0xad }, -ERANGE },
	{ "an id beyond the slots", PLAIN, { 0x48, 0x4a, [COUNT] = 1, [CHECKSUM] = 0x6d },
	  -ERANGE },
	{ "an id beyond the firmware's", { ILI2130_FORMAT_PLAIN, 5, 0, 0, 799, 479 },
	  { 0x48, 0x45, [COUNT] = 1, [CHECKSUM] = 0x72 }, -ERANGE },
};

KUNIT_ARRAY_PARAM_DESC(reports, reports, name);

static void reports_are_decoded(struct kunit *test)
{
	const struct report_case *c = test->param_value;
	struct ili2130_contact contacts[ILI2130_MAX_CONTACTS];

	memset(contacts, 1, sizeof(contacts));
	KUNIT_ASSERT_EQ(test, ili2130_parse_report(c->report, &c->layout, contacts), c->error);
	if (!c->error)
		EXPECT_SAME(test, contacts, c->contacts);
}

static void any_flipped_bit_is_noticed(struct kunit *test)
{
	struct ili2130_contact contacts[ILI2130_MAX_CONTACTS];
	u8 report[ILI2130_REPORT_SIZE];
	unsigned int bit;
	int error;

	for (bit = 0; bit < sizeof(report) * 8; bit++) {
		memcpy(report, reports[0].report, sizeof(report));
		report[bit / 8] ^= 1 << bit % 8;
		error = ili2130_parse_report(report, &reports[0].layout, contacts);
		KUNIT_ASSERT_LT_MSG(test, error, 0, "bit %u", bit);
	}
}

static struct kunit_case ili2130_report_cases[] = {
	KUNIT_CASE(any_flipped_bit_is_noticed),
	KUNIT_CASE_PARAM(reports_are_decoded, reports_gen_params),
	{ }
};

static struct kunit_suite ili2130_report_suite = {
	.name = "ili2130_report",
	.test_cases = ili2130_report_cases,
};

kunit_test_suite(ili2130_report_suite);
