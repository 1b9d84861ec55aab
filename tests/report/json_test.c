#include "tests/report/sample.h"

static void give_transfers(report_t *report, const char *run, const char *lines) {
    FILE *transfers = tmpfile();
    error_info_t error = {0};
    fputs(lines, transfers);
    cr_assert(report_take_transfers(report, json_at(report->root, run), transfers, &error));
    fclose(transfers);
}

static json_t *write_and_load(const report_t *report) {
    error_info_t error = {0};
    FILE *out = fopen(scratch_path("report.json"), "w");
    cr_assert(report_write_json(report, out, &error));
    fclose(out);
    return file_json(scratch_path("report.json"));
}

Test(json, reads_back_as_it_was) {
    json_t *root = sample_report("{'a\\\"b': {}, 'rms': 0.577}", sample_pass("{}"),
                                 sample_failure("{'file': '\\u0001\\n'}"), NULL);
    report_conclude(root);
    cr_assert(json_equal(write_and_load(&(report_t){.root = root}), root));
}

Test(json, splices_each_runs_own_transfers) {
    report_t report = {
        sample_report("{}", sample_pass("{}"), sample_pass("{}"), sample_pass("{}"), NULL),
        tmpfile(), NULL};
    give_transfers(&report, "runs/2", "{\"acks\": \"N\"}\n");
    give_transfers(&report, "runs/1", "");
    give_transfers(&report, "runs/0", "{\"acks\": \"A\"}\n{\"acks\": \"AA\"}\n");
    json_t *root = write_and_load(&report);
    fclose(report.spool);
    cr_assert_eq(json_array_size(json_at(root, "runs/0/transfers")), 2);
    cr_assert_str_eq(json_text_at(root, "runs/0/transfers/1/acks"), "AA");
    cr_assert(json_is_array(json_at(root, "runs/1/transfers")));
    cr_assert_null(json_at(root, "runs/1/transfers/0"));
    cr_assert_str_eq(json_text_at(root, "runs/2/transfers/0/acks"), "N");
}

Test(json, a_full_spool_is_an_error) {
    report_t report = {sample_report("{}", sample_pass("{}"), NULL), fopen("/dev/full", "w"), NULL};
    FILE *transfers = tmpfile();
    error_info_t error = {0};
    fputs("{}\n", transfers);
    cr_assert_not(
        report_take_transfers(&report, json_at(report.root, "runs/0"), transfers, &error));
    ASSERT_CONTAINS(error.message, "No space left");
    fclose(transfers);
    fclose(report.spool);
}
