// SPDX-License-Identifier: GPL-2.0-only
/* SSD1963: faults of the wiring. But for long wires, each acts on reads as it does on writes. */

#include "ssd1963_cable.h"

static u16 exchange(const struct ssd1963_cable *cable, u16 data)
{
	u16 pair = data & cable->swapped;

	return pair && pair != cable->swapped ? data ^ cable->swapped : data;
}

static u16 settle(const struct ssd1963_cable *cable, u16 data)
{
	if ((data & cable->shorted) != cable->shorted)
		data &= ~cable->shorted;
	return (data | cable->stuck_high) & ~cable->stuck_low;
}

bool ssd1963_cable_spoils_writes(const struct ssd1963_cable *cable)
{
	return cable->stuck_low || cable->stuck_high || cable->shorted || cable->swapped ||
	       cable->cut;
}

bool ssd1963_cable_is_long(const struct ssd1963_cable *cable)
{
	return cable->settle_ns || cable->dc_settle_ns || cable->least_strobe_ns;
}

u32 ssd1963_cable_to_chip(const struct ssd1963_cable *cable, u32 pins)
{
	if (cable->rd_open || cable->cut)
		pins |= SSD1963_PIN_RD_N;
	if (cable->cut)
		pins |= SSD1963_PIN_WR_N;
	return (pins & ~SSD1963_PIN_DATA) | exchange(cable, settle(cable, pins));
}

static bool writing(u32 pins)
{
	return !(pins & (SSD1963_PIN_WR_N | SSD1963_PIN_CS_N));
}

/* A strobe's fate is known only at its end, so the chip gets both of its edges then. */
static void deliver_write(const struct ssd1963_cable *cable, const struct ssd1963_cable_past *past,
			  struct ssd1963_model *m, u64 wire_ns, u64 now_ns)
{
	bool lost = wire_ns - past->strobe_at < cable->least_strobe_ns;
	unsigned int line;
	u32 late = 0;

	for (line = 0; line < SSD1963_DATA_LINES; line++)
		if (wire_ns - past->changed_at[line] < cable->settle_ns)
			late |= BIT(line);
	if (wire_ns - past->dc_changed_at < cable->dc_settle_ns)
		late |= SSD1963_PIN_DC;

	if (lost || late)
		ssd1963_model_set_hampered(m, true);
	if (!lost)
		ssd1963_model_set_pins(m, past->pins ^ late, past->strobe_at, now_ns);
}

void ssd1963_cable_deliver(const struct ssd1963_cable *cable, struct ssd1963_cable_past *past,
			   struct ssd1963_model *m, u32 pins, u64 wire_ns, u64 now_ns)
{
	bool long_wires = ssd1963_cable_is_long(cable);
	unsigned int line;

	if (long_wires && writing(past->pins) && !writing(pins))
		deliver_write(cable, past, m, wire_ns, now_ns);
	if (!long_wires || !writing(pins))
		ssd1963_model_set_pins(m, pins, wire_ns, now_ns);

	if (writing(pins) && !writing(past->pins))
		past->strobe_at = wire_ns;
	for (line = 0; long_wires && line < SSD1963_DATA_LINES; line++)
		if ((past->pins ^ pins) & BIT(line))
			past->changed_at[line] = wire_ns;
	if ((past->pins ^ pins) & SSD1963_PIN_DC)
		past->dc_changed_at = wire_ns;
	past->pins = pins;
}

u16 ssd1963_cable_driven(const struct ssd1963_cable *cable, u16 outputs)
{
	return cable->one_way ? SSD1963_PIN_DATA : outputs;
}

u16 ssd1963_cable_to_host(const struct ssd1963_cable *cable, struct ssd1963_model *m,
			  u64 wire_ns, u16 last)
{
	u16 data;

	if (cable->one_way || !ssd1963_model_get_data(m, wire_ns, &data))
		return settle(cable, last);
	return settle(cable, exchange(cable, data));
}
