/* The kinds of line. Each function takes the words after the keyword; its caller refuses any that
 * it leaves. A new kind is one function, and one row in the table of expand.c. */
#ifndef LCDCOSIM_VECTOR_LINES_H
#define LCDCOSIM_VECTOR_LINES_H

#include "harness/stimulus/vector/compiler.h"

typedef bool line_compiler_t(compiler_t *compiler, lexer_t *words);

/* board_lines.c */
line_compiler_t line_format, line_rule, line_skip, line_devices, line_ff, line_clock, line_wait,
    line_drop, line_sync, line_any_bias, line_own_power_up;

/* If the board runs on its internal clock, estimates the period of CLK. */
void board_lines_use_typical_rate(compiler_t *compiler);

/* transfer_lines.c */
line_compiler_t line_write, line_read, line_send, line_start, line_stop, line_byte, line_bits;

/* wire_lines.c */
line_compiler_t line_bus, line_stall, line_scl, line_sda, line_spike, line_spikes;

/* expect_lines.c */
line_compiler_t line_expect;

/* condition.c: the words after `if`. */
bool condition_holds(const compiler_t *compiler, lexer_t *words, bool *holds);

/* expand.c: compiles a whole file. */
bool expand_source(compiler_t *compiler, const source_t *source);

#endif
