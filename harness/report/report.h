/* A job's report, from which each form of docs/reports.md is written. */
#ifndef LCDCOSIM_REPORT_REPORT_H
#define LCDCOSIM_REPORT_REPORT_H

#include <jansson.h>
#include <stdio.h>

#include "harness/picture/glass.h"
#include "harness/verdict/outcome.h"

enum { REPORT_FORMAT = 1 };

typedef struct {
    job_outcome_t outcome;
    /* The members of the JSON report that describe the job, and those that a command adds. Its
     * `runs` has an object for each run of the outcome, with the members that a result lacks. */
    json_t *root;
    bool abridged; /* the runs' counts are written as `totals` */
    /* Transfers wait here, one JSON value a line, so that memory does not grow with them. Until it
     * is written, a run's `transfers` may be an object that says where they are. */
    FILE *spool;
    const glass_t *glass; /* for its pictures; NULL for the BP x S grid */
} report_t;

/* A member of an object, or "", 0 or false if it is absent. */
const char *report_text(const json_t *object, const char *key);
int64_t report_number(const json_t *object, const char *key);
bool report_flag(const json_t *object, const char *key);
bool report_is(const json_t *object, const char *key, const char *text);

/* A string in an array, or "". */
const char *report_item(const json_t *array, size_t index);

/* The member `key` of an object, which is made an empty object if it is absent. */
json_t *report_member(json_t *object, const char *key);

/* Takes over a run, and an object with further members for it, which may be NULL. */
void report_add_run(report_t *report, run_result_t *run, json_t *more);

/* Takes over a stored report. Returns false if it is not one. Free `report` in either case. */
bool report_read(report_t *report, json_t *root);

/* Moves the lines of `transfers` to the spool. Returns the members for report_add_run() that make
 * them a run's; or NULL, with an error. */
json_t *report_take_transfers(report_t *report, FILE *transfers, error_info_t *error);

/* Completes the report, and returns the exit status. */
status_t report_conclude(report_t *report);

/* The writers leave errors on `out` for their caller to find. */
bool report_write_json(const report_t *report, FILE *out, error_info_t *error);
bool report_write_junit(const report_t *report, FILE *out, error_info_t *error);
void report_print(const report_t *report, bool verbose, FILE *out);
void report_print_displays(const report_t *report, FILE *out);

void report_free(report_t *report);

#endif
