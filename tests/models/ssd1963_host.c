// SPDX-License-Identifier: GPL-2.0-only
/* An 8080 host for the SSD1963 tests. */

#include "ssd1963_host.h"

#define SLOW_NS	4000

struct ssd1963_model ssd;
u64 wire;
static u32 pins;

void ssd_fit(struct ssd1963_model_config config)
{
	note_switches(ssd1963_model_switches, &config);
	pins = SSD1963_PINS_IDLE & ~CS_N;
	ssd1963_model_init(&ssd, &config, &test_log, true, pins);
}

void ssd_pins(u32 mask, u32 levels, u32 ns)
{
	pins = (pins & ~mask) | (levels & mask);
	ssd1963_model_set_pins(&ssd, pins, wire, now);
	wire += ns;
}

static void strobe(u32 levels)
{
	ssd_pins(DC | SSD1963_PIN_DATA, levels, 1);
	ssd_pins(WR_N, 0, SLOW_NS);
	ssd_pins(WR_N, WR_N, SLOW_NS);
}

void ssd_command(const u8 *bytes, size_t len)
{
	for (size_t i = 0; i < len; i++)
		strobe(bytes[i] | (i ? DC : 0));
}

void ssd_data(const u16 *words, size_t len)
{
	while (len--)
		strobe(*words++ | DC);
}

u16 ssd_read(void)
{
	u16 data;

	ssd_pins(DC, DC, 1);
	ssd_pins(RD_N, 0, SLOW_NS);
	assert_true(ssd1963_model_get_data(&ssd, wire, &data));
	ssd_pins(RD_N, RD_N, SLOW_NS);
	return data;
}

u16 ssd_get(u8 command)
{
	CMD(command);
	return ssd_read();
}

void ssd_start_pll(void)
{
	CMD(0xe2, 0x1d, 0x02, 0x04);
	CMD(0xe0, 0x01);
	now += 100 * MODEL_US;
	CMD(0xe0, 0x03);
}

void ssd_window(u32 left, u32 top, u32 right, u32 bottom)
{
	CMD(0x2a, left >> 8, left, right >> 8, right);
	CMD(0x2b, top >> 8, top, bottom >> 8, bottom);
	CMD(0x2c);
}

void ssd_set_up_wf57d(void)
{
	ssd_start_pll();
	CMD(0xb0, 0x0c, 0x80, 0x01, 0x3f, 0x00, 0xef, 0x00);
	CMD(0xf0, 0x03);
	CMD(0xe6, 0x01, 0x06, 0x24);
	CMD(0xb4, 0x01, 0xb8, 0x00, 0x44, 0x0f, 0x00, 0x00, 0x00);
	CMD(0xb6, 0x01, 0x08, 0x00, 0x13, 0x07, 0x00, 0x00);
	ssd_window(0, 0, 319, 239);
	for (int i = 0; i < 320 * 240; i++)
		DATA(0);
}

void ssd_light_wf57d(void)
{
	ssd_set_up_wf57d();
	CMD(0x29);
	ssd1963_model_set_led(&ssd, 100, now);
}

u32 ssd_seen(u32 x, u32 y)
{
	ssd1963_model_glass(&ssd, now, picture);
	return picture_at(ssd1963_model_width(&ssd), x, y);
}
