/* The report: the JSON of docs/reports.md, from which every other form is made. */
#ifndef LCDCOSIM_REPORT_REPORT_H
#define LCDCOSIM_REPORT_REPORT_H

#include <jansson.h>
#include <stdint.h>
#include <stdio.h>

#include "harness/picture/glass.h"

enum { REPORT_FORMAT = 1 };

typedef struct {
    json_t *root;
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

/* Whether a run's verdict is `fail` or `error`. */
bool report_went_wrong(const json_t *run);

/* The member `key` of an object, which is made an empty object if it is absent. */
json_t *report_member(json_t *object, const char *key);

/* How many runs have this verdict. */
size_t report_count(const json_t *root, const char *verdict);

/* Adds an entry to `problems`: a reason not to pass that belongs to no one run. Returns it. */
json_t *report_add_problem(json_t *root, status_t status, const char *message);

/* Adds each integer in the nested object `from` to the one at the same place in `into`. */
void report_add_counts(json_t *into, json_t *from);

/* Moves the lines of `transfers` to the spool, and makes them the run's. */
bool report_take_transfers(report_t *report, json_t *run, FILE *transfers, error_info_t *error);

/* Cuts a run down to its verdict and failures, and adds what it compared and exercised to the
 * report's `totals`. Harmless if repeated. */
void report_abridge(json_t *root, json_t *run);

/* A figure of `comparisons`, such as "total" of "ram", over the whole report. */
double report_comparisons(const json_t *root, const char *kind, const char *figure);

/* Works out `rules` and `verdict` from the runs and problems, and returns the exit status. */
status_t report_conclude(json_t *root);

/* What `print` writes of `value`. The caller frees it. */
char *report_printed(void (*print)(FILE *, const json_t *), const json_t *value);

/* The writers leave errors on `out` for their caller to find. */
bool report_write_json(const report_t *report, FILE *out, error_info_t *error);
bool report_write_junit(const report_t *report, FILE *out, error_info_t *error);
void report_print(const report_t *report, bool verbose, FILE *out);
void report_print_displays(const report_t *report, FILE *out);

void report_free(report_t *report);

#endif
