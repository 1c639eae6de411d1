// SPDX-License-Identifier: GPL-2.0-only
/*
 * The SPI bus: host commands, and reads and writes of the chip's memory. SPI detects
 * no errors, so there are also accesses that read back, and a test of the clock rate.
 */

#include <linux/cleanup.h>
#include <linux/hash.h>
#include <linux/iopoll.h>
#include <linux/log2.h>
#include <linux/math64.h>
#include <linux/sched.h>
#include <linux/slab.h>
#include <linux/spi/spi.h>
#include <linux/unaligned.h>
#include <linux/units.h>

#include <winstar-tft/common.h>

#include "../gram/gram_counters.h"
#include "bt81x_bus.h"
#include "bt81x_regs.h"

/*
 * The limit until the chip has booted. Reads keep to it afterwards: at 30 MHz
 * the chip's output delay leaves under 6 ns for the wires and the host.
 */
#define BT81X_SLOW_HZ		11000000
#define BT81X_FAST_HZ		30000000
/* A value below this was meant as kHz or MHz. */
#define BT81X_LEAST_HZ		100000

#define BT81X_READ_HEADER	4	/* with the dummy byte */
#define BT81X_MIN_TRANSFER	16
#define BT81X_RX_SIZE		(BT81X_READ_HEADER + BT81X_MAX_READ)
#define BT81X_TX_SIZE		SZ_16K
#define BT81X_POLL_US		2000
/* What a host is taken to need to start a transaction. */
#define BT81X_START_NS		8000
/*
 * The longest write. A touch sample is two reads, and a mutex may let a busy
 * writer go twice before each: 8 ms in all.
 */
#define BT81X_BURST_HZ		500
/* While nothing else needs the bus, fewer transactions save their headers and starts. */
#define BT81X_LONG_BURST_HZ	200
/*
 * From 64 bytes on spi-imx uses DMA, in the longest bursts of up to 32 bytes that
 * divide the transfer's length. spi-bcm2835 takes any length from a kmalloc() buffer.
 */
#define BT81X_DMA_FROM		64
#define BT81X_DMA_BURST		32

/* How often a value is read before noise is ruled out. */
#define BT81X_READINGS		8
/*
 * The end of RAM_G is unused unless frames fill it exactly. Even then it takes
 * several wrong bits to turn this address into a register's.
 */
#define BT81X_SCRATCH		(BT81X_RAM_G + BT81X_RAM_G_SIZE - BT81X_SCRATCH_BYTES)
#define BT81X_QUICK_ROUNDS	2
/* A new clock must not pass by luck. */
#define BT81X_LONG_ROUNDS	16

static u32 bt81x_hz(const struct bt81x_bus *bus, u32 max_hz)
{
	return min(bus->max_hz, max_hz);
}

static u32 bt81x_write_hz(const struct bt81x_bus *bus)
{
	return bt81x_hz(bus, bus->fast ? BT81X_FAST_HZ : BT81X_SLOW_HZ);
}

/* The time to write @len bytes. It saturates at a value that can still be added up. */
u32 bt81x_wire_ns(const struct bt81x_bus *bus, size_t len)
{
	return min_t(u64, NSEC_PER_SEC, div_u64((u64)len * BITS_PER_BYTE * NSEC_PER_SEC,
						bt81x_write_hz(bus) * bus->lanes));
}

/* The time to write @len bytes in a transaction of their own. */
u32 bt81x_transaction_ns(const struct bt81x_bus *bus, size_t len)
{
	return BT81X_START_NS + bt81x_wire_ns(bus, BT81X_WRITE_HEADER + len);
}

/*
 * How many of @len bytes to put in a transfer after @header bytes, if they can be
 * split at any multiple of @unit. Where that makes the length odd, a burst is one
 * byte shorter. What is left at the end is too short for DMA.
 */
static size_t bt81x_fit_dma(size_t header, size_t len, size_t unit)
{
	size_t burst = header % unit ? BT81X_DMA_BURST - 1 : BT81X_DMA_BURST;

	if (header + len < BT81X_DMA_FROM)
		return len;

	len = round_down(len, unit);
	while (header + len >= BT81X_DMA_FROM && (header + len) % burst)
		len -= unit;

	return len;
}

static int bt81x_sync(struct bt81x_bus *bus, struct spi_transfer *transfers, unsigned int count,
		      size_t len)
{
	ktime_t start = ktime_get();
	int ret = spi_sync_transfer(bus->spi, transfers, count);

	gram_count_transfer(bus->counters, ret ? 0 : len, start);

	/* The SPI core logs each failure, and a single one needs no more. */
	if (ret && bus->host_failed && __ratelimit(&bus->log_limit))
		dev_err(&bus->spi->dev,
			"the SPI host keeps failing with error %d; check its driver and its DMA\n",
			ret);
	bus->host_failed = ret;

	return ret ? BT81X_HOST_ERROR : 0;
}

/* One transfer in one message, since not every host keeps CS low between transfers. */
static int bt81x_transfer(struct bt81x_bus *bus, size_t len, void *rx, u32 hz)
{
	struct spi_transfer transfer = {
		.tx_buf = bus->tx,
		.rx_buf = rx,
		.len = len,
		.tx_nbits = bus->lanes,
		.speed_hz = hz,
	};

	return bt81x_sync(bus, &transfer, 1, len);
}

static bool bt81x_is_half_duplex(const struct bt81x_bus *bus)
{
	return bus->lanes > 1 || bus->spi->controller->flags & SPI_CONTROLLER_HALF_DUPLEX;
}

/* Half duplex. The data lines change direction in the dummy byte, so the host receives it. */
static int bt81x_receive_after(struct bt81x_bus *bus, size_t len, u32 hz)
{
	struct spi_transfer transfers[] = {
		{
			.tx_buf = bus->tx,
			.len = BT81X_WRITE_HEADER,
			.tx_nbits = bus->lanes,
			.speed_hz = hz,
		}, {
			.rx_buf = bus->rx,
			.len = len - BT81X_WRITE_HEADER,
			.rx_nbits = bus->lanes,
			.speed_hz = hz,
		},
	};

	return bt81x_sync(bus, transfers, ARRAY_SIZE(transfers), len);
}

int bt81x_host_command(struct bt81x_bus *bus, u8 command, u8 param)
{
	guard(mutex)(&bus->lock);

	bus->tx[0] = command;
	bus->tx[1] = param;
	bus->tx[2] = 0;

	return bt81x_transfer(bus, 3, NULL, bt81x_hz(bus, BT81X_SLOW_HZ));
}

/* One transaction. */
static int bt81x_receive(struct bt81x_bus *bus, u32 address, void *data, size_t count)
{
	u32 hz = bt81x_hz(bus, BT81X_SLOW_HZ);
	size_t len = BT81X_READ_HEADER + count, skip = BT81X_READ_HEADER;
	int ret;

	guard(mutex)(&bus->lock);

	memset(bus->tx, 0, len);
	put_unaligned_be24(address, bus->tx);

	if (bt81x_is_half_duplex(bus)) {
		ret = bt81x_receive_after(bus, len, hz);
		skip -= BT81X_WRITE_HEADER;
	} else {
		ret = bt81x_transfer(bus, len, bus->rx, hz);
	}
	memcpy(data, bus->rx + skip, count);

	return ret;
}

static int bt81x_read_bytes(struct bt81x_bus *bus, u32 address, void *data, size_t len)
{
	size_t burst = round_down(min_t(size_t, bus->size, BT81X_RX_SIZE) - BT81X_READ_HEADER,
				  sizeof(u32));
	size_t header = BT81X_READ_HEADER - (bt81x_is_half_duplex(bus) ? BT81X_WRITE_HEADER : 0);
	size_t done, part;
	int ret = 0;

	for (done = 0; !ret && done < len; done += part) {
		part = bt81x_fit_dma(header, min(len - done, burst), sizeof(u32));
		ret = bt81x_receive(bus, address + done, data + done, part);
	}

	return ret;
}

/* Reads @len bytes into words. The last word may be read in part, and its rest is then 0. */
int bt81x_read_regs(struct bt81x_bus *bus, u32 address, u32 *words, size_t len)
{
	size_t count = DIV_ROUND_UP(len, sizeof(*words));
	int ret;

	memset(words, 0, count * sizeof(*words));
	ret = bt81x_read_bytes(bus, address, words, len);
	le32_to_cpu_array(words, count);

	return ret;
}

/* One transaction, with @len bytes from @offset on. The data are units of @size in CPU order. */
static int bt81x_send(struct bt81x_bus *bus, u32 address, const u8 *data, size_t offset,
		      size_t len, size_t size)
{
	u8 *out = bus->tx + BT81X_WRITE_HEADER;
	size_t i;

	guard(mutex)(&bus->lock);

	put_unaligned_be24(BT81X_MEMORY_WRITE | address, bus->tx);
	if (IS_ENABLED(CONFIG_CPU_BIG_ENDIAN))
		for (i = 0; i < len; i++)
			out[i] = data[(offset + i) ^ (size - 1)];
	else
		memcpy(out, data + offset, len);

	return bt81x_transfer(bus, BT81X_WRITE_HEADER + len, NULL, bt81x_write_hz(bus));
}

static int bt81x_write_bytes(struct bt81x_bus *bus, u32 address, const void *data, size_t len,
			     size_t size)
{
	size_t burst = bt81x_write_hz(bus) * bus->lanes / BITS_PER_BYTE /
		       (READ_ONCE(bus->long_bursts) ? BT81X_LONG_BURST_HZ : BT81X_BURST_HZ);
	/* RAM_G takes single bytes. The FIFO and the display list get whole words. */
	size_t unit = address < BT81X_RAM_G + BT81X_RAM_G_SIZE ? 1 : sizeof(u32);
	size_t done, part;
	int ret = 0;

	burst = clamp_t(size_t, burst, BT81X_MIN_TRANSFER, bus->size);
	burst = round_down(burst - BT81X_WRITE_HEADER, sizeof(u32));

	for (done = 0; !ret && done < len; done += part) {
		part = bt81x_fit_dma(BT81X_WRITE_HEADER, min(len - done, burst), unit);
		/* The FIFO's port is the one address that does not advance. */
		ret = bt81x_send(bus, address == BT81X_REG_CMDB_WRITE ? address : address + done,
				 data, done, part, size);
		cond_resched();
	}

	return ret;
}

int bt81x_write_words(struct bt81x_bus *bus, u32 address, const u32 *words, size_t count)
{
	return bt81x_write_bytes(bus, address, words, count * sizeof(*words), sizeof(*words));
}

int bt81x_write_pixels(struct bt81x_bus *bus, u32 address, const u16 *pixels, size_t count)
{
	return bt81x_write_bytes(bus, address, pixels, count * sizeof(*pixels), sizeof(*pixels));
}

/* The coprocessor's FIFO must have room for them. */
int bt81x_write_fifo(struct bt81x_bus *bus, const __le32 *words, size_t count)
{
	return bt81x_write_bytes(bus, BT81X_REG_CMDB_WRITE, words, count * sizeof(*words), 1);
}

/* Waits until the bits of @mask read as @value. */
int bt81x_poll(struct bt81x_bus *bus, u32 address, u32 mask, u32 value, unsigned int timeout_ms)
{
	int ret, error;
	u32 word;

	ret = read_poll_timeout(bt81x_read, error, error || (word & mask) == value, BT81X_POLL_US,
				timeout_ms * USEC_PER_MSEC, false, bus, address, &word);

	return error ? error : ret;
}

/* Switches both ends to 1, 2 or 4 data lines. After an error only PD_N brings the chip back. */
int bt81x_set_lanes(struct bt81x_bus *bus, unsigned int lanes)
{
	int ret;

	if (lanes == bus->lanes)
		return 0;

	ret = bt81x_write(bus, BT81X_REG_SPI_WIDTH, ilog2(lanes));
	bus->lanes = lanes;

	return ret;
}

/* Reads up to one word until two readings in a row agree. Returns -EBADMSG if none do. */
int bt81x_read_steady(struct bt81x_bus *bus, u32 address, u32 *value, size_t len)
{
	int i, ret = bt81x_read_regs(bus, address, value, len);
	u32 last;

	for (i = 1; !ret && i < BT81X_READINGS; i++) {
		last = *value;
		ret = bt81x_read_regs(bus, address, value, len);
		if (!ret && *value == last)
			return 0;
	}

	return ret ? ret : -EBADMSG;
}

/* Returns -EBADMSG unless one of several readings of a byte gives @value. */
int bt81x_expect(struct bt81x_bus *bus, u32 address, u8 value)
{
	int i, ret;
	u32 byte;

	for (i = 0; i < BT81X_READINGS; i++) {
		ret = bt81x_read_regs(bus, address, &byte, 1);
		if (ret || byte == value)
			return ret;
	}

	return -EBADMSG;
}

/* Returns -ENXIO if the bus is dead, or the chip asleep or in reset. */
int bt81x_answers(struct bt81x_bus *bus)
{
	int ret = bt81x_expect(bus, BT81X_REG_ID, BT81X_ID);

	return ret == -EBADMSG ? -ENXIO : ret;
}

/* Reads pixels back. Returns how many of them are right before the first that is not. */
int bt81x_count_equal(struct bt81x_bus *bus, u32 address, const u16 *pixels, size_t count)
{
	__le16 echo[BT81X_MAX_READ / sizeof(u16)];
	size_t done, i, part;
	int ret;

	for (done = 0; done < count; done += part) {
		part = min(count - done, ARRAY_SIZE(echo));
		ret = bt81x_read_bytes(bus, address + done * sizeof(u16), echo,
				       part * sizeof(u16));
		if (ret)
			return ret;

		for (i = 0; i < part; i++)
			if (le16_to_cpu(echo[i]) != pixels[done + i])
				return done + i;
	}

	return count;
}

/* Reads pixels back. Returns -EBADMSG if they differ. */
int bt81x_compare(struct bt81x_bus *bus, u32 address, const u16 *pixels, size_t count)
{
	int ret = bt81x_count_equal(bus, address, pixels, count);

	if (ret < 0)
		return ret;

	return ret == count ? 0 : -EBADMSG;
}

/* Writes pixels and compares them. */
int bt81x_echo(struct bt81x_bus *bus, u32 address, const u16 *pixels, size_t count)
{
	int ret = bt81x_write_pixels(bus, address, pixels, count);

	return ret ? ret : bt81x_compare(bus, address, pixels, count);
}

/* Rewrites a register that reads wrong, and then returns 1. Noise only costs a write. */
int bt81x_restore_reg(struct bt81x_bus *bus, const struct bt81x_reg *reg)
{
	u32 value;
	int ret;

	ret = bt81x_read_regs(bus, reg->address, &value, BITS_TO_BYTES(fls(reg->mask)));
	if (ret || !((value ^ reg->value) & reg->mask))
		return ret;

	ret = bt81x_write(bus, reg->address, reg->value);

	return ret ? ret : 1;
}

/* Writes a register, and again if that was lost. */
int bt81x_set_reg(struct bt81x_bus *bus, const struct bt81x_reg *reg)
{
	int ret = bt81x_write(bus, reg->address, reg->value);

	if (ret)
		return ret;

	ret = bt81x_restore_reg(bus, reg);

	return min(ret, 0);
}

static const u32 bt81x_slower_hz[] = {
	20000000, 15000000, 10000000, 7500000, 5000000, 3000000, 2000000, BT81X_SLOWEST_HZ,
};

/* Goes to the next slower clock, and returns whether there is one. */
bool bt81x_slow_down(struct bt81x_bus *bus)
{
	unsigned int i;

	for (i = 0; bus->max_hz > bus->min_hz && i < ARRAY_SIZE(bt81x_slower_hz); i++) {
		if (bt81x_slower_hz[i] < bus->max_hz) {
			bus->max_hz = bt81x_slower_hz[i];
			return true;
		}
	}

	return false;
}

void bt81x_report_slower(struct bt81x_bus *bus, u32 failed_hz)
{
	dev_warn(&bus->spi->dev,
		 "the link test fails at %lu kHz; lowering the SPI clock to %lu kHz; shorten the wires, or set spi-max-frequency\n",
		 failed_hz / HZ_PER_KHZ, bus->max_hz / HZ_PER_KHZ);
}

/* Noise, between stretches in which one line or four change at every clock. */
void bt81x_fill_test_pixels(u16 *pixels, unsigned int count, unsigned int seed)
{
	unsigned int i;

	for (i = 0; i < count; i++)
		pixels[i] = i & 16 ? hash_32(i * i + seed, 16) : i & 8 ? 0x5555 : 0x0f0f;
}

/* Returns -EBADMSG if pixels do not come back as they were sent. */
static int bt81x_test_speed(struct bt81x_bus *bus, unsigned int rounds)
{
	u16 pixels[BT81X_SCRATCH_BYTES / sizeof(u16)];
	int ret = 0;

	while (!ret && rounds--) {
		bt81x_fill_test_pixels(pixels, ARRAY_SIZE(pixels), rounds);
		ret = bt81x_echo(bus, BT81X_SCRATCH, pixels, ARRAY_SIZE(pixels));
	}

	return ret;
}

/*
 * Tests the bus, and lowers its clock if that fixes it. Returns whether the
 * clock was too fast, now or at any time since &bt81x_bus.lowered was cleared.
 */
bool bt81x_clock_was_too_fast(struct bt81x_bus *bus)
{
	u32 good_hz, failed_hz = bus->max_hz;
	int ret = -EBADMSG;

	if (failed_hz <= bus->min_hz || bt81x_test_speed(bus, BT81X_QUICK_ROUNDS) != -EBADMSG)
		return bus->lowered;

	while (ret == -EBADMSG && bt81x_slow_down(bus))
		ret = bt81x_test_speed(bus, BT81X_LONG_ROUNDS);
	good_hz = bus->max_hz;
	bus->max_hz = failed_hz;

	/* Some other fault may have ended meanwhile, so the old clock has to fail once more. */
	if (!ret && bt81x_test_speed(bus, BT81X_LONG_ROUNDS) == -EBADMSG) {
		bus->max_hz = good_hz;
		bus->lowered = true;
		bt81x_report_slower(bus, failed_hz);
	}

	return bus->lowered;
}

/* The chip has one width for both directions. */
static unsigned int bt81x_board_lanes(const struct spi_device *spi)
{
	unsigned int tx = spi->mode & SPI_TX_QUAD ? 4 : spi->mode & SPI_TX_DUAL ? 2 : 1;
	unsigned int rx = spi->mode & SPI_RX_QUAD ? 4 : spi->mode & SPI_RX_DUAL ? 2 : 1;

	if (tx != rx)
		dev_warn(&spi->dev,
			 "spi-tx-bus-width is %u and spi-rx-bus-width %u; using %u for both\n",
			 tx, rx, min(tx, rx));

	return min(tx, rx);
}

static void bt81x_bus_free(void *data)
{
	struct bt81x_bus *bus = data;

	kfree(bus->tx);
	kfree(bus->rx);
}

int devm_bt81x_bus_init(struct bt81x_bus *bus, struct spi_device *spi,
			struct gram_counters *counters)
{
	size_t size = min_t(size_t, spi_max_transfer_size(spi), BT81X_TX_SIZE);
	struct device *dev = &spi->dev;
	int ret;

	if (spi->mode & (SPI_MODE_X_MASK | SPI_LSB_FIRST | SPI_3WIRE))
		return dev_err_probe(dev, -EINVAL,
				     "spi-cpol, spi-cpha, spi-lsb-first and spi-3wire must be absent: the chip has mode 0 only\n");

	if (spi->max_speed_hz && spi->max_speed_hz < BT81X_LEAST_HZ)
		return dev_err_probe(dev, -EINVAL,
				     "spi-max-frequency is %u; it must be in Hz, and at least %u\n",
				     spi->max_speed_hz, BT81X_LEAST_HZ);

	if (size < BT81X_MIN_TRANSFER)
		return dev_err_probe(dev, -EINVAL,
				     "the SPI host transfers %zu bytes at once; %u are needed\n",
				     size, BT81X_MIN_TRANSFER);

	mutex_init(&bus->lock);
	bus->spi = spi;
	bus->size = size;
	bus->counters = counters;
	bus->max_hz = min_not_zero(spi->max_speed_hz, (u32)BT81X_FAST_HZ);
	bus->min_hz = bus->max_hz;
	tft_init_log_limit(&bus->log_limit, 1);
	bus->wired_lanes = bt81x_board_lanes(spi);
	bus->max_lanes = bus->wired_lanes;
	bus->lanes = 1;
	bus->tx = kmalloc(size, GFP_KERNEL);
	bus->rx = kmalloc(BT81X_RX_SIZE, GFP_KERNEL);

	ret = devm_add_action_or_reset(dev, bt81x_bus_free, bus);
	if (ret)
		return ret;

	return bus->tx && bus->rx ? 0 : -ENOMEM;
}
