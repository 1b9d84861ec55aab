/* What is known while a vector is compiled, and the calls that add to its program. */
#ifndef LCDCOSIM_VECTOR_COMPILER_H
#define LCDCOSIM_VECTOR_COMPILER_H

#include "harness/base/units.h"
#include "harness/stimulus/vector/names.h"
#include "harness/stimulus/vector/source.h"

#define COMPILER_MAX_NS (24 * 3600 * NS_PER_S)

enum { COMPILER_MAX_MACROS = 256 };

typedef struct {
    const char *name;
    const char *parameters;
    const source_t *source;
    size_t line; /* the index of its `define` */
} macro_t;

/* The cost of playing the program. The counts are real numbers, because nested loops can overflow
 * any integer. */
typedef struct {
    double ns;
    double steps;
} cost_t;

/* The latest START. */
typedef struct {
    bool seen;
    bool repeated;
    size_t op;      /* its place in the program */
    uint32_t rises; /* of SCL since then; counted only until it reaches 2 */
} last_start_t;

typedef struct {
    const stimulus_context_t *context;
    const source_t *input;
    program_t *program;
    stimulus_facts_t *facts;
    error_info_t *error;
    uint32_t system_ns; /* the period of the system clock, rounded up; 0 for none */

    names_t names;
    macro_t macros[COMPILER_MAX_MACROS];
    size_t macro_count;
    uint32_t depth;
    const step_note_t *caller; /* the line that called a macro of another file, if within one */

    step_note_t note; /* of the line being compiled */
    bool noted;
    bool begun; /* there is a step, so the straps are fixed */
    bool acted; /* something has happened on the board */
    cost_t cost;
    size_t lines;
    size_t bytes;

    /* The state that the board will be in when the program has come this far. */
    i2c_t bus; /* with the traffic of bus.format, even if that is omitted */
    last_start_t start;
    i2c_timing_t timing;  /* as the vector has it, even if the stress is omitted */
    double clock_ns;      /* the period of CLK; 0 while it is stopped */
    double postponed_ns;  /* the time of omitted stalls, added after the next STOP */
    size_t leading_bytes; /* before the data of the last transfer, if `send` made it; else 0 */
} compiler_t;

/* Adds an operation, after the line's note if it is the line's first. */
void compiler_add(compiler_t *compiler, op_t op);
void compiler_add_step(compiler_t *compiler, step_t step);
void compiler_add_delay(compiler_t *compiler, double ns);

/* Follows an operation that has taken the bus from the state `before`, and finds the traffic of
 * bus.format. If that stress is omitted, it blanks out such operations, this one or earlier ones.
 */
void compiler_check_format(compiler_t *compiler, op_t *op, const i2c_t *before);

/* Fails if CLK is stopped. */
bool compiler_clock_runs(const compiler_t *compiler, lexer_t *words);

/* A copy that lasts as long as the program. */
void *compiler_keep(compiler_t *compiler, const void *block, size_t size);

/* Records that the vector holds this stress. Returns false if it is to be left out. */
bool compiler_stress(compiler_t *compiler, lcd_rule_t rule);

/* Fails if the vector has passed a limit. */
bool compiler_check_limits(const compiler_t *compiler, lexer_t *words);

/* Takes "device SA0:A" if it is there, and gives its place on the board; else 0. */
bool compiler_take_device(const compiler_t *compiler, lexer_t *words, uint32_t *device);

#endif
