/* Plays an input to the model alone, and says what the chip makes of it. */
#ifndef LCDCOSIM_EXPLAIN_EXPLAIN_H
#define LCDCOSIM_EXPLAIN_EXPLAIN_H

#include <stdio.h>

#include "harness/stimulus/stimulus.h"
#include "harness/verdict/result.h"

typedef struct {
    FILE *listing;
    FILE *transfers;         /* a line of JSON for each; may be NULL */
    FILE *vector;            /* may be NULL */
    uint64_t transfer_count; /* set by explain_input() */
} explain_outputs_t;

/* Returns the run, or NULL if the input cannot be opened. A capture
 * that never addresses the chip gives both a run and an error. */
run_result_t *explain_input(const stimulus_input_t *input, const stimulus_context_t *context,
                            explain_outputs_t *outputs, error_info_t *error);

#endif
