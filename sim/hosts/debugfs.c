// SPDX-License-Identifier: GPL-2.0-only
/* The files through which a test looks at a module and acts on it. */

#include <linux/cleanup.h>
#include <linux/debugfs.h>
#include <linux/seq_file.h>
#include <linux/slab.h>
#include <linux/uaccess.h>

#include "sim.h"
#include "suspend.h"

#define SIM_PPM_HEADER	32
#define SIM_MAX_INPUT	1024

struct sim_picture {
	size_t size;
	u8 data[];
};

/* The picture is taken when the file is opened, so that a slow reader gets one frame. */
static int sim_glass_open(struct inode *inode, struct file *file)
{
	struct sim *sim = inode->i_private;
	size_t header, size = sim->width * sim->height * 3;
	struct sim_picture *picture;
	u32 *frame;

	frame = sim_rgb_frame(sim);
	if (IS_ERR(frame))
		return PTR_ERR(frame);

	picture = kvmalloc(struct_size(picture, data, SIM_PPM_HEADER + size), GFP_KERNEL);
	if (picture) {
		header = sprintf(picture->data, "P6\n%u %u\n255\n", sim->width, sim->height);
		picture->size = header + size;
		scoped_guard(spinlock_irqsave, &sim->lock)
			sim->kind->glass(sim, frame, picture->data + header);
	}

	kvfree(frame);
	file->private_data = picture;

	return picture ? 0 : -ENOMEM;
}

static ssize_t sim_glass_read(struct file *file, char __user *buf, size_t count, loff_t *pos)
{
	struct sim_picture *picture = file->private_data;

	return simple_read_from_buffer(buf, count, pos, picture->data, picture->size);
}

static int sim_glass_release(struct inode *inode, struct file *file)
{
	kvfree(file->private_data);

	return 0;
}

static const struct file_operations sim_glass_fops = {
	.owner = THIS_MODULE,
	.open = sim_glass_open,
	.read = sim_glass_read,
	.release = sim_glass_release,
	.llseek = default_llseek,
};

static void sim_show_backlight(struct sim *sim, struct seq_file *out)
{
	struct sim_state state;

	sim_get_state(sim, &state);
	seq_printf(out, "%u\n", state.backlight);
}

static void sim_show_violations(struct sim *sim, struct seq_file *out)
{
	guard(spinlock_irqsave)(&sim->lock);
	seq_puts(out, sim->lines[MODEL_VIOLATION]);
}

static void sim_show_remarks(struct sim *sim, struct seq_file *out)
{
	guard(spinlock_irqsave)(&sim->lock);
	seq_puts(out, sim->lines[MODEL_REMARK]);
}

static void sim_show_stats(struct sim *sim, struct seq_file *out)
{
	struct sim_state state;

	sim_get_state(sim, &state);
	seq_printf(out, "bus_bytes %llu\n", state.stats.bus_bytes);
	seq_printf(out, "bus_strobes %llu\n", state.stats.bus_strobes);
	seq_printf(out, "bus_transfers %llu\n", state.stats.bus_transfers);
	seq_printf(out, "gpio_calls %llu\n", state.stats.gpio_calls);
	seq_printf(out, "bus_ns %llu\n", state.stats.bus_ns);
	seq_printf(out, "torn_frames %llu\n", state.stats.torn_frames);
	seq_printf(out, "swaps %llu\n", state.stats.swaps);
	seq_printf(out, "copro_copies %llu\n", state.stats.copro_copies);
	seq_printf(out, "copro_fills %llu\n", state.stats.copro_fills);
	seq_printf(out, "copro_inflates %llu\n", state.stats.copro_inflates);
	seq_printf(out, "bus_wait_ns %llu\n", state.stats.bus_wait_ns);
	seq_printf(out, "pio_messages %llu\n", state.stats.pio_messages);
	seq_printf(out, "dma_transfers %llu\n", state.stats.dma_transfers);
}

static void sim_print_state(struct seq_file *out, const char *prefix, const struct sim_state *state)
{
	seq_printf(out, "%sbacklight %u\n", prefix, state->backlight);
	seq_printf(out, "%srefresh_mhz %u\n", prefix, state->refresh_mhz);
	seq_printf(out, "%spower %s\n", prefix, state->power);
	if (state->pwm_hz)
		seq_printf(out, "%spwm_hz %u\n", prefix, state->pwm_hz);
	if (state->touch_power)
		seq_printf(out, "%stouch_power %s\n", prefix, state->touch_power);
}

static void sim_show_state(struct sim *sim, struct seq_file *out)
{
	struct sim_state state;

	sim_get_state(sim, &state);
	sim_print_state(out, "", &state);
	if (sim->in_suspend.power)
		sim_print_state(out, "suspend_", &sim->in_suspend);

	guard(spinlock_irqsave)(&sim->lock);
	seq_printf(out, "fault_waiting %d\n", !!sim->fault.waiting);
	seq_printf(out, "longest_irqs_off_ns %llu\n", sim->wire.longest.irqs_off_ns);
	seq_printf(out, "longest_hog_ns %llu\n", sim->wire.longest.hog_ns);
}

static void sim_show_registers(struct sim *sim, struct seq_file *out)
{
	guard(spinlock_irqsave)(&sim->lock);
	if (sim->kind->registers)
		sim->kind->registers(sim, out);
}

static void sim_show_faults(struct sim *sim, struct seq_file *out)
{
	const struct sim_fault *fault;

	for (fault = sim->kind->faults; fault->name; fault++)
		seq_printf(out, "%s\n", fault->name);
}

static void sim_wait_for_probes(struct sim *sim, struct seq_file *out)
{
	wait_for_device_probe();
}

static int sim_parse_touch(struct sim *sim, const char *line, struct sim_touch *touch)
{
	char word[4], more;

	*touch = (struct sim_touch){ };
	if (sscanf(line, "%u %3s %c", &touch->id, word, &more) == 2 && !strcmp(word, "up"))
		return 0;

	if (sscanf(line, "%u %u %u %c", &touch->id, &touch->x, &touch->y, &more) != 3)
		return -EINVAL;
	if (touch->x >= sim->width || touch->y >= sim->height)
		return -ERANGE;
	touch->down = true;

	return 0;
}

static int sim_store_touch(struct sim *sim, const char *line)
{
	struct sim_touch touch;

	return sim_parse_touch(sim, line, &touch) ?: sim_touch(sim, &touch) ? 0 : -ERANGE;
}

static int sim_store_suspend_touch(struct sim *sim, const char *line)
{
	struct sim_touch touch;
	int ret;

	ret = sim_parse_touch(sim, line, &touch);
	if (ret)
		return ret;

	return sim_suspend_add_touch(sim, &touch);
}

static const struct sim_file {
	const char *name;
	void (*show)(struct sim *sim, struct seq_file *out);
	int (*store)(struct sim *sim, const char *line);
} sim_files[] = {
	{ "backlight", sim_show_backlight },
	{ "fault", sim_show_faults, sim_fault_inject },
	{ "probes", sim_wait_for_probes },
	{ "remarks", sim_show_remarks },
	{ "state", sim_show_state },
	{ "registers", sim_show_registers },
	{ "stats", sim_show_stats },
	{ "touch", NULL, sim_store_touch },
	{ "touch_in_suspend", NULL, sim_store_suspend_touch },
	{ "violations", sim_show_violations },
};

struct sim_node {
	struct sim *sim;
	const struct sim_file *file;
};

static int sim_file_show(struct seq_file *out, void *unused)
{
	struct sim_node *node = out->private;

	if (node->file->show)
		node->file->show(node->sim, out);

	return 0;
}

static int sim_file_open(struct inode *inode, struct file *file)
{
	return single_open(file, sim_file_show, inode->i_private);
}

static ssize_t sim_file_write(struct file *file, const char __user *buf, size_t count, loff_t *pos)
{
	struct sim_node *node = file_inode(file)->i_private;
	char *text, *rest, *line;
	int ret = 0;

	if (!node->file->store || count > SIM_MAX_INPUT)
		return -EINVAL;

	text = memdup_user_nul(buf, count);
	if (IS_ERR(text))
		return PTR_ERR(text);

	for (rest = text; !ret && rest;) {
		line = strim(strsep(&rest, "\n"));
		if (*line)
			ret = node->file->store(node->sim, line);
	}
	kfree(text);

	return ret ?: count;
}

static const struct file_operations sim_file_fops = {
	.owner = THIS_MODULE,
	.open = sim_file_open,
	.read = seq_read,
	.write = sim_file_write,
	.release = single_release,
	.llseek = seq_lseek,
};

static void sim_debugfs_unregister(void *dir)
{
	debugfs_remove_recursive(dir);
}

int sim_debugfs_register(struct sim *sim)
{
	struct sim_node *nodes;
	struct dentry *dir;
	unsigned int i;

	nodes = devm_kcalloc(sim->dev, ARRAY_SIZE(sim_files), sizeof(*nodes), GFP_KERNEL);
	if (!nodes)
		return -ENOMEM;

	dir = debugfs_create_dir(dev_name(sim->dev), NULL);
	if (IS_ERR(dir))
		return PTR_ERR(dir);

	debugfs_create_file("glass", 0444, dir, sim, &sim_glass_fops);
	for (i = 0; i < ARRAY_SIZE(sim_files); i++) {
		const struct sim_file *file = &sim_files[i];

		nodes[i] = (struct sim_node){ sim, file };
		debugfs_create_file(file->name, (file->show ? 0444 : 0) | (file->store ? 0200 : 0),
				    dir, &nodes[i], &sim_file_fops);
	}

	return devm_add_action_or_reset(sim->dev, sim_debugfs_unregister, dir);
}
