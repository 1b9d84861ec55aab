/* The lines of a vector round a failure. */
#ifndef LCDCOSIM_VERDICT_LISTING_H
#define LCDCOSIM_VERDICT_LISTING_H

#include "harness/stimulus/stimulus.h"
#include "harness/verdict/result.h"

/* Copies them into the run's mismatch, so that a page can show them wherever the report goes. */
void listing_add(run_result_t *run, const stimulus_input_t *input);

#endif
