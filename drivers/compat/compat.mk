# SPDX-License-Identifier: GPL-2.0-only
# Sets COMPAT_CFLAGS, which brings the target kernel up to what the drivers are
# written for. Stable kernels backport interfaces, so this looks into the
# headers and never at the version.

compat-dir := $(abspath $(dir $(lastword $(MAKEFILE_LIST))))

# $(call compat-with,HEADER,TEXT,NAME) defines COMPAT_NAME if the header has that text;
# compat-without, if it has not.
compat-grep = $(shell grep -qs '$(2)' $(srctree)/include/$(1) && echo y)
compat-with = $(if $(call compat-grep,$(1),$(2)),-DCOMPAT_$(3))
compat-without = $(if $(call compat-grep,$(1),$(2)),,-DCOMPAT_$(3))

# The headers in include/ stand in only for those that the kernel lacks. The folder
# above this one is searched for <winstar-tft/...>.
# No header shows the fix for FBDEV_LINE_DAMAGE, so that looks for a younger interface.
COMPAT_CFLAGS := -include $(compat-dir)/compat.h -idirafter $(compat-dir)/include \
	-idirafter $(dir $(compat-dir)) \
	$(call compat-without,drm/drm_atomic.h,^struct drm_atomic_commit {,ATOMIC_STATE) \
	$(call compat-without,drm/drm_atomic_helper.h,check_crtc_primary_plane,CHECK_CRTC_STATE) \
	$(call compat-without,drm/drm_atomic_state_helper.h,crtc_create_state,STATE_RESET) \
	$(call compat-without,drm/drm_atomic_state_helper.h,crtc_create_state,FBDEV_LINE_DAMAGE) \
	$(call compat-with,drm/drm_fb_helper.h,struct fb_info .fbdev;,FB_HELPER_FBDEV) \
	$(call compat-without,drm/drm_fbdev_shmem.h,SHMEM_DRIVER_OPS,FBDEV_SETUP) \
	$(call compat-with,drm/drm_fbdev_generic.h,generic_setup,FBDEV_GENERIC_H) \
	$(call compat-without,drm/drm_format_helper.h,to_rgb565be,RGB565_SWAB) \
	$(call compat-without,drm/drm_of.h,drm_of_get_panel_orientation,PANEL_ORIENTATION) \
	$(call compat-without,drm/drm_panel.h,devm_drm_panel_alloc,PANEL_ALLOC) \
	$(call compat-without,kunit/test.h,KUNIT_ARRAY_PARAM_DESC,KUNIT_PARAM_DESC) \
	$(call compat-without,linux/backlight.h,BACKLIGHT_POWER_OFF,BACKLIGHT_POWER) \
	$(call compat-without,linux/backlight.h,controls_device,BACKLIGHT_CHECK_FB) \
	$(call compat-without,linux/hrtimer.h,void hrtimer_setup.struct,HRTIMER_INIT) \
	$(call compat-without,linux/spi/spi.h,spi_get_device_match_data,SPI_MATCH_DATA) \
	$(call compat-without,linux/workqueue.h,system_dfl_long_wq,DFL_LONG_WQ) \
	$(if $(wildcard $(srctree)/include/linux/cleanup.h),,-Wno-declaration-after-statement) \
	$(call compat-with,linux/gpio/consumer.h,void gpiod_set_value_cansleep,GPIOD_SET_VOID) \
	$(call compat-with,linux/gpio/driver.h,void.*\*set_multiple,GPIO_CHIP_SET_VOID) \
	$(call compat-with,linux/i2c.h,int ..probe..struct i2c_client .client.\s*const,I2C_PROBE_NEW) \
	$(call compat-with,linux/platform_device.h,int ..remove..struct,REMOVE_NEW)

# Raspberry Pi's PIO interface grew call by call, and has no version. The SSD1963's PIO host is
# built if the headers have every name that it uses, and the newer arguments of a transfer.
ifdef CONFIG_RP1_PIO
compat-pio-lacks := $(shell for name in dma_addr_t fp24_8 $$(grep -owE '(pio|sm_config)_[a-z_]+' \
	$(compat-dir)/../gpu/drm/ssd1963/ssd1963_bus_pio_machine.c | sort -u); do \
	grep -qsw $$name $(srctree)/include/linux/pio_rp1.h \
	$(srctree)/include/linux/pio_instructions.h || echo $$name; done)

ifneq ($(compat-pio-lacks),)
COMPAT_CFLAGS += -DCOMPAT_NO_RP1_PIO
# In a kernel tree, Kconfig has chosen the host already.
ssd1963-y := $(filter-out ssd1963_bus_pio%,$(ssd1963-y))
else ifdef KBUILD_EXTMOD
export CONFIG_DRM_SSD1963_PIO := y
COMPAT_CFLAGS += -DCONFIG_DRM_SSD1963_PIO=1
endif
endif
