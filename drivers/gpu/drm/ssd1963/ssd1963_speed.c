// SPDX-License-Identifier: GPL-2.0-only
/*
 * The speed test. A fast host writes pixels with short pulses, and reads them back.
 * If they are right, it is used with pulses half as long again. If not, the pulses
 * are doubled, and in the end the plain host is used.
 *
 * The test runs at probe, at each start of the chip, and when the health check finds a
 * wrong pixel. A failure counts only if it repeats, and if the plain host passes
 * each time: a chip that was reset or unplugged says nothing about the speed.
 */

#include <linux/device.h>
#include <linux/hash.h>
#include <linux/sysfs.h>

#include "ssd1963.h"
#include "ssd1963_speed.h"

#define SSD1963_SPEED_PIXELS	256
#define SSD1963_SPEED_FAILURES	2
/* The pulses of a Raspberry Pi's plain host are about this long. */
#define SSD1963_SPEED_MAX_NS	200
/* If the chip stops working in the tests of so many starts in a row, the fast host is blamed. */
#define SSD1963_SPEED_LOST_STARTS	3

static u32 ssd1963_with_margin(u32 tested_ns)
{
	return DIV_ROUND_UP(3 * tested_ns, 2);
}

static u32 ssd1963_shortest_ns(const struct ssd1963_bus *bus)
{
	return max(bus->fast_ns, bus->fast.min_ns);
}

/* Returns 0 for a pulse so long that the plain host is as good. */
static u32 ssd1963_if_useful(const struct ssd1963_bus *bus, u32 tested_ns)
{
	u32 max_ns = bus->fast.max_ns;

	if (!max_ns)
		max_ns = max_t(u32, SSD1963_SPEED_MAX_NS,
			       ssd1963_with_margin(ssd1963_shortest_ns(bus)));

	return ssd1963_with_margin(tested_ns) <= max_ns ? tested_ns : 0;
}

/* In turn: all lines change together, neighbours oppose, one opposes the rest, and noise. */
static u16 ssd1963_speed_pixel(u32 seed, unsigned int index)
{
	const u16 patterns[] = { 0, 0x5555, BIT((index / 16 + seed) % 16),
				 hash_32(seed * SSD1963_SPEED_PIXELS + index, 16) };

	return patterns[index / 4 % ARRAY_SIZE(patterns)] ^ (index % 2 ? U16_MAX : 0);
}

static unsigned int ssd1963_speed_width(const struct ssd1963 *ssd)
{
	return min_t(u32, ssd->gram.panel.timing.hactive, SSD1963_SPEED_PIXELS);
}

/* Uses the start of the first row. @pixel_ns is 0 for the bus's own pulse. */
static int ssd1963_speed_try_row(struct ssd1963 *ssd, u32 pixel_ns)
{
	unsigned int i, count = ssd1963_speed_width(ssd);
	const struct drm_rect row = DRM_RECT_INIT(0, 0, count, 1);
	struct ssd1963_bus *bus = ssd->bus;
	u16 *pixels = ssd->check.words;
	u32 seed = ++bus->speed.seed;
	int ret;

	for (i = 0; i < count; i++)
		pixels[i] = ssd1963_speed_pixel(seed, i);

	ret = ssd1963_set_window(ssd, &row);
	if (ret)
		return ret;

	ret = pixel_ns ? ssd1963_bus_try_pixels(bus, pixels, count, pixel_ns) :
			 ssd1963_bus_write_pixels(bus, pixels, count, 1, count);
	if (ret)
		return ret;

	ret = ssd1963_bus_read_pixels(bus, pixels, count);
	if (ret)
		return ret;

	for (i = 0; i < count; i++)
		if (pixels[i] != ssd1963_speed_pixel(seed, i))
			return -EILSEQ;

	return 0;
}

/* Returns -EILSEQ for wrong pixels, or the host's error. A @pulse_ns of 0 is the plain host. */
static int ssd1963_speed_try(struct ssd1963 *ssd, u32 pulse_ns, u32 pixel_ns)
{
	unsigned int done;
	int ret;

	ret = ssd1963_bus_set_speed(ssd->bus, pulse_ns);
	for (done = 0; !ret && done < SSD1963_SPEED_PIXELS; done += ssd1963_speed_width(ssd))
		ret = ssd1963_speed_try_row(ssd, pixel_ns);

	return ret;
}

/* A garbled command could be any other, so commands are sent fast only once pixels can be. */
static int ssd1963_speed_try_fast(struct ssd1963 *ssd, u32 ns)
{
	const struct drm_rect dot = DRM_RECT_INIT(0, 0, 1, 1);
	int ret;

	ret = ssd1963_speed_try(ssd, max(ssd->bus->slow_read_ns, ns), ns);
	if (ret)
		return ret;

	/* So that it shows if the next window is lost. */
	ret = ssd1963_set_window(ssd, &dot);
	if (ret)
		return ret;

	return ssd1963_speed_try(ssd, ns, 0);
}

/* Doubles @ns until the test passes, or clears it. Returns false if the plain host fails too. */
static bool ssd1963_speed_search(struct ssd1963 *ssd, u32 *ns)
{
	unsigned int failures = 0;
	int ret;

	while (*ns) {
		ret = ssd1963_speed_try_fast(ssd, *ns);
		if (!ret)
			break;
		if (ssd1963_speed_try(ssd, 0, 0))
			return false;

		/* Longer pulses do not help a host that reports errors. */
		if (++failures % SSD1963_SPEED_FAILURES == 0)
			*ns = ret == -EILSEQ ? ssd1963_if_useful(ssd->bus, 2 * *ns) : 0;
	}

	return true;
}

static void ssd1963_speed_lower(struct ssd1963_bus *bus, u32 ns)
{
	if (ns)
		dev_warn(bus->dev, "speed test: the fast bus (%s) makes errors; slowing its pulses to %u ns\n",
			 bus->fast.ops->name, ssd1963_with_margin(ns));
	else
		dev_warn(bus->dev, "speed test: the fast bus (%s) does not work; using the plain bus\n",
			 bus->fast.ops->name);

	WRITE_ONCE(bus->speed.tested_ns, ns);
	bus->speed.errors.count = 0;
}

static void ssd1963_speed_apply(struct ssd1963 *ssd)
{
	ssd1963_bus_set_speed(ssd->bus, ssd1963_with_margin(ssd->bus->speed.tested_ns));
	ssd->cover.rect_cost = ssd1963_bus_rect_cost(ssd->bus);
}

static bool ssd1963_speed_is_tested(const struct ssd1963_bus *bus)
{
	return bus->choice == SSD1963_BUS_AUTO && bus->speed.tested_ns;
}

/* Tests the speed in use, and lowers it if need be. Returns false if there is no result. */
static bool ssd1963_speed_retest(struct ssd1963 *ssd)
{
	struct ssd1963_bus *bus = ssd->bus;
	u32 ns = bus->speed.tested_ns;

	if (!ssd1963_speed_search(ssd, &ns))
		return false;
	if (ns != bus->speed.tested_ns)
		ssd1963_speed_lower(bus, ns);

	return true;
}

/* Obeys the module parameter. It comes before the self-test. */
void ssd1963_speed_init(struct ssd1963 *ssd)
{
	struct ssd1963_bus *bus = ssd->bus;

	if (bus->choice != SSD1963_BUS_FAST)
		return;

	if (bus->fast.ops)
		bus->speed.tested_ns = ssd1963_shortest_ns(bus);
	else if (!bus->fast.arrived)
		dev_info(bus->dev, "bus=fast has no effect: these lines have no fast bus\n");
}

/**
 * ssd1963_speed_probe - find the speed, as the last part of the self-test
 * @ssd: a display whose chip is set up, and whose pixels read back
 *
 * Return: false if the chip stopped working meanwhile, so that there is no result.
 */
bool ssd1963_speed_probe(struct ssd1963 *ssd)
{
	struct ssd1963_bus *bus = ssd->bus;
	u32 first_ns, ns;
	bool decided;

	if (!bus->fast.ops || bus->choice != SSD1963_BUS_AUTO)
		return true;

	first_ns = ssd1963_if_useful(bus, ssd1963_shortest_ns(bus));
	ns = first_ns;
	decided = ssd1963_speed_search(ssd, &ns);
	ssd1963_bus_set_speed(bus, 0);
	if (!decided)
		return false;

	if (ns == first_ns)
		bus->speed.tested_ns = ns;
	else
		ssd1963_speed_lower(bus, ns);

	return true;
}

/* For a chip that has stopped working in every test: the fast host may be the cause. */
void ssd1963_speed_give_up(struct ssd1963 *ssd)
{
	ssd1963_speed_lower(ssd->bus, 0);
}

/* Returns true once, when a late host has come. It is then tested as it would be at probe. */
static bool ssd1963_speed_try_late(struct ssd1963 *ssd)
{
	struct ssd1963_bus *bus = ssd->bus;

	if (!bus->fast.arrived || !bus->fast.arrived(bus))
		return false;

	bus->fast.arrived = NULL;
	if (!bus->fast.ops)
		return false;

	dev_info(bus->dev, "the fast bus (%s) is ready now\n", bus->fast.ops->name);
	ssd1963_speed_init(ssd);
	if (ssd->readable == SSD1963_READS_ALL && !ssd1963_speed_probe(ssd))
		ssd1963_speed_give_up(ssd);

	return true;
}

/**
 * ssd1963_speed_start - test the fast host again, and put it to use
 * @ssd: a display whose chip has just been set up, and holds no picture yet
 *
 * Return: 0, or -EIO if the chip stopped working during the test and must be started again.
 */
int ssd1963_speed_start(struct ssd1963 *ssd)
{
	struct ssd1963_speed *speed = &ssd->bus->speed;

	ssd1963_speed_try_late(ssd);

	/* A chip that does not work to begin with is left to the watchdog. */
	if (ssd1963_speed_is_tested(ssd->bus) && !ssd1963_speed_try(ssd, 0, 0) &&
	    !ssd1963_speed_retest(ssd)) {
		if (++speed->lost_starts == SSD1963_SPEED_LOST_STARTS)
			ssd1963_speed_give_up(ssd);
		return -EIO;
	}

	speed->lost_starts = 0;
	ssd1963_speed_apply(ssd);

	return 0;
}

/* For a link that fails too seldom for the test to notice. */
static void ssd1963_speed_count_error(struct ssd1963_bus *bus)
{
	ssd1963_count_error(&bus->speed.errors);
	if (bus->speed.errors.count >= SSD1963_MAX_ERRORS)
		ssd1963_speed_lower(bus, ssd1963_if_useful(bus, 2 * bus->speed.tested_ns));
}

/* The watchdog may wait before its repair, so the test's pixels are not left to it. */
static void ssd1963_speed_restore(struct ssd1963 *ssd, const struct gram_frame *frame)
{
	const struct drm_rect row = DRM_RECT_INIT(0, 0, ssd1963_speed_width(ssd), 1);

	if (!ssd1963_set_window(ssd, &row))
		ssd1963_bus_write_pixels(ssd->bus, gram_pixel(frame, 0, 0), row.x2, 1, row.x2);
}

/* Moves a chip that holds @frame to a late host, if that has come. Needs the lock. */
void ssd1963_speed_poll(struct ssd1963 *ssd, const struct gram_frame *frame)
{
	if (!ssd1963_speed_try_late(ssd))
		return;

	ssd1963_speed_apply(ssd);
	ssd1963_speed_restore(ssd, frame);
}

/* The chip's RAM differs from @frame, which will be sent again. Needs the lock. */
void ssd1963_speed_suspect(struct ssd1963 *ssd, const struct gram_frame *frame)
{
	u32 ns = ssd->bus->speed.tested_ns;

	if (!ssd1963_speed_is_tested(ssd->bus))
		return;

	if (ssd1963_speed_retest(ssd) && ssd->bus->speed.tested_ns == ns)
		ssd1963_speed_count_error(ssd->bus);
	ssd1963_speed_apply(ssd);
	ssd1963_speed_restore(ssd, frame);
}

/* The files tell how pixels are written, or will be once the display is on. */
static const struct ssd1963_bus *ssd1963_bus_of(struct device *dev)
{
	return to_ssd1963(dev_get_drvdata(dev))->bus;
}

static ssize_t bus_mode_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	const struct ssd1963_bus *bus = ssd1963_bus_of(dev);

	return sysfs_emit(buf, "%s\n", READ_ONCE(bus->speed.tested_ns) ? "fast" : "plain");
}
static DEVICE_ATTR_RO(bus_mode);

static ssize_t bus_host_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	const struct ssd1963_bus *bus = ssd1963_bus_of(dev);

	return sysfs_emit(buf, "%s\n", READ_ONCE(bus->speed.tested_ns) ? bus->fast.ops->name :
									 bus->plain.ops->name);
}
static DEVICE_ATTR_RO(bus_host);

static ssize_t bus_pulse_ns_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	const struct ssd1963_bus *bus = ssd1963_bus_of(dev);
	u32 tested_ns = READ_ONCE(bus->speed.tested_ns);

	return sysfs_emit(buf, "%u\n", tested_ns ? ssd1963_with_margin(tested_ns) : bus->fast_ns);
}
static DEVICE_ATTR_RO(bus_pulse_ns);

static struct attribute *ssd1963_attrs[] = {
	&dev_attr_bus_mode.attr,
	&dev_attr_bus_host.attr,
	&dev_attr_bus_pulse_ns.attr,
	NULL
};

static const struct attribute_group ssd1963_group = {
	.attrs = ssd1963_attrs,
};

const struct attribute_group *ssd1963_groups[] = {
	&ssd1963_group,
	NULL
};
