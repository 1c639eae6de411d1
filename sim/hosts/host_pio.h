/* SPDX-License-Identifier: GPL-2.0-only */
/* What the files of the simulated PIO provider share. */
#ifndef SIM_HOST_PIO_H
#define SIM_HOST_PIO_H

#include "../models/pio_model.h"
#include "host_rp1_gpio.h"

#define SIM_PIO_BUFFERS		4
/* After this long, the real driver gives up on a message or on a free buffer. */
#define SIM_PIO_TIMEOUT_MS	1000
/* A guess: the CPU's part of a message or a transfer, with its interrupt and task switches. */
#define SIM_PIO_CPU_US		5

/* How Raspberry Pi's driver behaved at one time. */
struct sim_pio_version {
	const char *name;
	u32 kb_per_s;
	u32 burst, threshold;
	/* What pio_open() returns before the provider has probed, and after it has failed to. */
	int not_yet, failed;
	/* Every transfer uses the first buffer. */
	bool ring_stands;
	/* It refuses a transfer while all buffers are busy, and counts them afresh after a close. */
	bool counts_buffers;
};

struct sim_pio_transfer {
	const u32 *words;
	u32 count;
	void (*callback)(void *param);
	void *param;
};

struct sim_pio_channel {
	void *buffers;
	u32 buffer_bytes, buffer_count;
	/* How many transfers were queued, have ended, and have had their callback. */
	u32 queued, ended, reported;
	struct sim_pio_transfer transfers[SIM_PIO_BUFFERS];
	/* The buffers of transfers that were stopped, if the version still takes them for busy. */
	u32 leaked;
	bool hung;
};

/* The module's lock guards what changes. */
struct sim_pio {
	struct sim *sim;
	struct sim_rp1_gpio *gpio;
	const struct sim_pio_version *version;
	u32 message_us, transfer_us;
	u64 ready_at;
	bool no_firmware, no_dma, shut_down;
	u32 used_machines;
	unsigned int clients;

	struct pio_model model;
	struct sim_pio_channel channels[PIO_MODEL_MACHINES];
	struct hrtimer timer;
	/* The wall time up to which the model has run, and its cycle that the wire has reached. */
	u64 wall_ns, wire_cycle;
};

struct rp1_pio_client {
	struct sim_pio *pio;
	u32 machines, slots;
};

/* host_pio_clock.c. All but the first and the last need the lock. */
void sim_pio_clock_init(struct sim_pio *pio);
void sim_pio_wake(struct sim_pio *pio);
void sim_pio_start_transfer(struct sim_pio *pio, unsigned int sm);
void sim_pio_hang(struct sim_pio *pio, unsigned int sm);
bool sim_pio_owns(struct rp1_pio_client *client, unsigned int sm);
int sim_pio_message(struct sim_pio *pio);

/* host_pio_dma.c */
void sim_pio_free_channel(struct sim_pio *pio, unsigned int sm);

#endif
