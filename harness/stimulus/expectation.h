/* What a vector says must hold at some point, worked out from the data sheets. Expectations look
 * back: those on the LCD pins measure the CLK periods that have just ended. */
#ifndef LCDCOSIM_STIMULUS_EXPECTATION_H
#define LCDCOSIM_STIMULUS_EXPECTATION_H

#include "model/pins.h"
#include "model/rule.h"

typedef enum {
    /* `text`: the last transfer's ACKs, address first: A, N, or - for either. */
    EXPECT_ACKS,
    /* `text`: RAM `row` from `column` on: 0, 1, x for unknown to the model, or - for anything.
     * Holds for the model, and for the design if its RAM is visible. */
    EXPECT_RAM,
    /* `text`: which elements of backplane `row` are on, from `column` on: 0, 1 or -. Judged by
     * their RMS voltage over the last frame. */
    EXPECT_SHOWN,
    /* `waves`: the last frame of some pins, from any one starting point. Each is written as the
     * reference draws it, in 2, 4, 6 or 8 phases; the bench reorders it for the design's
     * inversion and polarity. */
    EXPECT_LEVELS,
    /* `low` to `high`: V(RMS) / VLCD over the last frame, between backplane `row` and `column`. */
    EXPECT_RMS,
    /* No element saw a DC voltage over the last frame. */
    EXPECT_NO_DC,
    /* `count`: the backplanes' period in CLK periods, over the last three frames. */
    EXPECT_FRAME_CLOCKS,
    /* `low` to `high`: the frame rate in Hz, over the last three frames. */
    EXPECT_FRAME_HZ,
    /* `count`: the blink period in CLK periods, from the picture's last three changes. The
     * vector waits two periods, after the three frames of settling. */
    EXPECT_BLINK_CLOCKS,
    /* `count`: every frame was like the one before it, for this many CLK periods. */
    EXPECT_STEADY_CLOCKS,
    /* `count`: no LCD pin has moved for this many nanoseconds. */
    EXPECT_FROZEN_NS,
    /* All devices drove the same backplane levels over the last frame. */
    EXPECT_ALIGNED,
} expectation_kind_t;

enum { EXPECTATION_MAX_WAVES = 12 };

typedef struct {
    uint8_t pin;    /* numbered as in lcd_pins_t */
    char phases[9]; /* 0, 1, h, 2, 3 */
} expectation_wave_t;

typedef struct {
    expectation_kind_t kind;
    uint32_t device; /* its place on the board */
    uint32_t row;
    uint32_t column;
    const char *text;
    uint64_t count;
    double low;
    double high;
    expectation_wave_t waves[EXPECTATION_MAX_WAVES];
    uint32_t wave_count;
} expectation_t;

#endif
