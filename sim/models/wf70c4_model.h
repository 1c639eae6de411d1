/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The WF70C4's panel: 18 RGB wires, DE, a supply and a string of LEDs.
 * It has no controller and no RAM, so there is nothing to reset.
 */
#ifndef SIM_WF70C4_MODEL_H
#define SIM_WF70C4_MODEL_H

#include "model.h"

#define WF70C4_MODEL_WIDTH	800
#define WF70C4_MODEL_HEIGHT	480

/* Where colours are on the host's 24 data lines: what it sends, and how it is wired. */
enum wf70c4_model_format {
	WF70C4_FORMAT_RGB666,		/* D17..12, D11..6, D5..0 */
	WF70C4_FORMAT_RGB666_CPADHI,	/* D21..16, D13..8, D5..0 */
	WF70C4_FORMAT_RGB888,		/* the panel takes D23..18, D15..10, D7..2 */
};

enum wf70c4_model_power {
	WF70C4_POWER_OFF,
	WF70C4_POWER_SUPPLIED,
	WF70C4_POWER_SCANNING,
};

static inline const char *wf70c4_power_name(enum wf70c4_model_power power)
{
	static const char *const names[] = {
		[WF70C4_POWER_OFF] = "off",
		[WF70C4_POWER_SUPPLIED] = "supplied",
		[WF70C4_POWER_SCANNING] = "active",
	};

	return names[power];
}

/* Explained in wf70c4_model_switches[]. */
struct wf70c4_model_config {
	u32 wiring;
	u32 enable_gate;
};

struct wf70c4_model_axis {
	u32 active, front_porch, sync, back_porch;
};

struct wf70c4_model_cycle {
	u32 ps, high_ps;
};

struct wf70c4_model_signal {
	u32 clock_khz;
	/* The extremes among DCLK's cycles. Left at zero, they are those of a square wave. */
	struct wf70c4_model_cycle shortest, longest;
	struct wf70c4_model_axis h, v;
	/* Data changes on the rising edge of DCLK, to be sampled on the falling one. */
	bool drive_on_rising;
	bool de_active_high;
	enum wf70c4_model_format format;
};

struct wf70c4_model_counters {
	u64 power_ups;
	u64 signal_starts;
	u64 led_ons;
};

struct wf70c4_model {
	struct wf70c4_model_counters counters;		/* public */
	struct wf70c4_model_config config;
	struct model_judge judge;
	struct wf70c4_model_signal signal;
	bool supply, enable, running, readable;
	u32 led;
	u64 t2_until, t3_until, t4_until, t5_until, t6_until;
};

extern const struct model_rule wf70c4_model_rules[];
extern const struct model_switch wf70c4_model_switches[];

/*
 * @powered: the supply is on and settled at time 0; left so, only T3 and T4
 * can apply. The enable pin begins low, and counts only with enable_gate.
 */
void wf70c4_model_init(struct wf70c4_model *m, const struct wf70c4_model_config *config,
		       const struct model_log *log, bool powered);
void wf70c4_model_set_supply(struct wf70c4_model *m, bool on, u64 now);
void wf70c4_model_set_enable(struct wf70c4_model *m, bool on, u64 now);
/* 0 to 100. */
void wf70c4_model_set_led(struct wf70c4_model *m, u32 level, u64 now);

void wf70c4_model_start(struct wf70c4_model *m, const struct wf70c4_model_signal *signal, u64 now);
void wf70c4_model_stop(struct wf70c4_model *m, u64 now);
/* In place of stop, for a host that tells the panel nothing at shutdown: T4 is a remark. */
void wf70c4_model_stop_abruptly(struct wf70c4_model *m, u64 now);

/* @frame: the host's XRGB8888 pixels, @pitch bytes a row; NULL is black. Fills 800 x 480 x 3. */
void wf70c4_model_glass(const struct wf70c4_model *m, const void *frame, size_t pitch, u8 *rgb);
u32 wf70c4_model_backlight(const struct wf70c4_model *m);
/* In millihertz; 0 unless it is scanning. */
u32 wf70c4_model_refresh_mhz(const struct wf70c4_model *m);
enum wf70c4_model_power wf70c4_model_power(const struct wf70c4_model *m);

#endif
