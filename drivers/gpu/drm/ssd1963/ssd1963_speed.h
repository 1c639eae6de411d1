/* SPDX-License-Identifier: GPL-2.0-only */
/* Chooses between the plain and the fast host, and the fast one's speed. */
#ifndef SSD1963_SPEED_H
#define SSD1963_SPEED_H

#include <linux/types.h>

struct attribute_group;
struct gram_frame;
struct ssd1963;

extern const struct attribute_group *ssd1963_groups[];

void ssd1963_speed_init(struct ssd1963 *ssd);
bool ssd1963_speed_probe(struct ssd1963 *ssd);
void ssd1963_speed_give_up(struct ssd1963 *ssd);
int ssd1963_speed_start(struct ssd1963 *ssd);
void ssd1963_speed_poll(struct ssd1963 *ssd, const struct gram_frame *frame);
void ssd1963_speed_suspect(struct ssd1963 *ssd, const struct gram_frame *frame);

#endif
