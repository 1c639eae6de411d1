# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Builds the simulator's UML kernel. Needs lib.sh.

# shellcheck source=scripts/kernel-source.sh
. "$TOP/scripts/kernel-source.sh"

# The two changes that the simulator needs. sed -i replaces a file, as clone_source asks.
adapt_tree() {
	local delay=$1/arch/um/include/asm/delay.h

	# The framebuffer console works on UML, though Kconfig bars it.
	sed -i 's/depends on FB_CORE && !UML/depends on FB_CORE/' "$1/drivers/video/console/Kconfig"

	# Add up the busy delays that drivers ask for: see sim/hosts/clock.h.
	sed -i -e '/^#include <linux\/time-internal.h>/a #define UM_COUNTS_DELAYS\nextern u64 um_delayed_ns;' \
		-e '/^static inline void um_ndelay/{n;s/$/\n\tum_delayed_ns += nsecs;/}' \
		-e '/^static inline void um_udelay/{n;s/$/\n\tum_delayed_ns += 1000 * usecs;/}' "$delay"
	[ "$(grep -c um_delayed_ns "$delay")" = 3 ] || die "cannot adapt $delay"
	sed -i '$a u64 um_delayed_ns;\nEXPORT_SYMBOL_GPL(um_delayed_ns);' "$1/arch/x86/um/delay.c"
}

build_uml_kernel() {
	local make=(make -C "$UML/source" O="$UML/build" ARCH=um) dropped

	[ -e "$UML/built" ] && return
	say "Building the simulator's kernel, once, in $UML (a few minutes)"
	clone_source "$UML/source"
	adapt_tree "$UML/source"
	cat "${UML_CONFIGS[@]}" >"$UML/wanted.config"
	logged "$UML/config.log" "${make[@]}" KCONFIG_ALLCONFIG="$UML/wanted.config" allnoconfig
	dropped=$(grep '^CONFIG_' "$UML/wanted.config" | grep -vxFf "$UML/build/.config" || true)
	[ -z "$dropped" ] || die "the kernel's Kconfig refused: $dropped"
	logged "$UML/build.log" "${make[@]}" -j"$JOBS"
	logged "$UML/install.log" "${make[@]}" INSTALL_MOD_PATH="$UML/root" modules_install
	touch "$UML/built"
}

# Sets UML to the folder of a built kernel. SIM_KCONFIG names a file of further options.
uml_kernel() {
	[ "$(uname -m)" = x86_64 ] || die "UML needs an x86-64 machine; 'make demo' runs on others"
	need kmod
	kernel_source
	UML_CONFIGS=("$TOP/sim/uml/kernel.config" ${SIM_KCONFIG:+"$SIM_KCONFIG"})
	UML=$CACHE/uml-${SOURCE##*-}-$({
		grep -h '^CONFIG_' "${UML_CONFIGS[@]}"
		declare -f adapt_tree
	} | digest)
	locked kernel build_uml_kernel
}
