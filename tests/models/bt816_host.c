// SPDX-License-Identifier: GPL-2.0-only
/* An SPI host for the BT816 tests, on a little-endian machine. */

#include "bt816_host.h"

struct bt816_model eve;
u32 spi_hz;

void eve_fit(struct bt816_model_config config)
{
	note_switches(bt816_model_switches, &config);
	bt816_model_init(&eve, &config, &test_log, true);
	spi_hz = 11000000;
}

static void transact(const u8 *head, size_t head_len, const void *tx, void *rx, size_t len)
{
	bt816_model_select(&eve, true, now);
	bt816_model_transfer(&eve, head, NULL, head_len, spi_hz, 0, now);
	bt816_model_transfer(&eve, tx, rx, len, spi_hz, 0, now);
	bt816_model_select(&eve, false, now);
}

void eve_bytes(const u8 *bytes, size_t len)
{
	transact(bytes, len, NULL, NULL, 0);
}

void eve_write(u32 address, const void *data, size_t len)
{
	transact(ARRAY(u8, 0x80 | address >> 16, address >> 8, address), 3, data, NULL, len);
}

void eve_put(u32 address, const u32 *words, size_t count)
{
	eve_write(address, words, 4 * count);
}

void eve_read(u32 address, void *data, size_t len)
{
	transact(ARRAY(u8, address >> 16, address >> 8, address, 0), 4, NULL, data, len);
}

u32 eve_get(u32 address)
{
	u32 value;

	eve_read(address, &value, sizeof(value));
	return value;
}

void eve_boot(void)
{
	BYTES(0, 0, 0);
	now += 300 * MODEL_MS;
}

void eve_settle(void)
{
	now += 50 * MODEL_MS;
	bt816_model_advance(&eve, now);
}

void eve_show(const u32 *words, size_t count)
{
	eve_put(RAM_DL, words, count);
	PUT(DLSWAP, 2);
	now += FRAME_NS;
	bt816_model_advance(&eve, now);
}

void eve_light(void)
{
	eve_boot();
	/* WF43W datasheet, section 14. */
	PUT(HCYCLE, 548, 43, 480, 0, 41, 292, 12, 272, 0, 10);
	PUT(SWIZZLE, 0);
	PUT(PCLK_POL, 1);
	PUT(CSPREAD, 1);

	eve_write(0, NULL, 480 * 272 * 2);
	SHOW(CLEAR, 0x01000000, FULL_LAYOUT, FULL_SIZE, BEGIN_BITMAPS, AT_ORIGIN, 0x21000000);
	PUT(PWM_DUTY, 64);
	PUT(GPIOX, 0x8000);
	PUT(PCLK, 6);
}

u32 eve_seen(u32 x, u32 y)
{
	bt816_model_glass(&eve, now, picture);
	return picture_at(bt816_model_width(&eve), x, y);
}
