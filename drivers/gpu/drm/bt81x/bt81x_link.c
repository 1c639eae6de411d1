// SPDX-License-Identifier: GPL-2.0-only
/* SPI transactions: host commands, and reads and writes of the chip's memory. */

#include <linux/iopoll.h>
#include <linux/slab.h>
#include <linux/spi/spi.h>
#include <linux/unaligned.h>

#include "bt81x_link.h"
#include "bt81x_regs.h"

/*
 * The limit until the chip has booted. Reads keep to it afterwards: at 30 MHz
 * the chip's output delay leaves under 6 ns for the wires and the host.
 */
#define BT81X_SLOW_HZ		11000000
#define BT81X_FAST_HZ		30000000

#define BT81X_WRITE_HEADER	3
#define BT81X_READ_HEADER	4	/* with the dummy byte */
#define BT81X_RX_SIZE		16
/* Just over 4 ms at full speed, which is as long as a touch sample waits for the bus. */
#define BT81X_TX_SIZE		SZ_16K
#define BT81X_POLL_US		2000

/* One transfer in one message, since not every host keeps CS low between transfers. */
static int bt81x_transfer(struct bt81x_link *link, size_t len, void *rx, u32 max_hz)
{
	struct spi_transfer transfer = {
		.tx_buf = link->tx,
		.rx_buf = rx,
		.len = len,
		.speed_hz = min_not_zero(link->spi->max_speed_hz, max_hz),
	};

	return spi_sync_transfer(link->spi, &transfer, 1);
}

int bt81x_host_command(struct bt81x_link *link, u8 command, u8 param)
{
	link->tx[0] = command;
	link->tx[1] = param;
	link->tx[2] = 0;

	return bt81x_transfer(link, 3, NULL, BT81X_SLOW_HZ);
}

int bt81x_read_words(struct bt81x_link *link, u32 address, u32 *words, size_t count)
{
	size_t i, len = BT81X_READ_HEADER + count * sizeof(*words);
	int ret;

	if (WARN_ON(len > BT81X_RX_SIZE))
		return -EINVAL;

	memset(link->tx, 0, len);
	put_unaligned_be24(address, link->tx);

	ret = bt81x_transfer(link, len, link->rx, BT81X_SLOW_HZ);
	if (ret)
		return ret;

	for (i = 0; i < count; i++)
		words[i] = get_unaligned_le32(link->rx + BT81X_READ_HEADER + i * sizeof(*words));

	return 0;
}

/* Sends the @len bytes that follow the header in the buffer. */
static int bt81x_send(struct bt81x_link *link, u32 address, size_t len)
{
	put_unaligned_be24(BT81X_MEMORY_WRITE | address, link->tx);

	return bt81x_transfer(link, BT81X_WRITE_HEADER + len, NULL,
			      link->fast ? BT81X_FAST_HZ : BT81X_SLOW_HZ);
}

int bt81x_write_words(struct bt81x_link *link, u32 address, const u32 *words, size_t count)
{
	size_t len;
	int ret;

	for (; count; address += len) {
		for (len = 0; count && len < link->max_data; count--, len += sizeof(*words))
			put_unaligned_le32(*words++, link->tx + BT81X_WRITE_HEADER + len);

		ret = bt81x_send(link, address, len);
		if (ret)
			return ret;
	}

	return 0;
}

/* One transaction, of at most bt81x_max_pixels(). */
int bt81x_write_pixels(struct bt81x_link *link, u32 address, const u16 *pixels, size_t count)
{
	size_t i;

	if (WARN_ON(count > bt81x_max_pixels(link)))
		return -EINVAL;

	for (i = 0; i < count; i++)
		put_unaligned_le16(pixels[i], link->tx + BT81X_WRITE_HEADER + i * sizeof(*pixels));

	return bt81x_send(link, address, count * sizeof(*pixels));
}

int bt81x_write_regs(struct bt81x_link *link, const struct bt81x_reg *regs, size_t count)
{
	int ret = 0;

	for (; !ret && count--; regs++)
		ret = bt81x_write(link, regs->address, regs->value);

	return ret;
}

/* Waits until the bits of @mask read as @value. */
int bt81x_poll(struct bt81x_link *link, u32 address, u32 mask, u32 value, unsigned int timeout_ms)
{
	int ret, error;
	u32 word;

	ret = read_poll_timeout(bt81x_read, error, error || (word & mask) == value, BT81X_POLL_US,
				timeout_ms * USEC_PER_MSEC, false, link, address, &word);

	return error ?: ret;
}

static void bt81x_link_free(void *data)
{
	struct bt81x_link *link = data;

	kfree(link->tx);
	kfree(link->rx);
}

int devm_bt81x_link_init(struct bt81x_link *link, struct spi_device *spi)
{
	size_t size = min_t(size_t, spi_max_transfer_size(spi), BT81X_TX_SIZE);
	struct device *dev = &spi->dev;
	int ret;

	if (spi->mode & (SPI_MODE_X_MASK | SPI_LSB_FIRST | SPI_3WIRE))
		return dev_err_probe(dev, -EINVAL,
				     "spi-cpol, spi-cpha, spi-lsb-first and spi-3wire must be absent: the chip has mode 0 only\n");

	if (size < BT81X_RX_SIZE)
		return dev_err_probe(dev, -EINVAL,
				     "the SPI host transfers %zu bytes at once; %u are needed\n",
				     size, BT81X_RX_SIZE);

	link->spi = spi;
	link->max_data = round_down(size - BT81X_WRITE_HEADER, sizeof(u32));
	link->tx = kmalloc(size, GFP_KERNEL);
	link->rx = kmalloc(BT81X_RX_SIZE, GFP_KERNEL);

	ret = devm_add_action_or_reset(dev, bt81x_link_free, link);
	if (ret)
		return ret;

	return link->tx && link->rx ? 0 : -ENOMEM;
}
