# SPDX-License-Identifier: GPL-2.0-only
# The build outside a kernel tree: every driver that the target kernel can carry, as a module.
# The drivers are listed in the file manifest.

include $(src)/drivers/compat/compat.mk
subdir-ccflags-y += $(COMPAT_CFLAGS)

# The simulator provides the SMI and PIO interfaces of a Raspberry Pi's kernel.
ifdef WINSTAR_TFT_SIM
export CONFIG_BCM2835_SMI := m
export CONFIG_DRM_SSD1963_PIO := y
subdir-ccflags-y += -I$(abspath $(src))/sim/include -DCONFIG_BCM2835_SMI_MODULE=1
subdir-ccflags-y += -DCONFIG_DRM_SSD1963_PIO=1
endif

# Words of the form NAME:KEY=VALUE.
manifest := $(shell awk -f $(src)/scripts/manifest.awk $(src)/manifest)
ifeq ($(manifest),)
$(error cannot read $(src)/manifest)
endif

# $(call value-of,NAME,KEY), and $(call names-with,KEY=VALUE), where the value may be %.
value-of = $(subst $(comma), ,$(patsubst $(1):$(2)=%,%,$(filter $(1):$(2)=%,$(manifest))))
names-with = $(foreach pair,$(manifest),$(if $(filter $(1),$(word 2,$(subst :, ,$(pair)))), \
	$(firstword $(subst :, ,$(pair)))))

our-libraries := $(call names-with,kind=library)
fbtft-drivers := $(call names-with,path=drivers/staging/fbtft/%)
our-drivers := $(filter-out $(our-libraries) $(fbtft-drivers),$(call names-with,path=%))

# needs-DRIVER has the kernel options that it needs; A|B means either.
$(foreach name,$(our-drivers),$(eval needs-$(name) := \
	$(foreach part,$(call value-of,$(name),uses) $(name),$(call value-of,$(part),needs))))

# $(call why-not,DRIVER) is empty if the driver is to be built.
has-option = $(strip $(foreach option,$(subst |, ,$(1)),$(CONFIG_$(option))))
lacking = $(strip $(foreach option,$(needs-$(1)), \
	$(if $(call has-option,$(option)),,CONFIG_$(subst |,|CONFIG_,$(option)))))
unwanted = $(subst _,-,$(subst $(comma), ,$(WINSTAR_TFT_SKIP)))
why-not = $(if $(filter $(1),$(unwanted)),WINSTAR_TFT_SKIP names it,$(if \
	$(call lacking,$(1)),the kernel lacks $(subst |, or ,$(subst $(space),$(comma) ,$(call \
	lacking,$(1))))))
module-if = $(if $(call why-not,$(1)),$(if $(need-builtin)$(need-modorder),$(warning \
	skipping $(1): $(call why-not,$(1)))),m)

# $(call build-as,NAME,m), or with no m to leave it out.
define build-as
export CONFIG_$(call value-of,$(1),option) := $(2)
obj-$$(CONFIG_$(call value-of,$(1),option)) += $(call value-of,$(1),path)
endef

built-drivers := $(foreach name,$(our-drivers),$(if $(call module-if,$(name)),$(name)))
built-names := $(built-drivers) $(foreach name,$(built-drivers),$(call value-of,$(name),uses))
$(foreach name,$(our-libraries) $(our-drivers),$(eval $(call build-as,$(name),$(if $(filter $(name),$(built-names)),m))))

# FBTFT_INCLUDE is a folder with fbtft's private header. The simulator's kernel has its source.
ifneq ($(and $(WINSTAR_TFT_SIM),$(CONFIG_FB_TFT)),)
FBTFT_INCLUDE ?= $(srctree)/drivers/staging/fbtft
endif
fbtft-objects := $(foreach name,$(fbtft-drivers),$(call value-of,$(name),path))
obj-$(if $(FBTFT_INCLUDE),m) += $(fbtft-objects)
$(foreach object,$(fbtft-objects),$(eval CFLAGS_$(object) := -I$$(FBTFT_INCLUDE)))

# Only the simulator's own builds set this.
obj-$(WINSTAR_TFT_SIM) += sim/ tests/modules/
