/* SPDX-License-Identifier: GPL-2.0-only */
/* What the parts of the BT816 model share. */
#ifndef SIM_BT816_PRIVATE_H
#define SIM_BT816_PRIVATE_H

#include "bt816_model.h"

enum bt816_rule {
	RULE_SPI_MODE,
	RULE_SPI_WIDTH,
	RULE_SPI_DUPLEX,
	RULE_SPI_CLOCK,
	RULE_BOOT_CLOCK,
	RULE_READ_CLOCK,
	RULE_FRAMING,
	RULE_HOST_COMMAND,
	RULE_CLKSEL,
	RULE_NO_CRYSTAL,
	RULE_PD_PULSE,
	RULE_POWER_UP_WAIT,
	RULE_WAKE_WAIT,
	RULE_UNPOWERED,
	RULE_ASLEEP,
	RULE_BOOT_ACCESS,
	RULE_BOOT_WRITE,
	RULE_PWM_FROZEN,
	RULE_ADDRESS,
	RULE_READ_ONLY,
	RULE_REGISTER_VALUE,
	RULE_FREQUENCY,
	RULE_PANEL_SIZE,
	RULE_PANEL_EDGE,
	RULE_PANEL_TIMING,
	RULE_PANEL_CLOCK,
	RULE_NO_LIST,
	RULE_LIST_BUSY,
	RULE_LIST_END,
	RULE_LIST_WORD,
	RULE_BITMAP_SOURCE,
	RULE_UNWRITTEN_RAM,
	RULE_FIFO_OVERRUN,
	RULE_FIFO_ALIGNMENT,
	RULE_COPRO_COMMAND,
	RULE_COPRO_OVERLAP,
	RULE_COPRO_PATCH,
	RULE_COPRO_RESET_WAIT,
	RULE_INFLATE_DATA,
	RULE_INFLATE_LIMIT,
	RULE_COUNT
};

#define RAM_DL			0x300000
#define RAM_REG			0x302000
#define RAM_CMD			0x308000
#define COPRO_PATCH_PTR		0x309162
#define RAM_ERR_REPORT		0x309800
#define CHIP_ID			0x0c0000

/* Offsets from RAM_REG. */
enum bt816_register {
	REG_ID			= 0x000,
	REG_FRAMES		= 0x004,
	REG_CLOCK		= 0x008,
	REG_FREQUENCY		= 0x00c,
	REG_CPURESET		= 0x020,
	REG_HCYCLE		= 0x02c,
	REG_HOFFSET		= 0x030,
	REG_HSIZE		= 0x034,
	REG_HSYNC0		= 0x038,
	REG_HSYNC1		= 0x03c,
	REG_VCYCLE		= 0x040,
	REG_VOFFSET		= 0x044,
	REG_VSIZE		= 0x048,
	REG_VSYNC0		= 0x04c,
	REG_VSYNC1		= 0x050,
	REG_DLSWAP		= 0x054,
	REG_ROTATE		= 0x058,
	REG_OUTBITS		= 0x05c,
	REG_DITHER		= 0x060,
	REG_SWIZZLE		= 0x064,
	REG_CSPREAD		= 0x068,
	REG_PCLK_POL		= 0x06c,
	REG_PCLK		= 0x070,
	REG_GPIO_DIR		= 0x090,
	REG_GPIO		= 0x094,
	REG_GPIOX_DIR		= 0x098,
	REG_GPIOX		= 0x09c,
	REG_INT_FLAGS		= 0x0a8,
	REG_INT_EN		= 0x0ac,
	REG_INT_MASK		= 0x0b0,
	REG_PWM_HZ		= 0x0d0,
	REG_PWM_DUTY		= 0x0d4,
	REG_CMD_READ		= 0x0f8,
	REG_CMD_WRITE		= 0x0fc,
	REG_CMD_DL		= 0x100,
	REG_TOUCH_MODE		= 0x104,
	REG_TOUCH_ADC_MODE	= 0x108,
	REG_TOUCH_CHARGE	= 0x10c,
	REG_TOUCH_SETTLE	= 0x110,
	REG_TOUCH_OVERSAMPLE	= 0x114,
	REG_TOUCH_RZTHRESH	= 0x118,
	REG_TOUCH_RAW_XY	= 0x11c,
	REG_TOUCH_RZ		= 0x120,
	REG_TOUCH_SCREEN_XY	= 0x124,
	REG_TOUCH_TRANSFORM_A	= 0x150,
	REG_TOUCH_TRANSFORM_B	= 0x154,
	REG_TOUCH_TRANSFORM_C	= 0x158,
	REG_TOUCH_TRANSFORM_D	= 0x15c,
	REG_TOUCH_TRANSFORM_E	= 0x160,
	REG_TOUCH_TRANSFORM_F	= 0x164,
	REG_TOUCH_CONFIG	= 0x168,
	REG_SPI_WIDTH		= 0x188,
	REG_TOUCH_DIRECT_XY	= 0x18c,
	REG_TOUCH_DIRECT_Z1Z2	= 0x190,
	REG_CMDB_SPACE		= 0x574,
	REG_CMDB_WRITE		= 0x578,
	REG_ADAPTIVE_FRAMERATE	= 0x57c,
};

#define REG(m, offset)		((m)->regs[(offset) / 4])

#define CPURESET_COPRO		BIT(0)
#define CPURESET_TOUCH		BIT(1)
#define DLSWAP_LINE		1
#define DLSWAP_FRAME		2
#define GPIO_DISP		BIT(7)
#define GPIOX_DISP		BIT(15)
#define GPIOX_PINS		0xf
#define INT_SWAP		0x01
#define INT_TOUCH		0x02
#define INT_CMDEMPTY		0x20
#define INT_CONVCOMPLETE	0x80
#define PWM_DUTY_FULL		128
#define TOUCH_NO_XY		0xffffffff
#define TOUCH_NO_RZ		0x7fff
#define TOUCH_NO_SCREEN_XY	0x80008000
#define TOUCH_NO_DIRECT_XY	0x80000000

static inline u32 bt816_model_le32(const u8 *bytes)
{
	return bytes[0] | bytes[1] << 8 | bytes[2] << 16 | (u32)bytes[3] << 24;
}

static inline void bt816_model_put_le32(u8 *bytes, u32 value)
{
	int i;

	for (i = 0; i < 4; i++)
		bytes[i] = value >> (8 * i);
}

static inline bool bt816_model_disp(const struct bt816_model *m)
{
	return REG(m, REG_GPIOX) & REG(m, REG_GPIOX_DIR) & GPIOX_DISP;
}

/* Reports a rule that a coprocessor which has stopped by itself can make a driver break. */
#define bt816_model_blame(m)	((m)->copro.blameless ? model_remark : model_report)

/* bt816_power.c */
void bt816_model_lose_power(struct bt816_model *m, enum bt816_model_power power);
void bt816_model_host_command(struct bt816_model *m, u8 code, u8 parameter);
bool bt816_model_has_clock(const struct bt816_model *m);
u32 bt816_model_nominal_hz(const struct bt816_model *m);
u32 bt816_model_system_hz(const struct bt816_model *m);
void bt816_model_finish_boot(struct bt816_model *m);
u32 bt816_model_led_level(const struct bt816_model *m);

/* bt816_memory.c */
void bt816_model_lose_ram_g(struct bt816_model *m);
void bt816_model_mark(u64 *map, u32 address, u32 len);
bool bt816_model_any_marked(const u64 *map, u32 address, u32 len);
bool bt816_model_is_written(const struct bt816_model *m, u32 address, u32 len);
bool bt816_model_check_range(struct bt816_model *m, u32 address, u64 len);
void bt816_model_read(struct bt816_model *m, u32 address, u8 *buf, u32 len);
void bt816_model_write(struct bt816_model *m, u32 address, const u8 *buf, u32 len);
void bt816_model_copy(struct bt816_model *m, u32 to, u32 from, u32 len);

/* bt816_registers.c */
void bt816_model_reset_registers(struct bt816_model *m);
bool bt816_model_is_register(u32 offset);
u32 bt816_model_read_register(struct bt816_model *m, u32 offset);
void bt816_model_write_register(struct bt816_model *m, u32 offset, u32 value, u32 mask);

/* bt816_scan.c */
void bt816_model_count_frames(struct bt816_model *m);
void bt816_model_retime_scan(struct bt816_model *m);
void bt816_model_schedule_swap(struct bt816_model *m);
void bt816_model_swap(struct bt816_model *m);
void bt816_model_count_tearing(struct bt816_model *m, u32 address, u32 len);
bool bt816_model_unclocked(const struct bt816_model *m);
void bt816_model_expect_clock(struct bt816_model *m);
void bt816_model_check_clocked(struct bt816_model *m);
void bt816_model_review(struct bt816_model *m);

/* bt816_render.c */
void bt816_model_load_list(struct bt816_model *m);
void bt816_model_find_shown(struct bt816_model *m);
bool bt816_model_find_unwritten(struct bt816_model *m, u32 *address);
void bt816_model_render(struct bt816_model *m, u8 *rgb);

/* bt816_copro.c */
void bt816_model_reset_copro(struct bt816_model *m, bool keep_patch);
u32 bt816_model_fifo_fill(const struct bt816_model *m);
u32 bt816_model_fifo_space(const struct bt816_model *m);
void bt816_model_fifo_push(struct bt816_model *m, u32 word);
void bt816_model_schedule_copro(struct bt816_model *m);
void bt816_model_run_copro(struct bt816_model *m);

/* bt816_inflate.c */
bool bt816_model_begin_inflate(struct bt816_model *m, u32 address);
void bt816_model_inflate(struct bt816_model *m, const u8 *in, u32 len);

/* bt816_touch.c */
void bt816_model_touch_mode_written(struct bt816_model *m);
u64 bt816_model_next_sample(const struct bt816_model *m);
void bt816_model_sample(struct bt816_model *m);

#endif
