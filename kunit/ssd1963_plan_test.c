// SPDX-License-Identifier: GPL-2.0-only
/*
 * Plays each schedule as the driver would send it, and compares the time at which each row
 * is written with the times at which it is scanned. The check uses neither the planner's
 * mapping of rows to lines, nor its deadlines and durations.
 */

#include <kunit/test.h>
#include <linux/math64.h>
#include <linux/prandom.h>

#include "gpu/drm/ssd1963/ssd1963_plan.h"

/* A WF70H: 526 lines to a frame of 17.4 ms, 45 of them before the first visible one. */
#define WIDTH		800
#define HEIGHT		480
#define LINE_NS		33161
#define FRAME_NS	(526 * LINE_NS)
#define LEAD_NS		(45 * LINE_NS)

struct update {
	struct kunit *test;
	struct rnd_state random;
	struct gram_scroll old, new;
	struct ssd1963_raster raster;
	u32 pixel_time, rect_cost;
	ktime_t now;
	struct ssd1963_plan plan;
	struct ssd1963_schedule schedule;
	/* For each row: how many pixels change, and how many were sent, from when to when. */
	u32 changed[HEIGHT], sent[HEIGHT];
	ktime_t begun[HEIGHT], done[HEIGHT];
	ktime_t scroll_begun, scroll_done;
};

static struct update *new_update(struct kunit *test)
{
	struct update *u = kunit_kzalloc(test, sizeof(*u), GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, u);
	u->test = test;
	u->raster = (struct ssd1963_raster){ FRAME_NS, LINE_NS, LEAD_NS, NSEC_PER_SEC };
	prandom_seed_state(&u->random, 1963);

	return u;
}

static u32 below(struct update *u, u32 limit)
{
	return prandom_u32_state(&u->random) % limit;
}

static void begin(struct update *u, u32 picture_us)
{
	u->pixel_time = div_u64((u64)picture_us * NSEC_PER_USEC << SSD1963_PIXEL_SHIFT,
				WIDTH * HEIGHT);
	memset(u->changed, 0, sizeof(u->changed));
	ssd1963_plan_init(&u->plan, &u->old, &u->new);
}

static void change(struct update *u, int x, int row, int width, int height)
{
	struct drm_rect rect = { x, row, x + width, row + height };

	KUNIT_ASSERT_EQ(u->test, ssd1963_plan_add(&u->plan, &rect), 0);
	for (; row < rect.y2; row++)
		u->changed[row] += width;
}

static s64 bus_ns(u32 pixels, u32 pixel_time)
{
	return (u64)pixels * pixel_time >> SSD1963_PIXEL_SHIFT;
}

/* Returns the time at which the band is done. */
static ktime_t send_band(struct update *u, const struct ssd1963_step *band, ktime_t start,
			 u32 pixel_time, u32 rect_cost)
{
	struct drm_rect rect;
	u32 i, row, pixels = 0;

	for (i = 0; i < u->plan.count; i++) {
		if (!ssd1963_piece_clip(&u->plan.pieces[i], band, &rect))
			continue;

		pixels += rect_cost;
		for (row = rect.y1; row < rect.y2; row++) {
			if (!u->sent[row])
				u->begun[row] = start + bus_ns(pixels, pixel_time);
			u->sent[row] += drm_rect_width(&rect);
			pixels += drm_rect_width(&rect);
			u->done[row] = start + bus_ns(pixels, pixel_time);
		}
	}

	return start + bus_ns(pixels, pixel_time);
}

/* The sender starts @delay_ns late, and wakes as late from each wait. */
static void send(struct update *u, u32 pixel_time, u32 rect_cost, s64 delay_ns)
{
	const struct ssd1963_step *step;
	ktime_t now = u->now + delay_ns;
	unsigned int i;

	memset(u->sent, 0, sizeof(u->sent));
	u->scroll_begun = KTIME_MAX;
	u->scroll_done = KTIME_MAX;

	for (i = 0; i < u->schedule.division->count; i++) {
		step = ssd1963_step(&u->schedule, i);
		now = max(now, u->schedule.early + step->earliest + delay_ns);
		if (step->scroll) {
			u->scroll_begun = now;
			now += bus_ns(rect_cost, pixel_time);
			u->scroll_done = now;
		} else {
			now = send_band(u, step, now, pixel_time, rect_cost);
		}
	}
}

static unsigned int row_at(const struct gram_scroll *scroll, unsigned int line)
{
	if (line < scroll->top || line >= scroll->top + scroll->height)
		return line;

	return scroll->top + (line - scroll->top + scroll->offset) % scroll->height;
}

/* The frame whose first line is scanned at @first shows all of the update, the one before none. */
static void check_lines(struct update *u, ktime_t first)
{
	unsigned int line, old, new;
	const char *fault = NULL;
	ktime_t scan, last_scan;

	for (line = 0; !fault && line < HEIGHT; line++) {
		scan = first + line * LINE_NS;
		last_scan = scan - FRAME_NS;
		old = row_at(&u->old, line);
		new = row_at(&u->new, line);

		if (u->sent[new] != u->changed[new])
			fault = "gets too few or too many pixels";
		else if (u->changed[old] && u->begun[old] < last_scan + LINE_NS)
			fault = "is written too early";
		else if (u->changed[new] && u->done[new] > scan)
			fault = "is written too late";
		else if (old != new && u->scroll_begun < last_scan)
			fault = "scrolls too early";
		else if (old != new && u->scroll_done > scan)
			fault = "scrolls too late";
	}

	KUNIT_ASSERT_FALSE_MSG(u->test, fault, "line %u %s; offset %u to %u, pixel time %u",
			       line - 1, fault, u->old.offset, u->new.offset, u->pixel_time);
}

/* With the first visible line @lead_ns after the counter's 0, at both ends of the doubt. */
static void check_origin(struct update *u, u32 lead_ns)
{
	check_lines(u, u->schedule.wrap + lead_ns);
	check_lines(u, u->schedule.wrap + lead_ns + u->raster.doubt_ns);
}

static bool claims_both_origins(const struct update *u)
{
	return u->schedule.early - u->schedule.late > u->raster.doubt_ns;
}

static void check_origins(struct update *u)
{
	if (claims_both_origins(u) || u->raster.from_visible)
		check_origin(u, 0);
	if (claims_both_origins(u) || !u->raster.from_visible)
		check_origin(u, LEAD_NS);
}

/* Plans for a random moment. Returns false if there is no schedule, and checks it otherwise. */
static bool plan_and_check(struct update *u)
{
	u->now = u->raster.wrap + below(u, 4 * FRAME_NS);
	ssd1963_plan_divide(&u->plan, &u->raster, HEIGHT, u->pixel_time, u->rect_cost);
	if (!ssd1963_plan_schedule(&u->plan, &u->raster, u->now, &u->schedule))
		return false;

	KUNIT_ASSERT_EQ(u->test, (u32)(u->schedule.wrap - u->raster.wrap) % FRAME_NS, 0);
	KUNIT_ASSERT_GE(u->test, u->schedule.slack_ns, 250 * NSEC_PER_USEC);

	/* The two extremes that a schedule allows for: fast and prompt, and slow and late. */
	send(u, u->pixel_time - u->pixel_time / 8, 0, 0);
	check_origins(u);
	send(u, u->pixel_time + u->pixel_time / 32, u->rect_cost, u->schedule.slack_ns);
	check_origins(u);

	return true;
}

static struct gram_scroll random_scroll(struct update *u)
{
	u32 top = below(u, 2) ? below(u, HEIGHT) : 0;
	u32 height = below(u, 2) ? 1 + below(u, HEIGHT - top) : HEIGHT - top;

	return (struct gram_scroll){ top, height, below(u, 3) ? below(u, height) : 0 };
}

static void random_update(struct update *u)
{
	u32 i, rects = below(u, 9), row, width;

	u->raster.doubt_ns = LINE_NS + below(u, 500 * NSEC_PER_USEC);
	u->raster.from_visible = below(u, 2);
	u->rect_cost = 11 + below(u, 2000);
	u->old = random_scroll(u);
	u->new = below(u, 2) ? random_scroll(u) : u->old;
	if (!below(u, 4))
		u->new.offset = below(u, u->new.height);
	begin(u, 10000 + below(u, 30000));

	/* Each rectangle has columns of its own. */
	for (i = 0; i < rects; i++) {
		row = below(u, HEIGHT);
		width = WIDTH / rects;
		change(u, i * width, row, 1 + below(u, width), 1 + below(u, HEIGHT - row));
	}
	if (!rects && (!u->plan.scrolls || below(u, 2)))
		change(u, 0, 0, WIDTH, HEIGHT);
}

static void random_updates_land_in_one_frame(struct kunit *test)
{
	unsigned int i, both = 0, one = 0, scrolls = 0, divisions[SSD1963_DIVISIONS] = { };
	struct update *u = new_update(test);

	for (i = 0; i < 2000; i++) {
		random_update(u);
		if (!plan_and_check(u))
			continue;

		both += claims_both_origins(u);
		one += !claims_both_origins(u);
		scrolls += u->plan.scrolls;
		divisions[u->schedule.division - u->plan.divisions]++;
	}

	/* A planner that refuses some kind of update must not pass. */
	KUNIT_EXPECT_GT(test, both, 1000);
	KUNIT_EXPECT_GT(test, one, 50);
	KUNIT_EXPECT_GT(test, scrolls, 500);
	for (i = 0; i < SSD1963_DIVISIONS; i++)
		KUNIT_EXPECT_GT(test, divisions[i], 50);
}

static const struct picture_case {
	const char *name;
	u32 picture_us;
	bool undoes_scroll, fits;
} pictures[] = {
	{ "15 ms", 15000, false, true },
	{ "20 ms", 20000, false, true },
	{ "29.4 ms", 29400, false, true },
	{ "15 ms after a scroll", 15000, true, true },
	{ "20 ms after a scroll", 20000, true, true },
	{ "29.4 ms after a scroll", 29400, true, true },
	{ "34 ms is too slow", 34000, false, false },
	{ "34 ms after a scroll is too slow", 34000, true, false },
};

KUNIT_ARRAY_PARAM_DESC(pictures, pictures, name);

/* At many moments and from every scroll position, with a Pi 5's cost for a rectangle. */
static void whole_pictures_fit_unless_too_slow(struct kunit *test)
{
	const struct picture_case *picture = test->param_value;
	struct update *u = new_update(test);
	unsigned int i;

	u->raster.doubt_ns = 400 * NSEC_PER_USEC;
	u->rect_cost = 27;
	u->new = (struct gram_scroll){ .height = HEIGHT };

	for (i = 0; i < HEIGHT; i++) {
		u->raster.from_visible = below(u, 2);
		u->old = (struct gram_scroll){ 0, HEIGHT, picture->undoes_scroll ? i : 0 };
		begin(u, picture->picture_us);
		change(u, 0, 0, WIDTH, HEIGHT);
		KUNIT_ASSERT_EQ_MSG(test, plan_and_check(u), picture->fits, "from offset %u",
				    u->old.offset);
	}
}

static struct kunit_case ssd1963_plan_cases[] = {
	KUNIT_CASE_PARAM(whole_pictures_fit_unless_too_slow, pictures_gen_params),
	KUNIT_CASE(random_updates_land_in_one_frame),
	{ }
};

static struct kunit_suite ssd1963_plan_suite = {
	.name = "ssd1963_plan",
	.test_cases = ssd1963_plan_cases,
};

kunit_test_suite(ssd1963_plan_suite);
