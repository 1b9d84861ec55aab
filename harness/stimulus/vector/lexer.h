/* Splits one line of a vector into words. A call that returns false has set the error, unless it
 * only asks a question. Letter case never matters. */
#ifndef LCDCOSIM_VECTOR_LEXER_H
#define LCDCOSIM_VECTOR_LEXER_H

#include <stddef.h>
#include <stdint.h>

#include "harness/base/error.h"

#define LEXER_SEPARATORS " \t,"

typedef struct {
    const char *file;
    uint64_t line;
    error_info_t *error;
    const char *text; /* the whole line */
    char *copy;       /* of `text`, cut into words as they are reached */
    char *word;       /* the next one; empty at the end of the line */
    char *after;
} lexer_t;

typedef enum { UNIT_NS = 1, UNIT_CLOCKS = 2, UNIT_HZ = 4 } unit_t;

typedef struct {
    double value;
    unit_t unit;
} quantity_t;

/* `text` must outlast the words. */
void lexer_begin(lexer_t *words, const char *text);
void lexer_end(lexer_t *words);

/* Sets the error, naming the file and line. */
bool lexer_fail(lexer_t *words, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Fails, saying that `what` should stand where the next word does. */
bool lexer_expected(lexer_t *words, const char *what);

bool lexer_left(const lexer_t *words);
char *lexer_next(lexer_t *words);

/* Takes the rest of the line, as written. */
const char *lexer_rest(lexer_t *words);

/* Takes the next word if it is `keyword`. */
bool lexer_take(lexer_t *words, const char *keyword);

/* Takes the next word if it is in `list`, such as "low|high", and gives its place there. */
bool lexer_take_one(lexer_t *words, const char *list, uint32_t *index);

/* The same, but the word must be there. */
bool lexer_choose(lexer_t *words, const char *list, uint32_t *index);

/* 0 or low, 1 or high. */
bool lexer_level(lexer_t *words, uint32_t *level);

/* Decimal, or hexadecimal after 0x. */
bool lexer_parse_integer(const char *word, uint64_t *value);
bool lexer_integer(lexer_t *words, const char *what, uint32_t least, uint32_t most,
                   uint32_t *value);

/* A number that may have a decimal point. */
bool lexer_real(lexer_t *words, const char *what, double *value);

/* A number with a unit of one of the kinds in `units`, such as "2 frames" or "1.5ms". */
bool lexer_quantity(lexer_t *words, uint32_t units, quantity_t *quantity);

/* The same, rounded, and within bounds. */
bool lexer_amount(lexer_t *words, unit_t unit, uint64_t least, uint64_t most, uint64_t *value);

/* A byte in hex, with the number of times that it stands: "ff" or "ff*16". */
bool lexer_byte(lexer_t *words, uint8_t *byte, uint32_t *count);

/* The rest of the line as one string of `symbols`, such as "10 01*3" for 10010101. Returns a new
 * string, or NULL. */
char *lexer_pattern(lexer_t *words, const char *symbols);

#endif
