// SPDX-License-Identifier: GPL-2.0-only
/* Shows random frames and checks the panel, as a library: Python would take too long. */

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#include "../support/kms.h"

#define GLASS		"/sys/kernel/debug/sim/glass"
#define MAX_PIXELS	(800 * 480)
#define BUFFERS		3
/* A frame that takes longer has hung, and the signal ends the program. */
#define FRAME_SECONDS	10

struct area {
	__u32 x, y, width, height;
};

/* XRGB8888, in colours that RGB565 has too. */
static __u32 picture[MAX_PIXELS];
static __u64 state;

static struct buffer buffers[BUFFERS];
/* The rows in which each buffer differs from the picture. */
static bool stale[BUFFERS][480];
static unsigned int front;

static __u32 below(__u32 limit)
{
	state = state * 6364136223846793005ULL + 1442695040888963407ULL;

	return (state >> 32) * limit >> 32;
}

static __u32 any_colour(void)
{
	return below(1 << 24) & 0xf8fcf8;
}

static struct area any_area(__u32 max_width, __u32 max_height)
{
	struct area area;

	area.width = 1 + below(max_width);
	area.height = 1 + below(max_height);
	area.x = below(width - area.width + 1);
	area.y = below(height - area.height + 1);

	return area;
}

static void mark(struct area area)
{
	for (unsigned int i = 0; i < BUFFERS; i++)
		memset(&stale[i][area.y], true, area.height);
}

/* A flat colour, a pattern that compresses, or noise. */
static void paint(struct area area)
{
	__u32 kind = below(3), colours[7];

	for (unsigned int i = 0; i < 7; i++)
		colours[i] = kind || !i ? any_colour() : colours[0];

	for (__u32 y = area.y; y < area.y + area.height; y++)
		for (__u32 x = area.x; x < area.x + area.width; x++)
			picture[y * width + x] = kind == 2 ? any_colour() :
							     colours[(x + 3 * y) % 7];
	mark(area);
}

static struct area scroll(void)
{
	__u32 top = below(2) ? 0 : height / 8, lines = height - 2 * top, distance = 1 + below(8);
	__u32 *upper = &picture[top * width], *lower = upper + distance * width;
	struct area area = { 0, top, width, lines };
	bool up = below(4);

	memmove(up ? upper : lower, up ? lower : upper, (lines - distance) * width * 4);
	paint((struct area){ 0, up ? top + lines - distance : top, width, distance });
	mark(area);

	return area;
}

/* Mostly little, as on a machine's panel. Returns what has changed. */
static struct area change_picture(void)
{
	__u32 kind = below(1000);
	struct area area;

	if (kind < 30)
		return scroll();

	area = kind < 32 ? (struct area){ 0, 0, width, height } :
	       kind < 50 ? any_area(width, height) : any_area(48, 32);
	paint(area);

	return area;
}

static const struct buffer *bring_up_to_date(unsigned int index)
{
	const struct buffer *buffer = &buffers[index];

	for (__u32 y = 0; y < height; y++) {
		const __u32 *from = &picture[y * width];
		__u16 *to = (__u16 *)pixel(buffer, 0, y);

		if (!stale[index][y])
			continue;
		stale[index][y] = false;

		if (buffer->cpp == 4)
			memcpy(to, from, width * 4);
		for (__u32 x = 0; buffer->cpp == 2 && x < width; x++)
			to[x] = (from[x] >> 8 & 0xf800) | (from[x] >> 5 & 0x7e0) |
				(from[x] >> 3 & 0x1f);
	}

	return buffer;
}

static void damage(const struct buffer *buffer, struct area area)
{
	struct drm_clip_rect clip = { area.x, area.y, area.x + area.width, area.y + area.height };
	struct drm_mode_fb_dirty_cmd dirty = {
		.fb_id = buffer->id, .num_clips = 1, .clips_ptr = (uintptr_t)&clip,
	};

	CALL(DRM_IOCTL_MODE_DIRTYFB, &dirty);
}

void painter_open(__u32 seed)
{
	state = seed;
	open_card();
	if (width > 800 || height > 480)
		errx(1, "a mode of %ux%u is too large", width, height);

	for (unsigned int i = 0; i < BUFFERS; i++)
		buffers[i] = make_buffer(i < 2 ? 4 : 2);
	paint((struct area){ 0, 0, width, height });
	show(bring_up_to_date(front));
}

void painter_close(void)
{
	for (unsigned int i = 0; i < BUFFERS; i++)
		munmap(buffers[i].memory, height * buffers[i].pitch);
	close(card);
}

/* A page flip cannot change the format, so that takes a mode set. */
void painter_play(__u32 frames)
{
	while (frames--) {
		struct area area = change_picture();
		__u32 way = below(100);

		alarm(FRAME_SECONDS);
		if (way < 2) {
			front = below(BUFFERS);
			show(bring_up_to_date(front));
		} else if (way < 40) {
			damage(bring_up_to_date(front), area);
		} else {
			front = front < 2 ? !front : front;
			flip(bring_up_to_date(front));
		}
	}
	alarm(0);
}

/* How many pixels of the panel differ from the picture. */
__u32 painter_check(void)
{
	static __u8 ppm[32 + 3 * MAX_PIXELS];
	__u32 pixels = width * height, wrong = 0;
	int file = open(GLASS, O_RDONLY);
	ssize_t size = read(file, ppm, sizeof(ppm));
	const __u8 *rgb;

	if (size < 3 * (ssize_t)pixels)
		err(1, GLASS);
	close(file);

	rgb = ppm + size - 3 * pixels;
	for (__u32 i = 0; i < pixels; i++, rgb += 3)
		wrong += picture[i] != (__u32)(rgb[0] << 16 | rgb[1] << 8 | rgb[2]);

	return wrong;
}
