// SPDX-License-Identifier: GPL-2.0-only
/* Calculates the SSD1963's clock and timing registers. Nothing here depends on DRM. */

#include <linux/math.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/string.h>
#include <linux/unaligned.h>

#include <video/videomode.h>

#include "ssd1963_regs.h"

/* The chip allows 110 MHz. This is what Winstar's code uses. */
#define SSD1963_PLL_HZ		100000000
/* Both bounds are exclusive. */
#define SSD1963_MIN_VCO_HZ	250000000
#define SSD1963_MAX_VCO_HZ	800000000
#define SSD1963_MAX_MULTIPLIER	256
#define SSD1963_FPR_SHIFT	20
#define SSD1963_PWM_PRESCALER	65536

/* The fastest clock up to SSD1963_PLL_HZ, from the slowest VCO that gives it. */
static void ssd1963_calc_pll(struct ssd1963_regs *regs, u32 ref_hz)
{
	u32 mult, div, vco_hz;

	for (mult = SSD1963_MIN_VCO_HZ / ref_hz + 1; mult <= SSD1963_MAX_MULTIPLIER; mult++) {
		vco_hz = ref_hz * mult;
		if (vco_hz >= SSD1963_MAX_VCO_HZ)
			break;

		div = DIV_ROUND_UP(vco_hz, SSD1963_PLL_HZ);
		if (vco_hz / div > regs->pll_hz) {
			regs->pll_hz = vco_hz / div;
			regs->pll_mn[0] = mult - 1;
			regs->pll_mn[1] = div - 1;
		}
	}

	regs->pll_mn[2] = SSD1963_PLL_MN_APPLY;
}

/* Both axes start alike. The sync pulse opens the period, so LPS and FPS stay 0. */
static void ssd1963_calc_period(u8 *params, u32 active, u32 front, u32 sync, u32 back)
{
	put_unaligned_be16(active + front + sync + back - 1, &params[0]);
	put_unaligned_be16(sync + back, &params[2]);
	params[4] = sync - 1;
}

/**
 * ssd1963_calc_regs - calculate the registers for a panel
 * @regs: the result
 * @vm: a timing within the chip's limits
 * @ref_hz: the reference clock, SSD1963_MIN_REF_HZ to SSD1963_MAX_REF_HZ
 * @lcd_flags: the bits of set_lcd_mode's first two bytes that @vm does not give
 */
void ssd1963_calc_regs(struct ssd1963_regs *regs, const struct videomode *vm, u32 ref_hz,
		       const u8 lcd_flags[2])
{
	u32 ratio;

	memset(regs, 0, sizeof(*regs));
	ssd1963_calc_pll(regs, ref_hz);

	ratio = DIV_ROUND_CLOSEST_ULL((u64)vm->pixelclock << SSD1963_FPR_SHIFT, regs->pll_hz);
	put_unaligned_be24(ratio - 1, regs->lshift_freq);

	memcpy(regs->lcd_mode, lcd_flags, 2);
	if (vm->flags & DISPLAY_FLAGS_PIXDATA_NEGEDGE)
		regs->lcd_mode[0] |= SSD1963_LCD_LATCH_RISING;
	if (vm->flags & DISPLAY_FLAGS_HSYNC_HIGH)
		regs->lcd_mode[0] |= SSD1963_LCD_HSYNC_HIGH;
	if (vm->flags & DISPLAY_FLAGS_VSYNC_HIGH)
		regs->lcd_mode[0] |= SSD1963_LCD_VSYNC_HIGH;
	put_unaligned_be16(vm->hactive - 1, &regs->lcd_mode[2]);
	put_unaligned_be16(vm->vactive - 1, &regs->lcd_mode[4]);

	ssd1963_calc_period(regs->hori_period, vm->hactive, vm->hfront_porch, vm->hsync_len,
			    vm->hback_porch);
	ssd1963_calc_period(regs->vert_period, vm->vactive, vm->vfront_porch, vm->vsync_len,
			    vm->vback_porch);
}

/* The PWM runs at pll_hz / (65536 * (PWMF + 1)). */
u8 ssd1963_calc_pwmf(u32 pll_hz, u32 pwm_hz)
{
	return clamp(DIV_ROUND_CLOSEST(pll_hz, SSD1963_PWM_PRESCALER * pwm_hz), 1U, 256U) - 1;
}
