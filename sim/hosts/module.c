// SPDX-License-Identifier: GPL-2.0-only
/* Binds a simulated module, and gives its parts what they share. */

#include <linux/cleanup.h>
#include <linux/mod_devicetable.h>
#include <linux/mm.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/of_platform.h>
#include <linux/property.h>
#include <linux/sched/task_stack.h>
#include <linux/vmalloc.h>

#include "sim.h"
#include "suspend.h"

/* A host may run this far ahead of the wire before it sleeps: timers are coarse. */
#define SIM_BUS_SLACK_NS	(200 * NSEC_PER_USEC)

static void sim_log_line(void *ctx, enum model_kind kind, const char *rule, const char *text)
{
	struct sim *sim = ctx;
	char *lines = sim->lines[kind];
	size_t used = strlen(lines);

	scnprintf(lines + used, SIM_LOG_BYTES - used, "%s: %s\n", rule, text);

	/* sim/run looks for this. */
	if (kind == MODEL_VIOLATION)
		pr_err("sim: violation: %s: %s\n", rule, text);
}

/* For the rules of a host. Needs the lock. */
void sim_violation(struct sim *sim, const char *rule, const char *fmt, ...)
{
	char text[128];
	va_list args;

	va_start(args, fmt);
	vsnprintf(text, sizeof(text), fmt, args);
	va_end(args);

	if (!strstr(sim->lines[MODEL_VIOLATION], text))
		sim_log_line(sim, MODEL_VIOLATION, rule, text);
}

/* Needs the lock. */
void sim_check_dma_buffer(struct sim *sim, const char *rule, const void *buf)
{
	if (object_is_on_stack(buf))
		sim_violation(sim, rule, "a buffer is on the stack");
	else if (is_vmalloc_addr(buf) || !virt_addr_valid(buf))
		sim_violation(sim, rule, "a buffer is in module data or from vmalloc");
}

/* Fills a model's configuration from the properties of a child node. */
int sim_read_switches(struct sim *sim, const char *node, const struct model_switch *table,
		      void *config)
{
	struct device_node *np = of_get_child_by_name(sim->dev->of_node, node);
	const struct model_switch *sw;
	struct property *prop;
	int ret = 0;

	if (!np)
		return 0;

	for_each_property_of_node(np, prop) {
		u32 value = 1;

		if (!strcmp(prop->name, "name") || !strcmp(prop->name, "phandle"))
			continue;

		for (sw = table; sw->name && strcmp(sw->name, prop->name); sw++)
			;
		if (!sw->name)
			ret = dev_err_probe(sim->dev, -EINVAL, "%s has no switch %s\n", node,
					    prop->name);
		else if ((prop->length && of_property_read_u32(np, prop->name, &value)) ||
			 value > sw->max)
			ret = dev_err_probe(sim->dev, -EINVAL, "%s must be 0 to %u\n", sw->name,
					    sw->max);
		else
			*model_switch_value(sw, config) = value;
	}

	of_node_put(np);

	return ret;
}

void sim_get_state(struct sim *sim, struct sim_state *state)
{
	guard(spinlock_irqsave)(&sim->lock);

	sim_pio_catch_up(sim);
	*state = (struct sim_state){ .stats = sim->stats };
	sim->kind->state(sim, state);
}

bool sim_touch(struct sim *sim, const struct sim_touch *touch)
{
	bool taken;

	guard(spinlock_irqsave)(&sim->lock);

	taken = sim->kind->touch(sim, touch);
	sim_irq_update(sim);

	return taken;
}

/* Counts a transfer on a serial bus, and takes its time. */
void sim_bus_spend(struct sim *sim, u64 *busy_until, size_t bytes, u64 ns)
{
	u64 now = sim_now(), us;

	*busy_until = max(*busy_until, now) + ns;
	if (*busy_until - now > SIM_BUS_SLACK_NS) {
		us = div_u64(*busy_until - now, NSEC_PER_USEC);
		usleep_range(us, us + 1);
	}

	guard(spinlock_irqsave)(&sim->lock);

	sim->stats.bus_bytes += bytes;
	sim->stats.bus_transfers++;
	sim->stats.bus_ns += ns;
}

/* The module that a host's sim-module property names, which must be of @kind if that is given. */
struct sim *sim_of_host(struct device *host, const struct sim_kind *kind)
{
	struct device_node *np = of_parse_phandle(host->of_node, "sim-module", 0);
	struct platform_device *pdev = np ? of_find_device_by_node(np) : NULL;
	struct sim *sim;

	of_node_put(np);
	if (!pdev)
		return ERR_PTR(dev_err_probe(host, -EINVAL, "sim-module must name a module\n"));

	sim = platform_get_drvdata(pdev);
	if (!sim || !device_link_add(host, &pdev->dev, DL_FLAG_AUTOREMOVE_CONSUMER))
		sim = ERR_PTR(-EPROBE_DEFER);
	else if (kind && sim->kind != kind)
		sim = ERR_PTR(dev_err_probe(host, -EINVAL, "sim-module has no such bus\n"));
	put_device(&pdev->dev);

	return sim;
}

static void sim_free(void *models)
{
	vfree(models);
}

static int sim_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct sim *sim;
	int ret;

	sim = devm_kzalloc(dev, sizeof(*sim), GFP_KERNEL);
	if (!sim)
		return -ENOMEM;

	sim->dev = dev;
	sim->kind = device_get_match_data(dev);
	sim->log = (struct model_log){ .line = sim_log_line, .ctx = sim };
	spin_lock_init(&sim->lock);
	mutex_init(&sim->fb_lock);

	sim->models = vzalloc(sim->kind->size);
	if (!sim->models)
		return -ENOMEM;

	ret = devm_add_action_or_reset(dev, sim_free, sim->models) ?:
	      sim_suspend_init(sim) ?:
	      sim_wire_init(sim) ?:
	      sim_pins_read_levels(sim) ?:
	      sim->kind->init(sim) ?:
	      sim_irq_register(sim) ?:
	      sim_fault_read_property(sim) ?:
	      sim_pins_register(sim) ?:
	      sim_debugfs_register(sim);
	if (!ret)
		platform_set_drvdata(pdev, sim);

	return ret;
}

/* Every driver of the module depends on it, and so has been shut down by now. */
static void sim_shutdown(struct platform_device *pdev)
{
	struct sim_state state;

	sim_get_state(platform_get_drvdata(pdev), &state);
	pr_info("sim: at power-off: backlight %u power %s\n", state.backlight, state.power);
}

static const struct of_device_id sim_of_match[] = {
	{ .compatible = "winstar-sim,bt816", .data = &sim_bt816 },
	{ .compatible = "winstar-sim,dbi", .data = &sim_dbi },
	{ .compatible = "winstar-sim,ssd1963", .data = &sim_ssd1963 },
	{ .compatible = "winstar-sim,wf70c4", .data = &sim_wf70c4 },
	{ }
};
MODULE_DEVICE_TABLE(of, sim_of_match);

static struct platform_driver sim_driver = {
	.driver = {
		.name = "winstar-sim",
		.of_match_table = sim_of_match,
		.pm = &sim_pm_ops,
	},
	.probe = sim_probe,
	.shutdown = sim_shutdown,
};

static struct platform_driver *const sim_drivers[] = {
	&sim_driver,
	&sim_bcm2835_driver,
	&sim_spi_driver,
	&sim_i2c_driver,
	&sim_rgb_driver,
	&sim_rgb_pads_driver,
	&sim_smi_driver,
	&sim_weim_driver,
	&sim_rp1_gpio_driver,
	&sim_pio_driver,
};

static int __init sim_init(void)
{
	return platform_register_drivers(sim_drivers, ARRAY_SIZE(sim_drivers));
}
module_init(sim_init);

static void __exit sim_exit(void)
{
	platform_unregister_drivers(sim_drivers, ARRAY_SIZE(sim_drivers));
}
module_exit(sim_exit);

MODULE_DESCRIPTION("Simulated Winstar TFT modules");
MODULE_LICENSE("GPL");
