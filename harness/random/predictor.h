/* The coverage predictor plays a sequence on the byte-level model alone, item by item. That tells
 * the generator what state the chips are in, and which bins the sequence hits if the design then
 * passes it. */
#ifndef LCDCOSIM_RANDOM_PREDICTOR_H
#define LCDCOSIM_RANDOM_PREDICTOR_H

#include "harness/random/bins.h"

enum { PREDICTED_BINS_PER_BYTE = 6 };

/* A stored byte whose bins count only once the pins have shown it. */
typedef struct {
    uint32_t bin_count;
    bin_t bins[PREDICTED_BINS_PER_BYTE];
} unseen_byte_t;

/* What last moved the data pointer. */
typedef enum { POINTER_LOADED, POINTER_STORED, POINTER_PASSED, POINTER_KEPT } pointer_history_t;

typedef struct {
    lcd_controller_t chip;
    pointer_history_t pointer_history;
    bool left_by_counter; /* the last byte took the counter from this device to the next */
    uint8_t live_mode;    /* the mode before the last change, if the display stayed on; else 0 */
    bool written_live;    /* data came while the settings were steady and the display on */
    unseen_byte_t unseen[LCD_MAX_COLUMNS]; /* by first column */
    uint8_t unseen_rows[LCD_MAX_COLUMNS];
} predictor_device_t;

typedef struct {
    const stimulus_context_t *context;
    const board_t *board;
    predictor_device_t devices[BOARD_MAX_DEVICES];
    bin_set_t hit;
    bin_set_t until_addressed; /* hit once a later transfer shows that the chip still answers */
    bin_set_t until_shown;     /* hit once the display has been watched */
    uint32_t settings_age, ram_age; /* in whole CLK periods, at the least */
    bool loose; /* in a run, the last frame was not checked strictly after all */
    clk_shape_t clk_shape;
    uint64_t duration_us;
} predictor_t;

/* Both must outlast the predictor. */
void predictor_begin(predictor_t *predictor, const stimulus_context_t *context,
                     const board_t *board);

/* A transfer that is open must be followed by another. */
void predictor_item(predictor_t *predictor, const item_t *item);

/* How many more CLK periods it takes until the pins have been checked strictly for a whole frame,
 * and for a whole period of any blinking. */
uint32_t predictor_clocks_to_watch(const predictor_t *predictor);

/* A transfer with these bytes, the address first, in place of its words. */
void predictor_transfer(predictor_t *predictor, const transfer_t *transfer, const uint8_t *bytes,
                        size_t count);

/* The rest is shared by the predictor's own files. */

void predictor_data(predictor_t *predictor, predictor_device_t *device,
                    const lcd_controller_t *before, const lcd_byte_t *byte);

static inline void predictor_hit(predictor_t *predictor, coverpoint_t coverpoint) {
    bin_set_add(&predictor->hit, bin_of(coverpoint, 0, 0));
}

#endif
