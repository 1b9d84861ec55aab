/* A vector file in memory: its lines without comments, and where each block ends. */
#ifndef LCDCOSIM_VECTOR_SOURCE_H
#define LCDCOSIM_VECTOR_SOURCE_H

#include "harness/stimulus/vector/program.h"

typedef struct {
    const char *text;
    uint64_t number;
    size_t end; /* for a line that opens a block, or `else`: the index of the line that closes it */
} source_line_t;

typedef struct {
    const char *path;
    const char *name;
    source_line_t *lines;
    size_t line_count;
    size_t bytes;
} source_t;

/* Everything in the result belongs to `program`. Returns NULL on an error. */
const source_t *source_load(const stimulus_input_t *input, program_t *program, error_info_t *error);

/* Loads the file that `from` names by the path `relative`. */
const source_t *source_include(const source_t *from, const char *relative, program_t *program,
                               error_info_t *error);

/* Whether the line's first word is `keyword`. */
bool source_line_is(const source_line_t *line, const char *keyword);

#endif
