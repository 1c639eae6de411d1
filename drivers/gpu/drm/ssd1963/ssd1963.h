/* SPDX-License-Identifier: GPL-2.0-only */
/* The SSD1963 driver. Calls go one way: probe, features, chip, bus. */
#ifndef SSD1963_H
#define SSD1963_H

#include <linux/mutex.h>

#include "../gram/gram.h"
#include "../gram/gram_rects.h"
#include "ssd1963_bus.h"
#include "ssd1963_plan.h"
#include "ssd1963_regs.h"

/* The length of the replies that make up the chip's state. */
#define SSD1963_SETTINGS_BYTES	30
#define SSD1963_CHECKED_ENDS	64

enum ssd1963_readable {
	SSD1963_READS_NOTHING,
	SSD1963_READS_REGISTERS,
	SSD1963_READS_ALL,
};

struct ssd1963_point {
	u16 x, y;
};

/* Empty if x2 is 0. */
struct ssd1963_span {
	u16 x1, x2;
};

/**
 * struct ssd1963_check - what the health check remembers
 * @settings: the last steady reading
 * @noisy_readings: counts the others
 * @ends: the last changed pixels of the latest rectangles
 * @end_count: how many rectangles were written since the last check
 * @unread: for each row, what was written and has not been read back
 * @first_row: the row at which the last search of @unread began
 * @words: room for what is read
 */
struct ssd1963_check {
	u8 settings[SSD1963_SETTINGS_BYTES];
	unsigned int noisy_readings;
	struct ssd1963_point ends[SSD1963_CHECKED_ENDS];
	unsigned int end_count;
	struct ssd1963_span unread[SSD1963_MAX_HEIGHT];
	unsigned int first_row;
	u16 words[SSD1963_MAX_WIDTH];
};

/**
 * struct ssd1963_scan - what get_scanline has told
 * @raster: the scan, with its phase at the last reading
 * @read_at: when that was, or 0 if there is none
 * @agreements: how many readings in a row were as predicted
 * @line: the last of them that counted
 */
struct ssd1963_scan {
	struct ssd1963_raster raster;
	ktime_t read_at;
	int agreements;
	unsigned int line;
};

/**
 * struct ssd1963_meter - the measured speed of the bus
 * @pixel_time: what a pixel takes, or 0 if that is unknown; see SSD1963_PIXEL_SHIFT
 * @pulse_ns: the &ssd1963_bus.pulse_ns for which that holds
 * @start: when this update began, plus the time for which it has waited
 * @pixels: how many it has sent
 * @overhead: what its commands have cost, in pixels
 */
struct ssd1963_meter {
	u32 pixel_time;
	u32 pulse_ns;
	ktime_t start;
	u32 pixels;
	u32 overhead;
};

struct ssd1963 {
	struct gram_display gram;
	struct gram_cover cover;
	struct ssd1963_bus *bus;
	struct regulator *supply;
	struct gpio_desc *reset;
	struct gpio_desc *rl;
	struct gpio_desc *ud;
	bool parked;	/* see ssd1963_park_lines() */
	struct ssd1963_regs regs;
	u32 ref_hz;
	u32 pwm_hz;
	bool gpio0_enables_panel;
	bool bgr;
	enum ssd1963_readable readable;

	/* Guards the rest and, while @running is set, the bus: the backlight uses it too. */
	struct mutex lock;
	bool running;
	bool shown;	/* the display has been switched on since the start */
	u8 duty;
	/* A mode has been set since the last check; see ssd1963_repeat_modes(). */
	bool modes_changed;
	struct ssd1963_check check;
	struct gram_scroll scroll;	/* as last sent */
	struct ssd1963_scan scan;
	struct ssd1963_meter meter;
	struct ssd1963_plan plan;
};

static inline struct ssd1963 *to_ssd1963(struct gram_display *gram)
{
	return container_of(gram, struct ssd1963, gram);
}

/* ssd1963_chip.c */
void ssd1963_park_lines(struct ssd1963 *ssd);
int ssd1963_power_up(struct ssd1963 *ssd);
int ssd1963_soft_reset(struct ssd1963 *ssd);
int ssd1963_start_clock(struct ssd1963 *ssd);
int ssd1963_set_up(struct ssd1963 *ssd);
int ssd1963_set_up_again(struct ssd1963 *ssd);
int ssd1963_select_pll(struct ssd1963 *ssd);
int ssd1963_display_on(struct ssd1963 *ssd);
int ssd1963_set_pwm(struct ssd1963 *ssd);
int ssd1963_set_window(struct ssd1963 *ssd, const struct drm_rect *rect);
int ssd1963_scroll(struct ssd1963 *ssd, const struct gram_shadow *shadow);
void ssd1963_power_down(struct ssd1963 *ssd);
void ssd1963_cut_power(struct ssd1963 *ssd);

/* ssd1963_watchdog.c */
int ssd1963_sense(struct gram_display *gram, u8 state[GRAM_STATE_BYTES]);
void ssd1963_note_write(struct ssd1963 *ssd, const struct gram_shadow *shadow,
			const struct drm_rect *rect);
int ssd1963_verify(struct gram_display *gram, const struct gram_shadow *shadow);

/* ssd1963_scan.c; all but the first need the lock */
void ssd1963_scan_init(struct ssd1963 *ssd);
void ssd1963_scan_forget(struct ssd1963 *ssd);
int ssd1963_scan_find(struct ssd1963 *ssd, bool was_off);
int ssd1963_scan_read(struct ssd1963 *ssd);
bool ssd1963_scan_is_known(const struct ssd1963 *ssd);
struct ssd1963_raster ssd1963_scan_predict(const struct ssd1963 *ssd, ktime_t now);
ktime_t ssd1963_scan_vblank(const struct ssd1963 *ssd, ktime_t wrap);

/* ssd1963_update.c */
int ssd1963_write_changes(struct ssd1963 *ssd, const struct gram_shadow *shadow, bool flip);

/* ssd1963_display.c */
extern const struct gram_funcs ssd1963_gram_funcs;

/* ssd1963_backlight.c */
int devm_ssd1963_backlight_init(struct ssd1963 *ssd, struct device *dev);

/* ssd1963_selftest.c */
enum ssd1963_readable ssd1963_selftest(struct ssd1963 *ssd);

#endif
