/* `lcdcosim random` as a user runs it. */
#include "harness/base/memory.h"
#include "tests/support/command.h"

#define BUGGY(name) checkout_path("tests/designs/buggy/" name ".sv")
#define BUGGY_DESIGN                                                                               \
    "--rtl", BUGGY("bugs"), BUGGY("buggy_bus"), BUGGY("buggy_decoder"), BUGGY("buggy_drive"),      \
        BUGGY("buggy_socket"), BUGGY("buggy_timing"), "--profile", "exact", "--fast-clk"
#define RANDOM(...) LCDCOSIM_IN_SCRATCH("random", __VA_ARGS__)

static json_t *report(const char *name) {
    return file_json(scratch_path(name));
}

static json_int_t number_at(const json_t *root, const char *path) {
    cr_assert(json_is_integer(json_at(root, path)), "no %s", path);
    return json_integer_value(json_at(root, path));
}

Test(random, gives_one_report_however_the_work_is_split) {
#define JOB "--seed", "5", "--count", "6", "--fast-clk"
    outcome_t whole = RANDOM(JOB, "-j", "3", "--json", "whole.json", "--junit", "whole.xml");
    ASSERT_STATUS(whole, 0);
    ASSERT_CONTAINS(whole.out, "functional bins");
    ASSERT_CONTAINS(whole.out, "6 of 6 runs passed");
    ASSERT_CONTAINS(file_text(scratch_path("whole.xml")), "name=\"random-5-6\"");
    ASSERT_STATUS(RANDOM(JOB, "-j", "1", "--shard", "1/2", "--json", "1.json"), 0);
    ASSERT_STATUS(RANDOM(JOB, "-j", "1", "--shard", "2/2", "--json", "2.json"), 0);
    ASSERT_STATUS(LCDCOSIM_IN_SCRATCH("merge", "2.json", "1.json", "--json", "merged.json"), 0);
    json_t *expected = report("whole.json");
    cr_assert(json_equal(report("merged.json"), expected));
    cr_assert_lt(number_at(report("1.json"), "coverage/functional/hit"),
                 number_at(expected, "coverage/functional/hit"));

    ASSERT_STATUS(RANDOM(JOB, "--first", "4", "--count", "1", "--json", "4.json"), 0);
    cr_assert(json_equal(json_at(report("4.json"), "runs/0"), json_at(expected, "runs/3")));
    ASSERT_STATUS(RANDOM(JOB, "--seed", "6", "--count", "1", "--json", "6.json"), 0);
    cr_assert_not(json_equal(json_at(report("6.json"), "runs/0/transfers"),
                             json_at(expected, "runs/0/transfers")));
}

Test(random, saves_vectors_that_run_alike) {
    ASSERT_STATUS(RANDOM("--count", "1", "--devices", "1:2,1:3", "--profile", "datasheet",
                         "--save-vectors", "saved", "--json", "random.json"),
                  0);
    ASSERT_CONTAINS(file_text(scratch_path("saved/random-1-1.vec")), "devices 1:2 1:3\n");
    ASSERT_STATUS(LCDCOSIM_IN_SCRATCH("run", "saved/random-1-1.vec", "--profile", "datasheet",
                                      "--json", "run.json"),
                  0);
    cr_assert(json_equal(json_at(report("run.json"), "runs/0/transfers"),
                         json_at(report("random.json"), "runs/0/transfers")));
}

Test(random, abridges_a_large_job) {
    ASSERT_STATUS(RANDOM("--count", "400", "--shard", "100/100", "--fast-clk", "--json", "a.json"),
                  0);
    json_t *root = report("a.json");
    cr_assert_str_eq(json_text_at(root, "runs/0/verdict"), "pass");
    cr_assert_null(json_at(root, "runs/0/transfers"));
    cr_assert_gt(number_at(root, "totals/comparisons/ram/single"), 0);
    cr_assert_str_eq(json_text_at(root, "rules/2/status"), "passed");
}

static outcome_t run_words(const json_t *words) {
    const char *arguments[64] = {NULL};
    for (size_t i = 0; i < json_array_size(words) && i + 1 < COUNT_OF(arguments); i++) {
        arguments[i] = json_string_value(json_array_get(words, i));
    }
    return command_run(scratch_folder(), arguments);
}

static void assert_shrinks(const char *bug, const char *rule) {
    outcome_t outcome = RANDOM(BUGGY_DESIGN, "--mutant", bug, "--count", "20", "--fail-fast",
                               "--wave-dir", "my waves", "--json", "a.json");
    ASSERT_STATUS(outcome, 1);
    ASSERT_CONTAINS(outcome.out, "shrunk to");
    json_t *runs = json_at(report("a.json"), "runs");
    size_t place = 0;
    while (json_at(json_array_get(runs, place), "reproducer") == NULL) {
        cr_assert_lt(++place, json_array_size(runs));
    }
    const json_t *run = json_array_get(runs, place);
    cr_assert_str_eq(json_text_at(run, "mismatch/rule"), rule);
    cr_assert_leq(number_at(run, "reproducer/transfers"), 3);
    cr_assert(file_exists(scratch_path(json_text_at(run, "waveform/path"))));
    outcome_t again = run_words(json_at(run, "reproducer/command"));
    ASSERT_STATUS(again, 1);
    ASSERT_CONTAINS(again.out, scratch_keep(memory_format(
                                   "FAIL %s:%d  %s ", json_text_at(run, "reproducer/path"),
                                   (int)number_at(run, "mismatch/line"), rule)));
}

Test(random, shrinks_a_fault_in_ram) {
    assert_shrinks("42", "ram.partial-column");
}

Test(random, keeps_the_spikes_that_a_failure_needs) {
    assert_shrinks("20", "bus.filter");
}

Test(random, counts_no_bin_of_a_failing_sequence) {
    ASSERT_STATUS(RANDOM(BUGGY_DESIGN, "--mutant", "96", "--count", "2", "--json", "a.json"), 1);
    cr_assert_eq(number_at(report("a.json"), "coverage/functional/hit"), 0);
}

Test(random, counts_no_bin_of_a_waived_failure) {
    outcome_t outcome = RANDOM(BUGGY_DESIGN, "--mutant", "6", "--count", "8", "--waive",
                               "bus.write-only", "--json", "a.json");
    ASSERT_STATUS(outcome, 0);
    ASSERT_CONTAINS(outcome.out, "WAIVED");
    cr_assert_eq(number_at(report("a.json"), "coverage/bins/bus.write-only/read with bytes"), 0);
    cr_assert_gt(number_at(report("a.json"), "coverage/functional/hit"), 0);
}

Test(random, reports_and_merges_lines_and_toggles) {
#define COVERED "--count", "2", "--fast-clk", "--coverage"
    ASSERT_STATUS(RANDOM(COVERED, "whole.info", "--json", "whole.json"), 0);
    ASSERT_STATUS(RANDOM(COVERED, "1.info", "--shard", "1/2", "--json", "1.json"), 0);
    ASSERT_STATUS(RANDOM(COVERED, "2.info", "--shard", "2/2", "--json", "2.json"), 0);
    ASSERT_STATUS(LCDCOSIM_IN_SCRATCH("merge", "1.json", "2.json", "--coverage", "merged.info"), 0);
    const char *lcov = file_text(scratch_path("whole.info"));
    cr_assert_str_eq(file_text(scratch_path("merged.info")), lcov);
    ASSERT_CONTAINS(lcov, "rtl/lcd_command_decoder.v\nBRDA:");
    ASSERT_CONTAINS(lcov, "\nDA:");
    json_t *coverage = json_at(report("whole.json"), "coverage");
    cr_assert_gt(number_at(coverage, "lines/hit"), number_at(coverage, "lines/total") / 2);
    cr_assert_gt(number_at(coverage, "toggles/hit"), 0);
    cr_assert_lt(number_at(coverage, "toggles/hit"), number_at(coverage, "toggles/total"));
}

Test(random, refuses_bad_usage) {
    ASSERT_REFUSED(RANDOM("--count", "0"), "--count");
    ASSERT_REFUSED(RANDOM("--count", "100001"), "--count");
    ASSERT_REFUSED(RANDOM("--first", "0"), "--first");
    ASSERT_REFUSED(RANDOM("a.vec"), "takes no file");
    ASSERT_REFUSED(RANDOM("--coverage", "missing/a.info"), "missing/a.info");
}
