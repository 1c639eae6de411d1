// SPDX-License-Identifier: GPL-2.0-only
/* The WF70C4: a panel on RGB lines, and an ILI2130 on I2C. */

#include "module.h"

#include "../models/ili2130_model.h"

struct chips {
	struct wf70c4_model panel;
	struct ili2130_model touch;
	u32 frame[WF70C4_MODEL_WIDTH * WF70C4_MODEL_HEIGHT];
};

static struct wf70c4_model *panel(struct module *m)
{
	return &((struct chips *)m->models)->panel;
}

static struct ili2130_model *touch(struct module *m)
{
	return &((struct chips *)m->models)->touch;
}

static void wf70c4_pins_changed(struct module *m, u32 changed)
{
	u64 now = module_now();

	wf70c4_model_set_supply(panel(m), module_pin(m, SIM_VCC), now);
	wf70c4_model_set_led(panel(m), m->led, now);
	if (changed & BIT(SIM_RESET))
		ili2130_model_set_reset_n(touch(m), module_pin(m, SIM_RESET), now);
}

/* VCC is the panel's alone. The touch controller's supply is always on. */
static void wf70c4_init(struct module *m)
{
	struct wf70c4_model_config config = { .wiring = WF70C4_FORMAT_RGB888 };

	m->models = g_new0(struct chips, 1);
	wf70c4_model_init(panel(m), &config, &m->log, module_pin(m, SIM_VCC));
	ili2130_model_init(touch(m), &(struct ili2130_model_config){ }, &m->log, true);
	wf70c4_pins_changed(m, BIT(SIM_RESET));
	m->width = WF70C4_MODEL_WIDTH;
	m->height = WF70C4_MODEL_HEIGHT;
}

static void wf70c4_rgb(struct module *m, const struct wf70c4_model_signal *signal)
{
	if (signal)
		wf70c4_model_start(panel(m), signal, module_now());
	else
		wf70c4_model_stop(panel(m), module_now());
}

static void wf70c4_glass(struct module *m, u8 *rgb)
{
	u32 *frame = ((struct chips *)m->models)->frame;

	if (wf70c4_model_power(panel(m)) == WF70C4_POWER_SCANNING)
		m->soc->frame(m, frame);
	wf70c4_model_glass(panel(m), frame, m->width * sizeof(*frame), rgb);
}

static void wf70c4_state(struct module *m, struct module_state *state)
{
	state->power = wf70c4_power_name(wf70c4_model_power(panel(m)));
	state->touch_power = ili2130_power_name(ili2130_model_power(touch(m), module_now()));
	state->backlight = wf70c4_model_backlight(panel(m));
	state->refresh_mhz = wf70c4_model_refresh_mhz(panel(m));
	state->bus_transfers = touch(m)->counters.commands + touch(m)->counters.reads;
}

static void ili2130_int_line(struct module *m, struct int_line *line)
{
	line->low = !ili2130_model_int_n(touch(m), module_now());
	line->falls = touch(m)->counters.pulses;
	line->next_event = ili2130_model_next_event(touch(m));
}

static bool ili2130_touch(struct module *m, const struct finger *finger)
{
	return ili2130_model_touch(touch(m), finger->id, finger->down, finger->x, finger->y,
				   module_now());
}

static void ili2130_chip_reset(struct module *m)
{
	ili2130_model_chip_reset(touch(m), 0, module_now());
}

static bool ili2130_i2c(struct module *m, const struct i2c_message *message)
{
	if (message->read)
		return ili2130_model_read(touch(m), message->buf, message->len,
					  message->repeated_start, message->hz, module_now());
	return ili2130_model_write(touch(m), message->buf, message->len,
				   message->repeated_start, message->hz, module_now());
}

static const struct pin_name wf70c4_pins[] = {
	{ "LED", SIM_LED }, { "VCC", SIM_VCC }, { "RST", SIM_RESET }, { "INT", SIM_INT }, { }
};

const struct module_kind module_wf70c4 = {
	.name = "wf70c4",
	.pins = wf70c4_pins,
	.idle_high = BIT(SIM_RESET) | BIT(SIM_INT),
	.i2c_address = ILI2130_MODEL_ADDRESS,
	.init = wf70c4_init,
	.pins_changed = wf70c4_pins_changed,
	.glass = wf70c4_glass,
	.state = wf70c4_state,
	.int_line = ili2130_int_line,
	.touch = ili2130_touch,
	.chip_reset = ili2130_chip_reset,
	.i2c = ili2130_i2c,
	.rgb = wf70c4_rgb,
};
