/* SPDX-License-Identifier: GPL-2.0-only */
/* A Winstar module as a QEMU device: chip models, wired to the pads and buses of an SoC. */
#ifndef EMULATOR_MODULE_H
#define EMULATOR_MODULE_H

#include "qemu/osdep.h"
#include "qapi/error.h"
#include "qemu/bitops.h"
#include "qemu/timer.h"
#include "chardev/char-fe.h"
#include "hw/core/qdev.h"

/* The models have their own. */
#undef ARRAY_SIZE
#undef BIT

#include "../boards/pins.h"
#include "../models/wf70c4_model.h"

enum bus_kind {
	BUS_SPI,
	BUS_I2C,
	BUS_RGB,
	BUSES
};

struct module;

struct pin_name {
	const char *name;
	unsigned int pin;
};

struct int_line {
	bool low;
	u64 falls;	/* of pulses that may be over already */
	u64 next_event;
};

struct finger {
	u32 id, x, y;
	bool down;
};

struct module_state {
	u32 backlight;
	u32 refresh_mhz;
	const char *power;
	const char *touch_power;
	u64 bus_bytes, bus_strobes, bus_transfers;
	/* How often several data lines have changed at once. */
	u64 bus_wide_writes;
};

struct i2c_message {
	u8 *buf;
	size_t len;
	bool read;
	bool repeated_start;
	u32 hz;
};

struct module_kind {
	const char *name;
	/* Ends with a NULL name. */
	const struct pin_name *pins;
	/* The pins that are high until something drives or pulls them. */
	u32 idle_high;
	/* INT is an open drain, unless the chip has a pull-up. */
	bool int_pull_up;
	u8 i2c_address;
	/* Sets the models and the panel's size. */
	void (*init)(struct module *m);
	void (*pins_changed)(struct module *m, u32 changed);
	void (*glass)(struct module *m, u8 *rgb);
	void (*state)(struct module *m, struct module_state *state);
	void (*int_line)(struct module *m, struct int_line *line);
	bool (*touch)(struct module *m, const struct finger *finger);
	void (*chip_reset)(struct module *m);
	/* The rest are for the buses that the module has. */
	bool (*read_data)(struct module *m, u16 *data);
	u8 (*spi)(struct module *m, u8 byte, u32 hz, u32 mode);
	bool (*i2c)(struct module *m, const struct i2c_message *message);
	/* @signal is NULL while the pads carry none. */
	void (*rgb)(struct module *m, const struct wf70c4_model_signal *signal);
};

/* What an SoC does to its pads. Each mask has a bit for each line, as the SoC numbers them. */
struct pads {
	u64 driven, high;
	u64 pull_up, pull_down;
	/* Lines that carry a PWM, which is high for this percentage of the time. */
	u64 pwm;
	u32 duty;
};

struct bus_settings {
	/* The pads have the bus's function. */
	bool connected;
	u32 hz;
	u32 spi_mode;
	bool repeated_start;
};

struct soc {
	/* The QOM type by which it is known. */
	const char *type;
	/* The one controller of each kind that can be wired, or NULL. */
	const char *buses[BUSES];
	/* The line of a GPIO's name, or -1. */
	int (*line)(const char *name);
	/* Sets the module's pads to their state after a reset, and keeps them up to date. */
	void (*attach)(struct module *m);
	void (*levels_changed)(struct module *m, u64 changed);
	void (*spi_settings)(struct module *m, struct bus_settings *settings);
	void (*i2c_settings)(struct module *m, struct bus_settings *settings);
	/* Fills the WF70C4's frame with the XRGB8888 pixels that reach its pins. */
	void (*frame)(struct module *m, u32 *pixels);
};

struct wires {
	/* Masks of the module's pins, which pins.h numbers. */
	u32 to_gpio, inverted, tied;
	u8 line[SIM_LINES];
	bool bus[BUSES];
};

/* QEMU's big lock guards all of this. */
struct module {
	DeviceState device;
	char *model_property, *wires_property;
	CharFrontend control;

	const struct module_kind *kind;
	void *models;
	u32 width, height;
	struct model_log log;
	GString *violations;
	GString *remarks;

	const struct soc *soc;
	void *soc_state;
	struct pads pads;
	/* Of the SoC's lines. */
	u64 levels;

	struct wires wires;
	/* The levels of the module's pins, and which of them the SoC drives. */
	u32 pins, driven;
	/* The input of the LED driver, 0 to 100. */
	u32 led;
	/* The clock of the last transfer on SPI or I2C. */
	u32 bus_hz;
	bool int_low;
	u64 int_falls;
	QEMUTimer *int_timer;
};

static inline u64 module_now(void)
{
	return qemu_clock_get_ns(QEMU_CLOCK_VIRTUAL);
}

static inline bool module_pin(const struct module *m, unsigned int pin)
{
	return m->pins & BIT(pin);
}

extern const struct module_kind module_wf43w, module_wf70h, module_wf57d, module_wf70c4;
extern const struct soc soc_bcm2837, soc_bcm2711, soc_imx6ul;

/* wires.c */
bool wires_parse(struct module *m, const char *text, Error **errp);
void wires_start(struct module *m);
void wires_update(struct module *m);
void wires_update_int(struct module *m);
u64 wires_sample(struct module *m);

/* buses.c */
void buses_attach_spi(struct module *m, BusState *bus);
void buses_attach_i2c(struct module *m, BusState *bus);

/* device.c */
bool module_touch(struct module *m, const struct finger *finger);

/* control.c, view.c */
void control_start(struct module *m);
void view_start(struct module *m);

#endif
