// SPDX-License-Identifier: GPL-2.0-only
/* The BT816's SPI link, power states, registers and backlight. */

#include "bt816_host.h"

static u32 leds(void)
{
	return bt816_model_backlight(&eve, now);
}

static void pulse_pd_n(u64 low_ns, u64 recovery_ns)
{
	bt816_model_set_pd_n(&eve, false, now);
	now += low_ns;
	bt816_model_set_pd_n(&eve, true, now);
	now += recovery_ns;
}

TEST(bt816_boots_in_stages)
{
	FIT();
	BYTES(0, 0, 0);
	now += 40 * MODEL_MS;
	assert_int_equal(eve_get(ID), 0);
	now += MODEL_MS;
	assert_int_equal(eve_get(ID), 0x7c);
	assert_int_equal(eve_get(CPURESET), 2);
	expect(NULL);
	PUT(PCLK, 0);
	expect("bt816/boot-write");
	now += MODEL_MS;
	assert_int_equal(eve_get(CPURESET), 0);
	assert_int_equal(eve_get(0xc0000), 0x00011608);

	FIT(.bt815 = 1, .boot_ms = 300, .quiet_boot = 1);
	eve_boot();
	now--;
	eve_get(ID);
	expect("bt816/boot-access");
	now++;
	assert_int_equal(eve_get(0xc0000), 0x00011508);
}

TEST(bt816_spi_clock_limits)
{
	for (int over = 0; over < 2; over++) {
		FIT();
		spi_hz += over;
		eve_boot();
		expect(over ? "bt816/boot-clock" : NULL);
		eve_get(ID);
		expect(over ? "bt816/read-clock" : NULL);
		spi_hz = 30000000 + over;
		PUT(0, 0);
		expect(over ? "bt816/spi-clock" : NULL);

		FIT(.fast_reads = 1);
		eve_boot();
		spi_hz = 30000000 + over;
		eve_get(ID);
		expect(over ? "bt816/spi-clock" : NULL);
	}
}

TEST(bt816_framing)
{
	FIT();
	BYTES(0x48, 0);
	expect("bt816/framing");
	BYTES(0x48, 0, 0, 0x68, 0, 0);
	expect("bt816/framing");
	BYTES(0xc0, 0, 0);
	expect("bt816/framing");
	BYTES(0x45, 0, 0);
	expect("bt816/host-command");

	bt816_model_select(&eve, true, now);
	bt816_model_transfer(&eve, NULL, NULL, 3, spi_hz, 3, now);
	bt816_model_select(&eve, false, now);
	expect("bt816/spi-mode");
	assert_int_equal(bt816_model_power(&eve, now), BT816_POWER_SLEEP);

	eve_get(0);
	assert_int_equal(bt816_model_power(&eve, now), BT816_POWER_BOOTING);
}

TEST(bt816_a_transaction_may_come_a_byte_at_a_time)
{
	static const u8 write[] = { 0xb0, 0x20, 0xd0, 0x10, 0x27 };
	u8 read[] = { 0x30, 0x20, 0xd0, 0, 0, 0 };

	FIT();
	eve_boot();
	bt816_model_select(&eve, true, now);
	for (size_t i = 0; i < sizeof(write); i++)
		bt816_model_transfer(&eve, write + i, NULL, 1, spi_hz, 0, now);
	bt816_model_select(&eve, false, now);
	bt816_model_select(&eve, true, now);
	bt816_model_transfer(&eve, read, read, sizeof(read), spi_hz, 0, now);
	assert_memory_equal(read + 4, write + 3, 2);
}

TEST(bt816_quad_needs_both_sides)
{
	FIT();
	eve_boot();
	PUT(SPI_WIDTH, 2);
	eve_get(ID);
	expect("bt816/spi-width");
	bt816_model_set_lanes(&eve, 4);
	assert_int_equal(eve_get(ID), 0x7c);
	PUT(SPI_WIDTH, 6);
	assert_int_equal(eve_get(ID) >> 8, 0x7c);
}

/* Three address bytes out, and then the dummy byte and the data. */
static u8 read_id_in_two(const u8 *tx, bool receive)
{
	u8 rx[2] = { };

	bt816_model_select(&eve, true, now);
	bt816_model_transfer(&eve, ARRAY(u8, 0x30, 0x20, 0), NULL, 3, spi_hz, 0, now);
	bt816_model_transfer(&eve, tx, receive ? rx : NULL, sizeof(rx), spi_hz, 0, now);
	bt816_model_select(&eve, false, now);
	return rx[1];
}

TEST(bt816_dual_and_quad_are_half_duplex)
{
	for (u32 width = 0; width < 3; width++) {
		const char *rule = width ? "bt816/spi-duplex" : NULL;
		u8 rx[3];

		FIT();
		eve_boot();
		PUT(SPI_WIDTH, width);
		bt816_model_set_lanes(&eve, 1 << width);
		assert_int_equal(read_id_in_two(NULL, true), 0x7c);
		expect(NULL);
		read_id_in_two(ARRAY(u8, 0, 0), true);
		expect(rule);
		read_id_in_two(ARRAY(u8, 0, 0), false);
		expect(rule);
		bt816_model_select(&eve, true, now);
		bt816_model_transfer(&eve, NULL, rx, sizeof(rx), spi_hz, 0, now);
		bt816_model_select(&eve, false, now);
		expect(rule);
	}
}

TEST(bt816_open_io2_and_io3_garble_quad_until_pd_n)
{
	FIT();
	bt816_model_cut_io2_io3(&eve);
	eve_boot();
	bt816_model_set_lanes(&eve, 4);
	eve_get(ID);
	expect("bt816/spi-width");
	bt816_model_set_lanes(&eve, 1);
	PUT(SPI_WIDTH, 1);
	bt816_model_set_lanes(&eve, 2);
	assert_int_equal(eve_get(ID), 0x7c);

	PUT(SPI_WIDTH, 2);
	bt816_model_set_lanes(&eve, 4);
	assert_int_equal(eve_get(ID) & 0xcccccccc, 0xcccccccc);
	PUT(SPI_WIDTH, 0);
	bt816_model_set_lanes(&eve, 1);
	assert_int_equal(eve_get(ID), 0);

	pulse_pd_n(5 * MODEL_MS, 20 * MODEL_MS);
	eve_boot();
	assert_int_equal(eve_get(ID), 0x7c);
	expect(NULL);
	PUT(ID, 0);
	expect("bt816/read-only");
}

TEST(bt816_registers_take_short_accesses)
{
	u8 swap = 2;
	u16 space;

	FIT();
	eve_light();
	eve_put(RAM_DL, ARRAY(u32, CLEAR, 0), 2);
	eve_write(DLSWAP, &swap, 1);
	swap = 0;
	eve_read(DLSWAP, &swap, 1);
	assert_int_equal(swap, 2);
	now += FRAME_NS;
	eve_read(DLSWAP, &swap, 1);
	assert_int_equal(swap, 0);
	assert_int_equal(eve.counters.swaps, 2);

	QUEUE(MEMZERO, 0, 4);
	eve_read(CMDB_SPACE, &space, 2);
	assert_int_equal(space, 0xffc - 12);
	expect(NULL);
	eve_write(DLSWAP, &swap, 1);
	expect("bt816/register-value");
}

TEST(bt816_power_waits)
{
	for (int early = 0; early < 2; early++) {
		FIT();
		pulse_pd_n(5 * MODEL_MS - early, 20 * MODEL_MS - early);
		expect(early ? "bt816/pd-pulse" : NULL);
		eve_boot();
		expect(early ? "bt816/power-up-wait" : NULL);
		BYTES(0x42, 0, 0);
		BYTES(0, 0, 0);
		now += 20 * MODEL_MS - early;
		eve_get(ID);
		expect(early ? "bt816/wake-wait" : NULL);
	}
}

TEST(bt816_a_stopped_chip_does_not_answer)
{
	FIT(.dead_bus_ones = 1);
	assert_int_equal(eve_get(ID), 0xffffffff);
	expect("bt816/asleep");
	bt816_model_set_pd_n(&eve, false, now);
	BYTES(0, 0, 0);
	expect("bt816/unpowered");
}

TEST(bt816_clkext_needs_a_crystal)
{
	for (u32 crystal = 0; crystal < 2; crystal++) {
		FIT(.crystal = crystal);
		BYTES(0x44, 0, 0);
		eve_boot();
		assert_int_equal(eve_get(ID), crystal ? 0x7c : 0);
		BYTES(0x42, 0, 0);
		BYTES(0x48, 0, 0);
		eve_boot();
		assert_int_equal(eve_get(ID), 0x7c);
	}
	expect_remark("bt816/no-crystal");
}

TEST(bt816_clksel_and_oscillator_error)
{
	static const u32 clocks[] = { 72000, 75960, 68040 };

	for (u32 i = 0; i < 3; i++) {
		u32 before;

		FIT(.oscillator_error = i, .clksel_72 = i);
		BYTES(0x61, 0x46, 0);
		expect(i == 2 ? "bt816/clksel" : NULL);
		BYTES(0x61, 0x86, 0);
		expect(i == 1 ? "bt816/clksel" : NULL);
		BYTES(0x68, 0, 0);
		eve_boot();
		before = eve_get(CLOCK);
		now += MODEL_MS;
		assert_int_equal(eve_get(CLOCK) - before, clocks[i]);
	}
	BYTES(0x61, 0, 0);
	expect("bt816/clksel");
}

TEST(bt816_addresses_and_register_values)
{
	FIT();
	eve_boot();
	PUT(0xffffc, 1);
	PUT(PWM_HZ, 10000, 128);
	expect(NULL);
	PUT(0xffffd, 1);
	expect("bt816/address");
	eve_get(0x302010);
	expect("bt816/address");
	PUT(FREQUENCY, 60000000, 0);
	expect("bt816/address");
	PUT(ID, 0);
	expect("bt816/read-only");
	PUT(PWM_DUTY, 129);
	expect("bt816/register-value");
	PUT(PWM_HZ, 249);
	expect("bt816/register-value");
	PUT(HCYCLE, 4096);
	expect("bt816/register-value");
	PUT(DLSWAP, 3);
	expect("bt816/register-value");
	assert_int_equal(eve_get(HCYCLE), 548);
	PUT(GPIO, 0x80);
	assert_int_equal(eve_get(GPIOX), 0x8080);
}

TEST(bt816_active_low_leds_are_dark_only_when_told)
{
	FIT();
	assert_int_equal(leds(), 100);
	eve_light();
	assert_int_equal(leds(), 50);
	PUT(PWM_DUTY, 127);
	assert_int_equal(leds(), 1);
	PUT(PWM_DUTY, 128);
	BYTES(0x42, 0, 0);
	assert_int_equal(leds(), 0);
	BYTES(0x50, 0, 0);
	assert_int_equal(leds(), 100);
	BYTES(0x71, 0x32, 0);
	bt816_model_set_pd_n(&eve, false, now);
	assert_int_equal(leds(), 0);
	pulse_pd_n(5 * MODEL_MS, 0);
	assert_int_equal(leds(), 100);
	bt816_model_set_supply(&eve, false, now);
	assert_int_equal(leds(), 0);
}

TEST(bt816_backlight_switches)
{
	FIT(.backlight_active_high = 1);
	assert_int_equal(leds(), 0);
	eve_light();
	PUT(PWM_DUTY, 32);
	assert_int_equal(leds(), 25);
	BYTES(0x41, 0, 0);
	expect("bt816/pwm-frozen");
	assert_int_equal(leds(), 100);

	FIT(.disp_set_at_reset = 1, .vled_always_on = 1);
	assert_int_equal(leds(), 0);
	bt816_model_set_supply(&eve, false, now);
	assert_int_equal(leds(), 100);
}

TEST(bt816_sleep_keeps_registers_and_perhaps_ram)
{
	for (u32 loses = 0; loses < 2; loses++) {
		FIT(.sleep_loses_ram = loses);
		eve_light();
		PUT(PWM_DUTY, 0);
		BYTES(0x41, 0, 0);
		assert_int_equal(bt816_model_refresh_mhz(&eve), 0);
		BYTES(0, 0, 0);
		assert_int_equal(eve_get(PCLK), 6);
		expect(loses ? "bt816/unwritten-ram" : NULL);
	}
}

TEST(bt816_chip_reset_excuses_the_driver_until_it_resets)
{
	for (u32 reboots = 0; reboots < 2; reboots++) {
		FIT(.reset_reboots = reboots);
		eve_light();
		bt816_model_chip_reset(&eve, now);
		spi_hz = 30000000;
		PUT(0, 0);
		now += MODEL_SEC;
		assert_int_equal(eve_get(ID), reboots ? 0x7c : 0);
		assert_int_equal(eve_get(PCLK), 0);
		pulse_pd_n(5 * MODEL_MS, 20 * MODEL_MS);
		expect(NULL);
		BYTES(0, 0, 0);
		expect("bt816/boot-clock");
	}
}

TEST(bt816_warm_start_keeps_72_mhz_through_rst_pulse)
{
	for (int clksel = 0; clksel < 2; clksel++) {
		FIT(.warm_start = 1);
		assert_int_equal(eve_seen(0, 0), 0x2040c0);
		BYTES(0x42, 0, 0);
		if (clksel)
			BYTES(0x61, 0, 0);
		BYTES(0x68, 0, 0);
		eve_light();
		expect(clksel ? NULL : "bt816/frequency");
	}
}
