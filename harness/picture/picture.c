#include "harness/picture/picture.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "harness/base/board.h"
#include "harness/base/memory.h"
#include "harness/picture/shape.h"

/* In character cells, for all sides together, so that a picture fits a terminal or a CI log. */
enum { GRID_WIDTH = 80, SYMBOLS_WIDTH = 96 };

static const result_frame_t *final_frame(const run_result_t *run, const char *device) {
    for (size_t i = 0; i < run->frames.count; i++) {
        if (run->frames.items[i]->final && strcmp(run->frames.items[i]->device, device) == 0) {
            return run->frames.items[i];
        }
    }
    return NULL;
}

/* Each side starts as the display at the end of the run. */
static picture_t *picture_new(const run_result_t *run, uint32_t side_count) {
    size_t count = run->devices.count;
    picture_t *picture = memory_new(1, sizeof *picture);
    picture->side_count = side_count;
    picture->device_count = count < BOARD_MAX_DEVICES ? (uint32_t)count : BOARD_MAX_DEVICES;
    for (uint32_t side = 0; side < side_count; side++) {
        picture->sides[side] = memory_new(picture->device_count, sizeof(frame_t));
        for (uint32_t index = 0; index < picture->device_count; index++) {
            const result_device_t *device = run->devices.items[index];
            frame_t *frame = &picture->sides[side][index];
            char name[sizeof frame->device];
            snprintf(name, sizeof name, "%d:%d", (int)(device->sa0 & 1), (int)(device->a & 7));
            frame_read(frame, final_frame(run, name));
            memcpy(frame->device, name, sizeof name);
            picture->columns =
                frame->columns > picture->columns ? frame->columns : picture->columns;
        }
    }
    return picture;
}

static band_t *add_band(picture_t *picture, band_t band) {
    picture->bands =
        memory_grow(picture->bands, &picture->band_capacity, picture->band_count, sizeof band);
    picture->bands[picture->band_count] = band;
    return &picture->bands[picture->band_count++];
}

static void add_grid(picture_t *picture, uint32_t device) {
    uint32_t width = GRID_WIDTH / picture->side_count;
    for (uint32_t first = 0; first < picture->columns; first += width) {
        uint32_t left = picture->columns - first;
        add_band(picture, (band_t){.grid = true,
                                   .device = device,
                                   .first = first,
                                   .count = left < width ? left : width});
    }
}

static bool is_drawn(const picture_t *picture, const glass_symbol_t *symbol, uint32_t slots) {
    bool reached = true;
    for (size_t index = 0; index < GLASS_MAX_SEGMENTS; index++) {
        reached &= symbol->wires[index].column < picture->device_count * picture->columns;
    }
    return (reached || !symbol->optional) &&
           (symbol->backplanes == 0 || symbol->backplanes == slots);
}

static void add_symbols(picture_t *picture, const glass_t *glass, uint32_t slots) {
    picture->symbols = memory_new(glass->count, sizeof *picture->symbols);
    band_t *band = NULL;
    uint32_t count = 0;
    uint32_t width = 0;
    for (const glass_symbol_t *symbol = glass->symbols; symbol < glass->symbols + glass->count;
         symbol++) {
        if (!is_drawn(picture, symbol, slots)) {
            continue;
        }
        width += shape_width(symbol);
        if (band == NULL || symbol->starts_row || width > SYMBOLS_WIDTH / picture->side_count) {
            band = add_band(picture, (band_t){.first = count});
            width = shape_width(symbol);
        }
        picture->symbols[count++] = *symbol;
        band->count++;
    }
}

picture_t *picture_of_display(const run_result_t *run, const glass_t *glass) {
    picture_t *picture = picture_new(run, 1);
    if (picture->columns == 0) {
        picture_free(picture);
        return NULL;
    }
    if (glass != NULL) {
        add_symbols(picture, glass, picture->sides[0]->slots);
    }
    if (picture->band_count == 0) {
        for (uint32_t device = 0; device < picture->device_count; device++) {
            add_grid(picture, device);
        }
    }
    return picture;
}

picture_t *picture_of_failure(const run_result_t *run, const glass_t *glass) {
    const failure_t *mismatch = run->mismatch;
    if (mismatch == NULL) {
        return NULL;
    }
    frame_t expected;
    frame_read(&expected, mismatch->expected_frame);
    picture_t *picture = picture_new(run, 2);
    for (uint32_t device = 0; device < picture->device_count && expected.columns > 0; device++) {
        if (strcmp(picture->sides[0][device].device, expected.device) == 0) {
            picture->columns = expected.columns;
            picture->sides[PICTURE_EXPECTED][device] = expected;
            frame_read(&picture->sides[PICTURE_ACTUAL][device], mismatch->actual_frame);
            if (glass != NULL) {
                add_symbols(picture, glass, expected.slots);
            }
            add_grid(picture, device); /* the wrong element may be one that the glass lacks */
            break;
        }
    }
    if (picture_has_difference(picture)) {
        return picture;
    }
    picture_free(picture);
    return NULL;
}

picture_t *picture_of_run(const run_result_t *run, const glass_t *glass) {
    picture_t *picture = picture_of_failure(run, glass);
    return picture != NULL ? picture : picture_of_display(run, glass);
}

void picture_free(picture_t *picture) {
    if (picture != NULL) {
        free(picture->sides[0]);
        free(picture->sides[1]);
        free(picture->symbols);
        free(picture->bands);
        free(picture);
    }
}

glass_wire_t picture_grid_wire(const picture_t *picture, const band_t *band, uint32_t row,
                               uint32_t offset) {
    uint32_t column = band->device * picture->columns + band->first + offset;
    return (glass_wire_t){.wired = true, .row = (uint8_t)row, .column = (uint16_t)column};
}

element_t picture_element(const picture_t *picture, uint32_t side, glass_wire_t wire) {
    uint32_t device = wire.column / picture->columns;
    if (device >= picture->device_count) {
        return (element_t){.state = ELEMENT_UNKNOWN};
    }
    return frame_element(&picture->sides[side][device], wire.row, wire.column % picture->columns);
}

bool picture_differs(const picture_t *picture, glass_wire_t wire) {
    return picture->side_count == 2 && wire.wired &&
           element_differs(picture_element(picture, PICTURE_EXPECTED, wire),
                           picture_element(picture, PICTURE_ACTUAL, wire));
}

/* A bit for each state in the grid bands, and one above them for a difference. */
enum { DIFFERENCE = ELEMENT_ON + 1 };
static uint32_t survey(const picture_t *picture) {
    uint32_t found = 0;
    for (const band_t *band = picture->bands; band < picture->bands + picture->band_count; band++) {
        for (uint32_t cell = 0; band->grid && cell < LCD_BACKPLANES * band->count; cell++) {
            glass_wire_t wire =
                picture_grid_wire(picture, band, cell % LCD_BACKPLANES, cell / LCD_BACKPLANES);
            for (uint32_t side = 0; side < picture->side_count; side++) {
                found |= 1U << picture_element(picture, side, wire).state;
            }
            found |= (uint32_t)picture_differs(picture, wire) << DIFFERENCE;
        }
    }
    return found;
}

bool picture_has_state(const picture_t *picture, element_state_t state) {
    return survey(picture) >> state & 1;
}

bool picture_has_difference(const picture_t *picture) {
    return survey(picture) >> DIFFERENCE & 1;
}
