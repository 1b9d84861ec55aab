/* A run's failures and warnings, as the report gives them, and which failures are waived. */
#ifndef LCDCOSIM_VERDICT_FINDINGS_H
#define LCDCOSIM_VERDICT_FINDINGS_H

#include "harness/bench/bench.h"
#include "harness/verdict/result.h"

typedef struct {
    run_result_t *result;
    step_note_t note; /* where the input stands */
    const bench_t *bench;
    lcd_rule_set_t waived;
    lcd_rule_set_t unreported; /* passed over like waived ones, and not listed */
    uint32_t waived_signals;   /* the lcd_signal_t on which a waived failure has occurred */

    lcd_rule_set_t listed;
    lcd_violation_t violation; /* what the mismatch was, if lockstep found it; else signal is 0 */
    uint32_t device;           /* of the mismatch */
} findings_t;

/* Records a failure, of which the caller gives the rule, the time and what differs. Returns whether
 * it is waived. The first one that is not becomes the mismatch. */
bool findings_fail(findings_t *findings, uint32_t device, failure_t failure);

/* The same for a violation of the model, on the signals that it names. */
bool findings_violation(findings_t *findings, uint32_t device, const lcd_violation_t *violation);

/* Gives the mismatch another rule, now that more is known. */
void findings_rename(findings_t *findings, lcd_rule_t rule, const lcd_part_t *part);

void findings_warn(findings_t *findings, const char *rule, const char *message);

#endif
