/* One pass of an input through the bench. A run may need several, to name a failure's rule. */
#ifndef LCDCOSIM_VERDICT_ATTEMPT_H
#define LCDCOSIM_VERDICT_ATTEMPT_H

#include "harness/verdict/ram_probe.h"
#include "harness/verdict/run.h"
#include "harness/verdict/trail.h"

typedef struct {
    /* Stresses among these are left out of the input; failures of the others are passed over. */
    lcd_rule_set_t set_aside;
    uint64_t shift_ns; /* the input starts this much later, and again after each wait for CLK */
    const char *internals_path;
    uint64_t internals_from_ns;
    ram_probe_t *probe; /* if not NULL, the attempt ends early to answer it */

    error_info_t error;
    stimulus_facts_t facts; /* its `skipped` is not kept */
    findings_t findings;
    wire_trail_t wires;     /* at the mismatch */
    bool bus_suspected;     /* the traffic on the bus may have caused the mismatch */
    uint64_t suspect_bytes; /* a hidden RAM may have gone wrong in this many first bytes; else 0 */
    run_result_t *result;   /* the caller frees it */
} attempt_t;

/* The rules whose stress a stimulus can leave out. */
#define ATTEMPT_STRESSES                                                                           \
    (RULE(BUS_FILTER) | RULE(BUS_TIMING) | RULE(BUS_RESTART) | RULE(BUS_FORMAT) |                  \
     RULE(CLOCK_STOPPED))

/* `attempt` comes with the fields before `error` set, and the rest zero. */
void attempt_make(attempt_t *attempt, const run_settings_t *settings,
                  const stimulus_input_t *input);

#endif
