// SPDX-License-Identifier: GPL-2.0-only
/* PIO: its rules, the instruction memory, the FIFOs, DMA and the clock. */

#include "pio_private.h"

#define MAX_SMALL_RANGE	5
#define MAX_DIVIDER	(65536 * PIO_MODEL_DIVIDER_ONE)

#define VIOLATION(name, meaning)	{ "pio/" name, MODEL_VIOLATION, meaning }

const struct model_rule pio_model_rules[RULE_COUNT + 1] = {
	[RULE_SETTINGS] = VIOLATION("settings", "each setting fits its register, and GPIO0 to 27"),
	[RULE_EMPTY_SLOT] = VIOLATION("empty-slot", "a machine runs only what was loaded"),
	[RULE_UNMODELLED] = VIOLATION("unmodelled",
				      "no WAIT, IRQ, EXEC, STATUS, JMP PIN, OUT ISR or bit reversal"),
	[RULE_OSR_RACE] = VIOLATION("osr-race", "MOV leaves the OSR alone while autopull is on"),
	[RULE_INPUT_DELAY] = VIOLATION("input-delay", "an input is two cycles old when it is read"),
	[RULE_TX_OVERFLOW] = VIOLATION("tx-overflow", "no word is written to a full TX FIFO"),
	[RULE_RX_UNDERFLOW] = VIOLATION("rx-underflow", "no word is read from an empty RX FIFO"),
};

void pio_model_init(struct pio_model *m, const struct pio_model_pins *pins,
		    const struct model_log *log)
{
	const struct pio_model_config at_reset = {
		.divider = PIO_MODEL_DIVIDER_ONE,
		.wrap = PIO_MODEL_SLOTS - 1,
		.in = { .right = true, .threshold = 32 },
		.out = { .right = true, .threshold = 32 },
	};
	u32 sm;

	memset(m, 0, sizeof(*m));
	m->pins = *pins;
	model_judge_init(&m->judge, pio_model_rules, log);
	for (sm = 0; sm < PIO_MODEL_MACHINES; sm++)
		m->machines[sm].config = at_reset;
}

int pio_model_load(struct pio_model *m, const u16 *program, u32 length)
{
	int first;
	u32 i;

	if (!length || length > PIO_MODEL_SLOTS)
		return -1;

	for (first = PIO_MODEL_SLOTS - length; first >= 0; first--)
		if (!(m->used_slots & ((1ULL << length) - 1) << first))
			break;

	for (i = 0; first >= 0 && i < length; i++) {
		m->slots[first + i] = program[i] + (pio_opcode(program[i]) == OP_JMP ? first : 0);
		m->used_slots |= 1U << (first + i);
	}
	return first;
}

void pio_model_set_pins(struct pio_model *m, u32 levels, u32 outputs)
{
	pio_drive(m, levels, outputs);
}

/* The divider runs on during a stall, so the machine goes on at one of its ticks. */
static void wake(struct pio_model *m, struct pio_model_machine *sm)
{
	u64 now = m->now * PIO_MODEL_DIVIDER_ONE;

	if (sm->stalled && sm->due <= now)
		sm->due = model_next_tick(sm->due, sm->config.divider, now);
	sm->stalled = false;
}

static bool fits(struct pio_model *m, const char *what, u32 value, u32 low, u32 high)
{
	return model_in_range(&m->judge, RULE_SETTINGS, what, value, low, high);
}

static bool range_fits(struct pio_model *m, const char *what, const struct pio_model_range *range,
		       u32 least, u32 most)
{
	return fits(m, what, range->count, least, most) &&
	       fits(m, "the first pin", range->base, 0, PIO_MODEL_PINS - range->count + least);
}

static bool config_fits(struct pio_model *m, const struct pio_model_config *c)
{
	return fits(m, "256 times the divider", c->divider, PIO_MODEL_DIVIDER_ONE, MAX_DIVIDER) &&
	       fits(m, "the wrap's target", c->wrap_target, 0, PIO_MODEL_SLOTS - 1) &&
	       fits(m, "the wrap", c->wrap, 0, PIO_MODEL_SLOTS - 1) &&
	       range_fits(m, "the OUT count", &c->out_pins, 0, PIO_MODEL_PINS) &&
	       range_fits(m, "the SET count", &c->set_pins, 0, MAX_SMALL_RANGE) &&
	       range_fits(m, "the side-set count", &c->side_pins, c->side_optional,
			  MAX_SMALL_RANGE) &&
	       fits(m, "the first IN pin", c->in_base, 0, PIO_MODEL_PINS - 1) &&
	       fits(m, "the push threshold", c->in.threshold, 1, 32) &&
	       fits(m, "the pull threshold", c->out.threshold, 1, 32);
}

static void empty_fifos(struct pio_model_machine *sm)
{
	sm->tx.level = 0;
	sm->rx.level = 0;
}

void pio_model_configure(struct pio_model *m, u32 index, const struct pio_model_config *config)
{
	struct pio_model_machine *sm = &m->machines[index];

	if (!config_fits(m, config))
		return;

	if (config->join_tx != sm->config.join_tx)
		empty_fifos(sm);
	sm->config = *config;
	wake(m, sm);
}

void pio_model_reset(struct pio_model *m, u32 index, u32 pc)
{
	struct pio_model_machine *sm = &m->machines[index];

	sm->enabled = false;
	empty_fifos(sm);
	sm->isr = 0;
	sm->bits_in = 0;
	sm->bits_out = 32;
	if (fits(m, "the first slot", pc, 0, PIO_MODEL_SLOTS - 1))
		pio_model_execute(m, sm, pc);
}

void pio_model_enable(struct pio_model *m, u32 index, bool on)
{
	struct pio_model_machine *sm = &m->machines[index];

	sm->stalled |= !sm->enabled;
	sm->enabled = on;
	wake(m, sm);
}

void pio_model_put(struct pio_model *m, u32 index, u32 word)
{
	struct pio_model_machine *sm = &m->machines[index];

	if (sm->tx.level == (sm->config.join_tx ? 2 : 1) * PIO_MODEL_FIFO_WORDS) {
		model_report(&m->judge, RULE_TX_OVERFLOW, "machine %u has lost a word", index);
		return;
	}

	pio_fifo_add(&sm->tx, word);
	wake(m, sm);
}

u32 pio_model_get(struct pio_model *m, u32 index)
{
	struct pio_model_machine *sm = &m->machines[index];

	if (!sm->rx.level) {
		model_report(&m->judge, RULE_RX_UNDERFLOW, "machine %u has no word", index);
		return ~0U;
	}

	wake(m, sm);
	return pio_fifo_take(&sm->rx);
}

void pio_model_start_dma(struct pio_model *m, u32 index, const struct pio_model_dma *dma)
{
	m->machines[index].dma = *dma;
	m->machines[index].burst_at = m->now + dma->start_cycles;
}

static u64 next_burst(const struct pio_model_machine *sm)
{
	return sm->dma.count && sm->tx.level <= sm->dma.threshold ? sm->burst_at : MODEL_NEVER;
}

static u64 next_instruction(const struct pio_model_machine *sm)
{
	return sm->enabled && !sm->stalled ? sm->due / PIO_MODEL_DIVIDER_ONE : MODEL_NEVER;
}

static void burst(struct pio_model *m, u32 index)
{
	struct pio_model_machine *sm = &m->machines[index];
	u32 i;

	for (i = 0; i < sm->dma.burst && sm->dma.count; i++, sm->dma.count--)
		pio_model_put(m, index, *sm->dma.words++);
	sm->burst_at = m->now + sm->dma.burst_cycles;
}

static void step(struct pio_model *m, struct pio_model_machine *sm)
{
	u32 cycles;

	if (!(m->used_slots >> sm->pc & 1)) {
		model_report(&m->judge, RULE_EMPTY_SLOT, "a machine has come to slot %u", sm->pc);
		sm->enabled = false;
		return;
	}

	cycles = pio_model_execute(m, sm, m->slots[sm->pc]);
	sm->stalled = !cycles;
	sm->due += (u64)cycles * sm->config.divider;
}

enum pio_model_result pio_model_run(struct pio_model *m, u64 cycles)
{
	u32 index, first, end = PIO_MODEL_MACHINES;
	u64 until = m->now + cycles, at, next;
	struct pio_model_machine *sm;

	/* Machines are handed out from 0 up, so this spares most of the search below. */
	while (end && !m->machines[end - 1].enabled && !m->machines[end - 1].dma.count)
		end--;

	for (;;) {
		next = MODEL_NEVER;
		first = 0;
		for (index = 0; index < end; index++) {
			sm = &m->machines[index];
			at = model_min(next_burst(sm), next_instruction(sm));
			if (at < next) {
				next = at;
				first = index;
			}
		}
		if (next == MODEL_NEVER)
			return PIO_MODEL_IDLE;

		m->now = model_max(m->now, model_min(next, until));
		if (next > until)
			return PIO_MODEL_BUSY;

		sm = &m->machines[first];
		if (next != next_burst(sm)) {
			step(m, sm);
			continue;
		}

		burst(m, first);
		if (!sm->dma.count)
			return PIO_MODEL_DMA_DONE;
	}
}
