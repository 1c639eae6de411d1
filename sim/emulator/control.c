// SPDX-License-Identifier: GPL-2.0-only
/* The control channel. It answers a line with any number of lines, and "ok" or "error TEXT". */

#include "module.h"

#include "qemu/cutils.h"

#define LINE_BYTES	(PATH_MAX + 16)

struct control {
	struct module *module;
	GString *line;
};

struct command {
	const char *name;
	void (*run)(struct module *m, const char *argument, GString *out, Error **errp);
};

static void run_glass(struct module *m, const char *path, GString *out, Error **errp)
{
	GString *ppm = g_string_new(NULL);
	size_t header;
	int fd;

	g_string_printf(ppm, "P6\n%u %u\n255\n", m->width, m->height);
	header = ppm->len;
	g_string_set_size(ppm, header + m->width * m->height * 3);
	m->kind->glass(m, (u8 *)ppm->str + header);

	fd = qemu_create(path, O_WRONLY | O_TRUNC, 0666, errp);
	if (fd >= 0) {
		if (qemu_write_full(fd, ppm->str, ppm->len) != ppm->len)
			error_setg_errno(errp, errno, "cannot write %s", path);
		close(fd);
	}
	g_string_free(ppm, true);
}

static struct module_state get_state(struct module *m)
{
	struct module_state state = { };

	m->kind->state(m, &state);
	return state;
}

static void run_backlight(struct module *m, const char *argument, GString *out, Error **errp)
{
	g_string_printf(out, "%u\n", get_state(m).backlight);
}

static void run_state(struct module *m, const char *argument, GString *out, Error **errp)
{
	struct module_state state = get_state(m);

	g_string_printf(out, "backlight %u\npower %s\nrefresh_mhz %u\nbus_hz %u\n",
			state.backlight, state.power, state.refresh_mhz, m->bus_hz);
	if (state.touch_power)
		g_string_append_printf(out, "touch_power %s\n", state.touch_power);
}

static void run_stats(struct module *m, const char *argument, GString *out, Error **errp)
{
	struct module_state state = get_state(m);

	g_string_printf(out, "bus_bytes %llu\nbus_strobes %llu\nbus_transfers %llu\n",
			state.bus_bytes, state.bus_strobes, state.bus_transfers);
	g_string_append_printf(out, "bus_wide_writes %llu\n", state.bus_wide_writes);
}

static void run_violations(struct module *m, const char *argument, GString *out, Error **errp)
{
	g_string_assign(out, m->violations->str);
}

static void run_remarks(struct module *m, const char *argument, GString *out, Error **errp)
{
	g_string_assign(out, m->remarks->str);
}

static bool parse_finger(const char *text, struct finger *finger)
{
	if (qemu_strtoui(text, &text, 10, &finger->id))
		return false;

	finger->down = strcmp(text, " up");
	return !finger->down || (!qemu_strtoui(text, &text, 10, &finger->x) &&
				 !qemu_strtoui(text, NULL, 10, &finger->y));
}

static void run_touch(struct module *m, const char *argument, GString *out, Error **errp)
{
	struct finger finger = { };

	if (!parse_finger(argument, &finger))
		error_setg(errp, "touch takes 'ID X Y' or 'ID up'");
	else if (finger.x >= m->width || finger.y >= m->height)
		error_setg(errp, "%u,%u is outside the panel of %ux%u",
			   finger.x, finger.y, m->width, m->height);
	else if (!module_touch(m, &finger))
		error_setg(errp, "the %s has no finger %u", m->kind->name, finger.id);
}

static void run_fault(struct module *m, const char *name, GString *out, Error **errp)
{
	if (strcmp(name, "chip-reset"))
		error_setg(errp, "there is no fault '%s'; the only one is chip-reset", name);
	else
		m->kind->chip_reset(m);
}

static const struct command commands[] = {
	{ "glass", run_glass },
	{ "backlight", run_backlight },
	{ "state", run_state },
	{ "stats", run_stats },
	{ "violations", run_violations },
	{ "remarks", run_remarks },
	{ "touch", run_touch },
	{ "fault", run_fault },
};

static void run_line(struct module *m, char *line, GString *out, Error **errp)
{
	const char *name = strsep(&line, " ");

	for (size_t i = 0; i < ARRAY_SIZE(commands); i++) {
		if (!strcmp(name, commands[i].name)) {
			commands[i].run(m, line ?: "", out, errp);
			wires_update_int(m);
			return;
		}
	}
	error_setg(errp, "there is no command '%s'", name);
}

static void answer(struct module *m, GString *line)
{
	GString *out = g_string_new(NULL);
	Error *error = NULL;

	if (line->len == LINE_BYTES)
		error_setg(&error, "the line is too long");
	else
		run_line(m, g_strstrip(line->str), out, &error);

	if (error)
		g_string_append_printf(out, "error %s\n", error_get_pretty(error));
	else
		g_string_append(out, "ok\n");
	qemu_chr_fe_write_all(&m->control, (u8 *)out->str, out->len);

	error_free(error);
	g_string_free(out, true);
}

static int control_room(void *opaque)
{
	return LINE_BYTES;
}

static void control_receive(void *opaque, const u8 *buf, int len)
{
	struct control *control = opaque;

	for (int i = 0; i < len; i++) {
		if (buf[i] == '\n') {
			answer(control->module, control->line);
			g_string_truncate(control->line, 0);
		} else if (control->line->len < LINE_BYTES) {
			g_string_append_c(control->line, buf[i]);
		}
	}
}

void control_start(struct module *m)
{
	struct control *control = g_new(struct control, 1);

	*control = (struct control){ .module = m, .line = g_string_new(NULL) };
	qemu_chr_fe_set_handlers(&m->control, control_room, control_receive, NULL, NULL, control,
				 NULL, true);
}
