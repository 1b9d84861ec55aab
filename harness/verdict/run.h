/* One input against one design, from power-on to an entry of the report's `runs`. */
#ifndef LCDCOSIM_VERDICT_RUN_H
#define LCDCOSIM_VERDICT_RUN_H

#include <jansson.h>
#include <stdio.h>

#include "harness/bench/observer.h"
#include "harness/sim/sim.h"
#include "harness/stimulus/stimulus.h"

typedef struct {
    const sim_design_t *design;
    stimulus_context_t context;
    lcd_rule_set_t waived;
    uint32_t seed;
    uint32_t mutant;
    /* Stop at the first mismatch and make no further run to name its rule better. */
    bool hurry;
    const char *coverage_path; /* see sim_start_t */
    /* Receives each transfer as one line of JSON, so that memory does not grow with the input.
     * It is emptied if the input is run again. May be NULL. */
    FILE *transfers;
    observer_t *observer; /* may be NULL */
    /* Counted up at least once for every few thousand clocks, for a watchdog. May be NULL. */
    volatile uint64_t *heartbeat;
} run_settings_t;

/* Runs the input. The result lacks `transfers`; docs/reports.md has its fields. Trouble with the
 * input or the simulator gives the verdict "error". Call it in a worker process. */
json_t *run_input(const run_settings_t *settings, const stimulus_input_t *input);

/* Runs the input again and writes its waveform: all of it, or the frames before the mismatch in
 * `result`. Adds `waveform` to `result`. `internals` is a path for sim_start_t, or NULL. */
bool run_write_wave(const run_settings_t *settings, const stimulus_input_t *input, json_t *result,
                    const char *path, bool whole, const char *internals, error_info_t *error);

#endif
