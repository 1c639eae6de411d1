/* SPDX-License-Identifier: GPL-2.0-only */
/* A state machine of the Raspberry Pi 5's PIO that drives an 8080 bus. */
#ifndef SSD1963_BUS_PIO_H
#define SSD1963_BUS_PIO_H

#include <linux/completion.h>
#include <linux/types.h>

#include "ssd1963_bus.h"

/* WR is low for three instructions and high for three, which take 5 ns each at best. */
#define SSD1963_PIO_MIN_NS	15
/* Early 6.12 kernels time out on a longer transfer. */
#define SSD1963_PIO_MAX_BYTES	65532

struct rp1_pio_client;

/* What the machine does with the FIFO's words that follow a header. */
enum ssd1963_pio_job {
	SSD1963_PIO_COMMAND,
	SSD1963_PIO_DATA,
};

/**
 * struct ssd1963_pio_machine - a state machine with the program, and its DMA channel
 * @pins: the bus's pins, without their controller
 * @width: the number of data lines
 * @pulse_ns: the pulse for what is sent or read next; set it only while the machine is idle
 * @client: NULL while the machine is closed
 * @sm: its number
 * @offset: the program's first slot
 * @config_ns: the pulse that it is configured for
 * @config_reads: it is configured to read
 * @sent: completes when the FIFO has the last word of the transfer
 * @sending: the bytes of the transfer that has not been waited for, or 0
 * @unsettled: the words that may have been in the FIFO at the last transfer's end
 * @rx_level: the words that the RX FIFO is known to hold
 */
struct ssd1963_pio_machine {
	struct ssd1963_pins pins;
	unsigned int width;
	unsigned int pulse_ns;

	struct rp1_pio_client *client;
	unsigned int sm;
	unsigned int offset;
	unsigned int config_ns;
	bool config_reads;
	struct completion sent;
	unsigned int sending;
	unsigned int unsettled;
	unsigned int rx_level;
};

/* A FIFO word holds this many strobes, the first in its lowest bits. */
static inline unsigned int ssd1963_pio_per_word(const struct ssd1963_pio_machine *machine)
{
	return BITS_PER_TYPE(u32) / machine->width;
}

int ssd1963_pio_open(struct ssd1963_pio_machine *machine, const char **lacking);
void ssd1963_pio_close(struct ssd1963_pio_machine *machine);
int ssd1963_pio_connect(struct ssd1963_pio_machine *machine);
u32 ssd1963_pio_header(const struct ssd1963_pio_machine *machine, enum ssd1963_pio_job job,
		       unsigned int strobes);
int ssd1963_pio_send(struct ssd1963_pio_machine *machine, void *words, unsigned int bytes);
int ssd1963_pio_wait_idle(struct ssd1963_pio_machine *machine);
int ssd1963_pio_start_read(struct ssd1963_pio_machine *machine, unsigned int strobes);
int ssd1963_pio_receive(struct ssd1963_pio_machine *machine, u32 *word);

#endif
