# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash

need weston qtwayland5 python3-pyqt5 fonts-dejavu-core xserver-xorg-core \
	xserver-xorg-input-libinput xinput jwm

# shellcheck source=tests/clients/needs.sh
. ../clients/needs.sh
use_support desktops clients system
prepare_guest winstar_tft.cli winstar_tft.setup

# shellcheck source=tests/support/desktops/labwc.sh
. ../support/desktops/labwc.sh
locked labwc unpack_labwc

# winstar-tft setup reads the overlays.
need make cpp device-tree-compiler
export OVERLAYS=${WORK:?}/overlays
make -s -C "$TOP" overlays OUT="$OVERLAYS" >/dev/null

need gcc libc6-dev libdrm-dev
export SHARE_BUFFERS=$WORK/share_buffers.so
gcc -Wall -Werror -shared -fPIC -I/usr/include/libdrm -o "$SHARE_BUFFERS" ../support/desktops/share_buffers.c
