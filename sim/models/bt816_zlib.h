/* SPDX-License-Identifier: GPL-2.0-only */
/* The kernel's inflate and CRC-32, or in user space zlib's, under one set of names. */
#ifndef SIM_BT816_ZLIB_H
#define SIM_BT816_ZLIB_H

#include "bt816_model.h"

#ifdef __KERNEL__
#include <linux/crc32.h>
#include <linux/zlib.h>
#else
#define ZLIB_CONST
#include <zlib.h>
#endif

/* Lies in BT816_ZLIB_BYTES of the model, which allocates nothing. */
struct bt816_zlib {
	z_stream stream;
	size_t used;
	u64 heap[];
};

#define BT816_ZLIB_HEAP	(BT816_ZLIB_BYTES - sizeof(struct bt816_zlib))

#ifdef __KERNEL__

static inline bool bt816_zlib_begin(struct bt816_zlib *z)
{
	z->stream = (z_stream){ .workspace = z->heap };
	return zlib_inflate_workspacesize() <= BT816_ZLIB_HEAP &&
	       zlib_inflateInit(&z->stream) == Z_OK;
}

static inline u32 bt816_zlib_crc(u32 crc, const u8 *buf, u32 len)
{
	return ~crc32_le(~crc, buf, len);
}

#else

static inline int zlib_inflate(z_stream *stream, int flush)
{
	return inflate(stream, flush);
}

static inline u32 bt816_zlib_crc(u32 crc, const u8 *buf, u32 len)
{
	return crc32(crc, buf, len);
}

static inline void *bt816_zlib_take(void *opaque, unsigned int items, unsigned int size)
{
	struct bt816_zlib *z = opaque;
	u64 *block = z->heap + z->used;

	z->used += (items * size + sizeof(u64) - 1) / sizeof(u64);
	return z->used * sizeof(u64) <= BT816_ZLIB_HEAP ? block : NULL;
}

static inline bool bt816_zlib_begin(struct bt816_zlib *z)
{
	z->stream = (z_stream){ .zalloc = bt816_zlib_take, .opaque = z };
	z->used = 0;
	return inflateInit(&z->stream) == Z_OK;
}

#endif

#endif
