// SPDX-License-Identifier: GPL-2.0-only
/* Runs the tests, and then checks that they reached every rule and every switch. */

#include "harness.h"

#include "bt816_model.h"
#include "ili2130_model.h"
#include "pio_model.h"
#include "ssd1963_model.h"
#include "tsc2007_model.h"
#include "wf70c4_model.h"

#define MAX_TESTS	256
#define MAX_SET		256

struct test {
	const char *name;
	void (*run)(void);
};

struct set {
	const void *members[MAX_SET];
	size_t count;
};

static const struct {
	const struct model_rule *rules;
	const struct model_switch *switches;
} models[] = {
	{ ssd1963_model_rules, ssd1963_model_switches },
	{ bt816_model_rules, bt816_model_switches },
	{ ili2130_model_rules, ili2130_model_switches },
	{ wf70c4_model_rules, wf70c4_model_switches },
	{ NULL, tsc2007_model_switches },
	{ pio_model_rules, NULL },
};

u64 now;
u8 picture[864 * 480 * 3];

static struct test tests[MAX_TESTS];
static size_t test_count;
static struct set logged[MODEL_REMARK + 1], provoked, switched;
static char texts[MAX_SET][200];
static unsigned int lines;

static bool has(const struct set *set, const void *member)
{
	for (size_t i = 0; i < set->count; i++)
		if (set->members[i] == member)
			return true;
	return false;
}

static void add(struct set *set, const void *member)
{
	if (!has(set, member))
		set->members[set->count++] = member;
}

static void log_line(void *ctx, enum model_kind kind, const char *rule, const char *text)
{
	(void)ctx;
	assert_true(*text && !strchr(text, '\n'));
	if (kind == MODEL_VIOLATION && !has(&logged[kind], rule))
		snprintf(texts[logged[kind].count], sizeof(texts[0]), "%s", text);
	add(&logged[kind], rule);
	lines++;
}

const struct model_log test_log = { .line = log_line };

void expect_at(const char *rule, const char *file, int line)
{
	struct set *seen = &logged[MODEL_VIOLATION];
	char wrong[300] = "";

	for (size_t i = 0; i < seen->count; i++)
		if (!rule || strcmp(seen->members[i], rule))
			snprintf(wrong, sizeof(wrong), "%s: %s", (char *)seen->members[i],
				 texts[i]);
	_assert_string_equal(wrong, "", file, line);
	_assert_string_equal(seen->count ? seen->members[0] : "none", rule ?: "none", file, line);

	if (rule)
		add(&provoked, seen->members[0]);
	seen->count = 0;
}

void expect_remark_at(const char *rule, const char *file, int line)
{
	const struct set *seen = &logged[MODEL_REMARK];

	for (size_t i = 0; i < seen->count; i++) {
		if (!strcmp(seen->members[i], rule)) {
			add(&provoked, seen->members[i]);
			return;
		}
	}
	_assert_string_equal("no such remark", rule, file, line);
}

void note_switches(const struct model_switch *table, const void *config)
{
	for (; table->name; table++)
		if (*model_switch_value(table, (void *)config))
			add(&switched, table);
}

u32 picture_at(u32 width, u32 x, u32 y)
{
	const u8 *pixel = picture + (y * width + x) * 3;

	return pixel[0] << 16 | pixel[1] << 8 | pixel[2];
}

void add_test(const char *name, void (*run)(void))
{
	tests[test_count++] = (struct test){ name, run };
}

TEST(log_limits_the_lines_of_a_rule)
{
	struct model_judge judge;

	model_judge_init(&judge, wf70c4_model_rules, &test_log);
	for (int i = 0; i < 1000; i++)
		model_remark(&judge, 0, "line %d", i);
	assert_int_equal(lines, MODEL_LINES_PER_RULE);
}

static void every_rule_was_provoked(void)
{
	for (size_t i = 0; i < ARRAY_SIZE(models); i++) {
		const struct model_rule *rule;

		if (!models[i].rules)
			continue;
		for (rule = models[i].rules; rule->name; rule++)
			if (!has(&provoked, rule->name))
				assert_string_equal(rule->name, "a rule that a test breaks");
		assert_in_range(rule - models[i].rules, 1, MODEL_MAX_RULES);
	}
}

static void every_switch_was_set(void)
{
	for (size_t i = 0; i < ARRAY_SIZE(models); i++)
		for (const struct model_switch *sw = models[i].switches; sw && sw->name; sw++)
			if (!has(&switched, sw))
				assert_string_equal(sw->name, "a switch that a test sets");
}

static void run_case(void **state)
{
	const struct test *test = *state;

	now = 0;
	lines = 0;
	memset(logged, 0, sizeof(logged));
	test->run();
	expect(NULL);
}

int main(void)
{
	static struct CMUnitTest cases[MAX_TESTS];

	add_test("every_rule_was_provoked", every_rule_was_provoked);
	add_test("every_switch_was_set", every_switch_was_set);
	for (size_t i = 0; i < test_count; i++)
		cases[i] = (struct CMUnitTest){ tests[i].name, run_case, NULL, NULL, &tests[i] };

	return !!_cmocka_run_group_tests("models", cases, test_count, NULL, NULL);
}
