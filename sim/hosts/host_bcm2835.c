// SPDX-License-Identifier: GPL-2.0-only
/*
 * The GPIO controller of a Raspberry Pi Zero to 4, wired to the module's pins: a GPIO chip
 * that sets one line for each call, and the registers behind it. Only UML can stand behind
 * ioremap(); elsewhere this host refuses to probe.
 *
 * Writes to the registers are posted, in the worst way: they reach the pins at the
 * peripheral bus's pace, however the CPU has spaced them. Only a read waits for them.
 */

#include <linux/bitops.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/property.h>
#include <linux/time64.h>

#include "soc.h"

#define GPSET0			0x1c
#define GPCLR0			0x28
#define GPLEV0			0x34

#define SIM_BCM2835_GPIOS	58
#define SIM_BCM2835_MAX_PS	1000000
/* A guess. */
#define SIM_BCM2835_READ_PS	60000

struct sim_bcm2835 {
	struct sim *sim;
	struct gpio_chip chip;
	/* The module's line on each GPIO, or SIM_LINES. */
	u8 line[SIM_BCM2835_GPIOS];
	/* Of the module's lines, those behind an inverter. */
	u32 inverted;
	/* The GPIOs of bank 0 that lead to the 8080 bus. */
	u32 bus_gpios;
	u32 write_ps;
};

/* The kernel passes no pointer to a region's operations. */
static struct resource sim_bcm2835_window = DEFINE_RES_MEM_NAMED(0x7e200000, 0xb4, "gpio");
static struct sim_bcm2835 *sim_bcm2835_host;

static bool sim_bcm2835_level(const struct sim_bcm2835 *host, unsigned int gpio, int value)
{
	return !!value != !!(host->inverted & BIT(host->line[gpio]));
}

static int sim_bcm2835_request(struct gpio_chip *chip, unsigned int gpio)
{
	struct sim_bcm2835 *host = gpiochip_get_data(chip);

	return host->line[gpio] < SIM_LINES ? 0 : -ENXIO;
}

/* These calls cost what the module's own GPIO chip says. */
static compat_gpio_set_result sim_bcm2835_set(struct gpio_chip *chip, unsigned int gpio, int value)
{
	struct sim_bcm2835 *host = gpiochip_get_data(chip);
	struct gpio_chip *pins = &host->sim->pins.chip;

	return pins->set(pins, host->line[gpio], sim_bcm2835_level(host, gpio, value));
}

static int sim_bcm2835_get(struct gpio_chip *chip, unsigned int gpio)
{
	struct sim_bcm2835 *host = gpiochip_get_data(chip);
	struct gpio_chip *pins = &host->sim->pins.chip;
	int ret = pins->get(pins, host->line[gpio]);

	return ret < 0 ? ret : sim_bcm2835_level(host, gpio, ret);
}

static int sim_bcm2835_input(struct gpio_chip *chip, unsigned int gpio)
{
	struct sim_bcm2835 *host = gpiochip_get_data(chip);
	struct gpio_chip *pins = &host->sim->pins.chip;

	return pins->direction_input(pins, host->line[gpio]);
}

static int sim_bcm2835_output(struct gpio_chip *chip, unsigned int gpio, int value)
{
	struct sim_bcm2835 *host = gpiochip_get_data(chip);
	struct gpio_chip *pins = &host->sim->pins.chip;

	return pins->direction_output(pins, host->line[gpio], sim_bcm2835_level(host, gpio, value));
}

static int sim_bcm2835_direction(struct gpio_chip *chip, unsigned int gpio)
{
	struct sim_bcm2835 *host = gpiochip_get_data(chip);
	struct gpio_chip *pins = &host->sim->pins.chip;

	return host->line[gpio] < SIM_LINES ? pins->get_direction(pins, host->line[gpio]) :
					      GPIO_LINE_DIRECTION_IN;
}

static unsigned long sim_bcm2835_read(void *priv, unsigned int offset, int size)
{
	struct sim_bcm2835 *host = priv;
	unsigned long gpios = host->bus_gpios;
	struct sim *sim = host->sim;
	u32 lines, levels = 0;
	unsigned int gpio;

	guard(sim_wire)(sim);

	if (offset != GPLEV0 || size != sizeof(u32)) {
		sim_violation(sim, "bcm2835/register", "a read of %d bytes at 0x%x", size, offset);
		return 0;
	}

	/* The sample may be taken at once, and the answer is what takes the time. */
	lines = sim->pins.levels & sim->pins.outputs;
	lines |= sim->kind->read_pins(sim) & ~sim->pins.outputs;
	sim_wire_pass(sim, SIM_BCM2835_READ_PS);

	for_each_set_bit(gpio, &gpios, BITS_PER_TYPE(u32))
		levels |= ((lines ^ host->inverted) >> host->line[gpio] & 1) << gpio;

	return levels;
}

static void sim_bcm2835_write(void *priv, unsigned int offset, int size, unsigned long gpios)
{
	struct sim_bcm2835 *host = priv;
	struct sim *sim = host->sim;
	u32 lines = 0;

	guard(sim_wire)(sim);

	sim_wire_pass(sim, host->write_ps);
	sim->wire.unflushed = true;

	/* The others hold several pins' settings, under a lock of the GPIO driver. */
	if ((offset != GPSET0 && offset != GPCLR0) || size != sizeof(u32)) {
		sim_violation(sim, "bcm2835/register", "a write of %d bytes at 0x%x", size, offset);
		return;
	}
	if (gpios & ~host->bus_gpios) {
		sim_violation(sim, "bcm2835/foreign-pin", "a write to the GPIOs 0x%08lx",
			      gpios & ~host->bus_gpios);
		return;
	}
	/* Nothing tells the CPU. */
	if (sim_wire_fails(sim))
		return;

	for (; gpios; gpios &= gpios - 1)
		lines |= BIT(host->line[__ffs(gpios)]);
	sim_pins_drive(sim, lines & sim->pins.outputs,
		       offset == GPSET0 ? ~host->inverted : host->inverted);
}

static long sim_bcm2835_map(unsigned long offset, size_t size, const struct logic_iomem_ops **ops,
			    void **priv)
{
	static const struct logic_iomem_ops sim_bcm2835_ops = {
		.read = sim_bcm2835_read,
		.write = sim_bcm2835_write,
	};

	if (!sim_bcm2835_host)
		return -ENODEV;

	*ops = &sim_bcm2835_ops;
	*priv = sim_bcm2835_host;

	return offset;
}

static void sim_bcm2835_close_window(void *unused)
{
	sim_bcm2835_host = NULL;
}

static int sim_bcm2835_open_window(struct device *dev, struct sim_bcm2835 *host)
{
	static const struct logic_iomem_region_ops ops = { .map = sim_bcm2835_map };
	int ret;

	ret = sim_add_region(dev, &sim_bcm2835_window, &ops);
	if (ret)
		return ret;

	sim_bcm2835_host = host;

	return devm_add_action_or_reset(dev, sim_bcm2835_close_window, NULL);
}

static int sim_bcm2835_read_wires(struct device *dev, struct sim_bcm2835 *host)
{
	int gpio, ret = sim_read_wires(dev, host->line, SIM_BCM2835_GPIOS);

	if (ret)
		return ret;

	for (gpio = 0; gpio < BITS_PER_TYPE(host->bus_gpios); gpio++)
		if (host->line[gpio] <= SIM_CS)
			host->bus_gpios |= BIT(gpio);
	device_property_read_u32(dev, "inverted-lines", &host->inverted);

	return 0;
}

static int sim_bcm2835_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct sim_bcm2835 *host;
	int ret;

	host = devm_kzalloc(dev, sizeof(*host), GFP_KERNEL);
	if (!host)
		return -ENOMEM;

	host->sim = sim_of_host(dev, &sim_ssd1963);
	if (IS_ERR(host->sim))
		return PTR_ERR(host->sim);

	if (device_property_read_u32(dev, "write-ps", &host->write_ps) ||
	    host->write_ps > SIM_BCM2835_MAX_PS)
		return dev_err_probe(dev, -EINVAL, "write-ps must be 0 to %u\n",
				     SIM_BCM2835_MAX_PS);

	ret = sim_bcm2835_read_wires(dev, host);
	if (ret)
		return ret;

	ret = sim_bcm2835_open_window(dev, host);
	if (ret)
		return ret;

	host->chip = (struct gpio_chip){
		.label = "winstar-sim-bcm2835",
		.parent = dev,
		.owner = THIS_MODULE,
		.base = -1,
		.ngpio = SIM_BCM2835_GPIOS,
		.request = sim_bcm2835_request,
		.get_direction = sim_bcm2835_direction,
		.direction_input = sim_bcm2835_input,
		.direction_output = sim_bcm2835_output,
		.get = sim_bcm2835_get,
		.set = sim_bcm2835_set,
	};

	return devm_gpiochip_add_data(dev, &host->chip, host);
}

static const struct of_device_id sim_bcm2835_of_match[] = {
	{ .compatible = "winstar-sim,bcm2835-gpio" },
	{ }
};

struct platform_driver sim_bcm2835_driver = {
	.driver = { .name = "winstar-sim-bcm2835", .of_match_table = sim_bcm2835_of_match },
	.probe = sim_bcm2835_probe,
};
