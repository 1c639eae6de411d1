// SPDX-License-Identifier: GPL-2.0-only
/* The WF43W: a BT816 on SPI. */

#include "module.h"

#include "../models/bt816_model.h"

static void wf43w_pins_changed(struct module *m, u32 changed)
{
	u64 now = module_now();

	if (changed & BIT(SIM_VCC))
		bt816_model_set_supply(m->models, module_pin(m, SIM_VCC), now);
	if (changed & BIT(SIM_RESET))
		bt816_model_set_pd_n(m->models, module_pin(m, SIM_RESET), now);
	if (changed & BIT(SIM_CS))
		bt816_model_select(m->models, !module_pin(m, SIM_CS), now);
}

static void wf43w_init(struct module *m)
{
	m->models = g_new0(struct bt816_model, 1);
	bt816_model_init(m->models, &(struct bt816_model_config){ }, &m->log,
			 module_pin(m, SIM_VCC));
	wf43w_pins_changed(m, BIT(SIM_RESET) | BIT(SIM_CS));
	m->width = bt816_model_width(m->models);
	m->height = bt816_model_height(m->models);
}

static u8 wf43w_spi(struct module *m, u8 byte, u32 hz, u32 mode)
{
	u8 reply = 0;

	if (!module_pin(m, SIM_CS))
		bt816_model_transfer(m->models, &byte, &reply, 1, hz, mode, module_now());
	return reply;
}

static void wf43w_glass(struct module *m, u8 *rgb)
{
	bt816_model_glass(m->models, module_now(), rgb);
}

static void wf43w_state(struct module *m, struct module_state *state)
{
	struct bt816_model *chip = m->models;

	state->power = bt816_power_name(bt816_model_power(chip, module_now()));
	state->backlight = bt816_model_backlight(chip, module_now());
	state->refresh_mhz = bt816_model_refresh_mhz(chip);
	state->bus_bytes = chip->counters.bytes;
	state->bus_transfers = chip->counters.transactions;
}

static void wf43w_int_line(struct module *m, struct int_line *line)
{
	line->low = !bt816_model_int_n(m->models, module_now());
	line->next_event = bt816_model_next_event(m->models);
}

static bool wf43w_touch(struct module *m, const struct finger *finger)
{
	if (finger->id)
		return false;

	bt816_model_touch(m->models, finger->down, finger->x, finger->y, module_now());
	return true;
}

static void wf43w_chip_reset(struct module *m)
{
	bt816_model_chip_reset(m->models, module_now());
}

static const struct pin_name wf43w_pins[] = {
	{ "CS", SIM_CS }, { "INT", SIM_INT }, { "PD_N", SIM_RESET }, { "VCC", SIM_VCC }, { }
};

const struct module_kind module_wf43w = {
	.name = "wf43w",
	.pins = wf43w_pins,
	.idle_high = BIT(SIM_CS) | BIT(SIM_RESET) | BIT(SIM_INT),
	.init = wf43w_init,
	.pins_changed = wf43w_pins_changed,
	.glass = wf43w_glass,
	.state = wf43w_state,
	.int_line = wf43w_int_line,
	.touch = wf43w_touch,
	.chip_reset = wf43w_chip_reset,
	.spi = wf43w_spi,
};
