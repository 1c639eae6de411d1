# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Boots a simulated board on the stock kernel under QEMU. Needs lib.sh and sim/lib.sh.

# shellcheck source=sim/qemu/kernel.sh
. "$TOP/sim/qemu/kernel.sh"

QEMU_SECONDS=300
QEMU_CPUS=1
QEMU_MACHINE=(-M virt -cpu cortex-a53 -m 512 -nic none -display none -monitor none -no-reboot)

qemu_prepare() {
	need qemu-system-arm cpio device-tree-compiler cpp
	stock_kernel
	sim_modules "$STOCK" "$STOCK/shipped/$STOCK_RELEASE" "${STOCK_MAKE[@]}"
	check_dependencies
}

# modprobe would leave a driver unloaded, and not say why.
check_dependencies() {
	local folder=$MODULES/lib/modules/$STOCK_RELEASE missing

	missing=$(find "$folder/extra" -name '*.ko' -exec modinfo -F depends {} + | tr , '\n' |
		missing_modules "$folder")
	[ -z "$missing" ] ||
		die "the QEMU guest lacks the modules $missing; add them to STOCK_MODULES in sim/qemu/kernel.sh"
}

# qemu_boot BOARD JOB [KERNEL_ARGUMENT...]: the guest runs JOB/files/main in that folder.
# What it leaves in /out ends up in JOB/out, and its log in JOB/log. It has QEMU_CPUS CPUs.
qemu_boot() {
	local board=$1 job=$2 root=$2/root
	local machine=("${QEMU_MACHINE[@]}" -smp "$QEMU_CPUS")
	shift 2

	mkdir -p "$root"/{bin,dev,proc,sys,out} "$job/out"
	cp -a "$MODULES/lib" "$job/files" "$root"
	find "$root/lib" -path '*/extra/*.ko' -exec aarch64-linux-gnu-strip -g {} +
	cp "$(find "$STOCK/root" -path '*/bin/busybox' -type f)" "$root/bin"
	cp "$TOP/sim/guest/boot.sh" "$TOP/sim/qemu/init" "$root"
	(cd "$root" && find . | cpio --quiet -o -H newc) >"$job/initramfs"

	logged "$job/qemu.log" qemu-system-aarch64 "${machine[@]}" -M "dumpdtb=${job//,/,,}/virt.dtb"
	dtc -q -O dts -o "$job/virt.dts" "$job/virt.dtb"
	sim_dtb "$job/dtb" "$job/virt.dts" "$board"

	timeout "$QEMU_SECONDS" qemu-system-aarch64 "${machine[@]}" -serial stdio \
		-kernel "$STOCK/root/boot/vmlinuz-$STOCK_RELEASE" -initrd "$job/initramfs" \
		-dtb "$job/dtb" -append "console=ttyAMA0 panic=-1 vt.global_cursor_default=0 $*" \
		</dev/null 2>&1 | tr -d '\r' >"$job/log" || true

	if sim_faults "$job/log" >&2 || ! grep -q '^sim: main succeeded' "$job/log"; then
		grep -av '^out:' "$job/log" | tail -n 25 >&2
		die "$board failed under QEMU"
	fi
	sed -n 's/^out://p' "$job/log" | base64 -d | tar -xz -C "$job/out"
}
