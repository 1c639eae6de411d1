// SPDX-License-Identifier: GPL-2.0-only
/* Input driver for the Ilitek ILI2130 touch controller on I2C. */

#include <linux/i2c.h>
#include <linux/input.h>
#include <linux/input/mt.h>
#include <linux/input/touchscreen.h>
#include <linux/interrupt.h>
#include <linux/irq.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/pm.h>
#include <linux/property.h>

#include "ili2130_chip.h"

/* Slower than the chip reports: a second read of one report may look like a release. */
#define ILI2130_DEFAULT_POLL_MS	16
#define ILI2130_MAX_POLL_MS	1000
#define ILI2130_MAX_SIZE_MM	1000

/* The sensor's size, where the compatible tells it. */
struct ili2130_sensor {
	u32 width_mm;
	u32 height_mm;
};

struct ili2130 {
	struct ili2130_chip chip;
	struct input_dev *input;
	struct touchscreen_properties props;
	struct ili2130_sensor sensor;
	u32 poll_ms;
	/* The system sleeps until a touch. Changed only with the interrupt disabled. */
	bool armed;
};

static void ili2130_report(struct ili2130 *ts, const struct ili2130_contact *contacts)
{
	const struct ili2130_layout *layout = &ts->chip.layout;
	struct input_dev *input = ts->input;
	unsigned int id;

	for (id = 0; id < layout->contacts; id++) {
		input_mt_slot(input, id);
		if (!input_mt_report_slot_state(input, MT_TOOL_FINGER, contacts[id].down))
			continue;

		touchscreen_report_pos(input, &ts->props, contacts[id].x, contacts[id].y, true);
		if (layout->format == ILI2130_FORMAT_PRESSURE)
			input_report_abs(input, ABS_MT_PRESSURE, contacts[id].pressure);
	}

	input_mt_sync_frame(input);
	input_sync(input);
}

static void ili2130_lift_all(struct ili2130 *ts)
{
	static const struct ili2130_contact none[ILI2130_MAX_CONTACTS];

	ili2130_report(ts, none);
}

/* What cannot be read or trusted changes nothing: the fingers stay as they were. */
static void ili2130_process(struct ili2130 *ts)
{
	struct ili2130_contact contacts[ILI2130_MAX_CONTACTS];
	u8 report[ILI2130_REPORT_SIZE];
	int error;

	error = ili2130_read(&ts->chip, report, sizeof(report)) ?:
		ili2130_parse_report(report, &ts->chip.layout, contacts);
	if (!error)
		ili2130_report(ts, contacts);
	else if (error != -ENOMSG)
		dev_warn_ratelimited(&ts->chip.client->dev, "report dropped: %s\n",
				     error == -EBADMSG ? "bad checksum" :
				     error == -ERANGE ? "bad contact count or id" : "I2C error");
}

static irqreturn_t ili2130_irq(int irq, void *data)
{
	struct ili2130 *ts = data;

	/* The I2C host may be suspended; the report is read on resume. */
	if (ts->armed)
		pm_wakeup_hard_event(&ts->chip.client->dev);
	else
		ili2130_process(ts);

	return IRQ_HANDLED;
}

static void ili2130_poll(struct input_dev *input)
{
	ili2130_process(input_get_drvdata(input));
}

static int ili2130_read_u32(struct device *dev, const char *name, u32 max, u32 *value)
{
	if (device_property_present(dev, name) &&
	    (device_property_read_u32(dev, name, value) || !*value || *value > max))
		return dev_err_probe(dev, -EINVAL, "%s must be 1 to %u\n", name, max);

	return 0;
}

static int ili2130_read_properties(struct ili2130 *ts, struct i2c_client *client)
{
	const struct ili2130_sensor *sensor = device_get_match_data(&client->dev);
	struct device *dev = &client->dev;

	if (client->irq <= 0 && device_property_read_bool(dev, "wakeup-source"))
		return dev_err_probe(dev, -EINVAL, "wakeup-source needs interrupts\n");

	if (sensor)
		ts->sensor = *sensor;
	ts->poll_ms = ILI2130_DEFAULT_POLL_MS;

	return ili2130_read_u32(dev, "poll-interval", ILI2130_MAX_POLL_MS, &ts->poll_ms) ?:
	       ili2130_read_u32(dev, "touchscreen-x-mm", ILI2130_MAX_SIZE_MM,
				&ts->sensor.width_mm) ?:
	       ili2130_read_u32(dev, "touchscreen-y-mm", ILI2130_MAX_SIZE_MM,
				&ts->sensor.height_mm);
}

static void ili2130_set_axis(struct input_dev *input, unsigned int axis, u32 max, u32 mm)
{
	input_abs_set_min(input, axis, 0);
	input_abs_set_max(input, axis, max);
	if (mm)
		input_abs_set_res(input, axis, DIV_ROUND_CLOSEST(max, mm));
}

static int ili2130_init_axes(struct ili2130 *ts)
{
	const struct ili2130_layout *layout = &ts->chip.layout;
	struct touchscreen_properties *props = &ts->props;
	bool has_pressure = layout->format == ILI2130_FORMAT_PRESSURE;
	struct input_dev *input = ts->input;

	input_set_capability(input, EV_ABS, ABS_MT_POSITION_X);
	input_set_capability(input, EV_ABS, ABS_MT_POSITION_Y);
	if (has_pressure)
		input_set_capability(input, EV_ABS, ABS_MT_PRESSURE);
	touchscreen_parse_properties(input, true, props);

	/*
	 * The ranges are the firmware's. touchscreen-size-* and the like would
	 * change what is advertised, and the axis of inversion, but no event.
	 */
	props->max_x = layout->max_x - layout->min_x;
	props->max_y = layout->max_y - layout->min_y;
	ili2130_set_axis(input, props->swap_x_y ? ABS_MT_POSITION_Y : ABS_MT_POSITION_X,
			 props->max_x, ts->sensor.width_mm);
	ili2130_set_axis(input, props->swap_x_y ? ABS_MT_POSITION_X : ABS_MT_POSITION_Y,
			 props->max_y, ts->sensor.height_mm);
	if (has_pressure)
		ili2130_set_axis(input, ABS_MT_PRESSURE, U8_MAX, 0);

	return input_mt_init_slots(input, layout->contacts, INPUT_MT_DIRECT);
}

static int ili2130_request_irq(struct ili2130 *ts, struct i2c_client *client)
{
	u32 trigger = irq_get_trigger_type(client->irq);
	int error;

	if (trigger & IRQ_TYPE_LEVEL_MASK)
		dev_warn(&client->dev,
			 "interrupts should name an edge: a level trigger can miss the chip's short pulses\n");

	error = devm_request_threaded_irq(&client->dev, client->irq, NULL, ili2130_irq,
					  IRQF_ONESHOT | (trigger ? 0 : IRQF_TRIGGER_RISING),
					  dev_name(&client->dev), ts);

	return error ? dev_err_probe(&client->dev, error, "cannot get interrupts\n") : 0;
}

static int ili2130_probe(struct i2c_client *client)
{
	struct device *dev = &client->dev;
	struct ili2130 *ts;
	int error;

	if (!i2c_check_functionality(client->adapter, I2C_FUNC_I2C))
		return dev_err_probe(dev, -ENXIO, "the I2C host must do plain I2C transfers\n");

	ts = devm_kzalloc(dev, sizeof(*ts), GFP_KERNEL);
	if (!ts)
		return -ENOMEM;
	i2c_set_clientdata(client, ts);

	error = ili2130_read_properties(ts, client) ?: devm_ili2130_chip_init(&ts->chip, client);
	if (error)
		return error;

	ts->input = devm_input_allocate_device(dev);
	if (!ts->input)
		return -ENOMEM;

	ts->input->name = "ILI2130 Touchscreen";
	ts->input->phys = dev_name(dev);
	ts->input->id.bustype = BUS_I2C;
	input_set_drvdata(ts->input, ts);

	error = ili2130_init_axes(ts);
	if (error)
		return error;

	if (client->irq > 0)
		return input_register_device(ts->input) ?: ili2130_request_irq(ts, client);

	error = input_setup_polling(ts->input, ili2130_poll);
	if (error)
		return error;
	input_set_poll_interval(ts->input, ts->poll_ms);

	return input_register_device(ts->input);
}

/* Polling needs no care here: its work is frozen before devices suspend. */
static int ili2130_suspend(struct device *dev)
{
	struct ili2130 *ts = dev_get_drvdata(dev);
	int irq = ts->chip.client->irq;

	if (irq > 0)
		disable_irq(irq);
	ili2130_lift_all(ts);

	if (device_may_wakeup(dev)) {
		/* The I2C core has made this the wake interrupt. */
		ts->armed = true;
		enable_irq(irq);
	} else {
		ili2130_power_off(&ts->chip);
	}

	return 0;
}

static int ili2130_resume(struct device *dev)
{
	struct ili2130 *ts = dev_get_drvdata(dev);
	int irq = ts->chip.client->irq, error = 0;

	if (ts->armed) {
		disable_irq(irq);
		ts->armed = false;
		ili2130_process(ts);
	} else {
		error = ili2130_power_on(&ts->chip);
	}

	if (irq > 0)
		enable_irq(irq);

	return error;
}

static DEFINE_SIMPLE_DEV_PM_OPS(ili2130_pm_ops, ili2130_suspend, ili2130_resume);

static ssize_t firmware_version_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct ili2130 *ts = dev_get_drvdata(dev);
	const u8 *v = ts->chip.firmware;

	return sysfs_emit(buf, "%02X.%02X.%02X.%02X.%02X.%02X.%02X.%02X\n",
			  v[0], v[1], v[2], v[3], v[4], v[5], v[6], v[7]);
}
static DEVICE_ATTR_RO(firmware_version);

static struct attribute *ili2130_attrs[] = {
	&dev_attr_firmware_version.attr,
	NULL
};
ATTRIBUTE_GROUPS(ili2130);

static const struct ili2130_sensor ili2130_wf70c4 = { .width_mm = 152, .height_mm = 91 };

static const struct of_device_id ili2130_of_match[] = {
	{ .compatible = "winstar,wf70c4siagdng0-touch", .data = &ili2130_wf70c4 },
#if !IS_ENABLED(CONFIG_TOUCHSCREEN_ILITEK)
	/* Where ilitek_ts_i2c exists it claims this, and the first to load would win. */
	{ .compatible = "ilitek,ili2130" },
#endif
	{ }
};
MODULE_DEVICE_TABLE(of, ili2130_of_match);

static struct i2c_driver ili2130_driver = {
	.driver = {
		.name = "ili2130",
		.of_match_table = ili2130_of_match,
		.dev_groups = ili2130_groups,
		.pm = pm_sleep_ptr(&ili2130_pm_ops),
		.probe_type = PROBE_PREFER_ASYNCHRONOUS,
	},
	.probe = ili2130_probe,
};
module_i2c_driver(ili2130_driver);

MODULE_DESCRIPTION("Ilitek ILI2130 touchscreen driver");
MODULE_LICENSE("GPL");
