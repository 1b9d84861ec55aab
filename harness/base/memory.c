#include "harness/base/memory.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "harness/base/error.h"

static void *present(void *block) {
    if (block == NULL) {
        fputs("lcdcosim: out of memory\n", stderr);
        exit(STATUS_SIMULATOR);
    }
    return block;
}

void *memory_new(size_t count, size_t size) {
    return present(calloc(count > 0 ? count : 1, size));
}

void *memory_uninitialised(size_t size) {
    return present(malloc(size));
}

void *memory_grow(void *items, size_t *capacity, size_t count, size_t size) {
    if (count < *capacity) {
        return items;
    }
    *capacity = 2 * count + 8;
    return present(reallocarray(items, *capacity, size));
}

char *memory_vformat(const char *format, va_list arguments) {
    char *text = NULL;
    return present(vasprintf(&text, format, arguments) < 0 ? NULL : text);
}

char *memory_format(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *text = memory_vformat(format, arguments);
    va_end(arguments);
    return text;
}
