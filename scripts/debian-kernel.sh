# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Debian's kernels, unpacked into the cache and not installed. Needs lib.sh.
# SERIES is 6.1, 6.12 or another that Debian packages, or "newest". ARCH is amd64, arm64 or armhf.

# shellcheck source=scripts/debian-packages.sh
. "$TOP/scripts/debian-packages.sh"
# shellcheck source=scripts/kernel-source.sh
. "$TOP/scripts/kernel-source.sh"

declare -gA KERNEL_ARCH=([amd64]=x86 [arm64]=arm64 [armhf]=arm)
declare -gA TRIPLET=([amd64]=x86_64-linux-gnu [arm64]=aarch64-linux-gnu [armhf]=arm-linux-gnueabihf)

# resolve_series SERIES: sets SERIES to its number, and ORIGIN to where Debian has it.
resolve_series() {
	SERIES=$1 ORIGIN=newer
	case $1 in
	6.1)
		ORIGIN=older
		[ "$OWN_RELEASE" != "$OLDER_RELEASE" ] || ORIGIN=own
		;;
	6.12) ORIGIN=own ;;
	newest)
		SERIES=$(debian_apt newer apt-cache pkgnames linux-source- | sed 's/.*-//' | sort -V |
			tail -n 1)
		[ -n "$SERIES" ] || die "Debian lists no kernel; see $CACHE/apt-newer/update.log"
		;;
	*) [[ $1 =~ ^[0-9]+\.[0-9]+$ ]] || die "a series is a number such as 6.12, or newest; not '$1'" ;;
	esac
}

# need_compiler ARCH [gcc-VERSION]: the machine's own gcc for that architecture, with a C library.
need_compiler() {
	if [ "$(dpkg --print-architecture)" = "$1" ]; then
		need gcc "${2:-gcc}" libc6-dev
	else
		need {gcc,"${2:-gcc}"}-"${TRIPLET[$1]//_/-}" "libc6-dev-$1-cross"
	fi
}

# latest_release ARCH: of the series, as uname -r names it.
latest_release() {
	local flavour=${1/armhf/armmp}

	debian_apt "$ORIGIN" apt-cache search --names-only "^linux-headers-${SERIES//./\\.}\\." |
		sed -nE "s/^linux-headers-([0-9.]+(-[0-9]+|\\+[a-z0-9+]+)-$flavour) .*/\\1/p" | sort -V |
		tail -n 1
}

# compiler_of KDIR: such as gcc-12. Debian's headers insist on the one that built their kernel.
compiler_of() {
	grep -oE -m 1 'gcc-[0-9]+' "$1/.kernelvariables"
}

# On Debian 12, a newer kernel's compiler and tools need a newer C library.
needs_newer_tools() {
	[[ $ORIGIN == newer && $OWN_RELEASE != "$NEWER_RELEASE" ]]
}

# add_newer_tools ARCH KDIR
add_newer_tools() {
	local arch=$1 kdir=$2 compiler tools

	compiler=$(compiler_of "$kdir")
	tools=$CACHE/$compiler-$arch
	if [ ! -e "$tools/fetched" ]; then
		rm -rf "$tools"
		debian_unpack_all newer "$tools" "$compiler-${TRIPLET[$arch]//_/-}" libelf1t64 libssl3t64
		use_libraries "$tools" "$tools/usr"
		touch "$tools/fetched"
	fi
	use_libraries "$tools" "$KERNEL"/usr/lib/linux-kbuild-*
	sed -i '/^override CROSS_COMPILE/d' "$kdir/.kernelvariables"
	echo "override CROSS_COMPILE = $tools/usr/bin/${TRIPLET[$arch]}-" >>"$kdir/.kernelvariables"
}

# The modpost for 32-bit modules that a 64-bit machine gets has that machine's structure sizes.
add_armhf_modpost() {
	local path=usr/lib/$1/scripts/mod/modpost.real-lsb-32

	debian_unpack "$ORIGIN" "$KERNEL/armhf" "$1:armhf"
	printf '#!/bin/sh\nexec qemu-arm -L /usr/%s "%s" "$@"\n' "${TRIPLET[armhf]}" \
		"$KERNEL/armhf/$path" >"$KERNEL/$path"
}

fetch_headers() {
	local arch=$1 release packages kdir

	[ -e "$KERNEL/release" ] && return
	release=$(latest_release "$arch")
	[ -n "$release" ] ||
		die "Debian has no Linux $SERIES for $arch; see $CACHE/apt-$ORIGIN/update.log"
	say "Fetching the headers of Debian's Linux $release, once, into $KERNEL"
	mapfile -t packages < <(debian_depends "$ORIGIN" "linux-headers-$release:$arch" \
		'linux-headers-.*-common|linux-kbuild-.*')

	rm -rf "$KERNEL"
	debian_unpack "$ORIGIN" "$KERNEL" "${packages[@]}" "linux-headers-$release:$arch"
	kdir=$KERNEL/usr/src/linux-headers-$release
	# The headers expect to be installed.
	sed -i "s|/usr/src/|$KERNEL/usr/src/|g" "$kdir/Makefile"
	! needs_newer_tools || add_newer_tools "$arch" "$kdir"
	[ "$arch" != armhf ] || add_armhf_modpost "$(basename "$KERNEL"/usr/lib/linux-kbuild-*)"
	echo "$release" >"$KERNEL/release"
}

# debian_headers SERIES ARCH: sets KERNEL to the kernel's folder, KERNEL_RELEASE, KERNEL_DIR to
# what KDIR wants, and KERNEL_MAKE to make's further arguments.
# shellcheck disable=SC2034 # For the callers.
debian_headers() {
	[ -n "${TRIPLET[$2]:-}" ] || die "an architecture is amd64, arm64 or armhf; not '$2'"
	resolve_series "$1"
	[ "$ORIGIN-$2" != newer-armhf ] || die "armhf is for 6.1 and 6.12; not for $SERIES"
	need make libelf1 libssl3
	[ "$2" != armhf ] || need qemu-user
	KERNEL=$CACHE/debian-$SERIES-$2
	locked debian-kernel fetch_headers "$2"
	KERNEL_RELEASE=$(<"$KERNEL/release")
	KERNEL_DIR=$KERNEL/usr/src/linux-headers-$KERNEL_RELEASE
	# Without debugging information, which takes time and the kernel's own version of pahole.
	KERNEL_MAKE=("ARCH=${KERNEL_ARCH[$2]}" "CROSS_COMPILE=${TRIPLET[$2]}-" KCFLAGS=-g0
		CONFIG_DEBUG_INFO_BTF_MODULES= PAHOLE=none CONFIG_PAHOLE_VERSION=0)
	needs_newer_tools || need_compiler "$2" "$(compiler_of "$KERNEL_DIR")"
}

# The unsigned packages, since the signed ones can come days after the headers.
fetch_image() {
	local arch=$1 packages=("linux-image-$KERNEL_RELEASE-unsigned")

	[ -e "$KERNEL/image/fetched" ] && return
	say "Fetching Debian's Linux $KERNEL_RELEASE, once, into $KERNEL/image (about 100 MB)"
	# Debian does not sign armhf's.
	[ "$arch" != armhf ] || packages=("linux-image-$KERNEL_RELEASE")
	# Later series split the package.
	if debian_apt "$ORIGIN" apt-cache show "linux-modules-$KERNEL_RELEASE:$arch" &>/dev/null; then
		packages=(linux-{base,binary-unsigned,modules}-"$KERNEL_RELEASE")
	fi
	rm -rf "$KERNEL/image"
	debian_unpack "$ORIGIN" "$KERNEL/image" "${packages[@]/%/:$arch}"
	touch "$KERNEL/image/fetched"
}

# debian_image SERIES ARCH: as debian_headers, and sets KERNEL_IMAGE and KERNEL_MODULES, the
# kernel's lib/modules/RELEASE.
# shellcheck disable=SC2034 # For the callers.
debian_image() {
	debian_headers "$1" "$2"
	locked debian-kernel fetch_image "$2"
	KERNEL_MODULES=$KERNEL/image/lib/modules/$KERNEL_RELEASE
	[ -d "$KERNEL_MODULES" ] || KERNEL_MODULES=$KERNEL/image/usr/lib/modules/$KERNEL_RELEASE
	KERNEL_IMAGE=$KERNEL/image/boot/vmlinuz-$KERNEL_RELEASE
	[ -f "$KERNEL_IMAGE" ] || KERNEL_IMAGE=$KERNEL_MODULES/vmlinuz.unsigned
}

fetch_source() {
	[ -d "$SOURCE" ] && return
	say "Fetching the source of Debian's Linux $SERIES, once, into $SOURCE"
	debian_unpack "$ORIGIN" "$SOURCE.deb" "linux-source-$SERIES"
	unpack_source "$SOURCE.deb/usr/src/linux-source-$SERIES.tar.xz"
	rm -r "$SOURCE.deb"
}

# debian_source SERIES: as kernel_source, for any series.
debian_source() {
	resolve_series "$1"
	if [ "linux-source-$SERIES" = "$SOURCE_PACKAGE" ]; then
		kernel_source
		return
	fi
	need "${KERNEL_TOOLS[@]}"
	SOURCE=$CACHE/linux-$SERIES
	locked "source-$SERIES" fetch_source
}
