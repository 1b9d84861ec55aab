/* Reads a text file line by line, however it was saved, in constant memory.
 *
 * Takes UTF-8, UTF-16 of either byte order with or without a mark, and marked UTF-32; LF, CRLF and
 * lone CR. A byte that is not UTF-8 is read as Latin-1. No-break spaces become spaces, zero-width
 * ones vanish, and control characters other than tab become U+FFFD. */
#ifndef LCDCOSIM_BASE_TEXT_H
#define LCDCOSIM_BASE_TEXT_H

#include <stddef.h>
#include <stdint.h>

#include "harness/base/error.h"

enum { TEXT_MAX_LINE = 1 << 20 }; /* bytes */

typedef struct {
    char *chars; /* valid UTF-8, without the line's ending; the caller's until the next read */
    size_t length;
    uint64_t number; /* from 1 */
} text_line_t;

typedef struct text text_t;

/* `name` stands for the file in messages. It, and `bytes`, must outlast the reader. */
text_t *text_open(const char *path, const char *name, error_info_t *error);
text_t *text_open_memory(const char *bytes, size_t size, const char *name);

/* Returns false at the end of the file, or on an error: a failed read, a NUL, or a line that is too
 * long. */
bool text_read(text_t *text, text_line_t *line, error_info_t *error);

/* The argument may be NULL. */
void text_close(text_t *text);

#endif
