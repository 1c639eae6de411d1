// SPDX-License-Identifier: GPL-2.0-only
/* Tests the link to the chip once, at probe, and tells the user what to check. */

#include <linux/bitops.h>
#include <linux/device.h>
#include <linux/string.h>

#include "ssd1963.h"
#include "ssd1963_speed.h"
#include "ssd1963_wiring.h"

/* One bad result may be an accident, so it takes the same twice in a row. */
#define SSD1963_LINK_ROUNDS	4

#define ssd1963_link_warn(dev, format, ...) \
	dev_warn(dev, "link test: " format "; carrying on write-only\n", ##__VA_ARGS__)

static int ssd1963_link_survey(struct ssd1963 *ssd, struct ssd1963_finding *finding)
{
	struct ssd1963_survey survey = { .width = ssd->bus->width };
	struct ssd1963_query query;
	unsigned int i;
	int ret;

	for (i = 0; ssd1963_get_query(survey.width, i, &query); i++) {
		ret = ssd1963_bus_read(ssd->bus, query.word, survey.replies[i], query.count);
		if (ret)
			return ret;
	}
	ssd1963_diagnose_survey(&survey, finding);

	return 0;
}

static int ssd1963_link_try_pixels(struct ssd1963 *ssd, struct ssd1963_finding *finding)
{
	u16 pixels[SSD1963_TEST_PIXELS];
	unsigned int i, count;
	struct drm_rect rect;
	int ret;

	for (i = 0; i < SSD1963_TEST_PIXELS; i++)
		pixels[i] = ssd1963_test_pixel(i);

	for (i = 0; i < SSD1963_TEST_PIXELS; i += count) {
		count = min(SSD1963_TEST_PIXELS - i, ssd->gram.panel.timing.hactive);
		drm_rect_init(&rect, 0, 0, count, 1);
		ret = ssd1963_set_window(ssd, &rect);
		if (ret)
			return ret;

		ret = ssd1963_bus_write_pixels(ssd->bus, pixels + i, count, 1, count);
		if (ret)
			return ret;

		ret = ssd1963_bus_read_pixels(ssd->bus, pixels + i, count);
		if (ret)
			return ret;
	}
	ssd1963_diagnose_pixels(ssd->bus->width, pixels, finding);

	return 0;
}

/* A bad line would spoil the PLL's settings, so if it can, the survey goes first. */
static int ssd1963_link_examine(struct ssd1963 *ssd, struct ssd1963_finding *finding)
{
	bool pll_first = ssd->bus->reads_need_pll;
	int ret = 0;

	if (pll_first)
		ret = ssd1963_start_clock(ssd);
	else if (!ssd->reset)
		ret = ssd1963_soft_reset(ssd);
	if (ret)
		return ret;

	ret = ssd1963_link_survey(ssd, finding);
	if (ret || finding->verdict != SSD1963_LINK_GOOD)
		return ret;

	if (!pll_first)
		ret = ssd1963_start_clock(ssd);
	if (ret)
		return ret;

	ret = ssd1963_set_up(ssd);
	if (ret)
		return ret;

	return ssd1963_link_try_pixels(ssd, finding);
}

/* Sets @again if the plain bus is good, but something has disturbed the test of the fast one. */
static int ssd1963_link_round(struct ssd1963 *ssd, struct ssd1963_finding *finding, bool *again)
{
	int ret = ssd1963_power_up(ssd);

	if (ret)
		return ret;

	ret = ssd1963_link_examine(ssd, finding);
	if (!ret && finding->verdict == SSD1963_LINK_GOOD) {
		/* This start is known to be good, so later ones are compared with it. */
		gram_take_reference(&ssd->gram);
		*again = !ssd1963_speed_probe(ssd);
	}

	ssd1963_bus_set_timing(ssd->bus, false);
	ssd1963_power_down(ssd);

	return ret;
}

static void ssd1963_link_report(struct device *dev, const struct ssd1963_finding *finding)
{
	int first = ffs(finding->lines) - 1, last = fls(finding->lines) - 1;

	switch (finding->verdict) {
	case SSD1963_LINK_STUCK_LOW:
		ssd1963_link_warn(dev, "D%d is stuck low; check its wire for a break, or a short to ground",
				  first);
		break;
	case SSD1963_LINK_STUCK_HIGH:
		ssd1963_link_warn(dev, "D%d is stuck high; check its wire for a break, or a short to the supply",
				  first);
		break;
	case SSD1963_LINK_SHORTED:
		ssd1963_link_warn(dev, "D%d and D%d are shorted; check their wires and solder joints",
				  first, last);
		break;
	case SSD1963_LINK_SWAPPED:
		ssd1963_link_warn(dev, "D%d and D%d are swapped; check the order of the wires",
				  first, last);
		break;
	case SSD1963_LINK_SILENT:
		ssd1963_link_warn(dev, "the chip does not answer; check its supply, RD, WR, CS, D/C, the polarity of RESET and the order of D0 to D7, or if the board cannot be read, remove rd-gpios or %s",
				  SSD1963_RD_PROPERTY);
		break;
	case SSD1963_LINK_BAD_ID:
		ssd1963_link_warn(dev, "the id reads %*ph, not 01 57 61 01 ff; check D0 to D7 and RD, or if the picture is good, set solomon,no-link-test",
				  SSD1963_ID_BYTES, finding->id);
		break;
	case SSD1963_LINK_BAD_UPPER:
		ssd1963_link_warn(dev, "D8 to D15 do not read back; check their wires, or describe a bus of 8 lines");
		break;
	case SSD1963_LINK_NO_PIXELS:
		dev_info(dev, "link test: pixels do not read back, so only registers will be checked\n");
		break;
	case SSD1963_LINK_GOOD:
		break;
	}
}

static bool ssd1963_findings_agree(const struct ssd1963_finding *a, const struct ssd1963_finding *b)
{
	return a->verdict == b->verdict && a->lines == b->lines &&
	       !memcmp(a->id, b->id, sizeof(a->id));
}

/**
 * ssd1963_selftest - find out how far reads can be trusted
 * @ssd: a display that is not registered yet, on a bus that can read
 *
 * The chip is off before and after. No result keeps the display from being used.
 *
 * Return: what can be read.
 */
enum ssd1963_readable ssd1963_selftest(struct ssd1963 *ssd)
{
	struct ssd1963_finding finding, before = { };
	struct device *dev = ssd->gram.drm.dev;
	unsigned int round;
	bool again = false;
	int ret, error = 0;

	for (round = 0; round < SSD1963_LINK_ROUNDS; round++) {
		ret = ssd1963_link_round(ssd, &finding, &again);
		if (ret) {
			error = ret;
			continue;
		}
		if (finding.verdict == SSD1963_LINK_GOOD && !again)
			return SSD1963_READS_ALL;
		if (finding.verdict == SSD1963_LINK_GOOD) {
			before = finding;
			continue;
		}

		/* Replies that were sampled late say nothing about the wires. */
		if (ssd->bus->samples_late && finding.verdict != SSD1963_LINK_NO_PIXELS)
			continue;

		if (ssd1963_findings_agree(&finding, &before)) {
			ssd1963_link_report(dev, &finding);
			return finding.verdict == SSD1963_LINK_NO_PIXELS ? SSD1963_READS_REGISTERS :
									   SSD1963_READS_NOTHING;
		}
		before = finding;
	}

	if (again) {
		ssd1963_speed_give_up(ssd);
		return SSD1963_READS_ALL;
	}

	if (error)
		ssd1963_link_warn(dev, "the host's %s or regulator failed with %pe; check their drivers' messages",
				  ssd->bus->ops->name, ERR_PTR(error));
	else if (ssd->bus->samples_late)
		ssd1963_link_warn(dev, "reads fail; check fsl,weim-cs-timing first");
	else
		ssd1963_link_warn(dev, "the replies keep changing; check RD, the ground and the cable's length");

	return SSD1963_READS_NOTHING;
}
