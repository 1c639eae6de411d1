// SPDX-License-Identifier: GPL-2.0-only
/*
 * Fuzzes the BT81x's compositor and uploads. The input is a chip, with little RAM
 * and a short list, and then steps that move, draw and commit. After each commit the
 * list must draw the frame, and no flip may have written to RAM that a list shows.
 */

#include "compose_chip.h"

#define MAX_SIDE	96
#define MAX_STEPS	96

enum step { MOVE, NOISE, FILL, DOTS, WRAP, FLIP, FLIP_AHEAD, DAMAGE, FAIL, BORROW, STEP_KINDS };

static struct bt81x_upload upload;
static struct bt81x_bus bus;
static struct gram_shadow shadow;
/* The last frame; and that one after the moves, against which changes count. */
static struct gram_frame last, moved;
static u32 seed;

static u16 next_random(void)
{
	seed = seed * 1664525 + 1013904223;

	return seed >> 16;
}

/* As margins, so that zeros are the whole screen. */
static struct drm_rect take_rect(struct input *in)
{
	struct drm_rect rect;

	rect.x1 = take8(in) % last.width;
	rect.x2 = last.width - take8(in) % (last.width - rect.x1);
	rect.y1 = take8(in) % last.height;
	rect.y2 = last.height - take8(in) % (last.height - rect.y1);

	return rect;
}

static void draw(enum step step, struct input *in)
{
	struct drm_rect rect = take_rect(in), from;
	int a = take8(in), b = take8(in), x, y, old_x, old_y;
	int width = drm_rect_width(&rect), height = drm_rect_height(&rect);
	struct gram_move move = { rect, (signed char)a % width, (signed char)b % height };
	bool moves = (step == MOVE || step == WRAP) && shadow.num_moves < GRAM_MAX_MOVES;
	u16 *pixel;

	for (y = rect.y1; y < rect.y2; y++) {
		for (x = rect.x1; x < rect.x2; x++) {
			pixel = gram_pixel(&shadow.frame, x, y);
			old_x = rect.x1 + (x - rect.x1 - move.dx + width) % width;
			old_y = rect.y1 + (y - rect.y1 - move.dy + height) % height;
			if (step == FILL)
				*pixel = a << 8 | b;
			else if (step == WRAP)
				*pixel = *gram_pixel(&last, old_x, old_y);
			else if (step != DOTS || !((x + b) % (a + 1) || y % (b + 1)))
				*pixel = next_random();
		}
	}
	if (!moves)
		return;

	from = rect;
	drm_rect_translate(&from, move.dx, move.dy);
	drm_rect_intersect(&move.to, &from);
	shadow.moves[shadow.num_moves++] = move;
	for (y = move.to.y1; y < move.to.y2; y++) {
		for (x = move.to.x1; x < move.to.x2; x++) {
			*gram_pixel(&moved, x, y) = *gram_pixel(&last, x - move.dx, y - move.dy);
			*gram_pixel(&shadow.frame, x, y) = *gram_pixel(&moved, x, y);
		}
	}
}

static void mark_changes(bool all)
{
	unsigned int y;

	if (all)
		shadow.num_moves = 0;
	shadow.moved = all || shadow.num_moves;
	shadow.changed = 0;

	for (y = 0; y < last.height; y++) {
		shadow.counts[y] = gram_mask_differences(gram_shadow_mask(&shadow, y),
							 gram_pixel(&moved, 0, y),
							 gram_pixel(&shadow.frame, 0, y),
							 last.width);
		if (all) {
			bitmap_fill(gram_shadow_mask(&shadow, y), last.width);
			shadow.counts[y] = last.width;
		}
		shadow.changed += shadow.counts[y];
	}
}

static void await_swap(void)
{
	upload.comp.leaving = 0;
	eve_swap();
}

/* As the driver's update. Returns whether RAM is known afterwards. */
static bool commit(enum step step, bool known)
{
	struct videomode vm = { .hactive = last.width, .vactive = last.height };
	size_t bytes = last.width * last.height * sizeof(u16);
	u32 list[BT81X_LIST_WORDS(BT81X_MAX_PIECES)];
	struct bt81x_compositor *comp = &upload.comp;
	bool in_place;

	mark_changes(!known);
	memcpy(last.pixels, shadow.frame.pixels, bytes);
	memcpy(moved.pixels, shadow.frame.pixels, bytes);
	if (!known)
		bt81x_ram_forget(&comp->plan.ram, 0, comp->plan.ram.size);

	bt81x_update_prices(&upload);
	in_place = !shadow.moved && step == DAMAGE && bt81x_compose_in_place(comp);
	if (!in_place && !bt81x_compose(comp)) {
		await_swap();
		assert(bt81x_compose(comp));
	}
	shadow.num_moves = 0;

	eve.guarded = !in_place && comp->slots > 1;
	if (bt81x_upload(&upload))
		return false;

	if (!in_place) {
		await_swap();
		bt81x_compositor_advance(comp);
	}
	assert(comp->shown.count <= comp->max_pieces);
	eve_draw(list, bt81x_calc_list(list, &vm, comp->shown.pieces, comp->shown.count), &last,
		 !in_place);
	if (step != FLIP_AHEAD)
		await_swap();

	return true;
}

static void borrow(u32 bytes)
{
	static const u16 scribble[U16_MAX / 2 + 1];
	int address;

	await_swap();
	address = bt81x_compositor_borrow(&upload.comp, bytes);
	if (address < 0)
		return;

	assert(!(address % 4));
	eve.guarded = true;
	eve.fails_in = 0;
	bt81x_write_pixels(&bus, address, scribble, DIV_ROUND_UP(bytes, 2));
	upload.copro.state = BT81X_COPRO_READY;
}

static struct gram_frame new_frame(unsigned int width, unsigned int height)
{
	return (struct gram_frame){ calloc(width * height, sizeof(u16)), width, height };
}

static void set_up(struct input *in)
{
	unsigned int width = 1 + take8(in) % MAX_SIDE, height = 1 + take8(in) % MAX_SIDE;
	struct bt81x_compositor *comp = &upload.comp;
	enum bt81x_work work;

	seed = 0;
	last = new_frame(width, height);
	moved = new_frame(width, height);
	shadow = (struct gram_shadow){
		.frame = new_frame(width, height),
		.counts = calloc(height, sizeof(u16)),
		.masks = calloc(height * BITS_TO_LONGS(width), sizeof(long)),
	};

	memset(&upload, 0, sizeof(upload));
	assert(!bt81x_compositor_init(comp, &shadow, width, height,
				      1 + take8(in) % BT81X_MAX_PIECES));
	comp->slots = 1 + take8(in) % BT81X_MAX_SLOTS;
	comp->plan.ram.size = comp->slots * width * height + take8(in) * width * height / 256;
	eve_init(comp->plan.ram.size);

	bus.size = take8(in);
	upload.copro.bus = &bus;
	upload.copro.state = take8(in) % 2 ? BT81X_COPRO_READY : BT81X_COPRO_OFF;
	upload.copro.zlib.z.workspace = &upload;
	for (work = BT81X_COPY; work < BT81X_DEFLATE; work++)
		upload.copro.speeds[work] =
			bt81x_wire_ns(&bus, take8(in) * BT81X_SPEED_BYTES / 200);
}

int fuzz(const u8 *data, size_t size)
{
	struct input in = { data, data + size };
	unsigned int steps;
	bool known = false;
	enum step step;

	set_up(&in);

	for (steps = 0; steps < MAX_STEPS && more(&in); steps++) {
		step = take8(&in) % STEP_KINDS;
		if (step < FLIP)
			draw(step, &in);
		else if (step == FAIL)
			eve.fails_in = take8(&in);
		else if (step == BORROW)
			borrow(1 + take8(&in) * 8);
		else
			known = commit(step, known);
	}

	eve_fini();
	bt81x_compositor_fini(&upload.comp);
	free(shadow.frame.pixels);
	free(shadow.counts);
	free(shadow.masks);
	free(last.pixels);
	free(moved.pixels);

	return 0;
}
