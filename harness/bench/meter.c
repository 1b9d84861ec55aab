#include "harness/bench/meter.h"

#include <math.h>
#include <string.h>

const meter_sample_t *meter_at(const meter_t *meter, uint32_t age) {
    return &meter->samples[(meter->count + METER_DEPTH - 1 - age) % METER_DEPTH];
}

void meter_sample(meter_t *meter, uint64_t time_ns, const lcd_pins_t *pins, uint32_t position) {
    meter->samples[meter->count++ % METER_DEPTH] = (meter_sample_t){*pins, time_ns, position};
    if (meter->count <= LCD_FRAME_CLOCKS ||
        memcmp(pins, &meter_at(meter, LCD_FRAME_CLOCKS)->pins, sizeof *pins) == 0) {
        return;
    }
    meter_change_t *changes = meter->changes;
    if (meter->count - changes[0].last > LCD_FRAME_CLOCKS) {
        changes[2] = changes[1];
        changes[1] = changes[0];
        changes[0].first = meter->count;
    }
    changes[0].last = meter->count;
}

meter_element_t meter_element(const meter_t *meter, uint32_t backplane, uint32_t column) {
    int32_t sum = 0;
    int32_t squares = 0;
    for (uint32_t age = 0; age < LCD_FRAME_CLOCKS; age++) {
        const lcd_pins_t *pins = &meter_at(meter, age)->pins;
        int32_t bp = lcd_level_sixths(pins->pin[backplane]);
        int32_t s = lcd_level_sixths(pins->pin[LCD_BACKPLANES + column]);
        if (bp < 0 || s < 0) {
            return (meter_element_t){.known = false};
        }
        sum += bp - s;
        squares += (bp - s) * (bp - s);
    }
    return (meter_element_t){.known = true,
                             .rms = sqrt((double)squares / LCD_FRAME_CLOCKS) / 6,
                             .dc = (double)sum / LCD_FRAME_CLOCKS / 6};
}

uint32_t meter_frame_clocks(const meter_t *meter) {
    for (uint32_t period = 1; period <= 2 * LCD_FRAME_CLOCKS && meter->count >= METER_DEPTH;
         period++) {
        uint32_t age = period;
        while (age < METER_DEPTH &&
               memcmp(&meter_at(meter, age)->pins, &meter_at(meter, age - period)->pins,
                      LCD_BACKPLANES) == 0) {
            age++;
        }
        if (age == METER_DEPTH) {
            return period;
        }
    }
    return 0;
}

double meter_frame_hz(const meter_t *meter) {
    uint32_t period = meter_frame_clocks(meter);
    if (period == 0) {
        return 0;
    }
    uint32_t frames = (METER_DEPTH - 1) / period;
    return frames * 1e9 /
           (double)(meter_at(meter, 0)->time_ns - meter_at(meter, frames * period)->time_ns);
}

/* Each half is the time between two changes of picture. The start of the oldest change may have
 * merged with the command that started the blinking, and the latest change may not be over. So one
 * half is measured from end to end, and the other from start to start. */
bool meter_blink(const meter_t *meter, uint64_t halves[2]) {
    const meter_change_t *changes = meter->changes;
    halves[0] = changes[1].last - changes[2].last;
    halves[1] = changes[0].first - changes[1].first;
    return changes[2].last != 0 && meter->count - changes[0].first <= halves[0];
}

uint64_t meter_steady_clocks(const meter_t *meter) {
    return meter->count - meter->changes[0].last;
}
