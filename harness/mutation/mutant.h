/* The mutants of a netlist: each changes one bit of one port of one cell. */
#ifndef LCDCOSIM_MUTATION_MUTANT_H
#define LCDCOSIM_MUTATION_MUTANT_H

#include "harness/mutation/netlist.h"

typedef struct {
    uint32_t number; /* from 1; the value on the input `mutant` that turns it on */
    char *command;   /* the line of a Yosys script that adds it */
    json_t *run;     /* its own members of its entry in the report */
    bool failed;     /* it survived without a reason, or refutes the reason given */
    const sim_design_t *design;
} mutant_t;

/* Has Yosys draw `count` mutants, or returns NULL. */
mutant_t *mutants_draw(const netlist_t *netlist, uint32_t count, uint32_t seed,
                       error_info_t *error);

/* The argument may be NULL. */
void mutants_free(mutant_t *mutants, uint32_t count);

#endif
