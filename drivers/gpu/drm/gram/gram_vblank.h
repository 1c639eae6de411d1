/* SPDX-License-Identifier: GPL-2.0-only */
/* The state of a display's vblank timer. */
#ifndef GRAM_VBLANK_H
#define GRAM_VBLANK_H

#include <linux/hrtimer.h>
#include <linux/spinlock.h>

struct gram_display;

/**
 * struct gram_clock_reading - a reading of the chip's clock
 * @ticks: its value
 * @time: when the transfer began, or 0 if there is no reading
 * @duration: how long the transfer took
 */
struct gram_clock_reading {
	u32 ticks;
	ktime_t time;
	ktime_t duration;
};

struct gram_vblank {
	struct hrtimer timer;

	/* Guards this group. A change of the period needs the display's lock too. */
	spinlock_t lock;
	bool enabled;
	u32 period_ns;
	u32 count;
	ktime_t last;
	ktime_t next;

	/* Under the display's lock. */
	struct gram_clock_reading reading;
	unsigned int span_ms;	/* from that reading to the next */
	int first_poll;		/* in slots before the vblank */
	ktime_t flipped_after;	/* the last moment before the chip's latest flip */

	/* The same for this commit, or 0. DRM runs the commits of a CRTC in turn. */
	ktime_t commit_flipped_after;
};

/* For a chip that tells where its scan is, from within its operations. */
bool gram_vblank_in_use(const struct gram_display *gram);
void gram_vblank_follow(struct gram_display *gram, ktime_t time, u32 doubt_ns, u32 period_ns);
void gram_vblank_note_flip(struct gram_display *gram, ktime_t start, ktime_t time);

#endif
