// SPDX-License-Identifier: GPL-2.0-only
/* BT816: the registers, and what reading and writing them sets off. */

#include "bt816_private.h"

/* The shortest pause that a known library makes after it has reset the coprocessor. */
#define COPRO_RESET_NS	(10 * MODEL_MS)

#define READ_ONLY(reg, reset)		{ #reg, reg, true, 0, 0, reset }
#define RANGE(reg, low, high, reset)	{ #reg, reg, false, low, high, reset }
#define WIDE(reg, bits, reset)		{ #reg, reg, false, 0, ~0U >> (32 - (bits)), reset }

static const struct reg {
	const char *name;
	u16 offset;
	bool read_only;
	u32 low, high, reset;
} registers[] = {
	READ_ONLY(REG_ID, 0x7c),
	READ_ONLY(REG_FRAMES, 0),
	READ_ONLY(REG_CLOCK, 0),
	WIDE(REG_FREQUENCY, 28, 60000000),
	WIDE(REG_CPURESET, 3, 2),
	WIDE(REG_HCYCLE, 12, 548),
	WIDE(REG_HOFFSET, 12, 43),
	WIDE(REG_HSIZE, 12, 480),
	WIDE(REG_HSYNC0, 12, 0),
	WIDE(REG_HSYNC1, 12, 41),
	WIDE(REG_VCYCLE, 12, 292),
	WIDE(REG_VOFFSET, 12, 12),
	WIDE(REG_VSIZE, 12, 272),
	WIDE(REG_VSYNC0, 10, 0),
	WIDE(REG_VSYNC1, 10, 10),
	RANGE(REG_DLSWAP, 1, 2, 0),
	WIDE(REG_ROTATE, 3, 0),
	WIDE(REG_OUTBITS, 9, 0),
	WIDE(REG_DITHER, 1, 1),
	WIDE(REG_SWIZZLE, 4, 0),
	WIDE(REG_CSPREAD, 1, 1),
	WIDE(REG_PCLK_POL, 1, 0),
	WIDE(REG_PCLK, 8, 0),
	WIDE(REG_GPIO_DIR, 8, 0x80),
	WIDE(REG_GPIO, 8, 0),
	WIDE(REG_GPIOX_DIR, 16, 0x8000),
	WIDE(REG_GPIOX, 16, 0x0080),
	READ_ONLY(REG_INT_FLAGS, 0),
	WIDE(REG_INT_EN, 1, 0),
	WIDE(REG_INT_MASK, 8, 0xff),
	RANGE(REG_PWM_HZ, 250, 10000, 250),
	RANGE(REG_PWM_DUTY, 0, PWM_DUTY_FULL, PWM_DUTY_FULL),
	WIDE(REG_CMD_READ, 12, 0),
	WIDE(REG_CMD_WRITE, 12, 0),
	WIDE(REG_CMD_DL, 13, 0),
	WIDE(REG_TOUCH_MODE, 2, 3),
	WIDE(REG_TOUCH_ADC_MODE, 1, 1),
	WIDE(REG_TOUCH_CHARGE, 16, 9000),
	WIDE(REG_TOUCH_SETTLE, 4, 3),
	RANGE(REG_TOUCH_OVERSAMPLE, 1, 15, 7),
	WIDE(REG_TOUCH_RZTHRESH, 16, 0xffff),
	READ_ONLY(REG_TOUCH_RAW_XY, TOUCH_NO_XY),
	READ_ONLY(REG_TOUCH_RZ, TOUCH_NO_RZ),
	READ_ONLY(REG_TOUCH_SCREEN_XY, TOUCH_NO_SCREEN_XY),
	WIDE(REG_TOUCH_TRANSFORM_A, 32, 0x10000),
	WIDE(REG_TOUCH_TRANSFORM_B, 32, 0),
	WIDE(REG_TOUCH_TRANSFORM_C, 32, 0),
	WIDE(REG_TOUCH_TRANSFORM_D, 32, 0),
	WIDE(REG_TOUCH_TRANSFORM_E, 32, 0x10000),
	WIDE(REG_TOUCH_TRANSFORM_F, 32, 0),
	WIDE(REG_TOUCH_CONFIG, 16, 0x8381),
	WIDE(REG_SPI_WIDTH, 3, 0),
	READ_ONLY(REG_TOUCH_DIRECT_XY, TOUCH_NO_DIRECT_XY),
	READ_ONLY(REG_TOUCH_DIRECT_Z1Z2, 0),
	READ_ONLY(REG_CMDB_SPACE, 0),
	WIDE(REG_CMDB_WRITE, 32, 0),
	WIDE(REG_ADAPTIVE_FRAMERATE, 1, 1),
};

static const struct reg *look_up(u32 offset)
{
	u32 first = 0, end = ARRAY_SIZE(registers);

	while (first < end) {
		u32 middle = (first + end) / 2;

		if (registers[middle].offset == offset)
			return &registers[middle];
		if (registers[middle].offset < offset)
			first = middle + 1;
		else
			end = middle;
	}
	return NULL;
}

bool bt816_model_is_register(u32 offset)
{
	return look_up(offset);
}

const char *bt816_model_peek(const struct bt816_model *m, unsigned int index, u32 *address,
			     u32 *value)
{
	if (index >= ARRAY_SIZE(registers))
		return NULL;

	*address = RAM_REG + registers[index].offset;
	*value = REG(m, registers[index].offset);
	return registers[index].name;
}

void bt816_model_reset_registers(struct bt816_model *m)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(registers); i++)
		REG(m, registers[i].offset) = registers[i].reset;
	if (m->config.disp_set_at_reset) {
		REG(m, REG_GPIO) = GPIO_DISP;
		REG(m, REG_GPIOX) = GPIOX_DISP;
	}
}

/* Those that only the host changes. */
static bool is_setting(const struct reg *reg)
{
	switch (reg->offset) {
	case REG_CPURESET:
	case REG_DLSWAP:
	case REG_CMD_READ:
	case REG_CMD_WRITE:
	case REG_CMD_DL:
		return false;
	default:
		return !reg->read_only;
	}
}

/* The widths come from one source, and none says what the other bits read as. */
static u32 read_back(const struct bt816_model *m, u32 offset)
{
	const struct reg *reg = look_up(offset);

	if (!m->config.odd_read_back || !reg || !is_setting(reg))
		return REG(m, offset);
	if (m->config.odd_read_back == 2)
		return 0;
	return REG(m, offset) | ~(~0U >> __builtin_clz(reg->high));
}

void bt816_model_set_gpio_inputs(struct bt816_model *m, u8 levels)
{
	m->gpio_inputs = levels;
}

/* An input reads as its pin, whatever was written. */
static u32 read_gpiox(const struct bt816_model *m)
{
	u32 inputs = ~REG(m, REG_GPIOX_DIR) & GPIOX_PINS;

	return (read_back(m, REG_GPIOX) & ~inputs) | (m->gpio_inputs & inputs);
}

/* A burst may read across registers that are not modelled; they give 0. */
u32 bt816_model_read_register(struct bt816_model *m, u32 offset)
{
	u32 value = REG(m, offset);

	switch (offset) {
	case REG_ID:
		return m->config.foreign_reg_id ?: value;
	case REG_CLOCK:
		return model_cycles(m->now - m->clock_epoch, bt816_model_system_hz(m));
	case REG_INT_FLAGS:
		REG(m, offset) = 0;
		return value;
	case REG_CMDB_SPACE:
		return bt816_model_fifo_space(m);
	case REG_GPIOX:
		return read_gpiox(m);
	default:
		return read_back(m, offset);
	}
}

/* DISP, GPIO1 and GPIO0 are in both the 8-bit and the 16-bit registers. */
static void mirror_gpio(struct bt816_model *m, u32 from, u32 from_disp, u32 to, u32 to_disp)
{
	REG(m, to) = (REG(m, to) & ~(to_disp | 3)) | (REG(m, from) & 3) |
		     (REG(m, from) & from_disp ? to_disp : 0);
}

static bool fifo_pointer_valid(struct bt816_model *m, const struct reg *reg, u32 value)
{
	if (value % 4) {
		model_report(&m->judge, RULE_FIFO_ALIGNMENT, "%s set to %u", reg->name, value);
		return false;
	}
	if ((REG(m, REG_CPURESET) & CPURESET_COPRO) || value == REG(m, reg->offset))
		return true;

	if (reg->offset == REG_CMD_READ) {
		model_report(&m->judge, RULE_READ_ONLY, "%s written while the coprocessor runs",
			     reg->name);
		return false;
	}
	return m->copro.faulted ||
	       model_in_range(&m->judge, RULE_FIFO_OVERRUN, "the advance of REG_CMD_WRITE",
			      (value - REG(m, REG_CMD_WRITE)) % BT816_RAM_CMD_BYTES,
			      0, bt816_model_fifo_space(m));
}

static bool value_valid(struct bt816_model *m, const struct reg *reg, u32 value)
{
	if (reg->read_only) {
		model_report(&m->judge, RULE_READ_ONLY, "%s written with %x", reg->name, value);
		return false;
	}
	if (!model_in_range(&m->judge, RULE_REGISTER_VALUE, reg->name, value, reg->low, reg->high))
		return false;

	switch (reg->offset) {
	case REG_SPI_WIDTH:
		return model_in_range(&m->judge, RULE_REGISTER_VALUE, "the width in REG_SPI_WIDTH",
				      model_bits(value, 1, 0), 0, 2);
	case REG_CMD_READ:
	case REG_CMD_WRITE:
		return fifo_pointer_valid(m, reg, value);
	default:
		return true;
	}
}

static void react(struct bt816_model *m, u32 offset, bool changed)
{
	switch (offset) {
	case REG_CPURESET:
		if (REG(m, offset) & CPURESET_COPRO)
			bt816_model_reset_copro(m, false);
		else if (changed)
			m->copro.ready_at = m->now + COPRO_RESET_NS;
		bt816_model_schedule_copro(m);
		break;
	case REG_CMD_WRITE:
		bt816_model_schedule_copro(m);
		break;
	case REG_HCYCLE:
	case REG_VCYCLE:
	case REG_PCLK:
		if (changed)
			bt816_model_retime_scan(m);
		break;
	case REG_DLSWAP:
		bt816_model_schedule_swap(m);
		break;
	case REG_GPIO_DIR:
	case REG_GPIO:
		mirror_gpio(m, offset, GPIO_DISP, offset + REG_GPIOX - REG_GPIO, GPIOX_DISP);
		break;
	case REG_GPIOX_DIR:
	case REG_GPIOX:
		mirror_gpio(m, offset, GPIOX_DISP, offset - REG_GPIOX + REG_GPIO, GPIO_DISP);
		break;
	case REG_PWM_DUTY:
		if (changed && m->config.late_duty)
			m->duty_at = m->now + div64_u64(MODEL_SEC, REG(m, REG_PWM_HZ));
		break;
	case REG_TOUCH_MODE:
		bt816_model_touch_mode_written(m);
		break;
	}

	if (changed && (offset <= REG_GPIOX || offset == REG_PWM_DUTY) && offset != REG_DLSWAP)
		m->scan.recheck = true;
}

/* @mask has the bytes of @value that were written. */
void bt816_model_write_register(struct bt816_model *m, u32 offset, u32 value, u32 mask)
{
	const struct reg *reg = look_up(offset);
	bool unclocked = bt816_model_unclocked(m), changed;

	if (!reg) {
		model_report(&m->judge, RULE_ADDRESS, "register %03x: unknown or not modelled",
			     offset);
		return;
	}
	if (offset == REG_CMDB_WRITE) {
		if (mask == ~0U)
			bt816_model_fifo_push(m, value);
		else
			model_report(&m->judge, RULE_FIFO_ALIGNMENT,
				     "only bits %08x of REG_CMDB_WRITE were written", mask);
		return;
	}

	value |= REG(m, offset) & ~mask;
	if (!value_valid(m, reg, value))
		return;

	changed = value != REG(m, offset);
	REG(m, offset) = value;
	react(m, offset, changed);
	if (!unclocked && bt816_model_unclocked(m))
		bt816_model_expect_clock(m);
}
