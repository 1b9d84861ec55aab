/* Expands the lines that stand for other lines: blocks, macros and includes. */
#include <stdlib.h>
#include <string.h>

#include "harness/base/memory.h"
#include "harness/stimulus/vector/lines.h"

enum { MAX_REPEAT = 1000000000, MAX_FOR_NAMES = 16, INCLUDE_WEIGHT = 1000 };

/* The lines between one that opens a block and the one that closes it. */
typedef struct {
    const source_t *source;
    size_t first;
    size_t end;
} block_t;

typedef bool block_compiler_t(compiler_t *compiler, lexer_t *words, block_t body);

static bool expand_block(compiler_t *compiler, block_t block);

static block_t body_of(const source_t *source, size_t line) {
    return (block_t){source, line + 1, source->lines[line].end};
}

static bool at_end(lexer_t *words) {
    return !lexer_left(words) || lexer_expected(words, "the end of the line");
}

static bool expand_nested(compiler_t *compiler, lexer_t *words, block_t block) {
    if (compiler->depth == PROGRAM_MAX_DEPTH) {
        return lexer_fail(words, "blocks, macros and includes are nested past the limit of %d",
                          PROGRAM_MAX_DEPTH);
    }
    compiler->depth++;
    compiler->lines++;
    bool expanded = compiler_check_limits(compiler, words) && expand_block(compiler, block);
    compiler->depth--;
    return expanded;
}

/* Expands the block, then forgets all but the first `kept` names. */
static bool expand_scoped(compiler_t *compiler, lexer_t *words, block_t block, size_t kept) {
    bool expanded = expand_nested(compiler, words, block);
    names_unbind(&compiler->names, kept);
    return expanded;
}

static bool block_if(compiler_t *compiler, lexer_t *words, block_t body) {
    bool holds = false;
    if (!condition_holds(compiler, words, &holds) || !at_end(words)) {
        return false;
    }
    if (!holds && !source_line_is(&body.source->lines[body.end], "else")) {
        return true;
    }
    return expand_nested(compiler, words, holds ? body : body_of(body.source, body.end));
}

/* The first round is compiled on its own, because it alone starts from what came before the block.
 * Every later round starts from what a round leaves, so one copy serves them all. */
static bool block_repeat(compiler_t *compiler, lexer_t *words, block_t body) {
    uint32_t rounds = 0;
    size_t kept = compiler->names.count;
    if (!lexer_integer(words, "a count", 0, MAX_REPEAT, &rounds) || !at_end(words) ||
        (rounds > 0 && !expand_scoped(compiler, words, body, kept))) {
        return false;
    }
    if (rounds <= 1) {
        return true;
    }
    compiler_add(compiler, (op_t){.kind = OP_LOOP, .rounds = rounds - 1});
    cost_t before = compiler->cost;
    bool expanded = expand_scoped(compiler, words, body, kept);
    compiler_add(compiler, (op_t){.kind = OP_LOOP_END});
    compiler->cost.ns += (compiler->cost.ns - before.ns) * (rounds - 2);
    compiler->cost.steps += (compiler->cost.steps - before.steps) * (rounds - 2);
    return expanded;
}

/* One name takes each number of the next word, FIRST..LAST. */
static bool for_range(compiler_t *compiler, lexer_t *words, block_t body, const char *name) {
    char *range = lexer_next(words);
    char *dots = strstr(range, "..");
    uint64_t value = 0;
    uint64_t last = 0;
    *dots = '\0';
    if (!lexer_parse_integer(range, &value) || !lexer_parse_integer(dots + 2, &last)) {
        return lexer_fail(words, "a range is two whole numbers, such as 0..31");
    }
    size_t kept = compiler->names.count;
    for (; value <= last; value++) {
        if (!names_bind_number(&compiler->names, name, value, words) ||
            !expand_scoped(compiler, words, body, kept)) {
            return false;
        }
    }
    return true;
}

/* Each name takes one of the next words. */
static bool for_group(compiler_t *compiler, lexer_t *words, block_t body, const char **names,
                      size_t count) {
    size_t kept = compiler->names.count;
    for (size_t i = 0; i < count; i++) {
        if (!lexer_left(words)) {
            return lexer_expected(words, "a value for each name");
        }
        if (!names_bind(&compiler->names, names[i], lexer_next(words), words)) {
            return false;
        }
    }
    return expand_scoped(compiler, words, body, kept);
}

static bool block_for(compiler_t *compiler, lexer_t *words, block_t body) {
    const char *names[MAX_FOR_NAMES];
    size_t count = 0;
    do {
        if (!lexer_left(words) || count == MAX_FOR_NAMES) {
            return lexer_expected(words, "up to 16 names, then 'in' and their values");
        }
        names[count++] = lexer_next(words);
    } while (!lexer_take(words, "in"));
    bool expanded = true;
    do {
        expanded = count == 1 && strstr(words->word, "..") != NULL
                       ? for_range(compiler, words, body, names[0])
                       : for_group(compiler, words, body, names, count);
    } while (expanded && lexer_left(words));
    return expanded;
}

static const macro_t *find_macro(const compiler_t *compiler, const char *name) {
    for (size_t i = compiler->macro_count; i-- > 0;) {
        if (strcasecmp(compiler->macros[i].name, name) == 0) {
            return &compiler->macros[i];
        }
    }
    return NULL;
}

static bool block_define(compiler_t *compiler, lexer_t *words, block_t body) {
    if (!lexer_left(words)) {
        return lexer_expected(words, "the macro's name");
    }
    if (compiler->macro_count == COMPILER_MAX_MACROS) {
        return lexer_fail(words, "more macros than the limit of %d", COMPILER_MAX_MACROS);
    }
    const char *name = lexer_next(words);
    const char *parameters = lexer_rest(words);
    compiler->macros[compiler->macro_count++] =
        (macro_t){.name = compiler_keep(compiler, name, strlen(name) + 1),
                  .parameters = compiler_keep(compiler, parameters, strlen(parameters) + 1),
                  .source = body.source,
                  .line = body.first - 1};
    return true;
}

static bool bind_arguments(compiler_t *compiler, lexer_t *words, const macro_t *macro) {
    lexer_t parameters = {0};
    lexer_begin(&parameters, macro->parameters);
    bool bound = true;
    while (bound && lexer_left(&parameters)) {
        const char *name = lexer_next(&parameters);
        bound = (lexer_left(words) || lexer_expected(words, name)) &&
                names_bind(&compiler->names, name,
                           lexer_left(&parameters) ? lexer_next(words) : lexer_rest(words), words);
    }
    lexer_end(&parameters);
    return bound && at_end(words);
}

static bool call_macro(compiler_t *compiler, lexer_t *words, const macro_t *macro) {
    step_note_t call = compiler->note;
    const step_note_t *outer = compiler->caller;
    size_t kept = compiler->names.count;
    /* A failure inside a macro from another file is reported at the call. The macro's own line
     * would not show how far the vector had come. */
    if (outer == NULL && macro->source->name != words->file) {
        compiler->caller = &call;
    }
    bool called = bind_arguments(compiler, words, macro) &&
                  expand_scoped(compiler, words, body_of(macro->source, macro->line), kept);
    compiler->caller = outer;
    compiler->note.rule = call.rule;
    return called;
}

static bool line_include(compiler_t *compiler, lexer_t *words, block_t here) {
    if (!lexer_left(words)) {
        return lexer_expected(words, "the path of a vector");
    }
    const char *rest = lexer_rest(words);
    size_t length = strlen(rest);
    int32_t quotes = length >= 2 && rest[0] == '"' && rest[length - 1] == '"';
    char *path = memory_format("%.*s", (int32_t)length - 2 * quotes, rest + quotes);
    error_info_t cause = {0};
    const source_t *source = source_include(here.source, path, compiler->program, &cause);
    free(path);
    if (source == NULL) {
        return lexer_fail(words, "%s", cause.message);
    }
    compiler->lines += INCLUDE_WEIGHT + source->line_count;
    compiler->bytes += source->bytes;
    return expand_nested(compiler, words, (block_t){source, 0, source->line_count});
}

static bool line_let(compiler_t *compiler, lexer_t *words) {
    const char *name = lexer_next(words);
    return (lexer_left(words) || lexer_expected(words, "a name and its value")) &&
           names_bind(&compiler->names, name, lexer_rest(words), words);
}

static const struct {
    const char *keyword;
    line_compiler_t *line;
    block_compiler_t *block;
} kinds[] = {
    {"write", .line = line_write},
    {"read", .line = line_read},
    {"send", .line = line_send},
    {"wait", .line = line_wait},
    {"expect", .line = line_expect},
    {"start|restart", .line = line_start},
    {"stop", .line = line_stop},
    {"byte", .line = line_byte},
    {"bits", .line = line_bits},
    {"bus", .line = line_bus},
    {"stall", .line = line_stall},
    {"scl", .line = line_scl},
    {"sda", .line = line_sda},
    {"spike", .line = line_spike},
    {"spikes", .line = line_spikes},
    {"clock", .line = line_clock},
    {"drop", .line = line_drop},
    {"sync", .line = line_sync},
    {"format", .line = line_format},
    {"devices", .line = line_devices},
    {"ff", .line = line_ff},
    {"any-bias", .line = line_any_bias},
    {"rule", .line = line_rule},
    {"skip", .line = line_skip},
    {"let", .line = line_let},
    {"if", .block = block_if},
    {"repeat", .block = block_repeat},
    {"for", .block = block_for},
    {"define", .block = block_define},
    {"include", .block = line_include},
    {"own-power-up", .line = line_own_power_up},
};

/* Macros come first, so that a keyword added later cannot change what a vector means. */
static bool dispatch(compiler_t *compiler, lexer_t *words, block_t body) {
    const macro_t *macro = find_macro(compiler, words->word);
    if (macro != NULL && body.end == 0) {
        lexer_next(words);
        return call_macro(compiler, words, macro);
    }
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        if (lexer_take(words, kinds[i].keyword)) {
            return kinds[i].line != NULL ? kinds[i].line(compiler, words)
                                         : kinds[i].block(compiler, words, body);
        }
    }
    return lexer_expected(words, "a keyword such as write, read, wait or expect");
}

static bool expand_line(compiler_t *compiler, const source_t *source, size_t index) {
    const source_line_t *line = &source->lines[index];
    lexer_t words = {.file = source->name, .line = line->number, .error = compiler->error};
    /* Blocks are matched before any name has a value, so a keyword cannot come from {braces}. */
    if (memchr(line->text, '{', strcspn(line->text, LEXER_SEPARATORS)) != NULL) {
        return lexer_fail(&words, "a line's first word cannot come from braces");
    }
    char *text = names_substitute(&compiler->names, line->text, &words);
    if (text == NULL) {
        return false;
    }
    compiler->note.file = source == compiler->input ? NULL : source->name;
    compiler->note.line = line->number;
    compiler->note.text = text;
    compiler->noted = false;
    compiler->lines++;
    compiler->bytes += strlen(line->text) + strlen(text);
    lexer_begin(&words, text);
    bool compiled = dispatch(compiler, &words, body_of(source, index)) && at_end(&words) &&
                    compiler_check_limits(compiler, &words);
    lexer_end(&words);
    compiler->note.text = "";
    free(text);
    return compiled;
}

static bool expand_block(compiler_t *compiler, block_t block) {
    for (size_t i = block.first; i < block.end && compiler->facts->skipped == NULL; i++) {
        if (!expand_line(compiler, block.source, i)) {
            return false;
        }
        while (block.source->lines[i].end != 0) {
            i = block.source->lines[i].end;
        }
    }
    return true;
}

bool expand_source(compiler_t *compiler, const source_t *source) {
    return expand_block(compiler, (block_t){source, 0, source->line_count});
}
