# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# What the matrix does with one kernel: KERNEL_DIR, built for with KERNEL_MAKE. Files go in WORK.

DRIVERS=(bt81x drm_gram ili2130 panel-winstar-wf70c4 ssd1963)
BOARDS=(wf70c4 wf70h wf57d wf43w)
FINGER=(250 70)
EXPECTED_WARNING='^$'

# quiet_build LOG COMMAND...: a warning is a failure.
quiet_build() {
	logged "$@"
	! grep -iE 'warning|error:|undefined' "$1" | grep -vE "$EXPECTED_WARNING" >&2 ||
		die "the build warned; see $1"
}

# have_modules FOLDER NAME...
have_modules() {
	local module

	for module in "${@:2}"; do
		[ -n "$(find "$1" -name "$module.ko")" ] || die "$module.ko was not built"
	done
}

copy_sources() {
	rm -rf "$1"
	mkdir -p "$1"
	{ echo Makefile && module_sources; } | (cd "$TOP" && xargs cp --parents -t "$1")
}

# As users do, with make.
build_drivers() {
	copy_sources "$WORK/built/drivers"
	quiet_build "$OUT/$NAME-drivers.log" make -j"$JOBS" -C "$WORK/built/drivers" \
		KDIR="$KERNEL_DIR" "${KERNEL_MAKE[@]}" W=1
	have_modules "$WORK/built/drivers" "${DRIVERS[@]}"
}

# Only here are the SMI and PIO hosts compiled, since only Raspberry Pi's kernel has their headers.
build_simulator() {
	copy_sources "$WORK/built/sim"
	quiet_build "$OUT/$NAME-sim.log" make -j"$JOBS" -C "$KERNEL_DIR" "${KERNEL_MAKE[@]}" W=1 \
		M="$WORK/built/sim" WINSTAR_TFT_SIM=m sim/winstar-sim.ko \
		drivers/gpu/drm/ssd1963/ssd1963_bus_{smi,pio,pio_machine}.o
	have_modules "$WORK/built/sim" winstar-sim
}

boot_board() {
	local board=$1 job=$WORK/job-$1

	rm -rf "$job"
	mkdir -p "$job/files"
	cp "$WORK/client" "$TOP/tests/matrix/main" "$job/files"
	echo "${FINGER[*]}" >"$job/files/finger"
	ln -sf "$OUT/$NAME-$board.log" "$job/log"
	qemu_boot "$board" "$job" fbcon=font:VGA8x16
	"$PYTHON" "$TOP/tests/matrix/judge.py" "$job/out" "${FINGER[@]}" "$OUT/$NAME-$board.png"
}

# boot_boards ARCH: KERNEL_IMAGE and KERNEL_MODULES, with the modules that were built.
boot_boards() {
	local board

	need python3 python3-pil
	qemu_guest "$1"
	"${TRIPLET[$1]}-gcc" -O2 -Wall -Werror -static -s -o "$WORK/client" \
		"$TOP/tests/matrix/client.c"
	MODULES=$WORK/root
	module_root "$MODULES" "$KERNEL_MODULES" "$WORK/built"

	for board in "${BOARDS[@]}"; do
		[ "$(jobs -rp | wc -l)" -lt "$JOBS" ] || wait -n
		step "$board shows the console, a flip and a touch" boot_board "$board" &
	done
	wait
}
