// SPDX-License-Identifier: GPL-2.0-only

#include <linux/prandom.h>

#include "cases.h"
#include "gpu/drm/gram/gram_frame.h"

#define WIDTH		100
#define HEIGHT		40
#define MAX_RECTS	(WIDTH * HEIGHT)
#define ALL		{ 0, 0, WIDTH, HEIGHT }
#define BY_RECT		{ .rect = 11 }
#define BY_ROW		{ .row = 16 }

struct frames {
	u16 pixels[2][WIDTH * HEIGHT];
	struct gram_frame old, new;
	struct drm_rect rects[MAX_RECTS];
};

static int frames_init(struct kunit *test)
{
	struct frames *f = kunit_kzalloc(test, sizeof(*f), GFP_KERNEL);

	if (!f)
		return -ENOMEM;

	f->old = (struct gram_frame){ f->pixels[0], WIDTH, HEIGHT };
	f->new = (struct gram_frame){ f->pixels[1], WIDTH, HEIGHT };
	test->priv = f;

	return 0;
}

static void change(struct frames *f, const struct drm_rect *rect)
{
	int x, y;

	for (y = rect->y1; y < rect->y2; y++)
		for (x = rect->x1; x < rect->x2; x++)
			*gram_pixel(&f->new, x, y) = *gram_pixel(&f->old, x, y) + 1;
}

static const struct scene {
	const char *name;
	struct gram_costs costs;
	struct drm_rect area, changed[2], found[2];
} scenes[] = {
	{ "nothing", BY_RECT, ALL },
	{ "everything", BY_RECT, ALL, { ALL }, { ALL } },
	{ "everything, by rows", BY_ROW, ALL, { ALL }, { ALL } },
	{ "the last pixel", BY_RECT, ALL, { { 99, 39, 100, 40 } }, { { 99, 39, 100, 40 } } },
	{ "blocks side by side stay apart", BY_RECT, ALL,
	  { { 0, 0, 8, 8 }, { 50, 0, 58, 8 } }, { { 0, 0, 8, 8 }, { 50, 0, 58, 8 } } },
	{ "a gap as dear as a rectangle is bridged", BY_RECT, ALL,
	  { { 0, 0, 1, 1 }, { 12, 0, 13, 1 } }, { { 0, 0, 13, 1 } } },
	{ "a dearer gap is not", BY_RECT, ALL,
	  { { 0, 0, 1, 1 }, { 13, 0, 14, 1 } }, { { 0, 0, 1, 1 }, { 13, 0, 14, 1 } } },
	{ "a cheap blank row is bridged", BY_RECT, ALL,
	  { { 0, 0, 8, 2 }, { 0, 3, 8, 5 } }, { { 0, 0, 8, 5 } } },
	{ "no blank row is cheap by rows", BY_ROW, ALL,
	  { { 0, 0, 8, 2 }, { 0, 3, 8, 5 } }, { { 0, 0, 8, 2 }, { 0, 3, 8, 5 } } },
	{ "only the area is searched", BY_RECT, { 10, 10, 20, 20 },
	  { ALL }, { { 10, 10, 20, 20 } } },
};

KUNIT_ARRAY_PARAM_DESC(scenes, scenes, name);

static void scenes_give_the_cheapest_rectangles(struct kunit *test)
{
	const struct scene *scene = test->param_value;
	struct frames *f = test->priv;
	unsigned int count;

	change(f, &scene->changed[0]);
	change(f, &scene->changed[1]);
	count = gram_find_changes(&f->old, &f->new, &scene->area, &scene->costs, f->rects,
				  MAX_RECTS);
	KUNIT_EXPECT_EQ(test, count,
			drm_rect_visible(&scene->found[0]) + drm_rect_visible(&scene->found[1]));
	EXPECT_SAME(test, f->rects, scene->found);
}

static u32 below(struct rnd_state *random, u32 limit)
{
	return prandom_u32_state(random) % limit;
}

static void change_at_random(struct frames *f, struct rnd_state *random)
{
	unsigned int blocks = 1 + below(random, 200), size = 1 + below(random, 30);

	while (blocks--) {
		int x = below(random, WIDTH), y = below(random, HEIGHT);
		int x2 = x + 1 + below(random, size), y2 = y + 1 + below(random, size);

		change(f, &(struct drm_rect){ x, y, min(x2, WIDTH), min(y2, HEIGHT) });
	}
}

/* What it would cost to send each run of changed pixels by itself. */
static unsigned int cost_of_runs(struct frames *f, const struct gram_costs *costs)
{
	unsigned int i, cost = 0;
	bool in_run = false;

	for (i = 0; i < WIDTH * HEIGHT; i++) {
		bool changed = f->pixels[0][i] != f->pixels[1][i];

		if (changed)
			cost += in_run && i % WIDTH ? 1 : 1 + costs->rect + costs->row;
		in_run = changed;
	}

	return cost;
}

static void random_changes_are_covered_cheaply(struct kunit *test)
{
	static const struct drm_rect all = ALL;
	struct frames *f = test->priv;
	struct rnd_state random;
	unsigned int round, i;

	prandom_seed_state(&random, 1963);

	for (round = 0; round < 2000; round++) {
		struct gram_costs costs = { below(&random, 20), below(&random, 20) };
		unsigned int capacity = round % 4 ? MAX_RECTS : 1 + below(&random, 8);
		unsigned int count, bound, cost = 0;

		change_at_random(f, &random);
		bound = cost_of_runs(f, &costs);
		count = gram_find_changes(&f->old, &f->new, &all, &costs, f->rects, capacity);
		KUNIT_ASSERT_LE(test, count, capacity);

		for (i = 0; i < count; i++) {
			struct drm_rect *rect = &f->rects[i], inside = *rect;

			KUNIT_ASSERT_TRUE(test, drm_rect_intersect(&inside, &all));
			KUNIT_ASSERT_TRUE(test, drm_rect_equals(&inside, rect));
			gram_frame_copy(&f->old, &f->new, rect);
			cost += costs.rect +
				drm_rect_height(rect) * (costs.row + drm_rect_width(rect));
		}

		KUNIT_ASSERT_EQ_MSG(test, memcmp(f->pixels[0], f->pixels[1], sizeof(f->pixels[0])),
				    0, "round %u left a change out", round);
		if (capacity == MAX_RECTS)
			KUNIT_ASSERT_LE_MSG(test, cost, bound, "round %u", round);
	}
}

static struct kunit_case gram_changes_cases[] = {
	KUNIT_CASE(random_changes_are_covered_cheaply),
	KUNIT_CASE_PARAM(scenes_give_the_cheapest_rectangles, scenes_gen_params),
	{ }
};

static struct kunit_suite gram_changes_suite = {
	.name = "gram_changes",
	.init = frames_init,
	.test_cases = gram_changes_cases,
};

kunit_test_suite(gram_changes_suite);
