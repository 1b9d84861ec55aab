#include "harness/stimulus/vector/compiler.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "harness/base/memory.h"

enum { MAX_LINES = 1000000, MAX_MEBIBYTES = 256 };
static const double max_steps = 1e10;

void *compiler_keep(compiler_t *compiler, const void *block, size_t size) {
    compiler->bytes += size;
    return memcpy(program_own(compiler->program, memory_new(size, 1)), block, size);
}

static void add_note(compiler_t *compiler) {
    step_note_t note = compiler->note;
    note.text = compiler_keep(compiler, note.text, strlen(note.text) + 1);
    if (compiler->caller != NULL) {
        note.file = compiler->caller->file;
        note.line = compiler->caller->line;
    }
    compiler->facts->topics |= note.rule != LCD_RULE_NONE ? LCD_RULE_BIT(note.rule) : 0;
    compiler->noted = compiler->begun = true;
    compiler_add_step(
        compiler, (step_t){.kind = STEP_NOTE, .note = compiler_keep(compiler, &note, sizeof note)});
}

static double duration_ns(const compiler_t *compiler, const step_t *step) {
    uint64_t clocks = step->kind == STEP_WAIT_CLOCKS ? step->value
                      : step->kind == STEP_WAIT_SYNC ? LCD_FRAME_CLOCKS
                                                     : 0;
    return (double)step->delay_ns + (double)clocks * compiler->clock_ns;
}

void compiler_add(compiler_t *compiler, op_t op) {
    step_t steps[I2C_MAX_STEPS];
    const i2c_t before = compiler->bus;
    const step_t *end = program_perform(&op, &compiler->bus, steps);
    if (end != steps && !compiler->noted) {
        add_note(compiler);
    }
    double times = op.again + 1.0;
    compiler->cost.steps += end == steps ? 1 : times * (double)(end - steps);
    for (const step_t *step = steps; step < end; step++) {
        compiler->cost.ns += times * duration_ns(compiler, step);
        compiler->acted |=
            step->kind != STEP_NOTE && step->kind != STEP_EXPECT && step->kind != STEP_CLOCK;
    }
    compiler->bytes += sizeof op;
    compiler_check_format(compiler, &op, &before);
    program_append(compiler->program, op);
}

void compiler_add_step(compiler_t *compiler, step_t step) {
    compiler_add(compiler, (op_t){.kind = OP_STEP, .step = step});
}

void compiler_add_delay(compiler_t *compiler, double ns) {
    /* Past the limit any value will do, because the vector is refused after this line. */
    uint64_t delay_ns = (uint64_t)fmin(round(ns), 2.0 * COMPILER_MAX_NS);
    compiler_add_step(compiler, (step_t){.kind = STEP_WAIT, .delay_ns = delay_ns});
}

bool compiler_clock_runs(const compiler_t *compiler, lexer_t *words) {
    return compiler->clock_ns > 0 || lexer_fail(words, "CLK is stopped, so this would never end");
}

bool compiler_stress(compiler_t *compiler, lcd_rule_t rule) {
    compiler->facts->stresses |= LCD_RULE_BIT(rule);
    return (compiler->context->omitted_stresses & LCD_RULE_BIT(rule)) == 0;
}

bool compiler_check_limits(const compiler_t *compiler, lexer_t *words) {
    if (compiler->cost.ns > (double)COMPILER_MAX_NS) {
        return lexer_fail(words, "the vector lasts longer than the limit of 24 hours");
    }
    if (compiler->cost.steps > max_steps) {
        return lexer_fail(words, "the vector has more than the limit of %.0f events", max_steps);
    }
    if (compiler->lines > MAX_LINES || compiler->bytes > (size_t)MAX_MEBIBYTES << 20) {
        return lexer_fail(words, "the vector unfolds past the limit of %d lines or %d MiB",
                          MAX_LINES, MAX_MEBIBYTES);
    }
    return true;
}

bool compiler_take_device(const compiler_t *compiler, lexer_t *words, uint32_t *device) {
    const board_t *board = &compiler->facts->board;
    *device = 0;
    if (!lexer_take(words, "device")) {
        return true;
    }
    for (; *device < board->device_count; ++*device) {
        char strap[8];
        snprintf(strap, sizeof strap, "%u:%u", board->devices[*device].sa0,
                 board->devices[*device].a);
        if (lexer_take(words, strap)) {
            return true;
        }
    }
    return lexer_expected(words, "the SA0:A of a device on the board");
}
