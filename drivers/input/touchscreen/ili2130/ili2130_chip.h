/* SPDX-License-Identifier: GPL-2.0-only */
/* The ILI2130's power, reset and commands. */
#ifndef ILI2130_CHIP_H
#define ILI2130_CHIP_H

#include <linux/ktime.h>

#include "ili2130_report.h"

struct ili2130_chip {
	struct i2c_client *client;
	struct regulator *supply;
	struct gpio_desc *reset;
	ktime_t off_since;
	bool powered;
	struct ili2130_layout layout;
	u8 firmware[8];
};

int devm_ili2130_chip_init(struct ili2130_chip *chip, struct i2c_client *client);
int ili2130_power_on(struct ili2130_chip *chip);
void ili2130_power_off(struct ili2130_chip *chip);
int ili2130_read(struct ili2130_chip *chip, u8 *buf, int len);

#endif
