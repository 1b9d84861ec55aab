#include "harness/capture/behaviour.h"

#include <stdlib.h>
#include <string.h>

#include "harness/base/memory.h"

/* Once the board has been addressed, this many changes are evidence enough. */
enum { ENOUGH_CHANGES = 1 << 20, BYTE_CLOCKS = 9 };

/* Two probes, read as if they were a bus. */
typedef struct {
    bool open;
    uint8_t address_byte;
    uint64_t rises;
    uint64_t whole_bytes; /* in transfers that ended where a byte did */
    uint64_t broken;      /* transfers that did not */
    bool addresses_board;
} pair_t;

typedef struct {
    const sample_sink_t *sink;
    bool board_seen;
    uint64_t prints[MAX_PROBES]; /* equal for probes that change at the same times */
    pair_t pairs[MAX_PROBES][MAX_PROBES];
} trial_t;

static uint32_t lowest(uint64_t set) {
    return (uint32_t)__builtin_ctzll(set);
}

static void end_transfer(trial_t *trial, pair_t *pair, bool whole) {
    if (pair->open && whole && pair->rises >= BYTE_CLOCKS) {
        pair->whole_bytes += pair->rises / BYTE_CLOCKS;
        pair->addresses_board |= address_set_has(trial->sink->addresses, pair->address_byte >> 1);
        trial->board_seen |= pair->addresses_board && pair->whole_bytes > pair->broken;
    } else {
        pair->broken += pair->open;
    }
    pair->rises = 0;
}

static void take_change(trial_t *trial, uint64_t before, uint64_t after) {
    const uint64_t *may_be = trial->sink->probes.may_be;
    for (uint64_t rose = ~before & after & may_be[LINE_SCL]; rose != 0; rose &= rose - 1) {
        for (uint64_t data = may_be[LINE_SDA]; data != 0; data &= data - 1) {
            pair_t *pair = &trial->pairs[lowest(rose)][lowest(data)];
            if (pair->rises++ < 8) {
                pair->address_byte =
                    (uint8_t)(2U * pair->address_byte | (after >> lowest(data) & 1));
            }
        }
    }
    for (uint64_t moved = (before ^ after) & may_be[LINE_SDA]; moved != 0; moved &= moved - 1) {
        for (uint64_t high = before & after & may_be[LINE_SCL]; high != 0; high &= high - 1) {
            pair_t *pair = &trial->pairs[lowest(high)][lowest(moved)];
            end_transfer(trial, pair, pair->rises % BYTE_CLOCKS == 1);
            pair->open = !(after >> lowest(moved) & 1);
        }
    }
}

/* A pulse that the input filters would remove is passed over, with the edge that ends it. */
static void watch(trial_t *trial) {
    const spool_t *samples = &trial->sink->samples;
    spool_reader_t reader;
    spool_rewind(&reader, samples);
    spool_next(&reader, trial->sink->error);
    spool_item_t last = reader.item;
    uint64_t settled = last.value;
    while (!(trial->board_seen && samples->count - reader.left > ENOUGH_CHANGES) &&
           spool_next(&reader, trial->sink->error)) {
        uint64_t moved = last.value ^ reader.item.value;
        bool brief = reader.item.time_ns - last.time_ns <= LCD_SPIKE_NS;
        uint64_t spikes = brief ? moved & (settled ^ last.value) : 0;
        take_change(trial, settled, last.value ^ spikes);
        settled = last.value ^ spikes;
        last = reader.item;
        for (; moved != 0; moved &= moved - 1) {
            uint64_t *print = &trial->prints[lowest(moved)];
            *print = *print * 1000003 + (uint64_t)last.time_ns;
        }
    }
    take_change(trial, settled, last.value);
}

/* 0 for no bus, 1 for a bus, 2 for a bus with the board on it. */
static uint32_t merit(trial_t *trial, pair_t *pair) {
    /* A transfer that the end cuts short proves little: any slow signal beside a clock is one. */
    if (address_set_has(trial->sink->addresses, pair->address_byte >> 1)) {
        end_transfer(trial, pair, true);
    }
    return pair->whole_bytes > pair->broken ? 1U + pair->addresses_board : 0;
}

/* One net, dumped at two places in a hierarchy. */
static bool same_net(const trial_t *trial, uint32_t one, uint32_t other) {
    const channel_t *items = trial->sink->probes.items;
    return trial->prints[one] == trial->prints[other] &&
           strcmp(items[one].name + items[one].leaf, items[other].name + items[other].leaf) == 0;
}

/* Returns what stands in the way, or NULL. */
static const char *judge(trial_t *trial, uint32_t lines[LINE_COUNT]) {
    uint32_t count = trial->sink->probes.count;
    uint32_t best = 0;
    bool tied = false;
    for (uint32_t scl = 0; scl < count; scl++) {
        for (uint32_t sda = 0; sda < count; sda++) {
            uint32_t next = merit(trial, &trial->pairs[scl][sda]);
            if (next > best) {
                best = next;
                tied = false;
                lines[LINE_SCL] = scl;
                lines[LINE_SDA] = sda;
            } else if (next == best && best > 0) {
                tied |= !same_net(trial, scl, lines[LINE_SCL]) ||
                        !same_net(trial, sda, lines[LINE_SDA]);
            }
        }
    }
    return best == 0 ? "no two channels behave as an I2C bus"
           : tied    ? "more than one pair of channels behaves as an I2C bus"
                     : NULL;
}

/* A probe that alone may be one line is not the other. */
static bool settled_by_name(const probes_t *probes, uint32_t lines[LINE_COUNT]) {
    for (line_t line = 0; line < LINE_COUNT && probes->count == LINE_COUNT; line++) {
        if (__builtin_popcountll(probes->may_be[line]) == 1) {
            lines[line] = lowest(probes->may_be[line]);
            lines[!line] = !lines[line];
            return true;
        }
    }
    return false;
}

bool behaviour_find(const sample_sink_t *sink, uint32_t lines[LINE_COUNT]) {
    const probes_t *probes = &sink->probes;
    if (settled_by_name(probes, lines)) {
        return true;
    }
    trial_t *trial = memory_new(1, sizeof *trial);
    trial->sink = sink;
    watch(trial);
    const char *obstacle = judge(trial, lines);
    free(trial);
    error_info_t cause = {0};
    if (obstacle != NULL) {
        channels_ask(probes->items, probes->count, probes->count, obstacle, &cause);
        sink_fail(sink, "%s", cause.message);
    }
    return sink->error->status == STATUS_PASS;
}
