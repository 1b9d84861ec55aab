/* Generates a whole sequence of legal traffic. */
#ifndef LCDCOSIM_RANDOM_GENERATE_H
#define LCDCOSIM_RANDOM_GENERATE_H

#include "harness/random/bins.h"

/* With the scope, this is all that a sequence depends on. */
typedef struct {
    uint64_t seed;
    uint8_t blink_rate; /* not 0: it ends by watching a whole period of this BF */
} recipe_t;

/* What a sequence is expected to do. */
typedef struct {
    bin_set_t bins;
    uint64_t duration_us;
} predicted_bins_t;

predicted_bins_t generate_sequence(sequence_t *sequence, const random_scope_t *scope,
                                   recipe_t recipe);

#endif
