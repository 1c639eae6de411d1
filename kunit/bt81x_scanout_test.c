// SPDX-License-Identifier: GPL-2.0-only

#include <video/videomode.h>

#include "cases.h"
#include "gpu/drm/bt81x/bt81x_scanout.h"

static const struct scanout_case {
	const char *name;
	struct videomode vm;
	struct bt81x_scanout scanout;
	struct bt81x_piece pieces[2];
	u32 list[BT81X_LIST_WORDS(2)];
	unsigned int words;
} scanouts[] = {
	{
		"the WF43W's datasheet; a packed piece",
		{ 10000000, 480, 25, 2, 41, 272, 8, 2, 10, DISPLAY_FLAGS_PIXDATA_NEGEDGE },
		{ { 548, 43, 480, 0, 41 }, { 292, 12, 272, 0, 10 }, 6, 1 },
		{ { { 0, 0, 472, 272 }, 0x20d00 }, { { 472, 0, 480, 272 }, 21 - 472, 8 } },
		{ 0x26000007, 0x27000000, 0x1f000001,
		  0x01041a00, 0x073f8110, 0x28000000, 0x0803b110, 0x29000000, 0x40000000,
		  0x0100002a, 0x07382110, 0x08001110, 0x40ec0000, 0x00000000 }, 14,
	}, {
		"800x600 needs the high bits; positive syncs",
		{ 33300000, 800, 40, 40, 48, 600, 13, 29, 3,
		  DISPLAY_FLAGS_HSYNC_HIGH | DISPLAY_FLAGS_VSYNC_HIGH },
		{ { 928, 88, 800, 48, 0 }, { 645, 32, 600, 3, 0 }, 2, 0 },
		{ { { 0, 0, 800, 584 }, 0x3200 }, { { 0, 584, 800, 600 }, -584 * 800 } },
		{ 0x26000007, 0x27000000, 0x1f000001,
		  0x01006400, 0x073c8058, 0x28000005, 0x08024048, 0x29000005, 0x40000000,
		  0x01000000, 0x08024010, 0x29000004, 0x40000248, 0x00000000 }, 14,
	},
};

KUNIT_ARRAY_PARAM_DESC(scanouts, scanouts, name);

static void panels_get_their_scanout(struct kunit *test)
{
	const struct scanout_case *c = test->param_value;
	u32 list[BT81X_LIST_WORDS(2)] = {};
	struct bt81x_scanout scanout;

	bt81x_calc_scanout(&scanout, &c->vm);
	EXPECT_SAME(test, scanout.h, c->scanout.h);
	EXPECT_SAME(test, scanout.v, c->scanout.v);
	KUNIT_EXPECT_EQ(test, scanout.pclk, c->scanout.pclk);
	KUNIT_EXPECT_EQ(test, scanout.pclk_pol, c->scanout.pclk_pol);
	KUNIT_EXPECT_EQ(test, bt81x_calc_list(list, &c->vm, c->pieces, 2), c->words);
	EXPECT_SAME(test, list, c->list);
}

/* The clocks are half of a line's. 4 words, and 2 for each 16 pixels, go before the pieces' 8. */
static const struct line_case {
	const char *name;
	u32 cycle, size, pclk, pieces;
} lines[] = {
	{ "the WF43W has time for more than the list takes", 548, 480, 6, BT81X_MAX_PIECES },
	{ "800x600 at 30 MHz", 928, 800, 2, 103 },
	{ "the shortest line for one piece", 14, 12, 2, 1 },
	{ "a line that is too short", 13, 11, 2, 0 },
	{ "the shortest line of all", 3, 1, 2, 0 },
};

KUNIT_ARRAY_PARAM_DESC(lines, lines, name);

static void pieces_take_at_most_half_of_a_line(struct kunit *test)
{
	const struct line_case *c = test->param_value;
	struct bt81x_scanout scanout = {
		.h = { [BT81X_CYCLE] = c->cycle, [BT81X_SIZE] = c->size },
		.pclk = c->pclk,
	};

	KUNIT_EXPECT_EQ(test, bt81x_calc_max_pieces(&scanout), c->pieces);
	KUNIT_EXPECT_LE(test, BT81X_LIST_WORDS(c->pieces), 2048);
}

static struct kunit_case bt81x_scanout_cases[] = {
	KUNIT_CASE_PARAM(panels_get_their_scanout, scanouts_gen_params),
	KUNIT_CASE_PARAM(pieces_take_at_most_half_of_a_line, lines_gen_params),
	{ }
};

static struct kunit_suite bt81x_scanout_suite = {
	.name = "bt81x_scanout",
	.test_cases = bt81x_scanout_cases,
};

kunit_test_suite(bt81x_scanout_suite);
