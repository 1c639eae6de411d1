# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Makes a clean root of this machine's release, with DKMS and Debian's amd64 headers.
# No test changes it.

as_root=()
[ "$(id -u)" = 0 ] || as_root=(sudo --preserve-env="http_proxy,https_proxy,no_proxy")

ADD_HEADERS=../support/packaging/add-headers

# shellcheck disable=SC2016 # mmdebstrap passes the root as $1.
make_root() {
	local sources options

	[ ! -e "$DEBIAN_ROOT.done" ] || return 0
	mapfile -t sources < <(apt-get indextargets --format 'deb $(REPO_URI) $(RELEASE) main' \
		'Origin: Debian' 'Identifier: Packages' | grep -E " $OWN_RELEASE(-security)? " | sort -u)
	[ ${#sources[@]} != 0 ] || die "apt has no lists of Debian $OWN_RELEASE; run apt-get update"
	options=$(apt-config dump | grep -iE '^Acquire::(.*proxy|check-)' || true)
	say "Making a Debian root, once, in $DEBIAN_ROOT"
	"${as_root[@]}" rm -rf --one-file-system "$DEBIAN_ROOT"
	logged "$DEBIAN_ROOT.log" "${as_root[@]}" unshare --mount mmdebstrap --mode=root --variant=apt \
		--include=dkms,device-tree-compiler,gcc,mount,python3 \
		--skip=cleanup/apt \
		--aptopt="$options Acquire::Languages \"none\";" --dpkgopt=force-unsafe-io \
		--customize-hook="upload $ADD_HEADERS /tmp/add-headers" \
		--customize-hook='chroot "$1" bash /tmp/add-headers && rm "$1/tmp/add-headers"' \
		"$OWN_RELEASE" "$DEBIAN_ROOT" "${sources[@]}"
	touch "$DEBIAN_ROOT.done"
}

DEBIAN_ROOT=$CACHE/debian-root-$OWN_RELEASE-$(cat needs.sh "$ADD_HEADERS" | digest)
SCRATCH=${WORK:?}/packaging
export DEBIAN_ROOT SCRATCH

need mmdebstrap mount
locked debian-root make_root &
need debhelper dh-dkms lintian device-tree-compiler build-essential
wait $!

"${as_root[@]}" rm -rf --one-file-system "$SCRATCH"
mkdir -p "$SCRATCH"
