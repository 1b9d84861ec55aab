/* Random numbers that are the same on every machine: SplitMix64.
 *
 * C leaves the order of operands and arguments open, so never draw twice in one expression, except
 * across &&, || or ?:. */
#ifndef LCDCOSIM_RANDOM_RNG_H
#define LCDCOSIM_RANDOM_RNG_H

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    uint64_t state;
} rng_t;

static inline uint64_t rng_next(rng_t *rng) {
    uint64_t value = rng->state += UINT64_C(0x9e3779b97f4a7c15);
    value = (value ^ value >> 30) * UINT64_C(0xbf58476d1ce4e5b9);
    value = (value ^ value >> 27) * UINT64_C(0x94d049bb133111eb);
    return value ^ value >> 31;
}

static inline uint32_t rng_below(rng_t *rng, uint32_t limit) {
    return (uint32_t)((rng_next(rng) >> 32) * limit >> 32);
}

static inline uint32_t rng_between(rng_t *rng, uint32_t least, uint32_t most) {
    return least + rng_below(rng, most - least + 1);
}

static inline bool rng_one_in(rng_t *rng, uint32_t count) {
    return rng_below(rng, count) == 0;
}

#endif
