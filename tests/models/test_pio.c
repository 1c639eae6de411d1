// SPDX-License-Identifier: GPL-2.0-only
/* RP1's PIO. The instruction words are written out, so that no encoder can agree with itself. */

#include "harness.h"
#include "pio_model.h"

#define ONE		PIO_MODEL_DIVIDER_ONE
#define LONG_ENOUGH	100000

static struct pio_model pio;
static struct pio_model_config config;
static struct { u32 levels, outputs; u64 cycle; } changes[256];
static unsigned int change_count;
static u32 inputs;
static u64 sampled_at;

static void drive(void *ctx, u32 levels, u32 outputs, u64 cycle)
{
	(void)ctx;
	assert_in_range(change_count, 0, ARRAY_SIZE(changes) - 1);
	changes[change_count++] = (typeof(*changes)){ levels, outputs, cycle };
}

static u32 sample(void *ctx, u64 cycle)
{
	(void)ctx;
	sampled_at = cycle;
	return inputs;
}

static void power_on(void)
{
	pio_model_init(&pio, &(struct pio_model_pins){ drive, sample, NULL }, &test_log);
	config = pio.machines[0].config;
	config.out_pins = (struct pio_model_range){ 8, 16 };
	change_count = 0;
}

/* The program wraps from its last word to its first. */
static void start(u32 sm, const u16 *program, u32 length)
{
	int first = pio_model_load(&pio, program, length);

	assert_true(first >= 0);
	config.wrap_target = first;
	config.wrap = first + length - 1;
	pio_model_configure(&pio, sm, &config);
	pio_model_reset(&pio, sm, first);
	pio_model_enable(&pio, sm, true);
}

#define START(sm, ...)	start(sm, ARRAY(u16, __VA_ARGS__), COUNT(__VA_ARGS__))

static void run_until_idle(void)
{
	assert_int_equal(pio_model_run(&pio, LONG_ENOUGH), PIO_MODEL_IDLE);
}

static u32 answer_to(u32 word)
{
	pio_model_put(&pio, 0, word);
	run_until_idle();
	return pio_model_get(&pio, 0);
}

static u64 cycles_before(unsigned int change)
{
	return changes[change].cycle - changes[change - 1].cycle;
}

TEST(pio_loads_from_the_top_until_it_is_full)
{
	static const u16 program[33] = { 0x0001, 0xa042 };

	power_on();
	assert_int_equal(pio_model_load(&pio, program, 33), -1);
	assert_int_equal(pio_model_load(&pio, program, 20), 12);
	assert_int_equal(pio.slots[12], 13);
	assert_int_equal(pio.slots[13], 0xa042);
	assert_int_equal(pio_model_load(&pio, program, 13), -1);
	assert_int_equal(pio_model_load(&pio, program, 12), 0);
	assert_int_equal(pio.used_slots, 0xffffffff);
}

TEST(pio_times_pins_by_delays_and_the_divider)
{
	power_on();
	config.set_pins = (struct pio_model_range){ 5, 2 };
	config.divider = 4 * ONE;
	/* set pindirs, 3; set pins, 31 [2]; set pins, 2 [31] */
	START(0, 0xe083, 0xe21f, 0xff02);
	assert_int_equal(pio_model_run(&pio, 200), PIO_MODEL_BUSY);
	assert_int_equal(pio.now, 200);
	assert_int_equal(changes[0].outputs, 3 << 5);
	assert_int_equal(changes[1].levels, 3 << 5);
	assert_int_equal(changes[2].levels, 2 << 5);
	assert_int_equal(cycles_before(2), 3 * 4);
	assert_int_equal(cycles_before(3), 33 * 4);
}

TEST(pio_fractional_divider_gives_uneven_cycles)
{
	power_on();
	config.set_pins.count = 1;
	config.divider = ONE * 5 / 2;
	START(0, 0xe001, 0xe000);
	pio_model_run(&pio, 20);
	assert_int_equal(cycles_before(1), 3);
	assert_int_equal(cycles_before(2), 2);
}

TEST(pio_side_set_does_not_wait_for_a_stall)
{
	power_on();
	pio_model_set_pins(&pio, BIT(7), 0);
	config.side_pins = (struct pio_model_range){ 7, 1 };
	/* pull side 1; nop side 0 [3] */
	START(0, 0x90a0, 0xa342);
	assert_int_equal(pio.levels, 0);
	run_until_idle();
	assert_int_equal(pio.levels, BIT(7));

	change_count = 0;
	pio_model_put(&pio, 0, 0);
	run_until_idle();
	assert_int_equal(change_count, 2);
	assert_int_equal(cycles_before(1), 4);
}

TEST(pio_optional_side_set_needs_its_bit)
{
	power_on();
	config.side_pins = (struct pio_model_range){ 27, 2 };
	config.side_optional = true;
	/* nop side 1; pull */
	START(0, 0xb842, 0x80a0);
	run_until_idle();
	assert_int_equal(pio.levels, BIT(27));
}

TEST(pio_shifts_out_either_way)
{
	for (int right = 0; right < 2; right++) {
		power_on();
		config.out = (struct pio_model_shift){ right, true, 32 };
		/* out pins, 16 */
		START(0, 0x6010);
		pio_model_put(&pio, 0, 0x11112222);
		pio_model_put(&pio, 0, 0x33334444);
		run_until_idle();
		assert_int_equal(change_count, 4);
		assert_int_equal(changes[0].levels, right ? 0x222200 : 0x111100);
		assert_int_equal(changes[3].levels, right ? 0x333300 : 0x444400);
		assert_int_equal(cycles_before(2), 1);
	}
}

TEST(pio_pull_drops_the_rest_of_a_word_but_not_a_whole_one)
{
	for (u32 threshold = 16; threshold <= 32; threshold += 16) {
		power_on();
		config.out = (struct pio_model_shift){ true, true, threshold };
		/* pull; out pins, 16 */
		START(0, 0x80a0, 0x6010);
		for (u32 word = 1; word <= 3; word++)
			pio_model_put(&pio, 0, 0xffff0000 | word);
		run_until_idle();
		assert_int_equal(change_count, 3);
		assert_int_equal(pio.levels, 3 << 8);
	}
}

TEST(pio_jumps_and_counts)
{
	power_on();
	/* pull; out x, 32; mov y, ~null; 3: jmp y--, 4; jmp x--, 3; mov isr, ~y; push */
	START(0, 0x80a0, 0x6020, 0xa04b, 0x0084, 0x0043, 0xa0ca, 0x8020);
	assert_int_equal(answer_to(0), 1);
	assert_int_equal(answer_to(1000), 1001);
}

TEST(pio_jumps_on_each_condition)
{
	static const struct { u16 jmp; u32 taken, not_taken; } cases[] = {
		{ 0x0025, 0x0100, 0x0001 },	/* !x */
		{ 0x0065, 0x0001, 0x0100 },	/* !y */
		{ 0x00a5, 0x0102, 0x0202 },	/* x != y */
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		power_on();
		/* pull; out x, 8; out y, 8; jmp 5; mov isr, ~null; 5: push */
		START(0, 0x80a0, 0x6028, 0x6048, cases[i].jmp, 0xa0cb, 0x8020);
		assert_int_equal(answer_to(cases[i].taken), 0);
		assert_int_equal(answer_to(cases[i].not_taken), 0xffffffff);
	}

	power_on();
	/* pull; 1: out pins, 8; jmp !osre, 1 */
	START(0, 0x80a0, 0x6008, 0x00e1);
	pio_model_put(&pio, 0, 0x04030201);
	run_until_idle();
	assert_int_equal(change_count, 4);
}

TEST(pio_takes_its_next_slot_from_the_fifo)
{
	power_on();
	/* 28: pull; out pc, 5; 30: mov isr, osr; 31: push */
	START(0, 0x80a0, 0x60a5, 0xa0c7, 0x8020);
	assert_int_equal(answer_to(7 << 5 | 30), 7);
	assert_int_equal(answer_to(7 << 5 | 31), 0);
}

TEST(pio_pull_without_blocking_copies_x)
{
	power_on();
	/* set x, 9; pull noblock; in osr, 32; push */
	START(0, 0xe029, 0x8080, 0x40e0, 0x8020);
	assert_int_equal(answer_to(5), 5);
	assert_int_equal(pio_model_get(&pio, 0), 9);
}

TEST(pio_reads_pins_until_the_fifo_is_full)
{
	for (int right = 0; right < 2; right++) {
		power_on();
		config.in = (struct pio_model_shift){ right, true, 24 };
		config.in_base = 4;
		inputs = 0xfa5f;
		/* in pins, 8 */
		START(0, 0x4008);
		run_until_idle();
		assert_int_equal(pio.machines[0].rx.level, 8);
		assert_int_equal(pio_model_get(&pio, 0), right ? 0xa5a5a500 : 0x00a5a5a5);
		run_until_idle();
		assert_int_equal(pio.machines[0].rx.level, 8);
	}
}

TEST(pio_inputs_are_two_cycles_old)
{
	power_on();
	config.set_pins.count = 1;
	/* set pins, 1 [4]; in pins, 8; pull */
	START(0, 0xe401, 0x4008, 0x80a0);
	run_until_idle();
	assert_int_equal(sampled_at - changes[0].cycle, 3);
	expect(NULL);

	START(1, 0xe000, 0x4008, 0x80a0);
	run_until_idle();
	expect("pio/input-delay");
}

TEST(pio_machines_run_side_by_side)
{
	power_on();
	config.set_pins = (struct pio_model_range){ 0, 1 };
	START(0, 0xe901, 0xe900);
	config.set_pins.base = 1;
	START(3, 0xee01, 0xee00);
	pio_model_run(&pio, 25);
	assert_int_equal(change_count, 5);
	assert_int_equal(changes[2].levels, 2);
	assert_int_equal(changes[3].levels, 0);
	assert_int_equal(changes[4].levels, 1);

	pio_model_enable(&pio, 0, false);
	pio_model_enable(&pio, 3, false);
	run_until_idle();
}

TEST(pio_fifos_hold_eight_words_or_sixteen_joined)
{
	power_on();
	for (u32 depth = 8; depth <= 16; depth += 8) {
		for (u32 i = 0; i < depth; i++)
			pio_model_put(&pio, 0, i);
		expect(NULL);
		pio_model_put(&pio, 0, 0);
		expect("pio/tx-overflow");
		config.join_tx = true;
		pio_model_configure(&pio, 0, &config);
	}

	/* push */
	START(0, 0x8020);
	run_until_idle();
	pio_model_get(&pio, 0);
	expect("pio/rx-underflow");
}

/* Sends 64 words to "out pins, 32" with this delay, in bursts of 8. */
static void send(u32 delay, u32 threshold)
{
	static u32 words[64];

	for (u32 i = 0; i < ARRAY_SIZE(words); i++)
		words[i] = i + 1;
	config.out.automatic = true;
	START(0, 0x6000 | delay << 8);
	pio_model_start_dma(&pio, 0, &(struct pio_model_dma){ words, 64, 8, threshold, 100, 500 });
	assert_int_equal(pio_model_run(&pio, LONG_ENOUGH), PIO_MODEL_DMA_DONE);
}

TEST(pio_dma_keeps_its_rate_and_ends_before_the_pins_do)
{
	power_on();
	send(0, 4);
	assert_int_equal(pio.now, 500 + 7 * 100);
	assert_int_equal(change_count, 56);
	run_until_idle();
	assert_int_equal(pio.levels, 64 << 8);
}

TEST(pio_dma_overruns_a_slow_machine_unless_a_burst_fits)
{
	power_on();
	send(31, 4);
	expect("pio/tx-overflow");

	for (int joined = 0; joined < 2; joined++) {
		power_on();
		config.join_tx = joined;
		send(31, joined ? 4 : 0);
		run_until_idle();
		assert_int_equal(change_count, 64);
	}
}

TEST(pio_refuses_settings_that_do_not_fit)
{
	struct pio_model_config bad[6];

	power_on();
	for (size_t i = 0; i < ARRAY_SIZE(bad); i++)
		bad[i] = config;
	bad[0].divider = ONE - 1;
	bad[1].wrap = 32;
	bad[2].out_pins.base = 13;
	bad[3].set_pins.count = 6;
	bad[4].side_optional = true;
	bad[5].out.threshold = 33;
	for (size_t i = 0; i < ARRAY_SIZE(bad); i++) {
		pio_model_configure(&pio, 0, &bad[i]);
		expect("pio/settings");
	}
}

TEST(pio_stops_at_what_it_cannot_run)
{
	/* wait, irq, jmp pin, out exec, mov exec, mov from status, mov reversed, a reserved set */
	static const u16 words[] = {
		0x2080, 0xc000, 0x00c0, 0x60f0, 0xa081, 0xa025, 0xa031, 0xe060,
	};

	for (size_t i = 0; i < ARRAY_SIZE(words); i++) {
		power_on();
		START(0, words[i]);
		run_until_idle();
		expect("pio/unmodelled");
	}

	power_on();
	/* mov pc, null */
	START(0, 0xa0a3);
	run_until_idle();
	expect("pio/empty-slot");

	power_on();
	config.out.automatic = true;
	/* mov osr, null */
	START(0, 0xa0e3);
	pio_model_run(&pio, 1);
	expect("pio/osr-race");
}
