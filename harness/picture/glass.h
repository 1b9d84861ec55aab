/* How a display's digits and icons are wired to the pins. docs/pictures.md has the file format. */
#ifndef LCDCOSIM_PICTURE_GLASS_H
#define LCDCOSIM_PICTURE_GLASS_H

#include <stddef.h>
#include <stdint.h>

#include "harness/base/error.h"

enum { GLASS_MAX_SEGMENTS = 15, GLASS_MAX_LABEL = 48, GLASS_MAX_SYMBOLS = 4096 };

typedef enum { GLASS_SEVEN, GLASS_FOURTEEN, GLASS_ICON } glass_kind_t;

typedef struct {
    bool wired;
    uint8_t row;
    uint16_t column; /* counted through the whole cascade */
} glass_wire_t;

typedef struct {
    glass_kind_t kind;
    uint32_t backplanes; /* drawn only in the drive mode that has this many; 0 for any */
    bool starts_row;
    bool optional; /* left out if the cascade is too short for it */
    char label[GLASS_MAX_LABEL + 1];
    glass_wire_t wires[GLASS_MAX_SEGMENTS]; /* in the order of shape_segments() */
} glass_symbol_t;

typedef struct {
    glass_symbol_t *symbols;
    size_t count, capacity;
} glass_t;

/* Reads a file or, if there is none of that name, a bundled glass such as "seven-segment". */
glass_t *glass_load(const char *name, error_info_t *error);
void glass_free(glass_t *glass);

/* Whether `name` is a file of the user's. */
bool glass_is_file(const char *name);

#endif
