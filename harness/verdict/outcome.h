/* The outcome of a whole job: its runs, the status of each rule, and the exit status. */
#ifndef LCDCOSIM_VERDICT_OUTCOME_H
#define LCDCOSIM_VERDICT_OUTCOME_H

#include "harness/verdict/result.h"

/* A reason not to pass that belongs to no one run. */
typedef struct {
    int64_t status;
    const char *message;
    const char *choice, *expected, *actual; /* for a choice that is not as pinned; else NULL */
} problem_t;

typedef enum { RULE_PASSED, RULE_FAILED, RULE_WAIVED, RULE_NOT_EXERCISED } rule_status_t;

typedef struct {
    arena_t arena;
    const lcd_part_t *part;
    bool partial; /* one shard of a job, which may be left without work */
    lcd_rule_set_t waived;
    lcd_rule_set_t advised; /* advisories that follow from the choices, and not from a run */
    LIST_OF(run_result_t) runs;
    LIST_OF(problem_t) problems;
    /* What abridged runs had counted before they were stored in a report. */
    comparisons_t stored_comparisons[TALLY_COUNT];
    int64_t stored_exercised[LCD_RULE_COUNT];
    status_t status; /* set by outcome_conclude() */
} job_outcome_t;

/* Copies the message. The caller may fill in the rest. */
problem_t *outcome_add_problem(job_outcome_t *outcome, status_t status, const char *message);

/* How many runs have this verdict. */
size_t outcome_count(const job_outcome_t *outcome, run_verdict_t verdict);

/* How many runs were skipped because they need a feature that the design lacks. */
size_t outcome_count_missing(const job_outcome_t *outcome);

/* Sums over all runs: the comparisons of one kind, and the runs that put a rule to the test. */
comparisons_t outcome_comparisons(const job_outcome_t *outcome, tally_kind_t kind);
int64_t outcome_exercised(const job_outcome_t *outcome, lcd_rule_t rule);

/* The places of the runs that failed or ended in an error, and their number. The cause of most
 * failures comes first, and within a cause the run that shows it best. The caller frees them. */
size_t outcome_rank_failures(run_result_t *const *runs, size_t count, size_t **places);

/* The first time that an advisory arose, whether or not it failed a run; or NULL. */
const failure_t *outcome_advisory(const job_outcome_t *outcome, lcd_rule_t advisory,
                                  const run_result_t **run);

/* A rule has passed only if some run tested it, and no vector for it failed. */
rule_status_t outcome_rule_status(const job_outcome_t *outcome, lcd_rule_t rule);

/* Decides the exit status from the runs and the problems. */
status_t outcome_conclude(job_outcome_t *outcome);

/* That status as a verdict: RUN_PASS, RUN_FAIL or RUN_ERROR. */
run_verdict_t outcome_verdict(const job_outcome_t *outcome);

/* Frees the runs too. */
void outcome_free(job_outcome_t *outcome);

#endif
