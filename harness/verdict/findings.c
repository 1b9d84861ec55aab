#include "harness/verdict/findings.h"

#include "harness/report/plain.h"
#include "harness/verdict/warnings.h"

#define RULE(name) LCD_RULE_BIT(LCD_RULE_##name)

void findings_init(findings_t *findings) {
    findings->note = (step_note_t){.text = "", .rule = LCD_RULE_NONE};
    findings->failures = json_array();
    findings->warnings = json_array();
    findings->measurements = json_array();
    findings->frames = json_array();
}

void findings_free(findings_t *findings) {
    json_decref(findings->failures);
    json_decref(findings->warnings);
    json_decref(findings->measurements);
    json_decref(findings->frames);
}

static void set_rule(json_t *failure, lcd_rule_t rule, const lcd_part_t *part) {
    const char *section = lcd_rule_section(rule, part);
    json_object_set_new(failure, "rule", json_string(lcd_rule_name(rule)));
    json_object_set_new(failure, "section", json_string(section != NULL ? section : ""));
}

static json_t *failure_json(const findings_t *findings, const failure_t *failure, bool waived) {
    const bench_t *bench = findings->bench;
    const board_t *board = &bench->setup.board;
    const step_note_t *note = &findings->note;
    description_t device =
        describe_device(board->devices[failure->device].sa0, board->devices[failure->device].a);
    description_t place = monitor_place(
        &bench->monitor, lcd_chip_bus(&bench->devices[failure->device].scoreboard.model));
    json_t *json = json_object();
    set_rule(json, failure->rule, board->part);
    json_object_update_new(
        json,
        json_pack("{sI ss ss ss ss ss so sI so ss* sb}", "time_ns", (json_int_t)failure->time_ns,
                  "device", device.text, "signal", failure->signal, "expected", failure->expected,
                  "actual", failure->actual, "source", failure->by_model ? "model" : "design",
                  "file", plain_json(note->file != NULL ? note->file : findings->input_name),
                  "line", (json_int_t)note->line, "text", plain_json(note->text), "during",
                  *place.text != '\0' ? place.text : NULL, "waived", waived));
    return json;
}

bool findings_fail(findings_t *findings, const failure_t *failure) {
    lcd_rule_set_t rule = LCD_RULE_BIT(failure->rule);
    bool waived = findings->waived & rule;
    if (findings->unreported & rule) {
        return true;
    }
    if ((findings->listed & rule) == 0) {
        json_t *json = failure_json(findings, failure, waived);
        json_array_append_new(findings->failures, json);
        findings->listed |= rule;
        if (!waived && findings->mismatch == NULL) {
            findings->mismatch = json;
            findings->rule = failure->rule;
            findings->device = failure->device;
        }
    }
    return waived;
}

/* The model names the likeliest rule. Where another would look the same, and the input says that it
 * is testing that one, the input knows better. */
static lcd_rule_t choose_rule(const findings_t *findings, const scoreboard_t *scoreboard,
                              const lcd_violation_t *violation) {
    lcd_rule_set_t suspects = violation->suspects;
    bool on_segment = violation->signal == LCD_SIGNAL_LCD && violation->index >= LCD_BACKPLANES;
    if (on_segment && !scoreboard->ram_visible) {
        suspects |= RULE(RAM_FILL) | RULE(RAM_PARTIAL_COLUMN) | RULE(RAM_POINTER) |
                    RULE(RAM_SUBADDRESS) | RULE(RAM_STRADDLE) | RULE(RAM_BANK) | RULE(CMD_DECODE) |
                    RULE(CMD_CONTINUE) | RULE(CMD_CONTROL) | RULE(BUS_ADDRESS) |
                    RULE(BUS_WRITE_ONLY) | RULE(RESET_STATE) | RULE(RESET_NONE);
    }
    bool waived = (findings->waived | findings->unreported) & LCD_RULE_BIT(violation->rule);
    lcd_rule_t tested = findings->note.rule;
    return !waived && (suspects & LCD_RULE_BIT(tested)) ? tested : violation->rule;
}

typedef struct {
    description_t signal, expected, actual;
} wording_t;

static description_t describe_bit(uint64_t bit) {
    return describe("%s", bit == LCD_BIT_0 ? "0" : bit == LCD_BIT_1 ? "1" : "X");
}

static wording_t word_clock(const scoreboard_t *scoreboard, uint64_t period_ns) {
    const lcd_clock_range_t *range =
        &lcd_chip_part(&scoreboard->model)->internal_clock[lcd_chip_straps(&scoreboard->model).ff];
    return (wording_t){describe("clk_out"), describe("%u to %u Hz", range->min_hz, range->max_hz),
                       period_ns == 0 ? describe("no clock")
                                      : describe("%.0f Hz", 1e9 / (double)period_ns)};
}

static wording_t word(const scoreboard_t *scoreboard, const lcd_violation_t *violation) {
    wording_t wording = {describe("sync_pull"), describe_bit(violation->expected),
                         describe_bit(violation->actual)};
    switch (violation->signal) {
    case LCD_SIGNAL_CLK:
        return word_clock(scoreboard, violation->actual);
    case LCD_SIGNAL_LCD:
        return (wording_t){describe_pin(violation->index),
                           describe_levels((lcd_levels_t)violation->expected),
                           describe_levels((lcd_levels_t)violation->actual)};
    case LCD_SIGNAL_RAM:
        wording.signal = describe("RAM column %u row %u", violation->index / LCD_ROWS,
                                  violation->index % LCD_ROWS);
        break;
    case LCD_SIGNAL_SDA:
        wording.signal = describe("sda_pull");
        break;
    default:
        break;
    }
    if (violation->detail != NULL) {
        wording.expected = describe("%s", violation->signal == LCD_SIGNAL_SDA
                                              ? "a steady level"
                                              : "at least 1 us, at one place in every frame");
        wording.actual = describe("%s", violation->detail);
    }
    return wording;
}

bool findings_violation(findings_t *findings, uint32_t device, const lcd_violation_t *violation) {
    const scoreboard_t *scoreboard = &findings->bench->devices[device].scoreboard;
    wording_t wording = word(scoreboard, violation);
    failure_t failure = {.rule = choose_rule(findings, scoreboard, violation),
                         .device = device,
                         .time_ns = violation->time_ns + findings->bench->reset_ns,
                         .signal = wording.signal.text,
                         .expected = wording.expected.text,
                         .actual = wording.actual.text};
    bool first = findings->mismatch == NULL;
    if (findings_fail(findings, &failure)) {
        findings->went_unknown |= violation->signal;
        return true;
    }
    if (first) {
        findings->violation = *violation;
    }
    return false;
}

void findings_rename(findings_t *findings, lcd_rule_t rule, const lcd_part_t *part) {
    set_rule(findings->mismatch, rule, part);
    json_object_set_new(findings->mismatch, "waived",
                        json_boolean(findings->waived & LCD_RULE_BIT(rule)));
    findings->listed = (findings->listed & ~LCD_RULE_BIT(findings->rule)) | LCD_RULE_BIT(rule);
    findings->rule = rule;
}

void findings_warn(findings_t *findings, const char *rule, const char *message) {
    warnings_add(findings->warnings, rule, message, findings->note.line,
                 (int64_t)findings->bench->progress.now_ns);
}
