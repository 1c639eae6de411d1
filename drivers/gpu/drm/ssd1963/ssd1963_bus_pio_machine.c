// SPDX-License-Identifier: GPL-2.0-only
/*
 * The PIO program for an 8080 bus, and all calls of the driver in Raspberry Pi's kernel.
 *
 * Linux reaches the FIFOs by DMA. Every other call is a message to RP1's firmware, which
 * takes tens of microseconds. So the machine finds its orders among the data: a header word
 * names a routine and a number of strobes, and the data for them follow in whole words.
 *
 * The data lines are the OUT and IN pins, D/C is the SET pin, and the side-set pin is WR or,
 * during a read, RD. So only the data lines need to be neighbours.
 */

#include <linux/bitfield.h>
#include <linux/bitops.h>
#include <linux/delay.h>
#include <linux/err.h>
#include <linux/iopoll.h>
#include <linux/jiffies.h>
#include <linux/math64.h>
#include <linux/string.h>

/* Last, as it uses much that it does not include. */
#include <linux/pio_rp1.h>

#include "ssd1963_bus_pio.h"

#define SSD1963_PIO_ROUTINE		GENMASK(4, 0)
#define SSD1963_PIO_MORE_STROBES	GENMASK(31, 5)

#define SSD1963_PIO_PULSE_CYCLES	3
#define SSD1963_PIO_DIVIDER_ONE		256
/* The joined FIFO, the shift register, and the word whose last strobe is under way. */
#define SSD1963_PIO_HELD_WORDS		18
/*
 * One is enough, but some kernels take the buffer of a transfer that has timed out
 * for busy until their driver is reloaded.
 */
#define SSD1963_PIO_BUFFERS		4
#define SSD1963_PIO_TIMEOUT_MS		250

/* The slots of the program's routines. */
enum {
	SSD1963_AT_NEXT = 0,
	SSD1963_AT_COMMAND = 2,
	SSD1963_AT_DATA = 4,
	SSD1963_AT_COUNT = 5,
	SSD1963_AT_WRITE_LOOP = 6,
	SSD1963_AT_READ = 9,
	SSD1963_AT_READ_LOOP = 13,
	SSD1963_AT_END = 19,
};

/* An instruction that takes so many cycles, with the strobe at @level. */
static u16 ssd1963_pio_step(unsigned int instruction, bool level, unsigned int cycles)
{
	return instruction | pio_encode_sideset(1, level) | pio_encode_delay(cycles - 1);
}

static u16 ssd1963_pio_idle(unsigned int instruction)
{
	return ssd1963_pio_step(instruction, 1, 1);
}

/* Each of the two loops wraps to SSD1963_AT_NEXT, by the configuration that it runs with. */
static unsigned int ssd1963_pio_load(struct ssd1963_pio_machine *machine)
{
	const unsigned int pulse = SSD1963_PIO_PULSE_CYCLES, width = machine->width;
	const unsigned int count_bits = hweight32(SSD1963_PIO_MORE_STROBES);
	const u16 code[] = {
		/* This drops what is left of the last word. */
		[SSD1963_AT_NEXT] = ssd1963_pio_idle(pio_encode_pull(false, true)),
		ssd1963_pio_idle(pio_encode_out(pio_pc, hweight32(SSD1963_PIO_ROUTINE))),

		[SSD1963_AT_COMMAND] = ssd1963_pio_idle(pio_encode_set(pio_pins, 0)),
		ssd1963_pio_idle(pio_encode_jmp(SSD1963_AT_COUNT)),
		[SSD1963_AT_DATA] = ssd1963_pio_idle(pio_encode_set(pio_pins, 1)),
		[SSD1963_AT_COUNT] = ssd1963_pio_idle(pio_encode_out(pio_x, count_bits)),

		/* If the FIFO runs dry, the machine waits here, with WR high. */
		[SSD1963_AT_WRITE_LOOP] = ssd1963_pio_idle(pio_encode_out(pio_pins, width)),
		ssd1963_pio_step(pio_encode_nop(), 0, pulse),
		ssd1963_pio_step(pio_encode_jmp_x_dec(SSD1963_AT_WRITE_LOOP), 1, pulse - 1),

		[SSD1963_AT_READ] = ssd1963_pio_idle(pio_encode_out(pio_x, count_bits)),
		ssd1963_pio_idle(pio_encode_set(pio_pins, 1)),
		ssd1963_pio_idle(pio_encode_mov(pio_osr, pio_null)),
		ssd1963_pio_idle(pio_encode_out(pio_pindirs, width)),

		/* One cycle more, since an input is 10 ns old when the machine gets it. */
		[SSD1963_AT_READ_LOOP] = ssd1963_pio_step(pio_encode_nop(), 0, pulse + 1),
		ssd1963_pio_step(pio_encode_in(pio_pins, width), 0, 1),
		ssd1963_pio_step(pio_encode_jmp_x_dec(SSD1963_AT_READ_LOOP), 1, pulse),

		ssd1963_pio_idle(pio_encode_mov_not(pio_osr, pio_null)),
		ssd1963_pio_idle(pio_encode_out(pio_pindirs, width)),
		/* Even if it is empty, this word tells that the read is over. */
		[SSD1963_AT_END - 1] = ssd1963_pio_idle(pio_encode_push(false, true)),
	};
	const struct pio_program program = {
		.instructions = code,
		.length = ARRAY_SIZE(code),
		.origin = -1,
	};

	return pio_add_program(machine->client, &program);
}

/* A fractional divider makes uneven cycles, so a whole pulse is rounded up first. */
static struct fp24_8 ssd1963_pio_divider(unsigned int pulse_ns)
{
	u32 clocks = DIV_ROUND_UP_ULL((u64)pulse_ns * clock_get_hz(clk_sys), NSEC_PER_SEC);
	u32 divider = DIV_ROUND_UP(clocks * SSD1963_PIO_DIVIDER_ONE, SSD1963_PIO_PULSE_CYCLES);

	return (struct fp24_8){ .val = max_t(u32, divider, SSD1963_PIO_DIVIDER_ONE) };
}

static pio_sm_config ssd1963_pio_config(struct ssd1963_pio_machine *machine, bool reads)
{
	unsigned int end = reads ? SSD1963_AT_END : SSD1963_AT_READ;
	const struct ssd1963_pins *pins = &machine->pins;
	pio_sm_config config = pio_get_default_sm_config();

	sm_config_set_clkdiv(&config, ssd1963_pio_divider(machine->pulse_ns));
	sm_config_set_wrap(&config, machine->offset + SSD1963_AT_NEXT, machine->offset + end - 1);
	sm_config_set_out_pins(&config, pins->data[0], machine->width);
	sm_config_set_in_pins(&config, pins->data[0]);
	sm_config_set_set_pins(&config, pins->dc, 1);
	sm_config_set_sideset(&config, 1, false, false);
	sm_config_set_sideset_pins(&config, reads ? pins->rd : pins->wr);
	sm_config_set_in_shift(&config, true, true, BITS_PER_TYPE(u32));
	/* A read fills the shift register itself, which would race with autopull. */
	sm_config_set_out_shift(&config, true, !reads, BITS_PER_TYPE(u32));
	/* Some kernels start a burst of eight words while a FIFO of eight still holds four. */
	sm_config_set_fifo_join(&config, reads ? PIO_FIFO_JOIN_NONE : PIO_FIFO_JOIN_TX);

	machine->config_ns = machine->pulse_ns;
	machine->config_reads = reads;

	return config;
}

/* If anything changes, the machine must be idle. */
static int ssd1963_pio_configure(struct ssd1963_pio_machine *machine, bool reads)
{
	pio_sm_config config;

	if (machine->config_ns == machine->pulse_ns && machine->config_reads == reads)
		return 0;

	config = ssd1963_pio_config(machine, reads);

	return pio_sm_set_config(machine->client, machine->sm, &config);
}

static u32 ssd1963_pio_strobe_mask(const struct ssd1963_pins *pins)
{
	return BIT(pins->wr) | (pins->rd == SSD1963_NO_PIN ? 0 : BIT(pins->rd));
}

/* CS stays a GPIO. */
static u32 ssd1963_pio_pin_mask(const struct ssd1963_pio_machine *machine)
{
	const struct ssd1963_pins *pins = &machine->pins;

	return GENMASK(machine->width - 1, 0) << pins->data[0] | BIT(pins->dc) |
	       ssd1963_pio_strobe_mask(pins);
}

static int ssd1963_pio_start(struct ssd1963_pio_machine *machine)
{
	pio_sm_config config = ssd1963_pio_config(machine, false);
	struct rp1_pio_client *client = machine->client;
	u32 mask = ssd1963_pio_pin_mask(machine);
	int ret;

	/* This drives the side-set pin low, so it comes before the levels. */
	ret = pio_sm_init(client, machine->sm, machine->offset + SSD1963_AT_NEXT, &config);
	if (ret)
		return ret;

	ret = pio_sm_set_pins_with_mask(client, machine->sm,
					ssd1963_pio_strobe_mask(&machine->pins), mask);
	if (ret)
		return ret;

	ret = pio_sm_set_pindirs_with_mask(client, machine->sm, mask, mask);
	if (ret)
		return ret;

	return pio_sm_set_enabled(client, machine->sm, true);
}

static int ssd1963_pio_set_up(struct ssd1963_pio_machine *machine, const char **lacking)
{
	int ret;

	*lacking = "a state machine";
	ret = pio_claim_unused_sm(machine->client, false);
	if (ret < 0)
		return -EBUSY;
	machine->sm = ret;

	*lacking = "room for a program";
	machine->offset = ssd1963_pio_load(machine);
	if (machine->offset == PIO_ORIGIN_ANY)
		return -EBUSY;

	*lacking = "a DMA channel";
	ret = pio_sm_config_xfer(machine->client, machine->sm, PIO_DIR_TO_SM,
				 SSD1963_PIO_MAX_BYTES, SSD1963_PIO_BUFFERS);
	if (ret)
		return ret;

	*lacking = "an answer from the firmware";

	return ssd1963_pio_start(machine);
}

/**
 * ssd1963_pio_open - claim a machine and start it, with its outputs idle
 * @machine: a closed one, whose pins are GPIOs and stay so
 * @lacking: after an error, what could not be had
 *
 * Return: 0, -EPROBE_DEFER while the PIO has no driver, or another error.
 */
int ssd1963_pio_open(struct ssd1963_pio_machine *machine, const char **lacking)
{
	struct rp1_pio_client *client = pio_open();
	int ret;

	*lacking = "the PIO";
	/* Older kernels give -ENOENT until their driver has probed. */
	if (IS_ERR(client))
		return PTR_ERR(client) == -ENOENT ? -EPROBE_DEFER : PTR_ERR(client);

	machine->client = client;
	machine->sending = 0;
	machine->unsettled = 0;
	init_completion(&machine->sent);

	ret = ssd1963_pio_set_up(machine, lacking);
	if (ret)
		ssd1963_pio_close(machine);

	return ret == -EPROBE_DEFER ? -ENODEV : ret;
}

/* Nothing else stops a transfer. The pins stay as they are, even in the middle of a strobe. */
void ssd1963_pio_close(struct ssd1963_pio_machine *machine)
{
	if (machine->client)
		pio_close(machine->client);
	machine->client = NULL;
}

/*
 * Gives the pins to the machine. Not with pio_gpio_init(), which would first make each an
 * input. They become GPIOs again when gpiolib next sets their direction.
 */
int ssd1963_pio_connect(struct ssd1963_pio_machine *machine)
{
	unsigned long mask = ssd1963_pio_pin_mask(machine);
	unsigned int pin;
	int ret;

	for_each_set_bit(pin, &mask, RP1_PIO_GPIO_COUNT) {
		ret = pio_gpio_set_function(machine->client, pin, GPIO_FUNC_PIO);
		if (ret)
			return ret;
	}

	return 0;
}

static u32 ssd1963_pio_order(const struct ssd1963_pio_machine *machine, unsigned int slot,
			     unsigned int strobes)
{
	return FIELD_PREP(SSD1963_PIO_ROUTINE, machine->offset + slot) |
	       FIELD_PREP(SSD1963_PIO_MORE_STROBES, strobes - 1);
}

/* The word that goes before the data for @strobes, of which there must be at least one. */
u32 ssd1963_pio_header(const struct ssd1963_pio_machine *machine, enum ssd1963_pio_job job,
		       unsigned int strobes)
{
	return ssd1963_pio_order(machine, job == SSD1963_PIO_COMMAND ? SSD1963_AT_COMMAND :
								       SSD1963_AT_DATA, strobes);
}

/* The longest that the machine needs for so many words. A header takes less than data. */
static unsigned int ssd1963_pio_words_us(const struct ssd1963_pio_machine *machine,
					 unsigned int words)
{
	/* The divider adds at most one clock to a pulse, and is rounded up itself. */
	u32 pulse_ns = machine->config_ns + NSEC_PER_SEC / clock_get_hz(clk_sys) + 1;

	return DIV_ROUND_UP_ULL((u64)words * ssd1963_pio_per_word(machine) * 2 * pulse_ns,
				NSEC_PER_USEC);
}

static void ssd1963_pio_sent(void *sent)
{
	complete(sent);
}

static int ssd1963_pio_wait_sent(struct ssd1963_pio_machine *machine)
{
	unsigned int words = machine->sending / sizeof(u32);
	unsigned long timeout = msecs_to_jiffies(SSD1963_PIO_TIMEOUT_MS) +
				usecs_to_jiffies(ssd1963_pio_words_us(machine, words));

	if (words && !wait_for_completion_timeout(&machine->sent, timeout))
		return -ETIMEDOUT;

	machine->sending = 0;
	machine->unsettled = min(machine->unsettled + words, SSD1963_PIO_HELD_WORDS);

	return 0;
}

/*
 * Returns once @words have been copied. Only one transfer is under way at a time:
 * until mid-2025 the PIO's driver copied each one into the same buffer.
 */
int ssd1963_pio_send(struct ssd1963_pio_machine *machine, void *words, unsigned int bytes)
{
	int ret;

	ret = ssd1963_pio_wait_sent(machine);
	if (ret)
		return ret;

	ret = ssd1963_pio_configure(machine, false);
	if (ret)
		return ret;

	ret = pio_sm_xfer_data(machine->client, machine->sm, PIO_DIR_TO_SM, bytes, words, 0,
			       ssd1963_pio_sent, &machine->sent);
	if (!ret)
		machine->sending = bytes;

	return ret;
}

/* Nothing holds the machine up once its FIFO has the data, so to ask it would only take longer. */
int ssd1963_pio_wait_idle(struct ssd1963_pio_machine *machine)
{
	int ret;

	ret = ssd1963_pio_wait_sent(machine);
	if (ret)
		return ret;

	if (machine->unsettled)
		fsleep(ssd1963_pio_words_us(machine, machine->unsettled));
	machine->unsettled = 0;

	return 0;
}

/*
 * For an idle machine. It answers with each word that it has filled, and then with
 * one that has the remaining strobes, if there are any, in its highest bits.
 */
int ssd1963_pio_start_read(struct ssd1963_pio_machine *machine, unsigned int strobes)
{
	int ret;

	ret = ssd1963_pio_configure(machine, true);
	if (ret)
		return ret;

	machine->rx_level = 0;

	return pio_sm_put(machine->client, machine->sm,
			  ssd1963_pio_order(machine, SSD1963_AT_READ, strobes));
}

/*
 * Older kernels lose what they read by DMA, and their blocking call holds up every
 * user of the firmware. Each question about the level sleeps.
 */
int ssd1963_pio_receive(struct ssd1963_pio_machine *machine, u32 *word)
{
	int level = machine->rx_level, ret = 0;

	if (!level)
		ret = read_poll_timeout(pio_sm_rx_fifo_level, level, level, 0,
					SSD1963_PIO_TIMEOUT_MS * USEC_PER_MSEC, false,
					machine->client, machine->sm);
	if (ret)
		return ret;
	if (level < 0)
		return level;

	*word = pio_sm_get(machine->client, machine->sm);
	machine->rx_level = level - 1;

	return 0;
}
