/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The BT816 with its panel, backlight and resistive sensor, seen from SPI.
 *
 * Every call that takes the time first brings the chip up to it. Any such
 * call may change INT_N and the next event. A time that has passed means now.
 */
#ifndef SIM_BT816_MODEL_H
#define SIM_BT816_MODEL_H

#include "resistive_model.h"

#define BT816_RAM_G_BYTES	0x100000
#define BT816_RAM_DL_BYTES	0x2000
#define BT816_RAM_CMD_BYTES	0x1000
#define BT816_REG_BYTES		0x580
#define BT816_FAULT_TEXT_BYTES	128
#define BT816_HANDLES		32
#define BT816_CHUNK_BYTES	4096
#define BT816_ZLIB_BYTES	0xc000

enum bt816_model_power {
	BT816_POWER_OFF,
	BT816_POWER_DOWN,
	BT816_POWER_SLEEP,
	BT816_POWER_STANDBY,
	BT816_POWER_BOOTING,
	BT816_POWER_ACTIVE,
};

static inline const char *bt816_power_name(enum bt816_model_power power)
{
	static const char *const names[] = {
		[BT816_POWER_OFF] = "off",
		[BT816_POWER_DOWN] = "powerdown",
		[BT816_POWER_SLEEP] = "sleep",
		[BT816_POWER_STANDBY] = "standby",
		[BT816_POWER_BOOTING] = "booting",
		[BT816_POWER_ACTIVE] = "active",
	};

	return names[power];
}

/* What it takes to end a latch-up. */
enum bt816_model_latch {
	BT816_LATCH_NONE,
	BT816_LATCH_UNTIL_PD_N,
	BT816_LATCH_UNTIL_POWER_OFF,
};

/* Explained in bt816_model_switches[]. With no size, the panel is the WF43W's. */
struct bt816_model_config {
	u32 width;
	u32 height;
	u32 panel_pclk_pol;
	u32 bt815;
	u32 foreign_chip_id;
	u32 foreign_reg_id;
	u32 odd_read_back;
	u32 crystal;
	u32 oscillator_error;
	u32 clksel_72;
	u32 boot_ms;
	u32 quiet_boot;
	u32 late_set_up;
	u32 fast_reads;
	u32 dead_bus_ones;
	u32 reset_reboots;
	u32 sleep_loses_ram;
	u32 disp_set_at_reset;
	u32 backlight_active_high;
	u32 late_duty;
	u32 vled_always_on;
	u32 swap_needs_pclk;
	u32 swap_copies;
	u32 sample_centre;
	u32 portrait_clockwise;
	u32 copro_kb_per_s;
	u32 inflate_kb_per_s;
	u32 crc_kb_per_s;
	u32 copro_command_ns;
	u32 inflate_window_bits;
	u32 inflate_no_stored;
	u32 inflate_no_adler;
	u32 memcpy_wrong;
	u32 memset_wrong;
	u32 inflate_wrong;
	u32 copro_never_drains;
	struct resistive_config touch;
	u32 touch_irq_early;
	u32 touch_irq_on_release;
	u32 touch_conv_when_idle;
	u32 touch_light_shows_xy;
	u32 touch_torn_burst;
	u32 warm_start;
	u32 warm_spi_width;
	u32 seed;
};

struct bt816_model_counters {
	u64 bytes;
	u64 transactions;
	u64 host_commands;
	u64 copro_commands;
	/* Copies out of RAM_G only, so that reading REG_CLOCK is not one. */
	u64 copro_copies;
	u64 copro_fills;
	u64 copro_inflates;
	u64 ram_g_bytes;
	u64 frames;
	u64 swaps;
	/* Scanned frames during which RAM_G that the shown list reads was written. */
	u64 torn_frames;
};

struct bt816_model_link {
	bool selected;
	bool refused;
	/* A read of address 0, which is also ACTIVE. */
	bool wakes;
	bool clock_reported;
	u8 lanes;
	u8 width, dummies;
	u8 header[3];
	u32 count;
	u32 hz;
	u32 start, address;
	/* The register being read or written. */
	u8 word[4];
	u8 word_bytes;
};

struct bt816_model_handle {
	u32 source;
	u32 layout, layout_h;
	u32 size, size_h;
};

struct bt816_model_scan {
	u64 epoch, frame_ns;
	u64 counted;
	u64 swap_at;
	u64 torn_in;
	/* When the panel has been enabled without a clock for too long, or 0. */
	u64 clock_due;
	bool has_list;
	bool recheck;
	bool unwritten_reported;
	/* A bit for each byte of RAM_G that the shown list reads. */
	u64 shown[BT816_RAM_G_BYTES / 64];
	struct bt816_model_handle handles[BT816_HANDLES];
};

enum bt816_model_inflate_outcome {
	BT816_INFLATE_MORE,
	BT816_INFLATE_DONE,
	BT816_INFLATE_BAD,
	BT816_INFLATE_UNABLE,
};

struct bt816_model_inflate {
	bool active, wrong, in_trailer;
	u8 last_byte;
	/* Bytes of the FIFO's first word that earlier steps took. */
	u8 skip;
	u32 start, length;
	/* The step that is under way. */
	u32 taken, made;
	enum bt816_model_inflate_outcome outcome;
	const char *error;
};

struct bt816_model_copro {
	bool faulted, stuck, corrupt_next;
	/* It has stopped through no mistake of the driver. */
	bool blameless;
	struct bt816_model_inflate inflate;
	u64 ready_at, done_at;
	u32 inline_address, inline_left;
	u8 patch_pointer[2];
	u8 fault_text[BT816_FAULT_TEXT_BYTES];
};

struct bt816_model_touch {
	struct resistive_model panel;
	bool sensed;
	u32 late_xy;
	u64 one_shot_at;
};

struct bt816_model {
	struct bt816_model_counters counters;		/* public, as of the last call */
	struct bt816_model_config config;
	struct model_judge judge;
	struct bt816_model_link link;
	struct bt816_model_scan scan;
	struct bt816_model_copro copro;
	struct bt816_model_touch touch;
	enum bt816_model_power power;
	enum bt816_model_latch latch;
	u32 random;
	u64 now;
	u64 pd_until, ready_at, awake_at, boot_at, clock_epoch, deaf_until, duty_at;
	bool pd_n, booted, external_clock, frozen_high, io2_io3_cut, copro_jammed;
	u8 multiplier;
	u8 backlight_pull;
	u8 gpio_inputs;
	u32 regs[BT816_REG_BYTES / 4];
	u8 shown_list;
	u8 lists[2][BT816_RAM_DL_BYTES];
	u8 ram_cmd[BT816_RAM_CMD_BYTES];
	u8 ram_g[BT816_RAM_G_BYTES];
	u64 written[BT816_RAM_G_BYTES / 64];
	/* What the coprocessor is about to write. */
	u8 chunk[BT816_CHUNK_BYTES];
	u64 zlib[BT816_ZLIB_BYTES / 8];
};

extern const struct model_rule bt816_model_rules[];
extern const struct model_switch bt816_model_switches[];

/* @powered: supplied and settled (in SLEEP) at time 0. PD_N and CS# begin high. */
void bt816_model_init(struct bt816_model *m, const struct bt816_model_config *config,
		      const struct model_log *log, bool powered);
void bt816_model_set_supply(struct bt816_model *m, bool on, u64 now);
void bt816_model_set_pd_n(struct bt816_model *m, bool level, u64 now);
/* Violations are excused until the next PD_N pulse, RST_PULSE, PWRDOWN or power cycle. */
void bt816_model_chip_reset(struct bt816_model *m, u64 now);
/* The supply dips: that excuses as much, and the chip hears nothing for its power-up time. */
void bt816_model_brown_out(struct bt816_model *m, u64 now);
/* The picture stops, and the chip hears nothing. */
void bt816_model_latch_up(struct bt816_model *m, enum bt816_model_latch latch, u64 now);
/* Inverts bit 0 of a byte of RAM_G or of a register, which excuses as a chip reset does. */
void bt816_model_upset(struct bt816_model *m, u32 address, u64 now);
/* The coprocessor faults through no mistake of the driver, and zeroes REG_PCLK. */
void bt816_model_copro_fault(struct bt816_model *m, u64 now);
/* The FIFO stops draining, with no fault code, until the coprocessor is reset. */
void bt816_model_copro_stick(struct bt816_model *m, u64 now);
/* The same, until the whole chip is reset. */
void bt816_model_copro_jam(struct bt816_model *m, u64 now);
/* The next CMD_INFLATE writes some wrong bytes, unless the coprocessor is reset first. */
void bt816_model_copro_corrupt(struct bt816_model *m, u64 now);

/* @selected: CS# is low. */
void bt816_model_select(struct bt816_model *m, bool selected, u64 now);
/* Data lines that the following transfers use: 1 (at first), 2 or 4. */
void bt816_model_set_lanes(struct bt816_model *m, u32 lanes);
/* From now on quad transfers are garbled, and excuse violations as a chip reset does. */
void bt816_model_cut_io2_io3(struct bt816_model *m);
/* The wires have changed a bit. That excuses violations as a chip reset does. */
void bt816_model_excuse(struct bt816_model *m);
/* So does this: the rest of the transaction that is under way does not arrive. */
void bt816_model_miss(struct bt816_model *m);
/* @tx NULL sends zeros; @rx may be NULL. @spi_mode is 0 to 3. */
void bt816_model_transfer(struct bt816_model *m, const u8 *tx, u8 *rx, size_t len,
			  u32 hz, u32 spi_mode, u64 now);

void bt816_model_advance(struct bt816_model *m, u64 now);
/* When INT_N could next change with no further call, or MODEL_NEVER. */
u64 bt816_model_next_event(const struct bt816_model *m);
bool bt816_model_int_n(struct bt816_model *m, u64 now);
/* The levels that the board puts on GPIO0 to GPIO3, a bit for each. They begin low. */
void bt816_model_set_gpio_inputs(struct bt816_model *m, u8 levels);

/* In panel pixels. */
void bt816_model_touch(struct bt816_model *m, bool down, u32 x, u32 y, u64 now);
/* The resistance of this and later touches; 600 at first, and 0 is the hardest press. */
void bt816_model_set_touch_rz(struct bt816_model *m, u32 rz, u64 now);

u32 bt816_model_width(const struct bt816_model *m);
u32 bt816_model_height(const struct bt816_model *m);
/* Fills width x height x 3 bytes. */
void bt816_model_glass(struct bt816_model *m, u64 now, u8 *rgb);
u32 bt816_model_backlight(struct bt816_model *m, u64 now);
/* The name of register @index, or NULL after the last. Unlike a read, this changes nothing. */
const char *bt816_model_peek(const struct bt816_model *m, unsigned int index, u32 *address,
			     u32 *value);
u32 bt816_model_pwm_hz(const struct bt816_model *m);
/* In millihertz; 0 unless it is scanning. */
u32 bt816_model_refresh_mhz(const struct bt816_model *m);
enum bt816_model_power bt816_model_power(struct bt816_model *m, u64 now);

#endif
