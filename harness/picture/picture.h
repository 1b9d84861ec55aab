/* What the glass would show, worked out from the frames of a run and laid out in bands. */
#ifndef LCDCOSIM_PICTURE_PICTURE_H
#define LCDCOSIM_PICTURE_PICTURE_H

#include "harness/picture/element.h"
#include "harness/picture/glass.h"

enum { PICTURE_EXPECTED, PICTURE_ACTUAL };

/* One line of the picture: some columns of a device's grid, or some of the glass's symbols. */
typedef struct {
    bool grid;
    uint32_t device;
    uint32_t first, count;
} band_t;

typedef struct {
    uint32_t side_count; /* 1 for a display; 2 for expected and actual */
    frame_t *sides[2];   /* a frame for each device */
    uint32_t device_count;
    uint32_t columns; /* of one device */
    glass_symbol_t *symbols;
    band_t *bands;
    size_t band_count, band_capacity;
} picture_t;

/* The display at the end of the run. `glass` may be NULL, for the BP x S grid. Returns NULL if the
 * run has no frames. */
picture_t *picture_of_display(const run_result_t *run, const glass_t *glass);

/* Expected and actual at the run's mismatch; NULL if there is none, or they do not differ. */
picture_t *picture_of_failure(const run_result_t *run, const glass_t *glass);

/* The failure if there is one, else the display. */
picture_t *picture_of_run(const run_result_t *run, const glass_t *glass);

void picture_free(picture_t *picture);

/* The wire of one element of a grid band. */
glass_wire_t picture_grid_wire(const picture_t *picture, const band_t *band, uint32_t row,
                               uint32_t offset);
element_t picture_element(const picture_t *picture, uint32_t side, glass_wire_t wire);
bool picture_differs(const picture_t *picture, glass_wire_t wire);

/* Whether the grid has an element in this state on any side, and one that differs. */
bool picture_has_state(const picture_t *picture, element_state_t state);
bool picture_has_difference(const picture_t *picture);

#endif
