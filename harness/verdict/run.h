/* One input against one design, from power-on to an entry of the report's `runs`. */
#ifndef LCDCOSIM_VERDICT_RUN_H
#define LCDCOSIM_VERDICT_RUN_H

#include <stdio.h>

#include "harness/bench/observer.h"
#include "harness/sim/sim.h"
#include "harness/stimulus/stimulus.h"
#include "harness/verdict/result.h"
#include "harness/verdict/trail.h"

/* Samples functional coverage from a run. */
typedef struct run_sampler run_sampler_t;
struct run_sampler {
    void (*begin)(run_sampler_t *self, const stimulus_context_t *context, const bench_t *bench);
    /* Gets the first device's events, and 0 after each move of the controller. */
    void (*sample)(run_sampler_t *self, const wire_trail_t *wires, uint32_t events);
    void (*end)(run_sampler_t *self, run_result_t *result);
};

typedef struct {
    const sim_design_t *design;
    stimulus_context_t context;
    lcd_rule_set_t waived;
    bool strict; /* advisories fail */
    uint32_t seed;
    bool zero_state; /* see sim_start_t */
    sim_kind_t simulator;
    uint32_t mutant;
    /* Stop at the first mismatch and make no further run to name its rule better. */
    bool verdict_only;
    const char *coverage_path; /* see sim_start_t */
    /* Receives each transfer as one line of JSON, so that memory does not grow with the input.
     * It is emptied if the input is run again. May be NULL. */
    FILE *transfers;
    run_sampler_t *sampler; /* may be NULL */
    observer_t *observer;   /* may be NULL */
    /* Counted up at least once for every few thousand clocks, for a watchdog. May be NULL. */
    volatile uint64_t *heartbeat;
} run_settings_t;

/* The settings for a further run, which only helps to name a failure and leaves nothing behind. */
run_settings_t run_settings_quiet(const run_settings_t *settings);

/* Trouble with the input or the simulator gives the verdict RUN_ERROR. Call it in a worker process.
 * The caller frees the result. */
run_result_t *run_input(const run_settings_t *settings, const stimulus_input_t *input);

#endif
