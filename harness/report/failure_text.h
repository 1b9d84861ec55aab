/* What went wrong in a run, in words. The text and JUnit reports say the same. */
#ifndef LCDCOSIM_REPORT_FAILURE_TEXT_H
#define LCDCOSIM_REPORT_FAILURE_TEXT_H

#include <stdio.h>

#include "harness/verdict/outcome.h"

/* One line: `label`, then where in the input, which rule, and its section. */
void failure_print_heading(FILE *out, const char *label, const run_result_t *run,
                           const failure_t *failure);

/* When, at which signal, and what was expected. No line end. */
void failure_print_finding(FILE *out, const failure_t *failure);

/* What else was found out about it, a line for each. */
void failure_print_notes(FILE *out, const failure_t *failure);

/* Every advisory of the job, once. Returns their number. */
size_t failure_print_advisories(FILE *out, const job_outcome_t *outcome);

/* The command that opens a run's `waveform`. */
void failure_print_waveform(FILE *out, const result_waveform_t *waveform);

/* A list of words, quoted for a shell. No line end. */
void failure_print_command(FILE *out, const text_list_t *words);

/* All that is known of a run whose verdict is `fail` or `error`. */
void failure_print_run(FILE *out, const run_result_t *run);

/* What `print` writes of a run. The caller frees it. */
char *failure_printed(void (*print)(FILE *, const run_result_t *), const run_result_t *run);

#endif
