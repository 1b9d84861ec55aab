/* Measures a device's LCD pins, sampled once a CLK period. The results do not depend on the
 * model. */
#ifndef LCDCOSIM_BENCH_METER_H
#define LCDCOSIM_BENCH_METER_H

#include "model/pins.h"

enum { METER_DEPTH = 3 * LCD_FRAME_CLOCKS };

typedef struct {
    lcd_pins_t pins;
    uint64_t time_ns;
    uint32_t position; /* the model's frame position, used only to align pictures */
} meter_sample_t;

/* A stretch of samples that differ from those one frame before them: the picture has changed. */
typedef struct {
    uint64_t first, last;
} meter_change_t;

typedef struct {
    meter_sample_t samples[METER_DEPTH];
    uint64_t count;
    meter_change_t changes[3]; /* the latest first */
    uint64_t moved_ns;         /* when a pin last moved */
} meter_t;

void meter_sample(meter_t *meter, uint64_t time_ns, const lcd_pins_t *pins, uint32_t position);

/* Age 0 is the latest. */
const meter_sample_t *meter_at(const meter_t *meter, uint32_t age);

/* An element's voltage over the last frame, as fractions of VLCD. */
typedef struct {
    bool known; /* false if a pin was X or Z */
    double rms, dc;
} meter_element_t;

meter_element_t meter_element(const meter_t *meter, uint32_t backplane, uint32_t column);

/* The backplanes' shortest period over the last three frames; 0 if they do not repeat. */
uint32_t meter_frame_clocks(const meter_t *meter);
double meter_frame_hz(const meter_t *meter);

/* The two halves of the last blink period, in clocks. False if the picture is not blinking. */
bool meter_blink(const meter_t *meter, uint64_t halves[2]);

/* For how many clocks each frame has been like the one before it. */
uint64_t meter_steady_clocks(const meter_t *meter);

#endif
