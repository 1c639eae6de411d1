# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# The lint and style stages of tests/run.

sources() {
	find . \( -name .git -o -name build \) -prune -o -type f ! -name '*.mod.c' "$@" -print | sort
}

# check NAME COMMAND...: a check passes if it succeeds.
check() {
	local name=$1 verdict=PASS
	shift

	"$@" || verdict=FAIL
	say "$verdict $name"
	echo "$verdict $name" >>"$RESULTS/${stage:?}.txt"
}

checkpatch() {
	xargs -r -n 12 -P "$JOBS" "$SOURCE/scripts/checkpatch.pl" --no-tree --strict --quiet \
		--terse --no-summary --show-types "$@" --file
}

lint_c() {
	sources \( -name '*.[ch]' -o -name 'Kconfig*' \) ! -path './tests/models/*' \
		! -path './sim/emulator/*' ! -name '*_zlib.[ch]' ! -name fbdev_write.h | checkpatch &&
		# This one changes a copy of the kernel's fb_ops, which therefore cannot be const.
		sources -name fbdev_write.h | checkpatch --ignore CONST_STRUCT
}

# The types of cmocka and QEMU, and zlib's functions, are in camel case.
lint_camel_case() {
	sources -name '*.[ch]' \( -path './tests/models/*' -o -path './sim/emulator/*' -o \
		-name '*_zlib.[ch]' \) | checkpatch --ignore CAMELCASE
}

lint_shell() {
	sources -size -100k | xargs grep -lE '^#!/bin/(ba)?sh|^# shellcheck shell=' |
		xargs shellcheck --external-sources
}

# Neither sparse nor W=1 fails the build, so any word about our files is a failure.
lint_types() {
	local work=${WORK:?}/sparse

	rm -rf "$work"
	mkdir -p "$work"
	module_sources | xargs cp --parents -t "$work"
	sed -i 's, tests/modules/,,' "$work/Kbuild"
	make -j"$JOBS" -C "$KERNEL_DIR" "${KERNEL_MAKE[@]}" M="$work" WINSTAR_TFT_SIM=m W=1 C=1 \
		modules >"$work.log" 2>&1 || { tail -n 30 "$work.log" && return 1; }
	# This kernel has no fbtft to link against, and lacks an option that fbtft selects.
	make -C "$KERNEL_DIR" "${KERNEL_MAKE[@]}" M="$work" W=1 C=1 KCFLAGS=-DCONFIG_FB_BACKLIGHT \
		FBTFT_INCLUDE="$SOURCE/drivers/staging/fbtft" drivers/staging/fbtft/fb_ssd1963.o \
		>>"$work.log" 2>&1 || { tail -n 30 "$work.log" && return 1; }
	[ "$(grep -cE "CHECK .*(gram_flush|fb_ssd1963).c" "$work.log")" = 2 ] ||
		{ say "sparse did not run" && return 1; }
	! grep -iE "^(Warning: *)?$work/.*(warning|error)|^warning" "$work.log"
}

# calls OBJECT...: a line "CALLER CALLED" for each pair of them where one uses a symbol of the other.
calls() {
	nm -A -g "$@" | awk '{ sub(/:.*/, "", $1) }
		$2 == "U" { used[$1 " " $3] } $2 != "U" { home[$3] = $1 }
		END { for (use in used) { split(use, word); if (word[2] in home) print word[1], home[word[2]] } }'
}

# No files of the drivers call each other in a circle. This reads the objects of lint_types.
lint_layers() {
	local objects pairs

	mapfile -t objects < <(find "$WORK/sparse/drivers" -name '*.c' ! -name '*.mod.c' |
		sed 's/\.c$/.o/')
	pairs=$(calls "${objects[@]}")
	grep -q 'gram_flush.o .*gram_state.o' <<<"$pairs" || { say "nm found no calls" && return 1; }
	tsort <<<"$pairs" >/dev/null
}

# silent COMMAND...: for a tool that succeeds whatever it finds. Any word from it is a failure.
silent() {
	local words

	words=$("$@" 2>&1) || words+=${words:+$'\n'}"$1 failed"
	[ -z "$words" ] || { say "$words" && return 1; }
}

# kernel_doc FOLDER...
kernel_doc() {
	find "$@" -name '*.[ch]' ! -name '*.mod.c' -exec "$SOURCE/scripts/kernel-doc" -none -Wall {} +
}

# spatch passes over a function that it cannot parse, in silence. This gives it scoped_guard().
spatch_on() {
	spatch --macro-file <(echo '#define scoped_guard(kind, lock) if (kind)') --dir "$@"
}

# unparsed FOLDER: the lines at which spatch gives up, but for those of macros.
unparsed() {
	spatch_on "$1" --parse-c --include-headers 2>&1 | sed -n '/\\$/!s/^BAD:!*/spatch cannot parse:/p'
}

# coccinelle_rule FOLDER RULE: as the kernel's coccicheck runs it. Remarks on the rule are dropped.
coccinelle_rule() {
	local errors

	# shellcheck disable=SC2046
	{ errors=$(spatch_on "$1" -D report --very-quiet --no-show-diff --cocci-file "$2" \
		$(sed -n 's,^// *Options:,,p' "$2") 2>&1 >&3) && [[ $errors != *EXN* ]]; } 3>&1 ||
		echo "spatch cannot run $2: $errors"
}

# coccinelle FOLDER [RULE...]: with these of the kernel's rules, or all.
coccinelle() (
	local folder=$1
	shift

	export -f spatch_on coccinelle_rule
	shopt -s globstar
	[ $# != 0 ] || set -- "$SOURCE"/scripts/coccinelle/**/*.cocci
	unparsed "$folder" &&
		printf '%s\n' "$@" | xargs -P "$JOBS" -I{} bash -c 'coccinelle_rule "$@"' - "$folder" {}
)

# finds WORDS SOURCE TOOL [ARGUMENT...]: the tool must fail on this C source, and say WORDS.
finds() {
	local folder=$WORK/planted words

	mkdir -p "$folder"
	printf '%b\n' "$2" >"$folder/planted.c"
	words=$(silent "$3" "$folder" "${@:4}" 2>&1) || [[ $words != *"$1"* ]] || return 0
	say "$3 does not say '$1', but: $words"
	return 1
}

# The first rule reports through Python, and the second needs the OCaml compiler.
lint_planted() {
	local rules=$SOURCE/scripts/coccinelle

	finds "'b' not described" '/**\n * f - sum\n * @a: one\n */\nvoid f(int a, int b) { }' \
		kernel_doc &&
		finds 'opportunity for max()' \
			'int f(int a, int b) { scoped_guard(mutex, &m) { return a > b ? a : b; } }' \
			coccinelle "$rules/misc/minmax.cocci" &&
		finds 'comparing pointer to 0' 'int f(int *a) { return a == 0; }' \
			coccinelle "$rules/null/badzero.cocci" &&
		finds 'cannot parse' 'int f(int a) { return a a a; }' coccinelle "$rules/misc/swap.cocci" &&
		finds 'cannot run' 'int a;' coccinelle "$SOURCE/COPYING"
}

# The checks that need no build.
stage_style() {
	need shellcheck flake8 mypy python3-typeshed
	kernel_source
	cd "$TOP" || return

	check "checkpatch --strict" lint_c
	check "checkpatch --strict, users of cmocka and zlib" lint_camel_case
	rm -f .checkpatch-camelcase.*
	check shellcheck lint_shell
	check flake8 "$PYTHON" -m flake8 sim tests tools tools/winstar-tft
	check mypy env MYPYPATH=tests/support "$PYTHON" -m mypy --cache-dir="$WORK/mypy" sim \
		tests/coverage tests/overlays/draw_wiring.py tools/winstar_tft tools/winstar-tft
}

stage_lint() {
	# spatch loads Python by the name that only its development package has.
	need sparse coccinelle ocaml-nox libpython3-dev
	stock_kernel
	stage_style

	check "sparse, W=1" lint_types
	check "calls between files go one way" lint_layers
	check kernel-doc silent kernel_doc drivers kunit
	check coccinelle silent coccinelle drivers
	check "kernel-doc and coccinelle find planted faults" lint_planted
}
