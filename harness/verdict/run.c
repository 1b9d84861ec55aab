#include "harness/verdict/run.h"

#include <stdlib.h>
#include <string.h>

#include "harness/base/memory.h"
#include "harness/capture/input.h"
#include "harness/report/plain.h"
#include "harness/report/wave.h"
#include "harness/verdict/attempt.h"
#include "harness/verdict/record.h"

/* A waveform that was not asked for begins this many CLK periods before the failure. */
enum { WAVE_LEAD_CLOCKS = 4 * LCD_FRAME_CLOCKS };

static bool passes_without(const run_settings_t *settings, const stimulus_input_t *input,
                           lcd_rule_set_t set_aside) {
    run_settings_t quiet = *settings;
    quiet.hurry = true;
    quiet.transfers = NULL;
    quiet.coverage_path = NULL;
    quiet.observer = NULL;
    attempt_t trial = {.set_aside = set_aside};
    attempt_make(&trial, &quiet, input);
    bool passes = trial.error.status == STATUS_PASS && trial.findings.mismatch == NULL;
    attempt_free(&trial);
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

static json_t *conclude(const attempt_t *attempt, json_t *earlier_failures) {
    const findings_t *findings = &attempt->findings;
    json_t *result = json_incref(attempt->result);
    const char *verdict = findings->mismatch != NULL ? "fail" : "pass";
    if (json_object_get(result, "reason") != NULL) {
        verdict = "skipped";
    }
    json_array_extend(earlier_failures, findings->failures);
    json_object_update_new(result, json_pack("{ss sO sO? so sO sO}", "verdict", verdict, "warnings",
                                             findings->warnings, "mismatch", findings->mismatch,
                                             "failures", earlier_failures, "measurements",
                                             findings->measurements, "frames", findings->frames));
    if (attempt->error.status != STATUS_PASS) {
        record_error(result, &attempt->error);
    }
    if (attempt->set_aside != 0) {
        json_object_set_new(result, "set_aside", record_rules(attempt->set_aside));
    }
    return result;
}

/* A failure whose rule turns out, only afterwards, to be waived has ended its attempt early. The
 * next attempt sets its cause aside, so that the rest of the input is still checked. */
json_t *run_input(const run_settings_t *settings, const stimulus_input_t *input) {
    json_t *waived_failures = json_array();
    lcd_rule_set_t set_aside = 0;
    for (;;) {
        attempt_t attempt = {.set_aside = set_aside};
        findings_t *findings = &attempt.findings;
        attempt_make(&attempt, settings, input);
        bool failed = findings->mismatch != NULL && attempt.error.status == STATUS_PASS;
        lcd_rule_t cause = findings->violation.rule;
        if (failed && (!settings->hurry || (settings->waived & ATTEMPT_STRESSES))) {
            lcd_rule_t stress = find_stress(settings, input, &attempt);
            if (stress != LCD_RULE_NONE) {
                findings_rename(findings, stress, attempt.facts.board.part);
                cause = stress;
            }
        }
        if (!failed || (settings->waived & LCD_RULE_BIT(findings->rule)) == 0) {
            json_t *result = conclude(&attempt, waived_failures);
            attempt_free(&attempt);
            return result;
        }
        json_array_append(waived_failures, findings->mismatch);
        set_aside |= LCD_RULE_BIT(cause);
        attempt_free(&attempt);
    }
}

static wave_focus_t focus_on(const json_t *mismatch, const board_t *board) {
    wave_focus_t focus = {.failed = json_is_object(mismatch),
                          .time_ns =
                              (uint64_t)json_integer_value(json_object_get(mismatch, "time_ns")),
                          .signal = json_string_value(json_object_get(mismatch, "signal"))};
    const char *device = json_string_value(json_object_get(mismatch, "device"));
    for (uint32_t i = 0; i < board->device_count && device != NULL; i++) {
        if (strcmp(device, describe_device(board->devices[i].sa0, board->devices[i].a).text) == 0) {
            focus.device = i;
        }
    }
    return focus;
}

/* Passes moments on, with the rule that the run settled on in place of the first guess. */
typedef struct {
    observer_t observer;
    observer_t *wave;
    lcd_rule_t rule;
    uint64_t failure_ns;
} relay_t;

static void relay_sample(observer_t *self, const bench_sample_t *sample) {
    relay_t *relay = (relay_t *)self;
    if (relay->rule == LCD_RULE_NONE || sample->time_ns < relay->failure_ns) {
        relay->wave->see(relay->wave, sample);
        return;
    }
    bench_sample_t named = *sample;
    named.broken = relay->rule;
    relay->wave->see(relay->wave, &named);
}

bool run_write_wave(const run_settings_t *settings, const stimulus_input_t *input, json_t *result,
                    const char *path, bool whole, const char *internals, error_info_t *error) {
    stimulus_t *stimulus = stimulus_open(input, &settings->context, error);
    if (stimulus == NULL) {
        return false;
    }
    board_t board = stimulus->facts.board;
    stimulus->close(stimulus);

    const json_t *mismatch = json_object_get(result, "mismatch");
    wave_focus_t focus = focus_on(mismatch, &board);
    uint64_t lead_ns = WAVE_LEAD_CLOCKS * NS_PER_S / board.part->internal_clock[0].min_hz;
    uint64_t from_ns = whole || focus.time_ns < lead_ns ? 0 : focus.time_ns - lead_ns;
    wave_t *wave = wave_open(path, &board, settings->context.ram_visible, from_ns, error);
    if (wave == NULL) {
        return false;
    }
    wave_aim(wave, &focus);
    relay_t relay = {{from_ns, relay_sample}, wave_observer(wave), LCD_RULE_NONE, focus.time_ns};
    if (focus.failed) {
        relay.rule = lcd_rule_find(json_string_value(json_object_get(mismatch, "rule")));
    }

    run_settings_t watched = *settings;
    watched.transfers = NULL;
    watched.coverage_path = NULL;
    watched.observer = &relay.observer;
    attempt_t attempt = {.internals_path = internals, .internals_from_ns = from_ns};
    const json_t *set_aside = json_object_get(result, "set_aside");
    for (size_t i = 0; i < json_array_size(set_aside); i++) {
        attempt.set_aside |=
            LCD_RULE_BIT(lcd_rule_find(json_string_value(json_array_get(set_aside, i))));
    }
    attempt_make(&attempt, &watched, input);
    attempt_free(&attempt);
    if (!wave_finish(wave, &focus, error)) {
        return false;
    }
    char *save_path = wave_save_path(path);
    json_object_set_new(
        result, "waveform",
        json_pack("{so so}", "path", plain_json(path), "save_file", plain_json(save_path)));
    free(save_path);
    return true;
}
