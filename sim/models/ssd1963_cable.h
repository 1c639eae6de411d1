/* SPDX-License-Identifier: GPL-2.0-only */
/* The wires between a host and an SSD1963, and what can be wrong with them. */
#ifndef SIM_SSD1963_CABLE_H
#define SIM_SSD1963_CABLE_H

#include "ssd1963_model.h"

#define SSD1963_DATA_LINES	16

/* All members are public. All zeros is a sound cable. */
struct ssd1963_cable {
	/* Data lines that are tied to a rail. */
	u16 stuck_low, stuck_high;
	/* Data lines that touch each other. A low level wins. */
	u16 shorted;
	/* Two data lines that have changed places. */
	u16 swapped;
	/* The chip's RD# is tied high, and the host's leads nowhere. */
	bool rd_open;
	/* Buffers drive the chip's data lines at all times, and pass nothing back. */
	bool one_way;
	/* No strobe reaches the chip. RESET# does. */
	bool cut;
	/* Long wires: a write has the old level of a data line that changed so shortly before. */
	u32 settle_ns;
	/* The same for D/C. */
	u32 dc_settle_ns;
	/* A write strobe that is shorter than this never reaches the chip. */
	u32 least_strobe_ns;
};

/* What is under way on long wires. */
struct ssd1963_cable_past {
	u32 pins;
	u64 strobe_at;
	u64 changed_at[SSD1963_DATA_LINES];
	u64 dc_changed_at;
};

/* Whether the chip may get anything other than what the host writes. */
bool ssd1963_cable_spoils_writes(const struct ssd1963_cable *cable);
bool ssd1963_cable_is_long(const struct ssd1963_cable *cable);
/* The chip's pins, given the host's. */
u32 ssd1963_cable_to_chip(const struct ssd1963_cable *cable, u32 pins);
/* Gives the chip @pins as late as the wires do. A write that they spoil hampers the chip. */
void ssd1963_cable_deliver(const struct ssd1963_cable *cable, struct ssd1963_cable_past *past,
			   struct ssd1963_model *m, u32 pins, u64 wire_ns, u64 now_ns);
/* Which of the chip's data lines are driven from outside, given the host's outputs. */
u16 ssd1963_cable_driven(const struct ssd1963_cable *cable, u16 outputs);
/* The host samples D15..D0. Lines that nothing drives keep the levels in @last. */
u16 ssd1963_cable_to_host(const struct ssd1963_cable *cable, struct ssd1963_model *m,
			  u64 wire_ns, u16 last);

#endif
