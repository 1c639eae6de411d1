/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The programmable I/O block of the Raspberry Pi 5's RP1: four state machines that
 * share 32 instruction slots, their FIFOs, and a DMA channel into each TX FIFO.
 * Instructions work as on the RP2040 (its datasheet, 3.4 and 3.5).
 *
 * Time is counted in cycles of the 200 MHz clock. It stands still while there is nothing to do.
 */
#ifndef SIM_PIO_MODEL_H
#define SIM_PIO_MODEL_H

#include "model.h"

#define PIO_MODEL_MACHINES	4
#define PIO_MODEL_SLOTS		32
#define PIO_MODEL_PINS		28
#define PIO_MODEL_FIFO_WORDS	8
#define PIO_MODEL_CYCLE_NS	5
/* The clock divider has eight bits after the point. */
#define PIO_MODEL_DIVIDER_ONE	256

struct pio_model_range {
	u32 base, count;
};

struct pio_model_shift {
	bool right, automatic;
	u32 threshold;
};

struct pio_model_config {
	u32 divider;
	u32 wrap_target, wrap;
	struct pio_model_range out_pins, set_pins, side_pins;
	u32 in_base;
	/* The top one of the side_pins.count bits says whether the others apply. */
	bool side_optional;
	struct pio_model_shift in, out;
	/* The TX FIFO takes the RX FIFO's room too. */
	bool join_tx;
};

struct pio_model_dma {
	const u32 *words;
	u32 count;
	/* It writes a burst whenever the FIFO holds at most @threshold words, but no faster. */
	u32 burst, threshold, burst_cycles;
	u32 start_cycles;
};

struct pio_model_fifo {
	u32 words[2 * PIO_MODEL_FIFO_WORDS];
	u32 first, level;
};

struct pio_model_machine {
	struct pio_model_config config;
	struct pio_model_fifo tx, rx;		/* their levels are public */
	struct pio_model_dma dma;		/* what is left of it; public */
	u64 burst_at;
	bool enabled;				/* public */
	bool stalled;
	/* When the next instruction runs, in the divider's units. */
	u64 due;
	u32 pc, x, y, isr, osr, bits_in, bits_out;
};

/* The cycles that these are given never run backwards. */
struct pio_model_pins {
	void (*drive)(void *ctx, u32 levels, u32 outputs, u64 cycle);
	u32 (*sample)(void *ctx, u64 cycle);
	void *ctx;
};

struct pio_model {
	struct pio_model_machine machines[PIO_MODEL_MACHINES];
	u64 now;				/* public */
	u32 levels, outputs;			/* public */
	u32 used_slots;				/* public */
	u16 slots[PIO_MODEL_SLOTS];
	u64 changed_at;
	struct pio_model_pins pins;
	struct model_judge judge;
};

enum pio_model_result {
	PIO_MODEL_IDLE,		/* only a call can make anything happen */
	PIO_MODEL_BUSY,
	PIO_MODEL_DMA_DONE,	/* a transfer's last word is in the FIFO */
};

extern const struct model_rule pio_model_rules[];

void pio_model_init(struct pio_model *m, const struct pio_model_pins *pins,
		    const struct model_log *log);
/* Loads a program as high as it fits, and moves its jumps. Returns its first slot, or -1. */
int pio_model_load(struct pio_model *m, const u16 *program, u32 length);
void pio_model_set_pins(struct pio_model *m, u32 levels, u32 outputs);

/* A change of @config->join_tx empties both FIFOs. */
void pio_model_configure(struct pio_model *m, u32 sm, const struct pio_model_config *config);
/* Stops and empties a machine, and makes it jump to @pc, with a side-set of 0. */
void pio_model_reset(struct pio_model *m, u32 sm, u32 pc);
void pio_model_enable(struct pio_model *m, u32 sm, bool on);
void pio_model_put(struct pio_model *m, u32 sm, u32 word);
u32 pio_model_get(struct pio_model *m, u32 sm);
/* Replaces the machine's transfer. A count of 0 only stops it. */
void pio_model_start_dma(struct pio_model *m, u32 sm, const struct pio_model_dma *dma);

/* Runs for at most @cycles. It stops early unless it returns PIO_MODEL_BUSY. */
enum pio_model_result pio_model_run(struct pio_model *m, u64 cycles);

#endif
