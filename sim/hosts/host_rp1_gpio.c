// SPDX-License-Identifier: GPL-2.0-only
/*
 * The GPIO controller of a Raspberry Pi 5, wired to the module's pins. It sets one line
 * for each call. A write costs the module's access-ns, and a read a trip across PCIe.
 * As in pinctrl-rp1, to set a pin's direction also makes it a GPIO again.
 */

#include <linux/mod_devicetable.h>
#include <linux/time64.h>

#include "host_rp1_gpio.h"
#include "soc.h"

/* From a measurement of a loop that reads before each write. */
#define SIM_RP1_READ_NS		1000
/* pinctrl-rp1 reads and writes three registers to choose a pin's function. */
#define SIM_RP1_FUNCTION_STEPS	3

static u32 sim_rp1_lines(const struct sim_rp1_gpio *host, u32 gpios)
{
	return host->lines[0][gpios & 0xff] | host->lines[1][gpios >> 8 & 0xff] |
	       host->lines[2][gpios >> 16 & 0xff] | host->lines[3][gpios >> 24];
}

void sim_rp1_gpio_lend(struct sim_rp1_gpio *host, unsigned int gpio)
{
	if (gpio < BITS_PER_TYPE(host->lent) && host->line[gpio] <= SIM_CS)
		host->lent |= BIT(gpio);
	else
		sim_violation(host->sim, "rp1/foreign-pin", "GPIO%u is not on the bus", gpio);
}

void sim_rp1_gpio_drive(struct sim_rp1_gpio *host, u32 levels, u32 outputs)
{
	u32 driven = sim_rp1_lines(host, outputs & host->lent);
	struct sim *sim = host->sim;

	sim_pins_set_outputs(sim, (sim->pins.outputs & ~sim_rp1_lines(host, host->lent)) | driven);
	sim_pins_drive(sim, driven, sim_rp1_lines(host, levels));
}

u32 sim_rp1_gpio_sample(struct sim_rp1_gpio *host)
{
	struct sim *sim = host->sim;
	u32 lines, gpio, levels = 0;

	lines = sim->pins.levels & sim->pins.outputs;
	lines |= sim->kind->read_pins(sim) & ~sim->pins.outputs;
	for (gpio = 0; gpio < BITS_PER_TYPE(levels); gpio++)
		levels |= (lines >> host->line[gpio] & 1) << gpio;

	return levels;
}

/* Comes before a call of the module's own GPIO chip. Returns whether the PIO has the pin. */
static bool sim_rp1_access(struct sim_rp1_gpio *host, unsigned int gpio, u32 more_ns)
{
	guard(sim_wire)(host->sim);

	sim_pio_catch_up(host->sim);
	sim_wire_pass(host->sim, more_ns * PSEC_PER_NSEC);

	return host->lent & BIT_ULL(gpio);
}

static void sim_rp1_make_gpio(struct sim_rp1_gpio *host, unsigned int gpio)
{
	struct sim *sim = host->sim;

	sim_rp1_access(host, gpio,
		       SIM_RP1_FUNCTION_STEPS * (SIM_RP1_READ_NS + sim->pins.access_ns));

	guard(spinlock_irqsave)(&sim->lock);
	host->lent &= ~BIT_ULL(gpio);
}

static int sim_rp1_request(struct gpio_chip *chip, unsigned int gpio)
{
	struct sim_rp1_gpio *host = gpiochip_get_data(chip);

	return host->line[gpio] < SIM_LINES ? 0 : -ENXIO;
}

static compat_gpio_set_result sim_rp1_set(struct gpio_chip *chip, unsigned int gpio, int value)
{
	struct sim_rp1_gpio *host = gpiochip_get_data(chip);
	struct sim *sim = host->sim;

	if (!sim_rp1_access(host, gpio, 0))
		return sim->pins.chip.set(&sim->pins.chip, host->line[gpio], value);

	guard(spinlock_irqsave)(&sim->lock);
	sim_violation(sim, "rp1/not-a-gpio", "GPIO%u is set while the PIO has it", gpio);

	return (compat_gpio_set_result)0;
}

static int sim_rp1_get(struct gpio_chip *chip, unsigned int gpio)
{
	struct sim_rp1_gpio *host = gpiochip_get_data(chip);
	struct gpio_chip *pins = &host->sim->pins.chip;
	int ret;

	/* The sample may be taken at once, and the answer is what takes the time. */
	sim_rp1_access(host, gpio, 0);
	ret = pins->get(pins, host->line[gpio]);
	sim_rp1_access(host, gpio, SIM_RP1_READ_NS - min_t(u32, host->sim->pins.access_ns,
							   SIM_RP1_READ_NS));

	return ret;
}

static int sim_rp1_input(struct gpio_chip *chip, unsigned int gpio)
{
	struct sim_rp1_gpio *host = gpiochip_get_data(chip);
	struct gpio_chip *pins = &host->sim->pins.chip;

	sim_rp1_make_gpio(host, gpio);

	return pins->direction_input(pins, host->line[gpio]);
}

static int sim_rp1_output(struct gpio_chip *chip, unsigned int gpio, int value)
{
	struct sim_rp1_gpio *host = gpiochip_get_data(chip);
	struct gpio_chip *pins = &host->sim->pins.chip;

	sim_rp1_make_gpio(host, gpio);

	return pins->direction_output(pins, host->line[gpio], value);
}

static int sim_rp1_direction(struct gpio_chip *chip, unsigned int gpio)
{
	struct sim_rp1_gpio *host = gpiochip_get_data(chip);
	struct gpio_chip *pins = &host->sim->pins.chip;

	return host->line[gpio] < SIM_LINES ? pins->get_direction(pins, host->line[gpio]) :
					      GPIO_LINE_DIRECTION_IN;
}

static int sim_rp1_read_wires(struct device *dev, struct sim_rp1_gpio *host)
{
	int gpio, byte, ret = sim_read_wires(dev, host->line, SIM_RP1_GPIOS);

	if (ret)
		return ret;

	for (gpio = 0; gpio < BITS_PER_TYPE(u32); gpio++)
		for (byte = 0; byte <= U8_MAX && host->line[gpio] < SIM_LINES; byte++)
			if (byte & BIT(gpio % BITS_PER_BYTE))
				host->lines[gpio / BITS_PER_BYTE][byte] |= BIT(host->line[gpio]);

	return 0;
}

static int sim_rp1_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct sim_rp1_gpio *host;
	int ret;

	host = devm_kzalloc(dev, sizeof(*host), GFP_KERNEL);
	if (!host)
		return -ENOMEM;

	host->sim = sim_of_host(dev, &sim_ssd1963);
	if (IS_ERR(host->sim))
		return PTR_ERR(host->sim);

	ret = sim_rp1_read_wires(dev, host);
	if (ret)
		return ret;

	host->chip = (struct gpio_chip){
		.label = "winstar-sim-rp1",
		.parent = dev,
		.owner = THIS_MODULE,
		.base = -1,
		.ngpio = SIM_RP1_GPIOS,
		.request = sim_rp1_request,
		.get_direction = sim_rp1_direction,
		.direction_input = sim_rp1_input,
		.direction_output = sim_rp1_output,
		.get = sim_rp1_get,
		.set = sim_rp1_set,
	};
	platform_set_drvdata(pdev, host);

	return devm_gpiochip_add_data(dev, &host->chip, host);
}

static const struct of_device_id sim_rp1_of_match[] = {
	{ .compatible = "winstar-sim,rp1-gpio" },
	{ }
};

struct platform_driver sim_rp1_gpio_driver = {
	.driver = { .name = "winstar-sim-rp1-gpio", .of_match_table = sim_rp1_of_match },
	.probe = sim_rp1_probe,
};
