// SPDX-License-Identifier: GPL-2.0-only
/*
 * A display controller with a parallel RGB output, wired to the WF70C4's panel.
 * It drives a real drm_panel through the panel bridge, as real ones do:
 *
 *   by default                 signals run between prepare and enable, as on vc4
 *   signals-before-prepare     they run from before prepare to after unprepare, as on LCDIF
 *                              and the Pi 5
 *   silent-shutdown            shutdown stops them and tells the panel nothing, as on the Pi 5
 *   shutdown-after-panel       the panel's shutdown comes first, as it may on any real host
 *   clock-tree                 whose dividers make the pixel clock: see host_rgb_clock.c
 *   pads                       a pin controller that can hold the signals back: host_rgb_pads.c
 */

#include <linux/cleanup.h>
#include <linux/dma-mapping.h>
#include <linux/media-bus-format.h>
#include <linux/mod_devicetable.h>
#include <linux/of_graph.h>
#include <linux/of_platform.h>
#include <linux/property.h>

#include <drm/clients/drm_client_setup.h>
#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_bridge.h>
#include <drm/drm_drv.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_modeset_helper.h>
#include <drm/drm_modeset_helper_vtables.h>

#include "../../drivers/gpu/drm/gram/gram_gem.h"
#include "host_rgb.h"

static enum wf70c4_model_format sim_rgb_format(const struct drm_display_info *info)
{
	switch (info->num_bus_formats ? info->bus_formats[0] : 0) {
	case MEDIA_BUS_FMT_RGB666_1X18:
		return WF70C4_FORMAT_RGB666;
	case MEDIA_BUS_FMT_RGB666_1X24_CPADHI:
		return WF70C4_FORMAT_RGB666_CPADHI;
	default:
		return WF70C4_FORMAT_RGB888;
	}
}

static struct wf70c4_model_axis sim_rgb_axis(u32 active, u32 sync_start, u32 sync_end, u32 total)
{
	return (struct wf70c4_model_axis){
		.active = active,
		.front_porch = sync_start - active,
		.sync = sync_end - sync_start,
		.back_porch = total - sync_end,
	};
}

void sim_rgb_start(struct sim_rgb *rgb, struct drm_atomic_commit *commit)
{
	const struct drm_display_mode *mode = &rgb->crtc.state->adjusted_mode;
	const struct drm_display_info *info =
		&drm_atomic_get_new_connector_for_encoder(commit, &rgb->encoder)->display_info;
	/* Real hosts differ in their defaults, so a flag that is not stated counts as wrong. */
	struct wf70c4_model_signal signal = {
		.h = sim_rgb_axis(mode->hdisplay, mode->hsync_start, mode->hsync_end, mode->htotal),
		.v = sim_rgb_axis(mode->vdisplay, mode->vsync_start, mode->vsync_end, mode->vtotal),
		.drive_on_rising = info->bus_flags & DRM_BUS_FLAG_PIXDATA_DRIVE_POSEDGE,
		.de_active_high = info->bus_flags & DRM_BUS_FLAG_DE_HIGH,
		.format = sim_rgb_format(info),
	};

	sim_rgb_set_clock(rgb, mode->clock, &signal);
	sim_rgb_drive(rgb, &signal);
}

static void sim_rgb_encoder_enable(struct drm_encoder *encoder, struct drm_atomic_commit *commit)
{
	if (!to_sim_rgb(encoder->dev)->signals_first)
		sim_rgb_start(to_sim_rgb(encoder->dev), commit);
}

static void sim_rgb_encoder_disable(struct drm_encoder *encoder, struct drm_atomic_commit *commit)
{
	if (!to_sim_rgb(encoder->dev)->signals_first)
		sim_rgb_drive(to_sim_rgb(encoder->dev), NULL);
}

static const struct drm_encoder_helper_funcs sim_rgb_encoder_funcs = {
	.atomic_enable = sim_rgb_encoder_enable,
	.atomic_disable = sim_rgb_encoder_disable,
};

static const struct drm_mode_config_funcs sim_rgb_config_funcs = {
	.fb_create = drm_gem_fb_create_with_dirty,
	.atomic_check = drm_atomic_helper_check,
	.atomic_commit = drm_atomic_helper_commit,
};

/* The default tail warns after 100 ms without a vblank, which a busy machine can cause. */
static void sim_rgb_commit_tail(struct drm_atomic_commit *commit)
{
	drm_atomic_helper_commit_modeset_disables(commit->dev, commit);
	drm_atomic_helper_commit_modeset_enables(commit->dev, commit);
	drm_atomic_helper_commit_planes(commit->dev, commit, 0);
	drm_atomic_helper_commit_hw_done(commit);
	drm_atomic_helper_wait_for_flip_done(commit->dev, commit);
	drm_atomic_helper_cleanup_planes(commit->dev, commit);
}

static const struct drm_mode_config_helper_funcs sim_rgb_config_helper_funcs = {
	.atomic_commit_tail = sim_rgb_commit_tail,
};

DEFINE_GRAM_FOPS(sim_rgb_fops);

static const struct drm_driver sim_rgb_drm_driver = {
	.driver_features = DRIVER_MODESET | DRIVER_GEM | DRIVER_ATOMIC,
	GRAM_GEM_OPS,
	GRAM_FBDEV_OPS,
	.fops = &sim_rgb_fops,
	.name = "winstar-sim",
	.desc = "Simulated parallel RGB host",
};

/*
 * Fixes the order of shutdown. By default, unbinding the panel also unbinds
 * this host first: DRM itself would go on using a panel that is gone.
 */
static int sim_rgb_link_panel(struct device *dev)
{
	struct device_node *np = of_graph_get_remote_node(dev->of_node, 0, 0);
	struct platform_device *panel = of_find_device_by_node(np);
	struct device_link *link;

	of_node_put(np);
	if (!panel)
		return -ENODEV;

	if (device_property_read_bool(dev, "shutdown-after-panel"))
		link = device_link_add(&panel->dev, dev, DL_FLAG_STATELESS);
	else
		link = device_link_add(dev, &panel->dev, DL_FLAG_AUTOPROBE_CONSUMER);
	put_device(&panel->dev);
	if (!link)
		return -EINVAL;

	/* The core does not add this to a link that it has inferred from the device tree. */
	if (link->consumer == dev)
		link->flags |= DL_FLAG_AUTOPROBE_CONSUMER;

	return 0;
}

static int sim_rgb_init_kms(struct sim_rgb *rgb, struct drm_bridge *bridge)
{
	struct drm_device *drm = &rgb->drm;
	int ret;

	ret = drmm_mode_config_init(drm);
	if (ret)
		return ret;

	drm->mode_config.funcs = &sim_rgb_config_funcs;
	drm->mode_config.helper_private = &sim_rgb_config_helper_funcs;
	drm->mode_config.max_width = 4096;
	drm->mode_config.max_height = 4096;

	ret = sim_rgb_init_hdmi(drm) ?:
	      sim_rgb_init_scanout(rgb) ?:
	      drmm_encoder_init(drm, &rgb->encoder, NULL, DRM_MODE_ENCODER_DPI, NULL);
	if (ret)
		return ret;

	drm_encoder_helper_add(&rgb->encoder, &sim_rgb_encoder_funcs);
	rgb->encoder.possible_crtcs = drm_crtc_mask(&rgb->crtc);

	ret = drm_bridge_attach(&rgb->encoder, bridge, NULL, 0);
	if (!ret)
		drm_mode_config_reset(drm);

	return ret;
}

static int sim_rgb_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct drm_bridge *bridge;
	struct sim_rgb *rgb;
	struct sim *sim;
	int ret;

	sim = sim_of_host(dev, &sim_wf70c4);
	if (IS_ERR(sim))
		return PTR_ERR(sim);

	bridge = devm_drm_of_get_bridge(dev, dev->of_node, 0, 0);
	if (IS_ERR(bridge))
		return dev_err_probe(dev, PTR_ERR(bridge), "no panel\n");

	rgb = devm_drm_dev_alloc(dev, &sim_rgb_drm_driver, struct sim_rgb, drm);
	if (IS_ERR(rgb))
		return PTR_ERR(rgb);

	rgb->sim = sim;
	rgb->signals_first = device_property_read_bool(dev, "signals-before-prepare");
	platform_set_drvdata(pdev, rgb);

	ret = sim_rgb_init_clock(rgb, dev);
	if (ret)
		return ret;

	ret = sim_rgb_init_pads(rgb, dev);
	if (ret)
		return ret;

	ret = dma_coerce_mask_and_coherent(dev, DMA_BIT_MASK(64)) ?:
	      sim_rgb_link_panel(dev) ?:
	      sim_rgb_init_kms(rgb, bridge) ?:
	      drm_dev_register(&rgb->drm, 0);
	if (!ret)
		drm_client_setup(&rgb->drm, NULL);

	return ret;
}

static void sim_rgb_remove(struct platform_device *pdev)
{
	struct sim_rgb *rgb = platform_get_drvdata(pdev);

	drm_dev_unplug(&rgb->drm);
	drm_atomic_helper_shutdown(&rgb->drm);
}

static void sim_rgb_shutdown(struct platform_device *pdev)
{
	struct sim_rgb *rgb = platform_get_drvdata(pdev);

	if (!device_property_read_bool(&pdev->dev, "silent-shutdown")) {
		drm_atomic_helper_shutdown(&rgb->drm);
		return;
	}

	scoped_guard(spinlock_irqsave, &rgb->sim->lock)
		wf70c4_model_stop_abruptly(sim_wf70c4_model(rgb->sim), sim_now());
	sim_rgb_drive(rgb, NULL);
}

static int sim_rgb_suspend(struct device *dev)
{
	struct sim_rgb *rgb = dev_get_drvdata(dev);

	return drm_mode_config_helper_suspend(&rgb->drm);
}

static int sim_rgb_resume(struct device *dev)
{
	struct sim_rgb *rgb = dev_get_drvdata(dev);

	return drm_mode_config_helper_resume(&rgb->drm);
}

static DEFINE_SIMPLE_DEV_PM_OPS(sim_rgb_pm_ops, sim_rgb_suspend, sim_rgb_resume);

static const struct of_device_id sim_rgb_of_match[] = {
	{ .compatible = "winstar-sim,rgb" },
	{ }
};

struct platform_driver sim_rgb_driver = {
	.driver = {
		.name = "winstar-sim-rgb",
		.of_match_table = sim_rgb_of_match,
		.pm = pm_sleep_ptr(&sim_rgb_pm_ops),
	},
	.probe = sim_rgb_probe,
	.remove = sim_rgb_remove,
	.shutdown = sim_rgb_shutdown,
};
