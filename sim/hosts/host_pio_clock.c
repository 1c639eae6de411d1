// SPDX-License-Identifier: GPL-2.0-only
/*
 * Runs the PIO model beside the CPU. A timer, and each access, lets it catch up with
 * wall time. The wire's clock advances by the time for which it was at work, and by
 * the cost of messages, so that bus_ns does not depend on the machine's speed.
 */

#include <linux/delay.h>
#include <linux/math64.h>
#include <linux/time64.h>

#include "host_pio.h"
#include "module_ssd1963.h"

/* The pins lag behind wall time by at most the longer one. */
#define SIM_PIO_LEAST_STEP_NS	1000
#define SIM_PIO_STEP_NS		50000

static void sim_pio_wait(struct sim *sim, u64 ns)
{
	sim->wire.ns += ns;
	sim->stats.bus_wait_ns += ns;
}

static void sim_pio_reach(struct sim_pio *pio, u64 cycle)
{
	sim_pio_wait(pio->sim, (cycle - pio->wire_cycle) * PIO_MODEL_CYCLE_NS);
	pio->wire_cycle = cycle;
}

static void sim_pio_drive(void *pio, u32 levels, u32 outputs, u64 cycle)
{
	sim_pio_reach(pio, cycle);
	sim_rp1_gpio_drive(((struct sim_pio *)pio)->gpio, levels, outputs);
}

static u32 sim_pio_sample(void *ctx, u64 cycle)
{
	struct sim_pio *pio = ctx;

	sim_pio_reach(pio, max(cycle, pio->wire_cycle));

	return sim_rp1_gpio_sample(pio->gpio);
}

static u32 sim_pio_word_ns(const struct sim_pio *pio, u32 words)
{
	return DIV_ROUND_UP_ULL((u64)words * sizeof(u32) * USEC_PER_SEC, pio->version->kb_per_s);
}

static bool sim_pio_sending(const struct sim_pio_channel *channel)
{
	return channel->ended != channel->queued && !channel->hung;
}

/* The channel never moves another word, and the chip is left in the middle of a command. */
void sim_pio_hang(struct sim_pio *pio, unsigned int sm)
{
	struct sim_ssd1963 *ssd = pio->sim->models;

	pio->channels[sm].hung = true;
	pio_model_start_dma(&pio->model, sm, &(struct pio_model_dma){ });
	ssd1963_model_set_hampered(&ssd->model, true);
	sim_ssd1963_connect(pio->sim);
}

/* Starts the oldest transfer that has not ended. Its whole cost comes first. */
void sim_pio_start_transfer(struct sim_pio *pio, unsigned int sm)
{
	struct sim_pio_channel *channel = &pio->channels[sm];
	const struct sim_pio_transfer *next = &channel->transfers[channel->ended % SIM_PIO_BUFFERS];
	const struct pio_model_dma dma = {
		.words = next->words,
		.count = next->count,
		.burst = pio->version->burst,
		.threshold = pio->version->threshold,
		.burst_cycles = DIV_ROUND_UP(sim_pio_word_ns(pio, pio->version->burst),
					     PIO_MODEL_CYCLE_NS),
		.start_cycles = (pio->transfer_us - SIM_PIO_CPU_US) * NSEC_PER_USEC /
				PIO_MODEL_CYCLE_NS,
	};

	if (sim_pio_sending(channel))
		pio_model_start_dma(&pio->model, sm, &dma);
}

static bool sim_pio_stalls(const struct sim *sim, const struct sim_pio_channel *channel)
{
	u32 words = channel->transfers[channel->ended % SIM_PIO_BUFFERS].count;

	return sim->fault.dma_stalls && sim_pio_sending(channel) &&
	       words * sizeof(u32) > sim->fault.dma_spared_bytes;
}

static enum pio_model_result sim_pio_run(struct sim_pio *pio)
{
	u64 cycles = div_u64(sim_now() - pio->wall_ns, PIO_MODEL_CYCLE_NS);
	enum pio_model_result result;
	unsigned int sm;

	for (sm = 0; sm < PIO_MODEL_MACHINES; sm++)
		if (sim_pio_stalls(pio->sim, &pio->channels[sm]))
			sim_pio_hang(pio, sm);

	result = pio_model_run(&pio->model, cycles);
	sim_pio_reach(pio, pio->model.now);
	/* After a transfer's end, a late timer must not give the FIFO time to empty. */
	pio->wall_ns += cycles * PIO_MODEL_CYCLE_NS;

	for (sm = 0; sm < PIO_MODEL_MACHINES; sm++) {
		if (sim_pio_sending(&pio->channels[sm]) && !pio->model.machines[sm].dma.count) {
			pio->channels[sm].ended++;
			sim_pio_start_transfer(pio, sm);
		}
	}

	return result;
}

/* Comes before anything touches the PIO or the pins, or looks at the chip. Needs the lock. */
void sim_pio_catch_up(struct sim *sim)
{
	if (sim->pio && sim_pio_run(sim->pio) == PIO_MODEL_DMA_DONE)
		sim_pio_wake(sim->pio);
}

/* After a call that may have given the model work. */
void sim_pio_wake(struct sim_pio *pio)
{
	hrtimer_start(&pio->timer, SIM_PIO_LEAST_STEP_NS, HRTIMER_MODE_REL_SOFT);
}

/* No transfer can end before this. */
static u32 sim_pio_step_ns(const struct sim_pio *pio)
{
	const struct pio_model_machine *machine;
	u64 ns = SIM_PIO_STEP_NS, cycles;
	unsigned int sm;

	for (sm = 0; sm < PIO_MODEL_MACHINES; sm++) {
		machine = &pio->model.machines[sm];
		if (!machine->dma.count)
			continue;

		cycles = max(machine->burst_at, pio->model.now) - pio->model.now;
		ns = min(ns, cycles * PIO_MODEL_CYCLE_NS +
			     sim_pio_word_ns(pio, rounddown(machine->dma.count - 1,
							    machine->dma.burst)));
	}

	return max_t(u32, ns, SIM_PIO_LEAST_STEP_NS);
}

static bool sim_pio_take_ended(struct sim_pio *pio, struct sim_pio_transfer *transfer)
{
	struct sim_pio_channel *channel;

	guard(spinlock_irqsave)(&pio->sim->lock);

	for (channel = pio->channels; channel < pio->channels + PIO_MODEL_MACHINES; channel++) {
		if (channel->reported != channel->ended) {
			*transfer = channel->transfers[channel->reported++ % SIM_PIO_BUFFERS];
			return true;
		}
	}

	return false;
}

static enum hrtimer_restart sim_pio_tick(struct hrtimer *timer)
{
	struct sim_pio *pio = container_of(timer, struct sim_pio, timer);
	struct sim_pio_transfer transfer;

	scoped_guard(spinlock_irqsave, &pio->sim->lock)
		if (sim_pio_run(pio) != PIO_MODEL_IDLE)
			hrtimer_start(timer, sim_pio_step_ns(pio), HRTIMER_MODE_REL_SOFT);

	while (sim_pio_take_ended(pio, &transfer))
		transfer.callback(transfer.param);

	return HRTIMER_NORESTART;
}

/* The real driver leaves this to its clients. */
bool sim_pio_owns(struct rp1_pio_client *client, unsigned int sm)
{
	if (client->pio->shut_down)
		sim_violation(client->pio->sim, "pio/shut-down", "a call after the PIO's shutdown");

	if (sm < PIO_MODEL_MACHINES && client->machines & BIT(sm))
		return true;

	sim_violation(client->pio->sim, "pio/foreign-machine", "machine %u was not claimed", sm);

	return false;
}

/* Takes the time of a message, at whose end the firmware acts. */
int sim_pio_message(struct sim_pio *pio)
{
	u32 us = pio->message_us - SIM_PIO_CPU_US;
	struct sim *sim = pio->sim;
	u64 end;
	int ret;

	might_sleep();

	scoped_guard(sim_wire, sim) {
		sim_pio_catch_up(sim);
		end = sim->wire.ns + pio->message_us * NSEC_PER_USEC;
		sim_wire_pass(sim, SIM_PIO_CPU_US * NSEC_PER_USEC * PSEC_PER_NSEC);
		sim->stats.pio_messages++;
		ret = sim_wire_fails(sim) ? sim->fault.error : 0;
	}

	if (ret == -ETIMEDOUT)
		msleep(SIM_PIO_TIMEOUT_MS);
	else
		usleep_range(us, us + 1);

	guard(spinlock_irqsave)(&sim->lock);

	sim_pio_catch_up(sim);
	sim_pio_wait(sim, max(end, sim->wire.ns) - sim->wire.ns);

	return ret;
}

void sim_pio_clock_init(struct sim_pio *pio)
{
	const struct pio_model_pins pins = { sim_pio_drive, sim_pio_sample, pio };

	pio_model_init(&pio->model, &pins, &pio->sim->log);
	hrtimer_setup(&pio->timer, sim_pio_tick, CLOCK_MONOTONIC, HRTIMER_MODE_REL_SOFT);
	pio->wall_ns = sim_now();
}
