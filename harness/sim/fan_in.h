/* Which of a design's variables can still reach an output, now that its straps are fixed. */
#ifndef LCDCOSIM_SIM_FAN_IN_H
#define LCDCOSIM_SIM_FAN_IN_H

#include "harness/sim/logic.h"

typedef struct {
    /* Given by the caller. */
    bool known; /* it holds `value` now */
    uint64_t value;
    bool moving; /* it has changed lately, or may have */

    /* Found. */
    bool unobserved; /* it can run on by itself, but nothing that shows will ever depend on it */
    bool restless;   /* it is a register in a loop of moving variables, and not unobserved */
} fan_in_variable_t;

/* `variables` has an entry for each of the logic's names. */
void fan_in_analyse(const logic_t *logic, fan_in_variable_t *variables);

#endif
