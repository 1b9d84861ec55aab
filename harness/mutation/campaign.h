/* Takes mutants from their netlists to their verdicts, cheapest step first. */
#ifndef LCDCOSIM_MUTATION_CAMPAIGN_H
#define LCDCOSIM_MUTATION_CAMPAIGN_H

#include "harness/mutation/trial.h"

typedef struct {
    const netlist_t *netlist;
    const suite_order_t *suite;
    mutant_t *mutants; /* all that were drawn */
    uint32_t count;
    const bool *chosen; /* for each, whether it is judged here */
    bool exact, datasheet;
    const json_t *reasons; /* from reasons_read(); or NULL */
    uint32_t proof_seconds;
} campaign_t;

/* Completes the `run` of each chosen mutant. It is an error if the unmutated netlist fails. */
bool campaign_run(const campaign_t *campaign, error_info_t *error);

#endif
