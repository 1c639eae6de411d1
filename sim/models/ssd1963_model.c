// SPDX-License-Identifier: GPL-2.0-only
/* SSD1963: rules, switches, supply and resets. */

#include "ssd1963_private.h"

#define RESET_PULSE_NS		(100 * MODEL_US)
/* The datasheet gives no recovery time; no code in the field waits less. */
#define DEFAULT_RECOVERY_MS	3
#define DEFAULT_CRYSTAL_HZ	10000000

#define VIOLATION(name, meaning)	{ "ssd1963/" name, MODEL_VIOLATION, meaning }
#define REMARK(name, meaning)		{ "ssd1963/" name, MODEL_REMARK, meaning }

const struct model_rule ssd1963_model_rules[RULE_COUNT + 1] = {
	[RULE_WRITE_PULSE] = VIOLATION("write-pulse", "WR# is low for 13 ns and 1.5 clocks"),
	[RULE_WRITE_GAP] = VIOLATION("write-gap", "the bus rests 13 ns and 1.5 clocks after WR#"),
	[RULE_WRITE_BEFORE_READ] = VIOLATION("write-before-read",
					     "before a read, WR# is low for 80 ns and 9 clocks"),
	[RULE_READ_PULSE] = VIOLATION("read-pulse", "RD# is low for 80 ns and 9 clocks"),
	[RULE_READ_GAP] = VIOLATION("read-gap", "the bus rests 30 ns and 3.5 clocks after RD#"),
	[RULE_READ_ACCESS] = VIOLATION("read-access", "data is valid 32 ns after RD# falls"),
	[RULE_DATA_SETUP] = VIOLATION("data-setup", "data is steady 4 ns before WR# rises"),
	[RULE_DATA_HOLD] = VIOLATION("data-hold", "data is steady 1 ns after WR# rises"),
	[RULE_DC_SETUP] = VIOLATION("dc-setup", "D/C is steady 1 ns before a strobe"),
	[RULE_DC_HOLD] = VIOLATION("dc-hold", "D/C is steady until 2 ns after a strobe"),
	[RULE_CS_SETUP] = VIOLATION("cs-setup", "CS# is low 2 ns before a strobe"),
	[RULE_BOTH_STROBES] = VIOLATION("both-strobes", "RD# and WR# are never low together"),
	[RULE_CONTENTION] = VIOLATION("contention", "host and chip never drive the same line"),
	[RULE_RESET_PULSE] = VIOLATION("reset-pulse", "RESET# is low for 100 us with power up"),
	[RULE_RESET_WAIT] = VIOLATION("reset-wait", "the chip recovers from power-up or RESET#"),
	[RULE_COMMAND_WAIT] = VIOLATION("command-wait", "01, 10 and 11 take 5 ms"),
	[RULE_SLEEP_WAIT] = VIOLATION("sleep-wait",
				      "old revisions need 120 ms from 01 to 11 and 11 to 10"),
	[RULE_DEEP_SLEEP] = VIOLATION("deep-sleep", "nothing is written in deep sleep"),
	[RULE_UNKNOWN_COMMAND] = VIOLATION("unknown-command", "only documented commands are sent"),
	[RULE_PARAMETER_COUNT] = VIOLATION("parameter-count", "commands get all their bytes, only"),
	[RULE_PARAMETER_VALUE] = VIOLATION("parameter-value", "parameters are within their range"),
	[RULE_NOTHING_TO_READ] = VIOLATION("nothing-to-read", "reads fetch a reply, with D/C high"),
	[RULE_PLL_ORDER] = VIOLATION("pll-order", "the PLL is started before it is selected"),
	[RULE_PLL_LOCK] = VIOLATION("pll-lock", "the PLL locks before it is selected"),
	[RULE_PLL_RANGE] = VIOLATION("pll-range", "VCO is 250 to 800 MHz, the PLL 1 to 120 MHz"),
	[RULE_PLL_UNSET] = REMARK("pll-unset", "the PLL starts with its reset dividers"),
	[RULE_PLL_LATE] = REMARK("pll-late", "the dividers are set while the PLL runs"),
	[RULE_WARM_RESET] = VIOLATION("warm-reset",
				      "a warm 01 is off the PLL, with 20 ms on each side"),
	[RULE_WINDOW] = VIOLATION("window", "the window is in order, and its pixels are in RAM"),
	[RULE_WINDOW_OVERRUN] = VIOLATION("window-overrun", "a transfer ends with its window"),
	[RULE_PIXEL_FORMAT] = VIOLATION("pixel-format", "the pixel format fits the data lines"),
	[RULE_PARTIAL_PIXEL] = VIOLATION("partial-pixel", "a write ends on a whole pixel"),
	[RULE_PANEL_TYPE] = VIOLATION("panel-type", "depth, bus and sync levels suit the panel"),
	[RULE_PANEL_SIZE] = VIOLATION("panel-size", "the size is that of the panel"),
	[RULE_PANEL_EDGE] = VIOLATION("panel-edge", "the clock edge suits the panel"),
	[RULE_PANEL_TIMING] = VIOLATION("panel-timing", "clock and blanking suit the panel"),
	[RULE_UNWRITTEN_RAM] = VIOLATION("unwritten-ram", "RAM is written before it is seen"),
};

#define SWITCH(...)	MODEL_SWITCH(struct ssd1963_model_config, __VA_ARGS__)

const struct model_switch ssd1963_model_switches[] = {
	SWITCH(panel, "panel", SSD1963_PANEL_GENERIC, "0 WF70H, 1 WF57D, 2 generic"),
	SWITCH(width, "width", SSD1963_RAM_COLUMNS, "of a generic panel; 0 is 800"),
	SWITCH(height, "height", SSD1963_RAM_ROWS, "of a generic panel; 0 is 480"),
	SWITCH(panel_24bit, "panel-24bit", 1, "a generic panel has 24 data lines, not 18"),
	SWITCH(panel_edge, "panel-edge", 1, "the clock edge bit of B0 that a generic panel needs"),
	SWITCH(panel_bgr, "panel-bgr", 1, "red and blue are crossed on the way to the panel"),
	SWITCH(needs_gpio0, "needs-gpio0", 1, "the panel is dark unless GPIO0 is high"),
	SWITCH(eight_data_lines, "eight-data-lines", 1, "D15..D8 are not wired to the host"),
	SWITCH(crystal_hz, "crystal-hz", 50000000, "the reference clock; 0 is 10 MHz"),
	SWITCH(upright_rl_low, "upright-rl-low", 1, "the WF57D is upright with RL low"),
	SWITCH(upright_ud_high, "upright-ud-high", 1, "the WF57D is upright with UD high"),
	SWITCH(led_from_pwm, "led-from-pwm", 1, "the chip's PWM pin drives the LEDs"),
	SWITCH(soft_reset_loses_ram, "soft-reset-loses-ram", 1, "01 leaves garbage in RAM"),
	SWITCH(display_on_keeps_sleep_bit, "display-on-keeps-sleep-bit", 1,
	       "after 29 without 11, 0A reads 0C and not 1C"),
	SWITCH(read_upper_byte, "read-upper-byte", 2,
	       "D15..D8 of register reads: 0 low, 1 high, 2 garbage"),
	SWITCH(old_revision, "old-revision", 1,
	       "120 ms from 01 to 11 and from 11 to 10; B1 returns the TTL bit"),
	SWITCH(slow_pll_lock, "slow-pll-lock", 1, "the PLL locks in 100 ms, not 100 us"),
	SWITCH(late_pll_ignored, "late-pll-ignored", 1, "E2 does nothing while the PLL runs"),
	SWITCH(warm_reset_fails, "warm-reset-fails", 1,
	       "01 on the PLL, unless right after E0 03, spoils the picture until a 01 without it"),
	SWITCH(reset_recovery_ms, "reset-recovery-ms", 10, "after power-up or RESET#; 0 is 3"),
	SWITCH(transpose_swaps_order, "transpose-swaps-order", 1,
	       "bit 5 of 36 exchanges bits 6 and 7, as table 7-2 draws it"),
	SWITCH(bgr_on_host_side, "bgr-on-host-side", 1,
	       "bit 3 of 36 acts on RAM transfers, not at scan-out"),
	SWITCH(scanline_from_visible, "scanline-from-visible", 1,
	       "45 counts from the first visible line, not from the sync pulse"),
	SWITCH(scan_runs_on, "scan-runs-on", 1,
	       "the scan runs while the display is off, so that 29 does not start a frame"),
	SWITCH(odd_scanline, "odd-scanline", 3,
	       "45 reads: 0 the line, 1 always 100, 2 any line at random, 3 half the line"),
	SWITCH(update_gap_ms, "update-gap-ms", 1000,
	       "writes and scrolls less than this apart are judged together for tearing"),
	SWITCH(hasty_strobes_fail, "hasty-strobes-fail", 1,
	       "a write pulse that is too short is lost, and such a read pulse gets garbage"),
	SWITCH(odd_id, "odd-id", 1, "A1 reads 01 61 61 61 61, as one user reports"),
	SWITCH(odd_read_back, "odd-read-back", 2,
	       "replies other than A1's: 0 the datasheet's, 1 with bits inverted, 2 zeros"),
	SWITCH(ram_read_dummy, "ram-read-dummy", 1, "the first read after 2E or 3E is garbage"),
	SWITCH(lines_keep_level, "lines-keep-level", 1,
	       "the data lines keep a reply after RD# has risen, as with a bus keeper"),
	SWITCH(warm_start, "warm-start", 2,
	       "a powered chip begins lit, on its PLL and in a RAM write; with 2, scrolled too"),
	SWITCH(seed, "seed", ~0U, "of the garbage"),
	{ }
};

static const struct {
	u8 opcode;
	u8 params[8];
} reset_values[] = {
	{ SET_GAMMA_CURVE, { 0x08 } },
	{ SET_LCD_MODE, { 0x00, 0x20, 0x02, 0x7f, 0x01, 0xdf, 0x00 } },
	{ SET_HORI_PERIOD, { 0x02, 0xaf, 0x00, 0x20, 0x07 } },
	{ SET_VERT_PERIOD, { 0x01, 0xef, 0x00, 0x04, 0x01 } },
	{ SET_POST_PROC, { 0x40, 0x80, 0x40, 0x00 } },
	{ SET_DBC_CONF, { 0x40 } },
	{ SET_LSHIFT_FREQ, { 0x07, 0xff, 0xff } },
	{ SET_PIXEL_DATA_INTERFACE, { 0x05 } },
};

/* Everything but the PLL (E0 to E5) and RAM. */
static void reset_registers(struct ssd1963_model *m)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(m->regs); i++)
		if (i < SET_PLL || i > SET_DEEP_SLEEP)
			memset(m->regs[i], 0, sizeof(m->regs[i]));
	for (i = 0; i < ARRAY_SIZE(reset_values); i++)
		memcpy(m->regs[reset_values[i].opcode], reset_values[i].params,
		       sizeof(reset_values[i].params));

	memset(&m->transfer, 0, sizeof(m->transfer));
	memset(&m->update, 0, sizeof(m->update));
	m->asleep = true;
	m->display_on = false;
	m->gpio0_awake = false;
	m->partial = false;
	m->scrolling = false;
	m->inverted = false;
	m->idle = false;
	m->tear_on = false;
	m->unwritten_reported = false;
	m->command = NOP;
	m->expected = 0;
	m->received = 0;
	m->reply_len = 0;
	m->reply_pos = 0;
	m->wake_from = 0;
	m->sleep_from = 0;
}

void ssd1963_model_end_excuse(struct ssd1963_model *m)
{
	m->judge.excused = m->hampered;
	m->start_spoilt = m->hampered;
}

void ssd1963_model_soft_reset(struct ssd1963_model *m)
{
	if (!m->start_spoilt)
		ssd1963_model_end_excuse(m);
	reset_registers(m);
	if (m->config.soft_reset_loses_ram)
		ssd1963_model_lose_ram(m);
}

static void hard_reset(struct ssd1963_model *m)
{
	memset(m->regs, 0, sizeof(m->regs));
	reset_registers(m);
	ssd1963_model_lose_ram(m);

	m->pll = (struct ssd1963_model_pll){ .m = 0x2d, .n = 0x03 };
	m->regs[SET_PLL_MN][0] = m->pll.m;
	m->regs[SET_PLL_MN][1] = m->pll.n;
	m->deep_sleep = false;
	m->scan_spoilt = false;
	m->busy_until = 0;

	m->bus.writing = false;
	m->bus.reading = false;
	m->bus.after_write = false;
	m->bus.after_read = false;
	m->bus.data_held_until = 0;
	m->bus.dc_held_until = 0;
	ssd1963_model_retime_bus(m);
}

static void begin_recovery(struct ssd1963_model *m)
{
	m->busy_until = m->now + m->config.reset_recovery_ms * MODEL_MS;
	m->busy_rule = RULE_RESET_WAIT;
}

void ssd1963_model_reset_pin(struct ssd1963_model *m, bool level)
{
	if (!m->supplied)
		return;

	if (level) {
		model_waited(&m->judge, RULE_RESET_PULSE, "RESET# rising", m->now, m->reset_until);
		begin_recovery(m);
	} else {
		ssd1963_model_end_excuse(m);
		m->reset_until = m->now + RESET_PULSE_NS;
		hard_reset(m);
	}
}

void ssd1963_model_set_supply(struct ssd1963_model *m, bool on, u64 now_ns)
{
	m->now = model_max(m->now, now_ns);
	if (on == m->supplied)
		return;

	m->supplied = on;
	ssd1963_model_end_excuse(m);
	hard_reset(m);
	m->reset_until = m->now + RESET_PULSE_NS;
	begin_recovery(m);
}

void ssd1963_model_chip_reset(struct ssd1963_model *m, u64 now_ns)
{
	m->now = model_max(m->now, now_ns);
	m->judge.excused = true;
	if (!m->display_on)
		m->start_spoilt = true;
	hard_reset(m);
}

void ssd1963_model_set_hampered(struct ssd1963_model *m, bool on)
{
	m->hampered = on;
	if (on) {
		m->judge.excused = true;
		m->start_spoilt = true;
	}
}

static void put_be16(u8 *bytes, u32 value)
{
	bytes[0] = value >> 8;
	bytes[1] = value;
}

/* What a boot loader or a crashed kernel leaves: a picture, and half an update. */
static void start_warm(struct ssd1963_model *m)
{
	const struct ssd1963_model_config *config = &m->config;
	bool small = config->panel == SSD1963_PANEL_WF57D;
	u32 htotal = config->width + (small ? 121 : 256), vtotal = config->height + 25;
	u8 *lcd = m->regs[SET_LCD_MODE], *fpr = m->regs[SET_LSHIFT_FREQ];
	u32 x, y, ratio;

	if (!small)
		vtotal += 20;

	m->pll.control = PLL_ENABLE | PLL_SELECT;
	m->pll.programmed = true;
	m->pll.selected_by = MODEL_NEVER;
	m->pll.m = model_min(300000000 / config->crystal_hz, 256) - 1;
	m->pll.n = 2;
	m->regs[SET_PLL_MN][0] = m->pll.m;
	m->regs[SET_PLL_MN][1] = m->pll.n;
	ssd1963_model_retime_bus(m);

	lcd[0] = config->panel_24bit << 5 | config->panel_edge << 2;
	put_be16(lcd + 2, config->width - 1);
	put_be16(lcd + 4, config->height - 1);
	put_be16(m->regs[SET_HORI_PERIOD], htotal - 1);
	put_be16(m->regs[SET_HORI_PERIOD] + 2, 68);
	put_be16(m->regs[SET_VERT_PERIOD], vtotal - 1);
	put_be16(m->regs[SET_VERT_PERIOD] + 2, 19);
	ratio = div64_u64((u64)htotal * vtotal * 60 << 20, ssd1963_model_system_hz(m));
	fpr[0] = ratio >> 16;
	put_be16(fpr + 1, ratio);

	for (y = 0; y < config->height; y++)
		for (x = 0; x < config->width; x++)
			m->ram[y][x] = PIXEL_WRITTEN | 0x2040c0;

	m->regs[SET_PIXEL_DATA_INTERFACE][0] = 0x03;
	m->regs[SET_ADDRESS_MODE][0] = MODE_FLIP_HORIZONTAL;
	put_be16(m->regs[SET_COLUMN_ADDRESS] + 2, config->width - 1);
	put_be16(m->regs[SET_PAGE_ADDRESS] + 2, config->height - 1);
	if (config->warm_start == 2) {
		put_be16(m->regs[SET_SCROLL_AREA] + 2, config->height);
		put_be16(m->regs[SET_SCROLL_START], config->height / 3);
		m->scrolling = true;
	}
	m->asleep = false;
	m->display_on = true;
	m->gpio0_awake = true;
	m->command = WRITE_MEMORY_START;
	ssd1963_model_begin_transfer(m, true, true);
	m->transfer.write.across = config->height / 2;
}

static void fill_in_defaults(struct ssd1963_model_config *config)
{
	bool small = config->panel == SSD1963_PANEL_WF57D;

	if (config->panel != SSD1963_PANEL_GENERIC) {
		config->width = small ? 320 : 800;
		config->height = small ? 240 : 480;
		config->panel_24bit = 0;
		config->panel_edge = small;
	}
	config->width = config->width ?: 800;
	config->height = config->height ?: 480;
	config->crystal_hz = model_max(config->crystal_hz ?: DEFAULT_CRYSTAL_HZ, 2500000);
	config->reset_recovery_ms = config->reset_recovery_ms ?: DEFAULT_RECOVERY_MS;
}

void ssd1963_model_init(struct ssd1963_model *m, const struct ssd1963_model_config *config,
			const struct model_log *log, bool powered, u32 pins)
{
	memset(m, 0, sizeof(*m));
	m->config = *config;
	model_limit_switches(ssd1963_model_switches, &m->config);
	fill_in_defaults(&m->config);
	model_judge_init(&m->judge, ssd1963_model_rules, log);
	m->random = m->config.seed;
	m->supplied = powered;
	m->bus.pins = pins;

	hard_reset(m);
	if (m->config.warm_start && powered && (pins & SSD1963_PIN_RESET_N))
		start_warm(m);
}

enum ssd1963_model_power ssd1963_model_power(const struct ssd1963_model *m)
{
	if (!m->supplied)
		return SSD1963_POWER_OFF;
	if (!(m->bus.pins & SSD1963_PIN_RESET_N))
		return SSD1963_POWER_RESET;
	if (m->deep_sleep)
		return SSD1963_POWER_DEEP_SLEEP;
	if (m->display_on)
		return SSD1963_POWER_DISPLAY_ON;
	return m->asleep ? SSD1963_POWER_SLEEP : SSD1963_POWER_DISPLAY_OFF;
}
