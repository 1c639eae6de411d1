// SPDX-License-Identifier: GPL-2.0-only
/*
 * Plans an update so that it does not tear (datasheet 7.1.5). No function here uses the bus.
 *
 * A frame shows all of an update, and the one before it none, if each row is written
 * after the scan has left it in the earlier frame, and before the scan comes back. So
 * the writes trail the scan, and a whole picture may take nearly two frames. A scroll
 * has to fall between the two scans of its area.
 */

#include <linux/bitmap.h>
#include <linux/math64.h>
#include <linux/sched.h>
#include <linux/sort.h>

#include "ssd1963_plan.h"

/* Less than this is used up by waking the task. */
#define SSD1963_LEAST_SLACK_NS	(250 * NSEC_PER_USEC)
/* The bus may be faster than it was measured to be by the first fraction, or slower. */
#define SSD1963_FASTER		8
#define SSD1963_SLOWER		32
/* The frame that is being scanned, and the next two. */
#define SSD1963_FRAMES		3

static const u8 ssd1963_band_counts[SSD1963_DIVISIONS] = { 1, 4, SSD1963_MAX_BANDS };

static bool ssd1963_scrolls_differ(const struct gram_scroll *a, const struct gram_scroll *b)
{
	return a->offset != b->offset ||
	       (a->offset && (a->top != b->top || a->height != b->height));
}

void ssd1963_plan_init(struct ssd1963_plan *plan, const struct gram_scroll *old,
		       const struct gram_scroll *new)
{
	plan->old = *old;
	plan->new = *new;
	plan->scrolls = ssd1963_scrolls_differ(old, new);
	plan->count = 0;
}

/* Returns the line that shows @row, and lowers @end to the row at which the lines jump. */
static unsigned int ssd1963_line_of(const struct gram_scroll *scroll, unsigned int row,
				    unsigned int *end)
{
	unsigned int first = scroll->top + scroll->offset, bottom = scroll->top + scroll->height;

	if (!scroll->offset || row >= bottom)
		return row;

	if (row < scroll->top) {
		*end = min(*end, scroll->top);
		return row;
	}
	if (row < first) {
		*end = min(*end, first);
		return row + scroll->height - scroll->offset;
	}
	*end = min(*end, bottom);

	return row - scroll->offset;
}

/* Adds a rectangle of rows. Returns 0, or -ENOSPC if the plan is full. */
int ssd1963_plan_add(struct ssd1963_plan *plan, const struct drm_rect *rect)
{
	struct ssd1963_piece *piece;
	unsigned int row, end;

	for (row = rect->y1; row < rect->y2; row = end) {
		if (plan->count == SSD1963_MAX_PIECES)
			return -ENOSPC;

		end = rect->y2;
		piece = &plan->pieces[plan->count++];
		piece->line = ssd1963_line_of(&plan->new, row, &end);
		piece->old_line = ssd1963_line_of(&plan->old, row, &end);
		piece->x = rect->x1;
		piece->width = drm_rect_width(rect);
		piece->row = row;
		piece->height = end - row;
	}

	return 0;
}

/* The bus's speed, and how far a band has got, in pixels. */
struct ssd1963_pace {
	const struct ssd1963_raster *raster;
	u32 fast_time, slow_time;
	u32 pixels, overhead;
};

static s64 ssd1963_pixels_ns(u32 pixels, u32 time)
{
	return mul_u32_u32(pixels, time) >> SSD1963_PIXEL_SHIFT;
}

/* Narrows @band's times to suit a row of @piece, which follows @before of the piece's pixels. */
static void ssd1963_fit_row(struct ssd1963_step *band, const struct ssd1963_pace *pace,
			    const struct ssd1963_piece *piece, unsigned int row, u32 before)
{
	const struct ssd1963_raster *raster = pace->raster;
	unsigned int index = row - piece->row;
	s64 left = (s64)(piece->old_line + index + 1) * raster->line_ns - raster->frame_ns;
	s64 back = (s64)(piece->line + index) * raster->line_ns;
	u32 begun = pace->pixels + before, done = begun + pace->overhead + piece->width;

	band->earliest = max(band->earliest, left - ssd1963_pixels_ns(begun, pace->fast_time));
	band->latest = min(band->latest, back - ssd1963_pixels_ns(done, pace->slow_time));
}

/* Returns false if the band has no pixels. */
static bool ssd1963_time_band(const struct ssd1963_plan *plan, struct ssd1963_step *band,
			      struct ssd1963_pace pace, unsigned int rect_cost)
{
	const struct ssd1963_piece *piece, *end = plan->pieces + plan->count;
	struct drm_rect rect;
	u32 pixels;

	band->earliest = S64_MIN;
	band->latest = S64_MAX;

	for (piece = plan->pieces; piece < end && piece->line < band->bottom; piece++) {
		if (!ssd1963_piece_clip(piece, band, &rect))
			continue;

		/* The scan and the bus are both steady, so the rows between need no look. */
		pixels = piece->width * drm_rect_height(&rect);
		pace.overhead += rect_cost;
		ssd1963_fit_row(band, &pace, piece, rect.y1, 0);
		ssd1963_fit_row(band, &pace, piece, rect.y2 - 1, pixels - piece->width);
		pace.pixels += pixels;
	}
	band->duration = ssd1963_pixels_ns(pace.pixels + pace.overhead, pace.slow_time);

	return pace.pixels;
}

static void ssd1963_time_scroll(const struct ssd1963_plan *plan, struct ssd1963_step *step,
				const struct ssd1963_pace *pace, unsigned int rect_cost)
{
	/* An area without an offset moves no line. */
	const struct gram_scroll *a = plan->old.offset ? &plan->old : &plan->new;
	const struct gram_scroll *b = plan->new.offset ? &plan->new : &plan->old;
	const struct ssd1963_raster *raster = pace->raster;

	step->scroll = true;
	step->top = min(a->top, b->top);
	step->bottom = max(a->top + a->height, b->top + b->height);
	step->duration = ssd1963_pixels_ns(rect_cost, pace->slow_time);
	/* A line has chosen its row once it has begun. */
	step->earliest = (s64)(step->bottom - 1) * raster->line_ns - raster->frame_ns;
	step->latest = (s64)step->top * raster->line_ns - step->duration;
}

static int ssd1963_compare_pieces(const void *a, const void *b)
{
	const struct ssd1963_piece *first = a, *second = b;

	return first->line - second->line;
}

static int ssd1963_compare_steps(const void *a, const void *b)
{
	const struct ssd1963_step *first = a, *second = b;
	s64 later_ns = first->latest + first->duration - second->latest - second->duration;

	return (later_ns > 0) - (later_ns < 0);
}

/**
 * ssd1963_plan_divide - cut the pieces into bands, and find the times that suit each
 * @plan: the plan, with all its pieces
 * @raster: the scan; its phase is not used
 * @height: the panel's number of lines
 * @pixel_time: what a pixel takes on the bus; see SSD1963_PIXEL_SHIFT
 * @rect_cost: how many pixels take as long as starting a rectangle does
 */
void ssd1963_plan_divide(struct ssd1963_plan *plan, const struct ssd1963_raster *raster,
			 unsigned int height, u32 pixel_time, unsigned int rect_cost)
{
	const struct ssd1963_pace pace = {
		.raster = raster,
		.fast_time = pixel_time - pixel_time / SSD1963_FASTER,
		.slow_time = pixel_time + pixel_time / SSD1963_SLOWER,
	};
	struct ssd1963_division *division;
	struct ssd1963_step *band;
	unsigned int i, top, lines;

	sort(plan->pieces, plan->count, sizeof(*plan->pieces), ssd1963_compare_pieces, NULL);

	for (i = 0; i < SSD1963_DIVISIONS; i++) {
		division = &plan->divisions[i];
		division->count = 0;
		lines = DIV_ROUND_UP(height, ssd1963_band_counts[i]);

		for (top = plan->count ? plan->pieces->line : height; top < height; top += lines) {
			band = &division->steps[division->count];
			*band = (struct ssd1963_step){ .top = top, .bottom = top + lines };
			division->count += ssd1963_time_band(plan, band, pace, rect_cost);
			cond_resched();
		}

		if (plan->scrolls)
			ssd1963_time_scroll(plan, &division->steps[division->count++], &pace,
					    rect_cost);
		sort(division->steps, division->count, sizeof(*band), ssd1963_compare_steps, NULL);
	}
}

/* When @step starts, for a sender that is ready at @now. */
static ktime_t ssd1963_step_start(const struct ssd1963_schedule *schedule,
				  const struct ssd1963_step *step, ktime_t now)
{
	return max(now, schedule->early + step->earliest);
}

/* The last time at which @step can start and still have the least slack. */
static ktime_t ssd1963_deadline(const struct ssd1963_schedule *schedule,
				const struct ssd1963_step *step)
{
	return schedule->late + step->latest - SSD1963_LEAST_SLACK_NS;
}

/* By how much a sender that is ready at @now may fall behind. Negative if it is too late. */
s64 ssd1963_schedule_slack(const struct ssd1963_schedule *schedule, ktime_t now)
{
	const struct ssd1963_step *step;
	s64 slack_ns = S64_MAX;
	unsigned int i;

	for (i = 0; i < schedule->division->count; i++) {
		step = ssd1963_step(schedule, i);
		now = ssd1963_step_start(schedule, step, now);
		slack_ns = min(slack_ns, schedule->late + step->latest - now);
		now += step->duration;
	}

	return slack_ns;
}

/* What is done until the most urgent step may start. */
enum ssd1963_fill {
	/* A sender that wakes too late has then changed nothing, and can take the next frame. */
	SSD1963_FILL_NOTHING,
	/* Other steps that end by then. */
	SSD1963_FILL_WAIT,
	/* Other steps that leave time for all the more urgent ones. */
	SSD1963_FILL_SLACK,
	SSD1963_FILLS
};

static void ssd1963_order_steps(struct ssd1963_schedule *trial, ktime_t now, enum ssd1963_fill fill)
{
	const struct ssd1963_step *steps = trial->division->steps;
	unsigned int count = trial->division->count, i, next, other;
	DECLARE_BITMAP(left, SSD1963_MAX_STEPS);
	ktime_t start, limit, other_start;
	s64 ahead_ns;

	bitmap_fill(left, SSD1963_MAX_STEPS);
	for (i = 0; i < count; i++) {
		next = find_first_bit(left, count);
		start = ssd1963_step_start(trial, &steps[next], now);
		limit = fill == SSD1963_FILL_WAIT ? start : ssd1963_deadline(trial, &steps[next]);
		ahead_ns = steps[next].duration;

		/* Of the others that fit, the one that can start first. */
		for (other = next + 1; fill && now < start && other < count; other++) {
			if (!test_bit(other, left))
				continue;

			other_start = ssd1963_step_start(trial, &steps[other], now);
			if (other_start < start && other_start + steps[other].duration <= limit) {
				next = other;
				start = other_start;
			}

			/* A less urgent step must leave time for this one too. */
			if (fill == SSD1963_FILL_SLACK)
				limit = min(limit,
					    ssd1963_deadline(trial, &steps[other]) - ahead_ns);
			ahead_ns += steps[other].duration;
		}

		trial->order[i] = next;
		__clear_bit(next, left);
		now = ssd1963_step_start(trial, &steps[next], now) + steps[next].duration;
	}
}

static bool ssd1963_choose_order(struct ssd1963_schedule *trial, ktime_t now)
{
	enum ssd1963_fill fill;

	for (fill = SSD1963_FILL_NOTHING; fill < SSD1963_FILLS; fill++) {
		ssd1963_order_steps(trial, now, fill);
		trial->slack_ns = ssd1963_schedule_slack(trial, now);
		if (trial->slack_ns >= SSD1963_LEAST_SLACK_NS)
			return true;
	}

	return false;
}

/* More bands cost more commands and more sleeps, so they have to gain slack that is needed. */
static bool ssd1963_choose_division(const struct ssd1963_plan *plan, struct ssd1963_schedule *trial,
				    ktime_t now, struct ssd1963_schedule *best)
{
	s64 to_beat_ns = 0;
	unsigned int i;

	for (i = 0; i < SSD1963_DIVISIONS; i++) {
		trial->division = &plan->divisions[i];
		if (!ssd1963_choose_order(trial, now) || trial->slack_ns < to_beat_ns)
			continue;

		*best = *trial;
		if (trial->slack_ns >= SSD1963_AMPLE_SLACK_NS)
			return true;
		to_beat_ns = trial->slack_ns + SSD1963_LEAST_SLACK_NS;
	}

	return to_beat_ns;
}

/* The first visible line comes between @least_ns and @most_ns after the counter's 0. */
static bool ssd1963_choose_frame(const struct ssd1963_plan *plan,
				 const struct ssd1963_raster *raster, u32 least_ns, u32 most_ns,
				 ktime_t now, struct ssd1963_schedule *schedule)
{
	u64 frames = div_u64(now - raster->wrap, raster->frame_ns);
	struct ssd1963_schedule trial = { };
	unsigned int i;

	for (i = 0; i < SSD1963_FRAMES; i++) {
		trial.wrap = raster->wrap + (frames + i) * raster->frame_ns;
		trial.early = trial.wrap + raster->doubt_ns + most_ns;
		trial.late = trial.wrap + least_ns;
		if (ssd1963_choose_division(plan, &trial, now, schedule))
			return true;
	}

	return false;
}

/**
 * ssd1963_plan_schedule - find the first frame that can show all of an update
 * @plan: an update that changes something, after ssd1963_plan_divide()
 * @raster: the scan, whose wrap is not after @now
 * @now: when sending could start
 * @schedule: the result
 *
 * The datasheet does not say where the line counter starts. Most schedules suit both
 * readings. One for a scroll of the whole panel may not, and takes the likelier.
 *
 * Return: false if the update tears whenever it is sent.
 */
bool ssd1963_plan_schedule(const struct ssd1963_plan *plan, const struct ssd1963_raster *raster,
			   ktime_t now, struct ssd1963_schedule *schedule)
{
	u32 likely_ns = raster->from_visible ? 0 : raster->lead_ns;

	return ssd1963_choose_frame(plan, raster, 0, raster->lead_ns, now, schedule) ||
	       ssd1963_choose_frame(plan, raster, likely_ns, likely_ns, now, schedule);
}
