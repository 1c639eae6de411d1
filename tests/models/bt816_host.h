/* SPDX-License-Identifier: GPL-2.0-only */
/* An SPI host for the BT816 tests. Addresses are its own, not the model's. */
#ifndef TESTS_BT816_HOST_H
#define TESTS_BT816_HOST_H

#include "bt816_model.h"
#include "harness.h"

enum {
	RAM_DL		= 0x300000,
	ID		= 0x302000,
	FRAMES		= 0x302004,
	CLOCK		= 0x302008,
	FREQUENCY	= 0x30200c,
	CPURESET	= 0x302020,
	HCYCLE		= 0x30202c,
	HOFFSET		= 0x302030,
	HSIZE		= 0x302034,
	HSYNC1		= 0x30203c,
	VCYCLE		= 0x302040,
	VOFFSET		= 0x302044,
	VSIZE		= 0x302048,
	DLSWAP		= 0x302054,
	ROTATE		= 0x302058,
	OUTBITS		= 0x30205c,
	SWIZZLE		= 0x302064,
	CSPREAD		= 0x302068,
	PCLK_POL	= 0x30206c,
	PCLK		= 0x302070,
	GPIO		= 0x302094,
	GPIOX		= 0x30209c,
	INT_FLAGS	= 0x3020a8,
	INT_EN		= 0x3020ac,
	INT_MASK	= 0x3020b0,
	PWM_HZ		= 0x3020d0,
	PWM_DUTY	= 0x3020d4,
	CMD_READ	= 0x3020f8,
	CMD_WRITE	= 0x3020fc,
	TOUCH_MODE	= 0x302104,
	RZTHRESH	= 0x302118,
	RAW_XY		= 0x30211c,
	RZ		= 0x302120,
	SCREEN_XY	= 0x302124,
	TRANSFORM_C	= 0x302158,
	SPI_WIDTH	= 0x302188,
	CMDB_SPACE	= 0x302574,
	CMDB_WRITE	= 0x302578,
	RAM_CMD		= 0x308000,
	PATCH_PTR	= 0x309162,
};

#define FRAME_NS	16001600
/* Of a whole RGB565 frame. */
#define FULL_LAYOUT	0x073f8110
#define FULL_SIZE	0x0803c110
#define CLEAR		0x26000007
#define BEGIN_BITMAPS	0x1f000001
#define AT_ORIGIN	0x80000000

#define DLSTART		0xffffff00
#define SWAP		0xffffff01
#define MEMCRC		0xffffff18
#define MEMWRITE	0xffffff1a
#define MEMSET		0xffffff1b
#define MEMZERO		0xffffff1c
#define MEMCPY		0xffffff1d
#define INFLATE		0xffffff22
#define GETPTR		0xffffff23

extern struct bt816_model eve;
extern u32 spi_hz;

#define FIT(...)		eve_fit((struct bt816_model_config){ __VA_ARGS__ })
#define BYTES(...)		eve_bytes(ARRAY(u8, __VA_ARGS__), COUNT(__VA_ARGS__))
#define PUT(address, ...)	eve_put(address, ARRAY(u32, __VA_ARGS__), COUNT(__VA_ARGS__))
#define QUEUE(...)		PUT(CMDB_WRITE, __VA_ARGS__)
#define SHOW(...)		eve_show(ARRAY(u32, __VA_ARGS__, 0), COUNT(__VA_ARGS__) + 1)

/* Powered and asleep, on an 11 MHz bus. */
void eve_fit(struct bt816_model_config config);
void eve_bytes(const u8 *bytes, size_t len);
/* NULL writes zeros. */
void eve_write(u32 address, const void *data, size_t len);
void eve_put(u32 address, const u32 *words, size_t count);
void eve_read(u32 address, void *data, size_t len);
u32 eve_get(u32 address);
void eve_boot(void);
/* Waits for as long as any test's commands take. */
void eve_settle(void);
/* Swaps in a list, and waits a frame. */
void eve_show(const u32 *words, size_t count);
/* Boots, and shows a black frame at RAM_G 0 with the WF43W's values, at half brightness. */
void eve_light(void);
u32 eve_seen(u32 x, u32 y);

#endif
