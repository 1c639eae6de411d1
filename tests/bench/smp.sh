# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# In the QEMU guest: writes each step to the console, and notes the counters after it.

sim=/sys/kernel/debug/sim

# A busy host can hold up a flush for any time, so still counters are not enough.
# The one task that may be running is the grep.
others_are_busy() {
	busy=$(grep -ls '^State:.[RD]' /proc/[0-9]*/status) || true
	[ "$(echo "$busy" | grep -cv "^/proc/$$/")" -gt 1 ]
}

rest() {
	before=
	while others_are_busy || [ "$before" != "$(cat $sim/stats)" ]; do
		before=$(cat $sim/stats)
		usleep 150000
	done
}

rest
for step in step*; do
	cat "$step" >/dev/tty1
	rest
	cat $sim/stats >>/out/stats
done

nproc >/out/cpus
cat $sim/glass >/out/glass
cat /dev/fb0 >/out/fb
cat /sys/class/graphics/fb0/bits_per_pixel >/out/bits
