/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The SSD1963 and its panel, seen from the pins of a 16-bit 8080 bus.
 *
 * There are two clocks. Strobe widths, setup and hold are judged on wire_ns,
 * which only the driver's busy delays and the host's cost advance. Waits of
 * 100 us and more are judged on now_ns, wall time, which may be stale on
 * data-line changes and on the WR# edges of pixel data.
 */
#ifndef SIM_SSD1963_MODEL_H
#define SIM_SSD1963_MODEL_H

#include "model.h"

/* Physical levels. */
#define SSD1963_PIN_DATA	0xffffU
#define SSD1963_PIN_DC		BIT(16)
#define SSD1963_PIN_WR_N	BIT(17)
#define SSD1963_PIN_RD_N	BIT(18)
#define SSD1963_PIN_CS_N	BIT(19)
#define SSD1963_PIN_RESET_N	BIT(20)
#define SSD1963_PIN_RL		BIT(21)
#define SSD1963_PIN_UD		BIT(22)
#define SSD1963_PINS_IDLE	(SSD1963_PIN_WR_N | SSD1963_PIN_RD_N | SSD1963_PIN_CS_N | \
				 SSD1963_PIN_RESET_N | SSD1963_PIN_RL)

#define SSD1963_RAM_COLUMNS	864
#define SSD1963_RAM_ROWS	480

enum ssd1963_model_panel {
	SSD1963_PANEL_WF70H,
	SSD1963_PANEL_WF57D,
	SSD1963_PANEL_GENERIC,
};

enum ssd1963_model_power {
	SSD1963_POWER_OFF,
	SSD1963_POWER_RESET,
	SSD1963_POWER_DEEP_SLEEP,
	SSD1963_POWER_SLEEP,
	SSD1963_POWER_DISPLAY_OFF,
	SSD1963_POWER_DISPLAY_ON,
};

static inline const char *ssd1963_power_name(enum ssd1963_model_power power)
{
	static const char *const names[] = {
		[SSD1963_POWER_OFF] = "off",
		[SSD1963_POWER_RESET] = "reset",
		[SSD1963_POWER_DEEP_SLEEP] = "deep-sleep",
		[SSD1963_POWER_SLEEP] = "sleep",
		[SSD1963_POWER_DISPLAY_OFF] = "display-off",
		[SSD1963_POWER_DISPLAY_ON] = "active",
	};

	return names[power];
}

/* Explained in ssd1963_model_switches[]. */
struct ssd1963_model_config {
	u32 panel;
	u32 width;
	u32 height;
	u32 panel_24bit;
	u32 panel_edge;
	u32 panel_bgr;
	u32 needs_gpio0;
	u32 eight_data_lines;
	u32 crystal_hz;
	u32 upright_rl_low;
	u32 upright_ud_high;
	u32 led_from_pwm;
	u32 soft_reset_loses_ram;
	u32 display_on_keeps_sleep_bit;
	u32 read_upper_byte;
	u32 old_revision;
	u32 slow_pll_lock;
	u32 late_pll_ignored;
	u32 warm_reset_fails;
	u32 reset_recovery_ms;
	u32 transpose_swaps_order;
	u32 bgr_on_host_side;
	u32 scanline_from_visible;
	u32 scan_runs_on;
	u32 odd_scanline;
	u32 update_gap_ms;
	u32 hasty_strobes_fail;
	u32 odd_id;
	u32 odd_read_back;
	u32 ram_read_dummy;
	u32 lines_keep_level;
	u32 warm_start;
	u32 seed;
};

struct ssd1963_model_counters {
	u64 strobes;
	u64 commands;
	u64 pixels;
	/*
	 * Scanned frames that showed some rows of one RAM write (2C or 3C) and
	 * not yet the others. The write is taken to last its wire time. With
	 * the switch update-gap-ms, the same for a group of writes and scrolls.
	 */
	u64 torn_frames;
};

struct ssd1963_model_bus {
	u32 pins;
	u16 host_drives;
	u16 read_data;
	bool writing, reading;
	bool after_read;
	bool after_write;
	/* Wire times. */
	u64 wire, strobe_at, idle_at;
	u64 data_settled_at, dc_settled_at, cs_settled_at;
	u64 data_held_until, dc_held_until;
	u64 write_low_ns;
	/* Minimum widths at the present system clock. */
	u32 write_ns, read_low_ns, read_high_ns;
};

struct ssd1963_model_pll {
	u8 control;
	u8 m, n;
	bool programmed;
	u64 locked_at;
	/* The number of the command that made it the system clock. */
	u64 selected_by;
	/* When the chip has settled on the reference clock again; 0 after the next 01. */
	u64 left_until;
};

struct ssd1963_model_cursor {
	u32 along, across;
};

struct ssd1963_model_transfer {
	bool writing, reading;
	bool dummy_due;
	u32 column, row, columns, rows;
	struct ssd1963_model_cursor write, read;
	u32 bits;
	u8 bit_count;
	u64 began_now, began_wire;
};

/* The changes that should reach the panel together, and the frames that first show some. */
struct ssd1963_model_update {
	bool begun;
	u64 first_frame, last_frame;
	u64 changed_at;
	/* For each line, how far below it the row lies that it shows. */
	s32 shifts[SSD1963_RAM_ROWS];
};

struct ssd1963_model {
	struct ssd1963_model_counters counters;		/* public */
	struct ssd1963_model_bus bus;
	struct ssd1963_model_transfer transfer;
	struct ssd1963_model_update update;
	struct ssd1963_model_config config;
	struct model_judge judge;
	struct ssd1963_model_pll pll;
	u32 random;
	u32 led;
	u64 now;
	u64 reset_until, busy_until, wake_from, sleep_from, scan_epoch;
	int busy_rule;
	bool supplied, deep_sleep, asleep, display_on, gpio0_awake;
	bool partial, scrolling, inverted, idle, tear_on;
	bool unwritten_reported;
	bool hampered, start_spoilt;
	/* See the switch warm-reset-fails. */
	bool scan_spoilt;
	u8 dummy_reads;
	u8 command, expected, received;
	u8 params[9];
	u8 reply[9];
	u8 reply_len, reply_pos;
	/* The parameters last given to each command. */
	u8 regs[256][9];
	/* RGB888, and a flag in the top byte once the host has written the pixel. */
	u32 ram[SSD1963_RAM_ROWS][SSD1963_RAM_COLUMNS];
};

extern const struct model_rule ssd1963_model_rules[];
extern const struct model_switch ssd1963_model_switches[];

/* @powered: supplied and settled at time 0. @pins: their levels then. */
void ssd1963_model_init(struct ssd1963_model *m, const struct ssd1963_model_config *config,
			const struct model_log *log, bool powered, u32 pins);
void ssd1963_model_set_supply(struct ssd1963_model *m, bool on, u64 now_ns);
/*
 * After a fault, violations are excused until the host starts afresh: with a RESET#
 * pulse, a power cycle or command 01. If the fault may have struck a start-up, a 01
 * may be that start-up's own, so it takes a start of the PLL after E2 instead.
 * While they are excused, the rules of reading still give remarks.
 */
void ssd1963_model_chip_reset(struct ssd1963_model *m, u64 now_ns);
/* For a lasting fault between the host and the chip. It ends as a fault in a start-up. */
void ssd1963_model_set_hampered(struct ssd1963_model *m, bool on);
/* 0 to 100, from a LED driver outside the module. */
void ssd1963_model_set_led(struct ssd1963_model *m, u32 level, u64 now_ns);

void ssd1963_model_set_pins(struct ssd1963_model *m, u32 pins, u64 wire_ns, u64 now_ns);
/* Which of D15..D0 are outputs of the host; none at first. */
void ssd1963_model_set_host_drive(struct ssd1963_model *m, u16 lines);
/* The host samples D15..D0. False, with @data untouched, if they do not carry a reply. */
bool ssd1963_model_get_data(struct ssd1963_model *m, u64 wire_ns, u16 *data);
/* True while data strobes carry pixels, so that now_ns need not be fresh for them. */
static inline bool ssd1963_model_in_pixels(const struct ssd1963_model *m)
{
	return m->transfer.writing;
}

u32 ssd1963_model_width(const struct ssd1963_model *m);
u32 ssd1963_model_height(const struct ssd1963_model *m);
/* Fills width x height x 3 bytes. An 18-bit panel (both Winstar ones) cuts colours to 0xfc. */
void ssd1963_model_glass(struct ssd1963_model *m, u64 now_ns, u8 *rgb);
u32 ssd1963_model_backlight(struct ssd1963_model *m, u64 now_ns);
/* In millihertz; 0 unless the display is on. */
u32 ssd1963_model_refresh_mhz(const struct ssd1963_model *m);
enum ssd1963_model_power ssd1963_model_power(const struct ssd1963_model *m);

#endif
