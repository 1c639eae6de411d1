// SPDX-License-Identifier: GPL-2.0-only
/* The faults of an SSD1963 module, and what they leave of its connections. */

#include "module_ssd1963.h"

#define SIM_DIP_MS		20
#define SIM_NOISE_PERCENT	25

static bool sim_ssd1963_bus_dead(const struct sim *sim)
{
	return sim->fault.bus == SIM_BUS_ZEROS || sim->fault.bus == SIM_BUS_ONES;
}

/* Gives the chip the host's supply, LED current and lines, as far as the faults let them pass. */
void sim_ssd1963_connect(struct sim *sim)
{
	struct sim_ssd1963 *ssd = sim->models;
	struct ssd1963_model *model = &ssd->model;
	bool unpowered, hampered;

	if (ssd->dip_until && sim_ssd1963_now(sim) >= ssd->dip_until)
		ssd->dip_until = 0;

	unpowered = ssd->unplugged || ssd->dip_until;
	ssd->cable.cut = unpowered || sim_ssd1963_bus_dead(sim);
	/* Only a read can tell a host of buffers, so to drive against them is a remark. */
	hampered = ssd1963_cable_spoils_writes(&ssd->cable) || ssd->cable.one_way ||
		   sim->fault.one_error || sim->fault.bus == SIM_BUS_ERRORS;
	ssd->faulty = hampered || ssd->cable.rd_open || ssd1963_cable_is_long(&ssd->cable);

	/* What the end of a fault does to the pins is still a part of it. */
	if (hampered)
		ssd1963_model_set_hampered(model, true);
	ssd1963_model_set_supply(model, sim_pin(sim, SIM_VCC) && !unpowered, ssd->now);
	ssd1963_model_set_led(model, 100 * (sim_pin(sim, SIM_LED) && !ssd->unplugged), ssd->now);
	ssd1963_model_set_host_drive(model, ssd1963_cable_driven(&ssd->cable, sim->pins.outputs));
	ssd1963_cable_deliver(&ssd->cable, &ssd->past, model,
			      ssd1963_cable_to_chip(&ssd->cable, sim->pins.levels & SIM_BUS_PINS),
			      sim->wire.ns, ssd->now);
	ssd1963_model_set_hampered(model, hampered);
}

/* The host is about to begin a strobe. */
void sim_ssd1963_strobe(struct sim *sim)
{
	struct sim_ssd1963 *ssd = sim->models;
	u32 random;

	sim_fault_step(sim);

	if (sim->fault.bus != SIM_BUS_NOISE)
		return;

	if (ssd->noise_period && !(ssd->noise_strobes++ % ssd->noise_period))
		ssd->random = 0;

	/* One line of each byte, so that eight lines suffer as much as sixteen. */
	random = model_random(&ssd->random);
	ssd->noise = (random >> 8) % 100 < ssd->noise_percent ?
		     BIT(random & 7) | BIT(8 + (random >> 3 & 7)) : 0;
}

/* D15..D0 as the host sees them. */
u16 sim_ssd1963_sample(struct sim *sim)
{
	struct sim_ssd1963 *ssd = sim->models;

	if (sim_ssd1963_bus_dead(sim))
		return sim->fault.bus == SIM_BUS_ONES ? SSD1963_PIN_DATA : 0;

	return ssd1963_cable_to_host(&ssd->cable, &ssd->model, sim->wire.ns, sim->pins.levels) ^
	       (sim->fault.bus == SIM_BUS_NOISE ? ssd->noise : 0);
}

static void sim_ssd1963_apply(struct sim *sim)
{
	sim_ssd1963_now(sim);
	sim_ssd1963_connect(sim);
}

void sim_ssd1963_end_faults(struct sim *sim)
{
	struct sim_ssd1963 *ssd = sim->models;

	ssd->cable = (struct ssd1963_cable){ };
	ssd->unplugged = false;
	ssd->dip_until = 0;
	sim->fault.bus = SIM_BUS_GOOD;
	sim->fault.one_error = false;
	sim_ssd1963_apply(sim);
}

static void sim_ssd1963_reset(struct sim *sim)
{
	struct sim_ssd1963 *ssd = sim->models;

	ssd1963_model_chip_reset(&ssd->model, sim_ssd1963_now(sim));
}

static void sim_ssd1963_brown_out(struct sim *sim)
{
	struct sim_ssd1963 *ssd = sim->models;

	ssd->dip_until = sim_ssd1963_now(sim) + (sim->fault.args[0] ?: SIM_DIP_MS) * MODEL_MS;
	sim_ssd1963_connect(sim);
}

static void sim_ssd1963_unplug(struct sim *sim)
{
	struct sim_ssd1963 *ssd = sim->models;

	ssd->unplugged = true;
	sim_ssd1963_apply(sim);
}

static void sim_ssd1963_bus_error(struct sim *sim)
{
	sim_fault_bus_error(sim);
	sim_ssd1963_apply(sim);
}

static void sim_ssd1963_bus_errors(struct sim *sim)
{
	sim_fault_bus_errors(sim);
	sim_ssd1963_apply(sim);
}

static void sim_ssd1963_bus_zeros(struct sim *sim)
{
	sim_fault_bus_zeros(sim);
	sim_ssd1963_apply(sim);
}

static void sim_ssd1963_bus_ones(struct sim *sim)
{
	sim_fault_bus_ones(sim);
	sim_ssd1963_apply(sim);
}

static void sim_ssd1963_bus_noise(struct sim *sim)
{
	struct sim_ssd1963 *ssd = sim->models;

	ssd->noise_percent = sim->fault.args[0] ?: SIM_NOISE_PERCENT;
	ssd->noise_period = sim->fault.args[1];
	ssd->noise_strobes = 0;
	ssd->noise = 0;
	sim_fault_bus_noise(sim);
	sim_ssd1963_apply(sim);
}

static void sim_ssd1963_data_stuck(struct sim *sim)
{
	u32 line = sim->fault.args[0], level = sim->fault.args[1];
	struct sim_ssd1963 *ssd = sim->models;

	if (line >= SSD1963_DATA_LINES || level > 1) {
		sim_violation(sim, "sim/fault", "data-stuck takes a line, 0 to 15, and 0 or 1");
		return;
	}

	if (level)
		ssd->cable.stuck_high |= BIT(line);
	else
		ssd->cable.stuck_low |= BIT(line);
	sim_ssd1963_apply(sim);
}

static void sim_ssd1963_set_pair(struct sim *sim, const char *name, u16 *lines)
{
	u32 a = sim->fault.args[0], b = sim->fault.args[1];

	if (a >= SSD1963_DATA_LINES || b >= SSD1963_DATA_LINES || a == b) {
		sim_violation(sim, "sim/fault", "%s takes two different lines, 0 to 15", name);
		return;
	}

	*lines = BIT(a) | BIT(b);
	sim_ssd1963_apply(sim);
}

static void sim_ssd1963_data_shorted(struct sim *sim)
{
	struct sim_ssd1963 *ssd = sim->models;

	sim_ssd1963_set_pair(sim, "data-shorted", &ssd->cable.shorted);
}

static void sim_ssd1963_data_swapped(struct sim *sim)
{
	struct sim_ssd1963 *ssd = sim->models;

	sim_ssd1963_set_pair(sim, "data-swapped", &ssd->cable.swapped);
}

static void sim_ssd1963_rd_open(struct sim *sim)
{
	struct sim_ssd1963 *ssd = sim->models;

	ssd->cable.rd_open = true;
	sim_ssd1963_apply(sim);
}

static void sim_ssd1963_one_way(struct sim *sim)
{
	struct sim_ssd1963 *ssd = sim->models;

	ssd->cable.one_way = true;
	sim_ssd1963_apply(sim);
}

static void sim_ssd1963_lengthen(struct sim *sim, const char *name, u32 *ns)
{
	if (!sim->fault.args[0]) {
		sim_violation(sim, "sim/fault", "%s takes a time in ns", name);
		return;
	}

	/* The cable learns how the lines stand, which it does not follow while it is sound. */
	sim_ssd1963_apply(sim);
	*ns = sim->fault.args[0];
	sim_ssd1963_connect(sim);
}

static void sim_ssd1963_slow_data(struct sim *sim)
{
	struct sim_ssd1963 *ssd = sim->models;

	sim_ssd1963_lengthen(sim, "slow-data", &ssd->cable.settle_ns);
}

static void sim_ssd1963_slow_dc(struct sim *sim)
{
	struct sim_ssd1963 *ssd = sim->models;

	sim_ssd1963_lengthen(sim, "slow-dc", &ssd->cable.dc_settle_ns);
}

static void sim_ssd1963_slow_strobe(struct sim *sim)
{
	struct sim_ssd1963 *ssd = sim->models;

	sim_ssd1963_lengthen(sim, "slow-strobe", &ssd->cable.least_strobe_ns);
}

const struct sim_fault sim_ssd1963_faults[] = {
	{ "chip-reset", sim_ssd1963_reset },
	{ "brown-out", sim_ssd1963_brown_out },
	{ "unplug", sim_ssd1963_unplug },
	{ "bus-error", sim_ssd1963_bus_error },
	{ "bus-errors", sim_ssd1963_bus_errors },
	{ "bus-zeros", sim_ssd1963_bus_zeros },
	{ "bus-ones", sim_ssd1963_bus_ones },
	{ "bus-noise", sim_ssd1963_bus_noise },
	{ "dma-stall", sim_fault_dma_stall },
	{ "data-stuck", sim_ssd1963_data_stuck },
	{ "data-shorted", sim_ssd1963_data_shorted },
	{ "data-swapped", sim_ssd1963_data_swapped },
	{ "rd-not-connected", sim_ssd1963_rd_open },
	{ "one-way-buffers", sim_ssd1963_one_way },
	{ "slow-data", sim_ssd1963_slow_data },
	{ "slow-dc", sim_ssd1963_slow_dc },
	{ "slow-strobe", sim_ssd1963_slow_strobe },
	{ }
};
