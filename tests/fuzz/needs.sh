# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash

need clang libclang-rt-dev llvm
