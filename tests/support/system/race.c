// SPDX-License-Identifier: GPL-2.0-only
/*
 * race ROUNDS OVERLAPS: CPU 1 scribbles and scrolls in a framebuffer while CPU 0
 * flips and dirties it. Then CPU 1 stops, and one more flush must bring the panel
 * up to date. Each such round prints a line of JSON. They go on until OVERLAPS of
 * them have shown a write in the middle of the driver's read.
 *
 * There are two colours only. So if a driver sends one and remembers the other,
 * the buffer often ends as it remembers, and the panel stays wrong.
 */

#define _GNU_SOURCE
#include <err.h>
#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "../kms.h"

#define PAPER		0x18e3
#define INK		0xfea0
#define LINE		8
#define TEXT_WIDTH	64
#define BOX		32
/* Lone pixels, which no neighbour's rectangle will repair by chance. */
#define DOT_PITCH	29
#define DOTS		8
/* Only the first rounds scroll. The rest are quick, as a busy host needs many. */
#define SCROLL_ROUNDS	6
#define SCROLL_FLUSHES	3
#define ROUNDS_A_FORMAT	3
#define GIVE_UP_MS	200000

struct writer {
	const struct buffer *buffer;
	unsigned int seed, scroll_ms;
	atomic_bool stop;
	atomic_uint passes;
	unsigned int scrolls;
	int cpu;
};

static __u8 *glass;

static void pin(int cpu)
{
	cpu_set_t set;

	CPU_ZERO(&set);
	CPU_SET(cpu, &set);
	if (sched_setaffinity(0, sizeof(set), &set))
		err(1, "CPU %d", cpu);
}

static __u16 to_rgb565(__u8 red, __u8 green, __u8 blue)
{
	return red >> 3 << 11 | green >> 2 << 5 | blue >> 3;
}

/* In one store, and in the order of the calls. */
static void put(const struct buffer *buffer, __u32 x, __u32 y, __u16 rgb565)
{
	__u32 xrgb = (rgb565 & 0xf800) << 8 | (rgb565 & 0x7e0) << 5 | (rgb565 & 0x1f) << 3;

	if (buffer->cpp == 2)
		__atomic_store_n((__u16 *)pixel(buffer, x, y), rgb565, __ATOMIC_RELEASE);
	else
		__atomic_store_n((__u32 *)pixel(buffer, x, y), xrgb, __ATOMIC_RELEASE);
}

static __u16 in_buffer(const struct buffer *buffer, __u32 x, __u32 y)
{
	const __u8 *p = pixel(buffer, x, y);

	return buffer->cpp == 2 ? p[0] | p[1] << 8 : to_rgb565(p[2], p[1], p[0]);
}

static __u16 on_glass(__u32 x, __u32 y)
{
	const __u8 *p = glass + (y * width + x) * 3;

	return to_rgb565(p[0], p[1], p[2]);
}

static void scribble(const struct buffer *buffer, unsigned int *seed, __u32 left, __u32 top,
		     __u32 columns, __u32 rows)
{
	for (__u32 y = top; y < top + rows; y++)
		for (__u32 x = left; x < left + columns; x++)
			put(buffer, x, y, rand_r(seed) & 0x100 ? INK : PAPER);
}

static struct buffer make_page(__u32 cpp)
{
	struct buffer buffer = make_buffer(cpp);

	scribble(&buffer, &cpp, 0, 0, TEXT_WIDTH, height);

	return buffer;
}

/* Even steps flip, and odd ones dirty. Both return when the panel has the frame. */
static void flush(const struct buffer *buffer, unsigned int step)
{
	struct drm_mode_fb_dirty_cmd dirty = { .fb_id = buffer->id };

	if (step % 2)
		CALL(DRM_IOCTL_MODE_DIRTYFB, &dirty);
	else
		flip(buffer);
}

static void look(void)
{
	FILE *file = fopen("/sys/kernel/debug/sim/glass", "r");
	size_t pixels = width * height;

	glass = glass ?: malloc(pixels * 3);
	if (!glass || !file || fscanf(file, "P6 %*u %*u 255%*c") ||
	    fread(glass, 3, pixels, file) != pixels)
		err(1, "the panel");
	fclose(file);
}

static unsigned long milliseconds(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);

	return now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

/* One line up or down, between a header and a footer of a line each. */
static void scroll(struct writer *writer, int up)
{
	const struct buffer *buffer = writer->buffer;
	__u8 *first = pixel(buffer, 0, LINE), *second = pixel(buffer, 0, 2 * LINE);

	memmove(up ? first : second, up ? second : first, (height - 3 * LINE) * buffer->pitch);
	scribble(buffer, &writer->seed, 0, up ? height - 2 * LINE : LINE, TEXT_WIDTH, LINE);
	writer->scrolls++;
}

static void *write_on(void *argument)
{
	struct writer *writer = argument;
	const struct buffer *buffer = writer->buffer;
	__u32 left = rand_r(&writer->seed) % (width - BOX);
	__u32 top = LINE + rand_r(&writer->seed) % (height - 2 * LINE - BOX);
	unsigned long due = 0;

	pin(1);
	while (!writer->stop) {
		if (writer->scroll_ms && milliseconds() >= due) {
			scroll(writer, rand_r(&writer->seed) % 4);
			due = milliseconds() + writer->scroll_ms;
		}
		scribble(buffer, &writer->seed, left, top + writer->passes % BOX, BOX, 1);
		for (int dot = 0; dot < DOTS * DOTS; dot++)
			scribble(buffer, &writer->seed, TEXT_WIDTH + (1 + dot % DOTS) * DOT_PITCH,
				 LINE + dot / DOTS * DOT_PITCH, 1, 1);

		/* At any one moment, the top has the bottom's count or the next. */
		put(buffer, 0, 0, writer->passes);
		put(buffer, 0, height - 1, writer->passes++);
	}
	writer->cpu = sched_getcpu();

	return NULL;
}

/* Returns whether the panel showed the counts of two moments. */
static int play(const struct buffer *buffer, unsigned int round)
{
	static const unsigned int scroll_ms[] = { 300, 40, 5 };
	struct writer writer = { buffer, round, round < SCROLL_ROUNDS ? scroll_ms[round % 3] : 0 };
	unsigned int flushes = writer.scroll_ms ? SCROLL_FLUSHES : 1, wrong = 0;
	pthread_t thread;
	int overlapped;

	if (pthread_create(&thread, NULL, write_on, &writer))
		errx(1, "cannot start the writer");
	while (writer.passes < 2)
		usleep(1000);
	for (unsigned int step = 0; step < flushes; step++)
		flush(buffer, round + step);
	writer.stop = 1;
	pthread_join(thread, NULL);

	look();
	overlapped = (__u16)(on_glass(0, 0) - on_glass(0, height - 1)) > 1;

	flush(buffer, round + flushes);
	look();
	for (__u32 y = 0; y < height; y++)
		for (__u32 x = 0; x < width; x++)
			wrong += on_glass(x, y) != in_buffer(buffer, x, y);

	printf("{\"cpus\": [%d, %d], \"scrolls\": %u, \"overlapped\": %d, \"wrong\": %u}\n",
	       sched_getcpu(), writer.cpu, writer.scrolls, overlapped, wrong);

	return overlapped;
}

int main(int argc, char **argv)
{
	unsigned long deadline = milliseconds() + GIVE_UP_MS;
	int rounds, overlaps;
	struct buffer buffers[2];

	if (argc != 3)
		errx(2, "usage: race ROUNDS OVERLAPS");
	rounds = atoi(argv[1]);
	overlaps = atoi(argv[2]);

	pin(0);
	open_card();
	buffers[0] = make_page(4);
	buffers[1] = make_page(2);

	for (int round = 0; round < rounds || overlaps > 0; round++) {
		const struct buffer *buffer = &buffers[round / ROUNDS_A_FORMAT % 2];

		if (!(round % ROUNDS_A_FORMAT))
			show(buffer);
		overlaps -= play(buffer, round);
		if (milliseconds() > deadline)
			break;
	}

	return 0;
}
