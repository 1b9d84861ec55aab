#include "harness/report/merge.h"

#include "harness/base/memory.h"
#include "tests/report/sample.h"

static const char *save(const char *name, json_t *root) {
    cr_assert_eq(json_dump_file(root, scratch_path(name), 0), 0);
    return scratch_path(name);
}

static json_t *first_shard(void) {
    return sample_report("{'shard': {'index': 1, 'count': 2, 'job': 'j', 'places': [0, 2]},"
                         "'coverage': {'bins': {'a': 1, 'b': 2}}}",
                         sample_pass("{'file': 'a'}"), sample_pass("{'file': 'c'}"), NULL);
}

static json_t *second_shard(void) {
    return sample_report("{'shard': {'index': 2, 'count': 2, 'job': 'j', 'places': [1]},"
                         "'coverage': {'bins': {'b': 3, 'c': 4}}, 'design': {'access': 'vpi'}}",
                         sample_failure("{'file': 'b'}"), NULL);
}

static const char *refusal(const char *const *paths) {
    error_info_t error = {0};
    size_t count = 0;
    while (paths[count] != NULL) {
        count++;
    }
    cr_assert_not(report_merge(&(report_t){0}, paths, count, &error));
    cr_assert_eq(error.status, STATUS_BAD_INPUT);
    return scratch_keep(strdup(error.message));
}

Test(merge, restores_the_order_and_adds_up_coverage) {
    error_info_t error = {0};
    report_t report = {0};
    cr_assert(report_merge(&report, ARGUMENTS(save("2", second_shard()), save("1", first_shard())),
                           2, &error),
              "%s", error.message);
    cr_assert_eq(report_conclude(&report), STATUS_FAIL);
    cr_assert_str_eq(report.outcome.runs.items[0]->file, "a");
    cr_assert_str_eq(report.outcome.runs.items[1]->file, "b");
    cr_assert_str_eq(report.outcome.runs.items[2]->file, "c");
    cr_assert_str_eq(scratch_keep(json_dumps(json_at(report.root, "coverage/bins"), 0)),
                     "{\"a\": 1, \"b\": 5, \"c\": 4}");
    cr_assert_null(json_at(report.root, "shard"));
    report_free(&report);
}

Test(merge, passes_over_a_byte_order_mark) {
    error_info_t error = {0};
    const char *marked =
        scratch_keep(memory_format("\ufeff%s", file_text(save("1", first_shard()))));
    report_t report = {0};
    cr_assert(report_merge(&report,
                           ARGUMENTS(scratch_write("1", marked), save("2", second_shard())), 2,
                           &error),
              "%s", error.message);
    cr_assert_eq(report.outcome.runs.count, 3);
    report_free(&report);
}

Test(merge, refuses_a_missing_or_doubled_shard) {
    const char *one = save("1", first_shard());
    const char *two = save("2", second_shard());
    ASSERT_CONTAINS(refusal(ARGUMENTS(one)), "shard 2/2 is missing");
    ASSERT_CONTAINS(refusal(ARGUMENTS(two)), "shard 1/2 is missing");
    ASSERT_CONTAINS(refusal(ARGUMENTS(one, one)), "shard 1/2 is given twice");
    ASSERT_CONTAINS(refusal(ARGUMENTS(one, two, two)), "shard 2/2 is given twice");
}

Test(merge, refuses_a_foreign_shard) {
    static const char *const cases[][2] = {
        {"{'part': 'PCA85133'}", "differ in part"},
        {"{'waivers': ['bus.sda']}", "differ in waivers"},
        {"{'seed': 2}", "differ in seed"},
        {"{'shard': {'count': 3}}", "differ in number of shards"},
        {"{'shard': {'job': 'k'}}", "differ in design or inputs"},
        {"{'format': 2}", "a later lcdcosim"},
        {"{'waivers': [1]}", "not a report"},
        {"{'shard': {'places': []}}", "not a report"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        json_t *other = second_shard();
        json_t *changes = sample_json(cases[i][0]);
        json_object_update_recursive(other, changes);
        json_decref(changes);
        ASSERT_CONTAINS(refusal(ARGUMENTS(save("1", first_shard()), save("2", other))),
                        cases[i][1]);
    }
}

Test(merge, refuses_what_is_no_shard) {
    ASSERT_CONTAINS(refusal(ARGUMENTS(save("whole", sample_report("{}", NULL)))),
                    "without --shard");
    ASSERT_CONTAINS(refusal(ARGUMENTS(scratch_write("cut", "{\n\"runs\": ["))),
                    "cut:2: not a JSON");
    ASSERT_CONTAINS(refusal(ARGUMENTS(scratch_write("other", "[1]"))), "not a report");
}
