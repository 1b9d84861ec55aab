#include "harness/random/steer.h"

#include <string.h>

#include "harness/random/rng.h"

enum { CANDIDATES = 8, BLINK_CANDIDATES = 64, BLINK_EVERY = 100, BLINK_OFFSET = 49 };

/* This is added to each duration, or the shortest sequence would win whatever it covered. */
enum { OVERHEAD_US = 10000 };

void steer_begin(steering_t *steering, const random_scope_t *scope, uint32_t seed, uint64_t first) {
    *steering = (steering_t){.scope = scope,
                             .seed = seed,
                             .index = (first - 1) / STEER_ROUND * STEER_ROUND,
                             .reachable = bins_reachable(scope)};
    while (steering->index + 1 < first) {
        steer_next(steering);
    }
}

/* Watching a blink period takes as long as 10 to 40 other sequences, so few sequences do it. */
static uint8_t blink_rate_at(uint64_t index) {
    static const uint8_t rates[STEER_ROUND / BLINK_EVERY] = {1, 1, 2, 1, 3, 1, 1, 1, 1, 1};
    return index % BLINK_EVERY == BLINK_OFFSET ? rates[index % STEER_ROUND / BLINK_EVERY] : 0;
}

/* The score is computed in integers, so that every machine picks the same sequence. */
static uint64_t score(const steering_t *steering, const predicted_bins_t *predicted,
                      uint32_t devices) {
    uint64_t gain = 0;
    for (bin_t bin = 0; bin < BIN_COUNT; bin++) {
        if (bin_set_has(&predicted->bins, bin) && bin_set_has(&steering->reachable, bin)) {
            uint64_t hits = steering->hits[bin] + 1;
            gain += (UINT64_C(1) << 50) / (hits * hits);
        }
    }
    return gain / ((predicted->duration_us + OVERHEAD_US) * (devices + 1));
}

pick_t steer_next(steering_t *steering) {
    if (steering->index % STEER_ROUND == 0) {
        memset(steering->hits, 0, sizeof steering->hits);
    }
    rng_t rng = {steering->seed};
    rng.state = rng_next(&rng) ^ steering->index;
    rng.state = rng_next(&rng);
    uint8_t blink_rate = blink_rate_at(steering->index++);
    pick_t best = {0};
    uint64_t best_score = 0;
    for (uint32_t i = 0; i < (blink_rate > 0 ? BLINK_CANDIDATES : CANDIDATES); i++) {
        sequence_t sequence;
        pick_t pick = {.recipe = {rng_next(&rng), blink_rate}};
        pick.predicted = generate_sequence(&sequence, steering->scope, pick.recipe);
        uint64_t its_score = score(steering, &pick.predicted, sequence.board.device_count);
        if (i == 0 || its_score > best_score) {
            best = pick;
            best_score = its_score;
        }
    }
    for (bin_t bin = 0; bin < BIN_COUNT; bin++) {
        steering->hits[bin] += bin_set_has(&best.predicted.bins, bin);
    }
    return best;
}
