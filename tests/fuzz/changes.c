// SPDX-License-Identifier: GPL-2.0-only
/*
 * Fuzzes change detection and the conversion of frames. The input is a chip,
 * and then steps that draw and commit. After each commit, a model chip that is
 * told only what a driver would tell it must show exactly what was drawn.
 */

#include "changes_chip.h"

#define MAX_PIXELS	12000
#define MAX_STEPS	48

enum step { FILL, NOISE, STRIPES, MOVE, PUT_ROW, COMMIT, COMMIT_FAILS, STEP_KINDS };

struct canvas {
	struct gram_frame frame;
	struct gram_frame old;
	/* The lines that were drawn on since the last commit. */
	int top, bottom;
	u32 random;
};

static u32 next_random(struct canvas *canvas)
{
	canvas->random = canvas->random * 1664525 + 1013904223;

	return canvas->random ^ canvas->random >> 16;
}

static void damage(struct canvas *canvas, int top, int bottom)
{
	canvas->top = min(canvas->top, top);
	canvas->bottom = max(canvas->bottom, bottom);
}

/* As margins, so that zeros are the whole panel. */
static struct drm_rect take_rect(struct input *in, const struct gram_frame *frame)
{
	struct drm_rect rect;

	rect.x1 = take8(in) * frame->width / 256;
	rect.x2 = frame->width - take8(in) * (frame->width - rect.x1) / 256;
	rect.y1 = take8(in) % frame->height;
	rect.y2 = frame->height - take8(in) % (frame->height - rect.y1);

	return rect;
}

static void draw(struct canvas *canvas, enum step step, struct input *in)
{
	struct gram_frame *frame = &canvas->frame;
	struct drm_rect rect = take_rect(in, frame);
	int a = take8(in), b = take8(in), dx = (signed char)take8(in), dy = (signed char)a, x, y;
	u16 *pixel;

	memcpy(canvas->old.pixels, frame->pixels, frame->width * frame->height * sizeof(u16));
	damage(canvas, rect.y1, rect.y2);

	for (y = rect.y1; y < rect.y2; y++) {
		pixel = gram_pixel(frame, rect.x1, y);
		for (x = rect.x1; x < rect.x2; x++, pixel++) {
			bool enters = x - dx < rect.x1 || x - dx >= rect.x2 ||
				      y - dy < rect.y1 || y - dy >= rect.y2;

			if (step == FILL)
				*pixel = a << 8 | b;
			else if (step == STRIPES)
				*pixel ^= !(x % (a + 1)) << y % (b % 16 + 1);
			else if (step == MOVE && !enters)
				*pixel = *gram_pixel(&canvas->old, x - dx, y - dy);
			else
				*pixel = next_random(canvas) % 256 < b ? 0 : next_random(canvas);
		}
	}
}

/* Turns a point of the picture onto the panel, a quarter counter-clockwise at a time. */
static void turn(int *x, int *y, int width, int height, int quarters)
{
	for (; quarters--; swap(width, height)) {
		swap(*x, *y);
		*y = width - 1 - *y;
	}
}

static void put_row(struct canvas *canvas, struct input *in)
{
	struct gram_frame *frame = &canvas->frame;
	int how = take8(in), quarters = how % 4, cpp = how & 4 ? 4 : 2;
	int width = quarters % 2 ? frame->height : frame->width;
	int height = quarters % 2 ? frame->width : frame->height;
	int left = take16(in) % width, line = take16(in) % height;
	int count = width - left - take8(in) % (width - left), i, x, y;
	size_t bytes = frame->width * frame->height * sizeof(u16);
	u8 *row = malloc(count * cpp), *p;

	for (i = 0; i < count * cpp; i++)
		row[i] = next_random(canvas);

	memcpy(canvas->old.pixels, frame->pixels, bytes);
	for (i = 0, p = row; i < count; i++, p += cpp) {
		x = left + i;
		y = line;
		turn(&x, &y, width, height, quarters);
		*gram_pixel(&canvas->old, x, y) = cpp == 2 ? p[1] * 256 + p[0] :
						  p[2] / 8 * 2048 + p[1] / 4 * 32 + p[0] / 8;
		damage(canvas, y, y + 1);
	}

	gram_frame_put_row(frame, 1 << quarters, left, line, row,
			   cpp == 2 ? DRM_FORMAT_RGB565 : DRM_FORMAT_XRGB8888, count);
	assert(!memcmp(frame->pixels, canvas->old.pixels, bytes));
	free(row);
}

int fuzz(const u8 *data, size_t size)
{
	struct input in = { data, data + size };
	unsigned int width = 1 + take16(&in) % GRAM_MAX_WIDTH;
	unsigned int height = 1 + take16(&in) % min(MAX_PIXELS / width, 512);
	enum gram_ability ability = take8(&in) % (GRAM_COMPOSES + 1);
	unsigned int cost = take16(&in) % (2 * GRAM_MAX_GAP), steps;
	struct canvas canvas = { new_frame(width, height), new_frame(width, height), height };
	struct gram_shadow shadow;
	struct chip chip;
	bool known = false;
	enum step step;

	assert(!gram_shadow_init(&shadow, width, height, ability));
	chip_init(&chip, width, height, cost);

	for (steps = 0; steps < MAX_STEPS && more(&in); steps++) {
		step = take8(&in) % STEP_KINDS;
		if (step == PUT_ROW) {
			put_row(&canvas, &in);
		} else if (step < PUT_ROW) {
			draw(&canvas, step, &in);
		} else {
			if (canvas.top >= canvas.bottom)
				canvas.top = 0;
			if (known)
				gram_shadow_update(&shadow, &canvas.frame, canvas.top,
						   canvas.bottom);
			else
				gram_shadow_replace(&shadow, &canvas.frame);

			known = chip_update(&chip, &shadow, &canvas.frame, known,
					    step == COMMIT_FAILS ? 1 + take8(&in) : 0);
			canvas.top = height;
			canvas.bottom = 0;
		}
	}

	chip_fini(&chip);
	gram_shadow_fini(&shadow);
	free(canvas.frame.pixels);
	free(canvas.old.pixels);

	return 0;
}
