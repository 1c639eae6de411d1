/* SPDX-License-Identifier: GPL-2.0-only */
/* The SSD1963's own commands (datasheet rev 1.5), and their parameters for a panel. */
#ifndef SSD1963_REGS_H
#define SSD1963_REGS_H

#include <linux/bits.h>
#include <linux/types.h>

#define SSD1963_SET_LCD_MODE			0xb0
#define   SSD1963_LCD_24BIT			BIT(5)
#define   SSD1963_LCD_FRC			BIT(3)
#define   SSD1963_LCD_LATCH_RISING		BIT(2)
#define   SSD1963_LCD_HSYNC_HIGH		BIT(1)
#define   SSD1963_LCD_VSYNC_HIGH		BIT(0)
#define   SSD1963_LCD_TTL			BIT(7)	/* in the second byte */
#define SSD1963_SET_HORI_PERIOD			0xb4
#define SSD1963_SET_VERT_PERIOD			0xb6
#define SSD1963_SET_GPIO_CONF			0xb8
#define   SSD1963_GPIO0				BIT(0)
#define   SSD1963_GPIO0_PLAIN			BIT(0)	/* in the second byte */
#define SSD1963_SET_GPIO_VALUE			0xba
#define SSD1963_SET_PWM_CONF			0xbe
#define   SSD1963_PWM_ENABLE			BIT(0)
#define SSD1963_SET_PLL				0xe0
#define   SSD1963_PLL_ENABLE			BIT(0)
#define   SSD1963_PLL_USE			BIT(1)
#define SSD1963_SET_PLL_MN			0xe2
#define   SSD1963_PLL_MN_APPLY			BIT(2)
#define SSD1963_SET_LSHIFT_FREQ			0xe6
#define SSD1963_SET_PIXEL_DATA_INTERFACE	0xf0
#define   SSD1963_PIXEL_RGB565			0x03

#define SSD1963_MIN_REF_HZ	2500000
#define SSD1963_MAX_REF_HZ	50000000
#define SSD1963_MAX_TOTAL	2048

/* What PWMF reaches, rounded inwards, with the PLL near 100 MHz. */
#define SSD1963_MIN_PWM_HZ	6
#define SSD1963_MAX_PWM_HZ	1525

struct videomode;

/**
 * struct ssd1963_regs - the parameters that depend on the board and its panel
 * @pll_hz: the system clock that @pll_mn gives
 * @pll_mn: of set_pll_mn
 * @lshift_freq: of set_lshift_freq
 * @lcd_mode: of set_lcd_mode
 * @hori_period: of set_hori_period
 * @vert_period: of set_vert_period
 */
struct ssd1963_regs {
	u32 pll_hz;
	u8 pll_mn[3];
	u8 lshift_freq[3];
	u8 lcd_mode[7];
	u8 hori_period[8];
	u8 vert_period[7];
};

void ssd1963_calc_regs(struct ssd1963_regs *regs, const struct videomode *vm, u32 ref_hz,
		       const u8 lcd_flags[2]);
u8 ssd1963_calc_pwmf(u32 pll_hz, u32 pwm_hz);

#endif
