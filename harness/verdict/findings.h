/* A run's failures and warnings, as the report gives them, and which failures are waived. */
#ifndef LCDCOSIM_VERDICT_FINDINGS_H
#define LCDCOSIM_VERDICT_FINDINGS_H

#include <jansson.h>

#include "harness/bench/bench.h"

typedef struct {
    lcd_rule_t rule;
    uint32_t device;
    uint64_t time_ns;
    const char *signal, *expected, *actual;
    bool by_model; /* an expectation disagrees with the model, whatever the design does */
} failure_t;

typedef struct {
    const char *input_name;
    step_note_t note; /* where the input stands */
    const bench_t *bench;
    lcd_rule_set_t waived;
    lcd_rule_set_t unreported; /* passed over like waived ones, and not listed */
    uint32_t went_unknown;     /* the lcd_signal_t on which a waived failure has occurred */

    lcd_rule_set_t listed;
    json_t *failures, *warnings, *measurements, *frames;
    json_t *mismatch;          /* one of `failures`; NULL so far */
    lcd_violation_t violation; /* what the mismatch was, if lockstep found it; else signal is 0 */
    lcd_rule_t rule;
    uint32_t device;
} findings_t;

/* `findings` comes with the fields up to `unreported` set, and the rest zero. */
void findings_init(findings_t *findings);
void findings_free(findings_t *findings);

/* Returns whether the failure is waived. The first one that is not becomes the mismatch. */
bool findings_fail(findings_t *findings, const failure_t *failure);

/* The same for a violation of the model, on the signals that it names. */
bool findings_violation(findings_t *findings, uint32_t device, const lcd_violation_t *violation);

/* Gives the mismatch another rule, now that more is known. */
void findings_rename(findings_t *findings, lcd_rule_t rule, const lcd_part_t *part);

void findings_warn(findings_t *findings, const char *rule, const char *message);

#endif
