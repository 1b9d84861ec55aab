#include "harness/verdict/run.h"

#include <stdlib.h>
#include <string.h>

#include "harness/base/memory.h"
#include "harness/verdict/attempt.h"
#include "harness/verdict/follow_up.h"
#include "harness/verdict/naming.h"
#include "harness/verdict/origin.h"

/* Leaving a stress out also moves the bytes against CLK, so a control run moves them and no more.
 * This is a whole number of periods of any usual system clock, so that sampling stays the same. */
enum { CONTROL_SHIFT_NS = 10000 };

enum { EARLY_NS = 50000000 };

static run_result_t *run_without(const run_settings_t *settings, const stimulus_input_t *input,
                                 lcd_rule_set_t set_aside, uint64_t shift_ns);

run_settings_t run_settings_quiet(const run_settings_t *settings) {
    run_settings_t quiet = *settings;
    quiet.verdict_only = true;
    quiet.transfers = NULL;
    quiet.coverage_path = NULL;
    quiet.observer = NULL;
    quiet.sampler = NULL;
    return quiet;
}

static bool passes_without(const run_settings_t *settings, const stimulus_input_t *input,
                           lcd_rule_set_t set_aside, uint64_t shift_ns) {
    run_settings_t quiet = run_settings_quiet(settings);
    run_result_t *trial = run_without(&quiet, input, set_aside, shift_ns);
    bool passes = trial->verdict == RUN_PASS;
    result_free(trial);
    return passes;
}

/* A spike, a timing corner or a repeated START shows only as a wrong ACK or wrong data. If the
 * input passes without it, its rule is the one that was broken. When only the verdict matters, only
 * the stresses that are waived are tried. */
static lcd_rule_t find_stress(const run_settings_t *settings, const stimulus_input_t *input,
                              const attempt_t *attempt) {
    static const lcd_rule_t stresses[] = {LCD_RULE_BUS_FORMAT, LCD_RULE_CLOCK_STOPPED,
                                          LCD_RULE_BUS_FILTER, LCD_RULE_BUS_RESTART,
                                          LCD_RULE_BUS_TIMING};
    lcd_rule_set_t worth_trying = attempt->facts.stresses & ~attempt->set_aside;
    worth_trying &= attempt->bus_suspected ? ATTEMPT_STRESSES : LCD_ADVISORIES;
    worth_trying &= settings->verdict_only ? attempt->findings.waived : ATTEMPT_STRESSES;
    for (size_t i = 0; i < COUNT_OF(stresses); i++) {
        lcd_rule_set_t stress = LCD_RULE_BIT(stresses[i]);
        if ((worth_trying & stress) &&
            passes_without(settings, input, attempt->set_aside | stress, 0)) {
            return stresses[i];
        }
    }
    return LCD_RULE_NONE;
}

/* State with no reset shows early, so only a short run is repeated from another start. */
static void doubt_the_start(const run_settings_t *settings, const stimulus_input_t *input,
                            const attempt_t *attempt) {
    run_result_t *result = attempt->result;
    if (settings->context.source != NULL || result->mismatch->time_ns >= EARLY_NS ||
        settings->verdict_only || settings->zero_state || settings->simulator == SIM_GHDL) {
        return;
    }
    run_settings_t zero = *settings;
    run_settings_t next = *settings;
    zero.zero_state = true;
    next.seed++;
    bool from_zero = passes_without(&zero, input, attempt->set_aside, 0);
    bool from_next =
        settings->simulator == SIM_VERILATOR && passes_without(&next, input, attempt->set_aside, 0);
    if (from_zero || from_next) {
        const char *note =
            from_zero
                ? "it passes with --initial zero: the design needs state that has no reset to "
                  "start at 0"
                : "it passes with the next --seed: the design depends on state that has no reset";
        result_note(result, "%s", note);
        naming_from_start(result->mismatch, attempt->facts.board.part, from_next);
    }
}

/* Puts the failures of the earlier attempts before those of the last, and the advisories that did
 * not fail the run in a list of their own. */
static run_result_t *conclude(const attempt_t *attempt, run_result_t *earlier) {
    run_result_t *result = attempt->result;
    for (size_t i = 0; i < result->failures.count; i++) {
        LIST_ADD(&earlier->arena, earlier->failures, result->failures.items[i]);
    }
    result->failures.count = 0;
    for (size_t i = 0; i < earlier->failures.count; i++) {
        failure_t *failure = earlier->failures.items[i];
        if (failure->waived && lcd_rule_is_advisory(failure->rule)) {
            LIST_ADD(&result->arena, result->advisories, failure);
        } else {
            LIST_ADD(&result->arena, result->failures, failure);
        }
    }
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
static run_result_t *run_without(const run_settings_t *settings, const stimulus_input_t *input,
                                 lcd_rule_set_t set_aside, uint64_t shift_ns) {
    run_result_t *earlier = result_new(input->name, settings->context.board.part);
    for (;;) {
        attempt_t attempt = {.set_aside = set_aside, .shift_ns = shift_ns};
        attempt_make(&attempt, settings, input);
        failure_t *mismatch = attempt.result->mismatch;
        if (mismatch == NULL || attempt.error.status != STATUS_PASS) {
            return conclude(&attempt, earlier);
        }
        if (attempt.suspect_bytes != 0) {
            origin_find(&attempt, settings, input);
        }
        lcd_rule_t stress = find_stress(settings, input, &attempt);
        if (stress != LCD_RULE_NONE) {
            bool by_chance = !settings->verdict_only && settings->context.source == NULL &&
                             !lcd_rule_is_advisory(stress) &&
                             passes_without(settings, input, set_aside, CONTROL_SHIFT_NS);
            naming_from_stress(mismatch, attempt.facts.board.part, stress, by_chance);
            stress = by_chance ? LCD_RULE_NONE : stress;
        }
        if (stress != LCD_RULE_NONE) {
            follow_up_stress(attempt.result, &attempt.wires, stress);
        } else if ((attempt.findings.waived & LCD_RULE_BIT(mismatch->rule)) == 0) {
            doubt_the_start(settings, input, &attempt);
        }
        lcd_rule_set_t cause =
            LCD_RULE_BIT(stress != LCD_RULE_NONE ? stress : attempt.findings.violation.rule);
        mismatch->waived =
            (attempt.findings.waived & LCD_RULE_BIT(mismatch->rule)) && (set_aside & cause) == 0;
        if (!mismatch->waived) {
            return conclude(&attempt, earlier);
        }
        LIST_ADD(&earlier->arena, earlier->failures, mismatch);
        arena_adopt(&earlier->arena, &attempt.result->arena);
        result_free(attempt.result);
        set_aside |= cause;
    }
}

run_result_t *run_input(const run_settings_t *settings, const stimulus_input_t *input) {
    return run_without(settings, input, 0, 0);
}
