/* A growing list of strings, and whole files as strings. */
#ifndef LCDCOSIM_BASE_STRLIST_H
#define LCDCOSIM_BASE_STRLIST_H

#include <stddef.h>

#include "harness/base/error.h"

/* Owns its strings. `items` ends with NULL, so it serves as a program's arguments. */
typedef struct {
    char **items;
    size_t count;
    size_t capacity;
} strlist_t;

void strlist_add(strlist_t *words, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Adds each word of a text that is split at spaces. For fixed options, not for paths. */
void strlist_split(strlist_t *words, const char *text);

/* Adds each of `from` with `prefix` before it. */
void strlist_extend(strlist_t *words, const char *prefix, const strlist_t *from);

/* Adds the paths of a folder's files whose names have this ending, in order. */
void strlist_add_files(strlist_t *words, const char *folder, const char *ending);

/* Adds each line of a file in a folder. False if it cannot be read. */
bool strlist_add_lines(strlist_t *words, const char *folder, const char *name);

/* Adds the pieces of a text that lie between any of the separators. */
void strlist_split_at(strlist_t *words, const char *text, const char *separators);

bool strlist_has(const strlist_t *words, const char *word);

/* Returns a new string, which the caller frees. */
char *strlist_join(const strlist_t *words, const char *separator);

/* Writes a line for each word. */
bool strlist_save(const strlist_t *words, const char *folder, const char *name,
                  error_info_t *error);
bool strlist_save_line(const char *line, const char *folder, const char *name, error_info_t *error);

void strlist_free(strlist_t *words);

/* A regular file's contents with a 0 after them, or NULL with errno set. `size` may be NULL. */
char *strlist_read_file(const char *path, size_t *size);

/* Reads a text file in any encoding, as UTF-8 with LF. After an error, it returns the part that
 * could be read. */
char *strlist_read_text(const char *path, error_info_t *error);

#endif
