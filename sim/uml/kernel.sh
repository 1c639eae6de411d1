# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Builds the simulator's UML kernel. Needs lib.sh.

# shellcheck source=scripts/kernel-source.sh
. "$TOP/scripts/kernel-source.sh"

# The changes that the simulator needs. sed -i replaces a file, as clone_source asks.
adapt_tree() {
	local delay=$1/arch/um/include/asm/delay.h registers=$1/arch/x86/um/os-Linux/registers.c
	local pad='static char all[32768]; __builtin_memcpy(all, fp_regs, iov.iov_len);'

	# UML keeps 2,696 bytes of a process's vector registers, but ptrace takes only the host's
	# whole set, which AMX makes larger. No guest uses AMX, so zeros fill the rest.
	sed -i "/if (ptrace(PTRACE_SETREGSET/i $pad iov = (struct iovec){ all, sizeof(all) };" \
		"$registers"
	grep -qF "$pad" "$registers" || die "cannot adapt $registers"

	# The framebuffer console works on UML, though Kconfig bars it.
	sed -i 's/depends on FB_CORE && !UML/depends on FB_CORE/' "$1/drivers/video/console/Kconfig"

	# Add up the busy delays that drivers ask for: see sim/hosts/clock.h.
	sed -i -e '/^#include <linux\/time-internal.h>/a #define UM_COUNTS_DELAYS\nextern u64 um_delayed_ns;' \
		-e '/^static inline void um_ndelay/{n;s/$/\n\tum_delayed_ns += nsecs;/}' \
		-e '/^static inline void um_udelay/{n;s/$/\n\tum_delayed_ns += 1000 * usecs;/}' "$delay"
	[ "$(grep -c um_delayed_ns "$delay")" = 3 ] || die "cannot adapt $delay"
	sed -i '$a u64 um_delayed_ns;\nEXPORT_SYMBOL_GPL(um_delayed_ns);' "$1/arch/x86/um/delay.c"
}

# Mends what would crash or warn under any DRM driver, when an allocation of its probe fails.
mend_error_paths() {
	local drm=$1/drivers/gpu/drm

	# drm_minor_alloc() keeps an error pointer, which its clean-up then follows.
	sed -i 's/^\tput_device(minor->kdev);/\tif (!IS_ERR(minor->kdev)) put_device(minor->kdev);/' \
		"$drm/drm_drv.c"
	# drm_dev_register() leaves a device marked as registered, so that freeing it warns.
	sed -i '/^err_unload:/a dev->registered = false;' "$drm/drm_drv.c"
}

# The checkers take a stack trace at each allocation, for which UML looks up every word of the
# stack among the kernel's functions. Only return addresses need that.
adapt_debug_tree() {
	local trace=$1/arch/um/kernel/stacktrace.c script=$1/arch/um/kernel/dyn.lds.S

	adapt_tree "$1"
	mend_error_paths "$1"

	# GCC 14 puts large arrays into a section of their own, where kmemleak would not look.
	sed -i 's/\*(\.bss \.bss\.\* /&.lbss .lbss.* /' "$script"
	grep -qF .lbss "$script" || die "cannot adapt $script"

	sed -i 's/if (__kernel_text_address(addr))/if ((ulong)(sp - 1) == bp \&\& __kernel_text_address(addr))/' \
		"$trace"
	grep -q '(sp - 1) == bp' "$trace" || die "cannot adapt $trace"
}

# The options of UML_CONFIGS. The last value of each counts, and n leaves it out.
wanted_options() {
	grep -h '^CONFIG_' "${UML_CONFIGS[@]}" | tac | awk -F = '!seen[$1]++ && $2 != "n"' | tac
}

# build_uml_kernel ADAPTER
build_uml_kernel() {
	local make=(make -C "$UML/source" O="$UML/build" ARCH=um) dropped

	[ -e "$UML/built" ] && return
	say "Building the simulator's kernel, once, in $UML (a few minutes)"
	clone_source "$UML/source"
	"$1" "$UML/source"
	wanted_options >"$UML/wanted.config"
	logged "$UML/config.log" "${make[@]}" KCONFIG_ALLCONFIG="$UML/wanted.config" allnoconfig
	dropped=$(grep -vxFf "$UML/build/.config" "$UML/wanted.config" || true)
	[ -z "$dropped" ] || die "the kernel's Kconfig refused: $dropped"
	logged "$UML/build.log" "${make[@]}" -j"$JOBS" UBSAN_SANITIZE=n
	logged "$UML/install.log" "${make[@]}" INSTALL_MOD_PATH="$UML/root" modules_install
	touch "$UML/built"
}

# uml_kernel [debug]: set UML to the folder of a built kernel.
# SIM_KCONFIG names a file of further options.
uml_kernel() {
	local debug=${1:-}

	[ "$(uname -m)" = x86_64 ] || die "UML needs an x86-64 machine; 'make demo' runs on others"
	need kmod
	kernel_source
	UML_CONFIGS=("$TOP/sim/uml/kernel.config" ${debug:+"$TOP/sim/uml/debug.config"}
		${SIM_KCONFIG:+"$SIM_KCONFIG"})
	UML=$CACHE/uml-${SOURCE##*-}-$({
		grep -h '^CONFIG_' "${UML_CONFIGS[@]}"
		declare -f adapt_tree ${debug:+adapt_debug_tree mend_error_paths}
	} | digest)
	locked "kernel${debug:+-debug}" build_uml_kernel "adapt${debug:+_debug}_tree"
}
