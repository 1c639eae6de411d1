// SPDX-License-Identifier: GPL-2.0-only
/*
 * Times change detection and a chip's planning beside the kernel's conversion of the same frame.
 *
 * Set width, height and ability (an enum gram_ability) in /sys/kernel/debug/changes-timer,
 * and open "frames". Each write is an XRGB8888 frame. A read then gives both times in ns,
 * and how many pixels differ from the frame before.
 */

#include <linux/debugfs.h>
#include <linux/iosys-map.h>
#include <linux/module.h>
#include <linux/slab.h>
#include <linux/uaccess.h>

#include <drm/drm_format_helper.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>

#include "../gram/gram_rects.h"

/* The driver exports nothing. */
#include "../bt81x/bt81x_boxes.c"
#include "../bt81x/bt81x_compose.c"
#include "../bt81x/bt81x_layout.c"
#include "../bt81x/bt81x_plan.c"
#include "../bt81x/bt81x_ram.c"

/* A shadow can take a frame only once, so several go in step, and the fastest counts. */
#define RUNS	5

struct timer {
	struct drm_framebuffer fb;
	struct drm_format_conv_state conversion;
	struct gram_frame wanted;
	struct gram_shadow shadows[RUNS];
	struct bt81x_compositor compositors[RUNS];
	struct gram_cover cover;
	void *source;
	bool started;
	u64 convert_ns, find_ns;
	unsigned int differing;
};

static struct dentry *folder;
static u32 width, height, ability;

static void convert(struct timer *timer)
{
	struct drm_rect all = DRM_RECT_INIT(0, 0, timer->wanted.width, timer->wanted.height);
	struct iosys_map from = IOSYS_MAP_INIT_VADDR(timer->source);
	struct iosys_map to = IOSYS_MAP_INIT_VADDR(timer->wanted.pixels);

#ifdef COMPAT_RGB565_SWAB
	drm_fb_xrgb8888_to_rgb565(&to, NULL, &from, &timer->fb, &all, &timer->conversion, false);
#else
	drm_fb_xrgb8888_to_rgb565(&to, NULL, &from, &timer->fb, &all, &timer->conversion);
#endif
}

static int discard(struct gram_cover *cover, const struct gram_frame *frame,
		   const struct drm_rect *rect)
{
	return 0;
}

/* All that the BT81x's driver does for a flip, but to deflate and to send. */
static int compose(struct bt81x_compositor *comp)
{
	const struct bt81x_piece *piece;
	int y, stride = bt81x_width(comp);

	if (!bt81x_compose(comp))
		return -ENOSPC;

	for (piece = comp->fresh.pieces; piece < bt81x_end(&comp->fresh); piece++) {
		bt81x_plan_rows(&comp->plan, piece);
		for (y = piece->rect.y1; y < piece->rect.y2; y++)
			bt81x_ram_store(&comp->plan.ram, bt81x_row_start(piece, stride, y),
					gram_pixel(comp->plan.frame, piece->rect.x1, y),
					drm_rect_width(&piece->rect));
	}
	bt81x_compositor_advance(comp);
	comp->leaving = 0;

	return 0;
}

static int find(struct timer *timer, int run)
{
	struct gram_shadow *shadow = &timer->shadows[run];

	if (timer->started)
		gram_shadow_update(shadow, &timer->wanted, 0, timer->wanted.height);
	else
		gram_shadow_replace(shadow, &timer->wanted);

	if (!shadow->changed && !shadow->moved)
		return 0;
	if (shadow->ability == GRAM_COMPOSES)
		return compose(&timer->compositors[run]);

	return gram_cover_changes(&timer->cover, shadow, discard);
}

static unsigned int count_differences(const struct timer *timer)
{
	const struct gram_shadow *shadow = &timer->shadows[0];
	DECLARE_BITMAP(mask, GRAM_MAX_WIDTH);
	unsigned int y, count = 0;

	for (y = 0; y < timer->wanted.height; y++)
		count += gram_mask_differences(mask, gram_pixel(&shadow->frame, 0, shadow->rows[y]),
					       gram_pixel(&timer->wanted, 0, y),
					       timer->wanted.width);

	return count;
}

static ssize_t frames_write(struct file *file, const char __user *data, size_t count, loff_t *pos)
{
	struct timer *timer = file->private_data;
	u64 start, converted;
	int run, ret;

	if (count != timer->fb.pitches[0] * timer->wanted.height)
		return -EINVAL;
	if (copy_from_user(timer->source, data, count))
		return -EFAULT;

	convert(timer);
	timer->differing = count_differences(timer);

	timer->convert_ns = U64_MAX;
	timer->find_ns = U64_MAX;
	for (run = 0; run < RUNS; run++) {
		start = ktime_get_ns();
		convert(timer);
		converted = ktime_get_ns();
		ret = find(timer, run);
		if (ret)
			return ret;
		timer->find_ns = min(timer->find_ns, ktime_get_ns() - converted);
		timer->convert_ns = min(timer->convert_ns, converted - start);
	}
	timer->started = true;

	return count;
}

static ssize_t frames_read(struct file *file, char __user *data, size_t count, loff_t *pos)
{
	struct timer *timer = file->private_data;
	loff_t start = 0;
	char text[64];

	return simple_read_from_buffer(data, count, &start, text,
				       scnprintf(text, sizeof(text), "%llu %llu %u\n",
						 timer->convert_ns, timer->find_ns,
						 timer->differing));
}

static int frames_release(struct inode *inode, struct file *file)
{
	struct timer *timer = file->private_data;
	int run;

	for (run = 0; run < RUNS; run++) {
		bt81x_compositor_fini(&timer->compositors[run]);
		gram_shadow_fini(&timer->shadows[run]);
	}
	drm_format_conv_state_release(&timer->conversion);
	kvfree(timer->wanted.pixels);
	kvfree(timer->source);
	kvfree(timer);

	return 0;
}

static int init_run(struct timer *timer, int run)
{
	struct bt81x_compositor *comp = &timer->compositors[run];
	int ret;

	ret = gram_shadow_init(&timer->shadows[run], width, height, ability);
	if (ret || ability != GRAM_COMPOSES)
		return ret;
	if (width * height > BT81X_RAM_PIXELS)
		return -EINVAL;

	/* Single SPI and a fast coprocessor, so that every method is weighed. */
	comp->plan.prices = (struct bt81x_prices){
		.start = 16, .copy = 20, .fill = 20, .inflate = 100,
	};

	return bt81x_compositor_init(comp, &timer->shadows[run], width, height, BT81X_MAX_PIECES);
}

static int frames_open(struct inode *inode, struct file *file)
{
	struct timer *timer;
	int run, ret;

	if (!width || width > GRAM_MAX_WIDTH || !height || height > GRAM_MAX_WIDTH ||
	    ability > GRAM_COMPOSES)
		return -EINVAL;

	timer = kvzalloc(sizeof(*timer), GFP_KERNEL);
	if (!timer)
		return -ENOMEM;
	file->private_data = timer;

	drm_format_conv_state_init(&timer->conversion);
	timer->fb.format = drm_format_info(DRM_FORMAT_XRGB8888);
	timer->fb.pitches[0] = width * sizeof(u32);
	/* The SSD1963 on GPIOs, whose rectangles are the cheapest and so the most numerous. */
	timer->cover.rect_cost = 11;
	timer->source = kvcalloc(height, timer->fb.pitches[0], GFP_KERNEL);
	timer->wanted = (struct gram_frame){ kvcalloc(height, width * sizeof(u16), GFP_KERNEL),
					     width, height };

	ret = timer->source && timer->wanted.pixels ? 0 : -ENOMEM;
	for (run = 0; !ret && run < RUNS; run++)
		ret = init_run(timer, run);
	if (ret)
		frames_release(inode, file);

	return ret;
}

static const struct file_operations frames_fops = {
	.owner = THIS_MODULE,
	.open = frames_open,
	.release = frames_release,
	.read = frames_read,
	.write = frames_write,
};

static int __init changes_timer_init(void)
{
	folder = debugfs_create_dir("changes-timer", NULL);
	debugfs_create_u32("width", 0600, folder, &width);
	debugfs_create_u32("height", 0600, folder, &height);
	debugfs_create_u32("ability", 0600, folder, &ability);
	debugfs_create_file("frames", 0600, folder, NULL, &frames_fops);

	return 0;
}
module_init(changes_timer_init);

static void __exit changes_timer_exit(void)
{
	debugfs_remove(folder);
}
module_exit(changes_timer_exit);

MODULE_DESCRIPTION("Times change detection, for the benchmark");
MODULE_LICENSE("GPL");
