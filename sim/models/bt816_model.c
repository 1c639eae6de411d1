// SPDX-License-Identifier: GPL-2.0-only
/* BT816: rules, switches, the first state, and the passing of time. */

#include "bt816_private.h"

#define SHORTEST_BOOT_MS	42
/* Guesses: no measurement is known. */
#define DEFAULT_COPRO_KB_PER_S	100000
#define DEFAULT_INFLATE_KB_PER_S 20000
#define DEFAULT_COMMAND_NS	2000
/* 1 MiB in about 3.5 ms, as a user of Bridgetek's forum timed it. */
#define DEFAULT_CRC_KB_PER_S	300000
#define TOUCH_STEPS		1024

#define VIOLATION(name, meaning)	{ "bt816/" name, MODEL_VIOLATION, meaning }
#define REMARK(name, meaning)		{ "bt816/" name, MODEL_REMARK, meaning }

const struct model_rule bt816_model_rules[RULE_COUNT + 1] = {
	[RULE_SPI_MODE] = VIOLATION("spi-mode", "SPI is in mode 0"),
	[RULE_SPI_WIDTH] = VIOLATION("spi-width", "the data lines are those of REG_SPI_WIDTH"),
	[RULE_SPI_DUPLEX] = VIOLATION("spi-duplex", "in dual and quad, one side drives at a time"),
	[RULE_SPI_CLOCK] = VIOLATION("spi-clock", "SCK is at most 30 MHz"),
	[RULE_BOOT_CLOCK] = VIOLATION("boot-clock", "SCK is at most 11 MHz until boot is complete"),
	[RULE_READ_CLOCK] = VIOLATION("read-clock", "SCK is at most 11 MHz for reads"),
	[RULE_FRAMING] = VIOLATION("framing", "CS# frames one read, write or host command"),
	[RULE_HOST_COMMAND] = VIOLATION("host-command", "only documented host commands are sent"),
	[RULE_CLKSEL] = VIOLATION("clksel", "CLKSEL is sent in SLEEP, with a documented value"),
	[RULE_NO_CRYSTAL] = REMARK("no-crystal", "CLKEXT with no crystal stops the chip"),
	[RULE_PD_PULSE] = VIOLATION("pd-pulse", "PD_N is low for 5 ms"),
	[RULE_POWER_UP_WAIT] = VIOLATION("power-up-wait", "20 ms from supply or PD_N to SPI"),
	[RULE_WAKE_WAIT] = VIOLATION("wake-wait", "20 ms from leaving SLEEP to memory access"),
	[RULE_UNPOWERED] = VIOLATION("unpowered", "SPI needs the supply, and PD_N high"),
	[RULE_ASLEEP] = VIOLATION("asleep", "memory is reached only in ACTIVE"),
	[RULE_BOOT_ACCESS] = VIOLATION("boot-access", "the chip is left alone while it boots"),
	[RULE_BOOT_WRITE] = VIOLATION("boot-write", "nothing is written before boot is complete"),
	[RULE_PWM_FROZEN] = VIOLATION("pwm-frozen", "the PWM is steady before SLEEP or STANDBY"),
	[RULE_ADDRESS] = VIOLATION("address", "an access stays within one modelled region"),
	[RULE_READ_ONLY] = VIOLATION("read-only", "read-only registers are not written"),
	[RULE_REGISTER_VALUE] = VIOLATION("register-value", "values are within width and range"),
	[RULE_FREQUENCY] = VIOLATION("frequency", "REG_FREQUENCY matches the system clock"),
	[RULE_PANEL_SIZE] = VIOLATION("panel-size", "the size is that of the panel"),
	[RULE_PANEL_EDGE] = VIOLATION("panel-edge", "REG_PCLK_POL suits the panel"),
	[RULE_PANEL_TIMING] = VIOLATION("panel-timing", "clock and blanking suit the panel"),
	[RULE_PANEL_CLOCK] = VIOLATION("panel-clock", "the pixel clock runs while DISP is high"),
	[RULE_NO_LIST] = VIOLATION("no-list", "a list is swapped in before the picture starts"),
	[RULE_LIST_BUSY] = VIOLATION("list-busy", "RAM_DL is written only while DLSWAP reads 0"),
	[RULE_LIST_END] = VIOLATION("list-end", "a list ends with DISPLAY, within 2048 words"),
	[RULE_LIST_WORD] = VIOLATION("list-word", "list words are valid, and modelled"),
	[RULE_LINE_TIME] = VIOLATION("line-time", "each line is drawn within a line's clocks"),
	[RULE_LINE_MARGIN] = REMARK("line-margin", "a line takes over half of those clocks"),
	[RULE_BITMAP_SOURCE] = VIOLATION("bitmap-source", "bitmaps are aligned, and in RAM_G"),
	[RULE_UNWRITTEN_RAM] = VIOLATION("unwritten-ram", "RAM_G is written before it is seen"),
	[RULE_FIFO_OVERRUN] = VIOLATION("fifo-overrun", "the FIFO gets only what it has room for"),
	[RULE_FIFO_ALIGNMENT] = VIOLATION("fifo-alignment", "the FIFO gets whole words"),
	[RULE_COPRO_COMMAND] = VIOLATION("copro-command", "commands are known, and modelled"),
	[RULE_COPRO_OVERLAP] = VIOLATION("copro-overlap", "the blocks of CMD_MEMCPY are apart"),
	[RULE_COPRO_PATCH] = VIOLATION("copro-patch", "a reset patch pointer is restored"),
	[RULE_COPRO_RESET_WAIT] = VIOLATION("copro-reset-wait", "10 ms from its reset to commands"),
	[RULE_INFLATE_DATA] = VIOLATION("inflate-data", "CMD_INFLATE gets a valid zlib stream"),
	[RULE_INFLATE_LIMIT] = REMARK("inflate-limit", "a stream past the chip's limits faults"),
};

#define SWITCH(...)	MODEL_SWITCH(struct bt816_model_config, __VA_ARGS__)

const struct model_switch bt816_model_switches[] = {
	SWITCH(width, "width", 2048, "of a generic panel; 0 is the WF43W"),
	SWITCH(height, "height", 2048, "of a generic panel; 0 is the WF43W"),
	SWITCH(panel_pclk_pol, "panel-pclk-pol", 1, "the REG_PCLK_POL that a generic panel needs"),
	SWITCH(bt815, "bt815", 1, "the chip id says 15, not 16"),
	SWITCH(foreign_chip_id, "foreign-chip-id", 255, "the chip id says this, not 16"),
	SWITCH(foreign_reg_id, "foreign-reg-id", 255, "REG_ID says this, not 7C"),
	SWITCH(odd_read_back, "odd-read-back", 2,
	       "settings read back 0 as written, 1 with ones in their unused bits, 2 as zero"),
	SWITCH(crystal, "crystal", 1, "a 12 MHz crystal is fitted"),
	SWITCH(oscillator_error, "oscillator-error", 2,
	       "the internal oscillator is 0 exact, 1 fast by 5.5 %, 2 slow by 5.5 %"),
	SWITCH(clksel_72, "clksel-72", 2, "72 MHz is selected by 0 either value, 1 46, 2 86"),
	SWITCH(boot_ms, "boot-ms", 1000, "from ACTIVE until it has booted; 42 to 300 if in spec"),
	SWITCH(quiet_boot, "quiet-boot", 1, "any access during boot is a violation"),
	SWITCH(late_set_up, "late-set-up", 1, "writes are lost for 30 ms after it has booted"),
	SWITCH(fast_reads, "fast-reads", 1, "reads may run at 30 MHz, not 11"),
	SWITCH(dead_bus_ones, "dead-bus-ones", 1, "a chip that does not answer reads FF, not 00"),
	SWITCH(reset_reboots, "reset-reboots", 1, "a chip reset ends in ACTIVE, not SLEEP"),
	SWITCH(sleep_loses_ram, "sleep-loses-ram", 1, "SLEEP and STANDBY leave garbage in RAM_G"),
	SWITCH(disp_set_at_reset, "disp-set-at-reset", 1, "REG_GPIOX resets to 8000, not 0080"),
	SWITCH(backlight_active_high, "backlight-active-high", 1, "the LEDs light at pin high"),
	SWITCH(late_duty, "late-duty", 1, "a new duty takes up to a period to reach the pin"),
	SWITCH(vled_always_on, "vled-always-on", 1, "the LEDs have power when the chip has none"),
	SWITCH(swap_needs_pclk, "swap-needs-pclk", 1,
	       "with REG_PCLK 0, swaps after the first wait for the clock"),
	SWITCH(swap_copies, "swap-copies", 1, "a swap copies RAM_DL, and does not exchange it"),
	SWITCH(sample_centre, "sample-centre", 1,
	       "the transform maps the centre of a pixel, not its corner"),
	SWITCH(portrait_clockwise, "portrait-clockwise", 1, "REG_ROTATE 2 turns it clockwise"),
	SWITCH(copro_kb_per_s, "copro-kb-per-s", 10000000, "of copies and fills; 0 is 100000"),
	SWITCH(inflate_kb_per_s, "inflate-kb-per-s", 10000000, "of output; 0 is 20000"),
	SWITCH(crc_kb_per_s, "crc-kb-per-s", 10000000, "of CMD_MEMCRC; 0 is 300000"),
	SWITCH(copro_command_ns, "copro-command-ns", 1000000000,
	       "what each command takes besides; 0 is 2000"),
	SWITCH(inflate_window_bits, "inflate-window-bits", 15,
	       "a stream that declares a larger window faults; 0 is 15"),
	SWITCH(inflate_no_stored, "inflate-no-stored", 1, "a stored block faults"),
	SWITCH(inflate_no_adler, "inflate-no-adler", 1, "the Adler-32 is not checked"),
	SWITCH(memcpy_wrong, "memcpy-wrong", 1, "CMD_MEMCPY gets a byte of RAM_G wrong"),
	SWITCH(memset_wrong, "memset-wrong", 1, "CMD_MEMSET and CMD_MEMZERO do"),
	SWITCH(inflate_wrong, "inflate-wrong", 1, "CMD_INFLATE gets some bytes of RAM_G wrong"),
	SWITCH(copro_never_drains, "copro-never-drains", 1, "no command runs, even after a reset"),
#include "resistive_switches.h"
	SWITCH(touch_irq_early, "touch-irq-early", 1, "TOUCH fires before there is a sample"),
	SWITCH(touch_irq_on_release, "touch-irq-on-release", 1, "TOUCH fires on release too"),
	SWITCH(touch_conv_when_idle, "touch-conv-when-idle", 1, "CONVCOMPLETE fires with no touch"),
	SWITCH(touch_light_shows_xy, "touch-light-shows-xy", 1,
	       "RAW_XY and RZ show a touch that is lighter than RZTHRESH"),
	SWITCH(touch_torn_burst, "touch-torn-burst", 1, "RAW_XY is one sample older than RZ"),
	SWITCH(warm_start, "warm-start", 1, "a powered chip begins ACTIVE at 72 MHz, and lit"),
	SWITCH(warm_spi_width, "warm-spi-width", 2, "its SPI is then 0 single, 1 dual, 2 quad"),
	SWITCH(seed, "seed", ~0U, "of the garbage"),
	{ }
};

/* What a boot loader or a crashed kernel leaves. */
static void start_warm(struct bt816_model *m)
{
	/* CLEAR_COLOR_RGB, CLEAR, DISPLAY */
	static const u32 list[] = { 0x022040c0, 0x26000007, 0 };
	unsigned int i;

	m->multiplier = 6;
	m->external_clock = m->config.crystal;
	bt816_model_finish_boot(m);
	model_garbage(&m->random, m->ram_g + CHIP_ID, 4);

	for (i = 0; i < ARRAY_SIZE(list); i++)
		bt816_model_put_le32(m->lists[!m->shown_list] + 4 * i, list[i]);
	bt816_model_swap(m);

	REG(m, REG_FREQUENCY) = bt816_model_nominal_hz(m);
	REG(m, REG_HSIZE) = bt816_model_width(m);
	REG(m, REG_VSIZE) = bt816_model_height(m);
	REG(m, REG_HCYCLE) = bt816_model_width(m) + 68;
	REG(m, REG_VCYCLE) = bt816_model_height(m) + 20;
	REG(m, REG_PCLK_POL) = m->config.panel_pclk_pol;
	REG(m, REG_PCLK) = 7;
	REG(m, REG_GPIO) |= GPIO_DISP;
	REG(m, REG_GPIOX) |= GPIOX_DISP;
	REG(m, REG_PWM_DUTY) = m->config.backlight_active_high ? PWM_DUTY_FULL : 0;
	bt816_model_retime_scan(m);
	m->counters.swaps = 0;

	/* No host can know the width without trying. */
	REG(m, REG_SPI_WIDTH) = m->config.warm_spi_width;
	m->judge.excused = m->config.warm_spi_width;
}

void bt816_model_init(struct bt816_model *m, const struct bt816_model_config *config,
		      const struct model_log *log, bool powered)
{
	memset(m, 0, sizeof(*m));
	m->config = *config;
	model_limit_switches(bt816_model_switches, &m->config);
	if (!m->config.width || !m->config.height) {
		m->config.width = 0;
		m->config.height = 0;
		m->config.panel_pclk_pol = 1;
	}
	m->config.boot_ms = model_max(m->config.boot_ms, SHORTEST_BOOT_MS);
	m->config.copro_kb_per_s = m->config.copro_kb_per_s ?: DEFAULT_COPRO_KB_PER_S;
	m->config.inflate_kb_per_s = m->config.inflate_kb_per_s ?: DEFAULT_INFLATE_KB_PER_S;
	m->config.crc_kb_per_s = m->config.crc_kb_per_s ?: DEFAULT_CRC_KB_PER_S;
	m->config.copro_command_ns = m->config.copro_command_ns ?: DEFAULT_COMMAND_NS;
	model_judge_init(&m->judge, bt816_model_rules, log);
	m->random = m->config.seed;
	m->pd_n = true;
	m->link.lanes = 1;
	resistive_model_init(&m->touch.panel, &m->config.touch, TOUCH_STEPS, bt816_model_width(m),
			     bt816_model_height(m));

	bt816_model_lose_power(m, BT816_POWER_OFF);
	if (powered)
		m->power = BT816_POWER_SLEEP;
	if (powered && m->config.warm_start)
		start_warm(m);
}

static u64 next_due(const struct bt816_model *m)
{
	if (m->power == BT816_POWER_BOOTING && bt816_model_has_clock(m))
		return m->boot_at;
	if (m->power != BT816_POWER_ACTIVE)
		return MODEL_NEVER;
	return model_min(model_min(m->scan.swap_at, m->copro.done_at), bt816_model_next_sample(m));
}

void bt816_model_advance(struct bt816_model *m, u64 now)
{
	u64 due;

	for (due = next_due(m); due <= now; due = next_due(m)) {
		bool sample = due == bt816_model_next_sample(m);

		m->now = model_max(m->now, due);
		bt816_model_count_frames(m);

		if (m->power == BT816_POWER_BOOTING)
			bt816_model_finish_boot(m);
		else if (sample)
			bt816_model_sample(m);
		else if (due == m->scan.swap_at)
			bt816_model_swap(m);
		else
			bt816_model_run_copro(m);
		bt816_model_review(m);
	}

	m->now = model_max(m->now, now);
	bt816_model_count_frames(m);
	bt816_model_check_clocked(m);
}

u64 bt816_model_next_event(const struct bt816_model *m)
{
	bool can_fall = REG(m, REG_INT_EN) && !(REG(m, REG_INT_FLAGS) & REG(m, REG_INT_MASK));

	return can_fall ? next_due(m) : MODEL_NEVER;
}

bool bt816_model_int_n(struct bt816_model *m, u64 now)
{
	bt816_model_advance(m, now);

	/* With the core stopped, a touch pulls INT_N low whatever the registers say. */
	if ((m->power == BT816_POWER_SLEEP || m->power == BT816_POWER_STANDBY) &&
	    m->touch.panel.down)
		return false;
	return !REG(m, REG_INT_EN) || !(REG(m, REG_INT_FLAGS) & REG(m, REG_INT_MASK));
}

enum bt816_model_power bt816_model_power(struct bt816_model *m, u64 now)
{
	bt816_model_advance(m, now);
	return m->power;
}
