/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The in-kernel interface of the Raspberry Pi 5's PIO, as sim/hosts/host_pio.c provides it.
 * The names and arguments are those of the Pi's kernel. What no driver here calls is left out.
 */
#ifndef SIM_PIO_RP1_H
#define SIM_PIO_RP1_H

#include <linux/types.h>

#define RP1_PIO_GPIO_COUNT	28
#define PIO_ORIGIN_ANY		(~0U)

enum clock_index { clk_sys = 5 };
enum gpio_function { GPIO_FUNC_PIO = 7 };
enum pio_fifo_join { PIO_FIFO_JOIN_NONE, PIO_FIFO_JOIN_TX };
enum pio_xfer_dir { PIO_DIR_TO_SM };
enum pio_src_dest { pio_pins, pio_x, pio_y, pio_null, pio_pindirs, pio_pc, pio_isr, pio_osr };

struct rp1_pio_client;

struct pio_program {
	const u16 *instructions;
	u8 length;
	s8 origin;
};

struct fp24_8 {
	u32 val;
};

/* The real one holds register values. Drivers look into neither. */
#define pio_sm_config struct sim_pio_config

struct sim_pio_config {
	u32 divider, wrap_target, wrap;
	u32 out_base, out_count, set_base, set_count, side_base, side_count, in_base;
	u32 push_threshold, pull_threshold;
	bool side_optional, side_pindirs, in_right, out_right, autopush, autopull, join_tx;
};

static inline u32 clock_get_hz(enum clock_index clock)
{
	return 200000000;
}

static inline pio_sm_config pio_get_default_sm_config(void)
{
	return (pio_sm_config){
		.divider = 256,
		.wrap = 31,
		.push_threshold = 32,
		.pull_threshold = 32,
		.in_right = true,
		.out_right = true,
	};
}

static inline void sm_config_set_clkdiv(pio_sm_config *config, struct fp24_8 divider)
{
	config->divider = divider.val;
}

static inline void sm_config_set_wrap(pio_sm_config *config, uint target, uint last)
{
	config->wrap_target = target;
	config->wrap = last;
}

static inline void sm_config_set_out_pins(pio_sm_config *config, uint base, uint count)
{
	config->out_base = base;
	config->out_count = count;
}

static inline void sm_config_set_set_pins(pio_sm_config *config, uint base, uint count)
{
	config->set_base = base;
	config->set_count = count;
}

static inline void sm_config_set_in_pins(pio_sm_config *config, uint base)
{
	config->in_base = base;
}

static inline void sm_config_set_sideset_pins(pio_sm_config *config, uint base)
{
	config->side_base = base;
}

static inline void sm_config_set_sideset(pio_sm_config *config, uint count, bool optional,
					 bool pindirs)
{
	config->side_count = count;
	config->side_optional = optional;
	config->side_pindirs = pindirs;
}

static inline void sm_config_set_in_shift(pio_sm_config *config, bool right, bool automatic,
					  uint threshold)
{
	config->in_right = right;
	config->autopush = automatic;
	config->push_threshold = threshold;
}

static inline void sm_config_set_out_shift(pio_sm_config *config, bool right, bool automatic,
					   uint threshold)
{
	config->out_right = right;
	config->autopull = automatic;
	config->pull_threshold = threshold;
}

static inline void sm_config_set_fifo_join(pio_sm_config *config, enum pio_fifo_join join)
{
	config->join_tx = join == PIO_FIFO_JOIN_TX;
}

/* An instruction is an opcode, five bits of side-set and delay, and two operands. */
#define SIM_PIO_WORD(opcode, first, second)	((opcode) << 13 | (first) << 5 | (second) % 32)

#define pio_encode_jmp(slot)			SIM_PIO_WORD(0, 0, slot)
#define pio_encode_jmp_x_dec(slot)		SIM_PIO_WORD(0, 2, slot)
#define pio_encode_in(from, bits)		SIM_PIO_WORD(2, from, bits)
#define pio_encode_out(to, bits)		SIM_PIO_WORD(3, to, bits)
#define pio_encode_push(if_full, block)		SIM_PIO_WORD(4, 2 * (if_full) + (block), 0)
#define pio_encode_pull(if_empty, block)	SIM_PIO_WORD(4, 4 + 2 * (if_empty) + (block), 0)
#define pio_encode_mov(to, from)		SIM_PIO_WORD(5, to, from)
#define pio_encode_mov_not(to, from)		SIM_PIO_WORD(5, to, 8 + (from))
#define pio_encode_set(to, value)		SIM_PIO_WORD(7, to, value)
#define pio_encode_nop()			pio_encode_mov(pio_y, pio_y)
#define pio_encode_delay(cycles)		((cycles) << 8)
#define pio_encode_sideset(bits, value)		((value) << 13 >> (bits))

/* An error pointer until the provider has probed. */
struct rp1_pio_client *pio_open(void);
/* Frees all that the client has. Nothing else stops a transfer. */
void pio_close(struct rp1_pio_client *client);

/* Each of these is a message to RP1's firmware, and sleeps. */
int pio_claim_unused_sm(struct rp1_pio_client *client, bool required);
uint pio_add_program(struct rp1_pio_client *client, const struct pio_program *program);
int pio_gpio_set_function(struct rp1_pio_client *client, uint gpio, enum gpio_function function);
int pio_sm_init(struct rp1_pio_client *client, uint sm, uint pc, const pio_sm_config *config);
int pio_sm_set_config(struct rp1_pio_client *client, uint sm, const pio_sm_config *config);
int pio_sm_set_pins_with_mask(struct rp1_pio_client *client, uint sm, u32 levels, u32 mask);
int pio_sm_set_pindirs_with_mask(struct rp1_pio_client *client, uint sm, u32 outputs, u32 mask);
int pio_sm_set_enabled(struct rp1_pio_client *client, uint sm, bool enabled);
int pio_sm_put(struct rp1_pio_client *client, uint sm, u32 word);
int pio_sm_rx_fifo_level(struct rp1_pio_client *client, uint sm);
/* 0 if the message fails. */
u32 pio_sm_get(struct rp1_pio_client *client, uint sm);
int pio_sm_config_xfer(struct rp1_pio_client *client, uint sm, uint dir, uint buf_size,
		       uint buf_count);

/* Copies @data, and returns. The callback comes when the last word is in the FIFO. */
int pio_sm_xfer_data(struct rp1_pio_client *client, uint sm, uint dir, uint bytes, void *data,
		     dma_addr_t dma_addr, void (*callback)(void *param), void *param);

#endif
