/* SPDX-License-Identifier: GPL-2.0-only */
/* An 8080 host for the SSD1963 tests. */
#ifndef TESTS_SSD1963_HOST_H
#define TESTS_SSD1963_HOST_H

#include "harness.h"
#include "ssd1963_model.h"

#define DC	SSD1963_PIN_DC
#define WR_N	SSD1963_PIN_WR_N
#define RD_N	SSD1963_PIN_RD_N
#define CS_N	SSD1963_PIN_CS_N
#define RESET_N	SSD1963_PIN_RESET_N

extern struct ssd1963_model ssd;
extern u64 wire;

#define FIT(...)	ssd_fit((struct ssd1963_model_config){ __VA_ARGS__ })
#define CMD(...)	ssd_command(ARRAY(u8, __VA_ARGS__), COUNT(__VA_ARGS__))
#define DATA(...)	ssd_data(ARRAY(u16, __VA_ARGS__), COUNT(__VA_ARGS__))

/* Powered, with CS# tied low. */
void ssd_fit(struct ssd1963_model_config config);
/* Gives the pins of @mask the levels in @levels, and then waits @ns of wire time. */
void ssd_pins(u32 mask, u32 levels, u32 ns);
/* These are slow enough for any clock. */
void ssd_command(const u8 *bytes, size_t len);
void ssd_data(const u16 *words, size_t len);
u16 ssd_read(void);
u16 ssd_get(u8 command);
void ssd_start_pll(void);
void ssd_window(u32 left, u32 top, u32 right, u32 bottom);
/* Winstar's values for the WF57D, and black RAM; the display stays off. */
void ssd_set_up_wf57d(void);
void ssd_light_wf57d(void);
u32 ssd_seen(u32 x, u32 y);

#endif
