// SPDX-License-Identifier: GPL-2.0-only
/* The SSD1963's RAM, glass and LEDs. */

#include "ssd1963_host.h"

#define WF57D	.panel = SSD1963_PANEL_WF57D
#define RED	0xf80000
#define GREEN	0x00fc00
#define BLUE	0x0000f8

static void red_dot(u32 x, u32 y)
{
	ssd_window(x, y, x, y);
	DATA(0xf800);
}

/* WF70H datasheet, section 15. */
static void winstar_start_up(void)
{
	CMD(0x01);
	now += 10 * MODEL_MS;
	CMD(0xe0, 0x01);
	now += 50 * MODEL_MS;
	CMD(0xe0, 0x03);
	now += 5 * MODEL_MS;
	CMD(0xb0, 0x08, 0x80, 0x03, 0x1f, 0x01, 0xdf, 0x00);
	CMD(0xf0, 0x03);
	CMD(0xe2, 0x1d, 0x02, 0x54);
	CMD(0xe6, 0x04, 0x6f, 0x47);
	CMD(0xb4, 0x04, 0x20, 0x01, 0x00, 0x00, 0x00, 0x00, 0x00);
	CMD(0xb6, 0x02, 0x0d, 0x00, 0x2d, 0x00, 0x00, 0x00);
	CMD(0x2a, 0x00, 0x00, 0x03, 0x1f);
	CMD(0x2b, 0x00, 0x00, 0x01, 0xdf);
	CMD(0x29);
	CMD(0x2c);
}

TEST(ssd1963_winstar_start_up_lights_the_wf70h)
{
	FIT();
	winstar_start_up();
	expect_remark("ssd1963/pll-unset");
	expect_remark("ssd1963/pll-late");
	for (int i = 0; i < 800 * 480; i++)
		DATA(0xffff);
	assert_int_equal(ssd_seen(799, 479), 0);
	ssd1963_model_set_led(&ssd, 1, now);
	assert_int_equal(ssd_seen(799, 479), 0xf8fcf8);
	assert_int_equal(ssd1963_model_refresh_mhz(&ssd) / 10, 4985);
	assert_int_equal(ssd.counters.commands, 13);

	FIT(.late_pll_ignored = 1);
	winstar_start_up();
	assert_int_equal(ssd1963_model_refresh_mhz(&ssd) / 100, 573);
}

TEST(ssd1963_lit_garbage_is_a_violation)
{
	u32 first;

	FIT();
	winstar_start_up();
	for (int i = 1; i < 800 * 480; i++)
		DATA(0);
	ssd1963_model_set_led(&ssd, 1, now);
	expect("ssd1963/unwritten-ram");
	first = ssd_seen(799, 479);

	FIT(.seed = 1);
	ssd1963_model_set_led(&ssd, 1, now);
	winstar_start_up();
	expect("ssd1963/unwritten-ram");
	assert_int_not_equal(ssd_seen(799, 479), first);
}

TEST(ssd1963_soft_reset_may_lose_ram)
{
	for (u32 loses = 0; loses < 2; loses++) {
		FIT(.warm_start = 1, .soft_reset_loses_ram = loses);
		ssd1963_model_set_led(&ssd, 1, now);
		winstar_start_up();
		expect(loses ? "ssd1963/unwritten-ram" : NULL);
	}
}

TEST(ssd1963_warm_start_is_lit_and_in_a_write)
{
	for (u32 panel = 0; panel < 3; panel++) {
		FIT(.warm_start = 1, .panel = panel);
		ssd1963_model_set_led(&ssd, 1, now);
		assert_true(ssd1963_model_in_pixels(&ssd));
		assert_int_equal(ssd_seen(0, 0), 0x2040c0);
		assert_int_equal(ssd_get(0xe4), 4);
	}
}

TEST(ssd1963_the_glass_must_get_its_own_signals)
{
	static const struct {
		u8 bytes[9];
		size_t len;
		const char *rule;
	} cases[] = {
		{ { 0xb0, 0x0c, 0, 0x01, 0x40, 0, 0xef, 0 }, 8, "ssd1963/panel-size" },
		{ { 0xb0, 0x08, 0, 0x01, 0x3f, 0, 0xef, 0 }, 8, "ssd1963/panel-edge" },
		{ { 0xb0, 0x2c, 0, 0x01, 0x3f, 0, 0xef, 0 }, 8, "ssd1963/panel-type" },
		{ { 0xb0, 0x0e, 0, 0x01, 0x3f, 0, 0xef, 0 }, 8, "ssd1963/panel-type" },
		{ { 0xb4, 0x01, 0xb8, 0, 67, 0x0f }, 9, "ssd1963/panel-timing" },
		{ { 0xb4, 0x01, 0x83, 0, 68, 0x0f }, 9, "ssd1963/panel-timing" },
		{ { 0xb4, 0x01, 0x84, 0, 68, 0x0f }, 9, NULL },
		{ { 0xb6, 0x01, 0x08, 0, 18, 0x07 }, 8, "ssd1963/panel-timing" },
		{ { 0xe6, 0x00, 0x80, 0x00 }, 4, "ssd1963/panel-timing" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		FIT(WF57D);
		ssd_set_up_wf57d();
		red_dot(0, 0);
		ssd_command(cases[i].bytes, cases[i].len);
		ssd1963_model_set_led(&ssd, 100, now);
		expect(NULL);
		CMD(0x29);
		expect(cases[i].rule);
		assert_int_equal(ssd_seen(0, 0) == RED, !cases[i].rule);
	}
}

TEST(ssd1963_generic_glass_with_gpio0_and_24_bits)
{
	FIT(.panel = SSD1963_PANEL_GENERIC, .width = 320, .height = 240, .panel_24bit = 1,
	    .panel_edge = 1, .needs_gpio0 = 1);
	ssd_set_up_wf57d();
	CMD(0xb0, 0x24, 0x00, 0x01, 0x3f, 0x00, 0xef, 0x00);
	CMD(0xf0, 0x00);
	ssd_window(0, 0, 0, 0);
	DATA(0x11, 0x22, 0x33);
	CMD(0x29);
	ssd1963_model_set_led(&ssd, 100, now);
	assert_int_equal(ssd_seen(0, 0), 0);
	CMD(0xb8, 0x0f, 0x01);
	CMD(0xba, 0x01);
	assert_int_equal(ssd_seen(0, 0), 0x112233);
}

TEST(ssd1963_pixel_formats_write_and_read)
{
	static const struct {
		u8 format;
		u16 words[3];
		size_t len;
	} cases[] = {
		{ 0, { 0x88, 0x44, 0x28 }, 3 },
		{ 1, { 0x884, 0x428 }, 2 },
		{ 2, { 0x8844, 0x2800 }, 2 },
		{ 3, { 0x8a25 }, 1 },
		{ 6, { 0x112, 0x04a }, 2 },
	};

	FIT(WF57D);
	ssd_light_wf57d();
	for (u32 i = 0; i < ARRAY_SIZE(cases); i++) {
		CMD(0xf0, cases[i].format);
		ssd_window(i, 0, i, 0);
		ssd_data(cases[i].words, cases[i].len);
		assert_int_equal(ssd_seen(i, 0), 0x884428);
		CMD(0x2e);
		for (size_t word = 0; word < cases[i].len; word++)
			assert_int_equal(ssd_read(), cases[i].words[word]);
	}
}

TEST(ssd1963_window_and_pixel_rules)
{
	FIT();
	ssd_window(0, 0, 639, 479);
	DATA(0);
	expect("ssd1963/pixel-format");
	CMD(0x2b, 0, 2, 0, 1);
	expect("ssd1963/window");

	CMD(0xf0, 0x03);
	ssd_window(639, 647, 640, 647);
	DATA(1);
	expect(NULL);
	DATA(1);
	expect("ssd1963/window");
	ssd_window(0, 648, 0, 648);
	ssd_get(0x2e);
	expect("ssd1963/window");

	ssd_window(0, 0, 1, 0);
	DATA(1);
	CMD(0x3c);
	DATA(2);
	expect(NULL);
	DATA(3);
	expect("ssd1963/window-overrun");
	assert_int_equal(ssd_get(0x2e), 1);
	assert_int_equal(ssd_get(0x3e), 2);

	CMD(0xf0, 0x00);
	CMD(0x2c);
	ssd1963_model_set_host_drive(&ssd, 0xffff);
	DATA(0x0100);
	expect("ssd1963/contention");
	CMD(0x00);
	expect("ssd1963/partial-pixel");
}

TEST(ssd1963_eight_data_lines_carry_only_the_8_bit_format)
{
	FIT(.eight_data_lines = 1);
	ssd1963_model_set_host_drive(&ssd, 0xffff);
	CMD(0xf0, 0x03);
	ssd_window(0, 0, 1, 0);
	DATA(0x1234);
	expect("ssd1963/pixel-format");

	CMD(0xf0, 0x00);
	CMD(0x2c);
	DATA(0xff12, 0xff34, 0xff56);
	ssd1963_model_set_host_drive(&ssd, 0xff00);
	assert_int_equal(ssd_get(0x2e), 0x12);
	assert_int_equal(ssd_read(), 0x34);
	assert_int_equal(ssd_read(), 0x56);
}

TEST(ssd1963_address_mode_orders_pixels_inside_the_window)
{
	static const struct {
		u8 mode, swaps;
		u8 first_x, first_y, second_x, second_y;
	} cases[] = {
		{ 0x00, 0, 10, 20, 11, 20 }, { 0x40, 0, 12, 20, 11, 20 },
		{ 0x80, 0, 10, 21, 11, 21 }, { 0x20, 0, 10, 20, 10, 21 },
		{ 0xa0, 0, 10, 21, 10, 20 }, { 0x60, 0, 12, 20, 12, 21 },
		{ 0xa0, 1, 12, 20, 12, 21 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		FIT(WF57D, .transpose_swaps_order = cases[i].swaps);
		ssd_light_wf57d();
		CMD(0x36, cases[i].mode);
		ssd_window(10, 20, 12, 21);
		DATA(0xf800, 0x07e0);
		assert_int_equal(ssd_seen(cases[i].first_x, cases[i].first_y), RED);
		assert_int_equal(ssd_seen(cases[i].second_x, cases[i].second_y), GREEN);
	}
}

TEST(ssd1963_mirrors)
{
	FIT(WF57D);
	ssd_light_wf57d();
	red_dot(0, 0);
	CMD(0x36, 0x02);
	assert_int_equal(ssd_seen(319, 0), RED);
	ssd_pins(SSD1963_PIN_UD, ~0, 0);
	assert_int_equal(ssd_seen(319, 239), RED);
	ssd_pins(SSD1963_PIN_RL, 0, 0);
	CMD(0x36, 0x01);
	assert_int_equal(ssd_seen(319, 0), RED);

	FIT(WF57D, .upright_rl_low = 1, .upright_ud_high = 1);
	ssd_light_wf57d();
	red_dot(0, 0);
	assert_int_equal(ssd_seen(319, 239), RED);
}

TEST(ssd1963_bgr_acts_on_either_side)
{
	for (u32 host = 0; host < 2; host++) {
		FIT(WF57D, .bgr_on_host_side = host);
		ssd_light_wf57d();
		red_dot(0, 0);
		CMD(0x36, 0x08);
		red_dot(1, 0);
		assert_int_equal(ssd_seen(0, 0), host ? RED : BLUE);
		assert_int_equal(ssd_seen(1, 0), BLUE);
	}
}

TEST(ssd1963_crossed_colour_lines_need_the_bgr_bit)
{
	FIT(WF57D, .panel_bgr = 1);
	ssd_light_wf57d();
	red_dot(0, 0);
	assert_int_equal(ssd_seen(0, 0), BLUE);
	CMD(0x36, 0x08);
	assert_int_equal(ssd_seen(0, 0), RED);
}

TEST(ssd1963_scroll_partial_invert_and_idle)
{
	FIT(WF57D);
	ssd_light_wf57d();
	red_dot(0, 5);
	red_dot(1, 10);
	CMD(0x33, 0, 10, 0, 200, 0, 30);
	CMD(0x37, 0, 11);
	assert_int_equal(ssd_seen(0, 5), RED);
	assert_int_equal(ssd_seen(1, 209), RED);
	CMD(0x13);
	CMD(0x21);
	assert_int_equal(ssd_seen(1, 10), 0x04fcfc);
	CMD(0x39);
	assert_int_equal(ssd_seen(1, 10), 0x00fcfc);
	CMD(0x30, 0, 0, 0, 9);
	CMD(0x12);
	assert_int_equal(ssd_seen(1, 10), 0);
}

TEST(ssd1963_sleep_keeps_ram)
{
	for (u32 keeps = 0; keeps < 2; keeps++) {
		FIT(WF57D, .display_on_keeps_sleep_bit = keeps);
		ssd_light_wf57d();
		assert_int_equal(ssd_get(0x0a), keeps ? 0x0c : 0x1c);
		CMD(0x10);
		now += 5 * MODEL_MS;
		red_dot(0, 0);
		assert_int_equal(ssd_seen(0, 0), 0);
		assert_int_equal(ssd1963_model_power(&ssd), SSD1963_POWER_SLEEP);
		CMD(0x11);
		assert_int_equal(ssd_seen(0, 0), RED);
	}
}

TEST(ssd1963_pwm_pin_drives_the_leds)
{
	FIT(.led_from_pwm = 1);
	ssd_start_pll();
	ssd1963_model_set_led(&ssd, 100, now);
	assert_int_equal(ssd1963_model_backlight(&ssd, now), 0);
	CMD(0xbe, 6, 1, 1, 0xc0, 0, 0);
	assert_int_equal(ssd1963_model_backlight(&ssd, now), 1);
	CMD(0xd0, 0x0d);
	assert_int_equal(ssd1963_model_backlight(&ssd, now), 75);
}

TEST(ssd1963_scan_line_follows_time)
{
	for (u32 visible = 0; visible < 2; visible++) {
		FIT(WF57D, .scanline_from_visible = visible);
		ssd_light_wf57d();
		now += 6950 * MODEL_US;
		assert_int_equal(ssd_get(0x45), 0);
		assert_int_equal(ssd_read(), visible ? 81 : 100);
	}
}

TEST(ssd1963_counts_frames_that_show_half_a_write)
{
	FIT(WF57D);
	ssd_light_wf57d();
	ssd_window(0, 100, 0, 101);
	DATA(1, 1);
	assert_int_equal(ssd.counters.torn_frames, 0);

	/* Two frames of 18.3 ms go by between the rows. */
	CMD(0x2c);
	DATA(2);
	wire += 37 * MODEL_MS;
	DATA(2);
	assert_int_equal(ssd.counters.torn_frames, 2);
}

static u32 scan_line(void)
{
	u32 high = ssd_get(0x45);

	return high << 8 | ssd_read();
}

TEST(ssd1963_scan_may_run_on_while_the_display_is_off)
{
	for (u32 runs_on = 0; runs_on < 2; runs_on++) {
		FIT(WF57D, .scan_runs_on = runs_on);
		ssd_light_wf57d();
		CMD(0x28);
		now += 6950 * MODEL_US;
		CMD(0x29);
		assert_int_equal(scan_line() > 0, runs_on);
	}
}

TEST(ssd1963_scan_line_may_be_nonsense)
{
	u32 lines[4][2];

	for (u32 odd = 0; odd < 4; odd++) {
		FIT(WF57D, .odd_scanline = odd);
		ssd_light_wf57d();
		now += 13800 * MODEL_US;
		lines[odd][0] = scan_line();
		lines[odd][1] = scan_line();
	}
	assert_int_equal(lines[0][0], 200);
	assert_int_equal(lines[1][0], 100);
	assert_int_equal(lines[2][0] != lines[2][1], true);
	assert_int_equal(lines[3][0], 100);
}

/* The first visible line is scanned 1.3 ms into a frame of 18.26 ms, and the last at 17.8 ms. */
TEST(ssd1963_counts_frames_that_show_half_an_update)
{
	FIT(WF57D, .update_gap_ms = 30);
	ssd_light_wf57d();

	/* One row behind the scan, and one ahead of it. */
	now += 9 * MODEL_MS;
	red_dot(0, 10);
	assert_int_equal(ssd.counters.torn_frames, 0);
	red_dot(0, 230);
	assert_int_equal(ssd.counters.torn_frames, 1);

	/* Two frames later, both behind the scan. */
	now += 36520 * MODEL_US;
	red_dot(1, 10);
	now += 9 * MODEL_MS;
	red_dot(1, 230);
	assert_int_equal(ssd.counters.torn_frames, 1);

	/* A scroll between two frames, and one in the middle of a frame. */
	now += 36520 * MODEL_US;
	CMD(0x33, 0, 0, 0, 240, 0, 0);
	CMD(0x37, 0, 8);
	assert_int_equal(ssd.counters.torn_frames, 1);
	now += 45 * MODEL_MS;
	CMD(0x37, 0, 8);
	assert_int_equal(ssd.counters.torn_frames, 1);
	CMD(0x13);
	assert_int_equal(ssd.counters.torn_frames, 2);
}

static void fill(u32 left, u32 top, u32 right, u32 bottom, u16 colour)
{
	ssd_window(left, top, right, bottom);
	for (u32 i = 0; i < (right - left + 1) * (bottom - top + 1); i++)
		DATA(colour);
}

/* The register values that MCUFRIEND_kbv, LovyanGFX and TFT_eSPI have in common. */
TEST(ssd1963_data_may_begin_within_the_sync_pulse)
{
	FIT();
	CMD(0xe2, 0x23, 0x02, 0x04);
	CMD(0xe0, 0x01);
	now += 10 * MODEL_MS;
	CMD(0xe0, 0x03);
	CMD(0xe6, 0x04, 0x93, 0xe0);
	CMD(0xb0, 0x00, 0x00, 0x03, 0x1f, 0x01, 0xdf, 0x00);
	CMD(0xb4, 0x03, 0xa0, 0, 46, 48, 0, 15, 0);
	CMD(0xb6, 0x02, 0x0d, 0, 16, 16, 0, 8);
	CMD(0xf0, 0x03);
	ssd_window(0, 0, 479, 799);
	fill(0, 0, 799, 479, 0xf800);
	CMD(0x29);
	ssd1963_model_set_led(&ssd, 100, now);
	expect(NULL);
	expect_remark("ssd1963/panel-timing");
	assert_int_equal(ssd_seen(799, 479), RED);

	CMD(0xb4, 0x03, 0xa0, 0, 14, 48, 0, 15, 0);
	expect("ssd1963/panel-timing");
}

TEST(ssd1963_scrolls_while_writes_are_transposed)
{
	FIT(WF57D);
	ssd_light_wf57d();
	CMD(0x36, 0x20);
	red_dot(3, 10);
	CMD(0x33, 0, 0, 0, 240, 0, 0);
	CMD(0x37, 0, 4);
	assert_int_equal(ssd_seen(3, 6), RED);
	CMD(0x36, 0x22);
	assert_int_equal(ssd_seen(316, 6), RED);
}

/* RAM has 1296 rows of 320 pixels: five pages. */
TEST(ssd1963_flips_to_pages_below_the_panel)
{
	FIT(WF57D);
	ssd_light_wf57d();
	for (u32 page = 1; page < 5; page++) {
		fill(0, 240 * page, 319, 240 * page + 239, page);
		red_dot(page, 240 * page + 239);
	}
	expect_remark("ssd1963/window");
	assert_int_equal(ssd.counters.torn_frames, 0);
	assert_int_equal(ssd_seen(319, 239), 0);

	CMD(0x33, 0, 0, 0, 240, 0, 0);
	for (u32 page = 1; page < 5; page++) {
		CMD(0x37, 240 * page >> 8, 240 * page);
		assert_int_equal(ssd_seen(0, 0), page << 3);
		assert_int_equal(ssd_seen(319, 239), page << 3);
		assert_int_equal(ssd_seen(page, 239), RED);
	}
	expect(NULL);
	CMD(0x37, 1057 >> 8, 1057 & 0xff);
	expect("ssd1963/parameter-value");

	/* A band of two pages wraps at its own end. */
	CMD(0x33, 0, 0, 480 >> 8, 480 & 0xff, 0, 0);
	CMD(0x37, 479 >> 8, 479 & 0xff);
	assert_int_equal(ssd_seen(1, 0), RED);
	assert_int_equal(ssd_seen(1, 1), 0);
}

TEST(ssd1963_a_warm_reset_may_fail)
{
	static const struct {
		u32 fails, leaves_pll, before_ms, after_ms;
		bool spoilt;
		const char *rule;
	} cases[] = {
		{ 0, 0, 0, 5, false, NULL },
		{ 1, 0, 20, 20, true, "ssd1963/warm-reset" },
		{ 1, 1, 19, 20, true, "ssd1963/warm-reset" },
		{ 1, 1, 20, 19, false, "ssd1963/warm-reset" },
		{ 1, 1, 20, 20, false, NULL },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		FIT(WF57D, .warm_start = 1, .warm_reset_fails = cases[i].fails);
		if (cases[i].leaves_pll)
			CMD(0xe0, 0x00);
		now += cases[i].before_ms * MODEL_MS;
		CMD(0x01);
		now += cases[i].after_ms * MODEL_MS;
		CMD(0xe0, 0x00);
		expect(cases[i].rule);

		/* The datasheet's own reset on the PLL does no harm, and no good. */
		now += MODEL_MS;
		ssd_start_pll();
		CMD(0x01);
		now += 5 * MODEL_MS;
		CMD(0xe0, 0x00);
		ssd_light_wf57d();
		expect(NULL);
		red_dot(0, 0);
		assert_int_equal(ssd_seen(0, 210) == RED, cases[i].spoilt);
	}
}
