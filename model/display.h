/* Checks the BP and S outputs.
 *
 * For each frame offset that is still possible (timing.h), it works out the levels that a chip
 * would drive (drive.h). A design's pins are legal if at least one offset explains them all. The
 * offsets that do not explain its backplanes are then dropped, so the check tightens as a run goes
 * on.
 *
 * For the driver delay after each active edge of CLK, the pins are "moving": one that is due to
 * move may have any level, and the others must keep theirs. After that they are "settled", and are
 * checked together. Where a command, new data or SYNC may move pins between two edges, those pins
 * get the same delay. While the frame offset is unknown, transition.h takes over. */
#ifndef LCDCOSIM_MODEL_DISPLAY_H
#define LCDCOSIM_MODEL_DISPLAY_H

#include "transition.h"

/* The design's backplane levels in one period of CLK, and when they were seen. */
typedef struct {
    lcd_levels_t level[LCD_BACKPLANES];
    uint64_t time_ns;
} lcd_backplanes_t;

typedef struct {
    uint32_t pin_count;
    lcd_pins_t last; /* the design's pins at the last check */
    /* Its pins when they were last at rest, or at the edge that began period `held_clock`. */
    lcd_pins_t held;
    uint64_t held_clock;
    bool rested; /* they have been at rest since that edge */
    /* The first pin to have left `held`, as the violation that it is if it only comes back. Its
     * `signal` is 0 if no pin has left. */
    lcd_violation_t departure;
    /* When pins that began to move between two edges must have arrived; 0 if none are on their
     * way. */
    uint64_t arrival_ns;
    lcd_transition_t transition;
    bool unequal_blink_excused;
    lcd_pins_t legal;   /* the legal levels at the last check */
    bool in_transition; /* at that check, the frame may have been restarting or realigning */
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

/* Takes the pins as they are, without a check. */
void lcd_display_accept(lcd_display_t *display, const lcd_pins_t *seen);

/* Whether the display is on, shows known RAM without blinking, and has not been touched for three
 * frames. Every pin should then have one legal level. */
bool lcd_display_is_steady(const lcd_display_t *display, const lcd_timing_t *timing);

#endif
