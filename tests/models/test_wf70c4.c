// SPDX-License-Identifier: GPL-2.0-only
/* The WF70C4 panel. */

#include "harness.h"
#include "wf70c4_model.h"

static struct wf70c4_model glass;
static u32 frame[480][800];

static const struct wf70c4_model_signal typical = {
	.clock_khz = 33300,
	.h = { 800, 210, 6, 40 },
	.v = { 480, 22, 3, 20 },
	.drive_on_rising = true,
	.de_active_high = true,
};

static void fit(struct wf70c4_model_config config, bool powered)
{
	note_switches(wf70c4_model_switches, &config);
	wf70c4_model_init(&glass, &config, &test_log, powered);
}

#define FIT(powered, ...)	fit((struct wf70c4_model_config){ __VA_ARGS__ }, powered)

/* A whole cycle in which the wait T@early, if any, is 1 ns short. */
static void cycle(int early)
{
	FIT(false);
	wf70c4_model_set_supply(&glass, true, now);
	now += 200 * MODEL_MS - (early == 2);
	wf70c4_model_start(&glass, &typical, now);
	now += 180 * MODEL_MS - (early == 3);
	wf70c4_model_set_led(&glass, 50, now);
	wf70c4_model_set_led(&glass, 0, now);
	now += 180 * MODEL_MS - (early == 4);
	wf70c4_model_stop(&glass, now);
	now += 200 * MODEL_MS - (early == 5);
	wf70c4_model_set_supply(&glass, false, now);
	now += 1000 * MODEL_MS - (early == 6);
	wf70c4_model_set_supply(&glass, true, now);
}

static void light(const struct wf70c4_model_signal *signal)
{
	wf70c4_model_start(&glass, signal, now);
	now += 180 * MODEL_MS;
	wf70c4_model_set_led(&glass, 40, now);
}

static u32 seen(void)
{
	frame[479][799] = 0xff87c3e1;
	wf70c4_model_glass(&glass, frame, sizeof(frame[0]), picture);
	return picture_at(800, 799, 479);
}

TEST(wf70c4_sequence_holds_to_the_nanosecond)
{
	static const char * const rules[] = {
		NULL, "wf70c4/t2", "wf70c4/t3", "wf70c4/t4", "wf70c4/t5", "wf70c4/t6",
	};

	for (int t = 1; t <= 6; t++) {
		cycle(t);
		expect(rules[t - 1]);
	}
	assert_int_equal(glass.counters.power_ups, 2);
}

TEST(wf70c4_order_of_supply_signals_and_leds)
{
	FIT(false);
	wf70c4_model_start(&glass, &typical, now);
	expect("wf70c4/signal-unpowered");

	FIT(true);
	wf70c4_model_set_led(&glass, 1, now);
	expect("wf70c4/led-without-signal");

	FIT(true);
	light(&typical);
	wf70c4_model_set_supply(&glass, false, now);
	expect("wf70c4/supply-cut");
	assert_int_equal(seen(), 0);
}

TEST(wf70c4_abrupt_shutdown_makes_t4_a_remark)
{
	FIT(true);
	light(&typical);
	wf70c4_model_stop(&glass, now);
	expect("wf70c4/t4");

	FIT(true);
	light(&typical);
	wf70c4_model_stop_abruptly(&glass, now);
	assert_int_equal(wf70c4_model_backlight(&glass), 40);
	wf70c4_model_set_led(&glass, 0, now);
	wf70c4_model_stop(&glass, now);
	expect_remark("wf70c4/t4");
}

TEST(wf70c4_enable_pin_is_in_series_with_the_supply)
{
	FIT(true, .enable_gate = 1);
	assert_int_equal(wf70c4_model_power(&glass), WF70C4_POWER_OFF);
	wf70c4_model_set_enable(&glass, true, now);
	assert_int_equal(wf70c4_model_power(&glass), WF70C4_POWER_SUPPLIED);
	wf70c4_model_start(&glass, &typical, now);
	expect("wf70c4/t2");
}

TEST(wf70c4_timing_limits)
{
	static const struct {
		u32 khz;
		struct wf70c4_model_axis h, v;
		const char *rule;
	} cases[] = {
		{ 26400, { 800, 16, 1, 45 }, { 480, 7, 1, 22 }, NULL },
		{ 46800, { 800, 354, 40, 6 }, { 480, 147, 20, 3 }, NULL },
		{ 26399, { 800, 16, 1, 45 }, { 480, 7, 1, 22 }, "wf70c4/timing" },
		{ 26400, { 800, 15, 1, 45 }, { 480, 7, 1, 22 }, "wf70c4/timing" },
		{ 26400, { 800, 16, 1, 45 }, { 480, 6, 1, 22 }, "wf70c4/timing" },
		{ 46801, { 800, 354, 40, 6 }, { 480, 147, 20, 3 }, "wf70c4/timing" },
		{ 46800, { 800, 355, 40, 6 }, { 480, 147, 20, 3 }, "wf70c4/timing" },
		{ 46800, { 800, 354, 41, 5 }, { 480, 147, 20, 3 }, "wf70c4/timing" },
		{ 46800, { 800, 354, 40, 6 }, { 480, 148, 20, 3 }, "wf70c4/timing" },
		{ 33300, { 800, 204, 6, 46 }, { 480, 22, 3, 20 }, "wf70c4/timing" },
		{ 33300, { 800, 210, 6, 40 }, { 480, 19, 3, 23 }, "wf70c4/timing" },
		{ 30492, { 800, 210, 6, 40 }, { 480, 22, 3, 20 }, NULL },
		{ 30491, { 800, 210, 6, 40 }, { 480, 22, 3, 20 }, "wf70c4/refresh" },
		{ 36036, { 800, 210, 6, 40 }, { 480, 22, 3, 20 }, NULL },
		{ 36037, { 800, 210, 6, 40 }, { 480, 22, 3, 20 }, "wf70c4/refresh" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct wf70c4_model_signal signal = typical;

		signal.clock_khz = cases[i].khz;
		signal.h = cases[i].h;
		signal.v = cases[i].v;
		FIT(true);
		wf70c4_model_start(&glass, &signal, now);
		expect(cases[i].rule);
	}
}

TEST(wf70c4_every_cycle_of_the_clock_counts)
{
	static const struct {
		struct wf70c4_model_cycle shortest, longest;
		const char *rule;
	} cases[] = {
		{ { 20000, 8000 }, { 40000, 24000 }, NULL },
		{ { 20000, 12000 }, { 40000, 16000 }, NULL },
		{ { 19999, 10000 }, { 40000, 20000 }, "wf70c4/cycle" },
		{ { 20000, 7999 }, { 40000, 20000 }, "wf70c4/duty" },
		{ { 20000, 12001 }, { 40000, 20000 }, "wf70c4/duty" },
		{ { 20000, 10000 }, { 40000, 15999 }, "wf70c4/duty" },
		{ { 20000, 10000 }, { 40000, 24001 }, "wf70c4/duty" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct wf70c4_model_signal signal = typical;

		signal.shortest = cases[i].shortest;
		signal.longest = cases[i].longest;
		FIT(true);
		light(&signal);
		expect(cases[i].rule);
		expect_remark("wf70c4/uneven");
		assert_int_equal(seen(), !cases[i].rule * 0x84c0e0);
	}
}

TEST(wf70c4_polarities)
{
	struct wf70c4_model_signal signal = typical;

	FIT(true);
	signal.de_active_high = false;
	light(&signal);
	expect("wf70c4/de-polarity");
	assert_int_equal(seen(), 0);

	signal = typical;
	signal.drive_on_rising = false;
	wf70c4_model_start(&glass, &signal, now);
	expect("wf70c4/edge");
}

TEST(wf70c4_colours_are_right_only_when_format_meets_wiring)
{
	struct wf70c4_model_signal signal = typical;

	for (u32 wiring = 0; wiring < 3; wiring++) {
		for (signal.format = 0; signal.format < 3; signal.format++) {
			FIT(true, .wiring = wiring);
			assert_int_equal(seen(), 0);
			light(&signal);
			assert_int_equal(seen() == 0x84c0e0, wiring == signal.format);
		}
	}
	assert_int_equal(wf70c4_model_refresh_mhz(&glass), 60064);
}
