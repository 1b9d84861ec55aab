/* Decides which rule a failure is reported under. No other part of the harness does.
 *
 * A run gives each failure a first guess and a set of suspects: the rules whose breach would have
 * looked the same. The first guess is the plain rule of the failing signal, unless the evidence
 * points elsewhere. Once a job's runs are in, the vectors that failed and those that passed choose
 * among the suspects. A vector's own `rule` line never adds a suspect to a mismatch with the model.
 */
#ifndef LCDCOSIM_VERDICT_NAMING_H
#define LCDCOSIM_VERDICT_NAMING_H

#include "harness/verdict/evidence.h"
#include "harness/verdict/result.h"

/* Reports the failure under this rule. */
void naming_rename(failure_t *failure, const lcd_part_t *part, lcd_rule_t rule);

/* Gives the failure this rule as its first guess, and these suspects. */
void naming_set(failure_t *failure, const lcd_part_t *part, lcd_rule_t rule,
                lcd_rule_set_t suspects);

/* Names a mismatch with the model. Returns whether the traffic on the bus may have caused it. */
bool naming_from_evidence(failure_t *failure, const evidence_t *evidence);

/* Names a failure that does not happen when this stress is left out of the input. `by_chance`
 * says that it also goes away when the input is merely shifted in time. */
void naming_from_stress(failure_t *failure, const lcd_part_t *part, lcd_rule_t stress,
                        bool by_chance);

/* Names a failure that does not happen when the design powers up in another state. Unless that
 * state is `random` too, the reset is only a suspect, since all zeros hide many faults. */
void naming_from_start(failure_t *failure, const lcd_part_t *part, bool random);

/* Names the failures of a job's runs from all of them together. If a mismatch turns out to be
 * waived, it keeps its name and gets `covered`: its run has to be repeated with its first guess
 * waived. `whole` is false for a shard, which sees too little to take a waiver away. */
void naming_from_runs(run_result_t *const *runs, size_t count, const lcd_part_t *part,
                      lcd_rule_set_t waived, bool whole);

#endif
