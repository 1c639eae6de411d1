# SPDX-License-Identifier: GPL-2.0-only
"""The soak test: many frames, faults and binds, with the panel right and memory flat."""
