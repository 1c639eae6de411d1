// SPDX-License-Identifier: GPL-2.0-only
/* The oracles of the fuzzer for change detection. */

#include "changes_chip.h"

void chip_init(struct chip *chip, unsigned int width, unsigned int height, unsigned int rect_cost)
{
	*chip = (struct chip){
		.cover.rect_cost = rect_cost,
		.by_rects = new_frame(width, height),
		.by_spans = new_frame(width, height),
		.rows = calloc(height, sizeof(u16)),
	};
}

void chip_fini(struct chip *chip)
{
	free(chip->by_rects.pixels);
	free(chip->by_spans.pixels);
	free(chip->rows);
}

static void lose_everything(struct chip *chip)
{
	size_t height = chip->by_rects.height, bytes = chip->by_rects.width * height * sizeof(u16);

	memset(chip->by_rects.pixels, 0x5a, bytes);
	memset(chip->by_spans.pixels, 0xa5, bytes);
	memset(chip->rows, 0xff, height * sizeof(u16));
}

static bool lies_within(const struct drm_rect *rect, const struct gram_frame *frame)
{
	return drm_rect_visible(rect) && rect->x1 >= 0 && rect->y1 >= 0 &&
	       rect->x2 <= (int)frame->width && rect->y2 <= (int)frame->height;
}

static void make_moves(struct gram_frame *ram, const struct gram_shadow *shadow)
{
	struct gram_frame old = new_frame(ram->width, ram->height);
	const struct gram_move *move;
	struct drm_rect from;
	int y;

	memcpy(old.pixels, ram->pixels, ram->width * ram->height * sizeof(u16));
	for (move = shadow->moves; move < shadow->moves + shadow->num_moves; move++) {
		from = move->to;
		drm_rect_translate(&from, -move->dx, -move->dy);
		assert(lies_within(&move->to, ram) && lies_within(&from, ram));
		for (y = from.y1; y < from.y2; y++)
			memcpy(gram_pixel(ram, move->to.x1, y + move->dy),
			       gram_pixel(&old, from.x1, y), drm_rect_width(&from) * sizeof(u16));
	}
	free(old.pixels);
}

/* A chip with a scroll area is given that area alone. On any other, a line keeps its row. */
static void scroll(struct chip *chip, const struct gram_shadow *shadow)
{
	const struct gram_scroll *area = &shadow->scroll;
	unsigned int height = shadow->frame.height, line;

	assert(area->top < height && area->height <= height - area->top);
	assert(area->offset < area->height);
	assert(shadow->ability == GRAM_SCROLLS || !area->offset);
	for (line = 0; line < height; line++)
		chip->rows[line] = line < area->top || line >= area->top + area->height ? line :
				   area->top + (line - area->top + area->offset) % area->height;
}

static void check_rows(const struct chip *chip, const struct gram_shadow *shadow)
{
	unsigned int height = shadow->frame.height, line, row;
	bool *shown = calloc(height, sizeof(*shown));

	for (line = 0; line < height; line++) {
		row = chip->rows[line];
		assert(row < height && !shown[row] && row == shadow->rows[line]);
		shown[row] = true;
	}
	free(shown);
}

/* Each pixel that differs is marked and counted, and no other unless RAM is unknown. */
static void check_marks(const struct chip *chip, const struct gram_shadow *shadow, bool known)
{
	const struct gram_frame *frame = &shadow->frame;
	unsigned int row, x, count, total = 0;

	for (row = 0; row < frame->height; row++) {
		const u16 *old = gram_pixel(&chip->by_spans, 0, row);
		const unsigned long *mask = gram_shadow_mask(shadow, row);
		const u16 *new = gram_pixel(frame, 0, row);

		for (x = 0, count = 0; shadow->counts[row] && x < frame->width; x++) {
			bool marked = mask[BIT_WORD(x)] >> x % BITS_PER_LONG & 1;

			assert(marked == (!known || old[x] != new[x]));
			count += marked;
		}
		assert(count == shadow->counts[row]);
		total += count;
	}
	assert(total == shadow->changed);
}

static void copy(struct gram_frame *ram, const struct gram_frame *frame, int x1, int x2, int row)
{
	assert(x1 >= 0 && x1 < x2 && x2 <= (int)ram->width && row >= 0 && row < (int)ram->height);
	memcpy(gram_pixel(ram, x1, row), gram_pixel(frame, x1, row), (x2 - x1) * sizeof(u16));
}

/* Returns what the spans would cost as rectangles. */
static unsigned int write_spans(struct chip *chip, const struct gram_shadow *shadow)
{
	unsigned int row, cost = 0, promised;
	struct gram_spans spans;
	int x1, x2, end;

	for (row = 0; row < shadow->frame.height; row++) {
		if (!shadow->counts[row])
			continue;

		gram_spans_init(&spans, gram_shadow_mask(shadow, row), shadow->frame.width,
				chip->cover.rect_cost);
		promised = gram_spans_cost(&spans);
		for (x2 = 0, end = 0; gram_spans_next(&spans, &x1, &x2); end = x2) {
			assert(!end || x1 > end + (int)spans.gap);
			copy(&chip->by_spans, &shadow->frame, x1, x2, row);
			promised -= x2 - x1 + spans.gap;
			cost += x2 - x1 + chip->cover.rect_cost;
		}
		assert(!promised);
	}

	return cost;
}

static int write_rect(struct gram_cover *cover, const struct gram_frame *frame,
		      const struct drm_rect *rect)
{
	struct chip *chip = (struct chip *)cover;
	int row;

	if (++chip->writes == chip->failing_write)
		return -EIO;

	assert(rect->y1 < rect->y2);
	for (row = rect->y1; row < rect->y2; row++)
		copy(&chip->by_rects, frame, rect->x1, rect->x2, row);
	chip->cost += drm_rect_width(rect) * drm_rect_height(rect) + cover->rect_cost;

	return 0;
}

static bool shows(const struct chip *chip, const struct gram_frame *ram,
		  const struct gram_frame *wanted)
{
	unsigned int line;

	for (line = 0; line < wanted->height; line++)
		if (memcmp(gram_pixel(ram, 0, chip->rows[line]), gram_pixel(wanted, 0, line),
			   wanted->width * sizeof(u16)))
			return false;

	return true;
}

/* Sends the shadow's changes, as a driver would. Returns whether RAM is known afterwards. */
bool chip_update(struct chip *chip, const struct gram_shadow *shadow,
		 const struct gram_frame *wanted, bool known, unsigned int failing_write)
{
	unsigned int cost_of_spans;
	int error;

	if (!known)
		lose_everything(chip);
	assert(shadow->num_moves <= GRAM_MAX_MOVES);
	assert(!shadow->num_moves || (known && shadow->ability == GRAM_COMPOSES));
	if (shadow->moved) {
		scroll(chip, shadow);
		make_moves(&chip->by_rects, shadow);
		make_moves(&chip->by_spans, shadow);
	}
	check_rows(chip, shadow);
	check_marks(chip, shadow, known);

	cost_of_spans = write_spans(chip, shadow);
	assert(shows(chip, &chip->by_spans, wanted));

	chip->cost = 0;
	chip->writes = 0;
	chip->failing_write = failing_write;
	error = gram_cover_changes(&chip->cover, shadow, write_rect);
	if (failing_write && chip->writes >= failing_write) {
		assert(error == -EIO && chip->writes == failing_write);
		return false;
	}

	assert(!error && shows(chip, &chip->by_rects, wanted));
	assert(chip->cost <= cost_of_spans);

	return true;
}
