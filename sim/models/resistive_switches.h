/* SPDX-License-Identifier: GPL-2.0-only */
/* Rows for the table of a chip that has a SWITCH(), and a resistive_config named touch. */
SWITCH(touch.margin, "touch-margin", 400, "raw values unused at each end of each axis"),
SWITCH(touch.offset, "touch-offset", 400, "raw values added across, and taken down"),
SWITCH(touch.skew, "touch-skew", 200, "thousandths of each axis in the other"),
SWITCH(touch.invert_x, "touch-invert-x", 1, "raw values fall from left to right"),
SWITCH(touch.invert_y, "touch-invert-y", 1, "raw values fall from top to bottom"),
SWITCH(touch.swap_xy, "touch-swap-xy", 1, "raw X runs down the panel"),
SWITCH(touch.noise, "touch-noise", 400, "a raw value is off by up to so much"),
/* A poor contact reads 1/32 to 1/8 of the range too high, at 4 to 12 times the resistance. */
SWITCH(touch.settle_us, "touch-settle-us", 100000, "contact is poor after a press or release"),
SWITCH(touch.settle_unseen, "touch-settle-unseen", 1, "but has the resistance of a good one"),
