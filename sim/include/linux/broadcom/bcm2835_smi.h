/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The in-kernel interface of the Raspberry Pi's Secondary Memory Interface, as
 * sim/hosts/host_smi.c provides it. The names and types are those of the Pi's
 * kernel; its character device and registers are left out.
 */
#ifndef BCM2835_SMI_H
#define BCM2835_SMI_H

#include <linux/types.h>

#define SMI_WIDTH_8BIT		0
#define SMI_WIDTH_16BIT		1
#define SMI_WIDTH_9BIT		2
#define SMI_WIDTH_18BIT		3

/* Longer buffers go by DMA. */
#define DMA_THRESHOLD_BYTES	128

struct bcm2835_smi_instance;
struct device_node;

/* A cycle is setup, strobe, hold and pace, each in ticks of the provider's clock. */
struct smi_settings {
	int data_width;
	bool pack_data;

	int read_setup_time;
	int read_hold_time;
	int read_pace_time;
	int read_strobe_time;

	int write_setup_time;
	int write_hold_time;
	int write_pace_time;
	int write_strobe_time;

	bool dma_enable;
	bool dma_passthrough_enable;
	int dma_read_thresh;
	int dma_write_thresh;
	int dma_panic_read_thresh;
	int dma_panic_write_thresh;
};

/* NULL until the provider at @node has probed. */
struct bcm2835_smi_instance *bcm2835_smi_get(struct device_node *node);

/* The instance's own copy, refreshed. Changes to it take effect with the next function. */
struct smi_settings *bcm2835_smi_get_settings_from_regs(struct bcm2835_smi_instance *inst);
void bcm2835_smi_set_regs_from_settings(struct bcm2835_smi_instance *inst);

void bcm2835_smi_set_address(struct bcm2835_smi_instance *inst, unsigned int address);
void bcm2835_smi_write_buf(struct bcm2835_smi_instance *inst, const void *buf, size_t n_bytes);
void bcm2835_smi_read_buf(struct bcm2835_smi_instance *inst, void *buf, size_t n_bytes);

#endif
