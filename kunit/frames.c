// SPDX-License-Identifier: GPL-2.0-only

#include "frames.h"

struct gram_frame frame_create(struct kunit *test, unsigned int width, unsigned int height)
{
	u16 *pixels = kunit_kcalloc(test, width * height, sizeof(u16), GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, pixels);

	return (struct gram_frame){ pixels, width, height };
}

struct frames *frames_create(struct kunit *test, unsigned int width, unsigned int height,
			     enum gram_ability ability)
{
	struct frames *f = kunit_kzalloc(test, sizeof(*f), GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, f);
	test->priv = f;
	f->wanted = frame_create(test, width, height);
	f->scratch = frame_create(test, width, height);
	prandom_seed_state(&f->random, width * 1963 + height + ability);

	KUNIT_ASSERT_EQ(test, gram_shadow_init(&f->shadow, width, height, ability), 0);
	gram_shadow_replace(&f->shadow, &f->wanted);

	return f;
}

void frames_exit(struct kunit *test)
{
	struct frames *f = test->priv;

	if (f)
		gram_shadow_fini(&f->shadow);
}

void frames_update(struct frames *f)
{
	gram_shadow_update(&f->shadow, &f->wanted, 0, f->wanted.height);
}

u32 frames_below(struct frames *f, u32 limit)
{
	return prandom_u32_state(&f->random) % limit;
}

void frames_noise(struct frames *f, int top, int bottom)
{
	prandom_bytes_state(&f->random, gram_pixel(&f->wanted, 0, top),
			    (bottom - top) * f->wanted.width * sizeof(u16));
}

/* Every pixel of the rectangle will differ. */
void frames_change(struct frames *f, const struct drm_rect *rect)
{
	int x, y;

	for (y = rect->y1; y < rect->y2; y++)
		for (x = rect->x1; x < rect->x2; x++)
			++*gram_pixel(&f->wanted, x, y);
}

/* Moves the area's contents to the right and down. Noise comes in. */
void frames_move(struct frames *f, const struct drm_rect *area, int dx, int dy)
{
	struct drm_rect to = *area;
	int y;

	memcpy(f->scratch.pixels, f->wanted.pixels,
	       f->wanted.width * f->wanted.height * sizeof(u16));
	for (y = area->y1; y < area->y2; y++)
		prandom_bytes_state(&f->random, gram_pixel(&f->wanted, area->x1, y),
				    drm_rect_width(area) * sizeof(u16));

	drm_rect_translate(&to, dx, dy);
	if (!drm_rect_intersect(&to, area))
		return;

	for (y = to.y1; y < to.y2; y++)
		memcpy(gram_pixel(&f->wanted, to.x1, y),
		       gram_pixel(&f->scratch, to.x1 - dx, y - dy),
		       drm_rect_width(&to) * sizeof(u16));
}

/* Moves the area's contents up, or down if @distance is negative. */
void frames_scroll(struct frames *f, const struct drm_rect *area, int distance)
{
	frames_move(f, area, 0, -distance);
}

static struct drm_rect random_rect(struct frames *f, int size)
{
	int width = f->wanted.width, height = f->wanted.height;
	int x = frames_below(f, width), y = frames_below(f, height);
	int x2 = x + 1 + frames_below(f, size), y2 = y + 1 + frames_below(f, size);

	return (struct drm_rect){ x, y, min(x2, width), min(y2, height) };
}

/* Blocks, scrolls of any area, moves that overlap, stripes that repeat, blank lines and noise. */
void frames_change_at_random(struct frames *f)
{
	int width = f->wanted.width, height = f->wanted.height, count, y;
	struct drm_rect rect = random_rect(f, 2 * height);

	switch (frames_below(f, 16)) {
	case 0:
		frames_noise(f, rect.y1, rect.y2);
		break;
	case 1:
		count = 1 + frames_below(f, 5);
		for (y = rect.y1; y < rect.y2; y++)
			memset16(gram_pixel(&f->wanted, 0, y), y % count, width);
		break;
	case 2:
		for (y = frames_below(f, 2); y < height; y += 2 + frames_below(f, 3))
			frames_change(f, &(struct drm_rect){ rect.x1, y, rect.x2, y + 1 });
		break;
	case 3 ... 5:
		y = 1 + frames_below(f, 30);
		for (count = frames_below(f, 1 << frames_below(f, 8)); count >= 0; count--) {
			rect = random_rect(f, y);
			frames_change(f, &rect);
		}
		break;
	case 6 ... 9:
		for (count = frames_below(f, 4); count >= 0; count--) {
			rect = random_rect(f, 2 * width);
			rect.x1 /= 2;
			rect.y1 /= 2;
			y = frames_below(f, 2) ? (int)frames_below(f, 21) - 10 : 0;
			frames_move(f, &rect, (int)frames_below(f, 41) - 20, y);
		}
		break;
	default:
		if (frames_below(f, 4))
			drm_rect_init(&rect, 0, rect.y1 / 2, width, rect.y2 - rect.y1 / 2);
		frames_scroll(f, &rect, (int)frames_below(f, 21) - 10);
		break;
	}
}
