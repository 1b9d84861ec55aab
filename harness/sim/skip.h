/* The command's side of skipping clocks at rest: whether a design allows it, which of its state
 * need not rest, and what keeps it awake. runtime/rest.h has the test for rest itself. */
#ifndef LCDCOSIM_SIM_SKIP_H
#define LCDCOSIM_SIM_SKIP_H

#include <jansson.h>

#include "harness/sim/build.h"

/* Leaves in the build's folder what the calls below need. `tree` is from verilator_tree(). */
bool skip_prepare(const build_t *build, const json_t *tree, const alias_t *alias,
                  error_info_t *error);

typedef struct skip skip_t;

/* Returns NULL for a build that was not prepared. Every call here accepts that. */
skip_t *skip_open(const char *entry);
bool skip_is_possible(const skip_t *skip);
void skip_close(skip_t *skip);

typedef struct {
    skip_t *skip;
    bool may_ignore;               /* state that reaches no output */
    char restless[LINK_NAME_SIZE]; /* what was last found to keep a device awake */
} skip_run_t;

/* The `examine` of a link_setup_t, with a skip_run_t as its examiner. */
void skip_examine(void *examiner, link_snapshot_t *snapshot);

/* Adds a run to the totals, which all processes share. */
void skip_end_run(const skip_run_t *run, uint64_t clocks, uint64_t evaluated);

/* See sim_why_awake(). */
char *skip_why_awake(const skip_t *skip);

#endif
