#include "harness/stimulus/vector/vector.h"

#include <stdlib.h>

#include "harness/base/memory.h"
#include "harness/stimulus/vector/lines.h"

static bool bind_context(compiler_t *compiler) {
    const lcd_part_t *part = compiler->context->board.part;
    names_t *names = &compiler->names;
    lexer_t nowhere = {.file = compiler->input->name, .error = compiler->error};
    return names_bind_number(names, "columns", part->columns, &nowhere) &&
           names_bind_number(names, "subaddresses", part->subaddresses, &nowhere) &&
           names_bind_number(names, "system_ns", compiler->system_ns, &nowhere);
}

static bool compile(compiler_t *compiler) {
    const stimulus_context_t *context = compiler->context;
    compiler->facts->board = context->board;
    compiler->program->bias.part = context->board.part;
    compiler->bus = i2c_idle();
    compiler->timing = compiler->bus.timing;
    compiler->note.rule = LCD_RULE_NONE;
    compiler->clock_ns = 1e9 / context->lcd_clock_hz;
    board_lines_use_typical_rate(compiler);
    compiler->system_ns =
        context->system_hz == 0 ? 0 : (uint32_t)((NS_PER_S - 1) / context->system_hz + 1);
    if (!bind_context(compiler) || !expand_source(compiler, compiler->input)) {
        return false;
    }
    if (compiler->facts->skipped != NULL) {
        compiler->program->op_count = 0;
        *compiler->facts = (stimulus_facts_t){.board = compiler->facts->board,
                                              .skipped = compiler->facts->skipped};
        return true;
    }
    compiler->facts->duration_ns = (uint64_t)compiler->cost.ns;
    return compiler->acted ||
           error_set(compiler->error, STATUS_BAD_INPUT,
                     "%s: the vector does nothing; it needs a line such as write, send or wait",
                     compiler->input->name);
}

stimulus_t *vector_open(const stimulus_input_t *input, const stimulus_context_t *context,
                        error_info_t *error) {
    program_t *program = program_new();
    compiler_t *compiler = memory_new(1, sizeof *compiler);
    compiler->context = context;
    compiler->program = program;
    compiler->facts = &program->stimulus.facts;
    compiler->error = error;
    compiler->input = source_load(input, program, error);
    bool compiled = compiler->input != NULL && compile(compiler);
    names_unbind(&compiler->names, 0);
    free(compiler);
    if (!compiled) {
        program->stimulus.close(&program->stimulus);
        return NULL;
    }
    return &program->stimulus;
}
