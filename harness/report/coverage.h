/* The report's `coverage`. `bins` and `files` hold plain counts, which shards can add up; all the
 * figures are worked out from those. */
#ifndef LCDCOSIM_REPORT_COVERAGE_H
#define LCDCOSIM_REPORT_COVERAGE_H

#include "harness/report/report.h"

/* Adds the counts in a file of Verilator's to `files`. A run that crashed has left none. */
void coverage_take_verilator(json_t *root, const char *path);

/* Works out `functional`, `lines` and `toggles`. */
void coverage_conclude(json_t *root);

/* A paragraph, if the report has coverage. */
void coverage_print(FILE *out, const json_t *root);

/* Lines as lcov's lines, and toggles as its branches. */
bool coverage_write_lcov(const report_t *report, FILE *out, error_info_t *error);

#endif
