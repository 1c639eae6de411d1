// SPDX-License-Identifier: GPL-2.0-only
/* SSD1963: commands, their parameters and their replies. */

#include "ssd1963_private.h"

#define COMMAND_WAIT_NS		(5 * MODEL_MS)
#define OLD_SLEEP_WAIT_NS	(120 * MODEL_MS)

struct command {
	bool known;
	u8 params;
	u8 reply_len;
	/* The command whose parameters the reply begins as. */
	u8 source;
};

#define TAKES(n)		{ true, n, 0, NOP }
#define RETURNS(n, source)	{ true, 0, n, source }

static const struct command commands[256] = {
	[NOP]				= TAKES(0),
	[SOFT_RESET]			= TAKES(0),
	[GET_POWER_MODE]		= RETURNS(1, NOP),
	[GET_ADDRESS_MODE]		= RETURNS(1, SET_ADDRESS_MODE),
	[GET_PIXEL_FORMAT]		= RETURNS(1, SET_PIXEL_FORMAT),
	[GET_DISPLAY_MODE]		= RETURNS(1, NOP),
	[GET_TEAR_EFFECT_STATUS]	= RETURNS(1, NOP),
	[ENTER_SLEEP_MODE]		= TAKES(0),
	[EXIT_SLEEP_MODE]		= TAKES(0),
	[ENTER_PARTIAL_MODE]		= TAKES(0),
	[ENTER_NORMAL_MODE]		= TAKES(0),
	[EXIT_INVERT_MODE]		= TAKES(0),
	[ENTER_INVERT_MODE]		= TAKES(0),
	[SET_GAMMA_CURVE]		= TAKES(1),
	[SET_DISPLAY_OFF]		= TAKES(0),
	[SET_DISPLAY_ON]		= TAKES(0),
	[SET_COLUMN_ADDRESS]		= TAKES(4),
	[SET_PAGE_ADDRESS]		= TAKES(4),
	[WRITE_MEMORY_START]		= TAKES(0),
	[READ_MEMORY_START]		= TAKES(0),
	[SET_PARTIAL_AREA]		= TAKES(4),
	[SET_SCROLL_AREA]		= TAKES(6),
	[SET_TEAR_OFF]			= TAKES(0),
	[SET_TEAR_ON]			= TAKES(1),
	[SET_ADDRESS_MODE]		= TAKES(1),
	[SET_SCROLL_START]		= TAKES(2),
	[EXIT_IDLE_MODE]		= TAKES(0),
	[ENTER_IDLE_MODE]		= TAKES(0),
	/* Reserved since revision 1.0, but Winstar's application note still sends it. */
	[SET_PIXEL_FORMAT]		= TAKES(1),
	[WRITE_MEMORY_CONTINUE]		= TAKES(0),
	[READ_MEMORY_CONTINUE]		= TAKES(0),
	[SET_TEAR_SCANLINE]		= TAKES(2),
	[GET_SCANLINE]			= RETURNS(2, NOP),
	[READ_DDB]			= RETURNS(5, NOP),
	[SET_LCD_MODE]			= TAKES(7),
	[GET_LCD_MODE]			= RETURNS(7, SET_LCD_MODE),
	[SET_HORI_PERIOD]		= TAKES(8),
	[SET_HORI_PERIOD + 1]		= RETURNS(8, SET_HORI_PERIOD),
	[SET_VERT_PERIOD]		= TAKES(7),
	[SET_VERT_PERIOD + 1]		= RETURNS(7, SET_VERT_PERIOD),
	[SET_GPIO_CONF]			= TAKES(2),
	[SET_GPIO_CONF + 1]		= RETURNS(2, SET_GPIO_CONF),
	[SET_GPIO_VALUE]		= TAKES(1),
	[GET_GPIO_STATUS]		= RETURNS(1, SET_GPIO_VALUE),
	[SET_POST_PROC]			= TAKES(4),
	[SET_POST_PROC + 1]		= RETURNS(4, SET_POST_PROC),
	[SET_PWM_CONF]			= TAKES(6),
	[GET_PWM_CONF]			= RETURNS(7, SET_PWM_CONF),
	[SET_LCD_GEN0]			= TAKES(7),
	[SET_LCD_GEN0 + 1]		= RETURNS(7, SET_LCD_GEN0),
	[SET_LCD_GEN1]			= TAKES(7),
	[SET_LCD_GEN1 + 1]		= RETURNS(7, SET_LCD_GEN1),
	[SET_LCD_GEN2]			= TAKES(7),
	[SET_LCD_GEN2 + 1]		= RETURNS(7, SET_LCD_GEN2),
	[SET_LCD_GEN3]			= TAKES(7),
	[SET_LCD_GEN3 + 1]		= RETURNS(7, SET_LCD_GEN3),
	[SET_GPIO0_ROP]			= TAKES(2),
	[SET_GPIO0_ROP + 1]		= RETURNS(2, SET_GPIO0_ROP),
	[SET_GPIO1_ROP]			= TAKES(2),
	[SET_GPIO1_ROP + 1]		= RETURNS(2, SET_GPIO1_ROP),
	[SET_GPIO2_ROP]			= TAKES(2),
	[SET_GPIO2_ROP + 1]		= RETURNS(2, SET_GPIO2_ROP),
	[SET_GPIO3_ROP]			= TAKES(2),
	[SET_GPIO3_ROP + 1]		= RETURNS(2, SET_GPIO3_ROP),
	[SET_DBC_CONF]			= TAKES(1),
	[GET_DBC_CONF]			= RETURNS(1, SET_DBC_CONF),
	[SET_DBC_TH]			= TAKES(9),
	[SET_DBC_TH + 1]		= RETURNS(9, SET_DBC_TH),
	[SET_PLL]			= TAKES(1),
	[SET_PLL_MN]			= TAKES(3),
	[GET_PLL_MN]			= RETURNS(3, SET_PLL_MN),
	[GET_PLL_STATUS]		= RETURNS(1, NOP),
	[SET_DEEP_SLEEP]		= TAKES(0),
	[SET_LSHIFT_FREQ]		= TAKES(3),
	[SET_LSHIFT_FREQ + 1]		= RETURNS(3, SET_LSHIFT_FREQ),
	[SET_PIXEL_DATA_INTERFACE]	= TAKES(1),
	[SET_PIXEL_DATA_INTERFACE + 1]	= RETURNS(1, SET_PIXEL_DATA_INTERFACE),
};

static u8 gamma_index(const struct ssd1963_model *m)
{
	u8 index = 0;

	while (index < 3 && !(m->regs[SET_GAMMA_CURVE][0] & BIT(index)))
		index++;
	return index;
}

static void prepare_reply(struct ssd1963_model *m)
{
	static const u8 ddb[] = { 0x01, 0x57, 0x61, 0x01, 0xff };
	u8 *reply = m->reply;
	u32 line;

	memcpy(reply, m->regs[commands[m->command].source], sizeof(m->reply));

	switch (m->command) {
	case GET_POWER_MODE:
		reply[0] = m->idle << 6 | m->partial << 5 | !m->asleep << 4 |
			   !(m->partial || m->scrolling) << 3 | m->display_on << 2;
		break;
	case GET_ADDRESS_MODE:
		reply[0] &= ~(MODE_FLIP_HORIZONTAL | MODE_FLIP_VERTICAL);
		break;
	case GET_DISPLAY_MODE:
		reply[0] = m->scrolling << 7 | m->inverted << 5 | gamma_index(m);
		break;
	case GET_TEAR_EFFECT_STATUS:
		reply[0] = m->tear_on << 7;
		break;
	case GET_SCANLINE:
		line = ssd1963_model_scanline(m);
		reply[0] = line >> 8;
		reply[1] = line;
		break;
	case READ_DDB:
		memcpy(reply, ddb, sizeof(ddb));
		break;
	case GET_LCD_MODE:
		if (!m->config.old_revision)
			reply[1] &= ~BIT(7);
		break;
	case GET_GPIO_STATUS:
		reply[0] &= model_bits(m->regs[SET_GPIO_CONF][0], 3, 0);
		break;
	case GET_PWM_CONF:
		reply[6] = ssd1963_model_pwm_duty(m);
		break;
	case GET_DBC_CONF:
		reply[0] |= BIT(1);
		break;
	case GET_PLL_MN:
		reply[1] &= GENMASK(4, 0);
		reply[2] &= BIT(2);
		break;
	case GET_PLL_STATUS:
		reply[0] = ssd1963_model_pll_locked(m) << 2;
		break;
	}
}

/* No reply has been checked on a chip, so a driver must live with others. */
static void distort_reply(struct ssd1963_model *m)
{
	unsigned int i;

	if (m->command == READ_DDB) {
		if (m->config.odd_id)
			memset(m->reply + 1, 0x61, m->reply_len - 1);
	} else if (m->config.odd_read_back) {
		for (i = 0; i < m->reply_len; i++)
			m->reply[i] = m->config.odd_read_back == 1 ? m->reply[i] ^ 0x96 : 0;
	}
}

/* Beyond the datasheet's limit, @rated, lies the RAM that a small panel leaves unused. */
static bool scroll_in(struct ssd1963_model *m, const char *what, s64 value, s64 low, s64 rated,
		      s64 high)
{
	if (!model_in_range(&m->judge, RULE_PARAMETER_VALUE, what, value, low,
			    high > rated ? high : rated))
		return false;

	if (value > rated)
		model_remark(&m->judge, RULE_PARAMETER_VALUE,
			     "%s is %lld, which shows RAM below the panel", what, value);
	return true;
}

static bool parameters_valid(struct ssd1963_model *m)
{
	const u8 *p = m->params;
	u32 first = ssd1963_model_be16(p), second = ssd1963_model_be16(p + 2);
	s64 top = ssd1963_model_be16(m->regs[SET_SCROLL_AREA]), band = ssd1963_model_scroll_rows(m);
	s64 rows = ssd1963_model_rows(m), ram_rows = ssd1963_model_ram_rows(m);
	struct model_judge *judge = &m->judge;

	switch (m->command) {
	case SET_COLUMN_ADDRESS:
		return model_in_range(judge, RULE_WINDOW, "the first column", first, 0, second);
	case SET_PAGE_ADDRESS:
		return model_in_range(judge, RULE_WINDOW, "the first row", first, 0, second);
	case SET_SCROLL_AREA:
		return scroll_in(m, "the sum of the scroll areas",
				 first + second + ssd1963_model_be16(p + 4), rows, rows, ram_rows);
	case SET_SCROLL_START:
		return scroll_in(m, "the scroll start", first, top, top + band - 1,
				 ram_rows - band);
	case SET_GAMMA_CURVE:
		if (!p[0] || p[0] > BIT(3) || (p[0] & (p[0] - 1)))
			break;
		return true;
	case SET_TEAR_SCANLINE:
		if (first == 1)
			break;
		return true;
	case SET_PIXEL_DATA_INTERFACE:
		return model_in_range(judge, RULE_PARAMETER_VALUE, "the pixel format", p[0], 0, 6);
	default:
		return true;
	}

	model_report(judge, RULE_PARAMETER_VALUE, "command %02x with %02x %02x is invalid",
		     m->command, p[0], p[1]);
	return false;
}

static void become_busy(struct ssd1963_model *m)
{
	m->busy_until = m->now + COMMAND_WAIT_NS;
	m->busy_rule = RULE_COMMAND_WAIT;
}

static void switch_display_on(struct ssd1963_model *m)
{
	if (!m->display_on && !m->config.scan_runs_on)
		m->scan_epoch = m->now;
	m->display_on = true;
	ssd1963_model_check_panel(m);
}

static void change_power(struct ssd1963_model *m)
{
	u64 settled = m->now + (m->config.old_revision ? OLD_SLEEP_WAIT_NS : 0);

	switch (m->command) {
	case SOFT_RESET:
		become_busy(m);
		ssd1963_model_check_reset_clock(m);
		ssd1963_model_soft_reset(m);
		m->command = SOFT_RESET;
		m->wake_from = settled;
		break;
	case ENTER_SLEEP_MODE:
		model_waited(&m->judge, RULE_SLEEP_WAIT, "command 10", m->now, m->sleep_from);
		m->asleep = true;
		m->display_on = false;
		m->gpio0_awake = false;
		become_busy(m);
		break;
	case EXIT_SLEEP_MODE:
		model_waited(&m->judge, RULE_SLEEP_WAIT, "command 11", m->now, m->wake_from);
		m->sleep_from = settled;
		m->asleep = false;
		m->gpio0_awake = true;
		switch_display_on(m);
		become_busy(m);
		break;
	case SET_DISPLAY_OFF:
		m->display_on = false;
		break;
	case SET_DISPLAY_ON:
		if (!m->config.display_on_keeps_sleep_bit)
			m->asleep = false;
		switch_display_on(m);
		break;
	case SET_DEEP_SLEEP:
		m->deep_sleep = true;
		m->dummy_reads = 0;
		m->asleep = true;
		m->display_on = false;
		ssd1963_model_retime_bus(m);
		break;
	}
	ssd1963_model_check_shown_ram(m);
}

static void execute(struct ssd1963_model *m)
{
	u8 opcode = m->command;

	if (!parameters_valid(m))
		return;
	memcpy(m->regs[opcode], m->params, sizeof(m->params));

	switch (opcode) {
	case SOFT_RESET:
	case ENTER_SLEEP_MODE:
	case EXIT_SLEEP_MODE:
	case SET_DISPLAY_OFF:
	case SET_DISPLAY_ON:
	case SET_DEEP_SLEEP:
		change_power(m);
		break;
	case ENTER_PARTIAL_MODE:
		m->partial = true;
		break;
	case ENTER_NORMAL_MODE:
		m->partial = false;
		m->scrolling = false;
		ssd1963_model_note_scroll(m);
		break;
	case SET_SCROLL_START:
		m->scrolling = true;
		ssd1963_model_note_scroll(m);
		break;
	case SET_SCROLL_AREA:
		ssd1963_model_note_scroll(m);
		break;
	case EXIT_INVERT_MODE:
	case ENTER_INVERT_MODE:
		m->inverted = opcode == ENTER_INVERT_MODE;
		break;
	case EXIT_IDLE_MODE:
	case ENTER_IDLE_MODE:
		m->idle = opcode == ENTER_IDLE_MODE;
		break;
	case SET_TEAR_OFF:
	case SET_TEAR_ON:
	case SET_TEAR_SCANLINE:
		m->tear_on = opcode != SET_TEAR_OFF;
		break;
	case WRITE_MEMORY_START:
	case WRITE_MEMORY_CONTINUE:
		ssd1963_model_begin_transfer(m, true, opcode == WRITE_MEMORY_START);
		break;
	case READ_MEMORY_START:
	case READ_MEMORY_CONTINUE:
		ssd1963_model_begin_transfer(m, false, opcode == READ_MEMORY_START);
		break;
	case SET_LCD_MODE:
	case SET_HORI_PERIOD:
	case SET_VERT_PERIOD:
	case SET_LSHIFT_FREQ:
		m->scan_epoch = m->now;
		ssd1963_model_check_panel(m);
		break;
	case SET_GPIO_CONF:
	case SET_GPIO_VALUE:
	case SET_PWM_CONF:
	case SET_DBC_CONF:
		ssd1963_model_check_shown_ram(m);
		break;
	case SET_PLL:
		ssd1963_model_set_pll(m, m->params[0]);
		break;
	case SET_PLL_MN:
		ssd1963_model_set_pll_mn(m, m->params);
		break;
	}
}

void ssd1963_model_command(struct ssd1963_model *m, u8 opcode)
{
	const struct command *command = &commands[opcode];

	m->counters.commands++;
	ssd1963_model_end_transfer(m);
	if (m->received < m->expected)
		model_report(&m->judge, RULE_PARAMETER_COUNT, "command %02x got %u of its %u bytes",
			     m->command, m->received, m->expected);
	/* Winstar's application note sends three in a row. */
	if (opcode == SOFT_RESET && m->command == SOFT_RESET && m->now < m->busy_until)
		model_remark(&m->judge, RULE_COMMAND_WAIT, "command 01 is repeated at once");
	else
		model_waited(&m->judge, m->busy_rule, "a command", m->now, m->busy_until);

	m->command = opcode;
	m->expected = command->params;
	m->received = 0;
	m->reply_len = command->reply_len;
	m->reply_pos = 0;
	memset(m->params, 0, sizeof(m->params));

	if (!command->known) {
		model_report(&m->judge, RULE_UNKNOWN_COMMAND, "command %02x", opcode);
	} else if (command->reply_len) {
		prepare_reply(m);
		distort_reply(m);
	} else if (!command->params) {
		execute(m);
	}
}

void ssd1963_model_parameter(struct ssd1963_model *m, u8 value)
{
	if (m->received == m->expected) {
		model_report(&m->judge, RULE_PARAMETER_COUNT,
			     "command %02x takes %u bytes, and %02x is one more",
			     m->command, m->expected, value);
		return;
	}

	m->params[m->received++] = value;
	if (m->received == m->expected)
		execute(m);
}

static u16 upper_byte(struct ssd1963_model *m)
{
	if (m->config.read_upper_byte == 2)
		return model_random(&m->random) & 0xff00;
	return m->config.read_upper_byte ? 0xff00 : 0;
}

u16 ssd1963_model_read(struct ssd1963_model *m, bool dc)
{
	if (m->deep_sleep) {
		if (++m->dummy_reads == 2) {
			m->deep_sleep = false;
			ssd1963_model_retime_bus(m);
		}
		return model_random(&m->random);
	}
	if (dc && m->transfer.reading)
		return ssd1963_model_read_ram(m);
	if (dc && m->reply_pos < m->reply_len)
		return upper_byte(m) | m->reply[m->reply_pos++];

	model_report(&m->judge, RULE_NOTHING_TO_READ,
		     "read with D/C %u after command %02x, which returns %u bytes",
		     dc, m->command, m->reply_len);
	return model_random(&m->random);
}
