// SPDX-License-Identifier: GPL-2.0-only
/* BT816: the memory map, as the host and the coprocessor both see it. */

#include "bt816_private.h"

#define COPY_BYTES	64

static const struct {
	u32 start, len;
} regions[] = {
	{ 0, BT816_RAM_G_BYTES },
	{ RAM_DL, BT816_RAM_DL_BYTES },
	{ RAM_REG, BT816_REG_BYTES },
	{ RAM_CMD, BT816_RAM_CMD_BYTES },
	{ COPRO_PATCH_PTR, 2 },
	{ RAM_ERR_REPORT, BT816_FAULT_TEXT_BYTES },
};

static bool in_registers(u32 address)
{
	return address >= RAM_REG && address < RAM_REG + BT816_REG_BYTES;
}

/* Reading, writing and copying take a range that has passed this. */
bool bt816_model_check_range(struct bt816_model *m, u32 address, u64 len)
{
	bool hole = in_registers(address) && !bt816_model_is_register((address - RAM_REG) & ~3);
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(regions) && !hole; i++)
		if (address >= regions[i].start && address - regions[i].start < regions[i].len &&
		    address - regions[i].start + len <= regions[i].len)
			return true;

	model_report(&m->judge, RULE_ADDRESS, "%llu bytes at %06x: unknown or not modelled",
		     len, address);
	return false;
}

static u8 *ram_at(struct bt816_model *m, u32 address)
{
	if (address >= RAM_ERR_REPORT)
		return m->copro.fault_text + (address - RAM_ERR_REPORT);
	if (address >= COPRO_PATCH_PTR)
		return m->copro.patch_pointer + (address - COPRO_PATCH_PTR);
	if (address >= RAM_CMD)
		return m->ram_cmd + (address - RAM_CMD);
	if (address >= RAM_DL)
		return m->lists[!m->shown_list] + (address - RAM_DL);
	return m->ram_g + address;
}

void bt816_model_lose_ram_g(struct bt816_model *m)
{
	model_garbage(&m->random, m->ram_g, sizeof(m->ram_g));
	memset(m->written, 0, sizeof(m->written));
}

static void mark_written(struct bt816_model *m, u32 address, u32 len)
{
	u32 end = address + len;

	for (; address < end && address % 8; address++)
		m->written[address / 8] |= BIT(address % 8);
	for (; address < end && end % 8; end--)
		m->written[(end - 1) / 8] |= BIT((end - 1) % 8);
	memset(m->written + address / 8, 0xff, (end - address) / 8);
}

bool bt816_model_is_written(const struct bt816_model *m, u32 address, u32 len)
{
	u32 end = address + len;

	while (address < end) {
		u8 bits = m->written[address / 8];

		if (!(bits & BIT(address % 8)))
			return false;
		address += bits == 0xff ? 8 - address % 8 : 1;
	}
	return true;
}

void bt816_model_read(struct bt816_model *m, u32 address, u8 *buf, u32 len)
{
	u32 word = 0, i;

	if (!in_registers(address)) {
		memcpy(buf, ram_at(m, address), len);
		return;
	}

	for (i = 0; i < len; i++, address++) {
		if (!i || !(address % 4))
			word = bt816_model_read_register(m, (address - RAM_REG) & ~3);
		buf[i] = word >> (address % 4 * 8);
	}
}

static void write_registers(struct bt816_model *m, u32 offset, const u8 *buf, u32 len)
{
	u32 value = 0, mask = 0;

	for (; len; len--, offset++) {
		value |= (u32)*buf++ << (offset % 4 * 8);
		mask |= 0xffU << (offset % 4 * 8);
		if (len == 1 || offset % 4 == 3) {
			bt816_model_write_register(m, offset & ~3, value, mask);
			value = 0;
			mask = 0;
		}
	}
}

static void check_ring_write(struct bt816_model *m, u32 offset, u32 len)
{
	u32 from_read = (offset - REG(m, REG_CMD_READ)) % BT816_RAM_CMD_BYTES;
	u32 fill = bt816_model_fifo_fill(m);

	if (fill && (from_read < fill || from_read + len > BT816_RAM_CMD_BYTES))
		model_report(&m->judge, RULE_FIFO_OVERRUN,
			     "%u bytes at RAM_CMD + %u land on commands that are still to run",
			     len, offset);
}

void bt816_model_write(struct bt816_model *m, u32 address, const u8 *buf, u32 len)
{
	if (in_registers(address)) {
		write_registers(m, address - RAM_REG, buf, len);
		return;
	}

	if (address < BT816_RAM_G_BYTES) {
		m->counters.ram_g_bytes += len;
		mark_written(m, address, len);
		bt816_model_count_tearing(m, address, len);
	} else if (address < RAM_REG) {
		if (REG(m, REG_DLSWAP))
			model_report(&m->judge, RULE_LIST_BUSY, "%06x written with DLSWAP at %u",
				     address, REG(m, REG_DLSWAP));
	} else if (address < COPRO_PATCH_PTR) {
		check_ring_write(m, address - RAM_CMD, len);
	}
	memcpy(ram_at(m, address), buf, len);
}

/* Upwards, so that overlapping blocks smear. A copy of garbage is still garbage. */
void bt816_model_copy(struct bt816_model *m, u32 to, u32 from, u32 len)
{
	u32 most = to > from ? model_min(to - from, COPY_BYTES) : COPY_BYTES;
	bool within_ram_g = to < BT816_RAM_G_BYTES && from < BT816_RAM_G_BYTES;
	u8 buf[COPY_BYTES];

	while (len) {
		u32 piece = model_min(len, most);
		bool garbage = within_ram_g && !bt816_model_is_written(m, from, piece);

		if (garbage) {
			piece = 1;
			garbage = !bt816_model_is_written(m, from, 1);
		}
		bt816_model_read(m, from, buf, piece);
		bt816_model_write(m, to, buf, piece);
		if (garbage)
			m->written[to / 8] &= ~BIT(to % 8);

		to += piece;
		from += piece;
		len -= piece;
	}
}
