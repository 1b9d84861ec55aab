#include "harness/verdict/postmortem.h"

#include <math.h>

#include "harness/verdict/frame.h"

typedef struct {
    uint32_t count;
    description_t element, expected, actual; /* of the first */
} damage_t;

static void add_damage(damage_t *damage, uint32_t row, uint32_t column, description_t expected,
                       description_t actual) {
    if (damage->count++ == 0) {
        damage->element = describe_element(row, column);
        damage->expected = expected;
        damage->actual = actual;
    }
}

/* PCF85162 rev. 5, 7.3.3, equations 1 and 2. */
static double tabulated_rms(const lcd_settings_t *settings, bool on) {
    double n = lcd_mode_backplanes(settings->mode);
    double a = settings->half_bias == LCD_BIT_1 || settings->mode == LCD_STATIC ? 1 : 2;
    return sqrt((a * a + (on ? 2 : -2) * a + n) / (n * (1 + a) * (1 + a)));
}

static void inspect(const bench_device_t *device, damage_t *dc, damage_t *rms) {
    const lcd_controller_t *controller = lcd_chip_controller(&device->scoreboard.model);
    double on = tabulated_rms(&controller->settings, true);
    double off = tabulated_rms(&controller->settings, false);
    for (uint32_t column = 0; column < controller->part->columns; column++) {
        for (uint32_t row = 0; row < LCD_BACKPLANES; row++) {
            meter_element_t element = meter_element(&device->meter, row, column);
            if (element.known && fabs(element.dc) > 1e-9) {
                add_damage(dc, row, column, describe("no DC"), describe("%+.3f DC", element.dc));
            }
            if (element.known && fabs(element.rms - on) > 1e-3 && fabs(element.rms - off) > 1e-3) {
                add_damage(rms, row, column, describe("%.3f or %.3f RMS", off, on),
                           describe("%.3f RMS", element.rms));
            }
        }
    }
}

static void report(findings_t *findings, lcd_rule_t rule, const damage_t *damage, bool explains) {
    const bench_t *bench = findings->bench;
    if (damage->count == 0) {
        return;
    }
    if (explains || findings->note.rule == rule) {
        findings_rename(findings, rule, bench->setup.board.part);
    }
    failure_t failure = {.rule = rule,
                         .time_ns = (int64_t)bench->progress.now_ns,
                         .signal = damage->element.text,
                         .expected = damage->expected.text,
                         .actual = damage->actual.text};
    findings_fail(findings, findings->device, failure);
}

static uint32_t clocks_selected(const meter_t *meter) {
    uint32_t clocks = 0;
    for (uint32_t age = 0; age < LCD_FRAME_CLOCKS; age++) {
        clocks += (meter_at(meter, age)->pins.pin[0] & (LCD_VSS | LCD_VLCD)) != 0;
    }
    return clocks;
}

static void examine_pins(findings_t *findings) {
    const bench_t *bench = findings->bench;
    const lcd_part_t *part = bench->setup.board.part;
    const bench_device_t *device = &bench->devices[findings->device];
    const lcd_settings_t *settings = &lcd_chip_controller(&device->scoreboard.model)->settings;
    failure_t *mismatch = findings->result->mismatch;
    bool vague = findings->violation.rule == LCD_RULE_LCD_BACKPLANE ||
                 findings->violation.rule == LCD_RULE_LCD_SEGMENT ||
                 findings->violation.rule == LCD_RULE_SYNC_ASSERT;
    uint32_t period = meter_frame_clocks(&device->meter);
    if (settings->enabled != LCD_BIT_1 || !lcd_is_single(settings->mode)) {
        return;
    }
    if (period != LCD_FRAME_CLOCKS) {
        if (period > 1) {
            mismatch->frame_clocks = period;
        }
        if (vague && mismatch->rule != LCD_RULE_CLOCK_SOURCE) {
            findings_rename(findings, LCD_RULE_LCD_FRAME, part);
        }
    } else if (meter_steady_clocks(&device->meter) >= LCD_FRAME_CLOCKS) {
        damage_t dc = {0};
        damage_t rms = {0};
        inspect(device, &dc, &rms);
        /* A command was suspected of changing the mode, but the mode is right. */
        if (findings->violation.rule == LCD_RULE_LCD_BACKPLANE &&
            mismatch->rule != LCD_RULE_SYNC_FOLLOW && mismatch->rule != LCD_RULE_CLOCK_SOURCE &&
            clocks_selected(&device->meter) * lcd_mode_backplanes(settings->mode) ==
                LCD_FRAME_CLOCKS) {
            findings_rename(findings, LCD_RULE_LCD_BACKPLANE, part);
        }
        report(findings, LCD_RULE_LCD_DC, &dc, vague && dc.count > part->columns);
        report(findings, LCD_RULE_LCD_RMS, &rms, false);
    }
}

void postmortem(bench_t *bench, findings_t *findings) {
    step_t wait = {.kind = STEP_WAIT_CLOCKS, .value = LCD_CHANGE_CLOCKS + METER_DEPTH};
    bool on_pins = findings->violation.signal & (LCD_SIGNAL_LCD | LCD_SIGNAL_SYNC);
    bench->halted = false;
    if (!bench_clk_runs(bench)) {
        if (on_pins) {
            findings_rename(findings, LCD_RULE_LCD_FRAME, bench->setup.board.part);
        }
        return;
    }
    if (!bench_step(bench, &wait)) {
        return;
    }
    run_result_t *result = findings->result;
    result->mismatch->actual_frame = frame_measured(result, bench, findings->device);
    if (result->mismatch->actual_frame != NULL) {
        result->mismatch->expected_frame = frame_expected(result, bench, findings->device);
    }
    if (on_pins) {
        examine_pins(findings);
    }
}
