# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash

# shellcheck source=tests/overlays/needs.sh
. "$TOP/tests/overlays/needs.sh"
need yamllint python3-yaml
use_support bindings overlays

# unpack_dt_schema FOLDER: Debian 13 has none, so it gets Debian 12's, and its jsonschema.
unpack_dt_schema() {
	[ ! -e "$1/fetched" ] || return 0
	debian_unpack older "$1" dt-schema python3-jsonschema
	touch "$1/fetched"
}

if [ "$OWN_RELEASE" = "$OLDER_RELEASE" ]; then
	need dt-schema
else
	need python3-attr python3-pyrsistent python3-rfc3987 python3-ruamel.yaml
	locked dt-schema unpack_dt_schema "$CACHE/dt-schema"
	PATH=$CACHE/dt-schema/usr/bin:$PATH
	PYTHONPATH+=:$CACHE/dt-schema/usr/lib/python3/dist-packages
	# Python 3.13 warns of its regular expressions, and the tests take any output for a finding.
	export PYTHONWARNINGS=ignore::SyntaxWarning
fi
