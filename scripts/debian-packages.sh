# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Unpacks Debian's packages of any architecture, without installing them. Needs lib.sh.
# ORIGIN is "own" for the machine's release, "older" for Debian 12, or "newer" for Debian 13 with
# its backports.

OLDER_RELEASE=bookworm
NEWER_RELEASE=trixie

# The first place from which the machine takes Debian's own packages.
debian_mirror() {
	# shellcheck disable=SC2016 # The field is for apt.
	apt-get indextargets --format '$(REPO_URI)' 'Origin: Debian' 'Label: Debian' | sed -n 1p
}

# sources_of SUITE...
sources_of() {
	local mirror suite

	mirror=$(debian_mirror)
	[ -n "$mirror" ] || die "apt knows no source of Debian's packages; run apt-get update"
	for suite; do
		echo "deb [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] $mirror $suite main"
	done
}

older_sources() {
	sources_of "$OLDER_RELEASE"
}

newer_sources() {
	sources_of "$NEWER_RELEASE" "$NEWER_RELEASE-backports"
}

# An apt of our own, which leaves the machine's alone. Its lists last for a day.
update_apt() {
	local home=$CACHE/apt-$1 wanted='*_Packages*'

	[ -z "$(find "$home/updated" -mtime 0 2>/dev/null)" ] || return 0
	mkdir -p "$home"/{lists,cache/archives}/partial "$home"/{parts,sources}
	: >"$home/status"
	cat >"$home/apt.conf" <<-END
		Dir::State::lists "$home/lists";
		Dir::State::status "$home/status";
		Dir::Cache "$home/cache";
		Dir::Etc::parts "$home/parts";
		APT::Sandbox::User "$(id -un)";
		APT::Architectures { "$(dpkg --print-architecture)"; "amd64"; "arm64"; "armhf"; };
	END
	# The machine's proxies and the like still apply, but not its hooks or architectures.
	apt-config dump --no-empty Acquire | grep -v '^Acquire::IndexTargets' >"$home/parts/acquire"
	if [ "$1" != own ]; then
		"$1_sources" >"$home/sources.list"
		cat >>"$home/apt.conf" <<-END
			Dir::Etc::sourcelist "$home/sources.list";
			Dir::Etc::sourceparts "$home/sources";
		END
	fi
	# One unreachable source fails the update, though the others may do.
	APT_CONFIG=$home/apt.conf apt-get update >"$home/update.log" 2>&1 </dev/null ||
		say "apt-get update reported errors; see $home/update.log"
	# Without the backports, an old kernel would pass for the newest.
	[ "$1" != newer ] || wanted="*_$NEWER_RELEASE-backports_$wanted"
	[ -n "$(find "$home/lists" -maxdepth 1 -name "$wanted")" ] ||
		die "cannot get the lists of Debian's packages; see $home/update.log"
	touch "$home/updated"
}

# debian_apt ORIGIN COMMAND...: run apt-get or apt-cache on that origin.
debian_apt() {
	need_debian
	[ "$1" = own ] || need debian-archive-keyring
	locked "apt-$1" update_apt "$1" || exit
	APT_CONFIG=$CACHE/apt-$1/apt.conf "${@:2}"
}

# debian_depends ORIGIN PACKAGE PATTERN: the dependencies of its newest version that match.
debian_depends() {
	debian_apt "$1" apt-cache show "$2" 2>/dev/null | sed -n 's/^Depends: //p' | sed -n 1p |
		tr , '\n' | awk '{ print $1 }' | grep -xE "$3"
}

# debian_unpack ORIGIN FOLDER PACKAGE...
debian_unpack() {
	local origin=$1 folder=$2 deb
	shift 2

	rm -rf "$folder/debs"
	mkdir -p "$folder/debs"
	(cd "$folder/debs" && logged "$folder/download.log" debian_apt "$origin" apt-get download "$@")
	for deb in "$folder"/debs/*.deb; do
		dpkg-deb -x "$deb" "$folder"
	done
	rm -r "$folder/debs"
}

# debian_unpack_all ORIGIN FOLDER PACKAGE...: with all that they depend on.
debian_unpack_all() {
	local packages

	mapfile -t packages < <(debian_apt "$1" apt-get install -s --no-install-recommends "${@:3}" |
		awk '$1 == "Inst" { print $2 }')
	[ ${#packages[@]} != 0 ] || die "Debian's $1 release cannot install ${*:3}"
	debian_unpack "$1" "$2" "${packages[@]}"
}

# use_libraries ROOT FOLDER: make the programs in FOLDER run on the C library unpacked in ROOT.
use_libraries() {
	local loader program

	need patchelf
	loader=$(find "$1/usr/lib" -name 'ld-linux*.so.*' -type f -print -quit)
	while read -r program; do
		patchelf --print-interpreter "$program" >/dev/null 2>&1 || continue
		patchelf --set-interpreter "$loader" "$program"
		patchelf --force-rpath --set-rpath "${loader%/*}" "$program"
	done < <(find "$2" -type f -perm -u+x ! -name '*.so*')
}
