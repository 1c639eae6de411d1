# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Debian's stock arm64 kernel, unpacked into the cache and not installed. Needs lib.sh.

STOCK_SERIES=${STOCK_SERIES:-6.12}
# Of several thousand modules, a simulated board uses these and what they depend on.
STOCK_MODULES=(crc32 drm_kms_helper drm_shmem_helper evdev fixed gpio_backlight tsc2007
	zlib_deflate zlib_inflate)

# An apt of our own, which knows arm64 and leaves the machine's alone.
own_apt() {
	APT_CONFIG=$CACHE/apt/apt.conf "$@"
}

update_own_apt() {
	mkdir -p "$CACHE"/apt/{lists,cache/archives}/partial
	: >"$CACHE/apt/status"
	cat >"$CACHE/apt/apt.conf" <<-END
		Dir::State::lists "$CACHE/apt/lists";
		Dir::State::status "$CACHE/apt/status";
		Dir::Cache "$CACHE/apt/cache";
		Dir::Etc::parts "$CACHE/apt/parts";
		APT::Sandbox::User "$(id -un)";
	END
	# The machine's proxies and the like still apply, but not its hooks or architectures.
	mkdir -p "$CACHE/apt/parts"
	apt-config dump --no-empty Acquire | grep -v '^Acquire::IndexTargets' >"$CACHE/apt/parts/acquire"
	echo "APT::Architectures { \"$(dpkg --print-architecture)\"; \"arm64\"; };" \
		>"$CACHE/apt/parts/architectures"
	own_apt apt-get update >"$CACHE/apt/update.log" 2>&1 ||
		say "apt-get update reported errors; see $CACHE/apt/update.log"
}

# The packages that a package's newest version depends on, whose names match a pattern.
dependencies() {
	own_apt apt-cache --no-all-versions show "$1" 2>/dev/null | sed -n 's/^Depends: //p' |
		grep -oE "$2" | sort -u
}

# missing_modules FOLDER: of the names on stdin, those that are neither in it nor built in.
missing_modules() {
	comm -23 <(tr - _ | sed '/^$/d' | sort -u) \
		<(find "$1" -name '*.ko' -print -o -name modules.builtin -exec cat {} + |
			sed 's,.*/,,; s,\.ko$,,' | tr - _ | sort -u) | paste -sd ' '
}

missing_stock_modules() {
	printf '%s\n' "${STOCK_MODULES[@]}" | missing_modules "$STOCK/shipped"
}

fetch_stock_kernel() {
	local meta=linux-headers-$STOCK_SERIES-arm64 headers packages deb root=$STOCK/root

	# Another checkout may have kept fewer modules.
	[[ -e $STOCK/fetched && -z $(missing_stock_modules) ]] && return
	say "Fetching Debian's arm64 kernel $STOCK_SERIES, once, into $STOCK (about 120 MB)"
	update_own_apt
	[ "$STOCK_SERIES" != 6.1 ] || meta=linux-headers-arm64
	headers=$(dependencies "$meta:arm64" 'linux-headers-[0-9][^ ,]*') ||
		die "the machine's Debian sources have no $meta; see $CACHE/apt/update.log"
	mapfile -t packages < <(dependencies "$headers:arm64" \
		'linux-headers-[^ ,]*-common|linux-kbuild-[^ ,]*')

	rm -rf "$STOCK"
	mkdir -p "$STOCK/debs" "$root"
	(cd "$STOCK/debs" && logged "$STOCK/download.log" own_apt apt-get download "${packages[@]}" \
		"$headers:arm64" "${headers/headers/image}:arm64" busybox-static:arm64)
	for deb in "$STOCK"/debs/*.deb; do
		dpkg-deb -x "$deb" "$root"
	done
	rm -r "$STOCK/debs"
	[ -d "$root/lib/modules" ] || ln -s ../usr/lib/modules "$root/lib/modules"

	# The headers expect to be installed.
	sed -i "s|/usr/src/|$root/usr/src/|g" "$root/usr/src/$headers/Makefile"
	keep_needed_modules "$root" "${headers#linux-headers-}"
	[ -z "$(missing_stock_modules)" ] ||
		die "Debian's kernel $STOCK_SERIES lacks the modules $(missing_stock_modules)"
	touch "$STOCK/fetched"
}

keep_needed_modules() {
	local root=$1 release=$2 module target

	mkdir -p "$STOCK/shipped/$release"
	cp "$root/lib/modules/$release"/modules.{builtin,builtin.modinfo,order} "$STOCK/shipped/$release"
	set -- "${STOCK_MODULES[@]}"
	while [ $# -gt 0 ]; do
		module=$(find "$root/lib/modules/$release/kernel" -name "${1//[-_]/[-_]}.ko*" -print -quit)
		shift
		target=$STOCK/shipped/$release/$(basename "$module" .xz)
		[[ -n $module && ! -e $target ]] || continue
		xz -dcf "$module" >"$target"
		# shellcheck disable=SC2046
		set -- "$@" $(modinfo -F depends "$target" | tr , ' ')
	done
	rm -r "$root/lib/modules/$release/kernel"
}

# Sets STOCK to the kernel's folder, STOCK_RELEASE, STOCK_KDIR, and STOCK_MAKE to make's arguments.
stock_kernel() {
	need kmod xz-utils make libelf1 libssl3
	STOCK=$CACHE/stock-$STOCK_SERIES-arm64
	locked stock fetch_stock_kernel
	STOCK_RELEASE=$(basename "$STOCK"/shipped/*)
	STOCK_KDIR=$STOCK/root/usr/src/linux-headers-$STOCK_RELEASE
	# shellcheck disable=SC2034 # For the callers.
	STOCK_MAKE=(-C "$STOCK_KDIR" ARCH=arm64 CROSS_COMPILE=aarch64-linux-gnu-
		CONFIG_DEBUG_INFO_BTF_MODULES=)
	if [ "$(dpkg --print-architecture)" = arm64 ]; then
		need gcc libc6-dev
	else
		need gcc-aarch64-linux-gnu libc6-dev-arm64-cross
	fi
}
