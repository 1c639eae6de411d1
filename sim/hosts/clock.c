// SPDX-License-Identifier: GPL-2.0-only

#include <linux/cleanup.h>
#include <linux/minmax.h>
#include <linux/spinlock.h>

#include "clock.h"

/*
 * Wall time, for waits of 100 us and more. A busy delay counts in full, though
 * UML's clock ticks only every 256 ns and its delay loop is roughly calibrated.
 */
u64 sim_now(void)
{
	static DEFINE_SPINLOCK(lock);
	static u64 now, last_wall, last_delayed;
	u64 wall, delayed;

	guard(spinlock_irqsave)(&lock);

	wall = ktime_get_boottime_ns();
	delayed = SIM_COUNTS_DELAYS ? sim_delayed_ns() : 0;
	now += max(wall - last_wall, delayed - last_delayed);
	last_wall = wall;
	last_delayed = delayed;

	return now;
}
