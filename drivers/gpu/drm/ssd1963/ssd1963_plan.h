/* SPDX-License-Identifier: GPL-2.0-only */
/* When to send each part of an update, so that no frame shows only some of it. */
#ifndef SSD1963_PLAN_H
#define SSD1963_PLAN_H

#include <linux/ktime.h>

#include "../gram/gram_shadow.h"

#define SSD1963_MAX_PIECES	1024
/* An update is sent whole, or in bands of a quarter or a 32nd of the panel's height. */
#define SSD1963_DIVISIONS	3
#define SSD1963_MAX_BANDS	32
#define SSD1963_MAX_STEPS	(SSD1963_MAX_BANDS + 1)
/* Times for a pixel are in 256ths of a nanosecond. */
#define SSD1963_PIXEL_SHIFT	8

/**
 * struct ssd1963_raster - the chip's scan of the panel
 * @frame_ns: the time of a frame
 * @line_ns: the time of a line
 * @lead_ns: the time from the start of the sync pulse to the first visible line
 * @wrap: the earliest time at which the chip's line counter may have been 0, in some frame
 * @doubt_ns: how much later that may have been
 * @from_visible: the counter is more likely 0 at the first visible line than at the sync pulse
 */
struct ssd1963_raster {
	u32 frame_ns;
	u32 line_ns;
	u32 lead_ns;
	ktime_t wrap;
	u32 doubt_ns;
	bool from_visible;
};

/**
 * struct ssd1963_piece - changed pixels in rows that consecutive lines show
 * @x: the first column
 * @width: the number of columns
 * @row: the first row of RAM
 * @height: the number of rows
 * @line: the line that shows @row after the update
 * @old_line: the line that shows it before
 */
struct ssd1963_piece {
	u16 x, width;
	u16 row, height;
	u16 line, old_line;
};

/**
 * struct ssd1963_step - a band of lines to write, or the scroll
 * @scroll: it is the scroll
 * @top: its first line
 * @bottom: the line after its last
 * @earliest: if it starts before this, the previous frame shows some of it
 * @latest: if it starts after this, its own frame lacks some of it
 * @duration: how long it takes at most
 *
 * The times are in ns, from the first visible line of the frame that is to show the update.
 */
struct ssd1963_step {
	bool scroll;
	u16 top, bottom;
	s64 earliest, latest, duration;
};

/* The steps, in the order in which they must have ended. */
struct ssd1963_division {
	unsigned int count;
	struct ssd1963_step steps[SSD1963_MAX_STEPS];
};

/**
 * struct ssd1963_schedule - one way to send an update
 * @division: its steps, of which there is at least one
 * @order: the order in which to take them; see ssd1963_step()
 * @wrap: when the line counter is 0 in the frame that is to show the update
 * @early: the latest time at which that frame's first visible line may be scanned
 * @late: the earliest such time
 * @slack_ns: by how much the sender may fall behind
 *
 * So a step may start from @early + its earliest, until @late + its latest.
 */
struct ssd1963_schedule {
	const struct ssd1963_division *division;
	u8 order[SSD1963_MAX_STEPS];
	ktime_t wrap;
	ktime_t early;
	ktime_t late;
	s64 slack_ns;
};

/**
 * struct ssd1963_plan - an update, cut into steps
 * @old: the scroll area before the update
 * @new: the scroll area after it
 * @count: the number of @pieces
 * @pieces: in the order of their lines, once ssd1963_plan_divide() has run
 * @scrolls: some line will show another row
 * @divisions: from the coarsest to the finest
 */
struct ssd1963_plan {
	struct gram_scroll old;
	struct gram_scroll new;
	unsigned int count;
	struct ssd1963_piece pieces[SSD1963_MAX_PIECES];
	bool scrolls;
	struct ssd1963_division divisions[SSD1963_DIVISIONS];
};

/* A schedule with this much slack survives the usual delays of a task. */
#define SSD1963_AMPLE_SLACK_NS	(2 * NSEC_PER_MSEC)

void ssd1963_plan_init(struct ssd1963_plan *plan, const struct gram_scroll *old,
		       const struct gram_scroll *new);
int ssd1963_plan_add(struct ssd1963_plan *plan, const struct drm_rect *rect);
void ssd1963_plan_divide(struct ssd1963_plan *plan, const struct ssd1963_raster *raster,
			 unsigned int height, u32 pixel_time, unsigned int rect_cost);
bool ssd1963_plan_schedule(const struct ssd1963_plan *plan, const struct ssd1963_raster *raster,
			   ktime_t now, struct ssd1963_schedule *schedule);
s64 ssd1963_schedule_slack(const struct ssd1963_schedule *schedule, ktime_t now);

static inline const struct ssd1963_step *ssd1963_step(const struct ssd1963_schedule *schedule,
						      unsigned int index)
{
	return &schedule->division->steps[schedule->order[index]];
}

/* The rows of @piece that lie in @band. Returns false if there are none. */
static inline bool ssd1963_piece_clip(const struct ssd1963_piece *piece,
				      const struct ssd1963_step *band, struct drm_rect *rect)
{
	int top = max(piece->line, band->top);
	int bottom = min_t(int, piece->line + piece->height, band->bottom);

	drm_rect_init(rect, piece->x, piece->row + top - piece->line, piece->width, bottom - top);

	return top < bottom;
}

#endif
