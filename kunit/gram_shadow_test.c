// SPDX-License-Identifier: GPL-2.0-only

#include "frames.h"

#define WIDTH		160
#define HEIGHT		120

static const struct chip {
	const char *name;
	enum gram_ability ability;
	unsigned int width, height;
} chips[] = {
	{ "one scroll area", GRAM_SCROLLS, WIDTH, HEIGHT },
	{ "composing", GRAM_COMPOSES, WIDTH, HEIGHT },
	{ "one scroll area, odd size", GRAM_SCROLLS, 67, 33 },
	{ "composing, odd size", GRAM_COMPOSES, 67, 33 },
};

KUNIT_ARRAY_PARAM_DESC(chips, chips, name);

static struct frames *noisy_frames(struct kunit *test, enum gram_ability ability)
{
	struct frames *f = frames_create(test, WIDTH, HEIGHT, ability);

	frames_noise(f, 0, HEIGHT);
	frames_update(f);

	return f;
}

/* Returns the pixels to send. */
static unsigned int scroll(struct frames *f, int top, int bottom, int distance)
{
	frames_scroll(f, &(struct drm_rect){ 0, top, f->wanted.width, bottom }, distance);
	frames_update(f);

	return f->shadow.changed;
}

/* The row that a chip with one scroll area shows on a line. */
static unsigned int scrolled_row(const struct gram_scroll *scroll, unsigned int line)
{
	if (line < scroll->top || line >= scroll->top + scroll->height)
		return line;

	return scroll->top + (line - scroll->top + scroll->offset) % scroll->height;
}

static void assert_within(struct kunit *test, const struct drm_rect *rect,
			  const struct gram_frame *frame)
{
	KUNIT_ASSERT_TRUE(test, drm_rect_visible(rect) && rect->x1 >= 0 && rect->y1 >= 0 &&
			  rect->x2 <= frame->width && rect->y2 <= frame->height);
}

static void make_moves(struct kunit *test, struct frames *f, struct gram_frame *ram)
{
	const struct gram_move *move;
	struct drm_rect from;
	int y;

	memcpy(f->scratch.pixels, ram->pixels, ram->width * ram->height * sizeof(u16));

	for (move = f->shadow.moves; move < f->shadow.moves + f->shadow.num_moves; move++) {
		from = move->to;
		drm_rect_translate(&from, -move->dx, -move->dy);
		assert_within(test, &move->to, ram);
		assert_within(test, &from, ram);
		for (y = from.y1; y < from.y2; y++)
			memcpy(gram_pixel(ram, move->to.x1, y + move->dy),
			       gram_pixel(&f->scratch, from.x1, y),
			       drm_rect_width(&from) * sizeof(u16));
	}
}

/* The chip is told the marked pixels, and what has moved only when something is said to have. */
static void the_panel_equals_the_last_frame(struct kunit *test)
{
	const struct chip *chip = test->param_value;
	struct frames *f = frames_create(test, chip->width, chip->height, chip->ability);
	struct gram_frame ram = frame_create(test, chip->width, chip->height);
	const struct gram_shadow *shadow = &f->shadow;
	unsigned int round, x, y, moves = 0, several = 0;
	struct gram_scroll area = { };

	for (round = 0; round < 3000; round++) {
		frames_change_at_random(f);
		frames_update(f);
		moves += shadow->moved;
		several += shadow->num_moves > 1;

		if (shadow->moved && chip->ability == GRAM_COMPOSES)
			make_moves(test, f, &ram);
		else if (shadow->moved)
			area = shadow->scroll;

		for (y = 0; y < chip->height; y++)
			for (x = 0; shadow->counts[y] && x < chip->width; x++)
				if (test_bit(x, gram_shadow_mask(shadow, y)))
					*gram_pixel(&ram, x, y) = *gram_pixel(&shadow->frame, x, y);

		for (y = 0; y < chip->height; y++) {
			const u16 *shown = gram_pixel(&ram, 0, scrolled_row(&area, y));

			KUNIT_ASSERT_EQ_MSG(test, memcmp(shown, gram_pixel(&f->wanted, 0, y),
							 chip->width * sizeof(u16)),
					    0, "round %u, line %u", round, y);
		}
	}

	KUNIT_EXPECT_GT_MSG(test, moves, 100, "the sequence hardly moves");
	KUNIT_EXPECT_EQ(test, several > 0, chip->ability == GRAM_COMPOSES);
}

static const struct area {
	const char *name;
	enum gram_ability ability;
	int top, bottom;
} areas[] = {
	{ "one area: the whole panel", GRAM_SCROLLS, 0, HEIGHT },
	{ "one area: under a header", GRAM_SCROLLS, 17, HEIGHT },
	{ "one area: above a footer", GRAM_SCROLLS, 0, HEIGHT - 3 },
	{ "one area: between both", GRAM_SCROLLS, 1, HEIGHT - 30 },
	{ "composing: the whole panel", GRAM_COMPOSES, 0, HEIGHT },
	{ "composing: under a header", GRAM_COMPOSES, 17, HEIGHT },
	{ "composing: above a footer", GRAM_COMPOSES, 0, HEIGHT - 3 },
	{ "composing: between both", GRAM_COMPOSES, 1, HEIGHT - 30 },
};

KUNIT_ARRAY_PARAM_DESC(areas, areas, name);

static void any_distance_costs_the_new_lines(struct kunit *test)
{
	const struct area *area = test->param_value;
	struct frames *f = noisy_frames(test, area->ability);
	int distance, height = area->bottom - area->top;

	/* When a sixteenth or less stays in sight, all of the area may be sent. */
	for (distance = 1 - height; distance < height; distance++) {
		int lines = 16 * (height - abs(distance)) > height + 16 ? abs(distance) : height;

		KUNIT_ASSERT_LE_MSG(test, scroll(f, area->top, area->bottom, distance),
				    lines * WIDTH, "distance %d", distance);
	}
}

static void repeating_lines_scroll(struct kunit *test)
{
	struct frames *f = noisy_frames(test, GRAM_SCROLLS);
	int round, y;

	f->scratch = frame_create(test, WIDTH, 7);
	memcpy(f->scratch.pixels, f->wanted.pixels, 7 * WIDTH * sizeof(u16));

	for (round = 0; round < 20; round++) {
		for (y = 0; y < HEIGHT; y++)
			memcpy(gram_pixel(&f->wanted, 0, y),
			       gram_pixel(&f->scratch, 0, (y + 3 * round) % 7),
			       WIDTH * sizeof(u16));
		frames_update(f);
		if (round)
			KUNIT_ASSERT_LE(test, f->shadow.changed, 4 * WIDTH);
	}
}

/* As on a console whose last line stays empty. The new line is blank in places, like that one. */
static void a_blank_footer_is_left_out(struct kunit *test)
{
	struct frames *f = noisy_frames(test, GRAM_SCROLLS);
	int y;

	memset16(gram_pixel(&f->wanted, 0, HEIGHT - 8), 0, 8 * WIDTH);
	frames_update(f);

	frames_scroll(f, &(struct drm_rect){ 0, 0, WIDTH, HEIGHT - 8 }, 8);
	for (y = HEIGHT - 16; y < HEIGHT - 8; y++)
		memset16(gram_pixel(&f->wanted, 0, y), 0, WIDTH / 4);
	frames_update(f);
	KUNIT_EXPECT_LE(test, f->shadow.changed, 8 * WIDTH);
}

static void a_side_bar_does_not_hide_a_scroll(struct kunit *test)
{
	struct frames *f = noisy_frames(test, GRAM_SCROLLS);

	frames_scroll(f, &(struct drm_rect){ 0, 0, WIDTH - 10, HEIGHT }, 4);
	frames_update(f);
	KUNIT_EXPECT_LE(test, f->shadow.changed, 4 * WIDTH + 10 * HEIGHT);
}

/* Only a few pixels of each line move: the rest of it would have to be sent. */
static void thin_moving_things_are_no_scroll(struct kunit *test)
{
	struct frames *f = noisy_frames(test, GRAM_SCROLLS);
	int x, y, round;

	for (round = 0; round < 2; round++) {
		for (y = 0; y < HEIGHT; y++) {
			memset16(gram_pixel(&f->wanted, 0, y), 0, WIDTH * 5 / 8);
			for (x = 0; x < WIDTH * 5 / 8; x += WIDTH / 8)
				*gram_pixel(&f->wanted, x, y) = 1 + y + round;
		}
		frames_update(f);
	}

	KUNIT_EXPECT_EQ(test, f->shadow.changed, 5 * HEIGHT);
}

static void moves_follow_another_area_at_once(struct kunit *test)
{
	struct frames *f = noisy_frames(test, GRAM_COMPOSES);

	scroll(f, 0, HEIGHT, 50);
	KUNIT_EXPECT_LE(test, scroll(f, 20, HEIGHT, 2), 2 * WIDTH);
	KUNIT_EXPECT_LE(test, scroll(f, 0, HEIGHT - 9, -5), 5 * WIDTH);
}

static void one_area_moves_before_long(struct kunit *test)
{
	struct frames *f = noisy_frames(test, GRAM_SCROLLS);
	unsigned int round, total = 0;

	scroll(f, 0, HEIGHT, 50);
	for (round = 0; round < 10; round++)
		total += scroll(f, 20, HEIGHT, 2);

	KUNIT_EXPECT_LE(test, total, (10 * 2 + 2 * HEIGHT) * WIDTH);
	KUNIT_EXPECT_LE(test, scroll(f, 20, HEIGHT, 2), 2 * WIDTH);
}

static void a_new_picture_frees_the_area(struct kunit *test)
{
	struct frames *f = noisy_frames(test, GRAM_SCROLLS);

	scroll(f, 0, HEIGHT, 50);
	frames_noise(f, 0, HEIGHT);
	frames_update(f);
	KUNIT_EXPECT_LE(test, scroll(f, 20, HEIGHT, 2), 2 * WIDTH);
}

static void a_small_change_keeps_the_scroll(struct kunit *test)
{
	struct frames *f = noisy_frames(test, GRAM_SCROLLS);

	scroll(f, 0, HEIGHT, 50);
	frames_change(f, &(struct drm_rect){ 8, 8, 16, 16 });
	frames_update(f);
	KUNIT_EXPECT_FALSE(test, f->shadow.moved);
	KUNIT_EXPECT_EQ(test, f->shadow.changed, 64);
}

static void a_static_chip_never_scrolls(struct kunit *test)
{
	struct frames *f = noisy_frames(test, GRAM_STATIC);

	scroll(f, 0, HEIGHT, 1);
	KUNIT_EXPECT_FALSE(test, f->shadow.moved);
}

static void only_the_damaged_lines_are_searched(struct kunit *test)
{
	struct frames *f = noisy_frames(test, GRAM_SCROLLS);

	frames_change(f, &(struct drm_rect){ 0, 0, WIDTH, HEIGHT });
	gram_shadow_update(&f->shadow, &f->wanted, 10, 13);
	KUNIT_EXPECT_EQ(test, f->shadow.changed, 3 * WIDTH);
}

static void each_bit_of_each_pixel_counts(struct kunit *test)
{
	struct frames *f = frames_create(test, 71, 1, GRAM_SCROLLS);
	unsigned int x, bit;

	for (x = 0; x < 71; x++) {
		for (bit = 0; bit < 16; bit++) {
			f->wanted.pixels[x] ^= BIT(bit);
			frames_update(f);
			KUNIT_ASSERT_EQ(test, f->shadow.changed, 1);
			KUNIT_ASSERT_TRUE(test, test_bit(x, gram_shadow_mask(&f->shadow, 0)));
		}
	}
}

static int random_between(struct frames *f, int least, int most)
{
	return least + frames_below(f, most - least + 1);
}

/* Moves a pane somewhere in @cell by up to a third of its size. Returns what must be found. */
static struct gram_move move_a_pane(struct frames *f, const struct drm_rect *cell)
{
	int width = random_between(f, 52, drm_rect_width(cell));
	int height = random_between(f, 40, drm_rect_height(cell));
	int x = random_between(f, cell->x1, cell->x2 - width);
	int y = random_between(f, cell->y1, cell->y2 - height);
	struct drm_rect pane = DRM_RECT_INIT(x, y, width, height);
	struct gram_move move = { pane };

	while (!move.dx && !move.dy) {
		move.dx = frames_below(f, 2) ? random_between(f, -width / 3, width / 3) : 0;
		move.dy = frames_below(f, 2) ? random_between(f, -height / 3, height / 3) : 0;
	}
	frames_move(f, &pane, move.dx, move.dy);
	drm_rect_translate(&move.to, move.dx, move.dy);
	drm_rect_intersect(&move.to, &pane);

	return move;
}

/* A pixel of noise can be right by chance, but a whole line of it cannot. */
static void assert_found(struct kunit *test, const struct frames *f, const struct gram_move *move)
{
	unsigned int i, found = 0;

	for (i = 0; i < f->shadow.num_moves; i++)
		found += !memcmp(&f->shadow.moves[i], move, sizeof(*move));

	KUNIT_ASSERT_EQ_MSG(test, found, 1, DRM_RECT_FMT " by %d, %d", DRM_RECT_ARG(&move->to),
			    move->dx, move->dy);
}

static void any_move_is_found_to_the_pixel(struct kunit *test)
{
	struct frames *f = noisy_frames(test, GRAM_COMPOSES);
	struct gram_move move;
	int round;

	for (round = 0; round < 300; round++) {
		move = move_a_pane(f, &DRM_RECT_INIT(0, 0, WIDTH, HEIGHT));
		frames_update(f);
		assert_found(test, f, &move);
		KUNIT_ASSERT_EQ(test, f->shadow.num_moves, 1);
	}
}

static void four_panes_move_at_once(struct kunit *test)
{
	struct frames *f = noisy_frames(test, GRAM_COMPOSES);
	struct gram_move moves[4];
	struct drm_rect cell;
	int round, i;

	for (round = 0; round < 100; round++) {
		/* A gap keeps two panes apart that happen to move alike. */
		for (i = 0; i < ARRAY_SIZE(moves); i++) {
			drm_rect_init(&cell, i % 2 * 105, i / 2 * 78, 55, 42);
			moves[i] = move_a_pane(f, &cell);
		}
		frames_update(f);
		for (i = 0; i < ARRAY_SIZE(moves); i++)
			assert_found(test, f, &moves[i]);
	}
}

static void paste(struct frames *f, const struct gram_frame *window, int x, int top)
{
	int y;

	for (y = 0; y < window->height; y++)
		memcpy(gram_pixel(&f->wanted, x, top + y), gram_pixel(window, 0, y),
		       window->width * sizeof(u16));
}

static const struct overlay {
	const char *name;
	int dx, dy;
} overlays[] = {
	{ "it stays", 0, 0 },
	{ "it moves the other way", 5, 2 },
	{ "it moves across", -4, 6 },
};

KUNIT_ARRAY_PARAM_DESC(overlays, overlays, name);

static void a_window_covers_a_moving_map(struct kunit *test)
{
	struct frames *f = noisy_frames(test, GRAM_COMPOSES);
	struct gram_frame window = frame_create(test, 44, 36);
	const struct overlay *overlay = test->param_value;
	int round, x = 55, y = 30, uncovered;

	prandom_bytes_state(&f->random, window.pixels, 44 * 36 * sizeof(u16));
	paste(f, &window, x, y);
	frames_update(f);

	for (round = 0; round < 5; round++) {
		frames_move(f, &DRM_RECT_INIT(0, 0, WIDTH, HEIGHT), -9, -8);
		frames_change(f, &DRM_RECT_INIT(x - 9, y - 8, 44, 36));
		x += overlay->dx;
		y += overlay->dy;
		paste(f, &window, x, y);
		frames_update(f);

		uncovered = WIDTH * HEIGHT - (WIDTH - 9) * (HEIGHT - 8) +
			    44 * 36 - (44 - 9 - overlay->dx) * (36 - 8 - overlay->dy);
		KUNIT_ASSERT_LE(test, f->shadow.changed, uncovered);
		KUNIT_ASSERT_EQ(test, f->shadow.num_moves, 2);
	}
}

static void a_line_chart_moves_as_its_whole_pane(struct kunit *test)
{
	const struct gram_move move = { { 11, 7, 148, 100 }, -3, 0 };
	struct frames *f = noisy_frames(test, GRAM_COMPOSES);
	int round, x, y;
	u8 values[256];

	for (x = 0, y = 50; x < ARRAY_SIZE(values); x++) {
		y += random_between(f, -2, 2);
		values[x] = clamp(y, 20, 80);
	}

	for (round = 0; round < 30; round++) {
		for (y = 7; y < 100; y++)
			for (x = 11; x < 151; x++)
				*gram_pixel(&f->wanted, x, y) = abs(values[x + 3 * round] - y) < 2;
		frames_update(f);
		if (round) {
			assert_found(test, f, &move);
			KUNIT_ASSERT_EQ(test, f->shadow.num_moves, 1);
		}
	}
}

/* As on a rotated console. Some letters leave the first columns of their cell blank. */
static void new_text_does_not_shift_the_edge(struct kunit *test)
{
	const struct gram_move move = { { 0, 0, WIDTH - 16, HEIGHT }, -8, 0 };
	struct frames *f = frames_create(test, WIDTH, HEIGHT, GRAM_COMPOSES);
	int round, x, y;

	for (round = 0; round < 60; round++) {
		frames_move(f, &DRM_RECT_INIT(0, 0, WIDTH - 8, HEIGHT), -8, 0);
		for (y = 0; y < HEIGHT; y++)
			for (x = 0; x < 8; x++)
				*gram_pixel(&f->wanted, WIDTH - 16 + x, y) =
					x >= round % 3 && !frames_below(f, 4);
		frames_update(f);
		if (round >= WIDTH / 8)
			assert_found(test, f, &move);
	}
}

static void a_small_move_is_sent_instead(struct kunit *test)
{
	struct frames *f = noisy_frames(test, GRAM_COMPOSES);

	frames_move(f, &DRM_RECT_INIT(30, 30, 24, 20), 2, 0);
	frames_update(f);
	KUNIT_EXPECT_FALSE(test, f->shadow.moved);
}

static void repeating_tiles_move_the_shortest_way(struct kunit *test)
{
	const struct gram_move move = { { 0, 0, WIDTH - 1, HEIGHT - 1 }, -1, -1 };
	struct frames *f = frames_create(test, WIDTH, HEIGHT, GRAM_COMPOSES);
	int step, x, y;
	u16 tile[8][8];

	prandom_bytes_state(&f->random, tile, sizeof(tile));
	for (step = 0; step < 10; step++) {
		for (y = 0; y < HEIGHT; y++)
			for (x = 0; x < WIDTH; x++)
				*gram_pixel(&f->wanted, x, y) =
					tile[(y + step) % 8][(x + step) % 8];
		frames_update(f);
		if (step)
			assert_found(test, f, &move);
	}
}

static struct kunit_case gram_shadow_cases[] = {
	KUNIT_CASE_PARAM(the_panel_equals_the_last_frame, chips_gen_params),
	KUNIT_CASE_PARAM(any_distance_costs_the_new_lines, areas_gen_params),
	KUNIT_CASE(repeating_lines_scroll),
	KUNIT_CASE(a_blank_footer_is_left_out),
	KUNIT_CASE(a_side_bar_does_not_hide_a_scroll),
	KUNIT_CASE(thin_moving_things_are_no_scroll),
	KUNIT_CASE(moves_follow_another_area_at_once),
	KUNIT_CASE(one_area_moves_before_long),
	KUNIT_CASE(a_new_picture_frees_the_area),
	KUNIT_CASE(a_small_change_keeps_the_scroll),
	KUNIT_CASE(a_static_chip_never_scrolls),
	KUNIT_CASE(only_the_damaged_lines_are_searched),
	KUNIT_CASE(each_bit_of_each_pixel_counts),
	KUNIT_CASE(any_move_is_found_to_the_pixel),
	KUNIT_CASE(four_panes_move_at_once),
	KUNIT_CASE_PARAM(a_window_covers_a_moving_map, overlays_gen_params),
	KUNIT_CASE(a_line_chart_moves_as_its_whole_pane),
	KUNIT_CASE(new_text_does_not_shift_the_edge),
	KUNIT_CASE(a_small_move_is_sent_instead),
	KUNIT_CASE(repeating_tiles_move_the_shortest_way),
	{ }
};

static struct kunit_suite gram_shadow_suite = {
	.name = "gram_shadow",
	.exit = frames_exit,
	.test_cases = gram_shadow_cases,
};

kunit_test_suite(gram_shadow_suite);
