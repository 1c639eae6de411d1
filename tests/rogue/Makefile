# SPDX-License-Identifier: GPL-2.0-only
obj-m += rogue.o
obj-m += wide.o
obj-m += rogue-8080.o
