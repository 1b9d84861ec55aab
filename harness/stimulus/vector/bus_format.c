/* Finds the traffic that is no legal I2C format (UM10204 rev. 7, 3.1.10): a START that a STOP
 * follows at once, and clocks outside a transfer. Together they are the stress bus.format. */
#include "harness/stimulus/vector/compiler.h"

static const op_t nothing = {.kind = OP_STEP, .step = {.kind = STEP_WAIT}};

static bool moves_lines(const op_t *op) {
    return op->kind == OP_START || op->kind == OP_STOP || op->kind == OP_BIT ||
           op->kind == OP_BYTE || op->kind == OP_SET;
}

static bool is_start(const op_t *op, const i2c_t *before) {
    return op->kind == OP_START ||
           (op->kind == OP_SET && op->line == STEP_SDA && !op->level && before->scl && before->sda);
}

/* A byte counts as two, which is all that last_start_t needs to know. */
static uint32_t rises_of(const op_t *op, const i2c_t *before) {
    switch (op->kind) {
    case OP_BYTE:
        return 2;
    case OP_STOP:
        return !before->scl || before->sda;
    case OP_SET:
        return op->line == STEP_SCL && op->level && !before->scl;
    default:
        return 1;
    }
}

static void outside_transfer(compiler_t *compiler, op_t *op, const i2c_t *before) {
    bool stays_idle = op->kind == OP_SET && op->level && before->scl && before->sda;
    /* PCA85162 rev. 4.2, 13.1, asks for clocks before the first START. */
    bool prescribed = !compiler->start.seen && compiler->facts->board.part->needs_nine_clocks;
    if (!stays_idle && !prescribed && !compiler_stress(compiler, LCD_RULE_BUS_FORMAT)) {
        *op = nothing;
    }
}

/* The STOP is still needed if it also ends the transfer before a repeated START. */
static void omit_void_message(compiler_t *compiler, op_t *stop) {
    program_t *program = compiler->program;
    for (size_t index = compiler->start.op; index < program->op_count; index++) {
        if (moves_lines(&program->ops[index])) {
            program->ops[index] = nothing;
        }
    }
    *stop = compiler->start.repeated ? (op_t){.kind = OP_STOP} : nothing;
}

void compiler_check_format(compiler_t *compiler, op_t *op, const i2c_t *before) {
    last_start_t *start = &compiler->start;
    if (!moves_lines(op)) {
        return;
    }
    if (is_start(op, before)) {
        /* Of several STARTs in a row, the first is remembered. */
        if (!before->busy || start->rises > 0) {
            *start = (last_start_t){
                .seen = true, .repeated = before->busy, .op = compiler->program->op_count};
        }
    } else if (!before->busy) {
        outside_transfer(compiler, op, before);
    } else {
        start->rises += start->rises < 2 ? rises_of(op, before) : 0;
        /* One rise of SCL is the STOP's own. */
        if (!compiler->bus.busy && start->rises < 2 &&
            !compiler_stress(compiler, LCD_RULE_BUS_FORMAT)) {
            omit_void_message(compiler, op);
        }
    }
}
