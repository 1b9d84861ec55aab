/* The lines about the vector itself, the board, CLK and SYNC. */
#include <math.h>
#include <string.h>
#include <xxhash.h>

#include "harness/stimulus/vector/lines.h"

enum { MAX_CLOCK_HZ = 1000000, MAX_DROPPED = 1000000 };

bool line_format(compiler_t *compiler, lexer_t *words) {
    (void)compiler;
    return lexer_take(words, "1") || lexer_expected(words, "1, the only format of this release");
}

bool line_rule(compiler_t *compiler, lexer_t *words) {
    lcd_rule_t rule = LCD_RULE_BUS_ADDRESS;
    while (!lexer_take(words, lcd_rule_name(rule))) {
        if (rule++ == LCD_RULE_NONE) {
            return lexer_expected(words, "a rule, such as ram.fill, or none");
        }
    }
    bool applies = rule != LCD_RULE_NONE && lcd_rule_section(rule, compiler->facts->board.part);
    compiler->note.rule = applies ? rule : LCD_RULE_NONE;
    return true;
}

bool line_skip(compiler_t *compiler, lexer_t *words) {
    if (!lexer_left(words)) {
        return lexer_expected(words, "the reason for skipping");
    }
    const char *reason = lexer_rest(words);
    compiler->facts->skipped = compiler_keep(compiler, reason, strlen(reason) + 1);
    return true;
}

static bool in_header(const compiler_t *compiler, lexer_t *words) {
    return !compiler->begun ||
           lexer_fail(words, "straps are set before any transfer, wait, clock rate or expectation");
}

bool line_any_bias(compiler_t *compiler, lexer_t *words) {
    (void)words;
    compiler->program->bias.without = compiler->context->without;
    return true;
}

/* The folder is left out, so that the vector powers up alike however it is named. */
bool line_own_power_up(compiler_t *compiler, lexer_t *words) {
    (void)words;
    const char *slash = strrchr(compiler->input->name, '/');
    const char *name = slash != NULL ? slash + 1 : compiler->input->name;
    compiler->facts->seed_offset = (uint32_t)XXH3_64bits(name, strlen(name));
    return true;
}

/* Whether the board has its internal clock only because the design lacks the external one. A line
 * that then needs the external one is no mistake, but a reason to skip the vector. */
static bool misses_external_clock(compiler_t *compiler) {
    compiler->facts->needs |= compiler->context->without & FEATURE_EXTERNAL_CLOCK;
    return compiler->facts->needs & FEATURE_EXTERNAL_CLOCK;
}

bool line_devices(compiler_t *compiler, lexer_t *words) {
    error_info_t cause = {0};
    return in_header(compiler, words) &&
           (board_parse_devices(&compiler->facts->board, lexer_rest(words), &cause) ||
            lexer_fail(words, "%s", cause.message));
}

void board_lines_use_typical_rate(compiler_t *compiler) {
    const board_t *board = &compiler->facts->board;
    if (board->internal_clock) {
        compiler->clock_ns = 1e9 / board->part->internal_clock[board->ff].typical_hz;
    }
}

bool line_ff(compiler_t *compiler, lexer_t *words) {
    uint32_t level = 0;
    if (!in_header(compiler, words) || !lexer_level(words, &level)) {
        return false;
    }
    compiler->facts->board.ff = level != 0;
    board_lines_use_typical_rate(compiler);
    return true;
}

static bool clock_rate(const compiler_t *compiler, lexer_t *words, uint64_t *hz) {
    const lcd_clock_range_t *range = &compiler->facts->board.part->external_clock;
    const uint32_t named[] = {range->min_hz, range->max_hz, compiler->context->lcd_clock_hz};
    uint32_t index = 0;
    if (lexer_take_one(words, "min|max|default", &index)) {
        *hz = named[index];
        return true;
    }
    return lexer_amount(words, UNIT_HZ, 1, MAX_CLOCK_HZ, hz);
}

static bool run_clock(compiler_t *compiler, lexer_t *words) {
    uint64_t hz = 1;
    if (!clock_rate(compiler, words, &hz)) {
        return false;
    }
    /* Rounding must not take a rate at either end of the part's range out of it. */
    bool slowest = hz <= compiler->facts->board.part->external_clock.min_hz;
    uint64_t period = (NS_PER_S + (slowest ? 0 : hz - 1)) / hz;
    uint64_t level = period / 2;
    uint32_t low = 0;
    if (lexer_take_one(words, "high|low", &low) &&
        !lexer_amount(words, UNIT_NS, 1, period - 1, &level)) {
        return false;
    }
    uint64_t high = low ? period - level : level;
    compiler_add_step(
        compiler, (step_t){.kind = STEP_CLOCK, .value = high, .other = (uint32_t)(period - high)});
    compiler->clock_ns = (double)period;
    return true;
}

bool line_clock(compiler_t *compiler, lexer_t *words) {
    board_t *board = &compiler->facts->board;
    if (lexer_take(words, "internal")) {
        board->internal_clock = true;
        board_lines_use_typical_rate(compiler);
        return in_header(compiler, words);
    }
    if (board->internal_clock && !misses_external_clock(compiler)) {
        return lexer_fail(words, "the board runs on its internal clock, which cannot be set");
    }
    if (lexer_take(words, "stop")) {
        compiler_add_step(compiler,
                          (step_t){.kind = compiler_stress(compiler, LCD_RULE_CLOCK_STOPPED)
                                               ? STEP_CLOCK
                                               : STEP_WAIT});
        compiler->clock_ns = 0;
        return true;
    }
    return run_clock(compiler, words);
}

bool line_wait(compiler_t *compiler, lexer_t *words) {
    if (lexer_take(words, "sync")) {
        compiler_add_step(compiler,
                          (step_t){.kind = STEP_WAIT_SYNC, .value = 2 * LCD_FRAME_CLOCKS});
        return compiler_clock_runs(compiler, words);
    }
    quantity_t time = {0};
    if (!lexer_quantity(words, UNIT_NS | UNIT_CLOCKS, &time)) {
        return false;
    }
    if (time.unit == UNIT_NS || time.value < 0.5) {
        compiler_add_delay(compiler, time.value);
        return true;
    }
    compiler_add_step(compiler,
                      (step_t){.kind = STEP_WAIT_CLOCKS, .value = (uint64_t)round(time.value)});
    return compiler_clock_runs(compiler, words);
}

/* Whether a device that misses this many periods in a row has a CLK too slow for its data sheet.
 * The internal clock may be at the low end of its range. */
static bool amounts_to_a_stop(const compiler_t *compiler, uint64_t missed) {
    const board_t *board = &compiler->facts->board;
    double period_ns = board->internal_clock ? 1e9 / board->part->internal_clock[board->ff].min_hz
                                             : compiler->clock_ns;
    return (double)(missed + 1) * period_ns > 1e9 / board->part->external_clock.min_hz;
}

bool line_drop(compiler_t *compiler, lexer_t *words) {
    step_t step = {.kind = STEP_DROP_CLOCKS};
    if (!lexer_amount(words, UNIT_CLOCKS, 1, MAX_DROPPED, &step.value)) {
        return false;
    }
    bool singly = lexer_take(words, "singly");
    if (!compiler_take_device(compiler, words, &step.other)) {
        return false;
    }
    if (compiler->facts->board.internal_clock && step.other == 0 &&
        !misses_external_clock(compiler)) {
        return lexer_fail(words, "the device that makes CLK cannot miss it");
    }
    /* Without the stress, the device still falls behind if a legal CLK can make it. */
    if (amounts_to_a_stop(compiler, singly ? 1 : step.value) &&
        !compiler_stress(compiler, LCD_RULE_CLOCK_STOPPED)) {
        singly = true;
        step.value = amounts_to_a_stop(compiler, 1) ? 0 : step.value;
    }
    step.kind = singly ? STEP_DROP_SINGLY : STEP_DROP_CLOCKS;
    compiler_add_step(compiler, step);
    return true;
}

bool line_sync(compiler_t *compiler, lexer_t *words) {
    uint32_t level = 0;
    if (!lexer_level(words, &level)) {
        return false;
    }
    compiler_add_step(compiler, (step_t){.kind = STEP_SYNC, .value = level});
    return true;
}
