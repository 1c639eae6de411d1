// SPDX-License-Identifier: GPL-2.0-only

#include "frames.h"
#include "gpu/drm/gram/gram_rects.h"

#define WIDTH		100
#define HEIGHT		40
#define ALL		{ 0, 0, WIDTH, HEIGHT }
#define COST		11

struct bus {
	struct gram_cover cover;
	struct gram_frame ram;
	struct drm_rect first[2];
	unsigned int count, cost;
	bool outside;
	int error;
};

static int bus_write(struct gram_cover *cover, const struct gram_frame *frame,
		     const struct drm_rect *rect)
{
	struct bus *bus = container_of(cover, struct bus, cover);
	struct drm_rect inside = { 0, 0, frame->width, frame->height };
	int y;

	if (bus->count < ARRAY_SIZE(bus->first))
		bus->first[bus->count] = *rect;
	bus->count++;
	bus->cost += cover->rect_cost + drm_rect_height(rect) * drm_rect_width(rect);
	bus->outside |= !drm_rect_intersect(&inside, rect) || !drm_rect_equals(&inside, rect);

	for (y = inside.y1; y < inside.y2; y++)
		memcpy(gram_pixel(&bus->ram, inside.x1, y), gram_pixel(frame, inside.x1, y),
		       drm_rect_width(&inside) * sizeof(u16));

	return bus->error;
}

static struct bus *bus_create(struct kunit *test, const struct frames *f, unsigned int cost)
{
	struct bus *bus = kunit_kzalloc(test, sizeof(*bus), GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, bus);
	bus->cover.rect_cost = cost;
	bus->ram = frame_create(test, f->wanted.width, f->wanted.height);

	return bus;
}

static const struct scene {
	const char *name;
	unsigned int cost;
	struct drm_rect changed[2], found[2];
} scenes[] = {
	{ "nothing", COST },
	{ "everything", COST, { ALL }, { ALL } },
	{ "the last pixel", COST, { { 99, 39, 100, 40 } }, { { 99, 39, 100, 40 } } },
	{ "blocks side by side stay apart", COST,
	  { { 0, 0, 8, 8 }, { 50, 0, 58, 8 } }, { { 0, 0, 8, 8 }, { 50, 0, 58, 8 } } },
	{ "a gap as dear as a rectangle is bridged", COST,
	  { { 0, 0, 1, 1 }, { 12, 0, 13, 1 } }, { { 0, 0, 13, 1 } } },
	{ "a dearer gap is not", COST,
	  { { 0, 0, 1, 1 }, { 13, 0, 14, 1 } }, { { 0, 0, 1, 1 }, { 13, 0, 14, 1 } } },
	{ "a dear rectangle bridges more than a word", 90,
	  { { 0, 0, 1, 1 }, { 91, 0, 92, 1 } }, { { 0, 0, 92, 1 } } },
	{ "a cheap blank row is bridged", COST,
	  { { 0, 0, 8, 2 }, { 0, 3, 8, 5 } }, { { 0, 0, 8, 5 } } },
	{ "a dear one is not", 7,
	  { { 0, 0, 8, 2 }, { 0, 3, 8, 5 } }, { { 0, 0, 8, 2 }, { 0, 3, 8, 5 } } },
};

KUNIT_ARRAY_PARAM_DESC(scenes, scenes, name);

static void scenes_give_the_cheapest_rectangles(struct kunit *test)
{
	const struct scene *scene = test->param_value;
	struct frames *f = frames_create(test, WIDTH, HEIGHT, GRAM_STATIC);
	struct bus *bus = bus_create(test, f, scene->cost);

	frames_change(f, &scene->changed[0]);
	frames_change(f, &scene->changed[1]);
	frames_update(f);

	KUNIT_EXPECT_EQ(test, gram_cover_changes(&bus->cover, &f->shadow, bus_write), 0);
	KUNIT_EXPECT_EQ(test, bus->count,
			drm_rect_visible(&scene->found[0]) + drm_rect_visible(&scene->found[1]));
	EXPECT_SAME(test, bus->first, scene->found);
}

static void an_error_ends_the_search(struct kunit *test)
{
	struct frames *f = frames_create(test, WIDTH, HEIGHT, GRAM_STATIC);
	struct bus *bus = bus_create(test, f, COST);

	frames_change(f, &(struct drm_rect){ 0, 0, 8, 8 });
	frames_change(f, &(struct drm_rect){ 50, 0, 58, 8 });
	frames_update(f);
	bus->error = -EIO;

	KUNIT_EXPECT_EQ(test, gram_cover_changes(&bus->cover, &f->shadow, bus_write), -EIO);
	KUNIT_EXPECT_EQ(test, bus->count, 1);
}

/* What it would cost to send each run of changed pixels by itself. */
static unsigned int cost_of_runs(const struct bus *bus, const struct gram_frame *new)
{
	unsigned int i, cost = 0;
	bool in_run = false;

	for (i = 0; i < new->width * new->height; i++) {
		bool changed = bus->ram.pixels[i] != new->pixels[i];

		if (changed)
			cost += in_run && i % new->width ? 1 : 1 + bus->cover.rect_cost;
		in_run = changed;
	}

	return cost;
}

static const struct size {
	const char *name;
	unsigned int width, height, rounds;
} sizes[] = {
	{ "one pixel", 1, 1, 50 },
	{ "an odd width", 101, 40, 2000 },
	{ "the widest", GRAM_MAX_WIDTH, 12, 500 },
};

KUNIT_ARRAY_PARAM_DESC(sizes, sizes, name);

static void random_changes_are_covered_cheaply(struct kunit *test)
{
	const struct size *size = test->param_value;
	struct frames *f = frames_create(test, size->width, size->height, GRAM_STATIC);
	struct bus *bus = bus_create(test, f, 0);
	unsigned int round, bound;

	for (round = 0; round < size->rounds; round++) {
		bus->cover.rect_cost = frames_below(f, round % 8 ? 20 : 400);
		bus->cost = 0;

		frames_change_at_random(f);
		frames_update(f);
		bound = cost_of_runs(bus, &f->wanted);
		gram_cover_changes(&bus->cover, &f->shadow, bus_write);

		KUNIT_ASSERT_FALSE(test, bus->outside);
		KUNIT_ASSERT_EQ_MSG(test, cost_of_runs(bus, &f->wanted), 0,
				    "round %u left a change out", round);
		KUNIT_ASSERT_LE_MSG(test, bus->cost, bound, "round %u", round);
	}
}

static struct kunit_case gram_rects_cases[] = {
	KUNIT_CASE_PARAM(scenes_give_the_cheapest_rectangles, scenes_gen_params),
	KUNIT_CASE(an_error_ends_the_search),
	KUNIT_CASE_PARAM(random_changes_are_covered_cheaply, sizes_gen_params),
	{ }
};

static struct kunit_suite gram_rects_suite = {
	.name = "gram_rects",
	.exit = frames_exit,
	.test_cases = gram_rects_cases,
};

kunit_test_suite(gram_rects_suite);
