/* SPDX-License-Identifier: GPL-2.0-only */
/* The SPI link to a BT81x. */
#ifndef BT81X_LINK_H
#define BT81X_LINK_H

#include <linux/mutex.h>
#include <linux/types.h>

struct spi_device;

/* The address that opens a write. */
#define BT81X_WRITE_HEADER	3

/**
 * struct bt81x_link - the SPI link
 * @spi: the device
 * @lock: held for one transaction
 * @tx: what is sent; like @rx, an allocation of its own, fit for DMA
 * @rx: what is received
 * @size: of @tx
 * @max_lanes: the data lines that the board offers
 * @lanes: those in use; like @fast, it changes only while the chip has no user
 * @fast: the chip has booted, so writes may run at full speed
 */
struct bt81x_link {
	struct spi_device *spi;
	struct mutex lock;	/* guards @tx and @rx */
	u8 *tx;
	u8 *rx;
	size_t size;
	unsigned int max_lanes;
	unsigned int lanes;
	bool fast;
};

struct bt81x_reg {
	u32 address;
	u32 value;
};

int devm_bt81x_link_init(struct bt81x_link *link, struct spi_device *spi);
int bt81x_set_lanes(struct bt81x_link *link, unsigned int lanes);
u32 bt81x_wire_ns(const struct bt81x_link *link, size_t len);
u32 bt81x_transaction_ns(const struct bt81x_link *link, size_t len);

int bt81x_host_command(struct bt81x_link *link, u8 command, u8 param);
int bt81x_read_narrow(struct bt81x_link *link, u32 address, u32 *value, size_t len);
int bt81x_read_words(struct bt81x_link *link, u32 address, u32 *words, size_t count);
int bt81x_write_words(struct bt81x_link *link, u32 address, const u32 *words, size_t count);
int bt81x_write_pixels(struct bt81x_link *link, u32 address, const u16 *pixels, size_t count);
int bt81x_write_fifo(struct bt81x_link *link, const __le32 *words, size_t count);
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

#endif
