/* Runs the suite on mutants, each until its first failure. */
#ifndef LCDCOSIM_MUTATION_TRIAL_H
#define LCDCOSIM_MUTATION_TRIAL_H

#include "harness/mutation/mutant.h"
#include "harness/runner/batch.h"

typedef struct {
    const session_t *session;
    const job_t **jobs; /* in the order of trying */
    size_t count;
    size_t openers; /* the first so many catch most mutants */
} suite_order_t;

/* The caller frees `jobs`. */
suite_order_t trial_order(const batch_t *suite);

typedef struct {
    const suite_order_t *suite;
    size_t from, to; /* the vectors to run */
    bool exact;
    const char *label;
} trial_t;

/* Sets each mutant's outcome under the trial's profile. */
bool trial_run(const trial_t *trial, mutant_t *const *mutants, size_t count, error_info_t *error);

const char *trial_profile(bool exact);

/* NULL before the first trial under that profile. */
json_t *trial_outcome(const mutant_t *mutant, bool exact);

#endif
