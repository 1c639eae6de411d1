// SPDX-License-Identifier: GPL-2.0-only
/*
 * The PIO of a Raspberry Pi 5, behind the functions that the Pi's kernel has for it:
 * the device, its clients, and the calls that are messages to RP1's firmware.
 */

#include <linux/export.h>
#include <linux/mod_devicetable.h>
#include <linux/of.h>
#include <linux/of_platform.h>
#include <linux/pio_rp1.h>
#include <linux/property.h>
#include <linux/slab.h>

#include "host_pio.h"

/* Half of a measured round trip each: 44 us through two messages, 52 through two transfers. */
#define SIM_PIO_MESSAGE_US	22
#define SIM_PIO_TRANSFER_US	26
#define SIM_PIO_MAX_US		10000

/* The rates are others' measurements. The first is the default. */
static const struct sim_pio_version sim_pio_versions[] = {
	{ "late-2025", 27000, 8, 4, -ENOENT, -ENOENT },
	{ "early-2025", 10750, 4, 4, -ENOENT, -ENOENT, .ring_stands = true },
	{ "late-2026", 42000, 8, 0, -EPROBE_DEFER, -EOPNOTSUPP, .counts_buffers = true },
};

/* As in the real driver, there is one, and clients hold no reference to it. */
static struct sim_pio *sim_the_pio;

struct rp1_pio_client *pio_open(void)
{
	struct sim_pio *pio = sim_the_pio;
	struct rp1_pio_client *client;

	if (!pio)
		return ERR_PTR(-EPROBE_DEFER);
	if (sim_now() < pio->ready_at)
		return ERR_PTR(pio->version->not_yet);
	if (pio->no_firmware)
		return ERR_PTR(pio->version->failed);

	client = kzalloc(sizeof(*client), GFP_KERNEL);
	if (!client)
		return ERR_PTR(-ENOMEM);
	client->pio = pio;

	guard(spinlock_irqsave)(&pio->sim->lock);
	pio->clients++;

	return client;
}
EXPORT_SYMBOL_GPL(pio_open);

/* The pins keep their function, and the levels that the machine has left. */
void pio_close(struct rp1_pio_client *client)
{
	unsigned long machines = client->machines;
	struct sim_pio *pio = client->pio;
	unsigned int sm;

	for_each_set_bit(sm, &machines, PIO_MODEL_MACHINES) {
		sim_pio_free_channel(pio, sm);
		sim_pio_message(pio);
	}

	scoped_guard(spinlock_irqsave, &pio->sim->lock) {
		for_each_set_bit(sm, &machines, PIO_MODEL_MACHINES)
			pio_model_enable(&pio->model, sm, false);
		pio->used_machines &= ~machines;
		pio->model.used_slots &= ~client->slots;
		pio->clients--;
	}

	kfree(client);
}
EXPORT_SYMBOL_GPL(pio_close);

int pio_claim_unused_sm(struct rp1_pio_client *client, bool required)
{
	struct sim_pio *pio = client->pio;
	unsigned int sm;
	int ret;

	ret = sim_pio_message(pio);
	if (ret)
		return ret;

	guard(spinlock_irqsave)(&pio->sim->lock);

	sm = ffz(pio->used_machines);
	if (sm == PIO_MODEL_MACHINES) {
		WARN_ON(required);
		return -1;
	}
	pio->used_machines |= BIT(sm);
	client->machines |= BIT(sm);

	return sm;
}
EXPORT_SYMBOL_GPL(pio_claim_unused_sm);

uint pio_add_program(struct rp1_pio_client *client, const struct pio_program *program)
{
	struct sim_pio *pio = client->pio;
	int first;

	if (WARN_ON(program->length > PIO_MODEL_SLOTS || program->origin != -1) ||
	    sim_pio_message(pio))
		return PIO_ORIGIN_ANY;

	guard(spinlock_irqsave)(&pio->sim->lock);

	first = pio_model_load(&pio->model, program->instructions, program->length);
	if (first < 0)
		return PIO_ORIGIN_ANY;
	client->slots |= GENMASK(first + program->length - 1, first);

	return first;
}
EXPORT_SYMBOL_GPL(pio_add_program);

int pio_gpio_set_function(struct rp1_pio_client *client, uint gpio, enum gpio_function function)
{
	struct sim_pio *pio = client->pio;
	int ret;

	if (WARN_ON(gpio >= RP1_PIO_GPIO_COUNT || function != GPIO_FUNC_PIO))
		return -EINVAL;

	ret = sim_pio_message(pio);
	if (ret)
		return ret;

	guard(spinlock_irqsave)(&pio->sim->lock);

	sim_rp1_gpio_lend(pio->gpio, gpio);
	sim_rp1_gpio_drive(pio->gpio, pio->model.levels, pio->model.outputs);

	return 0;
}
EXPORT_SYMBOL_GPL(pio_gpio_set_function);

static void sim_pio_configure(struct sim_pio *pio, uint sm, const pio_sm_config *c)
{
	const struct pio_model_config config = {
		.divider = c->divider,
		.wrap_target = c->wrap_target,
		.wrap = c->wrap,
		.out_pins = { c->out_base, c->out_count },
		.set_pins = { c->set_base, c->set_count },
		.side_pins = { c->side_base, c->side_count },
		.in_base = c->in_base,
		.side_optional = c->side_optional,
		.in = { c->in_right, c->autopush, c->push_threshold },
		.out = { c->out_right, c->autopull, c->pull_threshold },
		.join_tx = c->join_tx,
	};

	if (c->side_pindirs)
		sim_violation(pio->sim, "pio/unmodelled", "side-set of the pins' directions");
	pio_model_configure(&pio->model, sm, &config);
}

/* The firmware borrows the machine to run SET instructions. */
static void sim_pio_set_pins(struct sim_pio *pio, uint sm, u32 levels, u32 outputs)
{
	if (pio->model.machines[sm].enabled)
		sim_violation(pio->sim, "pio/running", "pins are set through a running machine");
	pio_model_set_pins(&pio->model, levels, outputs);
}

enum sim_pio_request {
	SIM_PIO_INIT,
	SIM_PIO_SET_CONFIG,
	SIM_PIO_SET_PINS,
	SIM_PIO_SET_PINDIRS,
	SIM_PIO_SET_ENABLED,
	SIM_PIO_PUT,
	SIM_PIO_GET,
	SIM_PIO_RX_LEVEL,
};

/* A message about one machine. Returns the answer, or an error. */
static s64 sim_pio_ask(struct rp1_pio_client *client, uint sm, enum sim_pio_request request,
		       u32 value, u32 mask, const pio_sm_config *config)
{
	struct sim_pio *pio = client->pio;
	struct pio_model *model = &pio->model;
	int ret;

	ret = sim_pio_message(pio);
	if (ret)
		return ret;

	guard(spinlock_irqsave)(&pio->sim->lock);

	if (!sim_pio_owns(client, sm))
		return -EINVAL;

	sim_pio_catch_up(pio->sim);
	sim_pio_wake(pio);

	switch (request) {
	case SIM_PIO_INIT:
		sim_pio_configure(pio, sm, config);
		pio_model_reset(model, sm, value);
		break;
	case SIM_PIO_SET_CONFIG:
		sim_pio_configure(pio, sm, config);
		break;
	case SIM_PIO_SET_PINS:
		sim_pio_set_pins(pio, sm, (model->levels & ~mask) | (value & mask), model->outputs);
		break;
	case SIM_PIO_SET_PINDIRS:
		sim_pio_set_pins(pio, sm, model->levels, (model->outputs & ~mask) | (value & mask));
		break;
	case SIM_PIO_SET_ENABLED:
		pio_model_enable(model, sm, value);
		break;
	case SIM_PIO_PUT:
		pio_model_put(model, sm, value);
		break;
	case SIM_PIO_GET:
		return pio_model_get(model, sm);
	case SIM_PIO_RX_LEVEL:
		return model->machines[sm].rx.level;
	}

	return 0;
}

int pio_sm_init(struct rp1_pio_client *client, uint sm, uint pc, const pio_sm_config *config)
{
	return sim_pio_ask(client, sm, SIM_PIO_INIT, pc, 0, config);
}
EXPORT_SYMBOL_GPL(pio_sm_init);

int pio_sm_set_config(struct rp1_pio_client *client, uint sm, const pio_sm_config *config)
{
	return sim_pio_ask(client, sm, SIM_PIO_SET_CONFIG, 0, 0, config);
}
EXPORT_SYMBOL_GPL(pio_sm_set_config);

int pio_sm_set_pins_with_mask(struct rp1_pio_client *client, uint sm, u32 levels, u32 mask)
{
	return sim_pio_ask(client, sm, SIM_PIO_SET_PINS, levels, mask, NULL);
}
EXPORT_SYMBOL_GPL(pio_sm_set_pins_with_mask);

int pio_sm_set_pindirs_with_mask(struct rp1_pio_client *client, uint sm, u32 outputs, u32 mask)
{
	return sim_pio_ask(client, sm, SIM_PIO_SET_PINDIRS, outputs, mask, NULL);
}
EXPORT_SYMBOL_GPL(pio_sm_set_pindirs_with_mask);

int pio_sm_set_enabled(struct rp1_pio_client *client, uint sm, bool enabled)
{
	return sim_pio_ask(client, sm, SIM_PIO_SET_ENABLED, enabled, 0, NULL);
}
EXPORT_SYMBOL_GPL(pio_sm_set_enabled);

int pio_sm_put(struct rp1_pio_client *client, uint sm, u32 word)
{
	return sim_pio_ask(client, sm, SIM_PIO_PUT, word, 0, NULL);
}
EXPORT_SYMBOL_GPL(pio_sm_put);

u32 pio_sm_get(struct rp1_pio_client *client, uint sm)
{
	s64 word = sim_pio_ask(client, sm, SIM_PIO_GET, 0, 0, NULL);

	return max(word, 0LL);
}
EXPORT_SYMBOL_GPL(pio_sm_get);

int pio_sm_rx_fifo_level(struct rp1_pio_client *client, uint sm)
{
	return sim_pio_ask(client, sm, SIM_PIO_RX_LEVEL, 0, 0, NULL);
}
EXPORT_SYMBOL_GPL(pio_sm_rx_fifo_level);

static int sim_pio_read_number(struct device *dev, const char *name, u32 low, u32 high, u32 *value)
{
	if (device_property_present(dev, name) &&
	    (device_property_read_u32(dev, name, value) || *value < low || *value > high))
		return dev_err_probe(dev, -EINVAL, "%s must be %u to %u\n", name, low, high);

	return 0;
}

static int sim_pio_read_switches(struct sim_pio *pio, struct device *dev)
{
	const char *version = sim_pio_versions[0].name;
	u32 late_ms = 0, machines = 0, slots = 0;
	const struct {
		const char *name;
		u32 low, high, *value;
	} numbers[] = {
		{ "message-us", SIM_PIO_CPU_US, SIM_PIO_MAX_US, &pio->message_us },
		{ "transfer-us", SIM_PIO_CPU_US, SIM_PIO_MAX_US, &pio->transfer_us },
		{ "ready-after-ms", 0, U32_MAX, &late_ms },
		{ "used-machines", 0, PIO_MODEL_MACHINES, &machines },
		{ "used-slots", 0, PIO_MODEL_SLOTS, &slots },
	};
	int i, ret;

	pio->message_us = SIM_PIO_MESSAGE_US;
	pio->transfer_us = SIM_PIO_TRANSFER_US;
	for (i = 0; i < ARRAY_SIZE(numbers); i++) {
		ret = sim_pio_read_number(dev, numbers[i].name, numbers[i].low, numbers[i].high,
					  numbers[i].value);
		if (ret)
			return ret;
	}

	pio->ready_at = sim_now() + (u64)late_ms * NSEC_PER_MSEC;
	pio->used_machines = BIT(machines) - 1;
	pio->model.used_slots = ~(u32)(BIT_ULL(PIO_MODEL_SLOTS - slots) - 1);
	pio->no_firmware = device_property_read_bool(dev, "no-firmware");
	pio->no_dma = device_property_read_bool(dev, "no-dma-channel");

	device_property_read_string(dev, "version", &version);
	for (i = 0; i < ARRAY_SIZE(sim_pio_versions); i++)
		if (!strcmp(version, sim_pio_versions[i].name))
			pio->version = &sim_pio_versions[i];
	if (!pio->version)
		return dev_err_probe(dev, -EINVAL,
				     "version must be early-2025, late-2025 or late-2026\n");

	return 0;
}

static struct sim_rp1_gpio *sim_pio_find_gpio(struct device *dev)
{
	struct device_node *np = of_parse_phandle(dev->of_node, "sim-gpio", 0);
	struct platform_device *pdev = np ? of_find_device_by_node(np) : NULL;
	struct sim_rp1_gpio *gpio = ERR_PTR(-EPROBE_DEFER);

	of_node_put(np);
	if (!pdev)
		return ERR_PTR(dev_err_probe(dev, -EINVAL, "sim-gpio must name RP1's GPIOs\n"));

	if (pdev->dev.driver == &sim_rp1_gpio_driver.driver &&
	    device_link_add(dev, &pdev->dev, DL_FLAG_AUTOREMOVE_CONSUMER))
		gpio = platform_get_drvdata(pdev);
	put_device(&pdev->dev);

	return gpio;
}

static void sim_pio_remove(void *data)
{
	struct sim_pio *pio = data;

	sim_the_pio = NULL;
	scoped_guard(spinlock_irqsave, &pio->sim->lock) {
		pio->sim->pio = NULL;
		if (pio->clients)
			sim_violation(pio->sim, "pio/removed", "the PIO goes while it has a client");
	}
	hrtimer_cancel(&pio->timer);
}

static int sim_pio_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct sim_pio *pio;
	int ret;

	if (sim_the_pio)
		return dev_err_probe(dev, -EBUSY, "there can be only one PIO\n");

	pio = devm_kzalloc(dev, sizeof(*pio), GFP_KERNEL);
	if (!pio)
		return -ENOMEM;

	pio->gpio = sim_pio_find_gpio(dev);
	if (IS_ERR(pio->gpio))
		return PTR_ERR(pio->gpio);
	pio->sim = pio->gpio->sim;
	sim_pio_clock_init(pio);

	ret = sim_pio_read_switches(pio, dev);
	if (ret)
		return ret;

	platform_set_drvdata(pdev, pio);
	scoped_guard(spinlock_irqsave, &pio->sim->lock)
		pio->sim->pio = pio;
	sim_the_pio = pio;

	return devm_add_action_or_reset(dev, sim_pio_remove, pio);
}

static void sim_pio_shutdown(struct platform_device *pdev)
{
	struct sim_pio *pio = platform_get_drvdata(pdev);

	guard(spinlock_irqsave)(&pio->sim->lock);
	pio->shut_down = true;
}

static const struct of_device_id sim_pio_of_match[] = {
	{ .compatible = "winstar-sim,pio" },
	{ }
};

struct platform_driver sim_pio_driver = {
	.driver = { .name = "winstar-sim-pio", .of_match_table = sim_pio_of_match },
	.probe = sim_pio_probe,
	.shutdown = sim_pio_shutdown,
};
