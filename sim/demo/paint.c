// SPDX-License-Identifier: GPL-2.0-only
/*
 * paint PICTURE: puts rows of RGB bytes at the bottom of /dev/fb0, and draws
 * the next stroke of /dev/input/event0 over them.
 */

#include <err.h>
#include <fcntl.h>
#include <linux/fb.h>
#include <linux/input.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#define TOUCH_TIMEOUT_MS	30000
#define MAX_POINTS		4096

struct point {
	int x, y;
};

static struct fb_var_screeninfo var;
static struct fb_fix_screeninfo fix;
static unsigned char *screen;

static int open_or_exit(const char *path, int flags)
{
	int fd = open(path, flags);

	if (fd < 0)
		err(1, "%s", path);

	return fd;
}

static unsigned int channel(unsigned int value, const struct fb_bitfield *field)
{
	return value >> (8 - field->length) << field->offset;
}

static void put(unsigned int x, unsigned int y, const unsigned char *rgb)
{
	unsigned int bytes = var.bits_per_pixel / 8;
	unsigned int pixel = channel(rgb[0], &var.red) | channel(rgb[1], &var.green) |
			     channel(rgb[2], &var.blue);

	if (x < var.xres && y < var.yres)
		memcpy(screen + y * fix.line_length + x * bytes, &pixel, bytes);
}

static void open_screen(void)
{
	int fd = open_or_exit("/dev/fb0", O_RDWR);

	if (ioctl(fd, FBIOGET_VSCREENINFO, &var) || ioctl(fd, FBIOGET_FSCREENINFO, &fix))
		err(1, "/dev/fb0");

	screen = mmap(NULL, fix.smem_len, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
	if (screen == MAP_FAILED)
		err(1, "/dev/fb0");
}

static void draw_picture(const char *path)
{
	int fd = open_or_exit(path, O_RDONLY);
	unsigned int x, y, rows;
	unsigned char row[var.xres][3];
	struct stat status;

	if (fstat(fd, &status))
		err(1, "%s", path);

	rows = status.st_size / sizeof(row);
	for (y = var.yres - rows; read(fd, row, sizeof(row)) == (ssize_t)sizeof(row); y++)
		for (x = 0; x < var.xres; x++)
			put(x, y, row[x]);
}

static void draw_dot(int x, int y, int radius, const unsigned char *rgb)
{
	int dx, dy;

	for (dy = -radius; dy <= radius; dy++)
		for (dx = -radius; dx <= radius; dx++)
			if (dx * dx + dy * dy <= radius * radius)
				put(x + dx, y + dy, rgb);
}

static void draw_stroke(const struct point *points, int count, int radius, const unsigned char *rgb)
{
	int i, step;

	for (i = 1; i < count; i++) {
		int dx = points[i].x - points[i - 1].x, dy = points[i].y - points[i - 1].y;
		int steps = abs(dx) + abs(dy) + 1;

		for (step = 0; step <= steps; step++)
			draw_dot(points[i - 1].x + dx * step / steps,
				 points[i - 1].y + dy * step / steps, radius, rgb);
	}
}

static int scale(const struct input_absinfo *axis, int size)
{
	return (axis->value - axis->minimum) * size / (axis->maximum - axis->minimum + 1);
}

/* Returns the number of points, once the finger has lifted. */
static int read_stroke(int fd, struct point *points)
{
	struct pollfd waiter = { .fd = fd, .events = POLLIN };
	struct input_absinfo axes[2];
	struct input_event event;
	int count = 0, down = 0;

	if (ioctl(fd, EVIOCGABS(ABS_X), &axes[ABS_X]) || ioctl(fd, EVIOCGABS(ABS_Y), &axes[ABS_Y]))
		err(1, "the touch device has no axes");

	while (count < MAX_POINTS && (down || !count)) {
		if (poll(&waiter, 1, TOUCH_TIMEOUT_MS) != 1 ||
		    read(fd, &event, sizeof(event)) != sizeof(event))
			errx(1, "the touch device fell silent");

		if (event.type == EV_KEY && event.code == BTN_TOUCH)
			down = event.value;
		else if (event.type == EV_ABS && event.code <= ABS_Y)
			axes[event.code].value = event.value;
		else if (event.type == EV_SYN && down)
			points[count++] = (struct point){ scale(&axes[ABS_X], var.xres),
							  scale(&axes[ABS_Y], var.yres) };
	}

	return count;
}

int main(int argc, char **argv)
{
	static const unsigned char black[3], white[3] = { 255, 255, 255 };
	static struct point points[MAX_POINTS];
	int touch, count, radius;

	if (argc != 2)
		errx(2, "usage: paint PICTURE");

	open_screen();
	draw_picture(argv[1]);

	touch = open_or_exit("/dev/input/event0", O_RDONLY);
	puts("ready");
	fflush(stdout);

	count = read_stroke(touch, points);
	radius = var.yres / 120;
	draw_stroke(points, count, radius + 2, black);
	draw_stroke(points, count, radius, white);
	printf("%ux%u, a stroke of %d touch reports\n", var.xres, var.yres, count);

	return 0;
}
