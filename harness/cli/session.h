/* From the options to a built design, the settings of its runs, and a report that awaits them.
 * Every command that simulates goes: session_prepare(), check its own inputs, session_build(),
 * add runs to the report, outputs_deliver(), session_free(). */
#ifndef LCDCOSIM_CLI_SESSION_H
#define LCDCOSIM_CLI_SESSION_H

#include "harness/cli/choices_file.h"
#include "harness/cli/options.h"
#include "harness/cli/pool.h"
#include "harness/report/report.h"
#include "harness/verdict/run.h"

typedef struct {
    const options_t *options;
    sim_options_t sim;
    sim_design_t *design;
    pinned_choices_t pinned;
    /* Before session_build(), its context has the likeliest values of what the design decides. */
    run_settings_t settings;
    report_t report;
} session_t;

/* All that can be checked without a simulator. `command` is the name that the report gives. */
bool session_prepare(session_t *session, const char *command, const options_t *options,
                     error_info_t *error);

/* Builds the design and, under the datasheet profile, learns its choices. */
bool session_build(session_t *session, error_info_t *error);

/* A pool as the options ask for it. The caller fills in the tasks. */
pool_t session_pool(const session_t *session, const char *label);

/* Safe after a failure of either step. */
void session_free(session_t *session);

#endif
