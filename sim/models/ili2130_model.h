/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The ILI2130 touch controller on an 800x480 panel, seen from I2C.
 *
 * Every call that takes the time first brings the chip up to it. Any such
 * call may change INT and the next event. A pulse can be over before a late
 * timer looks, so take edges from counters.pulses as well as from the level.
 */
#ifndef SIM_ILI2130_MODEL_H
#define SIM_ILI2130_MODEL_H

#include "model.h"

#define ILI2130_MODEL_ADDRESS	0x41
#define ILI2130_MODEL_WIDTH	800
#define ILI2130_MODEL_HEIGHT	480
#define ILI2130_MODEL_CONTACTS	10
#define ILI2130_MODEL_PACKET	64
/* In some formats, ten contacts take two packets. */
#define ILI2130_MODEL_REPORT	(2 * ILI2130_MODEL_PACKET)

enum ili2130_model_power {
	ILI2130_POWER_OFF,
	ILI2130_POWER_RESET,
	ILI2130_POWER_BOOTING,
	ILI2130_POWER_HUNG,
	ILI2130_POWER_SLEEP,
	ILI2130_POWER_IDLE,
	ILI2130_POWER_ACTIVE,
};

static inline const char *ili2130_power_name(enum ili2130_model_power power)
{
	static const char *const names[] = {
		[ILI2130_POWER_OFF] = "off",
		[ILI2130_POWER_RESET] = "reset",
		[ILI2130_POWER_BOOTING] = "booting",
		[ILI2130_POWER_HUNG] = "hung",
		[ILI2130_POWER_SLEEP] = "sleep",
		[ILI2130_POWER_IDLE] = "idle",
		[ILI2130_POWER_ACTIVE] = "active",
	};

	return names[power];
}

/* What a fault strikes, and what its value means. */
enum ili2130_model_fault {
	ILI2130_FAULT_BAD_CHECKSUM,	/* reports */
	ILI2130_FAULT_FOREIGN_ID,	/* reports; their first byte */
	ILI2130_FAULT_BAD_COUNT,	/* reports; their number of records */
	ILI2130_FAULT_BAD_CONTACT,	/* reports; the id in their first record */
	ILI2130_FAULT_LOST_RELEASE,	/* reports of a release, which are never made */
	ILI2130_FAULT_LOST_PULSE,	/* pulses of INT */
	ILI2130_FAULT_SHORT_READ,	/* reads; the bytes before the chip lets go of SDA */
	ILI2130_FAULT_NACK,		/* transfers */
	ILI2130_FAULT_COUNT
};

/* As a number of strikes: until the fault is injected again. */
#define ILI2130_FAULT_LASTS	(~0U)

/* Explained in ili2130_model_switches[]. */
struct ili2130_model_config {
	u32 boot_ms;
	u32 boot_pulse;
	u32 bootloader;
	u32 warm_start;
	u32 chip_id;
	u32 protocol_3;
	u32 protocol_patch;
	u32 reply_ms;
	u32 pulse_us;
	u32 report_after_pulse;
	u32 scan_ms;
	u32 report_on_change;
	u32 repeat_ms;
	u32 report_format;
	u32 no_checksum;
	u32 report_replaces_reply;
	u32 reply_replaces_report;
	u32 release_style;
	u32 release_repeats;
	u32 idle_read;
	u32 partial_read_continues;
	u32 sleep_nack;
	u32 range;
	u32 five_contacts;
	u32 reverse_records;
	u32 palm_flag;
	u32 dirty_padding;
	u32 seed;
};

struct ili2130_model_counters {
	u64 commands;
	u64 by_command[256];
	u64 reads;
	u64 nacks;
	u64 boots;
	u64 reports;
	/* Replaced by the next before the host read them. */
	u64 reports_missed;
	/* Falling edges of INT. */
	u64 pulses;
};

struct ili2130_model_contact {
	bool down;
	/* Reported as down; landed but not yet reported; lifted but not yet reported. */
	bool known, landed, lifted;
	u8 repeats;
	u16 x, y;
};

struct ili2130_model {
	struct ili2130_model_counters counters;		/* public, as of the last call */
	struct ili2130_model_config config;
	struct model_judge judge;
	enum ili2130_model_power power;
	u32 random;
	struct {
		u32 strikes;
		u8 value;
	} faults[ILI2130_FAULT_COUNT];
	u64 now;
	u64 off_until, reset_until, boot_at, reply_at, mode_at, scan_at, pulse_until;
	u64 repeat_until;
	bool supplied, unplugged, reset_n, changed, unread, reply_pending;
	u8 mode, function_mode;
	u8 read_pos;
	/* In bytes, of report[] and last_read[]. */
	u8 report_len, last_len;
	struct ili2130_model_contact contacts[ILI2130_MODEL_CONTACTS];
	u8 reply[ILI2130_MODEL_PACKET];
	u8 report[ILI2130_MODEL_REPORT];
	u8 last_read[ILI2130_MODEL_REPORT];
};

extern const struct model_rule ili2130_model_rules[];
extern const struct model_switch ili2130_model_switches[];

/* @powered: supplied and booted at time 0. /RST begins high. */
void ili2130_model_init(struct ili2130_model *m, const struct ili2130_model_config *config,
			const struct model_log *log, bool powered);
void ili2130_model_set_supply(struct ili2130_model *m, bool on, u64 now);
void ili2130_model_set_reset_n(struct ili2130_model *m, bool level, u64 now);
/* The cable carries the supply and every line. */
void ili2130_model_set_plugged(struct ili2130_model *m, bool plugged, u64 now);
/* The chip reboots by itself, after @dead_ns without enough voltage. */
void ili2130_model_chip_reset(struct ili2130_model *m, u64 dead_ns, u64 now);
/* The firmware stops, until /RST or the supply restarts it. */
void ili2130_model_hang(struct ili2130_model *m, u64 now);
/* For the next @strikes occasions; 0 ends the fault. */
void ili2130_model_inject(struct ili2130_model *m, enum ili2130_model_fault fault, u32 strikes,
			  u8 value, u64 now);

/* One I2C message each; true is ACK. @repeated_start: no STOP came before it. */
bool ili2130_model_write(struct ili2130_model *m, const u8 *buf, size_t len,
			 bool repeated_start, u32 hz, u64 now);
bool ili2130_model_read(struct ili2130_model *m, u8 *buf, size_t len,
			bool repeated_start, u32 hz, u64 now);

/* In panel pixels. False if the firmware has no such contact. */
bool ili2130_model_touch(struct ili2130_model *m, u32 id, bool down, u32 x, u32 y, u64 now);

void ili2130_model_advance(struct ili2130_model *m, u64 now);
/* When INT could next change with no further call, or MODEL_NEVER. */
u64 ili2130_model_next_event(const struct ili2130_model *m);
bool ili2130_model_int_n(struct ili2130_model *m, u64 now);
enum ili2130_model_power ili2130_model_power(struct ili2130_model *m, u64 now);

#endif
