// SPDX-License-Identifier: GPL-2.0-only
/* A monitor on the RGB host's own card, as vc4 has one. Programs can drive it; it has no panel. */

#include <linux/cleanup.h>
#include <linux/property.h>

#include <drm/drm_atomic_helper.h>
#include <drm/drm_edid.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_probe_helper.h>
#include <drm/drm_vblank.h>

#include "host_rgb.h"

#define SIM_HDMI_WIDTH	1024
#define SIM_HDMI_HEIGHT	768

struct sim_hdmi {
	struct drm_plane plane;
	struct drm_crtc crtc;
	struct drm_encoder encoder;
	struct drm_connector connector;
};

static void sim_hdmi_plane_update(struct drm_plane *plane, struct drm_atomic_commit *commit)
{
}

static const struct drm_plane_helper_funcs sim_hdmi_plane_helper_funcs = {
	.atomic_update = sim_hdmi_plane_update,
};

static const struct drm_plane_funcs sim_hdmi_plane_funcs = {
	.atomic_create_state = drm_atomic_helper_plane_create_state,
	.atomic_duplicate_state = drm_atomic_helper_plane_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_plane_destroy_state,
	.update_plane = drm_atomic_helper_update_plane,
	.disable_plane = drm_atomic_helper_disable_plane,
};

/* With no frames to wait for, a flip is done at once. */
static void sim_hdmi_crtc_flush(struct drm_crtc *crtc, struct drm_atomic_commit *commit)
{
	guard(spinlock_irq)(&crtc->dev->event_lock);

	if (crtc->state->event)
		drm_crtc_send_vblank_event(crtc, crtc->state->event);
	crtc->state->event = NULL;
}

static const struct drm_crtc_helper_funcs sim_hdmi_crtc_helper_funcs = {
	.atomic_flush = sim_hdmi_crtc_flush,
};

static const struct drm_crtc_funcs sim_hdmi_crtc_funcs = {
	.atomic_create_state = drm_atomic_helper_crtc_create_state,
	.atomic_duplicate_state = drm_atomic_helper_crtc_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_crtc_destroy_state,
	.set_config = drm_atomic_helper_set_config,
	.page_flip = drm_atomic_helper_page_flip,
};

static int sim_hdmi_get_modes(struct drm_connector *connector)
{
	int count = drm_add_modes_noedid(connector, SIM_HDMI_WIDTH, SIM_HDMI_HEIGHT);

	drm_set_preferred_mode(connector, SIM_HDMI_WIDTH, SIM_HDMI_HEIGHT);

	return count;
}

static const struct drm_connector_helper_funcs sim_hdmi_connector_helper_funcs = {
	.get_modes = sim_hdmi_get_modes,
};

static const struct drm_connector_funcs sim_hdmi_connector_funcs = {
	.reset = drm_atomic_helper_connector_reset,
	.fill_modes = drm_helper_probe_single_connector_modes,
	.atomic_duplicate_state = drm_atomic_helper_connector_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_connector_destroy_state,
};

/* Call this before the panel's output is made: on vc4 too, programs find HDMI first. */
int sim_rgb_init_hdmi(struct drm_device *drm)
{
	static const u32 formats[] = { DRM_FORMAT_XRGB8888, DRM_FORMAT_RGB565 };
	struct sim_hdmi *hdmi;
	int ret;

	if (!device_property_read_bool(drm->dev, "with-hdmi"))
		return 0;

	hdmi = drmm_universal_plane_alloc(drm, struct sim_hdmi, plane, 0, &sim_hdmi_plane_funcs,
					  formats, ARRAY_SIZE(formats), NULL,
					  DRM_PLANE_TYPE_PRIMARY, NULL);
	if (IS_ERR(hdmi))
		return PTR_ERR(hdmi);

	ret = drmm_crtc_init_with_planes(drm, &hdmi->crtc, &hdmi->plane, NULL,
					 &sim_hdmi_crtc_funcs, NULL) ?:
	      drmm_encoder_init(drm, &hdmi->encoder, NULL, DRM_MODE_ENCODER_TMDS, NULL) ?:
	      drmm_connector_init(drm, &hdmi->connector, &sim_hdmi_connector_funcs,
				  DRM_MODE_CONNECTOR_HDMIA, NULL);
	if (ret)
		return ret;

	drm_plane_helper_add(&hdmi->plane, &sim_hdmi_plane_helper_funcs);
	drm_crtc_helper_add(&hdmi->crtc, &sim_hdmi_crtc_helper_funcs);
	drm_connector_helper_add(&hdmi->connector, &sim_hdmi_connector_helper_funcs);
	hdmi->encoder.possible_crtcs = drm_crtc_mask(&hdmi->crtc);

	return drm_connector_attach_encoder(&hdmi->connector, &hdmi->encoder);
}
