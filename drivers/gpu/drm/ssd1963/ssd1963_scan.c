// SPDX-License-Identifier: GPL-2.0-only
/*
 * Follows the chip's scan by get_scanline, and keeps the vblanks in step with it.
 *
 * The scan's rate is known, so one reading gives its phase. The phase is believed only
 * while readings agree with each other. Until they do, each health check takes one, so a
 * scan line that was nonsense for a while comes back into use.
 */

#include <linux/math64.h>
#include <linux/module.h>
#include <linux/unaligned.h>

#include <video/mipi_display.h>

#include "ssd1963.h"
#include "ssd1963_start.h"

/* This many readings in a row, each of another line, must be what the one before predicts. */
#define SSD1963_AGREEMENTS	3
/* They agree if they are this fraction of a frame apart, beside their doubts and the drift. */
#define SSD1963_TOLERANCE	32
/* The chip's crystal and the host's differ by at most this fraction: 244 ppm. */
#define SSD1963_DRIFT		4096
/* A phase that is in doubt by more than this fraction of a frame says nothing. */
#define SSD1963_MAX_DOUBT	8

static bool scan_sync = true;
module_param(scan_sync, bool, 0644);
MODULE_PARM_DESC(scan_sync, "Time updates by the chip's scan line, against tearing (default: on)");

void ssd1963_scan_init(struct ssd1963 *ssd)
{
	const struct videomode *vm = &ssd->gram.panel.timing;
	struct ssd1963_raster *raster = &ssd->scan.raster;
	u32 ratio = get_unaligned_be24(ssd->regs.lshift_freq) + 1;
	u32 pixel_hz = mul_u64_u32_shr(ssd->regs.pll_hz, ratio, SSD1963_FPR_SHIFT);

	raster->frame_ns = div_u64((u64)gram_htotal(vm) * gram_vtotal(vm) * NSEC_PER_SEC, pixel_hz);
	raster->line_ns = DIV_ROUND_CLOSEST(raster->frame_ns, gram_vtotal(vm));
	raster->lead_ns = (vm->vsync_len + vm->vback_porch) * raster->line_ns;
}

/* A board without health checks must not be read while it shows a picture. */
static bool ssd1963_scan_is_wanted(const struct ssd1963 *ssd)
{
	return READ_ONCE(scan_sync) && !ssd->gram.unchecked;
}

/* For a chip whose scan has stopped or begun anew. */
void ssd1963_scan_forget(struct ssd1963 *ssd)
{
	ssd->scan.agreements = 0;
	ssd->scan.read_at = 0;
}

/* By how much @ns is more than the nearest whole number of frames. */
static s32 ssd1963_scan_offset(const struct ssd1963_raster *raster, s64 ns)
{
	s32 frame_ns = raster->frame_ns, rest;

	div_s64_rem(ns, frame_ns, &rest);
	if (abs(rest) > frame_ns / 2)
		rest += rest < 0 ? frame_ns : -frame_ns;

	return rest;
}

static s64 ssd1963_scan_drift(const struct ssd1963_scan *scan, ktime_t now)
{
	return div_s64(now - scan->read_at, SSD1963_DRIFT);
}

/* Takes a reading of @line, begun at @start. Returns false if it contradicts the last one. */
static bool ssd1963_scan_take(struct ssd1963_scan *scan, unsigned int line, ktime_t start,
			      u32 doubt_ns, bool force)
{
	struct ssd1963_raster *raster = &scan->raster;
	ktime_t wrap = start - (s64)(line + 1) * raster->line_ns;
	s64 tolerance_ns = raster->frame_ns / SSD1963_TOLERANCE + max(doubt_ns, raster->doubt_ns) +
			   ssd1963_scan_drift(scan, start);
	s64 moved_ns = ((s64)line - scan->line) * raster->line_ns;
	bool agrees = scan->read_at &&
		      abs(ssd1963_scan_offset(raster, wrap - raster->wrap)) <= tolerance_ns;

	if (!agrees && !force)
		return false;

	/* A counter that is stuck agrees with itself after a whole number of frames. */
	if (!agrees || abs(ssd1963_scan_offset(raster, moved_ns)) > tolerance_ns) {
		scan->agreements = agrees ? min(scan->agreements + 1, SSD1963_AGREEMENTS) : 0;
		scan->line = line;
	}
	scan->read_at = start;
	raster->wrap = wrap;
	raster->doubt_ns = doubt_ns;

	return agrees;
}

/* Returns 0, -EILSEQ for a reading that makes no sense, or the bus's error. */
static int ssd1963_scan_read_once(struct ssd1963 *ssd, bool last_try)
{
	struct ssd1963_scan *scan = &ssd->scan;
	ktime_t start = ktime_get();
	unsigned int line;
	u16 words[2];
	s64 doubt_ns;
	int ret;

	ret = ssd1963_bus_read(ssd->bus, MIPI_DCS_GET_SCANLINE, words, ARRAY_SIZE(words));
	if (ret)
		return ret;

	doubt_ns = ktime_get() - start + scan->raster.line_ns;
	if (doubt_ns > scan->raster.frame_ns / SSD1963_MAX_DOUBT)
		return 0;

	line = (u8)words[0] << 8 | (u8)words[1];
	if (line < gram_vtotal(&ssd->gram.panel.timing))
		return ssd1963_scan_take(scan, line, start, doubt_ns, last_try) ? 0 : -EILSEQ;

	if (last_try)
		ssd1963_scan_forget(ssd);

	return -EILSEQ;
}

bool ssd1963_scan_is_known(const struct ssd1963 *ssd)
{
	return ssd1963_scan_is_wanted(ssd) && ssd->scan.agreements == SSD1963_AGREEMENTS;
}

/* The vblank for @wrap: the front porch before it is blank wherever the counter starts. */
ktime_t ssd1963_scan_vblank(const struct ssd1963 *ssd, ktime_t wrap)
{
	return wrap - ssd->gram.panel.timing.vfront_porch * ssd->scan.raster.line_ns;
}

/* Reads the scan line of a chip whose display is on. Only the bus's errors are returned. */
int ssd1963_scan_read(struct ssd1963 *ssd)
{
	const struct ssd1963_raster *raster = &ssd->scan.raster;
	bool known = ssd1963_scan_is_known(ssd);
	int ret;

	if (!ssd1963_scan_is_wanted(ssd))
		return 0;

	/* The line can change between its two bytes, so one bad reading is not enough. */
	ret = ssd1963_scan_read_once(ssd, !known);
	if (ret == -EILSEQ && known)
		ret = ssd1963_scan_read_once(ssd, true);

	if (ssd1963_scan_is_known(ssd))
		gram_vblank_follow(&ssd->gram, ssd1963_scan_vblank(ssd, raster->wrap),
				   raster->doubt_ns, raster->frame_ns);
	else if (known)
		dev_dbg(ssd->gram.drm.dev, "the scan line makes no sense, so updates may tear\n");

	return ret == -EILSEQ ? 0 : ret;
}

/**
 * ssd1963_scan_find - find the scan's phase, while the panel draws its first frames
 * @ssd: a display that has just been sent set_display_on
 * @was_off: that command has started the scan
 *
 * Return: 0 or the bus's error, after SSD1963_FIRST_FRAME_MS.
 */
int ssd1963_scan_find(struct ssd1963 *ssd, bool was_off)
{
	struct ssd1963_raster *raster = &ssd->scan.raster;
	u32 gap_us = min_t(u32, raster->frame_ns / NSEC_PER_USEC * 3 / 8,
			   SSD1963_FIRST_FRAME_MS * USEC_PER_MSEC / (SSD1963_AGREEMENTS + 2));
	ktime_t start = ktime_get();
	s64 error_ns, most_ns, rest_ms;
	int i, ret = 0;

	for (i = 0; !ret && i <= SSD1963_AGREEMENTS; i++) {
		if (ssd1963_scan_is_known(ssd) || !ssd1963_scan_is_wanted(ssd))
			break;

		usleep_range(gap_us, gap_us + gap_us / 8);
		ret = ssd1963_scan_read(ssd);
	}

	/*
	 * In MIPI's command set, which this chip follows, the sync pulse is line 0. But if
	 * the counter was 0 just a sync pulse and a back porch after the start, it is not.
	 */
	if (was_off) {
		error_ns = ssd1963_scan_offset(raster, raster->wrap - raster->lead_ns - start);
		most_ns = min(2 * raster->doubt_ns, raster->lead_ns / 2);
		raster->from_visible = ssd1963_scan_is_known(ssd) && abs(error_ns) <= most_ns;
	}

	rest_ms = SSD1963_FIRST_FRAME_MS - ktime_ms_delta(ktime_get(), start);
	if (rest_ms > 0)
		tft_wait_ms(rest_ms);

	return ret;
}

/* The scan as it is known at @now, with the drift since the last reading as more doubt. */
struct ssd1963_raster ssd1963_scan_predict(const struct ssd1963 *ssd, ktime_t now)
{
	struct ssd1963_raster raster = ssd->scan.raster;
	u32 drift_ns = min_t(s64, ssd1963_scan_drift(&ssd->scan, now), raster.frame_ns);

	raster.wrap -= drift_ns;
	raster.doubt_ns += 2 * drift_ns;

	return raster;
}
