#include "harness/verdict/run.h"

#include <stdlib.h>
#include <string.h>

#include "harness/base/memory.h"
#include "harness/verdict/attempt.h"

static bool passes_without(const run_settings_t *settings, const stimulus_input_t *input,
                           lcd_rule_set_t set_aside) {
    run_settings_t quiet = *settings;
    quiet.verdict_only = true;
    quiet.transfers = NULL;
    quiet.coverage_path = NULL;
    quiet.observer = NULL;
    attempt_t trial = {.set_aside = set_aside};
    attempt_make(&trial, &quiet, input);
    bool passes = trial.error.status == STATUS_PASS && trial.result->mismatch == NULL;
    result_free(trial.result);
    return passes;
}

/* A spike, a timing corner or a repeated START shows only as a wrong ACK or wrong data. If the
 * input passes without it, its rule is the one that was broken. */
static lcd_rule_t find_stress(const run_settings_t *settings, const stimulus_input_t *input,
                              const attempt_t *attempt) {
    static const lcd_rule_t stresses[] = {LCD_RULE_BUS_FILTER, LCD_RULE_BUS_RESTART,
                                          LCD_RULE_BUS_TIMING};
    const findings_t *findings = &attempt->findings;
    lcd_rule_set_t present = attempt->facts.stresses & ~attempt->set_aside;
    /* Easing the bus also moves its bytes within the frame, which may hide a fault of the pins. */
    bool on_pins = findings->violation.signal & (LCD_SIGNAL_LCD | LCD_SIGNAL_SYNC | LCD_SIGNAL_CLK);
    if (on_pins) {
        present &= LCD_RULE_BIT(findings->note.rule);
    }
    for (size_t i = 0; i < COUNT_OF(stresses); i++) {
        lcd_rule_set_t stress = LCD_RULE_BIT(stresses[i]);
        if ((present & stress) && passes_without(settings, input, attempt->set_aside | stress)) {
            return stresses[i];
        }
    }
    return LCD_RULE_NONE;
}

/* Puts the failures of the earlier attempts before those of the last. */
static run_result_t *conclude(const attempt_t *attempt, run_result_t *earlier) {
    run_result_t *result = attempt->result;
    for (size_t i = 0; i < result->failures.count; i++) {
        LIST_ADD(&earlier->arena, earlier->failures, result->failures.items[i]);
    }
    result->failures = earlier->failures;
    arena_adopt(&result->arena, &earlier->arena);
    result_free(earlier);
    result->set_aside = attempt->set_aside;
    if (attempt->error.status != STATUS_PASS) {
        result_set_error(result, &attempt->error);
    }
    return result;
}

/* A failure whose rule turns out, only afterwards, to be waived has ended its attempt early. The
 * next attempt sets its cause aside, so that the rest of the input is still checked. */
run_result_t *run_input(const run_settings_t *settings, const stimulus_input_t *input) {
    run_result_t *earlier = result_new(input->name, settings->context.board.part);
    lcd_rule_set_t set_aside = 0;
    for (;;) {
        attempt_t attempt = {.set_aside = set_aside};
        attempt_make(&attempt, settings, input);
        failure_t *mismatch = attempt.result->mismatch;
        bool failed = mismatch != NULL && attempt.error.status == STATUS_PASS;
        lcd_rule_t cause = attempt.findings.violation.rule;
        if (failed && (!settings->verdict_only || (settings->waived & ATTEMPT_STRESSES))) {
            lcd_rule_t stress = find_stress(settings, input, &attempt);
            if (stress != LCD_RULE_NONE) {
                findings_rename(&attempt.findings, stress, attempt.facts.board.part);
                cause = stress;
            }
        }
        if (!failed || !mismatch->waived) {
            return conclude(&attempt, earlier);
        }
        LIST_ADD(&earlier->arena, earlier->failures, mismatch);
        arena_adopt(&earlier->arena, &attempt.result->arena);
        result_free(attempt.result);
        set_aside |= LCD_RULE_BIT(cause);
    }
}
