/* Tracks where a chip may be in its frame, and which settings and RAM its pins may be showing
 * (PCF85162 rev. 5, 7.4.3, 7.3.2).
 *
 * A frame is 24 periods of CLK, and the data sheets do not say when it starts. So the model counts
 * the periods itself, in `clock`, and keeps the set of frame offsets that are still possible. A
 * chip with offset n is at position (clock + n) % 24. display.c removes the offsets that a design's
 * backplanes contradict, and a command that may restart the frame brings them all back.
 * docs/design.md works through an example.
 *
 * The pins show a new RAM bit only once the chip has latched it, which may be up to a frame after
 * it was written. So the model also keeps the settings and the RAM of each recent period. Given an
 * offset, it can then tell which of those periods the pins should be showing. */
#ifndef LCDCOSIM_MODEL_TIMING_H
#define LCDCOSIM_MODEL_TIMING_H

#include "blink.h"
#include "bus.h"

enum {
    LCD_HISTORY = 64,
    LCD_ALL_OFFSETS = (1 << LCD_FRAME_CLOCKS) - 1,
    /* A change must show by the end of the next whole frame, which is at most this far off. */
    LCD_CHANGE_CLOCKS = 2 * LCD_FRAME_CLOCKS,
};

/* Every value that the settings and the RAM may have had in one period of CLK. */
typedef struct {
    lcd_content_t at_edge; /* within the driver delay of the period's first edge, on either side */
    lcd_content_t during;  /* at any time in the period */
} lcd_period_t;

typedef struct {
    lcd_choices_t choices;
    uint64_t clock;   /* the count of active CLK edges; it starts well above 0 */
    bool second_half; /* the inactive edge of this period has come too */
    uint64_t edge_ns; /* the time of the last edge of either kind */
    bool settled;     /* the driver delay has passed since then */
    uint64_t active_edge_ns;

    lcd_content_t now;
    /* Values that have left `now`. A chip may still latch them until the driver delay is over. */
    lcd_content_t superseded;
    uint64_t superseded_until_ns;
    uint64_t restart_ns; /* the last time at which a command may have restarted the frame */
    /* Every value that the RAM has had since shortly before the display was last disabled. */
    lcd_ram_t ram_since_disabled;
    /* The recent periods, indexed by clock % LCD_HISTORY. */
    lcd_period_t history[LCD_HISTORY];

    /* Bit n is set if the frame offset may be n, as far as the backplanes have shown. */
    uint32_t offsets;
    /* The offsets that the SYNC pulses agree with. They are kept apart so that a wrong SYNC pulse
     * cannot make correct backplanes fail. */
    uint32_t sync_offsets;
    lcd_blink_t blink;

    /* Each of these holds the last value of `clock` at which the thing was true. */
    uint64_t ram_changed, settings_changed;
    uint64_t never_enabled; /* the display had not yet been enabled */
    uint64_t enabling;      /* E was changing */
    uint64_t unknown;       /* nothing was known of the chip's display side */
    uint64_t lost;          /* the frame may have restarted at any position */
    uint64_t realigned;     /* another device's SYNC moved the frame */
    uint64_t blink_lost;    /* the blink divider may have restarted */
} lcd_timing_t;

/* What a chip with one particular frame offset should be showing in the present CLK period. */
typedef struct {
    lcd_scene_t scene;    /* its `ram` may point into this struct */
    bool lost;            /* the frame may still be restarting, so its position is unknown */
    bool realigning;      /* the frame may still be moving to another device's SYNC */
    bool blink_checkable; /* the pins must now agree with the blink divider */
    lcd_ram_t ram;
} lcd_view_t;

void lcd_timing_init(lcd_timing_t *timing, const lcd_controller_t *controller,
                     const lcd_content_t *content);

/* Records a change of the settings or the RAM. `narrowed` says that some old values are no longer
 * possible. Returns whether the pins' legal levels may have changed. */
bool lcd_timing_set_content(lcd_timing_t *timing, uint64_t time_ns, const lcd_content_t *content,
                            bool narrowed);

/* Whether new RAM content may now reach the pins without an edge of CLK. */
bool lcd_timing_may_latch_between_edges(const lcd_timing_t *timing);

/* Records an edge of CLK. The `clock-edge` choice says which kind is the active one. */
void lcd_timing_edge(lcd_timing_t *timing, uint64_t time_ns, bool clk);

/* Makes every frame offset and blink offset possible again, as after a restart. */
void lcd_timing_lose_offset(lcd_timing_t *timing);

/* Records that another device's SYNC has moved the frame to one of `offsets`. */
void lcd_timing_realign(lcd_timing_t *timing, uint32_t offsets);

/* Fills in the position, the settings and the flags of the view for one frame offset. */
void lcd_timing_view(const lcd_timing_t *timing, uint32_t offset, lcd_view_t *view);

/* Adds the RAM and the blink halves to a view. They take longer, and SYNC does not need them. */
void lcd_timing_view_content(const lcd_timing_t *timing, lcd_view_t *view);

/* The first gives every setting that a change under way may still involve. The second gives every
 * content that the display register may hold meanwhile, for those values of E. */
lcd_settings_t lcd_timing_recent_settings(const lcd_timing_t *timing);
void lcd_timing_recent_ram(const lcd_timing_t *timing, uint8_t enabled, lcd_ram_t *ram);

/* The time at which the driver delay after the last edge of CLK is over. */
static inline uint64_t lcd_timing_deadline(const lcd_timing_t *timing) {
    return timing->settled ? LCD_NEVER : timing->edge_ns + LCD_DRIVER_DELAY_NS + 1;
}

/* Whether the LCD pins may still be following the last active edge. */
static inline bool lcd_timing_pins_moving(const lcd_timing_t *timing, uint64_t time_ns) {
    return time_ns <= timing->active_edge_ns + LCD_DRIVER_DELAY_NS;
}

#endif
