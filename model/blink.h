/* Tracks which half of the blink period a chip may be in (PCF85162 rev. 5, 7.1.5.1).
 *
 * The data sheets give the period in CLK cycles, but neither when it starts nor how it is divided.
 * So the model notes where in the period the picture changes, and demands the same of every later
 * period. The reference has one divider that runs on through all commands and gives equal halves.
 * For that, as with the frame, the model keeps the set of offsets that the divider may have. */
#ifndef LCDCOSIM_MODEL_BLINK_H
#define LCDCOSIM_MODEL_BLINK_H

#include "drive.h"

enum {
    LCD_BLINK_SHORTEST = 768,
    LCD_BLINK_LONGEST = 3072,
    /* Anything shorter is a disturbance of the picture, and not one half of a blink. */
    LCD_BLINK_LEAST_HALF = 2 * LCD_FRAME_CLOCKS,
};

/* A period as it was seen from clock `origin` on: the `first` half, the other one, and the first
 * again. The four places count clocks from `origin`, modulo the period. They lie further apart
 * where a change was hidden, as it is in a slot that has no element on. */
typedef struct {
    uint32_t first; /* 0 until a half has been seen */
    uint64_t origin, last_seen;
    uint32_t first_until;
    uint32_t other_from, other_until; /* 0 until the other half has been seen */
    uint32_t first_again;
    bool repeated; /* the other half has come a second time, so the period is proved */
} lcd_blink_shape_t;

typedef struct {
    bool any_shape; /* `shape` is used, and `offsets` is not */
    lcd_blink_shape_t shape;
    /* Bit n is set if the divider may be n clocks ahead of the model's own count. */
    uint64_t offsets[LCD_BLINK_LONGEST / 64];
} lcd_blink_t;

/* The first forgets all that has been seen, and the second makes one more offset possible. */
void lcd_blink_open(lcd_blink_t *blink);
void lcd_blink_allow(lcd_blink_t *blink, uint64_t offset);

/* Returns the halves of the period that `clock` may lie in. `rate` is lcd_settings_t.blink, and
 * must hold exactly one value other than LCD_NO_BLINK. */
uint32_t lcd_blink_halves(const lcd_blink_t *blink, uint64_t clock, uint32_t rate);

/* Records that `clock` lies in `half`. */
void lcd_blink_keep(lcd_blink_t *blink, uint64_t clock, uint32_t rate, uint32_t half);

/* If the period has proved right and its halves unequal, returns the clocks of the off half.
 * Otherwise it returns 0. */
uint32_t lcd_blink_unequal_half(const lcd_blink_t *blink, uint32_t rate);

/* The period in clocks, for a `rate` of 2, 4 or 8. */
static inline uint32_t lcd_blink_period(uint32_t rate) {
    return LCD_BLINK_SHORTEST / 2 * rate;
}

#endif
