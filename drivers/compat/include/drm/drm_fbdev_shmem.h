/* SPDX-License-Identifier: GPL-2.0-only */
/* This kernel has one console for all GEM helpers: see clients/drm_client_setup.h. */
