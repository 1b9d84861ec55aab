#include "rest.h"

#include <stdlib.h>
#include <string.h>

/* Each copy and comparison is paid for out of a credit. An evaluated clock earns 1, and a skipped
 * one earns its whole cost, so a design that never rests loses about 1 / CLOCK_COST of its time. */
enum { CLOCK_COST = 32, LEAST_PRICE = 8, BYTES_PER_PRICE = 64, MOST_SAVED_PRICES = 256 };

/* A design that is awake for this many clocks with steady inputs is examined. The wait grows by
 * the factor each time. */
enum { EXAMINE_CLOCKS = 200, EXAMINE_FACTOR = 16 };

static uint64_t least(uint64_t a, uint64_t b) {
    return a < b ? a : b;
}

static uint64_t most(uint64_t a, uint64_t b) {
    return a > b ? a : b;
}

void rest_open(rest_t *rest, link_snapshot_t snapshot, const link_setup_t *setup) {
    *rest = (rest_t){.snapshot = snapshot,
                     .setup = setup,
                     .examine_after = EXAMINE_CLOCKS,
                     .cause = rest->settling,
                     .price = LEAST_PRICE + snapshot.size / BYTES_PER_PRICE};
    rest->credit = MOST_SAVED_PRICES * rest->price;
    rest_disable(rest);
    if (setup->skip) {
        rest->snapshot.before = malloc(snapshot.size);
        rest->snapshot.compared = malloc(snapshot.size);
        if (rest->snapshot.before == NULL || rest->snapshot.compared == NULL) {
            abort();
        }
        memset(rest->snapshot.compared, UINT8_MAX, snapshot.size);
        rest->enabled = true;
    }
}

void rest_close(rest_t *rest) {
    free(rest->snapshot.before);
    free(rest->snapshot.compared);
}

/* The first copy should come just as the design has settled. */
static void learn(rest_t *rest, bool too_early) {
    if (too_early ? *rest->cause < UINT8_MAX : *rest->cause > 0) {
        *rest->cause = (uint8_t)(*rest->cause + (too_early ? 1 : -1));
    }
}

void rest_restart(rest_t *rest, uint32_t moved, uint32_t inputs, uint64_t skipped) {
    if (!rest->enabled) {
        return;
    }
    if (rest->copies > 0) {
        learn(rest, true);
    }
    uint32_t pin = (uint32_t)__builtin_ctz(moved);
    rest->cause = &rest->settling[(2 * pin + (inputs >> pin & 1)) % REST_CAUSES];
    rest->credit += CLOCK_COST * least(skipped, UINT32_MAX);
    rest->copies = 0;
    rest->woken_at = rest->clocks;
    rest->next_copy = rest->clocks + 1 + *rest->cause / 4;
    rest->snapshot.inputs = (uint16_t)inputs;
    rest_forget(rest);
}

static uint64_t word_at(const uint8_t *bytes, uint32_t offset) {
    uint64_t word;
    memcpy(&word, bytes + offset, sizeof word);
    return word;
}

/* Moves the witness to a byte that differs, if there is one. */
static bool is_unchanged(rest_t *rest) {
    const link_snapshot_t *snapshot = &rest->snapshot;
    if (!snapshot->partial && memcmp(snapshot->now, snapshot->before, snapshot->size) == 0) {
        return true;
    }
    for (uint32_t offset = 0; offset < snapshot->size; offset += sizeof(uint64_t)) {
        if (((word_at(snapshot->now, offset) ^ word_at(snapshot->before, offset)) &
             word_at(snapshot->compared, offset)) != 0) {
            while (snapshot->now[offset] == snapshot->before[offset] ||
                   snapshot->compared[offset] == 0) {
                offset++;
            }
            rest->witness_offset = offset;
            return false;
        }
    }
    return true;
}

static void watch_witness(rest_t *rest) {
    rest->witness = rest->snapshot.now + rest->witness_offset;
    rest->expected = rest->snapshot.before[rest->witness_offset];
}

/* Copies grow rarer, so that a state that repeats only after many clocks is found too. */
static void copy(rest_t *rest, uint64_t prints) {
    uint64_t awake = rest->clocks - rest->woken_at;
    if (awake >= rest->examine_after && rest->copies > 0 &&
        (rest->snapshot.inputs & LINK_RST_N) != 0) {
        rest->examine_after = awake * EXAMINE_FACTOR;
        rest->setup->examine(rest->setup->examiner, &rest->snapshot);
        rest->witness_offset = 0;
    }
    memcpy(rest->snapshot.before, rest->snapshot.now, rest->snapshot.size);
    watch_witness(rest);
    rest->credit -= rest->price;
    rest->copied_at = rest->clocks;
    rest->prints_at_copy = prints;
    rest->next_copy = rest->clocks + most(rest->period, 1 + least(awake, 1U << rest->copies) / 4);
    rest->copies += rest->copies < 31;
}

bool rest_look(rest_t *rest, uint64_t prints) {
    rest->credit =
        least(rest->credit + rest->clocks - rest->credited_at, MOST_SAVED_PRICES * rest->price);
    rest->credited_at = rest->clocks;
    if (*rest->witness == rest->expected) {
        rest_forget(rest);
        if (prints == rest->prints_at_copy && rest->credit >= rest->price) {
            rest->credit -= rest->price;
            if (is_unchanged(rest)) {
                rest->period = rest->clocks - rest->copied_at;
                learn(rest, rest->copies > 1);
                rest->copies = 0;
                return true;
            }
            watch_witness(rest);
        }
    }
    if (rest->clocks >= rest->next_copy) {
        if (rest->credit >= 2 * rest->price) {
            copy(rest, prints);
        } else {
            rest->next_copy = rest->clocks + 2 * rest->price - rest->credit;
        }
    }
    return false;
}
