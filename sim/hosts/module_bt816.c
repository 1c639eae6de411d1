// SPDX-License-Identifier: GPL-2.0-only
/* A module with a BT816. host_spi.c has its bus. */

#include <linux/seq_file.h>

#include "module_bt816.h"

#define SIM_LIGHT_RZ	1500
#define SIM_FIRM_RZ	600

static struct sim_bt816 *to_module(struct sim *sim)
{
	return sim->models;
}

struct bt816_model *sim_bt816_model(struct sim *sim)
{
	return &to_module(sim)->model;
}

static int sim_bt816_init(struct sim *sim)
{
	struct bt816_model *model = sim_bt816_model(sim);
	struct bt816_model_config config = { };
	int ret;

	ret = sim_read_switches(sim, "chip", bt816_model_switches, &config);
	if (ret)
		return ret;

	bt816_model_init(model, &config, &sim->log, sim_pin(sim, SIM_VCC));
	bt816_model_set_pd_n(model, sim_pin(sim, SIM_RESET), 0);
	sim->width = bt816_model_width(model);
	sim->height = bt816_model_height(model);

	return 0;
}

/* Whether the supply on this pin reaches the module. */
static bool sim_bt816_supplied(struct sim *sim, unsigned int line)
{
	return sim_pin(sim, line) && !to_module(sim)->faults.unplugged;
}

static void sim_bt816_pins_changed(struct sim *sim, u32 changed)
{
	struct bt816_model *model = sim_bt816_model(sim);

	if (changed & BIT(SIM_VCC))
		bt816_model_set_supply(model, sim_bt816_supplied(sim, SIM_VCC), sim_now());
	if (changed & BIT(SIM_RESET))
		bt816_model_set_pd_n(model, sim_pin(sim, SIM_RESET), sim_now());
}

static void sim_bt816_glass(struct sim *sim, const void *frame, u8 *rgb)
{
	if (sim_bt816_supplied(sim, SIM_LED))
		bt816_model_glass(sim_bt816_model(sim), sim_now(), rgb);
	else
		memset(rgb, 0, sim->width * sim->height * 3);
}

static void sim_bt816_state(struct sim *sim, struct sim_state *state)
{
	struct bt816_model *model = sim_bt816_model(sim);

	state->power = bt816_power_name(bt816_model_power(model, sim_now()));
	state->backlight = sim_bt816_supplied(sim, SIM_LED) *
			   bt816_model_backlight(model, sim_now());
	state->pwm_hz = bt816_model_pwm_hz(model);
	state->refresh_mhz = bt816_model_refresh_mhz(model);
	state->stats.torn_frames = model->counters.torn_frames;
	state->stats.swaps = model->counters.swaps;
	state->stats.copro_copies = model->counters.copro_copies;
	state->stats.copro_fills = model->counters.copro_fills;
	state->stats.copro_inflates = model->counters.copro_inflates;
}

static void sim_bt816_registers(struct sim *sim, struct seq_file *out)
{
	struct bt816_model *model = sim_bt816_model(sim);
	u32 address, value;
	const char *name;
	unsigned int i;

	bt816_model_advance(model, sim_now());
	for (i = 0; (name = bt816_model_peek(model, i, &address, &value)); i++)
		seq_printf(out, "%s %#x %#x\n", name, address, value);
}

static void sim_bt816_int_line(struct sim *sim, struct sim_int_line *line)
{
	const struct sim_bt816_faults *faults = &to_module(sim)->faults;
	bool low = !bt816_model_int_n(sim_bt816_model(sim), sim_now());

	line->low = faults->int_stuck || (low && !faults->int_lost);
	line->next_event = bt816_model_next_event(sim_bt816_model(sim));
}

static bool sim_bt816_touch(struct sim *sim, const struct sim_touch *touch)
{
	if (touch->id)
		return false;

	bt816_model_touch(sim_bt816_model(sim), touch->down, touch->x, touch->y, sim_now());

	return true;
}

static void sim_bt816_reset(struct sim *sim)
{
	bt816_model_chip_reset(sim_bt816_model(sim), sim_now());
}

static void sim_bt816_brown_out(struct sim *sim)
{
	bt816_model_brown_out(sim_bt816_model(sim), sim_now());
}

static void sim_bt816_latch_up(struct sim *sim)
{
	bt816_model_latch_up(sim_bt816_model(sim), BT816_LATCH_UNTIL_PD_N, sim_now());
}

static void sim_bt816_latch_up_hard(struct sim *sim)
{
	bt816_model_latch_up(sim_bt816_model(sim), BT816_LATCH_UNTIL_POWER_OFF, sim_now());
}

static void sim_bt816_upset(struct sim *sim)
{
	bt816_model_upset(sim_bt816_model(sim), sim->fault.args[0], sim_now());
}

static void sim_bt816_unplug(struct sim *sim)
{
	to_module(sim)->faults.unplugged = true;
	sim_bt816_pins_changed(sim, BIT(SIM_VCC));
}

static void sim_bt816_limit_clock(struct sim *sim)
{
	to_module(sim)->faults.clock_limit = sim->fault.args[0];
}

static void sim_bt816_lose_transfer(struct sim *sim)
{
	to_module(sim)->faults.lost_transfer = true;
}

static void sim_bt816_stick_int(struct sim *sim)
{
	to_module(sim)->faults.int_stuck = true;
}

static void sim_bt816_lose_int(struct sim *sim)
{
	to_module(sim)->faults.int_lost = true;
}

static void sim_bt816_end_faults(struct sim *sim)
{
	bool unplugged = to_module(sim)->faults.unplugged;

	to_module(sim)->faults = (struct sim_bt816_faults){ };
	if (unplugged) {
		sim_bt816_pins_changed(sim, BIT(SIM_VCC));
		sim_bt816_brown_out(sim);
	}
}

static void sim_bt816_copro_fault(struct sim *sim)
{
	bt816_model_copro_fault(sim_bt816_model(sim), sim_now());
}

static void sim_bt816_copro_stick(struct sim *sim)
{
	bt816_model_copro_stick(sim_bt816_model(sim), sim_now());
}

static void sim_bt816_copro_jam(struct sim *sim)
{
	bt816_model_copro_jam(sim_bt816_model(sim), sim_now());
}

static void sim_bt816_copro_corrupt(struct sim *sim)
{
	bt816_model_copro_corrupt(sim_bt816_model(sim), sim_now());
}

static void sim_bt816_press_lightly(struct sim *sim)
{
	bt816_model_set_touch_rz(sim_bt816_model(sim), SIM_LIGHT_RZ, sim_now());
}

static void sim_bt816_press_firmly(struct sim *sim)
{
	bt816_model_set_touch_rz(sim_bt816_model(sim), SIM_FIRM_RZ, sim_now());
}

static void sim_bt816_drive_gpios(struct sim *sim)
{
	bt816_model_set_gpio_inputs(sim_bt816_model(sim), sim->fault.args[0]);
}

static const struct sim_fault sim_bt816_faults[] = {
	{ "chip-reset", sim_bt816_reset },
	{ "brown-out", sim_bt816_brown_out },
	{ "latch-up", sim_bt816_latch_up },
	{ "hard-latch-up", sim_bt816_latch_up_hard },
	{ "upset", sim_bt816_upset },
	{ "unplug", sim_bt816_unplug },
	{ "bus-error", sim_fault_bus_error },
	{ "bus-errors", sim_fault_bus_errors },
	{ "bus-zeros", sim_fault_bus_zeros },
	{ "bus-ones", sim_fault_bus_ones },
	{ "bus-noise", sim_fault_bus_noise },
	{ "lost-transfer", sim_bt816_lose_transfer },
	{ "clock-limit", sim_bt816_limit_clock },
	{ "int-stuck", sim_bt816_stick_int },
	{ "int-lost", sim_bt816_lose_int },
	{ "copro-fault", sim_bt816_copro_fault },
	{ "copro-stuck", sim_bt816_copro_stick },
	{ "copro-jammed", sim_bt816_copro_jam },
	{ "copro-corrupt", sim_bt816_copro_corrupt },
	{ "light-touch", sim_bt816_press_lightly },
	{ "firm-touch", sim_bt816_press_firmly },
	{ "gpio-inputs", sim_bt816_drive_gpios },
	{ }
};

const struct sim_kind sim_bt816 = {
	.size = sizeof(struct sim_bt816),
	.high_at_start = BIT(SIM_RESET) | BIT(SIM_VCC) | BIT(SIM_LED),
	.faults = sim_bt816_faults,
	.init = sim_bt816_init,
	.pins_changed = sim_bt816_pins_changed,
	.glass = sim_bt816_glass,
	.state = sim_bt816_state,
	.int_line = sim_bt816_int_line,
	.touch = sim_bt816_touch,
	.end_faults = sim_bt816_end_faults,
	.registers = sim_bt816_registers,
};
