// SPDX-License-Identifier: GPL-2.0-only
/* The TSC2007, and through it the resistive panel. */

#include "harness.h"

#include "tsc2007_model.h"

enum { POWER_DOWN = 0x00, X = 0xc4, Y = 0xd4, Z1 = 0xe4, Z2 = 0xf4 };

#define FIT(...)	fit((struct tsc2007_model_config){ __VA_ARGS__ })

static struct tsc2007_model tsc;

/* On a panel of 512 by 256, a pixel is 8 by 16 raw values. */
static void fit(struct tsc2007_model_config config)
{
	note_switches(tsc2007_model_switches, &config);
	tsc2007_model_init(&tsc, &config, 512, 256);
}

static void touch(bool down, u32 x, u32 y)
{
	resistive_model_touch(&tsc.panel, down, x, y, now);
}

static u32 convert(u8 command)
{
	u8 reply[2];

	tsc2007_model_write(&tsc, &command, 1, now);
	tsc2007_model_read(&tsc, reply, sizeof(reply));
	return reply[0] << 4 | reply[1] >> 4;
}

static u32 ohms(void)
{
	return 400ULL * tsc.panel.x * (convert(Z2) - convert(Z1)) / convert(Z1) / 4096;
}

#define assert_reads(pixel_x, pixel_y, x, y) do {	\
	touch(true, pixel_x, pixel_y);			\
	assert_int_equal(convert(X), x);		\
	assert_int_equal(convert(Y), y);		\
} while (0)

TEST(tsc2007_on_an_ideal_panel)
{
	FIT();
	assert_true(tsc2007_model_penirq_n(&tsc, now));
	assert_reads(0, 255, 4, 4088);
	assert_reads(300, 10, 2404, 168);
	assert_in_range(ohms(), 598, 602);
	assert_true(tsc2007_model_penirq_n(&tsc, now));
	convert(POWER_DOWN);
	assert_false(tsc2007_model_penirq_n(&tsc, now));

	touch(false, 0, 0);
	assert_true(tsc2007_model_penirq_n(&tsc, now));
	assert_int_equal(convert(Z1), 0);
	assert_int_equal(convert(Z2), 4095);

	FIT(.open_z1 = 2);
	assert_int_equal(convert(Z1), 2);
}

TEST(resistive_panel_that_is_out_of_line)
{
	FIT(.touch.margin = 256);
	assert_reads(0, 255, 259, 3833);
	FIT(.touch.offset = 100);
	assert_reads(10, 10, 184, 68);
	assert_reads(511, 0, 4095, 0);
	FIT(.touch.skew = 100);
	assert_reads(256, 0, 2052 - 204, 8);
	assert_reads(511, 128, 4092, 2056 + 204);
	FIT(.touch = { .invert_x = 1, .swap_xy = 1 });
	assert_reads(0, 0, 8, 4091);
	FIT(.touch.invert_y = 1);
	assert_reads(0, 0, 4, 4087);
}

TEST(resistive_noise_fills_its_range)
{
	u32 seen = 0;

	FIT(.touch.noise = 3);
	touch(true, 100, 100);
	for (; now < MODEL_SEC; now += MODEL_MS) {
		assert_in_range(convert(X), 804 - 3, 804 + 3);
		seen |= BIT(convert(X) - 801);
	}
	assert_int_equal(seen, 0x7f);
}

static void assert_poor_for_10_ms(bool unseen)
{
	for (u64 end = now + 10 * MODEL_MS; now < end; now += 100 * MODEL_US) {
		assert_in_range(convert(X), 2404 + 128, 2404 + 512);
		assert_in_range(convert(Y), 168 + 128, 168 + 512);
		assert_in_range(ohms(), unseen ? 598 : 2380, unseen ? 602 : 7240);
		convert(POWER_DOWN);
		assert_false(tsc2007_model_penirq_n(&tsc, now));
	}
}

TEST(resistive_contact_settles_on_press_and_release)
{
	for (u32 unseen = 0; unseen < 2; unseen++) {
		FIT(.touch = { .settle_us = 10000, .settle_unseen = unseen });
		touch(true, 300, 10);
		assert_int_equal(resistive_model_breaks_at(&tsc.panel, now), MODEL_NEVER);
		assert_poor_for_10_ms(unseen);
		assert_reads(300, 10, 2404, 168);

		touch(false, 0, 0);
		assert_int_equal(resistive_model_breaks_at(&tsc.panel, now), now + 10 * MODEL_MS);
		assert_poor_for_10_ms(unseen);
		assert_true(tsc2007_model_penirq_n(&tsc, now));
		assert_int_equal(convert(Z1), 0);
	}
}
