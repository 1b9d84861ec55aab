/* Small reports for the reporters to work on. */
#ifndef LCDCOSIM_TESTS_REPORT_SAMPLE_H
#define LCDCOSIM_TESTS_REPORT_SAMPLE_H

#include "harness/report/report.h"
#include "tests/support/command.h"

/* JSON with ' in place of ". */
json_t *sample_json(const char *text);

/* Runs, with the members of `changes` put over theirs. */
json_t *sample_pass(const char *changes);
json_t *sample_failure(const char *changes);

/* A report that takes over the runs; the last argument is NULL. It lasts until the test ends. */
json_t *sample_report(const char *changes, ...);

/* The report as `merge` would read it from a file, concluded. It lasts until the test ends. */
report_t *sample_read(const json_t *root);

/* Concludes the report, and returns its text. */
const char *sample_text(json_t *root);

#endif
