// SPDX-License-Identifier: GPL-2.0-only
/*
 * client flip: shows a black buffer, flips to a pattern, and saves the panel in /out/flip.ppm.
 * client touch: puts a finger on the panel, lifts it, and prints where it was reported.
 */

#include <linux/input.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "../support/kms.h"

#define SIM			"/sys/kernel/debug/sim/"
#define TOUCH_TIMEOUT_MS	30000

static void run(const char *command)
{
	if (system(command))
		errx(1, "'%s' failed", command);
}

static void flip_to_pattern(void)
{
	struct buffer black, pattern;

	open_card();
	black = make_buffer(4);
	pattern = make_buffer(4);
	for (__u32 y = 0; y < height; y++)
		for (__u32 x = 0; x < width; x++)
			*(__u32 *)pixel(&pattern, x, y) = (x & 0xff) << 16 | (y & 0xff) << 8 |
							  ((x ^ y) >> 2 & 0xff);

	show(&black);
	flip(&pattern);
	run("cat " SIM "glass >/out/flip.ppm");
}

static void wait_for_finger(int fd, int down)
{
	struct pollfd waiter = { .fd = fd, .events = POLLIN };
	struct input_event event;

	do {
		if (poll(&waiter, 1, TOUCH_TIMEOUT_MS) != 1 ||
		    read(fd, &event, sizeof(event)) != sizeof(event))
			errx(1, "the finger was not reported %s", down ? "down" : "up");
	} while (event.type != EV_KEY || event.code != BTN_TOUCH || event.value != down);
}

/* As a fraction of the axis. */
static double position(int fd, unsigned int code)
{
	struct input_absinfo axis;

	if (ioctl(fd, EVIOCGABS(code), &axis))
		err(1, "the touch device's axes");

	return (double)(axis.value - axis.minimum) / (axis.maximum - axis.minimum + 1);
}

static void touch(void)
{
	int fd = open("/dev/input/event0", O_RDONLY);

	if (fd < 0)
		err(1, "/dev/input/event0");

	run("echo 0 $(cat finger) >" SIM "touch");
	wait_for_finger(fd, 1);
	run("echo 0 up >" SIM "touch");
	wait_for_finger(fd, 0);
	printf("%f %f\n", position(fd, ABS_X), position(fd, ABS_Y));
}

int main(int argc, char **argv)
{
	if (argc == 2 && !strcmp(argv[1], "flip"))
		flip_to_pattern();
	else if (argc == 2 && !strcmp(argv[1], "touch"))
		touch();
	else
		errx(2, "usage: client flip|touch");

	return 0;
}
