// SPDX-License-Identifier: GPL-2.0-only
/* The BT816's scan-out and display list. */

#include "bt816_host.h"

#define RED	0xf80000
#define GREEN	0x00fc00
#define BLUE	0x0000f8

/* The first row begins red, green, blue. */
static void light_with_dots(void)
{
	eve_light();
	PUT(0, 0x07e0f800, 0x001f);
}

TEST(bt816_winstar_values_light_the_wf43w)
{
	FIT();
	light_with_dots();
	PUT(480 * 272 * 2 - 4, 0xffff0000);
	assert_int_equal(eve_seen(1, 0), GREEN);
	assert_int_equal(eve_seen(479, 271), 0xf8fcf8);
	assert_int_equal(bt816_model_refresh_mhz(&eve), 62493);
	now += 10 * FRAME_NS;
	assert_int_equal(eve_get(FRAMES), 10);
	PUT(PWM_DUTY, 128);
	assert_int_equal(eve_seen(1, 0), 0);
}

TEST(bt816_the_glass_must_get_its_own_signals)
{
	static const struct {
		u32 address, value;
		const char *rule;
	} cases[] = {
		{ HSIZE, 479, "bt816/panel-size" }, { VSIZE, 273, "bt816/panel-size" },
		{ PCLK_POL, 0, "bt816/panel-edge" },
		{ PCLK, 5, NULL }, { PCLK, 4, "bt816/panel-timing" },
		{ PCLK, 7, NULL }, { PCLK, 8, "bt816/panel-timing" },
		{ HCYCLE, 598, NULL }, { HCYCLE, 599, "bt816/panel-timing" },
		{ HCYCLE, 525, NULL }, { HCYCLE, 524, "bt816/panel-timing" },
		{ VCYCLE, 321, NULL }, { VCYCLE, 322, "bt816/panel-timing" },
		{ HSYNC1, 2, NULL }, { HSYNC1, 1, "bt816/panel-timing" },
		{ HOFFSET, 42, "bt816/panel-timing" }, { VOFFSET, 13, "bt816/panel-timing" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		FIT();
		light_with_dots();
		PUT(cases[i].address, cases[i].value);
		expect(cases[i].rule);
		assert_int_equal(eve_seen(0, 0) == RED, !cases[i].rule);
	}

	FIT(.oscillator_error = 1);
	eve_light();
	PUT(PCLK, 5);
	expect("bt816/panel-timing");
}

TEST(bt816_generic_glass_needs_the_high_bits)
{
	FIT(.width = 800, .height = 480, .panel_pclk_pol = 1);
	eve_boot();
	PUT(HCYCLE, 928, 88, 800, 0, 48, 525, 32, 480, 0, 3);
	PUT(PCLK_POL, 1, 2);
	eve_write(0, NULL, 800 * 480 * 2);
	PUT(800 * 480 * 2 - 4, 0xf8000000);
	SHOW(CLEAR, 0x073c81e0, 0x28000004, 0x080241e0, 0x29000004, BEGIN_BITMAPS, AT_ORIGIN);
	PUT(PWM_DUTY, 0);
	now += FRAME_NS;
	PUT(GPIOX, 0x8000);
	assert_int_equal(eve_seen(799, 479), RED);
}

TEST(bt816_a_list_comes_before_the_picture)
{
	FIT();
	eve_boot();
	PUT(PCLK_POL, 1, 6);
	PUT(GPIOX, 0x8000);
	expect("bt816/no-list");
}

TEST(bt816_an_enabled_panel_needs_its_clock)
{
	enum { NO_CLOCK, SLEEP, STANDBY, WAYS };

	for (int way = 0; way < WAYS; way++) {
		for (int disp = 0; disp < 2; disp++) {
			FIT();
			eve_light();
			PUT(PWM_DUTY, 128);
			PUT(GPIOX, disp << 15);
			if (way == NO_CLOCK)
				PUT(PCLK, 0);
			else
				BYTES(way == SLEEP ? 0x42 : 0x41, 0, 0);
			now += 20 * MODEL_MS;
			bt816_model_advance(&eve, now);
			expect(NULL);
			bt816_model_advance(&eve, ++now);
			expect(disp ? "bt816/panel-clock" : NULL);
		}
	}

	FIT();
	eve_boot();
	PUT(GPIOX, 0x8000);
	eve_settle();
	expect("bt816/panel-clock");

	/* The host cannot help what a reset does, but must not send the chip to sleep so. */
	FIT(.disp_set_at_reset = 1);
	eve_boot();
	PUT(PCLK_POL, 1);
	eve_settle();
	expect(NULL);
	BYTES(0x42, 0, 0);
	eve_settle();
	expect("bt816/panel-clock");
}

TEST(bt816_swap_waits_for_the_frame)
{
	FIT();
	eve_light();
	eve_get(INT_FLAGS);
	PUT(INT_EN, 1, 0x01);
	PUT(RAM_DL, 0x02112233, CLEAR, 0);
	PUT(DLSWAP, 2);
	assert_int_equal(bt816_model_next_event(&eve), now + FRAME_NS);
	now += FRAME_NS - 1;
	assert_int_equal(eve_get(DLSWAP), 2);
	assert_true(bt816_model_int_n(&eve, now));
	PUT(RAM_DL + 12, 0);
	expect("bt816/list-busy");
	assert_int_equal(eve_seen(0, 0), 0);

	assert_false(bt816_model_int_n(&eve, ++now));
	assert_int_equal(eve_seen(0, 0), 0x112233);
	assert_int_equal(eve_get(DLSWAP), 0);
	assert_int_equal(eve_get(INT_FLAGS), 0x01);
	assert_true(bt816_model_int_n(&eve, now));
}

TEST(bt816_swap_switches)
{
	for (u32 on = 0; on < 2; on++) {
		FIT(.swap_needs_pclk = on, .swap_copies = on);
		eve_boot();
		SHOW(0x02000001, CLEAR);
		assert_int_equal(eve_get(DLSWAP), 0);
		assert_int_equal(eve_get(RAM_DL) == 0x02000001, on);
		SHOW(CLEAR);
		assert_int_equal(eve_get(DLSWAP), on ? 2 : 0);
		PUT(PCLK, 6);
		now += FRAME_NS;
		assert_int_equal(eve_get(DLSWAP), 0);
	}
}

TEST(bt816_counts_each_torn_frame_once)
{
	FIT();
	eve_light();
	PUT(480 * 272 * 2, 0);
	assert_int_equal(eve.counters.torn_frames, 0);
	PUT(480 * 272 * 2 - 1, 0);
	PUT(0, 0);
	assert_int_equal(eve.counters.torn_frames, 1);
	now += FRAME_NS;
	PUT(0, 0);
	assert_int_equal(eve.counters.torn_frames, 2);
}

static bool write_tears(u32 address)
{
	u64 before = eve.counters.torn_frames;

	now += FRAME_NS;
	eve_write(address, NULL, 1);
	return eve.counters.torn_frames != before;
}

TEST(bt816_tearing_is_exact_for_a_full_list)
{
	/* Bitmaps of 5x2 pixels with a stride of 32 bytes, 100 bytes apart. */
	u32 list[2048] = { CLEAR, 0x07384002, 0x08000a02, BEGIN_BITMAPS };

	for (u32 i = 0; i < 1021; i++) {
		list[4 + 2 * i] = 0x01000000 + 100 * i;
		list[5 + 2 * i] = AT_ORIGIN | i % 90 * 5 << 21 | i / 90 * 2 << 12;
	}
	FIT();
	eve_light();
	eve_show(list, ARRAY_SIZE(list));
	for (u32 address = 0; address < 103000; address++) {
		u32 offset = address % 100;

		assert_int_equal(write_tears(address),
				 address < 102100 && offset < 64 && offset % 32 < 10);
	}
}

TEST(bt816_lit_garbage_is_a_violation)
{
	u32 first;

	FIT();
	eve_light();
	first = eve_get(0x80000);
	SHOW(CLEAR, 0x01000002, 0x0803bf10, BEGIN_BITMAPS, AT_ORIGIN);
	expect(NULL);
	PUT(PWM_DUTY, 128);
	SHOW(CLEAR, 0x01000002, FULL_LAYOUT, FULL_SIZE, BEGIN_BITMAPS, AT_ORIGIN);
	expect(NULL);
	PUT(PWM_DUTY, 127);
	expect("bt816/unwritten-ram");

	FIT(.seed = 1);
	eve_boot();
	assert_int_not_equal(eve_get(0x80000), first);
}

TEST(bt816_refuses_bad_lists)
{
	static u32 endless[2048];

	FIT();
	eve_light();
	PUT(PWM_DUTY, 128);
	SHOW(0x1f000002);
	expect("bt816/list-word");
	SHOW(0x26000008);
	expect("bt816/list-word");
	SHOW(0x2d000000);
	expect("bt816/list-word");
	SHOW(AT_ORIGIN);
	expect("bt816/list-word");
	SHOW(0x010c0400, BEGIN_BITMAPS, AT_ORIGIN);
	expect(NULL);
	SHOW(0x010c0402, BEGIN_BITMAPS, AT_ORIGIN);
	expect("bt816/bitmap-source");
	SHOW(0x01000001, BEGIN_BITMAPS, AT_ORIGIN);
	expect("bt816/bitmap-source");

	for (size_t i = 0; i < 2047; i++)
		endless[i] = CLEAR;
	eve_show(endless, 2048);
	expect(NULL);
	endless[2047] = CLEAR;
	eve_show(endless, 2048);
	expect("bt816/list-end");
}

/* Bitmaps of 480x1, in turn in so many lines. Each takes a word, and 30 clocks of its line. */
static void show_strips(u32 count, u32 lines)
{
	static u32 list[2048] = { CLEAR, 0x0803c001, BEGIN_BITMAPS };

	for (u32 i = 0; i < count; i++)
		list[3 + i] = AT_ORIGIN | (100 + i % lines) << 12;
	list[3 + count] = 0;
	eve_show(list, 4 + count);
}

TEST(bt816_a_line_has_548_times_6_clocks)
{
	FIT();
	eve_light();
	show_strips(53, 1);
	expect_remark("bt816/line-margin");
	show_strips(105, 1);
	expect(NULL);
	show_strips(106, 1);
	expect("bt816/line-time");

	/* Words count in every line, and pixels only in their own. */
	show_strips(2000, 48);
	expect(NULL);
	show_strips(2000, 47);
	expect("bt816/line-time");

	show_strips(105, 1);
	expect(NULL);
	PUT(PCLK, 5);
	expect("bt816/line-time");
}

TEST(bt816_vertices_handles_and_scissor)
{
	FIT();
	light_with_dots();
	SHOW(CLEAR, BEGIN_BITMAPS, 0x40000000 | 160 << 15 | 32);
	assert_int_equal(eve_seen(10, 2), RED);
	SHOW(CLEAR, 0x27000000, BEGIN_BITMAPS, 0x40000000 | 0x7fff << 15);
	assert_int_equal(eve_seen(0, 0), GREEN);
	SHOW(CLEAR, 0x05000003, 0x01000004, 0x07380401, 0x08000201, 0x05000000,
	     BEGIN_BITMAPS, AT_ORIGIN | 7 << 21 | 9 << 12 | 3 << 7);
	assert_int_equal(eve_seen(7, 9), BLUE);
	SHOW(0x02010203, CLEAR, 0x1b000800, 0x1c001001, BEGIN_BITMAPS, AT_ORIGIN);
	assert_int_equal(eve_seen(0, 0), 0x010203);
	assert_int_equal(eve_seen(1, 0), GREEN);
	assert_int_equal(eve_seen(2, 0), 0x010203);
}

TEST(bt816_three_l8_passes_give_24_bits)
{
	FIT();
	eve_light();
	PUT(0, 0x00332211);
	SHOW(CLEAR, 0x07180201, 0x08000201, BEGIN_BITMAPS, 0x20000008, AT_ORIGIN,
	     0x20000004, AT_ORIGIN | 1, 0x20000002, AT_ORIGIN | 2);
	assert_int_equal(eve_seen(0, 0), 0x112233);
}

TEST(bt816_transform_and_its_phase)
{
	for (u32 centre = 0; centre < 2; centre++) {
		FIT(.sample_centre = centre);
		light_with_dots();
		SHOW(CLEAR, 0x15000200, BEGIN_BITMAPS, AT_ORIGIN);
		assert_int_equal(eve_seen(0, 0), centre ? GREEN : RED);
		SHOW(CLEAR, 0x15000000, 0x16028000, 0x17000100, 0x18000100, 0x19000000,
		     BEGIN_BITMAPS, AT_ORIGIN);
		assert_int_equal(eve_seen(0, 1), BLUE);
	}
}

TEST(bt816_rotate_swizzle_and_outbits)
{
	static const u16 green_at[8][2] = {
		{ 1, 0 }, { 478, 271 }, { 0, 270 }, { 479, 1 },
		{ 478, 0 }, { 1, 271 }, { 0, 1 }, { 479, 270 },
	};

	FIT();
	light_with_dots();
	for (int rotate = 7; rotate >= 0; rotate--) {
		PUT(ROTATE, rotate);
		assert_int_equal(eve_seen(green_at[rotate][0], green_at[rotate][1]), GREEN);
	}
	PUT(SWIZZLE, 3);
	assert_int_equal(eve_seen(0, 0), 0x00001f);
	PUT(SWIZZLE, 0);
	PUT(OUTBITS, 4 << 6);
	assert_int_equal(eve_seen(0, 0), 0xf00000);

	FIT(.portrait_clockwise = 1);
	light_with_dots();
	PUT(ROTATE, 2);
	assert_int_equal(eve_seen(479, 1), GREEN);
}
