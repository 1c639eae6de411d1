// SPDX-License-Identifier: GPL-2.0-only
/* A module with an SSD1963, whose bus is the pins themselves, and a TSC2007 beside it. */

#include <linux/i2c.h>

#include "module_ssd1963.h"

/* The lines are numbered as the model's bits are. */
static_assert(BIT(SIM_DC) == SSD1963_PIN_DC);
static_assert(BIT(SIM_WR) == SSD1963_PIN_WR_N);
static_assert(BIT(SIM_RD) == SSD1963_PIN_RD_N);
static_assert(BIT(SIM_CS) == SSD1963_PIN_CS_N);
static_assert(BIT(SIM_RESET) == SSD1963_PIN_RESET_N);
static_assert(BIT(SIM_RL) == SSD1963_PIN_RL);
static_assert(BIT(SIM_UD) == SSD1963_PIN_UD);

static struct ssd1963_model *sim_ssd1963_model(struct sim *sim)
{
	return &((struct sim_ssd1963 *)sim->models)->model;
}

static struct tsc2007_model *sim_tsc2007_model(struct sim *sim)
{
	return &((struct sim_ssd1963 *)sim->models)->touch;
}

static int sim_ssd1963_init(struct sim *sim)
{
	struct ssd1963_model *model = sim_ssd1963_model(sim);
	struct ssd1963_model_config config = { };
	struct tsc2007_model_config touch = { };
	int ret;

	ret = sim_read_switches(sim, "chip", ssd1963_model_switches, &config) ?:
	      sim_read_switches(sim, "touch-chip", tsc2007_model_switches, &touch);
	if (ret)
		return ret;

	ssd1963_model_init(model, &config, &sim->log, sim_pin(sim, SIM_VCC),
			   sim->pins.levels & SIM_BUS_PINS);
	ssd1963_model_set_led(model, 100 * sim_pin(sim, SIM_LED), sim_now());
	sim->width = ssd1963_model_width(model);
	sim->height = ssd1963_model_height(model);
	tsc2007_model_init(sim_tsc2007_model(sim), &touch, sim->width, sim->height);

	return 0;
}

static void sim_ssd1963_pins_changed(struct sim *sim, u32 changed)
{
	struct sim_ssd1963 *ssd = sim->models;
	struct ssd1963_model *model = &ssd->model;

	if (changed & ~sim->pins.levels & (BIT(SIM_WR) | BIT(SIM_RD)))
		sim_ssd1963_strobe(sim);

	/* Reading the clock for each pixel would take longer than the model does. */
	if (changed & ~(SSD1963_PIN_DATA | SSD1963_PIN_WR_N) ||
	    (changed & SSD1963_PIN_WR_N && !ssd1963_model_in_pixels(model)))
		ssd->now = sim_now();

	/* The short way is that of nearly every pixel. */
	if (ssd->faulty || changed & ~SIM_BUS_PINS)
		sim_ssd1963_connect(sim);
	else
		ssd1963_model_set_pins(model, sim->pins.levels & SIM_BUS_PINS, sim->wire.ns,
				       ssd->now);
}

static u32 sim_ssd1963_read_pins(struct sim *sim)
{
	return (sim->pins.levels & ~SSD1963_PIN_DATA) | sim_ssd1963_sample(sim);
}

/* Wall time for the model, which must never see an older one afterwards. */
u64 sim_ssd1963_now(struct sim *sim)
{
	struct sim_ssd1963 *ssd = sim->models;

	ssd->now = sim_now();

	return ssd->now;
}

static void sim_ssd1963_glass(struct sim *sim, const void *frame, u8 *rgb)
{
	sim_pio_catch_up(sim);
	sim_ssd1963_connect(sim);
	ssd1963_model_glass(sim_ssd1963_model(sim), sim_ssd1963_now(sim), rgb);
}

static void sim_ssd1963_state(struct sim *sim, struct sim_state *state)
{
	struct ssd1963_model *model = sim_ssd1963_model(sim);

	/* A brown-out may have ended since the last access. */
	sim_ssd1963_connect(sim);
	state->backlight = ssd1963_model_backlight(model, sim_ssd1963_now(sim));
	state->refresh_mhz = ssd1963_model_refresh_mhz(model);
	state->power = ssd1963_power_name(ssd1963_model_power(model));

	/* The figures are those of the display's bus, without the touch controller's. */
	state->stats.bus_bytes = 0;
	state->stats.bus_strobes = model->counters.strobes;
	state->stats.bus_transfers = sim->wire.transfers ?: model->counters.commands;
	state->stats.bus_ns = sim->wire.ns - sim->wire.idle_ns;
	state->stats.torn_frames = model->counters.torn_frames;
}

static void sim_ssd1963_int_line(struct sim *sim, struct sim_int_line *line)
{
	struct tsc2007_model *model = sim_tsc2007_model(sim);
	u64 now = sim_now();

	line->low = !tsc2007_model_penirq_n(model, now);
	line->next_event = resistive_model_breaks_at(&model->panel, now);
}

static bool sim_ssd1963_touch(struct sim *sim, const struct sim_touch *touch)
{
	if (!touch->id)
		resistive_model_touch(&sim_tsc2007_model(sim)->panel, touch->down, touch->x,
				      touch->y, sim_now());

	return !touch->id;
}

static bool sim_ssd1963_i2c(struct sim *sim, struct i2c_msg *msg, bool repeated_start, u32 hz)
{
	if (msg->addr != TSC2007_MODEL_ADDRESS)
		return false;

	if (msg->flags & I2C_M_RD)
		tsc2007_model_read(sim_tsc2007_model(sim), msg->buf, msg->len);
	else
		tsc2007_model_write(sim_tsc2007_model(sim), msg->buf, msg->len, sim_now());

	return true;
}

const struct sim_kind sim_ssd1963 = {
	.size = sizeof(struct sim_ssd1963),
	/* An unwired CS is tied low. */
	.high_at_start = BIT(SIM_WR) | BIT(SIM_RD) | BIT(SIM_RESET) | BIT(SIM_RL) | BIT(SIM_VCC),
	.faults = sim_ssd1963_faults,
	.init = sim_ssd1963_init,
	.pins_changed = sim_ssd1963_pins_changed,
	.end_faults = sim_ssd1963_end_faults,
	.outputs_changed = sim_ssd1963_connect,
	.read_pins = sim_ssd1963_read_pins,
	.glass = sim_ssd1963_glass,
	.state = sim_ssd1963_state,
	.int_line = sim_ssd1963_int_line,
	.touch = sim_ssd1963_touch,
	.i2c = sim_ssd1963_i2c,
};
