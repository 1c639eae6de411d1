/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SSD1963_H
#define SSD1963_H

#include <linux/mutex.h>

#include "../gram/gram.h"
#include "../gram/gram_rects.h"
#include "ssd1963_bus.h"
#include "ssd1963_regs.h"

#define SSD1963_MAX_BRIGHTNESS	255

struct ssd1963 {
	struct gram_display gram;
	struct gram_cover cover;
	struct ssd1963_bus *bus;
	struct regulator *supply;
	struct gpio_desc *reset;
	struct ssd1963_regs regs;
	u32 ref_hz;
	u32 pwm_hz;
	bool gpio0_enables_panel;

	/* Guards @running and, while that is set, the bus: the backlight uses it too. */
	struct mutex lock;
	bool running;
};

static inline struct ssd1963 *to_ssd1963(struct gram_display *gram)
{
	return container_of(gram, struct ssd1963, gram);
}

int ssd1963_update(struct gram_display *gram, const struct gram_shadow *shadow, bool flip);

extern const struct gram_funcs ssd1963_gram_funcs;
extern const struct backlight_ops ssd1963_backlight_ops;

#endif
