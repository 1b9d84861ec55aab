/* One input against one design, from power-on to an entry of the report's `runs`. */
#ifndef LCDCOSIM_VERDICT_RUN_H
#define LCDCOSIM_VERDICT_RUN_H

#include <stdio.h>

#include "harness/bench/observer.h"
#include "harness/sim/sim.h"
#include "harness/stimulus/stimulus.h"
#include "harness/verdict/result.h"

typedef struct {
    const sim_design_t *design;
    stimulus_context_t context;
    lcd_rule_set_t waived;
    bool strict; /* advisories fail */
    uint32_t seed;
    uint32_t mutant;
    /* Stop at the first mismatch and make no further run to name its rule better. */
    bool verdict_only;
    const char *coverage_path; /* see sim_start_t */
    /* Receives each transfer as one line of JSON, so that memory does not grow with the input.
     * It is emptied if the input is run again. May be NULL. */
    FILE *transfers;
    observer_t *observer; /* may be NULL */
    /* Counted up at least once for every few thousand clocks, for a watchdog. May be NULL. */
    volatile uint64_t *heartbeat;
} run_settings_t;

/* Trouble with the input or the simulator gives the verdict RUN_ERROR. Call it in a worker process.
 * The caller frees the result. */
run_result_t *run_input(const run_settings_t *settings, const stimulus_input_t *input);

#endif
