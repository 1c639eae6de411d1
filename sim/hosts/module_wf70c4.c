// SPDX-License-Identifier: GPL-2.0-only
/* The WF70C4: a panel behind host_rgb.c and an ILI2130 behind host_i2c.c. */

#include <linux/i2c.h>
#include <linux/slab.h>
#include <linux/string.h>
#include <linux/sysfs.h>

#include "../models/ili2130_model.h"
#include "../models/wf70c4_model.h"
#include "sim.h"

#define SIM_BROWN_OUT_MS	50
#define SIM_PEN_REPORT_ID	0x0c
#define SIM_SHORT_READ_BYTES	8

struct sim_wf70c4 {
	struct wf70c4_model glass;
	struct ili2130_model touch;
	bool int_stuck;
};

struct wf70c4_model *sim_wf70c4_model(struct sim *sim)
{
	return &((struct sim_wf70c4 *)sim->models)->glass;
}

static struct ili2130_model *sim_ili2130_model(struct sim *sim)
{
	return &((struct sim_wf70c4 *)sim->models)->touch;
}

static void sim_wf70c4_fit_touch(struct sim *sim, const struct ili2130_model_config *config)
{
	struct ili2130_model *model = sim_ili2130_model(sim);
	u64 pulses = model->counters.pulses;

	ili2130_model_init(model, config, &sim->log, sim_pin(sim, SIM_TOUCH_VCC));
	ili2130_model_set_reset_n(model, sim_pin(sim, SIM_RESET), 0);
	/* irq.c would take another count for an edge. */
	model->counters.pulses = pulses;
}

static ssize_t touch_switches_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	const struct model_switch *sw;
	int len = 0;

	for (sw = ili2130_model_switches; sw->name; sw++)
		len += sysfs_emit_at(buf, len, "%s %u\n", sw->name, sw->max);

	return len;
}

static int sim_wf70c4_parse_switch(char *word, struct ili2130_model_config *config)
{
	const char *name = strsep(&word, "=");
	const struct model_switch *sw;
	u32 value = 1;

	for (sw = ili2130_model_switches; sw->name && strcmp(sw->name, name); sw++)
		;
	if (!sw->name || (word && kstrtou32(word, 0, &value)))
		return -EINVAL;
	if (value > sw->max)
		return -ERANGE;

	*model_switch_value(sw, config) = value;

	return 0;
}

/* Replaces the touch controller by one with these switches, which saves a test a boot. */
static ssize_t touch_switches_store(struct device *dev, struct device_attribute *attr,
				    const char *buf, size_t count)
{
	char *text __free(kfree) = kstrdup(buf, GFP_KERNEL);
	struct ili2130_model_config config = { };
	struct sim *sim = dev_get_drvdata(dev);
	char *rest = text, *word;
	int ret;

	if (!text)
		return -ENOMEM;
	if (!sim)
		return -ENODEV;

	while ((word = strsep(&rest, "\n "))) {
		ret = *word ? sim_wf70c4_parse_switch(word, &config) : 0;
		if (ret)
			return ret;
	}

	guard(spinlock_irqsave)(&sim->lock);

	sim_wf70c4_fit_touch(sim, &config);
	sim_irq_update(sim);

	return count;
}
static DEVICE_ATTR_RW(touch_switches);

static struct attribute *sim_wf70c4_attrs[] = {
	&dev_attr_touch_switches.attr,
	NULL
};

static const struct attribute_group sim_wf70c4_group = { .attrs = sim_wf70c4_attrs };

static int sim_wf70c4_init(struct sim *sim)
{
	struct ili2130_model_config touch = { };
	struct wf70c4_model_config glass = { };
	struct sim_wf70c4 *wf = sim->models;
	int ret;

	ret = sim_read_switches(sim, "chip", wf70c4_model_switches, &glass) ?:
	      sim_read_switches(sim, "touch-chip", ili2130_model_switches, &touch);
	if (ret)
		return ret;

	wf70c4_model_init(&wf->glass, &glass, &sim->log, sim_pin(sim, SIM_VCC));
	sim_wf70c4_fit_touch(sim, &touch);
	sim->width = WF70C4_MODEL_WIDTH;
	sim->height = WF70C4_MODEL_HEIGHT;

	return devm_device_add_group(sim->dev, &sim_wf70c4_group);
}

static void sim_wf70c4_pins_changed(struct sim *sim, u32 changed)
{
	struct sim_wf70c4 *wf = sim->models;
	u64 now = sim_now();

	if (changed & BIT(SIM_VCC))
		wf70c4_model_set_supply(&wf->glass, sim_pin(sim, SIM_VCC), now);
	if (changed & BIT(SIM_ENABLE))
		wf70c4_model_set_enable(&wf->glass, sim_pin(sim, SIM_ENABLE), now);
	if (changed & BIT(SIM_LED))
		wf70c4_model_set_led(&wf->glass, 100 * sim_pin(sim, SIM_LED), now);
	if (changed & BIT(SIM_TOUCH_VCC))
		ili2130_model_set_supply(&wf->touch, sim_pin(sim, SIM_TOUCH_VCC), now);
	if (changed & BIT(SIM_RESET))
		ili2130_model_set_reset_n(&wf->touch, sim_pin(sim, SIM_RESET), now);
}

static void sim_wf70c4_glass(struct sim *sim, const void *frame, u8 *rgb)
{
	wf70c4_model_glass(sim_wf70c4_model(sim), frame, sim->width * sizeof(u32), rgb);
}

static void sim_wf70c4_state(struct sim *sim, struct sim_state *state)
{
	struct sim_wf70c4 *wf = sim->models;

	state->backlight = wf70c4_model_backlight(&wf->glass);
	state->refresh_mhz = wf70c4_model_refresh_mhz(&wf->glass);
	state->power = wf70c4_power_name(wf70c4_model_power(&wf->glass));
	state->touch_power = ili2130_power_name(ili2130_model_power(&wf->touch, sim_now()));
}

static void sim_wf70c4_int_line(struct sim *sim, struct sim_int_line *line)
{
	struct sim_wf70c4 *wf = sim->models;

	line->low = !ili2130_model_int_n(&wf->touch, sim_now()) || wf->int_stuck;
	line->falls = wf->touch.counters.pulses;
	line->next_event = ili2130_model_next_event(&wf->touch);
}

static bool sim_wf70c4_touch(struct sim *sim, const struct sim_touch *touch)
{
	return ili2130_model_touch(sim_ili2130_model(sim), touch->id, touch->down, touch->x,
				   touch->y, sim_now());
}

static bool sim_wf70c4_i2c(struct sim *sim, struct i2c_msg *msg, bool repeated_start, u32 hz)
{
	struct ili2130_model *model = sim_ili2130_model(sim);

	if (msg->addr != ILI2130_MODEL_ADDRESS)
		return false;
	if (msg->flags & I2C_M_RD)
		return ili2130_model_read(model, msg->buf, msg->len, repeated_start, hz, sim_now());

	return ili2130_model_write(model, msg->buf, msg->len, repeated_start, hz, sim_now());
}

static void sim_wf70c4_reset(struct sim *sim)
{
	ili2130_model_chip_reset(sim_ili2130_model(sim), 0, sim_now());
}

static void sim_wf70c4_brown_out(struct sim *sim)
{
	u64 ms = sim->fault.args[0] ?: SIM_BROWN_OUT_MS;

	ili2130_model_chip_reset(sim_ili2130_model(sim), ms * NSEC_PER_MSEC, sim_now());
}

static void sim_wf70c4_unplug(struct sim *sim)
{
	ili2130_model_set_plugged(sim_ili2130_model(sim), false, sim_now());
}

static void sim_wf70c4_hang(struct sim *sim)
{
	ili2130_model_hang(sim_ili2130_model(sim), sim_now());
}

static void sim_wf70c4_last(struct sim *sim, enum ili2130_model_fault fault)
{
	ili2130_model_inject(sim_ili2130_model(sim), fault, ILI2130_FAULT_LASTS, 0, sim_now());
}

static void sim_wf70c4_no_answer(struct sim *sim)
{
	sim_wf70c4_last(sim, ILI2130_FAULT_NACK);
}

static void sim_wf70c4_no_interrupts(struct sim *sim)
{
	sim_wf70c4_last(sim, ILI2130_FAULT_LOST_PULSE);
}

static void sim_wf70c4_stuck_interrupt(struct sim *sim)
{
	((struct sim_wf70c4 *)sim->models)->int_stuck = true;
	sim_wf70c4_no_interrupts(sim);
}

/* The first number says how often it strikes, and the second replaces @value. */
static void sim_wf70c4_strike(struct sim *sim, enum ili2130_model_fault fault, u8 value)
{
	ili2130_model_inject(sim_ili2130_model(sim), fault, sim->fault.args[0] ?: 1,
			     sim->fault.args[1] ?: value, sim_now());
}

static void sim_wf70c4_bad_checksum(struct sim *sim)
{
	sim_wf70c4_strike(sim, ILI2130_FAULT_BAD_CHECKSUM, 0);
}

static void sim_wf70c4_foreign_report(struct sim *sim)
{
	sim_wf70c4_strike(sim, ILI2130_FAULT_FOREIGN_ID, SIM_PEN_REPORT_ID);
}

static void sim_wf70c4_bad_count(struct sim *sim)
{
	sim_wf70c4_strike(sim, ILI2130_FAULT_BAD_COUNT, ILI2130_MODEL_CONTACTS + 1);
}

static void sim_wf70c4_bad_contact(struct sim *sim)
{
	sim_wf70c4_strike(sim, ILI2130_FAULT_BAD_CONTACT, ILI2130_MODEL_CONTACTS);
}

static void sim_wf70c4_short_read(struct sim *sim)
{
	sim_wf70c4_strike(sim, ILI2130_FAULT_SHORT_READ, SIM_SHORT_READ_BYTES);
}

static void sim_wf70c4_lost_release(struct sim *sim)
{
	sim_wf70c4_strike(sim, ILI2130_FAULT_LOST_RELEASE, 0);
}

static void sim_wf70c4_lost_interrupt(struct sim *sim)
{
	sim_wf70c4_strike(sim, ILI2130_FAULT_LOST_PULSE, 0);
}

static void sim_wf70c4_end_faults(struct sim *sim)
{
	struct sim_wf70c4 *wf = sim->models;
	int fault;

	for (fault = 0; fault < ILI2130_FAULT_COUNT; fault++)
		ili2130_model_inject(&wf->touch, fault, 0, 0, sim_now());
	ili2130_model_set_plugged(&wf->touch, true, sim_now());
	wf->int_stuck = false;
}

/* The panel has no controller, so all of these strike the touch panel. */
static const struct sim_fault sim_wf70c4_faults[] = {
	{ "chip-reset", sim_wf70c4_reset },
	{ "brown-out", sim_wf70c4_brown_out },
	{ "unplug", sim_wf70c4_unplug },
	{ "hang", sim_wf70c4_hang },
	{ "no-answer", sim_wf70c4_no_answer },
	{ "bus-error", sim_fault_bus_error },
	{ "bus-errors", sim_fault_bus_errors },
	{ "bus-zeros", sim_fault_bus_zeros },
	{ "bus-ones", sim_fault_bus_ones },
	{ "bus-noise", sim_fault_bus_noise },
	{ "short-transfer", sim_fault_short_transfer },
	{ "short-read", sim_wf70c4_short_read },
	{ "bad-checksum", sim_wf70c4_bad_checksum },
	{ "foreign-report", sim_wf70c4_foreign_report },
	{ "bad-count", sim_wf70c4_bad_count },
	{ "bad-contact", sim_wf70c4_bad_contact },
	{ "lost-release", sim_wf70c4_lost_release },
	{ "lost-interrupt", sim_wf70c4_lost_interrupt },
	{ "no-interrupts", sim_wf70c4_no_interrupts },
	{ "stuck-interrupt", sim_wf70c4_stuck_interrupt },
	{ }
};

const struct sim_kind sim_wf70c4 = {
	.size = sizeof(struct sim_wf70c4),
	.high_at_start = BIT(SIM_RESET) | BIT(SIM_VCC) | BIT(SIM_TOUCH_VCC),
	.faults = sim_wf70c4_faults,
	.init = sim_wf70c4_init,
	.pins_changed = sim_wf70c4_pins_changed,
	.glass = sim_wf70c4_glass,
	.state = sim_wf70c4_state,
	.int_line = sim_wf70c4_int_line,
	.touch = sim_wf70c4_touch,
	.end_faults = sim_wf70c4_end_faults,
	.i2c = sim_wf70c4_i2c,
};
