// SPDX-License-Identifier: GPL-2.0-only

#include "compose_chip.h"

struct eve eve;
/* The pixels of the last stream, which is never really deflated. */
static const u16 *deflated;
/* The host's own writes are not ordered against commands. */
static bool busy;

void eve_init(u32 size)
{
	eve = (struct eve){ size, malloc(size * sizeof(u16)), calloc(size, 1) };
	memset(eve.ram, 0xa5, size * sizeof(u16));
}

void eve_fini(void)
{
	free(eve.ram);
	free(eve.users);
}

static int outcome(void)
{
	return eve.fails_in && !--eve.fails_in ? -EIO : 0;
}

static u16 *target(u32 address, u32 bytes)
{
	u32 i;

	assert(!(address % 2) && !(bytes % 2) && address + bytes <= eve.size * sizeof(u16));
	for (i = 0; eve.guarded && i < bytes / 2; i++)
		assert(!eve.users[address / 2 + i]);

	return eve.ram + address / 2;
}

void eve_swap(void)
{
	u32 i;

	for (i = 0; i < eve.size; i++)
		eve.users[i] &= ~LEAVING;
}

/* Each pixel must be drawn once, and right. A list that @is_new makes the last one leave. */
void eve_draw(const u32 *list, unsigned int words, const struct gram_frame *wanted, bool is_new)
{
	u32 source = 0, stride = 0, size = 0, left, top, x, y, at, drawn = 0;
	u8 *covered = calloc(wanted->width, wanted->height);

	for (at = 0; is_new && at < eve.size; at++)
		eve.users[at] = eve.users[at] & SHOWN ? LEAVING : 0;

	for (; *list; list++, words--) {
		if (*list >> 24 == 0x01)
			source = *list & 0xffffff;
		if (*list >> 24 == 0x07)
			stride = *list >> 9 & 0x3ff;
		if (*list >> 24 == 0x08)
			size = *list;
		if (*list >> 30 != 1)
			continue;

		left = *list >> 15 & 0x7fff;
		top = *list & 0x7fff;
		for (y = top; y < top + (size & 0x1ff); y++) {
			for (x = left; x < left + (size >> 9 & 0x1ff); x++, drawn++) {
				at = (source + (y - top) * stride) / 2 + x - left;
				assert(x < wanted->width && !covered[y * wanted->width + x]++);
				assert(eve.ram[at] == *gram_pixel(wanted, x, y));
				eve.users[at] |= SHOWN;
			}
		}
	}

	assert(words == 1 && drawn == wanted->width * wanted->height);
	free(covered);
}

u32 bt81x_wire_ns(const struct bt81x_bus *bus, size_t len)
{
	return len * 256;
}

u32 bt81x_transaction_ns(const struct bt81x_bus *bus, size_t len)
{
	return bt81x_wire_ns(bus, len + bus->size);
}

int bt81x_write_pixels(struct bt81x_bus *bus, u32 address, const u16 *pixels, size_t count)
{
	assert(!busy);
	memcpy(target(address, count * 2), pixels, count * 2);

	return outcome();
}

void bt81x_copro_copy(struct bt81x_copro *copro, u32 to, u32 from, u32 bytes)
{
	assert(copro->state == BT81X_COPRO_READY && (to + bytes <= from || from + bytes <= to));
	memcpy(target(to, bytes), eve.ram + from / 2, bytes);
	busy = true;
}

void bt81x_copro_fill(struct bt81x_copro *copro, u32 to, u8 value, u32 bytes)
{
	assert(copro->state == BT81X_COPRO_READY);
	memset(target(to, bytes), value, bytes);
	busy = true;
}

/* Any stream that begins with an even pixel is short enough. */
bool bt81x_deflate(struct bt81x_zlib *zlib, const u16 *pixels, size_t count, size_t limit,
		   struct bt81x_stream *stream)
{
	assert(count * 2 <= BT81X_MAX_INFLATE);
	deflated = pixels;
	*stream = (struct bt81x_stream){ .bytes = count * 2 };

	return !(*pixels % 2);
}

void bt81x_copro_inflate(struct bt81x_copro *copro, u32 to, const struct bt81x_stream *stream)
{
	assert(copro->state == BT81X_COPRO_READY);
	memcpy(target(to, stream->bytes), deflated, stream->bytes);
	busy = true;
}

int bt81x_copro_finish(struct bt81x_copro *copro)
{
	int ret = busy ? outcome() : 0;

	busy = false;

	return ret;
}

int bt81x_copro_check(struct bt81x_copro *copro, u32 from, u32 bytes, u32 crc)
{
	return bt81x_copro_finish(copro);
}

void bt81x_copro_stop(struct bt81x_copro *copro, int error)
{
	copro->state = BT81X_COPRO_STOPPED;
}
