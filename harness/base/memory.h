/* Allocation that never returns NULL: without memory the process ends with a message. */
#ifndef LCDCOSIM_BASE_MEMORY_H
#define LCDCOSIM_BASE_MEMORY_H

#include <stdarg.h>
#include <stddef.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

/* Returns zeroed memory. */
void *memory_new(size_t count, size_t size) __attribute__((malloc, returns_nonnull));

/* Skips the zeroing, for a large block whose owner sets what it needs. */
void *memory_uninitialised(size_t size) __attribute__((malloc, returns_nonnull));

/* Returns `items`, moved if need be, with room for the element at index `count`. */
void *memory_grow(void *items, size_t *capacity, size_t count, size_t size)
    __attribute__((returns_nonnull));

/* Formats a new string, which the caller frees. */
char *memory_format(const char *format, ...) __attribute__((format(printf, 1, 2), returns_nonnull));
char *memory_vformat(const char *format, va_list arguments)
    __attribute__((format(printf, 1, 0), returns_nonnull));

#endif
