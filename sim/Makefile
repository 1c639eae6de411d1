# SPDX-License-Identifier: GPL-2.0-only
sim-sources := $(sort $(wildcard $(addprefix $(src)/,hosts/*.c models/*.c)))
winstar-sim-y := $(sim-sources:$(src)/%.c=%.o)

# sparse cannot see that guard() unlocks.
CHECKFLAGS += -Wno-context

obj-m += winstar-sim.o
