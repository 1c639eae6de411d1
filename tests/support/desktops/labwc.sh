# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Debian 13's labwc and kanshi, in a root folder for the guest to chroot into. Debian 12 has no labwc.

# shellcheck source=scripts/debian-packages.sh
. "$TOP/scripts/debian-packages.sh"

export LABWC_ROOT=$CACHE/labwc-$NEWER_RELEASE

unpack_labwc() {
	[ ! -e "$LABWC_ROOT/unpacked" ] || return 0
	say "Unpacking labwc, once, in $LABWC_ROOT"
	rm -rf "$LABWC_ROOT"
	debian_unpack_all newer "$LABWC_ROOT" labwc kanshi seatd dash
	mkdir -p "$LABWC_ROOT"/{dev,etc/xdg,proc,run,sys,tmp}
	ln -s usr/{bin,lib,lib64} "$LABWC_ROOT"
	touch "$LABWC_ROOT/unpacked"
}
