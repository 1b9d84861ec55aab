/* Judges the BP and S pins while the frame may be restarting, or moving to another device's SYNC.
 *
 * The data sheets do not say how a chip gets from one setting or one place in the frame to the
 * next. But whatever it shows meanwhile is drawn from its RAM by its level selectors (PCF85162
 * rev. 5, 7.3). So each pin must have a level that some mixture of the old and the new settings
 * gives, at a place in the frame that all pins share. */
#ifndef LCDCOSIM_MODEL_TRANSITION_H
#define LCDCOSIM_MODEL_TRANSITION_H

#include "timing.h"
#include "violation.h"

/* What the pins have shown since the last event that may have moved the frame. */
typedef struct {
    uint64_t began;        /* the clock of that event */
    uint32_t offsets;      /* the frame offsets at which the pins may be following two modes */
    uint32_t stale_clocks; /* the periods in which the segments showed another slot's row */
    uint64_t last_stale;
} lcd_transition_t;

/* If the pins are no such mixture, this returns false and gives the first pin that is wrong at the
 * place that fits best. */
bool lcd_transition_observe(lcd_transition_t *transition, const lcd_timing_t *timing,
                            uint32_t pin_count, const lcd_pins_t *seen, lcd_violation_t *violation);

/* Whether the frame may only have been restarted, by a mode-set that changed nothing. */
bool lcd_transition_changes_nothing(const lcd_timing_t *timing);

#endif
