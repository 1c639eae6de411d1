/* SPDX-License-Identifier: GPL-2.0-only */
/* What the parts of the SSD1963 model share. */
#ifndef SIM_SSD1963_PRIVATE_H
#define SIM_SSD1963_PRIVATE_H

#include "ssd1963_model.h"

enum ssd1963_rule {
	RULE_WRITE_PULSE,
	RULE_WRITE_GAP,
	RULE_WRITE_BEFORE_READ,
	RULE_READ_PULSE,
	RULE_READ_GAP,
	RULE_READ_ACCESS,
	RULE_DATA_SETUP,
	RULE_DATA_HOLD,
	RULE_DC_SETUP,
	RULE_DC_HOLD,
	RULE_CS_SETUP,
	RULE_BOTH_STROBES,
	RULE_CONTENTION,
	RULE_RESET_PULSE,
	RULE_RESET_WAIT,
	RULE_COMMAND_WAIT,
	RULE_SLEEP_WAIT,
	RULE_DEEP_SLEEP,
	RULE_UNKNOWN_COMMAND,
	RULE_PARAMETER_COUNT,
	RULE_PARAMETER_VALUE,
	RULE_NOTHING_TO_READ,
	RULE_PLL_ORDER,
	RULE_PLL_LOCK,
	RULE_PLL_RANGE,
	RULE_PLL_UNSET,
	RULE_PLL_LATE,
	RULE_WARM_RESET,
	RULE_WINDOW,
	RULE_WINDOW_OVERRUN,
	RULE_PIXEL_FORMAT,
	RULE_PARTIAL_PIXEL,
	RULE_PANEL_TYPE,
	RULE_PANEL_SIZE,
	RULE_PANEL_EDGE,
	RULE_PANEL_TIMING,
	RULE_UNWRITTEN_RAM,
	RULE_COUNT
};

enum ssd1963_opcode {
	NOP			= 0x00,
	SOFT_RESET		= 0x01,
	GET_POWER_MODE		= 0x0a,
	GET_ADDRESS_MODE	= 0x0b,
	GET_PIXEL_FORMAT	= 0x0c,
	GET_DISPLAY_MODE	= 0x0d,
	GET_TEAR_EFFECT_STATUS	= 0x0e,
	ENTER_SLEEP_MODE	= 0x10,
	EXIT_SLEEP_MODE		= 0x11,
	ENTER_PARTIAL_MODE	= 0x12,
	ENTER_NORMAL_MODE	= 0x13,
	EXIT_INVERT_MODE	= 0x20,
	ENTER_INVERT_MODE	= 0x21,
	SET_GAMMA_CURVE		= 0x26,
	SET_DISPLAY_OFF		= 0x28,
	SET_DISPLAY_ON		= 0x29,
	SET_COLUMN_ADDRESS	= 0x2a,
	SET_PAGE_ADDRESS	= 0x2b,
	WRITE_MEMORY_START	= 0x2c,
	READ_MEMORY_START	= 0x2e,
	SET_PARTIAL_AREA	= 0x30,
	SET_SCROLL_AREA		= 0x33,
	SET_TEAR_OFF		= 0x34,
	SET_TEAR_ON		= 0x35,
	SET_ADDRESS_MODE	= 0x36,
	SET_SCROLL_START	= 0x37,
	EXIT_IDLE_MODE		= 0x38,
	ENTER_IDLE_MODE		= 0x39,
	SET_PIXEL_FORMAT	= 0x3a,
	WRITE_MEMORY_CONTINUE	= 0x3c,
	READ_MEMORY_CONTINUE	= 0x3e,
	SET_TEAR_SCANLINE	= 0x44,
	GET_SCANLINE		= 0x45,
	READ_DDB		= 0xa1,
	SET_LCD_MODE		= 0xb0,
	GET_LCD_MODE		= 0xb1,
	SET_HORI_PERIOD		= 0xb4,
	SET_VERT_PERIOD		= 0xb6,
	SET_GPIO_CONF		= 0xb8,
	SET_GPIO_VALUE		= 0xba,
	GET_GPIO_STATUS		= 0xbb,
	SET_POST_PROC		= 0xbc,
	SET_PWM_CONF		= 0xbe,
	GET_PWM_CONF		= 0xbf,
	SET_LCD_GEN0		= 0xc0,
	SET_LCD_GEN1		= 0xc2,
	SET_LCD_GEN2		= 0xc4,
	SET_LCD_GEN3		= 0xc6,
	SET_GPIO0_ROP		= 0xc8,
	SET_GPIO1_ROP		= 0xca,
	SET_GPIO2_ROP		= 0xcc,
	SET_GPIO3_ROP		= 0xce,
	SET_DBC_CONF		= 0xd0,
	GET_DBC_CONF		= 0xd1,
	SET_DBC_TH		= 0xd4,
	SET_PLL			= 0xe0,
	SET_PLL_MN		= 0xe2,
	GET_PLL_MN		= 0xe3,
	GET_PLL_STATUS		= 0xe4,
	SET_DEEP_SLEEP		= 0xe5,
	SET_LSHIFT_FREQ		= 0xe6,
	SET_PIXEL_DATA_INTERFACE = 0xf0,
};

/* set_address_mode */
#define MODE_ROWS_REVERSED	BIT(7)
#define MODE_COLUMNS_REVERSED	BIT(6)
#define MODE_TRANSPOSED		BIT(5)
#define MODE_REFRESH_UPWARDS	BIT(4)
#define MODE_BGR		BIT(3)
#define MODE_FLIP_HORIZONTAL	BIT(1)
#define MODE_FLIP_VERTICAL	BIT(0)

/* set_pll */
#define PLL_ENABLE		BIT(0)
#define PLL_SELECT		BIT(1)

#define PIXEL_RGB		0xffffffU
#define PIXEL_WRITTEN		BIT(24)

static inline u32 ssd1963_model_be16(const u8 *bytes)
{
	return bytes[0] << 8 | bytes[1];
}

static inline u32 ssd1963_model_swap_red_blue(u32 rgb)
{
	return (rgb & 0xff) << 16 | (rgb & 0xff00) | model_bits(rgb, 23, 16);
}

/* ssd1963_model.c */
void ssd1963_model_reset_pin(struct ssd1963_model *m, bool level);
void ssd1963_model_soft_reset(struct ssd1963_model *m);
void ssd1963_model_end_excuse(struct ssd1963_model *m);

/* ssd1963_bus.c */
void ssd1963_model_retime_bus(struct ssd1963_model *m);

/* ssd1963_commands.c */
void ssd1963_model_command(struct ssd1963_model *m, u8 opcode);
void ssd1963_model_parameter(struct ssd1963_model *m, u8 value);
u16 ssd1963_model_read(struct ssd1963_model *m, bool dc);

/* ssd1963_pll.c */
void ssd1963_model_set_pll(struct ssd1963_model *m, u8 control);
void ssd1963_model_check_reset_clock(struct ssd1963_model *m);
void ssd1963_model_set_pll_mn(struct ssd1963_model *m, const u8 *params);
bool ssd1963_model_pll_locked(const struct ssd1963_model *m);
u32 ssd1963_model_system_hz(const struct ssd1963_model *m);

/* ssd1963_ram.c */
u32 ssd1963_model_ram_rows(const struct ssd1963_model *m);
u32 *ssd1963_model_pixel(struct ssd1963_model *m, u32 x, u32 y);
void ssd1963_model_lose_ram(struct ssd1963_model *m);
void ssd1963_model_begin_transfer(struct ssd1963_model *m, bool write, bool from_origin);
void ssd1963_model_end_transfer(struct ssd1963_model *m);
void ssd1963_model_write_ram(struct ssd1963_model *m, u16 data);
u16 ssd1963_model_read_ram(struct ssd1963_model *m);

/* ssd1963_panel.c */
u32 ssd1963_model_columns(const struct ssd1963_model *m);
u32 ssd1963_model_rows(const struct ssd1963_model *m);
u32 ssd1963_model_scroll_rows(const struct ssd1963_model *m);
u8 ssd1963_model_pwm_duty(const struct ssd1963_model *m);
u32 ssd1963_model_scanline(struct ssd1963_model *m);
void ssd1963_model_note_row(struct ssd1963_model *m, u32 row, u64 time);
void ssd1963_model_note_scroll(struct ssd1963_model *m);
void ssd1963_model_check_panel(struct ssd1963_model *m);
void ssd1963_model_check_shown_ram(struct ssd1963_model *m);

#endif
