#include "tests/report/sample.h"

static void give_transfers(report_t *report, const char *run, const char *lines) {
    FILE *transfers = tmpfile();
    error_info_t error = {0};
    fputs(lines, transfers);
    cr_assert_eq(json_object_update_new(json_at(report->root, run),
                                        report_take_transfers(report, transfers, &error)),
                 0);
    fclose(transfers);
}

static json_t *write_and_load(const report_t *report) {
    error_info_t error = {0};
    FILE *out = fopen(scratch_path("report.json"), "w");
    cr_assert(report_write_json(report, out, &error));
    fclose(out);
    return file_json(scratch_path("report.json"));
}

/* Whether `whole` has every member of `part`, at any depth. */
static bool includes(json_t *whole, json_t *part) {
    bool all = true;
    const char *key;
    json_t *member;
    size_t index;
    json_object_foreach(part, key, member) {
        all &= includes(json_object_get(whole, key), member);
    }
    json_array_foreach(part, index, member) {
        all &= includes(json_array_get(whole, index), member);
    }
    return json_is_object(part) || json_is_array(part) ? all && whole != NULL
                                                       : json_equal(whole, part);
}

Test(json, keeps_every_member_that_it_reads) {
    json_t *root = sample_report("{'a\\\"b': {}, 'rms': 0.577}", sample_pass("{'later': [1]}"),
                                 sample_failure("{'file': '\\u0001\\n'}"), NULL);
    json_t *written = write_and_load(sample_read(root));
    cr_assert(includes(written, root));
    cr_assert_str_eq(json_text_at(written, "verdict"), "fail");
}

Test(json, splices_each_runs_own_transfers) {
    report_t report = *sample_read(
        sample_report("{}", sample_pass("{}"), sample_pass("{}"), sample_pass("{}"), NULL));
    report.spool = tmpfile();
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
    report_t report = *sample_read(sample_report("{}", sample_pass("{}"), NULL));
    report.spool = fopen("/dev/full", "w");
    FILE *transfers = tmpfile();
    error_info_t error = {0};
    fputs("{}\n", transfers);
    cr_assert_null(report_take_transfers(&report, transfers, &error));
    ASSERT_CONTAINS(error.message, "No space left");
    fclose(transfers);
    fclose(report.spool);
}
