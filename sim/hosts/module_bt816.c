// SPDX-License-Identifier: GPL-2.0-only
/* A module with a BT816. host_spi.c has its bus. */

#include "../models/bt816_model.h"
#include "sim.h"

#define SIM_LIGHT_RZ	1500
#define SIM_FIRM_RZ	600

struct bt816_model *sim_bt816_model(struct sim *sim)
{
	return sim->models;
}

static int sim_bt816_init(struct sim *sim)
{
	struct bt816_model_config config = { };
	int ret;

	ret = sim_read_switches(sim, "chip", bt816_model_switches, &config);
	if (ret)
		return ret;

	bt816_model_init(sim->models, &config, &sim->log, sim_pin(sim, SIM_VCC));
	bt816_model_set_pd_n(sim->models, sim_pin(sim, SIM_RESET), 0);
	sim->width = bt816_model_width(sim->models);
	sim->height = bt816_model_height(sim->models);

	return 0;
}

static void sim_bt816_pins_changed(struct sim *sim, u32 changed)
{
	if (changed & BIT(SIM_VCC))
		bt816_model_set_supply(sim->models, sim_pin(sim, SIM_VCC), sim_now());
	if (changed & BIT(SIM_RESET))
		bt816_model_set_pd_n(sim->models, sim_pin(sim, SIM_RESET), sim_now());
}

static void sim_bt816_glass(struct sim *sim, const void *frame, u8 *rgb)
{
	if (sim_pin(sim, SIM_LED))
		bt816_model_glass(sim->models, sim_now(), rgb);
	else
		memset(rgb, 0, sim->width * sim->height * 3);
}

static void sim_bt816_state(struct sim *sim, struct sim_state *state)
{
	static const char *const names[] = {
		[BT816_POWER_OFF] = "off",
		[BT816_POWER_DOWN] = "powerdown",
		[BT816_POWER_SLEEP] = "sleep",
		[BT816_POWER_STANDBY] = "standby",
		[BT816_POWER_BOOTING] = "booting",
		[BT816_POWER_ACTIVE] = "active",
	};
	struct bt816_model *model = sim->models;

	state->power = names[bt816_model_power(model, sim_now())];
	state->backlight = sim_pin(sim, SIM_LED) * bt816_model_backlight(model, sim_now());
	state->pwm_hz = bt816_model_pwm_hz(model);
	state->refresh_mhz = bt816_model_refresh_mhz(model);
	state->stats.torn_frames = model->counters.torn_frames;
	state->stats.swaps = model->counters.swaps;
	state->stats.copro_copies = model->counters.copro_copies;
	state->stats.copro_fills = model->counters.copro_fills;
	state->stats.copro_inflates = model->counters.copro_inflates;
}

static void sim_bt816_int_line(struct sim *sim, struct sim_int_line *line)
{
	line->low = !bt816_model_int_n(sim->models, sim_now());
	line->next_event = bt816_model_next_event(sim->models);
}

static bool sim_bt816_touch(struct sim *sim, const struct sim_touch *touch)
{
	if (touch->id)
		return false;

	bt816_model_touch(sim->models, touch->down, touch->x, touch->y, sim_now());

	return true;
}

static void sim_bt816_reset(struct sim *sim)
{
	bt816_model_chip_reset(sim->models, sim_now());
}

static void sim_bt816_copro_fault(struct sim *sim)
{
	bt816_model_copro_fault(sim->models, sim_now());
}

static void sim_bt816_copro_stick(struct sim *sim)
{
	bt816_model_copro_stick(sim->models, sim_now());
}

static void sim_bt816_copro_corrupt(struct sim *sim)
{
	bt816_model_copro_corrupt(sim->models, sim_now());
}

static void sim_bt816_press_lightly(struct sim *sim)
{
	bt816_model_set_touch_rz(sim->models, SIM_LIGHT_RZ, sim_now());
}

static void sim_bt816_press_firmly(struct sim *sim)
{
	bt816_model_set_touch_rz(sim->models, SIM_FIRM_RZ, sim_now());
}

static const struct sim_fault sim_bt816_faults[] = {
	{ "chip-reset", sim_bt816_reset },
	{ "bus-error", sim_fault_bus_error },
	{ "copro-fault", sim_bt816_copro_fault },
	{ "copro-stuck", sim_bt816_copro_stick },
	{ "copro-corrupt", sim_bt816_copro_corrupt },
	{ "light-touch", sim_bt816_press_lightly },
	{ "firm-touch", sim_bt816_press_firmly },
	{ }
};

const struct sim_kind sim_bt816 = {
	.size = sizeof(struct bt816_model),
	.high_at_start = BIT(SIM_RESET) | BIT(SIM_VCC) | BIT(SIM_LED),
	.faults = sim_bt816_faults,
	.init = sim_bt816_init,
	.pins_changed = sim_bt816_pins_changed,
	.glass = sim_bt816_glass,
	.state = sim_bt816_state,
	.int_line = sim_bt816_int_line,
	.touch = sim_bt816_touch,
};
