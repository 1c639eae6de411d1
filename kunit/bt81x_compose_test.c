// SPDX-License-Identifier: GPL-2.0-only

#include "frames.h"
#include "gpu/drm/bt81x/bt81x_compose.h"
#include "gpu/drm/bt81x/bt81x_regs.h"

/* A compositor, with RAM that plain writes fill and a screen that shows its layout. */
struct chip {
	struct bt81x_compositor comp;
	struct frames *f;
	u16 *ram;
	u8 *in_use;
	unsigned int sent, torn, wrong, most_pieces;
};

static struct chip *chip_create(struct kunit *test, int width, int height, int max_pieces)
{
	struct chip *chip = kunit_kzalloc(test, sizeof(*chip), GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, chip);
	chip->f = frames_create(test, width, height, GRAM_COMPOSES);
	chip->ram = kunit_kzalloc(test, BT81X_RAM_G_SIZE, GFP_KERNEL);
	chip->in_use = kunit_kzalloc(test, BT81X_RAM_G_SIZE / sizeof(u16), GFP_KERNEL);
	KUNIT_ASSERT_TRUE(test, chip->ram && chip->in_use);
	prandom_bytes_state(&chip->f->random, chip->ram, BT81X_RAM_G_SIZE);

	KUNIT_ASSERT_EQ(test, bt81x_compositor_init(&chip->comp, &chip->f->shadow, width, height,
						    max_pieces), 0);
	chip->comp.plan.prices = (struct bt81x_prices){
		16, BT81X_PRICE_UNIT, BT81X_PRICE_UNIT, BT81X_PRICE_UNIT,
	};

	return chip;
}

static void upload(struct chip *chip)
{
	const struct gram_frame *frame = &chip->f->shadow.frame;
	struct bt81x_ram *ram = &chip->comp.plan.ram;
	const struct bt81x_piece *piece;
	struct gram_spans spans;
	int y, x1, x2, at;
	const u16 *row;

	for (piece = chip->comp.fresh.pieces; piece < bt81x_end(&chip->comp.fresh); piece++) {
		for (y = piece->rect.y1; y < piece->rect.y2; y++) {
			row = gram_pixel(frame, piece->rect.x1, y);
			at = bt81x_row_start(piece, frame->width, y);
			bt81x_ram_compare(ram, at, row, drm_rect_width(&piece->rect), 16, &spans);
			for (x2 = 0; gram_spans_next(&spans, &x1, &x2); chip->sent += x2 - x1) {
				bt81x_ram_store(ram, at + x1, row + x1, x2 - x1);
				memcpy(chip->ram + at + x1, row + x1, (x2 - x1) * sizeof(u16));
				chip->torn += !!memchr_inv(chip->in_use + at + x1, 0, x2 - x1);
			}
		}
	}
}

static void mark(struct chip *chip, const struct bt81x_layout *layout)
{
	const struct bt81x_piece *piece;
	int y;

	for (piece = layout->pieces; piece < bt81x_end(layout); piece++)
		for (y = piece->rect.y1; y < piece->rect.y2; y++)
			memset(chip->in_use + bt81x_row_start(piece, chip->f->wanted.width, y), 1,
			       drm_rect_width(&piece->rect));
}

static void await_swap(struct chip *chip)
{
	chip->comp.leaving = 0;
	memset(chip->in_use, 0, chip->comp.plan.ram.size);
	mark(chip, &chip->comp.shown);
}

static void draw(struct chip *chip)
{
	const struct gram_frame *wanted = &chip->f->wanted, *screen = &chip->f->scratch;
	size_t bytes = wanted->width * wanted->height * sizeof(u16);
	const struct bt81x_piece *piece;
	int y, area = 0;

	memset(screen->pixels, 0x5a, bytes);
	for (piece = chip->comp.shown.pieces; piece < bt81x_end(&chip->comp.shown); piece++) {
		area += bt81x_area(&piece->rect);
		chip->wrong += bt81x_row_start(piece, wanted->width, piece->rect.y2) >
			       BT81X_RAM_G_SIZE / sizeof(u16);
		for (y = piece->rect.y1; y < piece->rect.y2; y++)
			memcpy(gram_pixel(screen, piece->rect.x1, y),
			       chip->ram + bt81x_row_start(piece, wanted->width, y),
			       drm_rect_width(&piece->rect) * sizeof(u16));
	}

	chip->wrong += area * sizeof(u16) != bytes || memcmp(screen->pixels, wanted->pixels, bytes);
	chip->most_pieces = max(chip->most_pieces, chip->comp.shown.count);
}

/* With @ahead, the next flip begins before the chip has swapped. */
static void flip(struct kunit *test, struct chip *chip, bool ahead)
{
	if (!bt81x_compose(&chip->comp)) {
		await_swap(chip);
		KUNIT_ASSERT_TRUE(test, bt81x_compose(&chip->comp));
	}
	upload(chip);

	await_swap(chip);
	bt81x_compositor_advance(&chip->comp);
	mark(chip, &chip->comp.shown);
	if (!ahead)
		await_swap(chip);
	draw(chip);
}

static const struct setup {
	const char *name;
	int width, height, max_pieces, slots, spare, rounds;
} setups[] = {
	{ "RAM to spare", 200, 100, BT81X_MAX_PIECES, 4, 50000, 600 },
	{ "RAM for three frames", 200, 100, BT81X_MAX_PIECES, 3, 0, 600 },
	{ "RAM for two frames and a bit", 131, 77, BT81X_MAX_PIECES, 2, 2000, 600 },
	{ "a short list", 200, 100, 9, 4, 0, 600 },
	{ "a list of one", 67, 33, 1, 4, 0, 200 },
	{ "RAM for one frame and a bit", 200, 100, 40, 1, 3000, 600 },
	{ "frames that fill RAM_G to the last byte", 512, 256, BT81X_MAX_PIECES, 4, 0, 100 },
};

KUNIT_ARRAY_PARAM_DESC(setups, setups, name);

static void any_changes_are_shown_and_flips_spare_ram_in_use(struct kunit *test)
{
	const struct setup *setup = test->param_value;
	struct chip *chip = chip_create(test, setup->width, setup->height, setup->max_pieces);
	unsigned int round, torn, moves = 0;
	struct frames *f = chip->f;

	chip->comp.slots = setup->slots;
	chip->comp.plan.ram.size = setup->slots * setup->width * setup->height + setup->spare;
	flip(test, chip, false);

	for (round = 0; round < setup->rounds; round++) {
		frames_change_at_random(f);
		if (!frames_below(f, 3))
			frames_change_at_random(f);
		frames_update(f);
		moves += f->shadow.num_moves;

		if (!f->shadow.moved && !frames_below(f, 6) &&
		    bt81x_compose_in_place(&chip->comp)) {
			torn = chip->torn;
			upload(chip);
			chip->torn = torn;
			draw(chip);
		} else {
			flip(test, chip, !frames_below(f, 4));
		}
	}
	bt81x_compositor_fini(&chip->comp);

	KUNIT_EXPECT_EQ(test, chip->wrong, 0);
	KUNIT_EXPECT_EQ(test, !!chip->torn, setup->slots == 1);
	KUNIT_EXPECT_LE(test, chip->most_pieces, setup->max_pieces);
	KUNIT_EXPECT_GE_MSG(test, chip->most_pieces, min(setup->max_pieces, 9), "too tame");
	KUNIT_EXPECT_GT_MSG(test, moves, setup->rounds / 10, "too tame");
}

static const struct motion {
	const char *name;
	struct drm_rect area;
	int dx, dy;
} motions[] = {
	{ "left, under a header", { 0, 20, 240, 136 }, -11, 0 },
	{ "right, in a pane", { 30, 20, 200, 120 }, 1, 0 },
	{ "up, beside a sidebar", { 70, 0, 240, 136 }, 0, -1 },
	{ "down, between bars", { 0, 15, 240, 120 }, 0, 13 },
	{ "up and right", { 0, 0, 240, 136 }, 3, -2 },
	{ "down and left, in a pane", { 9, 9, 230, 130 }, -4, 5 },
};

KUNIT_ARRAY_PARAM_DESC(motions, motions, name);

/* Long enough to pass through all of RAM several times. */
static void a_long_motion_costs_its_new_pixels(struct kunit *test)
{
	const struct motion *motion = test->param_value;
	struct chip *chip = chip_create(test, 240, 136, BT81X_MAX_PIECES);
	int width = drm_rect_width(&motion->area), height = drm_rect_height(&motion->area);
	int new = width * height - (width - abs(motion->dx)) * (height - abs(motion->dy));
	int round, rounds = 600;

	chip->comp.plan.ram.size = 4 * 240 * 136;
	frames_noise(chip->f, 0, 136);
	gram_shadow_replace(&chip->f->shadow, &chip->f->wanted);
	flip(test, chip, false);

	for (chip->sent = 0, round = 0; round < rounds; round++) {
		frames_move(chip->f, &motion->area, motion->dx, motion->dy);
		frames_update(chip->f);
		flip(test, chip, false);
		chip->sent += 6 * chip->comp.shown.count;
	}
	bt81x_compositor_fini(&chip->comp);

	KUNIT_EXPECT_EQ(test, chip->wrong + chip->torn, 0);
	KUNIT_EXPECT_LE(test, chip->sent / rounds, 3 * new / 2 + 300);
}

static void borrowed_ram_is_not_shown_and_forgotten(struct kunit *test)
{
	struct chip *chip = chip_create(test, 201, 99, BT81X_MAX_PIECES);
	int round, address, count, seen = 0;

	chip->comp.plan.ram.size = 4 * 201 * 99;
	for (round = 0; round < 200; round++) {
		flip(test, chip, false);

		count = 1 + frames_below(chip->f, 9000);
		address = bt81x_compositor_borrow(&chip->comp, count * sizeof(u16));
		KUNIT_ASSERT_TRUE(test, address >= 0 && address % 4 == 0);
		seen += !!memchr_inv(chip->in_use + address / 2, 0, count);
		memset16(chip->ram + address / 2, round, count);

		frames_change_at_random(chip->f);
		frames_update(chip->f);
	}

	KUNIT_EXPECT_EQ(test, seen + chip->wrong, 0);
	KUNIT_EXPECT_EQ(test, bt81x_compositor_borrow(&chip->comp, 4 * 201 * 99 * 2), -ENOSPC);
	bt81x_compositor_fini(&chip->comp);
}

static void neighbours_with_one_offset_become_one_piece(struct kunit *test)
{
	struct bt81x_layout *layout = kunit_kzalloc(test, sizeof(*layout), GFP_KERNEL);
	const struct drm_rect screen = { 0, 0, 100, 100 };
	const struct bt81x_piece parts[] = {
		{ { 20, 20, 60, 30 }, 7 }, { { 50, 30, 60, 70 }, 7 }, { { 20, 30, 50, 70 }, 7 },
	};
	int i;

	KUNIT_ASSERT_NOT_NULL(test, layout);
	bt81x_layout_add(layout, (struct bt81x_piece){ screen, 7 });
	bt81x_layout_cut(layout, &(struct drm_rect){ 20, 20, 60, 70 });
	KUNIT_EXPECT_EQ(test, layout->count, 4);

	for (i = 0; i < ARRAY_SIZE(parts); i++)
		bt81x_layout_add(layout, parts[i]);
	KUNIT_EXPECT_EQ(test, layout->count, 1);
	KUNIT_EXPECT_TRUE(test, drm_rect_equals(&layout->pieces[0].rect, &screen));

	for (i = 0; i < 400; i++)
		bt81x_layout_cut(layout, &DRM_RECT_INIT(i % 20 * 5, i / 20 * 5, 1, 1));
	KUNIT_EXPECT_TRUE(test, layout->overflowed);
}

static const struct panel {
	const char *name;
	unsigned int width, height, slots;
} panels[] = {
	{ "320x240", 320, 240, 4 },
	{ "480x272", 480, 272, 4 },
	{ "480x320", 480, 320, 3 },
	{ "512x512", 512, 512, 2 },
	{ "800x480", 800, 480, 1 },
};

KUNIT_ARRAY_PARAM_DESC(panels, panels, name);

static void the_slots_fit_in_ram(struct kunit *test)
{
	const struct panel *panel = test->param_value;
	struct chip *chip = chip_create(test, panel->width, panel->height, 1);

	KUNIT_EXPECT_EQ(test, chip->comp.slots, panel->slots);
	KUNIT_EXPECT_GE(test, chip->comp.plan.ram.size,
			panel->slots * panel->width * panel->height);
	KUNIT_EXPECT_LE(test, chip->comp.plan.ram.size, BT81X_RAM_G_SIZE / sizeof(u16));
	bt81x_compositor_fini(&chip->comp);
}

static struct kunit_case bt81x_compose_cases[] = {
	KUNIT_CASE_PARAM(any_changes_are_shown_and_flips_spare_ram_in_use, setups_gen_params),
	KUNIT_CASE_PARAM(a_long_motion_costs_its_new_pixels, motions_gen_params),
	KUNIT_CASE(borrowed_ram_is_not_shown_and_forgotten),
	KUNIT_CASE(neighbours_with_one_offset_become_one_piece),
	KUNIT_CASE_PARAM(the_slots_fit_in_ram, panels_gen_params),
	{ }
};

static struct kunit_suite bt81x_compose_suite = {
	.name = "bt81x_compose",
	.exit = frames_exit,
	.test_cases = bt81x_compose_cases,
};

kunit_test_suite(bt81x_compose_suite);
