#include <inttypes.h>
#include <stdlib.h>

#include "harness/base/outfile.h"
#include "harness/cli/commands.h"
#include "harness/cli/janitor.h"
#include "harness/cli/outputs.h"
#include "harness/cli/session.h"
#include "harness/explain/explain.h"
#include "harness/report/plain.h"

static void print_summary(FILE *out, const json_t *run) {
    const json_t *warnings = json_object_get(run, "warnings");
    int64_t transfers = report_number(run, "transfer_count");
    size_t kinds = json_array_size(warnings);
    plain_print(out, "\n%s as %s: %" PRId64 " transfer%s, %zu kind%s of warning\n",
                report_text(run, "file"), report_text(run, "part"), transfers,
                transfers == 1 ? "" : "s", kinds, kinds == 1 ? "" : "s");
    for (size_t i = 0; i < kinds; i++) {
        const json_t *warning = json_array_get(warnings, i);
        plain_print(out, "  %4" PRId64 " x %s: %s\n", report_number(warning, "count"),
                    report_text(warning, "rule"), report_text(warning, "message"));
    }
}

/* A fault in the input leaves the report to be written, but no vector. */
static void explain_file(session_t *session, explain_outputs_t *outputs, outfile_t *vector,
                         error_info_t *error) {
    const options_t *options = session->options;
    report_t *report = &session->report;
    stimulus_input_t input = {.path = options->files.items[0], .name = options->files.items[0]};
    session->settings.context.capture.verbatim = true;
    json_t *run = explain_input(&input, &session->settings.context, outputs, error);
    if (run == NULL) {
        return;
    }
    print_summary(outputs->listing, run);
    if (error->status == STATUS_PASS && vector->stream != NULL) {
        outfile_commit(vector, error);
    }
    json_array_append_new(json_object_get(report->root, "runs"), run);
    json_object_set(report->root, "verdict", json_object_get(run, "verdict"));
    if (outputs->transfers != NULL &&
        report_take_transfers(report, run, outputs->transfers, error)) {
        outputs_write_reports(report, options, error);
    }
}

static bool open_spools(report_t *report, explain_outputs_t *outputs, error_info_t *error) {
    return janitor_start(error) && (report->spool = janitor_file(error)) != NULL &&
           (outputs->transfers = janitor_file(error)) != NULL;
}

status_t explain_command(const options_t *options, error_info_t *error) {
    if (options->files.count != 1) {
        error_set(error, STATUS_BAD_INPUT, "explain takes one FILE: a vector or a capture");
        return error->status;
    }
    session_t session;
    outfile_t vector = {0};
    explain_outputs_t outputs = {.listing = outputs_text_stream(options)};
    if (session_prepare(&session, "explain", options, error) &&
        (options->json == NULL || open_spools(&session.report, &outputs, error)) &&
        (options->to_vector == NULL || outfile_open(&vector, options->to_vector, error))) {
        outputs.vector = vector.stream;
        explain_file(&session, &outputs, &vector, error);
    }
    outfile_discard(&vector);
    if (outputs.transfers != NULL) {
        fclose(outputs.transfers);
    }
    session_free(&session);
    return error->status;
}
