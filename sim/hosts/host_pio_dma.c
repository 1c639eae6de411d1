// SPDX-License-Identifier: GPL-2.0-only
/*
 * The PIO provider's transfers, through its own buffers. An injected bus error makes one
 * hang. What would only corrupt data or time out on some real kernel is a violation.
 */

#include <linux/delay.h>
#include <linux/export.h>
#include <linux/pio_rp1.h>
#include <linux/time64.h>
#include <linux/vmalloc.h>

#include "host_pio.h"

/* Early 6.12 kernels timed out on more. */
#define SIM_PIO_MAX_BYTES	65532
/* A guess: the CPU copies 2 GB/s to uncached memory. */
#define SIM_PIO_COPY_PS		500

/* Transfers hang from now on, but for those of at most so many bytes. */
void sim_fault_dma_stall(struct sim *sim)
{
	sim->fault.dma_stalls = true;
	sim->fault.dma_spared_bytes = sim->fault.args[0];
}

/* Stops the channel's transfers, whose callbacks then never come. */
void sim_pio_free_channel(struct sim_pio *pio, unsigned int sm)
{
	struct sim_pio_channel *channel = &pio->channels[sm];
	void *buffers = channel->buffers;

	hrtimer_cancel(&pio->timer);

	scoped_guard(spinlock_irqsave, &pio->sim->lock) {
		u32 leaked = channel->leaked + channel->queued - channel->reported;

		sim_pio_catch_up(pio->sim);
		pio_model_start_dma(&pio->model, sm, &(struct pio_model_dma){ });
		*channel = (struct sim_pio_channel){
			.leaked = pio->version->counts_buffers ? 0 : leaked,
		};
		sim_pio_wake(pio);
	}

	vfree(buffers);
}

int pio_sm_config_xfer(struct rp1_pio_client *client, uint sm, uint dir, uint buf_size,
		       uint buf_count)
{
	struct sim_pio *pio = client->pio;
	struct sim_pio_channel *channel;
	void *buffers;
	int ret;

	scoped_guard(spinlock_irqsave, &pio->sim->lock) {
		if (!sim_pio_owns(client, sm))
			return -EINVAL;
		if (pio->channels[sm].buffers && !pio->version->counts_buffers)
			sim_violation(pio->sim, "pio/configured-twice",
				      "the old channel is freed under a spinlock");
	}

	if (dir != PIO_DIR_TO_SM || !buf_size || buf_size % sizeof(u32) || !buf_count ||
	    buf_count > SIM_PIO_BUFFERS)
		return -EINVAL;

	sim_pio_free_channel(pio, sm);
	if (pio->no_dma)
		return -ENODEV;

	ret = sim_pio_message(pio);
	if (ret)
		return ret;

	buffers = vmalloc_array(buf_count, buf_size);
	if (!buffers)
		return -ENOMEM;

	guard(spinlock_irqsave)(&pio->sim->lock);

	channel = &pio->channels[sm];
	channel->buffers = buffers;
	channel->buffer_bytes = buf_size;
	channel->buffer_count = buf_count;

	return 0;
}
EXPORT_SYMBOL_GPL(pio_sm_config_xfer);

static int sim_pio_check_transfer(struct rp1_pio_client *client, uint sm, uint bytes)
{
	struct sim_pio *pio = client->pio;
	struct sim_pio_channel *channel;
	struct sim *sim = pio->sim;
	u32 busy;

	guard(sim_wire)(sim);

	if (!sim_pio_owns(client, sm))
		return -EINVAL;

	channel = &pio->channels[sm];
	if (!bytes || bytes > channel->buffer_bytes)
		return -EINVAL;
	if (bytes % sizeof(u32) || bytes > SIM_PIO_MAX_BYTES) {
		sim_violation(sim, "pio/transfer-length", "%u bytes are not whole words up to %u",
			      bytes, SIM_PIO_MAX_BYTES);
		return -EINVAL;
	}

	busy = channel->queued - channel->reported;
	if (busy == channel->buffer_count && pio->version->counts_buffers)
		return -EBUSY;
	if (busy == channel->buffer_count || (busy && pio->version->ring_stands)) {
		sim_violation(sim, "pio/live-buffer", "a buffer is overwritten while it is sent");
		return -EIO;
	}
	if (busy + channel->leaked == channel->buffer_count)
		return -ETIMEDOUT;

	sim_pio_catch_up(sim);
	sim_wire_pass(sim, SIM_PIO_CPU_US * NSEC_PER_USEC * PSEC_PER_NSEC +
			   bytes * SIM_PIO_COPY_PS);

	return 0;
}

int pio_sm_xfer_data(struct rp1_pio_client *client, uint sm, uint dir, uint bytes, void *data,
		     dma_addr_t dma_addr, void (*callback)(void *param), void *param)
{
	struct sim_pio *pio = client->pio;
	struct sim_pio_channel *channel;
	void *buffer;
	int ret;

	might_sleep();

	if (WARN_ON(dir != PIO_DIR_TO_SM || dma_addr || !callback))
		return -EINVAL;

	ret = sim_pio_check_transfer(client, sm, bytes);
	if (ret == -ETIMEDOUT)
		msleep(SIM_PIO_TIMEOUT_MS);
	if (ret)
		return ret;

	channel = &pio->channels[sm];
	buffer = channel->buffers + channel->queued % channel->buffer_count * channel->buffer_bytes;
	memcpy(buffer, data, bytes);

	guard(spinlock_irqsave)(&pio->sim->lock);

	sim_pio_catch_up(pio->sim);
	pio->sim->stats.dma_transfers++;
	channel->transfers[channel->queued++ % SIM_PIO_BUFFERS] =
		(struct sim_pio_transfer){ buffer, bytes / sizeof(u32), callback, param };

	if (sim_wire_fails(pio->sim))
		sim_pio_hang(pio, sm);
	else if (channel->queued - channel->ended == 1)
		sim_pio_start_transfer(pio, sm);
	sim_pio_wake(pio);

	return 0;
}
EXPORT_SYMBOL_GPL(pio_sm_xfer_data);
