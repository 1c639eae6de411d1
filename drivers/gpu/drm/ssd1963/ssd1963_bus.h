/* SPDX-License-Identifier: GPL-2.0-only */
/* The 8080 bus to an SSD1963, whatever drives it. */
#ifndef SSD1963_BUS_H
#define SSD1963_BUS_H

#include <linux/limits.h>
#include <linux/types.h>

/* With the PLL's timing, a command may reach the chip this long after it has returned. */
#define SSD1963_BUS_POSTED_MS	1
/* A host aims at this for each chunk, to stay well under a millisecond. */
#define SSD1963_BUS_CHUNK_NS	400000

#define SSD1963_PULSE_PROPERTY	"solomon,write-pulse-ns"
#define SSD1963_RD_PROPERTY	"solomon,rd-connected"

/* So many errors, each within this time of the last, are a fault that lasts. */
#define SSD1963_MAX_ERRORS	3
#define SSD1963_FORGET_ERRORS_S	60

#define SSD1963_MAX_LINES	16
#define SSD1963_NO_PIN		U8_MAX

struct device;
struct device_node;
struct gpio_desc;
struct gram_counters;
struct ratelimit_state;
struct ssd1963_bus;
struct ssd1963_gpio;

/**
 * struct ssd1963_host_ops - what drives the wires; these may sleep
 * @name: what messages call it
 * @set_pulse: keep WR or RD low, and then high, for at least @ns in each strobe. It
 *	may shorten &ssd1963_bus.chunk, which is the host's max_chunk on entry. It comes
 *	after @take, around each read, and in a speed test also between @begin and @write.
 * @begin: select the chip and send a command
 * @write: send the first @count words of &ssd1963_bus.words as data. The buffer is
 *	reused once it returns.
 * @read: read one word of data, if &ssd1963_bus.readable
 * @end: finish the command, even if it failed
 * @flush: optional; wait until all that was sent has left the pins. A host that has it
 *	may queue in @begin, @write and @end, and may keep the chip selected after @end.
 *	It comes before @set_pulse, a command's first @read and @give_back, and after
 *	each @end but for those that follow ssd1963_bus_queue(). It may find nothing to
 *	do. After an error the queue is empty.
 * @take: optional; take the lines, which are idle, from the other host, and keep them
 *	idle. Even if it fails, @give_back follows.
 * @give_back: optional; stop driving the lines, and leave them idle. The plain GPIO
 *	host's @take then makes each of them a GPIO output again.
 * @park: optional, and only used on a plain host; drive no line high, for a chip that
 *	is in reset and has no supply
 * @unpark: if there is @park; make the lines idle again
 */
struct ssd1963_host_ops {
	const char *name;
	void (*set_pulse)(struct ssd1963_bus *bus, unsigned int ns);
	int (*begin)(struct ssd1963_bus *bus, u16 command);
	int (*write)(struct ssd1963_bus *bus, unsigned int count);
	int (*read)(struct ssd1963_bus *bus, u16 *word);
	int (*end)(struct ssd1963_bus *bus);
	int (*flush)(struct ssd1963_bus *bus);
	int (*take)(struct ssd1963_bus *bus);
	void (*give_back)(struct ssd1963_bus *bus);
	void (*park)(struct ssd1963_bus *bus);
	int (*unpark)(struct ssd1963_bus *bus);
};

/**
 * struct ssd1963_pins - where a bus of GPIOs lies, if all of it is on pins 0 to 31 of one
 *	controller, and none is open drain or open source
 * @controller: the controller's node; the reference is the caller's
 * @data: the pins of D0 and up
 * @dc: the pin of D/C, which is active for data
 * @wr: the pin of WR, which is active during a strobe
 * @rd: the same for RD, or SSD1963_NO_PIN if the fast bus is forced on a write-only board
 * @cs: the pin of CS, or SSD1963_NO_PIN
 * @active_low: a bit for each of these pins that has GPIO_ACTIVE_LOW
 */
struct ssd1963_pins {
	struct device_node *controller;
	u8 data[SSD1963_MAX_LINES];
	u8 dc;
	u8 wr;
	u8 rd;
	u8 cs;
	u32 active_low;
};

/**
 * struct ssd1963_fast_host - a faster way to drive the wires of the plain host
 * @ops: NULL if there is none. They include @read: the fast host does its own reads.
 * @host: what &ssd1963_bus.host is while these @ops are called
 * @max_chunk: as in &struct ssd1963_bus
 * @rect_strobes: as in &struct ssd1963_bus
 * @min_ns: the shortest pulse that it can make
 * @max_ns: the longest pulse with which it is still worth using; 0 for a default
 * @arrived: set in place of @ops while a driver that it needs is missing. It is asked at each
 *	start and health check until it returns true, having set @ops or said why not.
 *
 * It has the lines only while writes have the PLL's timing, and only once pixels
 * that it wrote with shorter pulses than it will use have been read back. So the
 * plain host starts, resets and stops the chip. A fast host that is only another timing
 * shares the plain host's @host and most of its @ops: its set_pulse shortens the
 * timing, and its give_back restores it.
 *
 * The plain host's init fills it in, or for GPIOs a ssd1963_fast_init_fn.
 */
struct ssd1963_fast_host {
	const struct ssd1963_host_ops *ops;
	void *host;
	unsigned int max_chunk;
	unsigned int rect_strobes;
	u32 min_ns;
	u32 max_ns;
	bool (*arrived)(struct ssd1963_bus *bus);
};

/*
 * Fills in &ssd1963_bus.fast, and leaves the lines alone. Returns -ENODEV for another
 * kind of controller. -EPROBE_DEFER defers the probe. With any other error the bus
 * stays plain, and the function has said why with dev_info().
 */
typedef int ssd1963_fast_init_fn(struct ssd1963_bus *bus, const struct ssd1963_pins *pins);

/* The values of the module parameter. */
enum ssd1963_bus_choice {
	SSD1963_BUS_AUTO,
	SSD1963_BUS_FAST,
	SSD1963_BUS_PLAIN,
};

/**
 * struct ssd1963_errors - a run of errors
 * @count: its length
 * @last: the jiffies at its last error
 */
struct ssd1963_errors {
	unsigned int count;
	unsigned long last;
};

/**
 * struct ssd1963_speed - what the speed test remembers
 * @tested_ns: the pulse with which the fast host has passed, or 0 if it is not to be used
 * @seed: makes each test's pixels differ from the last one's
 * @errors: the wrong pictures at this speed, after which the test passed
 * @lost_starts: the starts in a row in whose test the chip has stopped working
 */
struct ssd1963_speed {
	u32 tested_ns;
	u32 seed;
	struct ssd1963_errors errors;
	unsigned int lost_starts;
};

/**
 * struct ssd1963_bus - a bus, to be used by one caller at a time
 * @dev: the display
 * @width: the number of data lines, 8 or 16
 * @slow_ns: the least low time, and high time, of WR while the PLL is not in use
 * @fast_ns: the same, with the PLL
 * @slow_read_ns: the same for RD, and for WR before a read, without the PLL; a
 *	host that cannot be so slow lowers it to what it can do
 * @fast_read_ns: the same, with the PLL
 * @cs: the chip select, if that is a GPIO
 * @rd: RD, if that is a GPIO
 * @counters: where transfers are counted
 * @log_limit: the limit on messages about a failing host; there are none while it is NULL
 * @choice: the module parameter, as it was at probe
 * @readable: set by the host: its RD reaches the chip
 * @reads_need_pll: set by the host: its reads are too short for a chip without the PLL
 * @samples_late: set by the host: it takes the data after RD has risen
 * @ops: set by the host
 * @host: set by the host, for its own use
 * @max_chunk: set by the host: the words that @words must hold
 * @rect_strobes: set by the host: what a rectangle's three commands cost beside
 *	their strobes, as the number of strobes that take as long
 * @fast: set by the host, if it has a faster form. While that has the lines, @ops, @host,
 *	@max_chunk and @rect_strobes are the fast host's.
 * @plain: those of the plain host
 * @speed: for ssd1963_speed.c
 * @pulse_ns: the fast host's pulse for writes, or 0 while it is not to be used
 * @queueing: see ssd1963_bus_queue()
 * @reply_words: how often the host's read is called for this command, unless it fails
 * @words: the next words to send, each as wide as the bus; fit for DMA
 * @pll: writes have the PLL's timing
 * @failing: the host failed in the last command
 * @chunk: the most words that the host may be given at once
 */
struct ssd1963_bus {
	struct device *dev;
	u32 width;
	u32 slow_ns;
	u32 fast_ns;
	u32 slow_read_ns;
	u32 fast_read_ns;
	struct gpio_desc *cs;
	struct gpio_desc *rd;
	struct gram_counters *counters;
	struct ratelimit_state *log_limit;
	enum ssd1963_bus_choice choice;

	bool readable;
	bool reads_need_pll;
	bool samples_late;
	const struct ssd1963_host_ops *ops;
	void *host;
	unsigned int max_chunk;
	unsigned int rect_strobes;
	struct ssd1963_fast_host fast;

	struct ssd1963_fast_host plain;
	struct ssd1963_speed speed;
	u32 pulse_ns;
	bool queueing;
	unsigned int reply_words;
	void *words;
	bool pll;
	bool failing;
	unsigned int chunk;
};

static inline bool ssd1963_bus_is_fast(const struct ssd1963_bus *bus)
{
	return bus->fast.ops && bus->ops == bus->fast.ops;
}

static inline u16 ssd1963_bus_word(const struct ssd1963_bus *bus, unsigned int index)
{
	return bus->width == 8 ? ((u8 *)bus->words)[index] : ((u16 *)bus->words)[index];
}

static inline void ssd1963_bus_set_word(struct ssd1963_bus *bus, unsigned int index, u16 value)
{
	if (bus->width == 8)
		((u8 *)bus->words)[index] = value;
	else
		((u16 *)bus->words)[index] = value;
}

struct ssd1963_bus *devm_ssd1963_bus(struct device *dev, u32 ref_hz, u32 pll_hz,
				     struct gram_counters *counters);
void ssd1963_bus_set_timing(struct ssd1963_bus *bus, bool pll);
int ssd1963_bus_set_speed(struct ssd1963_bus *bus, u32 pulse_ns);
void ssd1963_bus_queue(struct ssd1963_bus *bus);
int ssd1963_bus_flush(struct ssd1963_bus *bus);
void ssd1963_bus_report(struct ssd1963_bus *bus, int error);
void ssd1963_count_error(struct ssd1963_errors *errors);
int ssd1963_bus_command(struct ssd1963_bus *bus, u8 command, const u8 *params, size_t count);
int ssd1963_bus_write_pixels(struct ssd1963_bus *bus, const u16 *pixels, unsigned int width,
			     unsigned int height, unsigned int stride);
int ssd1963_bus_try_pixels(struct ssd1963_bus *bus, const u16 *pixels, unsigned int count,
			   u32 pulse_ns);
int ssd1963_bus_read(struct ssd1963_bus *bus, u16 command, u16 *words, unsigned int count);
int ssd1963_bus_read_pixels(struct ssd1963_bus *bus, u16 *pixels, unsigned int count);
u8 ssd1963_bus_pixel_format(const struct ssd1963_bus *bus);
unsigned int ssd1963_bus_rect_cost(const struct ssd1963_bus *bus);

int ssd1963_bus_get_line(struct device *dev, const char *name, struct gpio_desc **line);
int ssd1963_bus_find_rd(struct ssd1963_bus *bus, struct device *dev);
void ssd1963_weim_check(struct ssd1963_bus *bus, struct device *dev);

int ssd1963_gpio_init(struct ssd1963_bus *bus, struct device *dev);
int ssd1963_mmio_init(struct ssd1963_bus *bus, struct device *dev);
int ssd1963_smi_init(struct ssd1963_bus *bus, struct device *dev);

/* For a fast host that leaves the pins GPIOs. @gpio is the plain host's. */
int ssd1963_gpio_listen(struct ssd1963_gpio *gpio);
int ssd1963_gpio_talk(struct ssd1963_gpio *gpio);

/* The list of them is in ssd1963_bus_pins.c. */
int ssd1963_gpio_find_fast(struct ssd1963_bus *bus);
ssd1963_fast_init_fn ssd1963_bcm2835_init;
ssd1963_fast_init_fn ssd1963_pio_init;

#endif
