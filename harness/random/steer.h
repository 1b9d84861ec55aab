/* Chooses the sequences of a seed. Each is the best of several candidates at hitting the bins that
 * earlier ones hit least. The coverage predictor decides that, not a run, so a sequence is the same
 * whichever others are run, and in whatever order. */
#ifndef LCDCOSIM_RANDOM_STEER_H
#define LCDCOSIM_RANDOM_STEER_H

#include "harness/random/generate.h"

/* The steering starts afresh after this many, so that a late sequence is quick to find. */
enum { STEER_ROUND = 1000 };

typedef struct {
    const random_scope_t *scope;
    uint32_t seed;
    uint64_t index; /* of the next sequence, from 0 */
    bin_set_t reachable;
    uint32_t hits[BIN_COUNT];
} steering_t;

typedef struct {
    recipe_t recipe;
    predicted_bins_t predicted;
} pick_t;

/* Sequences are numbered from 1. `scope` must outlast the steering. */
void steer_begin(steering_t *steering, const random_scope_t *scope, uint32_t seed, uint64_t first);

pick_t steer_next(steering_t *steering);

#endif
