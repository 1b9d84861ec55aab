/* Tracks which half of the blink period a chip may be in (PCF85162 rev. 5, 7.1.5.1).
 *
 * The data sheets give the period in CLK cycles, but not when it starts. As with the frame, the
 * model keeps the set of offsets that the divider may have, and drops those that the pins
 * contradict. */
#ifndef LCDCOSIM_MODEL_BLINK_H
#define LCDCOSIM_MODEL_BLINK_H

#include "drive.h"

enum { LCD_BLINK_SHORTEST = 768, LCD_BLINK_LONGEST = 3072 };

/* Bit n is set if the divider may be n clocks ahead of the model's own count. */
typedef struct {
    uint64_t offsets[LCD_BLINK_LONGEST / 64];
} lcd_blink_t;

/* The first makes every offset possible, and the second adds one. */
void lcd_blink_open(lcd_blink_t *blink);
void lcd_blink_allow(lcd_blink_t *blink, uint64_t offset);

/* Returns the halves of the period that `clock` may lie in. `rate` is lcd_settings_t.blink, and
 * must hold exactly one value other than LCD_NO_BLINK. */
uint32_t lcd_blink_halves(const lcd_blink_t *blink, uint64_t clock, uint32_t rate);

/* Drops the offsets that do not put `clock` in `half`. */
void lcd_blink_keep(lcd_blink_t *blink, uint64_t clock, uint32_t rate, uint32_t half);

#endif
