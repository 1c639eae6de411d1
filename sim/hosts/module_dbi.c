// SPDX-License-Identifier: GPL-2.0-only
/* A module with a generic MIPI DBI panel, always supplied and without touch. */

#include "../models/dbi_model.h"
#include "sim.h"

void sim_dbi_write(struct sim *sim, const u8 *buf, size_t len)
{
	dbi_model_write(sim->models, sim_pin(sim, SIM_DC), buf, len);
}

static int sim_dbi_init(struct sim *sim)
{
	dbi_model_init(sim->models);
	sim->width = DBI_MODEL_WIDTH;
	sim->height = DBI_MODEL_HEIGHT;

	return 0;
}

/* D/C, the only pin, counts when a byte arrives. */
static void sim_dbi_pins_changed(struct sim *sim, u32 changed)
{
}

static void sim_dbi_glass(struct sim *sim, const void *frame, u8 *rgb)
{
	dbi_model_glass(sim->models, rgb);
}

static void sim_dbi_state(struct sim *sim, struct sim_state *state)
{
	const struct dbi_model *model = sim->models;

	state->power = model->awake ? "active" : "sleep";
	state->backlight = dbi_model_lit(model) ? 100 : 0;
}

static void sim_dbi_int_line(struct sim *sim, struct sim_int_line *line)
{
	line->low = false;
	line->next_event = MODEL_NEVER;
}

static bool sim_dbi_touch(struct sim *sim, const struct sim_touch *touch)
{
	return false;
}

static const struct sim_fault sim_dbi_faults[] = {
	{ "bus-error", sim_fault_bus_error },
	{ }
};

const struct sim_kind sim_dbi = {
	.size = sizeof(struct dbi_model),
	.faults = sim_dbi_faults,
	.init = sim_dbi_init,
	.pins_changed = sim_dbi_pins_changed,
	.glass = sim_dbi_glass,
	.state = sim_dbi_state,
	.int_line = sim_dbi_int_line,
	.touch = sim_dbi_touch,
};
