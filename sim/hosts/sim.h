/* SPDX-License-Identifier: GPL-2.0-only */
/* A simulated module: chip models behind pins, an interrupt line and bus hosts. */
#ifndef SIM_H
#define SIM_H

#include <linux/cleanup.h>
#include <linux/gpio/driver.h>
#include <linux/hrtimer.h>
#include <linux/mutex.h>
#include <linux/platform_device.h>
#include <linux/spinlock.h>

#include "../boards/pins.h"
#include "../models/model.h"
#include "clock.h"

#define SIM_LOG_BYTES	16384
#define SIM_CACHE_LINE	64
#define SIM_FAULT_ARGS	2

struct i2c_msg;
struct sim;
struct sim_pio;
struct drm_framebuffer;
struct seq_file;

struct sim_fault {
	const char *name;
	void (*inject)(struct sim *sim);
};

enum sim_bus_fault {
	SIM_BUS_GOOD,
	SIM_BUS_ERRORS,	/* the host reports each transfer as failed */
	SIM_BUS_ZEROS,	/* writes are lost, and reads give this */
	SIM_BUS_ONES,
	SIM_BUS_NOISE,	/* only reads are spoilt */
};

struct sim_faults {
	const struct sim_fault *waiting;
	u32 steps;
	u32 args[SIM_FAULT_ARGS];	/* for inject(); 0 if not given */
	enum sim_bus_fault bus;
	int error;	/* what a failing host returns */
	bool one_error;
	bool one_short;	/* an I2C host is to stop early, and name no error */
	bool dma_stalls;
	u32 dma_spared_bytes;
};

struct sim_stats {
	u64 bus_bytes;
	u64 bus_strobes;
	u64 bus_transfers;
	u64 gpio_calls;
	u64 bus_ns;
	u64 bus_wait_ns;	/* of bus_ns on a parallel bus, that in which the CPU is free */
	u64 pio_messages;
	u64 dma_transfers;
	u64 torn_frames;
	u64 swaps;
	u64 copro_copies;
	u64 copro_fills;
	u64 copro_inflates;
};

/* The longest stretches of bus work by the CPU, in modelled time. */
struct sim_stretches {
	u64 irqs_off_ns;
	u64 hog_ns;	/* with no chance for another task; only under UML */
};

/* What a module shows at one moment. The strings name power states. */
struct sim_state {
	u32 backlight;
	u32 pwm_hz;
	u32 refresh_mhz;
	const char *power;
	const char *touch_power;
	struct sim_stats stats;
};

struct sim_int_line {
	bool low;
	u64 falls;	/* of pulses that may be over already */
	u64 next_event;
};

struct sim_touch {
	u32 id, x, y;
	bool down;
};

/* A kind of module. All but @init run under the module's lock; @init sets the size. */
struct sim_kind {
	size_t size;
	u32 high_at_start;
	const struct sim_fault *faults;
	int (*init)(struct sim *sim);
	void (*pins_changed)(struct sim *sim, u32 changed);
	void (*glass)(struct sim *sim, const void *frame, u8 *rgb);
	void (*state)(struct sim *sim, struct sim_state *state);
	void (*int_line)(struct sim *sim, struct sim_int_line *line);
	bool (*touch)(struct sim *sim, const struct sim_touch *touch);
	/* Optional. */
	void (*end_faults)(struct sim *sim);
	void (*outputs_changed)(struct sim *sim);
	u32 (*read_pins)(struct sim *sim);
	void (*registers)(struct sim *sim, struct seq_file *out);
	bool (*i2c)(struct sim *sim, struct i2c_msg *msg, bool repeated_start, u32 hz);
};

struct sim_pins {
	struct gpio_chip chip;
	u32 levels;
	u32 outputs;
	u32 access_ns;
	bool posted;
};

struct sim_wire {
	u64 ns;
	u64 idle_ns;
	u32 ps;
	u32 owed_ns;
	u64 delayed_ns;
	/* A write is under way, so a delay before the next access does not show on the pins. */
	bool unflushed;
	/* Of a host that takes whole buffers. */
	u64 transfers;
	unsigned long flags;

	struct sim_stretches longest;
	struct hrtimer probe;
	bool probing, irqs_off, asked;
	u64 irqs_on_at, yielded_at;
	pid_t task;
	unsigned long switches;
};

struct sim_irq {
	struct irq_domain *domain;
	struct hrtimer timer;
	unsigned int type;
	u32 latency_us;
	u64 due;
	bool masked;
	bool pending;
	bool low;
	u64 falls;
};

struct sim {
	struct device *dev;
	const struct sim_kind *kind;
	struct model_log log;
	u32 width, height;

	/* Guards what an RGB host scans out: a framebuffer, from this point on. */
	struct mutex fb_lock;
	struct drm_framebuffer *fb;
	u32 fb_x, fb_y;

	/* Guards the models and all below. Pins are set in atomic context too. */
	spinlock_t lock;
	void *models;
	struct sim_pins pins;
	struct sim_wire wire;
	struct sim_pio *pio;
	struct sim_irq irq;
	struct sim_stats stats;
	struct sim_faults fault;
	struct sim_state in_suspend;
	char lines[MODEL_REMARK + 1][SIM_LOG_BYTES];
};

static inline bool sim_pin(const struct sim *sim, unsigned int line)
{
	return sim->pins.levels & BIT(line);
}

/* module.c */
struct sim *sim_of_host(struct device *host, const struct sim_kind *kind);
int sim_read_switches(struct sim *sim, const char *node, const struct model_switch *table,
		      void *config);
__printf(3, 4) void sim_violation(struct sim *sim, const char *rule, const char *fmt, ...);
void sim_check_dma_buffer(struct sim *sim, const char *rule, const void *buf);
void sim_get_state(struct sim *sim, struct sim_state *state);
bool sim_touch(struct sim *sim, const struct sim_touch *touch);
void sim_bus_spend(struct sim *sim, u64 *busy_until, size_t bytes, u64 ns);

/* fault.c */
int sim_fault_inject(struct sim *sim, const char *line);
int sim_fault_read_property(struct sim *sim);
void sim_fault_step(struct sim *sim);
int sim_take_bus_error(struct sim *sim);
void sim_fault_bus_error(struct sim *sim);
void sim_fault_bus_errors(struct sim *sim);
void sim_fault_bus_zeros(struct sim *sim);
void sim_fault_bus_ones(struct sim *sim);
void sim_fault_bus_noise(struct sim *sim);

/* wire.c */
int sim_wire_init(struct sim *sim);
void sim_wire_begin(struct sim *sim);
void sim_wire_pass(struct sim *sim, u32 ps);
void sim_wire_end(struct sim *sim);
bool sim_wire_fails(struct sim *sim);
DEFINE_GUARD(sim_wire, struct sim *, sim_wire_begin(_T), sim_wire_end(_T))

/* pins.c, irq.c, debugfs.c */
void sim_pins_drive(struct sim *sim, u32 mask, u32 levels);
void sim_pins_set_outputs(struct sim *sim, u32 outputs);
int sim_pins_read_levels(struct sim *sim);
int sim_pins_register(struct sim *sim);
int sim_irq_register(struct sim *sim);
bool sim_irq_level(struct sim *sim);
void sim_irq_update(struct sim *sim);
int sim_debugfs_register(struct sim *sim);

/* The modules, and what their hosts call under the lock. */
extern const struct sim_kind sim_ssd1963, sim_bt816, sim_wf70c4, sim_dbi;
void sim_dbi_write(struct sim *sim, const u8 *buf, size_t len);
struct bt816_model *sim_bt816_model(struct sim *sim);
struct wf70c4_model *sim_wf70c4_model(struct sim *sim);

/* The hosts. */
extern struct platform_driver sim_bcm2835_driver;
extern struct platform_driver sim_spi_driver, sim_i2c_driver, sim_rgb_driver, sim_rgb_pads_driver;
extern struct platform_driver sim_smi_driver, sim_weim_driver;
void sim_fault_short_transfer(struct sim *sim);
u32 *sim_rgb_frame(struct sim *sim);
extern struct platform_driver sim_rp1_gpio_driver, sim_pio_driver;
void sim_fault_dma_stall(struct sim *sim);
void sim_pio_catch_up(struct sim *sim);

#endif
