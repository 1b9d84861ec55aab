/* Adapts traffic and expectations to a design that has only one bias. Static drive is left alone,
 * since B does not apply to it (PCF85162 rev. 5, Table 7). */
#ifndef LCDCOSIM_STIMULUS_BIAS_H
#define LCDCOSIM_STIMULUS_BIAS_H

#include "harness/base/feature.h"
#include "harness/stimulus/expectation.h"

typedef enum {
    BIAS_AT_OTHER, /* no command comes before the next START */
    BIAS_AT_ADDRESS,
    BIAS_AT_CONTROL,
    BIAS_AT_COMMANDS,
    BIAS_AT_ONE_COMMAND,
    BIAS_AT_ONE_DATA,
} bias_place_t;

/* Follows the framing of a transfer, to tell its commands from its other bytes. The caller sets
 * `place` to BIAS_AT_ADDRESS at each START. */
typedef struct {
    const lcd_part_t *part;
    feature_set_t without;
    bias_place_t place;
} bias_filter_t;

/* A mode-set gets the bias that the design has. Any other command comes back as it is. */
uint8_t bias_adapt_command(const lcd_part_t *part, feature_set_t without, uint8_t command);

/* Likewise for the next byte on the bus. */
uint8_t bias_filter_byte(bias_filter_t *filter, uint8_t byte);

/* Rewrites the levels for the bias that the design has. */
void bias_adapt_wave(feature_set_t without, expectation_wave_t *wave);

#endif
