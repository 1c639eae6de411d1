# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash

need console-setup-linux drm-info evtest fbi fbset fonts-dejavu-core kbd libdrm-tests \
	libinput-tools libts-bin udev

use_support clients system tools
"$TOP/sim/run" wf57d -- true
prepare_guest command libinput_events winstar_tft.calibrate
