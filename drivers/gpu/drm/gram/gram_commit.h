/* SPDX-License-Identifier: GPL-2.0-only */
/* What a chip's driver can learn about the commits that come. */
#ifndef GRAM_COMMIT_H
#define GRAM_COMMIT_H

#include <linux/ktime.h>

struct gram_display;

/**
 * struct gram_commits - DRM runs the commits of a CRTC in turn
 * @waiting: one is waiting for the display's lock
 * @in_stream: the running one came soon after a slow one, and the client asked for both events
 * @slow: its pixels took longer than a frame to send
 * @stream_ends: until when the next one counts as soon
 */
struct gram_commits {
	bool waiting;
	bool in_stream;
	bool slow;
	ktime_t stream_ends;
};

bool gram_commit_is_waiting(const struct gram_display *gram);
bool gram_commit_is_in_stream(const struct gram_display *gram);
bool gram_may_run_ahead(struct gram_display *gram, ktime_t sending);

#endif
