/* Joins the reports of a job's shards into the report that one machine would have written. */
#ifndef LCDCOSIM_REPORT_MERGE_H
#define LCDCOSIM_REPORT_MERGE_H

#include "harness/report/report.h"

/* `runs` are put in the order of their `shard.places`, `problems` are united, and the counts under
 * `coverage` and `totals` are added up. Every other member must be the same in all shards. The
 * result still needs report_conclude(). */
bool report_merge(report_t *report, const char *const *paths, size_t count, error_info_t *error);

#endif
