# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# What every script of the project needs: paths, messages, packages, the cache.

TOP=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

# os_release KEY...: the first of them that /etc/os-release sets.
os_release() (
	# shellcheck source=/dev/null
	[ ! -r /etc/os-release ] || . /etc/os-release
	for key; do
		[ -z "${!key:-}" ] || { echo "${!key}" && break; }
	done
)

# Some derivatives of Debian name the release that they are built on.
OWN_RELEASE=$(os_release DEBIAN_CODENAME VERSION_CODENAME)
CACHE=${XDG_CACHE_HOME:-$HOME/.cache}/winstar-tft
# After an upgrade to Debian 13, what Debian 12's compiler and libraries built must not be reused.
[ "$OWN_RELEASE" != trixie ] || CACHE+=/debian-13
CACHE=$(realpath -m "${WINSTAR_TFT_CACHE:-$CACHE}")
JOBS=${JOBS:-$(nproc)}
# Debian's interpreter, which sees Debian's Python packages.
PYTHON=/usr/bin/python3
export TOP CACHE JOBS PYTHON
export PATH=$PATH:/usr/sbin:/sbin

# Flags and variables of a calling make must not reach the kernel's.
unset MAKEFLAGS MAKELEVEL MFLAGS ARCH CROSS_COMPILE

# Messages go to stderr: stdout belongs to the command that sim/run runs.
say() {
	printf '%s\n' "$*" >&2
}

die() {
	say "$0: $*"
	exit 2
}

[[ $JOBS =~ ^[1-9][0-9]*$ ]] || die "JOBS is the number of jobs to run at once, not '$JOBS'"

# logged LOG COMMAND...: run COMMAND quietly, and show its last words if it fails.
logged() {
	local log=$1
	shift
	mkdir -p "${log%/*}"
	"$@" >"$log" 2>&1 </dev/null && return
	tail -n 40 "$log" >&2
	die "'$*' failed; the whole output is in $log"
}

# locked NAME COMMAND...: run COMMAND while no other process holds the lock NAME.
locked() {
	local name=$1
	shift
	mkdir -p "$CACHE/locks"
	(
		flock 9
		"$@"
	) 9>"$CACHE/locks/$name"
}

# A short name for the data on stdin.
digest() {
	sha256sum | cut -c1-12
}

# Stops at once on any other system, rather than minutes later at a package that it lacks.
need_debian() {
	local name

	[[ $OWN_RELEASE != @(bookworm|trixie) ]] || return 0
	name=$(os_release PRETTY_NAME)
	die "this needs Debian 12 or 13, but this system is ${name:-$(uname -s)}.
The simulator and the tests take their kernels and tools from Debian's packages.
Run this command in a Debian 13 container or virtual machine that has make installed.
Building and installing the drivers (make, sudo make install) does not need Debian."
}

install_packages() {
	local root=()

	if [ "$(id -u)" != 0 ]; then
		command -v sudo >/dev/null || die "as root, run: apt-get install $*"
		root=(sudo)
	fi
	say "Installing Debian packages: $*"
	# One unreachable source fails the update, though the others will do.
	"${root[@]}" apt-get update >"$CACHE/apt-update.log" 2>&1 </dev/null ||
		say "apt-get update reported errors; see $CACHE/apt-update.log"
	logged "$CACHE/apt.log" "${root[@]}" env DEBIAN_FRONTEND=noninteractive \
		apt-get -o DPkg::Lock::Timeout=300 install -y --no-install-recommends "$@"
}

# The names that are installed, between blanks. A renamed package provides its old name, as Debian
# 13's libssl3t64 does.
list_installed() {
	dpkg-query -W -f '${db:Status-Status} ${Package},${Provides}\n' |
		sed -n 's/([^)]*)//g; s/^installed//p' | tr ',\n' '  '
}

# What need has seen installed. dpkg is slow to ask.
installed_packages=''

# need PACKAGE...: install those that are missing.
need() {
	local package missing=()

	need_debian
	[ -n "$installed_packages" ] || installed_packages=$(list_installed)
	for package; do
		[[ $installed_packages == *" $package "* ]] || missing+=("$package")
	done
	[ ${#missing[@]} != 0 ] || return 0
	locked apt install_packages "${missing[@]}"
	installed_packages=''
}
