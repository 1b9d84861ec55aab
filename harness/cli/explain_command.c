#include <inttypes.h>
#include <stdlib.h>

#include "harness/base/outfile.h"
#include "harness/base/plain.h"
#include "harness/cli/commands.h"
#include "harness/cli/outputs.h"
#include "harness/cli/setup.h"
#include "harness/explain/explain.h"
#include "harness/runner/janitor.h"

static void print_summary(FILE *out, const run_result_t *run, uint64_t transfers) {
    size_t kinds = run->warnings.count;
    plain_print(out, "\n%s as %s: %" PRIu64 " transfer%s, %zu kind%s of warning\n", run->file,
                run->part, transfers, transfers == 1 ? "" : "s", kinds, kinds == 1 ? "" : "s");
    for (size_t i = 0; i < kinds; i++) {
        const warning_t *warning = run->warnings.items[i];
        plain_print(out, "  %4" PRId64 " x %s: %s\n", warning->count, warning->rule,
                    warning->message);
    }
}

/* An error in the input leaves the report to be written, but no vector. */
static void explain_file(session_t *session, const options_t *options, explain_outputs_t *outputs,
                         outfile_t *vector, error_info_t *error) {
    report_t *report = &session->report;
    stimulus_input_t input = {.path = options->work.files.items[0],
                              .name = options->work.files.items[0]};
    session->settings.context.capture.verbatim = true;
    run_result_t *run = explain_input(&input, &session->settings.context, outputs, error);
    if (run == NULL) {
        return;
    }
    print_summary(outputs->listing, run, outputs->transfer_count);
    if (error->status == STATUS_PASS && vector->stream != NULL) {
        outfile_commit(vector, error);
    }
    json_t *more = outputs->transfers != NULL
                       ? report_take_transfers(report, outputs->transfers, error)
                       : NULL;
    json_object_set_new(more, "transfer_count", json_integer((json_int_t)outputs->transfer_count));
    report_add_run(report, run, more);
    if (more != NULL) {
        report_conclude(report);
        outputs_write_reports(report, options, error);
    }
}

static bool open_spools(report_t *report, explain_outputs_t *outputs, error_info_t *error) {
    return janitor_start(error) && (report->spool = janitor_file(error)) != NULL &&
           (outputs->transfers = janitor_file(error)) != NULL;
}

status_t explain_command(const options_t *options, error_info_t *error) {
    if (options->work.files.count != 1) {
        error_set(error, STATUS_BAD_INPUT, "explain takes one FILE: a vector or a capture");
        return error->status;
    }
    session_t session;
    outfile_t vector = {0};
    explain_outputs_t outputs = {.listing = outputs_text_stream(options)};
    if (setup_session(&session, "explain", options, error) &&
        (options->json == NULL || open_spools(&session.report, &outputs, error)) &&
        (options->to_vector == NULL || outfile_open(&vector, options->to_vector, error))) {
        outputs.vector = vector.stream;
        explain_file(&session, options, &outputs, &vector, error);
    }
    outfile_discard(&vector);
    if (outputs.transfers != NULL) {
        fclose(outputs.transfers);
    }
    session_free(&session);
    return error->status;
}
