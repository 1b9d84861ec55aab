/* Proves with ABC that no input can tell a mutant from the design, at any output on any clock.
 *
 * Both start from the same arbitrary state with the same fixed straps, and are compared from the
 * end of a reset of any length that the bench could give. */
#ifndef LCDCOSIM_MUTATION_PROOF_H
#define LCDCOSIM_MUTATION_PROOF_H

#include "harness/mutation/netlist.h"

/* Writes the circuit with these mutations. False if the design does not lend itself to the proof:
 * it has a latch, or a register that is not clocked by the rising edge of clk. */
bool proof_prepare(const netlist_t *netlist, const strlist_t *mutations);

/* Returns whether the mutant is proved equivalent within `seconds` of CPU time. Call it in a worker
 * process. */
bool proof_holds(const netlist_t *netlist, uint32_t mutant, uint32_t seconds);

#endif
