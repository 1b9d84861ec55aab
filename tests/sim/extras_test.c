/* Delays, coverage and the design's own signals. */
#include <stdlib.h>

#include "harness/report/coverage.h"
#include "tests/sim/rig.h"

TestSuite(extras, .init = rig_set_deadline);

static sim_options_t timed(way_t way) {
    static const char *sources[] = {"tests/sim/designs/timed.v"};
    sim_options_t options = rig_options(way);
    options.sources.items = way == WAY_GHDL ? options.sources.items : sources;
    options.system_hz = 0;
    options.delays = options.internals = true;
    options.coverage = options.kind == SIM_VERILATOR;
    return options;
}

Test(extras, a_delay_ends_at_the_next_whole_nanosecond) {
    for (way_t way = 0; way < WAY_GHDL; way++) {
        rig_t rig = rig_open(timed(way), (sim_start_t){0});
        rig_set(&rig, 0, SIM_RST_N | SIM_SDA);
        cr_assert_eq(rig.progress.changed, 0);
        rig_advance(&rig, 9000);
        cr_assert_eq(rig.progress.now_ns, RIG_RELEASE_NS + 51, "way %d", way);
        cr_assert_eq(rig.outputs->value.flags, SIM_SDA_PULL);
        rig_advance(&rig, 9000);
        cr_assert(rig.progress.now_ns == 2000 && (rig.outputs->value.flags & SIM_CLK_OUT) != 0);
        rig_close(&rig);
    }
}

static void check_dump(way_t way, bool as_fst) {
    const char *path = scratch_path(as_fst ? "inside.fst" : "inside.vcd");
    remove(path);
    sim_start_t start = {.device_count = 2, .internals_path = path, .internals_from_ns = 3000};
    rig_t rig = rig_open(timed(way), start);
    rig_run(&rig, 7000);
    rig_set(&rig, 1, SIM_RST_N | SIM_FF);
    rig_run(&rig, 7100);
    rig_close(&rig);
    const char *dump = as_fst ? PROGRAM("fst2vcd", path).out : file_text(path);
    ASSERT_CONTAINS(dump, "device1");
    ASSERT_CONTAINS(dump, way == WAY_GHDL ? "never_reset" : "oscillator");
    ASSERT_CONTAINS(dump, "#7000");
    ASSERT_LACKS(dump, "#2000");
}

Test(extras, the_designs_own_signals_are_dumped) {
    for (way_t way = 0; way < WAY_COUNT; way++) {
        check_dump(way, true);
        check_dump(way, false);
    }
}

static const char *lcov_of(const report_t *report) {
    char *text = NULL;
    size_t length = 0;
    FILE *lcov = open_memstream(&text, &length);
    cr_assert(coverage_write_lcov(report, lcov, &(error_info_t){0}));
    fclose(lcov);
    return scratch_keep(text);
}

/* Adds one run, with one rising edge of SCL, to the report's coverage. Returns all of it as lcov.
 */
static const char *cover(report_t *report, sim_options_t options, sim_inputs_t inputs) {
    const char *counts = scratch_path("counts.dat");
    rig_t rig = rig_open(options, (sim_start_t){.coverage_path = counts});
    rig_run(&rig, 1500);
    rig_set(&rig, 0, inputs);
    rig_set(&rig, 0, inputs | SIM_SCL);
    rig_run(&rig, 5000);
    rig_close(&rig);
    coverage_take_verilator(report->root, counts);
    coverage_conclude(report->root);
    return lcov_of(report);
}

static json_int_t figure(const report_t *report, const char *path) {
    return json_integer_value(json_at(json_at(report->root, "coverage"), path));
}

Test(extras, coverage_adds_up_over_runs) {
    report_t report = {.root = json_object()};
    const char *lcov = cover(&report, timed(WAY_DIRECT), SIM_RST_N);
    ASSERT_CONTAINS(lcov, "SF:tests/sim/designs/timed.v\n");
    ASSERT_LACKS(lcov, "wrapper");
    ASSERT_CONTAINS(lcov, "\nDA:20,0\n");
    ASSERT_LACKS(lcov, "\nDA:18,0\n"); /* run only during the reset */
    json_int_t toggles_hit = figure(&report, "toggles/hit");

    ASSERT_CONTAINS(cover(&report, timed(WAY_DIRECT), SIM_RST_N | SIM_FF), "\nDA:20,1\n");
    cr_assert_eq(figure(&report, "lines/hit"), figure(&report, "lines/total"));
    cr_assert_gt(figure(&report, "toggles/hit"), toggles_hit);
    cr_assert_lt(figure(&report, "toggles/hit"), figure(&report, "toggles/total"));
    report_free(&report);
}

Test(extras, coverage_counts_the_branch_that_a_function_took) {
    report_t report = {.root = json_object()};
    const char *lcov = cover(&report, timed(WAY_DIRECT), SIM_RST_N | SIM_FF);
    ASSERT_CONTAINS(lcov, "\nDA:26,0\n");
    ASSERT_CONTAINS(lcov, "\nDA:27,1\n");
    report_free(&report);
}

Test(extras, coverage_names_a_source_whose_path_is_not_ascii_or_whose_text_is_utf16) {
    sim_options_t options = timed(WAY_DIRECT);
    const char *text = file_text(options.sources.items[0]);
    size_t size = 2 + 2 * strlen(text);
    uint8_t *wide = memory_new(size, 1);
    wide[0] = 0xff;
    wide[1] = 0xfe;
    for (size_t index = 0; text[index] != '\0'; index++) {
        wide[2 + 2 * index] = (uint8_t)text[index];
    }
    const char *path = scratch_write_bytes("café/100%.v", wide, size);
    free(wide);
    options.sources = LIST(path);
    report_t report = {.root = json_object()};
    const char *lcov = cover(&report, options, SIM_RST_N);
    ASSERT_CONTAINS(lcov, scratch_keep(memory_format("SF:%s\n", path)));
    ASSERT_CONTAINS(lcov, "\nDA:20,0\n");
    report_free(&report);
}

Test(extras, an_lcov_line_with_branches_is_hit_exactly_when_one_of_them_is) {
    report_t report = {.root = json_loads("{\"coverage\": {\"files\": {\"a.v\": {"
                                          "\"toggles\": {\"1\": {\"a\": 0, \"b\": 3},"
                                          " \"2\": {\"c\": 0}, \"3\": {\"d\": 1}},"
                                          "\"lines\": {\"3\": {\"if\": 0},"
                                          " \"4\": {\"if\": 5, \"else\": 0}}}}}}",
                                          0, NULL)};
    cr_assert_str_eq(lcov_of(&report), "TN:\nSF:a.v\n"
                                       "BRDA:1,0,0,0\nBRDA:1,0,1,3\nDA:1,3\n"
                                       "BRDA:2,0,0,0\nDA:2,0\n"
                                       "BRDA:3,0,0,1\nBRDA:3,1,0,0\nDA:3,1\n"
                                       "DA:4,0\n"
                                       "BRF:5\nBRH:2\nLF:4\nLH:2\nend_of_record\n");
    report_free(&report);
}
