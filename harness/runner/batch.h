/* A list of inputs, run in the pool and entered in the session's report in the list's order. */
#ifndef LCDCOSIM_RUNNER_BATCH_H
#define LCDCOSIM_RUNNER_BATCH_H

#include "harness/runner/session.h"

typedef struct {
    char *path, *name, *text; /* as in stimulus_input_t */
    board_t board;
    uint32_t seed, mutant;
    bool showcase; /* worth a look with --wave when nothing fails */
    bool captured;
    lcd_rule_set_t topics;
    lcd_rule_set_t
        also_waived;   /* first guesses that the job as a whole has traced to a waived rule */
    uint64_t cost;     /* 0 if it will be skipped */
    run_result_t *run; /* NULL if another shard has it; belongs to the report */
    json_t *transfers; /* from report_take_transfers() */
} job_t;

typedef struct {
    session_t *session;
    job_t *jobs;
    size_t count, capacity;
} batch_t;

/* Copies the strings; `text` may be NULL. The job has the session's board, seed and mutant, which
 * the caller may change through the result until the next call. */
job_t *batch_add(batch_t *batch, const char *path, const char *name, const char *text);

/* Opens every input, to check it and to find its cost. Call it before session_build(), so that a
 * bad input costs no build, and again after it, when the context is final. */
bool batch_survey(batch_t *batch, error_info_t *error);

/* Runs this shard's jobs, longest first. */
bool batch_run(batch_t *batch, error_info_t *error);

stimulus_input_t job_input(const job_t *job);

/* The settings for running a job in a worker. */
run_settings_t job_settings(const job_t *job, const session_t *session, const pool_task_t *task);

void batch_free(batch_t *batch);

#endif
