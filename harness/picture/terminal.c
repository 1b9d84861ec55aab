#include "harness/picture/terminal.h"

#include <stdlib.h>
#include <string.h>

#include "harness/base/memory.h"
#include "harness/picture/shape.h"

enum { INDENT = 2, SIDE_WIDTH = 50, ROW_NAME_WIDTH = 4, RULER_STEP = 8 };

static const struct {
    char symbol;
    const char *meaning;
} states[] = {
    [ELEMENT_UNKNOWN] = {'?', "unknown"},
    [ELEMENT_OFF] = {'.', "off"},
    [ELEMENT_ODD_OFF] = {'-', "off at a wrong voltage"},
    [ELEMENT_ODD_ON] = {'+', "on at a wrong voltage"},
    [ELEMENT_ON] = {'#', "on"},
};

/* Writes from left to right, and pads only when something follows, so no line ends in spaces. */
typedef struct {
    FILE *stream;
    const picture_t *picture;
    uint32_t origin; /* of the side being drawn */
    uint32_t cursor;
} pen_t;

static void put(pen_t *pen, uint32_t x, const char *text) {
    for (; pen->cursor < pen->origin + x; pen->cursor++) {
        fputc(' ', pen->stream);
    }
    for (; *text != '\0'; text++) {
        fputc(*text, pen->stream);
        pen->cursor += (*text & 0xc0) != 0x80;
    }
}

static void put_character(pen_t *pen, uint32_t x, char character) {
    if (character != '\0') {
        put(pen, x, (const char[]){character, '\0'});
    }
}

static void take_side(pen_t *pen, uint32_t side) {
    pen->origin = INDENT + side * SIDE_WIDTH;
}

static void end_line(pen_t *pen) {
    fputc('\n', pen->stream);
    pen->cursor = 0;
    take_side(pen, 0);
}

static void draw_digit_line(pen_t *pen, uint32_t side, const glass_symbol_t *symbol, uint32_t x,
                            uint32_t y) {
    char cells[SHAPE_TEXT_WIDTH] = {0};
    uint32_t count;
    const segment_t *segments = shape_segments(symbol->kind, &count);
    for (uint32_t index = 0; index < count; index++) {
        const segment_t *segment = &segments[index];
        if (segment->text_y != y || !symbol->wires[index].wired) {
            continue;
        }
        element_t element = picture_element(pen->picture, side, symbol->wires[index]);
        if (element.state == ELEMENT_UNKNOWN) {
            memset(cells + segment->text_x, '?', strlen(segment->text));
        } else if (element_is_on(element)) {
            memcpy(cells + segment->text_x, segment->text, strlen(segment->text));
        }
    }
    for (uint32_t cell = 0; cell < SHAPE_TEXT_WIDTH; cell++) {
        put_character(pen, x + cell, cells[cell]);
    }
}

static void draw_symbols_line(pen_t *pen, uint32_t side, const band_t *band, uint32_t y) {
    uint32_t x = 0;
    for (uint32_t index = band->first; index < band->first + band->count; index++) {
        const glass_symbol_t *symbol = &pen->picture->symbols[index];
        if (symbol->kind != GLASS_ICON) {
            draw_digit_line(pen, side, symbol, x, y);
        } else if (y == SHAPE_TEXT_HEIGHT / 2) {
            element_t element = picture_element(pen->picture, side, symbol->wires[0]);
            if (element.state == ELEMENT_UNKNOWN || element_is_on(element)) {
                put(pen, x, symbol->label);
                put(pen, x, element_is_on(element) ? "" : "?");
            }
        }
        x += shape_width(symbol);
    }
}

static void draw_ruler(pen_t *pen, const band_t *band) {
    put(pen, 0, pen->picture->sides[0][band->device].device);
    for (uint32_t offset = 0; offset < band->count; offset += RULER_STEP) {
        char name[16];
        snprintf(name, sizeof name, "S%u", band->first + offset);
        put(pen, ROW_NAME_WIDTH + offset, name);
    }
}

static void draw_grid_line(pen_t *pen, uint32_t side, const band_t *band, uint32_t y) {
    if (y == 0) {
        draw_ruler(pen, band);
        return;
    }
    put(pen, 0, (const char[]){'B', 'P', (char)('0' + y - 1), '\0'});
    for (uint32_t offset = 0; offset < band->count; offset++) {
        glass_wire_t wire = picture_grid_wire(pen->picture, band, y - 1, offset);
        put_character(pen, ROW_NAME_WIDTH + offset,
                      states[picture_element(pen->picture, side, wire).state].symbol);
    }
}

static void mark_differences(pen_t *pen, const band_t *band) {
    take_side(pen, PICTURE_ACTUAL);
    for (uint32_t offset = 0; offset < band->count; offset++) {
        bool differs = false;
        for (uint32_t row = 0; row < LCD_BACKPLANES; row++) {
            differs |=
                picture_differs(pen->picture, picture_grid_wire(pen->picture, band, row, offset));
        }
        put_character(pen, ROW_NAME_WIDTH + offset, differs ? '^' : '\0');
    }
    if (pen->cursor > 0) {
        end_line(pen);
    }
}

static void draw_band(pen_t *pen, const band_t *band) {
    uint32_t height = band->grid ? 1 + LCD_BACKPLANES : SHAPE_TEXT_HEIGHT;
    for (uint32_t y = 0; y < height; y++) {
        for (uint32_t side = 0; side < pen->picture->side_count; side++) {
            take_side(pen, side);
            (band->grid ? draw_grid_line : draw_symbols_line)(pen, side, band, y);
        }
        end_line(pen);
    }
    if (band->grid) {
        mark_differences(pen, band);
    }
}

static void draw_legend(pen_t *pen) {
    take_side(pen, 0);
    for (size_t state = COUNT_OF(states); state-- > 0;) {
        if (picture_has_state(pen->picture, (element_state_t)state)) {
            put(pen, 0, pen->cursor > 0 ? "   " : "");
            put(pen, 0, (const char[]){states[state].symbol, ' ', '\0'});
            put(pen, 0, states[state].meaning);
        }
    }
    if (picture_has_difference(pen->picture)) {
        put(pen, 0, "   ^ differs");
    } else if (pen->picture->side_count == 2) {
        put(pen, 0, "   (no voltage differs)");
    }
    if (pen->cursor > 0) {
        end_line(pen);
    }
}

static void draw(FILE *stream, const picture_t *picture) {
    pen_t pen = {.stream = stream, .picture = picture, .origin = INDENT};
    if (picture->side_count == 2) {
        put(&pen, 0, "expected");
        put(&pen, SIDE_WIDTH, "actual");
        end_line(&pen);
    }
    for (size_t band = 0; band < picture->band_count; band++) {
        draw_band(&pen, &picture->bands[band]);
    }
    draw_legend(&pen);
}

void terminal_draw_display(FILE *stream, const run_result_t *run, const glass_t *glass) {
    picture_t *picture = picture_of_display(run, glass);
    if (picture != NULL) {
        draw(stream, picture);
    } else {
        fputs("  none: the run ended before a whole frame\n", stream);
    }
    picture_free(picture);
}

void terminal_draw_failure(FILE *stream, const run_result_t *run, const glass_t *glass) {
    picture_t *picture = picture_of_failure(run, glass);
    if (picture != NULL) {
        draw(stream, picture);
    }
    picture_free(picture);
}
