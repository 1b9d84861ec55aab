/* Results as JSON and back again, for the report, for `merge` and for a worker's answer. */
#ifndef LCDCOSIM_REPORT_SERIALISE_H
#define LCDCOSIM_REPORT_SERIALISE_H

#include <jansson.h>

#include "harness/verdict/outcome.h"

/* As the reports spell them. */
extern const char *const run_verdict_names[RUN_VERDICT_COUNT];
extern const char *const rule_status_names[RULE_NOT_EXERCISED + 1];

/* Leaves out the groups of members in `without`. */
json_t *serialise_run(const run_result_t *run, uint32_t without);

/* Takes the members that it knows out of `object`. One that is missing or malformed is empty.
 * Returns NULL if the object has no verdict. */
run_result_t *deserialise_run(json_t *object);

json_t *serialise_problem(const problem_t *problem);
problem_t *deserialise_problem(arena_t *arena, json_t *object);

/* One for each tally_kind_t. */
json_t *serialise_comparisons(const comparisons_t *comparisons);
void deserialise_comparisons(comparisons_t *comparisons, const json_t *object);

json_t *serialise_rules(lcd_rule_set_t rules);
lcd_rule_set_t deserialise_rules(const json_t *names);

#endif
