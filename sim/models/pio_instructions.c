// SPDX-License-Identifier: GPL-2.0-only
/* PIO: what each instruction does. */

#include "pio_private.h"

/* Two flip-flops lie between a pin and the state machines. */
#define INPUT_DELAY_CYCLES	2

/* Sources and destinations. Some numbers mean something else to MOV, which is left out. */
enum { PINS, X, Y, ZEROS, PINDIRS, PC, ISR, OSR };

enum outcome { NEXT, JUMPED, AGAIN, STALL, UNMODELLED };

/* An instruction at work. Its pins all change together, at its end. */
struct step {
	struct pio_model *m;
	struct pio_model_machine *sm;
	u32 levels, outputs;
};

static u32 low_bits(u32 count)
{
	return (1ULL << count) - 1;
}

static void set_range(u32 *pins, u32 base, u32 count, u32 value)
{
	u32 mask = low_bits(count) << base;

	*pins = (*pins & ~mask) | (value << base & mask);
}

static u32 sample(struct pio_model *m)
{
	u64 seen_at = model_max(m->now, INPUT_DELAY_CYCLES) - INPUT_DELAY_CYCLES;

	if (seen_at < m->changed_at)
		model_report(&m->judge, RULE_INPUT_DELAY, "pins are read %llu ns after a change",
			     (m->now - m->changed_at) * PIO_MODEL_CYCLE_NS);
	return m->pins.sample(m->pins.ctx, model_max(seen_at, m->changed_at));
}

static bool load(struct step *s, u32 source, u32 *value)
{
	const struct pio_model_machine *sm = s->sm;
	const u32 registers[] = { [X] = sm->x, [Y] = sm->y, [ISR] = sm->isr, [OSR] = sm->osr };

	*value = source == PINS ? sample(s->m) >> sm->config.in_base : registers[source];
	return source != PINDIRS && source != PC;
}

static enum outcome store(struct step *s, u32 destination, const struct pio_model_range *pins,
			  u32 value)
{
	switch (destination) {
	case PINS:
		set_range(&s->levels, pins->base, pins->count, value);
		return NEXT;
	case PINDIRS:
		set_range(&s->outputs, pins->base, pins->count, value);
		return NEXT;
	case X:
		s->sm->x = value;
		return NEXT;
	case Y:
		s->sm->y = value;
		return NEXT;
	case ZEROS:
		return NEXT;
	case PC:
		s->sm->pc = value % PIO_MODEL_SLOTS;
		return JUMPED;
	default:
		return UNMODELLED;
	}
}

static bool osr_empty(const struct pio_model_machine *sm)
{
	return sm->bits_out >= sm->config.out.threshold;
}

static bool pull(struct pio_model_machine *sm)
{
	if (!sm->tx.level)
		return false;

	sm->osr = pio_fifo_take(&sm->tx);
	sm->bits_out = 0;
	return true;
}

static bool autopull(struct pio_model_machine *sm)
{
	return sm->config.out.automatic && osr_empty(sm) && pull(sm);
}

static bool rx_full(const struct pio_model_machine *sm)
{
	return sm->config.join_tx || sm->rx.level == PIO_MODEL_FIFO_WORDS;
}

static void push(struct pio_model_machine *sm)
{
	if (!rx_full(sm))
		pio_fifo_add(&sm->rx, sm->isr);
	sm->isr = 0;
	sm->bits_in = 0;
}

static enum outcome do_jmp(struct pio_model_machine *sm, u32 condition, u32 target)
{
	bool taken;

	switch (condition) {
	case 0:
		taken = true;
		break;
	case 1:
		taken = !sm->x;
		break;
	case 2:
		taken = sm->x--;
		break;
	case 3:
		taken = !sm->y;
		break;
	case 4:
		taken = sm->y--;
		break;
	case 5:
		taken = sm->x != sm->y;
		break;
	case 7:
		taken = !osr_empty(sm);
		break;
	default:
		return UNMODELLED;
	}

	if (taken)
		sm->pc = target;
	return taken ? JUMPED : NEXT;
}

static enum outcome do_in(struct step *s, u32 source, u32 count)
{
	struct pio_model_machine *sm = s->sm;
	bool pushes = sm->config.in.automatic && sm->bits_in + count >= sm->config.in.threshold;
	u32 value;

	if (pushes && rx_full(sm))
		return STALL;
	if (!load(s, source, &value))
		return UNMODELLED;

	value &= low_bits(count);
	if (sm->config.in.right)
		sm->isr = ((u64)value << 32 | sm->isr) >> count;
	else
		sm->isr = (u64)sm->isr << count | value;
	sm->bits_in = model_min(sm->bits_in + count, 32);

	if (pushes)
		push(sm);
	return NEXT;
}

static enum outcome do_out(struct step *s, u32 destination, u32 count)
{
	struct pio_model_machine *sm = s->sm;
	u32 value;

	/* The register cannot be filled and shifted in one cycle. */
	if (sm->config.out.automatic && osr_empty(sm))
		return pull(sm) ? AGAIN : STALL;

	if (sm->config.out.right) {
		value = sm->osr & low_bits(count);
		sm->osr = (u64)sm->osr >> count;
	} else {
		value = sm->osr >> (32 - count);
		sm->osr = (u64)sm->osr << count;
	}
	sm->bits_out = model_min(sm->bits_out + count, 32);
	autopull(sm);

	return store(s, destination, &sm->config.out_pins, value);
}

static enum outcome do_push(struct pio_model_machine *sm, bool if_full, bool block)
{
	if (if_full && sm->bits_in < sm->config.in.threshold)
		return NEXT;
	if (block && rx_full(sm))
		return STALL;

	push(sm);
	return NEXT;
}

static enum outcome do_pull(struct pio_model_machine *sm, bool if_empty, bool block)
{
	/* With autopull, a register that is still full stays as it is. */
	if ((if_empty && !osr_empty(sm)) || (sm->config.out.automatic && !sm->bits_out) || pull(sm))
		return NEXT;
	if (block)
		return STALL;

	sm->osr = sm->x;
	sm->bits_out = 0;
	return NEXT;
}

static enum outcome do_mov(struct step *s, u32 destination, u32 operation, u32 source)
{
	struct pio_model_machine *sm = s->sm;
	u32 value;

	if (operation > 1 || destination == ZEROS || destination == PINDIRS ||
	    !load(s, source, &value))
		return UNMODELLED;
	if (sm->config.out.automatic && (source == OSR || destination == OSR))
		model_report(&s->m->judge, RULE_OSR_RACE, "slot %u moves the OSR", sm->pc);
	if (operation)
		value = ~value;

	if (destination == ISR) {
		sm->isr = value;
		sm->bits_in = 0;
	} else if (destination == OSR) {
		sm->osr = value;
		sm->bits_out = 0;
	} else {
		return store(s, destination, &sm->config.out_pins, value);
	}
	return NEXT;
}

static enum outcome dispatch(struct step *s, u16 instruction)
{
	u32 which = model_bits(instruction, 7, 5), number = model_bits(instruction, 4, 0);
	struct pio_model_machine *sm = s->sm;

	if (pio_opcode(instruction) == OP_OUT)
		return do_out(s, which, number ?: 32);

	autopull(sm);

	switch (pio_opcode(instruction)) {
	case OP_JMP:
		return do_jmp(sm, which, number);
	case OP_IN:
		return do_in(s, which, number ?: 32);
	case OP_PUSH_PULL:
		if (number)
			return UNMODELLED;
		return (which & 4 ? do_pull : do_push)(sm, which & 2, which & 1);
	case OP_MOV:
		return do_mov(s, which, number >> 3, number & 7);
	case OP_SET:
		if (which == ZEROS || which > PINDIRS)
			return UNMODELLED;
		return store(s, which, &sm->config.set_pins, number);
	default:
		return UNMODELLED;
	}
}

u32 pio_model_execute(struct pio_model *m, struct pio_model_machine *sm, u16 instruction)
{
	const struct pio_model_config *config = &sm->config;
	u32 delay_bits = 5 - config->side_pins.count, field = model_bits(instruction, 12, 8);
	struct step s = { m, sm, m->levels, m->outputs };
	enum outcome outcome = dispatch(&s, instruction);

	/* Side-set wins over the instruction's own pins, and does not wait for a stall to end. */
	if (!config->side_optional || field & BIT(4))
		set_range(&s.levels, config->side_pins.base,
			  config->side_pins.count - config->side_optional, field >> delay_bits);
	pio_drive(m, s.levels, s.outputs);

	switch (outcome) {
	case UNMODELLED:
		model_report(&m->judge, RULE_UNMODELLED, "slot %u holds %04x", sm->pc, instruction);
		sm->enabled = false;
		return 0;
	case STALL:
		return 0;
	case AGAIN:
		return 1;
	case NEXT:
		sm->pc = sm->pc == config->wrap ? config->wrap_target :
						  (sm->pc + 1) % PIO_MODEL_SLOTS;
		break;
	case JUMPED:
		break;
	}
	return 1 + (field & low_bits(delay_bits));
}
