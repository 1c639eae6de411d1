// SPDX-License-Identifier: GPL-2.0-only
/* The generic MIPI DBI panel. */

#include "dbi_model.h"
#include "harness.h"

static struct dbi_model panel;

static void send(const u8 *bytes, size_t len)
{
	dbi_model_write(&panel, false, bytes, 1);
	dbi_model_write(&panel, true, bytes + 1, len - 1);
}

#define SEND(...)	send(ARRAY(u8, __VA_ARGS__), COUNT(__VA_ARGS__))

static u32 seen(u32 x, u32 y)
{
	dbi_model_glass(&panel, picture);
	return picture_at(DBI_MODEL_WIDTH, x, y);
}

static void switch_on(void)
{
	dbi_model_init(&panel);
	SEND(0x11);
	SEND(0x29);
	SEND(0x3a, 0x55);
}

TEST(dbi_fills_its_window_and_no_more)
{
	u32 below;

	switch_on();
	below = seen(479, 258);
	SEND(0x2a, 0x01, 0xdf, 0x01, 0xe0);
	SEND(0x2b, 0x01, 0x00, 0x01, 0x01);
	SEND(0x2c, 0xf8, 0x00, 0xff, 0xff, 0x07, 0xe1, 0xff, 0xff, 0xff, 0xff);
	assert_int_equal(seen(479, 256), 0xf80000);
	assert_int_equal(seen(479, 257), 0x00fc08);
	assert_int_equal(seen(479, 258), below);
	assert_int_not_equal(seen(0, 257), 0xf8fcf8);
}

TEST(dbi_is_dark_asleep_off_or_reset)
{
	static const u8 commands[] = { 0x10, 0x28, 0x01 };

	for (size_t i = 0; i < ARRAY_SIZE(commands); i++) {
		switch_on();
		SEND(0x2c, 0xff, 0xff);
		assert_int_equal(seen(0, 0), 0xf8fcf8);
		SEND(commands[i]);
		assert_int_equal(seen(0, 0), 0);
	}
}

TEST(dbi_takes_pixels_in_rgb565_only)
{
	switch_on();
	SEND(0x3a, 0x66);
	SEND(0x2c, 0xff, 0xff);
	assert_int_not_equal(seen(0, 0), 0xf8fcf8);
}
