/* SPDX-License-Identifier: GPL-2.0-only */
/* Brings the compositor's fresh pieces into RAM_G, in the way that takes the least time. */
#ifndef BT81X_UPLOAD_H
#define BT81X_UPLOAD_H

#include <linux/ratelimit_types.h>

#include "bt81x_compose.h"
#include "bt81x_copro.h"

/**
 * struct bt81x_verify - the state of the checks of RAM_G
 * @busy: there was an upload since the last call
 * @put_off: calls in a row that did nothing because of that
 * @first: the address to begin with
 * @patrol: the part of the panel that is next to be checked without cause
 * @earliest_end: when this call ends if a commit is waiting
 * @latest_end: when it ends in any case
 * @failed: the last check found a difference
 * @log_limit: for the message about that
 */
struct bt81x_verify {
	bool busy;
	unsigned int put_off;
	unsigned int first;
	unsigned int patrol;
	ktime_t earliest_end;
	ktime_t latest_end;
	bool failed;
	struct ratelimit_state log_limit;
};

/**
 * struct bt81x_upload - the way of pixels into the chip
 * @comp: where they go
 * @copro: the coprocessor, and with it the bus
 * @verify: checks that what was sent has arrived
 */
struct bt81x_upload {
	struct bt81x_compositor comp;
	struct bt81x_copro copro;
	struct bt81x_verify verify;
};

void bt81x_update_prices(struct bt81x_upload *upload);
int bt81x_upload(struct bt81x_upload *upload);

#endif
