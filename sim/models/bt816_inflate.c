// SPDX-License-Identifier: GPL-2.0-only
/* BT816: the stream of CMD_INFLATE (RFC 1950 and 1951), decoded a step at a time. */

#include "bt816_private.h"
#include "bt816_zlib.h"

#define SMALLEST_WINDOW_BITS	8
#define BLOCK_STORED		0

/* What zlib leaves in data_type. */
#define SPARE_BITS		0x07
#define IN_LAST_BLOCK		0x40
#define BETWEEN_BLOCKS		0x80

static struct bt816_zlib *zlib_of(struct bt816_model *m)
{
	return (void *)m->zlib;
}

bool bt816_model_begin_inflate(struct bt816_model *m, u32 address)
{
	m->copro.inflate = (struct bt816_model_inflate){
		.active = true,
		.wrong = m->config.inflate_wrong || m->copro.corrupt_next,
		.start = address,
	};
	m->copro.corrupt_next = false;
	return bt816_zlib_begin(zlib_of(m));
}

/* Whether @next, the next byte of a valid stream, asks for more than this chip can do. */
static bool past_limits(struct bt816_model *m, u8 next)
{
	const z_stream *stream = &zlib_of(m)->stream;
	u32 spare = stream->data_type & SPARE_BITS;
	u32 header = (next << 8 | m->copro.inflate.last_byte) >> (8 - spare);

	if (!stream->total_in)
		return m->config.inflate_window_bits &&
		       model_bits(next, 7, 4) + SMALLEST_WINDOW_BITS >
		       m->config.inflate_window_bits;

	return m->config.inflate_no_stored &&
	       (stream->data_type & (IN_LAST_BLOCK | BETWEEN_BLOCKS)) == BETWEEN_BLOCKS &&
	       model_bits(header, 2, 1) == BLOCK_STORED;
}

/* Decodes some of @len bytes, at least 1, into the chunk. The outcome is in m->copro.inflate. */
void bt816_model_inflate(struct bt816_model *m, const u8 *in, u32 len)
{
	struct bt816_model_inflate *inflate = &m->copro.inflate;
	z_stream *stream = &zlib_of(m)->stream;
	int ret;

	inflate->taken = 0;
	inflate->made = 0;
	if (past_limits(m, *in)) {
		inflate->outcome = BT816_INFLATE_UNABLE;
		return;
	}

	stream->next_in = in;
	stream->avail_in = len;
	stream->next_out = m->chunk;
	stream->avail_out = sizeof(m->chunk);
	ret = zlib_inflate(stream, Z_BLOCK);

	inflate->taken = len - stream->avail_in;
	inflate->made = sizeof(m->chunk) - stream->avail_out;
	if (inflate->taken)
		inflate->last_byte = in[inflate->taken - 1];

	if (ret == Z_OK || ret == Z_BUF_ERROR) {
		inflate->outcome = BT816_INFLATE_MORE;
		if ((stream->data_type & IN_LAST_BLOCK) && (stream->data_type & BETWEEN_BLOCKS))
			inflate->in_trailer = true;
	} else if (ret == Z_STREAM_END || (inflate->in_trailer && m->config.inflate_no_adler)) {
		inflate->outcome = BT816_INFLATE_DONE;
	} else {
		inflate->outcome = BT816_INFLATE_BAD;
		inflate->error = stream->msg ?: "it needs a dictionary";
	}
}
