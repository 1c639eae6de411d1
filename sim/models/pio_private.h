/* SPDX-License-Identifier: GPL-2.0-only */
/* What the files of the PIO model share. */
#ifndef SIM_PIO_PRIVATE_H
#define SIM_PIO_PRIVATE_H

#include "pio_model.h"

enum {
	RULE_SETTINGS,
	RULE_EMPTY_SLOT,
	RULE_UNMODELLED,
	RULE_OSR_RACE,
	RULE_INPUT_DELAY,
	RULE_TX_OVERFLOW,
	RULE_RX_UNDERFLOW,
	RULE_COUNT
};

enum { OP_JMP, OP_WAIT, OP_IN, OP_OUT, OP_PUSH_PULL, OP_MOV, OP_IRQ, OP_SET };

static inline u32 pio_opcode(u16 instruction)
{
	return instruction >> 13;
}

static inline void pio_fifo_add(struct pio_model_fifo *fifo, u32 word)
{
	fifo->words[(fifo->first + fifo->level++) % ARRAY_SIZE(fifo->words)] = word;
}

static inline u32 pio_fifo_take(struct pio_model_fifo *fifo)
{
	fifo->level--;
	return fifo->words[fifo->first++ % ARRAY_SIZE(fifo->words)];
}

static inline void pio_drive(struct pio_model *m, u32 levels, u32 outputs)
{
	if (levels == m->levels && outputs == m->outputs)
		return;

	m->levels = levels;
	m->outputs = outputs;
	m->changed_at = m->now;
	m->pins.drive(m->pins.ctx, levels, outputs, m->now);
}

/* pio_instructions.c. Runs one instruction, and returns its cycles, or 0 if it stalls. */
u32 pio_model_execute(struct pio_model *m, struct pio_model_machine *sm, u16 instruction);

#endif
