/* SPDX-License-Identifier: GPL-2.0-only */
/* The simulator's two clocks. */
#ifndef SIM_CLOCK_H
#define SIM_CLOCK_H

#include <linux/delay.h>
#include <linux/timekeeping.h>

u64 sim_now(void);

/*
 * The time that drivers have spent in ndelay() and udelay(), as they asked for
 * it. Pulse widths are judged on this, since a slow simulator would hide a
 * missing delay. Only the simulator's UML kernel counts it; on a stock kernel
 * wall time stands in, and every pulse is long enough.
 */
#ifdef UM_COUNTS_DELAYS
#define SIM_COUNTS_DELAYS	true
#define sim_delayed_ns()	um_delayed_ns
#else
#define SIM_COUNTS_DELAYS	false
#define sim_delayed_ns()	ktime_get_mono_fast_ns()
#endif

#endif
