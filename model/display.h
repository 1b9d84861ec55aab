/* Checks the BP and S outputs.
 *
 * For each frame offset that is still possible (timing.h), it works out the levels that a chip
 * would drive (drive.h). A design's pins are legal if at least one offset explains them all. The
 * offsets that do not explain its backplanes are then dropped, so the check tightens as a run goes
 * on.
 *
 * For the driver delay after each active edge of CLK, the pins are "moving": each may have its old
 * level or its new one, and is checked by itself. After that they are "settled", and are checked
 * together. */
#ifndef LCDCOSIM_MODEL_DISPLAY_H
#define LCDCOSIM_MODEL_DISPLAY_H

#include "timing.h"
#include "violation.h"

/* The design's backplane levels in one period of CLK, and when they were seen. */
typedef struct {
    lcd_levels_t level[LCD_BACKPLANES];
    uint64_t time_ns;
} lcd_backplanes_t;

typedef struct {
    uint32_t pin_count;
    /* Each pin's last accepted level. A pin may keep it for the driver delay after an edge, but
     * once it has moved it may not go back. */
    lcd_pins_t held;
    lcd_pins_t legal; /* the legal levels at the last check */
    /* The recent periods, indexed by clock % LCD_HISTORY. Only the diagnosis reads them. */
    lcd_backplanes_t backplanes[LCD_HISTORY];
    lcd_rule_set_t exercised;
} lcd_display_t;

void lcd_display_init(lcd_display_t *display, const lcd_part_t *part);

/* Gives every level that each pin may have at `time_ns`, over all possible frame offsets. */
void lcd_display_legal(const lcd_display_t *display, const lcd_timing_t *timing, uint64_t time_ns,
                       lcd_pins_t *legal);

/* Checks the pins, and drops the frame offsets and blink offsets that they rule out. If the pins
 * are illegal, it fills in `violation`, drops nothing and returns false. */
bool lcd_display_observe(lcd_display_t *display, lcd_timing_t *timing, uint64_t time_ns,
                         const lcd_pins_t *seen, lcd_violation_t *violation);

/* Whether the display is on, shows known RAM without blinking, and has not been touched for three
 * frames. Every pin should then have one legal level. */
bool lcd_display_is_steady(const lcd_display_t *display, const lcd_timing_t *timing);

#endif
