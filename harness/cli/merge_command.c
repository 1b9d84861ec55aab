#include "harness/cli/commands.h"
#include "harness/cli/outputs.h"
#include "harness/report/merge.h"

/* The other forms show runs of vectors, and a report of mutants has none. */
static bool check_forms(const json_t *root, const options_t *options, error_info_t *error) {
    return !report_is(root, "command", "mutate") ||
           (options->junit == NULL && options->html == NULL && options->svg == NULL &&
            !options->show) ||
           error_set(error, STATUS_BAD_INPUT,
                     "reports of mutate are merged as text and --json only");
}

status_t merge_command(const options_t *options, error_info_t *error) {
    status_t status = STATUS_PASS;
    report_t report = {0};
    if (outputs_check(options, error) &&
        report_merge(&report, options->work.files.items, options->work.files.count, error) &&
        check_forms(report.root, options, error)) {
        status = outputs_deliver(&report, options, error);
    }
    report_free(&report);
    return status;
}
