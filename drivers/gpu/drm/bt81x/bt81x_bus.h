/* SPDX-License-Identifier: GPL-2.0-only */
/* The SPI bus to a BT81x. */
#ifndef BT81X_BUS_H
#define BT81X_BUS_H

#include <linux/mutex.h>
#include <linux/ratelimit_types.h>
#include <linux/types.h>

struct gram_counters;
struct spi_device;

/* The address that opens a write. */
#define BT81X_WRITE_HEADER	3
/* The most bytes that one transaction reads. */
#define BT81X_MAX_READ		252
/* The driver lowers the clock no further. */
#define BT81X_SLOWEST_HZ	1000000U
/*
 * Stands for every error of the SPI host. The host's own code could be mistaken
 * for one of those that describe the chip's answers.
 */
#define BT81X_HOST_ERROR	(-EIO)

/**
 * struct bt81x_bus - the SPI bus
 * @spi: the device
 * @counters: where transfers are counted
 * @lock: held for one transaction
 * @tx: what is sent; like @rx, an allocation of its own, fit for DMA
 * @rx: what is received
 * @size: of @tx
 * @max_hz: the fastest clock that the chip, the board and its wires allow
 * @min_hz: how far @max_hz may be lowered
 * @wired_lanes: the data lines that the board offers
 * @max_lanes: those that can be used
 * @lanes: those in use; like @fast, it changes only while the display is off
 * @fast: the chip has booted, so writes may run at full speed
 * @long_bursts: the bus limits the frame rate, and no touch sample can be waiting for it
 * @lowered: @max_hz was too fast, and what that may have damaged is not restored yet
 * @host_failed: the host reported the last transfer as failed
 * @log_limit: for the message about a host that keeps failing
 */
struct bt81x_bus {
	struct spi_device *spi;
	struct gram_counters *counters;
	struct mutex lock;	/* guards @tx and @rx */
	u8 *tx;
	u8 *rx;
	size_t size;
	u32 max_hz;
	u32 min_hz;
	unsigned int wired_lanes;
	unsigned int max_lanes;
	unsigned int lanes;
	bool fast;
	bool long_bursts;
	bool lowered;
	bool host_failed;
	struct ratelimit_state log_limit;
};

struct bt81x_reg {
	u32 address;
	u32 value;
	u32 mask;	/* the bits that must read back as written */
};

int devm_bt81x_bus_init(struct bt81x_bus *bus, struct spi_device *spi,
			struct gram_counters *counters);
int bt81x_set_lanes(struct bt81x_bus *bus, unsigned int lanes);
u32 bt81x_wire_ns(const struct bt81x_bus *bus, size_t len);
u32 bt81x_transaction_ns(const struct bt81x_bus *bus, size_t len);

int bt81x_host_command(struct bt81x_bus *bus, u8 command, u8 param);
int bt81x_read_regs(struct bt81x_bus *bus, u32 address, u32 *words, size_t len);
int bt81x_write_words(struct bt81x_bus *bus, u32 address, const u32 *words, size_t count);
int bt81x_write_pixels(struct bt81x_bus *bus, u32 address, const u16 *pixels, size_t count);
int bt81x_write_fifo(struct bt81x_bus *bus, const __le32 *words, size_t count);
int bt81x_poll(struct bt81x_bus *bus, u32 address, u32 mask, u32 value, unsigned int timeout_ms);

int bt81x_read_steady(struct bt81x_bus *bus, u32 address, u32 *value, size_t len);
int bt81x_expect(struct bt81x_bus *bus, u32 address, u8 value);
int bt81x_answers(struct bt81x_bus *bus);
int bt81x_count_equal(struct bt81x_bus *bus, u32 address, const u16 *pixels, size_t count);
int bt81x_compare(struct bt81x_bus *bus, u32 address, const u16 *pixels, size_t count);
int bt81x_echo(struct bt81x_bus *bus, u32 address, const u16 *pixels, size_t count);
int bt81x_restore_reg(struct bt81x_bus *bus, const struct bt81x_reg *reg);
int bt81x_set_reg(struct bt81x_bus *bus, const struct bt81x_reg *reg);

bool bt81x_slow_down(struct bt81x_bus *bus);
void bt81x_report_slower(struct bt81x_bus *bus, u32 failed_hz);
void bt81x_fill_test_pixels(u16 *pixels, unsigned int count, unsigned int seed);
bool bt81x_clock_was_too_fast(struct bt81x_bus *bus);

static inline int bt81x_read(struct bt81x_bus *bus, u32 address, u32 *value)
{
	return bt81x_read_regs(bus, address, value, sizeof(*value));
}

static inline int bt81x_write(struct bt81x_bus *bus, u32 address, u32 value)
{
	return bt81x_write_words(bus, address, &value, 1);
}

#endif
