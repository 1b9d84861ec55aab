#include "harness/verdict/findings.h"

#define RULE(name) LCD_RULE_BIT(LCD_RULE_##name)

static void set_rule(failure_t *failure, lcd_rule_t rule, const lcd_part_t *part) {
    const char *section = lcd_rule_section(rule, part);
    failure->rule = rule;
    failure->section = section != NULL ? section : "";
}

/* Copies a failure into the result, with where the input and the bus stand. */
static failure_t *record(const findings_t *findings, uint32_t device, failure_t failure) {
    run_result_t *result = findings->result;
    const bench_t *bench = findings->bench;
    const board_t *board = &bench->setup.board;
    const step_note_t *note = &findings->note;
    description_t place =
        monitor_place(&bench->monitor, lcd_chip_bus(&bench->devices[device].scoreboard.model));
    set_rule(&failure, failure.rule, board->part);
    failure.device = result_text(
        result, describe_device(board->devices[device].sa0, board->devices[device].a).text);
    failure.signal = result_text(result, failure.signal);
    failure.expected = result_text(result, failure.expected);
    failure.actual = result_text(result, failure.actual);
    failure.file = note->file != NULL ? result_text(result, note->file) : result->file;
    failure.line = (int64_t)note->line;
    failure.text = result_text(result, note->text);
    failure.during = *place.text != '\0' ? result_text(result, place.text) : NULL;
    return LIST_ADD(&result->arena, result->failures,
                    arena_copy(&result->arena, &failure, sizeof failure));
}

bool findings_fail(findings_t *findings, uint32_t device, failure_t failure) {
    lcd_rule_set_t rule = LCD_RULE_BIT(failure.rule);
    failure.waived = findings->waived & rule;
    if (findings->unreported & rule) {
        return true;
    }
    if ((findings->listed & rule) == 0) {
        failure_t *recorded = record(findings, device, failure);
        findings->listed |= rule;
        if (!failure.waived && findings->result->mismatch == NULL) {
            findings->result->mismatch = recorded;
            findings->result->verdict = RUN_FAIL;
            findings->device = device;
        }
    }
    return failure.waived;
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
                         .time_ns = (int64_t)(violation->time_ns + findings->bench->reset_ns),
                         .signal = wording.signal.text,
                         .expected = wording.expected.text,
                         .actual = wording.actual.text};
    bool first = findings->result->mismatch == NULL;
    if (findings_fail(findings, device, failure)) {
        findings->waived_signals |= violation->signal;
        return true;
    }
    if (first) {
        findings->violation = *violation;
    }
    return false;
}

void findings_rename(findings_t *findings, lcd_rule_t rule, const lcd_part_t *part) {
    failure_t *mismatch = findings->result->mismatch;
    findings->listed = (findings->listed & ~LCD_RULE_BIT(mismatch->rule)) | LCD_RULE_BIT(rule);
    set_rule(mismatch, rule, part);
    mismatch->waived = findings->waived & LCD_RULE_BIT(rule);
}

void findings_warn(findings_t *findings, const char *rule, const char *message) {
    result_warn(findings->result,
                (warning_t){.rule = rule,
                            .message = message,
                            .line = (int64_t)findings->note.line,
                            .time_ns = (int64_t)findings->bench->progress.now_ns});
}
