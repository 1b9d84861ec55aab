/* Where each segment of a digit lies, in a terminal and in a drawing. */
#ifndef LCDCOSIM_PICTURE_SHAPE_H
#define LCDCOSIM_PICTURE_SHAPE_H

#include "harness/picture/glass.h"

enum { SHAPE_TEXT_WIDTH = 6, SHAPE_TEXT_HEIGHT = 5 };

typedef struct {
    /* Its ends, on a grid of 0 to 2 across and 0 to 2 down. They coincide for the decimal point. */
    uint8_t from_x, from_y, to_x, to_y;
    uint8_t text_x, text_y;
    const char *text;
} segment_t;

/* The segments in the order of a glass file, the decimal point last. An icon has none. */
const segment_t *shape_segments(glass_kind_t kind, uint32_t *count);

/* The character cells that a symbol takes in a terminal, with the gap after it. */
uint32_t shape_width(const glass_symbol_t *symbol);

#endif
