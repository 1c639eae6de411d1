# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# What every guest does to come up. It must run in BusyBox too.

mount_kernel_filesystems() {
	mount -t proc proc /proc
	mount -t sysfs sysfs /sys
	mount -t debugfs debugfs /sys/kernel/debug
}

list_aliases() {
	cat /sys/bus/platform/devices/*/modalias /sys/bus/spi/devices/*/modalias \
		/sys/bus/i2c/devices/*/modalias 2>/dev/null | sort -u
}

# As udev would: nothing is loaded but by a device's alias. A bus host brings new devices.
load_drivers() {
	# The simulator goes first, as hardware is there before its drivers.
	list_aliases | grep winstar-sim | xargs modprobe -a -q
	cat /sys/kernel/debug/sim/probes 2>/dev/null
	loaded=
	while aliases=$(list_aliases) && [ "$aliases" != "$loaded" ]; do
		echo "$aliases" | xargs modprobe -a -q
		cat /sys/kernel/debug/sim/probes 2>/dev/null
		loaded=$aliases
	done
}

# The devices of the simulator, and of the chips that it models, that have no driver.
list_unbound() {
	grep -lE '^OF_COMPATIBLE_0=(winstar|solomon|bridgetek|ilitek|ti,tsc)' \
		/sys/bus/platform/devices/*/uevent /sys/bus/spi/devices/*/uevent \
		/sys/bus/i2c/devices/*-00*/uevent 2>/dev/null |
		while read -r uevent; do
			[ -e "${uevent%/*}/driver" ] || basename "${uevent%/*}"
		done
}

power_off() {
	sync
	busybox poweroff -f
}
