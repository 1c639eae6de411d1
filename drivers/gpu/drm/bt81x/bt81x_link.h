/* SPDX-License-Identifier: GPL-2.0-only */
/* The SPI link to a BT81x. Its callers take turns. */
#ifndef BT81X_LINK_H
#define BT81X_LINK_H

#include <linux/types.h>

struct spi_device;

/**
 * struct bt81x_link - the SPI link
 * @spi: the device
 * @tx: what is sent; like @rx, an allocation of its own, fit for DMA
 * @rx: what is received
 * @max_data: bytes that one write can carry
 * @fast: the chip has booted, so writes may run at full speed
 */
struct bt81x_link {
	struct spi_device *spi;
	u8 *tx;
	u8 *rx;
	size_t max_data;
	bool fast;
};

struct bt81x_reg {
	u32 address;
	u32 value;
};

int devm_bt81x_link_init(struct bt81x_link *link, struct spi_device *spi);
int bt81x_host_command(struct bt81x_link *link, u8 command, u8 param);
int bt81x_read_words(struct bt81x_link *link, u32 address, u32 *words, size_t count);
int bt81x_write_words(struct bt81x_link *link, u32 address, const u32 *words, size_t count);
int bt81x_write_pixels(struct bt81x_link *link, u32 address, const u16 *pixels, size_t count);
int bt81x_write_regs(struct bt81x_link *link, const struct bt81x_reg *regs, size_t count);
int bt81x_poll(struct bt81x_link *link, u32 address, u32 mask, u32 value, unsigned int timeout_ms);

static inline int bt81x_read(struct bt81x_link *link, u32 address, u32 *value)
{
	return bt81x_read_words(link, address, value, 1);
}

static inline int bt81x_write(struct bt81x_link *link, u32 address, u32 value)
{
	return bt81x_write_words(link, address, &value, 1);
}

static inline size_t bt81x_max_pixels(const struct bt81x_link *link)
{
	return link->max_data / sizeof(u16);
}

#endif
