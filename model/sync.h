/* Checks a design's pull on SYNC, and follows the pulls of other devices (PCF85162 rev. 5, 14.1).
 *
 * Cascaded chips share one open-drain SYNC line. Each pulls it low once a frame, at a fixed
 * position; the start of that pulse is its "onset". A chip that sees the line fall at another time
 * moves its frame so that its own onset is there. An onset can follow either edge of CLK, so time
 * is counted here in steps of half a CLK period.
 *
 * A chip is built to meet pulses like its own. It must follow any other pulse of 1 us too, but the
 * data sheets do not say which period of CLK that one belongs to, nor whether its start or its end
 * counts. So such a pulse leaves a few frame offsets possible. */
#ifndef LCDCOSIM_MODEL_SYNC_H
#define LCDCOSIM_MODEL_SYNC_H

#include "timing.h"
#include "violation.h"

/* The design's own pulses, and then those of the other devices. */
typedef struct {
    bool pulling;
    uint64_t pulled_from_ns, pulled_from_step;
    uint64_t pulled_step; /* the last step in which it was pulling */
    bool began;           /* a pull began in this step */
    bool began_late;      /* that pull began after the driver delay */
    bool too_short;       /* the last pull ended before LCD_SYNC_LOW_NS */
    uint64_t delay_ns;    /* from the edge of CLK to the start of the last pull */
    uint64_t width_ns;    /* of the last whole pull; 0 before there is one */
    uint32_t width_clocks;

    bool other_pulls;
    uint64_t other_began_step, other_began_ns;
    bool other_too_short;
    /* The offsets that the pull leaves if it turns out to be as wide as our own; else 0. */
    uint32_t exact_offsets;
    uint64_t followed_step; /* the last step in which such a pull moved our frame */
    lcd_bit_t legal;        /* the legal pull at the last check */
    lcd_rule_set_t exercised;
} lcd_sync_t;

/* Call the first after lcd_timing_edge(), and the second when the driver delay is over. */
void lcd_sync_edge(lcd_sync_t *sync);
void lcd_sync_settled(lcd_sync_t *sync, lcd_timing_t *timing);

/* Call when another device starts or stops pulling SYNC while this one is not pulling it. */
void lcd_sync_other(lcd_sync_t *sync, lcd_timing_t *timing, uint64_t time_ns, bool pulls);

/* Records a change of the design's pull. lcd_sync_check() then checks what has been recorded. */
void lcd_sync_note(lcd_sync_t *sync, const lcd_timing_t *timing, uint64_t time_ns, lcd_bit_t pull);
bool lcd_sync_check(lcd_sync_t *sync, lcd_timing_t *timing, lcd_bit_t pull,
                    lcd_violation_t *violation);

/* The values that the pull may have now, over all possible frame offsets. */
lcd_bit_t lcd_sync_legal(const lcd_sync_t *sync, const lcd_timing_t *timing);

#endif
