// SPDX-License-Identifier: GPL-2.0-only
/* The WF70H and WF57D: an SSD1963 on GPIOs, and a TSC2007 on I2C. */

#include "module.h"

#include "../models/ssd1963_model.h"
#include "../models/tsc2007_model.h"

/* pins.h numbers these as the model does. */
#define CHIP_PINS	GENMASK(SIM_UD, 0)

struct chips {
	struct ssd1963_model display;
	struct tsc2007_model touch;
	u64 wide_writes;
};

static struct ssd1963_model *display(struct module *m)
{
	return &((struct chips *)m->models)->display;
}

static struct tsc2007_model *touch(struct module *m)
{
	return &((struct chips *)m->models)->touch;
}

/* The emulator has no clock for the wires, so strobes are judged on the guest's. */
static void ssd1963_pins_changed(struct module *m, u32 changed)
{
	u64 now = module_now();

	if (ctpop32(changed & SSD1963_PIN_DATA) > 1)
		((struct chips *)m->models)->wide_writes++;

	ssd1963_model_set_supply(display(m), module_pin(m, SIM_VCC), now);
	ssd1963_model_set_led(display(m), m->led, now);
	ssd1963_model_set_host_drive(display(m), m->driven & SSD1963_PIN_DATA);
	ssd1963_model_set_pins(display(m), m->pins & CHIP_PINS, now, now);
}

static void ssd1963_init(struct module *m)
{
	struct ssd1963_model_config config = {
		.panel = m->kind == &module_wf57d ? SSD1963_PANEL_WF57D : SSD1963_PANEL_WF70H,
	};

	m->models = g_new0(struct chips, 1);
	ssd1963_model_init(display(m), &config, &m->log, module_pin(m, SIM_VCC),
			   m->pins & CHIP_PINS);
	ssd1963_pins_changed(m, 0);
	m->width = ssd1963_model_width(display(m));
	m->height = ssd1963_model_height(display(m));
	tsc2007_model_init(touch(m), &(struct tsc2007_model_config){ }, m->width, m->height);
}

static bool ssd1963_read_data(struct module *m, u16 *data)
{
	return ssd1963_model_get_data(display(m), module_now(), data);
}

static void ssd1963_glass(struct module *m, u8 *rgb)
{
	ssd1963_model_glass(display(m), module_now(), rgb);
}

static void ssd1963_state(struct module *m, struct module_state *state)
{
	struct ssd1963_model *chip = display(m);

	state->power = ssd1963_power_name(ssd1963_model_power(chip));
	state->backlight = ssd1963_model_backlight(chip, module_now());
	state->refresh_mhz = ssd1963_model_refresh_mhz(chip);
	state->bus_strobes = chip->counters.strobes;
	state->bus_transfers = chip->counters.commands;
	state->bus_wide_writes = ((struct chips *)m->models)->wide_writes;
}

static void ssd1963_chip_reset(struct module *m)
{
	ssd1963_model_chip_reset(display(m), module_now());
}

static void tsc2007_int_line(struct module *m, struct int_line *line)
{
	u64 now = module_now();

	line->low = !tsc2007_model_penirq_n(touch(m), now);
	line->next_event = resistive_model_breaks_at(&touch(m)->panel, now);
}

static bool tsc2007_touch(struct module *m, const struct finger *finger)
{
	if (finger->id || !m->wires.bus[BUS_I2C])
		return false;

	resistive_model_touch(&touch(m)->panel, finger->down, finger->x, finger->y, module_now());
	return true;
}

static bool tsc2007_i2c(struct module *m, const struct i2c_message *message)
{
	if (message->read)
		tsc2007_model_read(touch(m), message->buf, message->len);
	else
		tsc2007_model_write(touch(m), message->buf, message->len, module_now());
	return true;
}

static const struct pin_name ssd1963_pins[] = {
	{ "DB0", 0 }, { "DB1", 1 }, { "DB2", 2 }, { "DB3", 3 },
	{ "DB4", 4 }, { "DB5", 5 }, { "DB6", 6 }, { "DB7", 7 },
	{ "DB8", 8 }, { "DB9", 9 }, { "DB10", 10 }, { "DB11", 11 },
	{ "DB12", 12 }, { "DB13", 13 }, { "DB14", 14 }, { "DB15", 15 },
	{ "DC", SIM_DC }, { "WR", SIM_WR }, { "RD", SIM_RD }, { "CS", SIM_CS },
	{ "RST", SIM_RESET }, { "RL", SIM_RL }, { "UD", SIM_UD },
	{ "LED", SIM_LED }, { "VCC", SIM_VCC }, { "INT", SIM_INT },
	{ }
};

#define SSD1963_MODULE(model) {					\
	.name = model,						\
	.pins = ssd1963_pins,					\
	.idle_high = SSD1963_PINS_IDLE | BIT(SIM_INT),		\
	.int_pull_up = true,					\
	.i2c_address = TSC2007_MODEL_ADDRESS,			\
	.init = ssd1963_init,					\
	.pins_changed = ssd1963_pins_changed,			\
	.glass = ssd1963_glass,					\
	.state = ssd1963_state,					\
	.int_line = tsc2007_int_line,				\
	.touch = tsc2007_touch,					\
	.chip_reset = ssd1963_chip_reset,			\
	.read_data = ssd1963_read_data,				\
	.i2c = tsc2007_i2c,					\
}

const struct module_kind module_wf70h = SSD1963_MODULE("wf70h");
const struct module_kind module_wf57d = SSD1963_MODULE("wf57d");
