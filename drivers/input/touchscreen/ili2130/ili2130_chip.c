// SPDX-License-Identifier: GPL-2.0-only
/*
 * Powers the ILI2130 and asks what it is. A command is one byte; its reply is
 * a separate read, with no header and no checksum.
 */

#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/i2c.h>
#include <linux/iopoll.h>
#include <linux/regulator/consumer.h>
#include <linux/unaligned.h>

#include "ili2130_chip.h"

/* All the commands that this driver can send. None of them touches the flash. */
enum ili2130_command {
	ILI2130_GET_PANEL_INFO = 0x20,
	ILI2130_GET_RANGE = 0x21,
	ILI2130_SLEEP = 0x30,
	ILI2130_WAKE = 0x31,
	ILI2130_GET_FIRMWARE = 0x40,
	ILI2130_GET_PROTOCOL = 0x42,
	ILI2130_RESET = 0x60,
	ILI2130_GET_MODE = 0xc0,
};

#define ILI2130_PROTOCOL		6
#define ILI2130_MODE_BOOTLOADER		0x55
#define ILI2130_INFO_CONTACTS		8
#define ILI2130_INFO_FORMAT		12
#define ILI2130_INFO_SIZE		15

#define ILI2130_OFF_US			(101 * USEC_PER_MSEC)
#define ILI2130_RESET_MS		20
#define ILI2130_BOOT_MS			600
#define ILI2130_REPLY_US		5000
#define ILI2130_RETRY_US		20000
#define ILI2130_RETRY_TIMEOUT_US	(2 * USEC_PER_SEC)
#define ILI2130_QUERY_TRIES		16

int ili2130_read(struct ili2130_chip *chip, u8 *buf, int len)
{
	int ret = i2c_master_recv(chip->client, buf, len);

	return ret == len ? 0 : ret < 0 ? ret : -EIO;
}

static int ili2130_send(struct ili2130_chip *chip, enum ili2130_command command)
{
	u8 byte = command;
	int ret = i2c_master_send(chip->client, &byte, 1);

	return ret == 1 ? 0 : ret < 0 ? ret : -EIO;
}

/* A chip that is booting does not acknowledge its address. */
static int ili2130_send_when_ready(struct ili2130_chip *chip, enum ili2130_command command)
{
	int error;

	read_poll_timeout(ili2130_send, error, !error, ILI2130_RETRY_US, ILI2130_RETRY_TIMEOUT_US,
			  false, chip, command);
	/* With little slack: the longer the wait, the likelier a report comes between. */
	usleep_range(ILI2130_REPLY_US, ILI2130_REPLY_US + 200);

	return error;
}

static int ili2130_query(struct ili2130_chip *chip, enum ili2130_command command, u8 *reply,
			 int len)
{
	unsigned int tries = ILI2130_QUERY_TRIES;
	int error;

	/*
	 * With a finger on the glass, a report may take the reply's place. A
	 * true reply can start like one too, and then does so every time.
	 */
	do {
		error = ili2130_send_when_ready(chip, command) ?: ili2130_read(chip, reply, len);
	} while (!error && reply[0] == ILI2130_REPORT_ID && --tries);

	return error;
}

static bool ili2130_supply_is_off(struct ili2130_chip *chip)
{
	return regulator_is_enabled(chip->supply) == 0;
}

static void ili2130_cut_supply(struct ili2130_chip *chip)
{
	regulator_disable(chip->supply);
	chip->off_since = ktime_get_boottime();
	chip->powered = false;

	/* A high line would feed the chip through its pin. */
	if (ili2130_supply_is_off(chip))
		gpiod_set_value_cansleep(chip->reset, 1);
}

static int ili2130_reset(struct ili2130_chip *chip, bool was_off)
{
	if (chip->reset) {
		gpiod_set_value_cansleep(chip->reset, 1);
		msleep(ILI2130_RESET_MS);
		gpiod_set_value_cansleep(chip->reset, 0);
		return 0;
	}

	if (was_off)
		return 0;

	return ili2130_send_when_ready(chip, ILI2130_WAKE) ?: ili2130_send(chip, ILI2130_RESET);
}

/* From any state, through a reset, until the chip has had its usual time to boot. */
int ili2130_power_on(struct ili2130_chip *chip)
{
	s64 left_us = ILI2130_OFF_US - ktime_us_delta(ktime_get_boottime(), chip->off_since);
	bool was_off = ili2130_supply_is_off(chip);
	int error;

	if (was_off && left_us > 0)
		usleep_range(left_us, left_us + USEC_PER_MSEC);

	error = regulator_enable(chip->supply);
	if (error)
		return error;
	chip->powered = true;

	error = ili2130_reset(chip, was_off);
	if (error) {
		ili2130_cut_supply(chip);
		return error;
	}

	msleep(ILI2130_BOOT_MS);

	return 0;
}

void ili2130_power_off(struct ili2130_chip *chip)
{
	if (!chip->powered)
		return;

	/*
	 * Others may keep the supply on. A sleeping chip may not hear the wake
	 * command, so it sleeps only if it can be reset. A bootloader, which
	 * has no layout, knows no sleep.
	 */
	if (chip->reset && chip->layout.contacts)
		ili2130_send(chip, ILI2130_SLEEP);
	ili2130_cut_supply(chip);
}

static int ili2130_no_answer(struct ili2130_chip *chip, int error)
{
	return dev_err_probe(&chip->client->dev, error,
			     "no answer at address 0x%02x; check the supply, /RST, SDA and SCL\n",
			     chip->client->addr);
}

static int ili2130_read_firmware(struct ili2130_chip *chip)
{
	struct device *dev = &chip->client->dev;
	u8 mode[2], protocol[3];
	int error;

	error = ili2130_query(chip, ILI2130_GET_PROTOCOL, protocol, sizeof(protocol)) ?:
		ili2130_query(chip, ILI2130_GET_MODE, mode, sizeof(mode)) ?:
		ili2130_query(chip, ILI2130_GET_FIRMWARE, chip->firmware, sizeof(chip->firmware));
	if (error)
		return ili2130_no_answer(chip, error);

	if (mode[0] == ILI2130_MODE_BOOTLOADER)
		return dev_err_probe(dev, -EPROTO,
				     "the chip is in its bootloader and reports no touches; its firmware must be written again with Ilitek's tool\n");

	if (protocol[0] != ILI2130_PROTOCOL)
		return dev_err_probe(dev, -EPROTO, "protocol %u.%u.%u is not supported, only %u\n",
				     protocol[0], protocol[1], protocol[2], ILI2130_PROTOCOL);

	return 0;
}

static int ili2130_read_layout(struct ili2130_chip *chip)
{
	struct device *dev = &chip->client->dev;
	u8 info[ILI2130_INFO_SIZE], range[8];
	struct ili2130_layout layout;
	int error;

	error = ili2130_query(chip, ILI2130_GET_PANEL_INFO, info, sizeof(info)) ?:
		ili2130_query(chip, ILI2130_GET_RANGE, range, sizeof(range));
	if (error)
		return ili2130_no_answer(chip, error);

	if (info[ILI2130_INFO_FORMAT] > ILI2130_FORMAT_PRESSURE)
		return dev_err_probe(dev, -EPROTO,
				     "report format %u is not supported, only 0 and 1\n",
				     info[ILI2130_INFO_FORMAT]);

	layout.format = info[ILI2130_INFO_FORMAT];
	layout.contacts = min_t(u8, info[ILI2130_INFO_CONTACTS], ILI2130_MAX_CONTACTS);
	layout.min_x = get_unaligned_le16(&range[0]);
	layout.min_y = get_unaligned_le16(&range[2]);
	layout.max_x = get_unaligned_le16(&range[4]);
	layout.max_y = get_unaligned_le16(&range[6]);

	if (!layout.contacts || layout.min_x >= layout.max_x || layout.min_y >= layout.max_y)
		return dev_err_probe(dev, -EPROTO,
				     "the firmware claims %u contacts from %u,%u to %u,%u\n",
				     layout.contacts, layout.min_x, layout.min_y,
				     layout.max_x, layout.max_y);

	chip->layout = layout;

	return 0;
}

static void ili2130_chip_release(void *chip)
{
	ili2130_power_off(chip);
}

int devm_ili2130_chip_init(struct ili2130_chip *chip, struct i2c_client *client)
{
	struct device *dev = &client->dev;
	int error;

	chip->client = client;

	chip->supply = devm_regulator_get(dev, "vdd");
	if (IS_ERR(chip->supply))
		return dev_err_probe(dev, PTR_ERR(chip->supply), "cannot get vdd-supply\n");

	chip->reset = devm_gpiod_get_optional(dev, "reset", GPIOD_OUT_HIGH);
	if (IS_ERR(chip->reset))
		return dev_err_probe(dev, PTR_ERR(chip->reset), "cannot get reset-gpios\n");

	/* For all we know, the supply was on until now. */
	chip->off_since = ktime_get_boottime();

	error = ili2130_power_on(chip);
	if (error)
		return ili2130_no_answer(chip, error);

	return devm_add_action_or_reset(dev, ili2130_chip_release, chip) ?:
	       ili2130_read_firmware(chip) ?:
	       ili2130_read_layout(chip);
}
