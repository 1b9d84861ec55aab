/* A run's failures and warnings, as the report gives them, and which failures are waived. */
#ifndef LCDCOSIM_VERDICT_FINDINGS_H
#define LCDCOSIM_VERDICT_FINDINGS_H

#include "harness/bench/bench.h"
#include "harness/verdict/result.h"

typedef struct {
    run_result_t *result;
    step_note_t note; /* where the input stands */
    const bench_t *bench;
    lcd_rule_set_t stresses;   /* of the input */
    lcd_rule_set_t waived;     /* with the advisories, unless they are to fail */
    lcd_rule_set_t unreported; /* passed over like waived ones, and not listed */
    uint32_t waived_signals;   /* the lcd_signal_t on which a waived failure has occurred */

    lcd_rule_set_t listed;
    lcd_violation_t violation; /* what the mismatch was, if lockstep found it; else signal is 0 */
    uint32_t device;           /* of the mismatch */
} findings_t;

/* Records a failure, of which the caller gives the rule, its suspects, the time and what differs.
 * Returns whether it is waived. The first one that is not becomes the mismatch. */
bool findings_fail(findings_t *findings, uint32_t device, failure_t failure);

/* The same for a violation of the model. A wrong RAM bit or level may have many causes, so it is
 * waived only once it has been named. */
bool findings_violation(findings_t *findings, uint32_t device, const lcd_violation_t *violation);

/* Gives a failure the RAM of the model and that of the design, as they are now. */
void findings_show_ram(const findings_t *findings, uint32_t device, failure_t *failure);

void findings_warn(findings_t *findings, const char *rule, const char *message);

#endif
