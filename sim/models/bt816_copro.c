// SPDX-License-Identifier: GPL-2.0-only
/*
 * BT816: the coprocessor and its FIFO.
 *
 * A command takes time and has all its effect at the end, so a host that does
 * not wait for the FIFO to drain sees its own writes overtake the command.
 */

#include "bt816_private.h"

#define CMD_FIRST	0xffffff00
#define CMD_DLSTART	0xffffff00
#define CMD_SWAP	0xffffff01
#define CMD_MEMCRC	0xffffff18
#define CMD_MEMWRITE	0xffffff1a
#define CMD_MEMSET	0xffffff1b
#define CMD_MEMZERO	0xffffff1c
#define CMD_MEMCPY	0xffffff1d

#define FIFO_ROOM	(BT816_RAM_CMD_BYTES - 4)
#define READ_FAULTED	0xfff
#define CRC32_POLY	0xedb88320
#define CHUNK_BYTES	64

/* Any value will do, so long as a driver has to read it to restore it. */
static const u8 patch_pointer[2] = { 0x34, 0x7a };

void bt816_model_reset_copro(struct bt816_model *m, bool keep_patch)
{
	memset(&m->copro, 0, sizeof(m->copro));
	m->copro.done_at = MODEL_NEVER;
	if (keep_patch)
		memcpy(m->copro.patch_pointer, patch_pointer, sizeof(patch_pointer));
}

static u32 pointer_distance(const struct bt816_model *m)
{
	return (REG(m, REG_CMD_WRITE) - REG(m, REG_CMD_READ)) % BT816_RAM_CMD_BYTES;
}

static bool stopped(const struct bt816_model *m)
{
	return REG(m, REG_CMD_READ) == READ_FAULTED || (REG(m, REG_CPURESET) & CPURESET_COPRO);
}

/* The bytes that are still to run. */
u32 bt816_model_fifo_fill(const struct bt816_model *m)
{
	return stopped(m) ? 0 : pointer_distance(m);
}

/* After a fault the low two bits are not zero. */
u32 bt816_model_fifo_space(const struct bt816_model *m)
{
	return (FIFO_ROOM - pointer_distance(m)) % BT816_RAM_CMD_BYTES;
}

static u8 *fifo_word(struct bt816_model *m, u32 index)
{
	return m->ram_cmd + (REG(m, REG_CMD_READ) + 4 * index) % BT816_RAM_CMD_BYTES;
}

static u32 peek(struct bt816_model *m, u32 index)
{
	return bt816_model_le32(fifo_word(m, index));
}

void bt816_model_fifo_push(struct bt816_model *m, u32 word)
{
	if (bt816_model_fifo_fill(m) == FIFO_ROOM) {
		model_report(&m->judge, RULE_FIFO_OVERRUN, "%08x is lost: the FIFO holds %u bytes",
			     word, FIFO_ROOM);
		return;
	}

	bt816_model_put_le32(m->ram_cmd + REG(m, REG_CMD_WRITE), word);
	REG(m, REG_CMD_WRITE) = (REG(m, REG_CMD_WRITE) + 4) % BT816_RAM_CMD_BYTES;
	bt816_model_schedule_copro(m);
}

static void fault(struct bt816_model *m, const char *text)
{
	m->copro.faulted = true;
	m->copro.done_at = MODEL_NEVER;
	memset(m->copro.fault_text, 0, sizeof(m->copro.fault_text));
	memcpy(m->copro.fault_text, text, strlen(text));
	REG(m, REG_CMD_READ) = READ_FAULTED;
	REG(m, REG_INT_FLAGS) |= INT_CMDEMPTY;
}

void bt816_model_copro_fault(struct bt816_model *m, u64 now)
{
	bt816_model_advance(m, now);
	if (!m->booted)
		return;

	fault(m, "ERROR: injected fault");
	REG(m, REG_PCLK) = 0;
	bt816_model_retime_scan(m);
}

/* The words of the next step, and which of them counts the bytes it works on. */
static u32 step_words(struct bt816_model *m, u32 *count_index)
{
	*count_index = 0;
	if (m->copro.inline_left)
		return 1;

	switch (peek(m, 0)) {
	case CMD_MEMCPY:
	case CMD_MEMSET:
		*count_index = 3;
		return 4;
	case CMD_MEMCRC:
		*count_index = 2;
		return 4;
	case CMD_MEMZERO:
		*count_index = 2;
		return 3;
	case CMD_MEMWRITE:
		return 3;
	default:
		return 1;
	}
}

void bt816_model_schedule_copro(struct bt816_model *m)
{
	u32 fill = bt816_model_fifo_fill(m), count_index;
	u64 bytes;

	if (m->copro.done_at != MODEL_NEVER || !fill)
		return;
	if (!m->copro.inline_left && peek(m, 0) == CMD_DLSTART && REG(m, REG_DLSWAP))
		return;

	bytes = 4 * step_words(m, &count_index);
	if (bytes > fill)
		return;
	if (count_index)
		bytes += model_min(peek(m, count_index), BT816_RAM_G_BYTES);
	m->copro.done_at = m->now + 1 + div64_u64(bytes * MODEL_MS, m->config.copro_kb_per_s);
}

/* Its own registers and ring are left out: a command that rewrites them is not modelled. */
static bool writable(struct bt816_model *m, u32 address, u32 len)
{
	u64 end = (u64)address + len;

	if (!bt816_model_check_range(m, address, len))
		return false;
	if (end <= RAM_REG + REG_CPURESET ||
	    (address > RAM_REG + REG_CPURESET + 3 && end <= RAM_REG + REG_CMD_READ) ||
	    (address >= RAM_REG + REG_CMD_DL && end <= RAM_REG + REG_CMDB_SPACE))
		return true;

	model_report(&m->judge, RULE_COPRO_COMMAND, "a write to its own %06x is not modelled",
		     address);
	return false;
}

static bool fill_memory(struct bt816_model *m, u32 to, u8 value, u32 len)
{
	u8 buf[CHUNK_BYTES];
	u32 done;

	if (!writable(m, to, len))
		return false;

	memset(buf, value, sizeof(buf));
	for (done = 0; done < len; done += sizeof(buf))
		bt816_model_write(m, to + done, buf, model_min(len - done, sizeof(buf)));
	return true;
}

static bool copy_memory(struct bt816_model *m, u32 to, u32 from, u32 len)
{
	if (!writable(m, to, len) || !bt816_model_check_range(m, from, len))
		return false;

	if (to < from + len && from < to + len)
		model_report(&m->judge, RULE_COPRO_OVERLAP, "%u bytes from %06x to %06x",
			     len, from, to);
	bt816_model_copy(m, to, from, len);
	return true;
}

static bool checksum_memory(struct bt816_model *m, u32 from, u32 len, u8 *result)
{
	u32 crc = ~0U;
	u8 byte;
	int bit;

	if (!bt816_model_check_range(m, from, len))
		return false;

	while (len--) {
		bt816_model_read(m, from++, &byte, 1);
		crc ^= byte;
		for (bit = 0; bit < 8; bit++)
			crc = crc >> 1 ^ (crc & 1 ? CRC32_POLY : 0);
	}
	bt816_model_put_le32(result, ~crc);
	return true;
}

static void take_inline_word(struct bt816_model *m)
{
	u32 len = model_min(m->copro.inline_left, 4);

	bt816_model_write(m, m->copro.inline_address, fifo_word(m, 0), len);
	m->copro.inline_address += len;
	m->copro.inline_left -= len;
}

static bool append_to_list(struct bt816_model *m)
{
	if (REG(m, REG_CMD_DL) > BT816_RAM_DL_BYTES - 4) {
		model_report(&m->judge, RULE_LIST_END, "the coprocessor's list passes %u bytes",
			     BT816_RAM_DL_BYTES);
		return false;
	}

	bt816_model_write(m, RAM_DL + REG(m, REG_CMD_DL), fifo_word(m, 0), 4);
	REG(m, REG_CMD_DL) += 4;
	return true;
}

static bool execute(struct bt816_model *m)
{
	u32 command = peek(m, 0);

	if (command < CMD_FIRST)
		return append_to_list(m);

	m->counters.copro_commands++;
	if (memcmp(m->copro.patch_pointer, patch_pointer, sizeof(patch_pointer)))
		model_report(&m->judge, RULE_COPRO_PATCH, "%08x runs without the ROM's patches",
			     command);

	switch (command) {
	case CMD_DLSTART:
		REG(m, REG_CMD_DL) = 0;
		return true;
	case CMD_SWAP:
		bt816_model_write_register(m, REG_DLSWAP, DLSWAP_FRAME, ~0U);
		return true;
	case CMD_MEMCPY:
		return copy_memory(m, peek(m, 1), peek(m, 2), peek(m, 3));
	case CMD_MEMSET:
		return fill_memory(m, peek(m, 1), peek(m, 2), peek(m, 3));
	case CMD_MEMZERO:
		return fill_memory(m, peek(m, 1), 0, peek(m, 2));
	case CMD_MEMCRC:
		return checksum_memory(m, peek(m, 1), peek(m, 2), fifo_word(m, 3));
	case CMD_MEMWRITE:
		m->copro.inline_address = peek(m, 1);
		m->copro.inline_left = peek(m, 2);
		return writable(m, peek(m, 1), peek(m, 2));
	default:
		model_report(&m->judge, RULE_COPRO_COMMAND, "%08x: unknown or not modelled",
			     command);
		return false;
	}
}

void bt816_model_run_copro(struct bt816_model *m)
{
	u32 count_index, words = step_words(m, &count_index);

	if (m->copro.inline_left) {
		take_inline_word(m);
	} else if (!execute(m)) {
		fault(m, "ERROR: bad command");
		return;
	}

	REG(m, REG_CMD_READ) = (REG(m, REG_CMD_READ) + 4 * words) % BT816_RAM_CMD_BYTES;
	if (!bt816_model_fifo_fill(m))
		REG(m, REG_INT_FLAGS) |= INT_CMDEMPTY;
	m->copro.done_at = MODEL_NEVER;
	bt816_model_schedule_copro(m);
}
