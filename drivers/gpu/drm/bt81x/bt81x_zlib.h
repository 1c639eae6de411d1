/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef BT81X_ZLIB_H
#define BT81X_ZLIB_H

#include <linux/device.h>
#include <linux/zlib.h>

#include "bt81x_plan.h"

struct bt81x_zlib {
	z_stream z;		/* has no workspace if the kernel has no zlib */
	__le16 *plain;		/* the input */
	__le32 *packed;		/* the output */
};

/**
 * struct bt81x_stream - deflated pixels, in &bt81x_zlib.packed
 * @words: its length
 * @bytes: the length of the pixels
 * @crc: their CRC
 */
struct bt81x_stream {
	unsigned int words;
	u32 bytes;
	u32 crc;
};

int devm_bt81x_deflate_init(struct device *dev, struct bt81x_zlib *zlib);
u32 bt81x_crc(const u16 *pixels, size_t count);
bool bt81x_deflate(struct bt81x_zlib *zlib, const u16 *pixels, size_t count, size_t limit,
		   struct bt81x_stream *stream);

static inline bool bt81x_can_deflate(const struct bt81x_zlib *zlib)
{
	return IS_REACHABLE(CONFIG_ZLIB_DEFLATE) && zlib->z.workspace;
}

#endif
