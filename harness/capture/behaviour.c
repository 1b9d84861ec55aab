#include "harness/capture/behaviour.h"

#include <stdlib.h>
#include <string.h>

#include "harness/base/memory.h"

/* Once the board has been addressed, this many changes are evidence enough. */
enum { ENOUGH_CHANGES = 1 << 20, BYTE_CLOCKS = 9 };

/* What two probes look like when they are decoded as SCL and SDA. */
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
    uint64_t fingerprints[MAX_PROBES]; /* equal for probes that change at the same times */
    pair_t pairs[MAX_PROBES][MAX_PROBES];
} bus_search_t;

static uint32_t lowest(uint64_t set) {
    return (uint32_t)__builtin_ctzll(set);
}

static void end_transfer(bus_search_t *search, pair_t *pair, bool whole) {
    if (pair->open && whole && pair->rises >= BYTE_CLOCKS) {
        pair->whole_bytes += pair->rises / BYTE_CLOCKS;
        pair->addresses_board |= address_set_has(search->sink->addresses, pair->address_byte >> 1);
        search->board_seen |= pair->addresses_board && pair->whole_bytes > pair->broken;
    } else {
        pair->broken += pair->open;
    }
    pair->rises = 0;
}

static void take_change(bus_search_t *search, uint64_t before, uint64_t after) {
    const uint64_t *may_be = search->sink->probes.may_be;
    for (uint64_t rose = ~before & after & may_be[LINE_SCL]; rose != 0; rose &= rose - 1) {
        for (uint64_t data = may_be[LINE_SDA]; data != 0; data &= data - 1) {
            pair_t *pair = &search->pairs[lowest(rose)][lowest(data)];
            if (pair->rises++ < 8) {
                pair->address_byte =
                    (uint8_t)(2U * pair->address_byte | (after >> lowest(data) & 1));
            }
        }
    }
    for (uint64_t moved = (before ^ after) & may_be[LINE_SDA]; moved != 0; moved &= moved - 1) {
        for (uint64_t high = before & after & may_be[LINE_SCL]; high != 0; high &= high - 1) {
            pair_t *pair = &search->pairs[lowest(high)][lowest(moved)];
            end_transfer(search, pair, pair->rises % BYTE_CLOCKS == 1);
            pair->open = !(after >> lowest(moved) & 1);
        }
    }
}

/* Decodes the samples with every pair of probes. It skips both edges of a pulse that the input
 * filters would remove. */
static void scan_samples(bus_search_t *search) {
    const spool_t *samples = &search->sink->samples;
    spool_reader_t reader;
    spool_rewind(&reader, samples);
    spool_next(&reader, search->sink->error);
    spool_item_t last = reader.item;
    uint64_t settled = last.value;
    while (!(search->board_seen && samples->count - reader.left > ENOUGH_CHANGES) &&
           spool_next(&reader, search->sink->error)) {
        uint64_t moved = last.value ^ reader.item.value;
        bool brief = reader.item.time_ns - last.time_ns <= LCD_SPIKE_NS;
        uint64_t spikes = brief ? moved & (settled ^ last.value) : 0;
        take_change(search, settled, last.value ^ spikes);
        settled = last.value ^ spikes;
        last = reader.item;
        for (; moved != 0; moved &= moved - 1) {
            uint64_t *fingerprint = &search->fingerprints[lowest(moved)];
            *fingerprint = *fingerprint * 1000003 + (uint64_t)last.time_ns;
        }
    }
    take_change(search, settled, last.value);
}

/* 0 for no bus, 1 for a bus, 2 for a bus with the board on it. */
static uint32_t score_pair(bus_search_t *search, pair_t *pair) {
    /* Any slow signal beside a clock looks like a transfer that never ends. So one that is still
     * open at the end counts only if it has the board's address. */
    if (address_set_has(search->sink->addresses, pair->address_byte >> 1)) {
        end_transfer(search, pair, true);
    }
    return pair->whole_bytes > pair->broken ? 1U + pair->addresses_board : 0;
}

/* Whether two probes are one net, dumped at two places in a hierarchy. */
static bool same_net(const bus_search_t *search, uint32_t one, uint32_t other) {
    const channel_t *items = search->sink->probes.items;
    return search->fingerprints[one] == search->fingerprints[other] &&
           strcmp(items[one].name + items[one].leaf, items[other].name + items[other].leaf) == 0;
}

/* Picks the best pair. Returns NULL, or the reason why there is no single best one. */
static const char *choose_pair(bus_search_t *search, uint32_t lines[LINE_COUNT]) {
    uint32_t count = search->sink->probes.count;
    uint32_t best = 0;
    bool tied = false;
    for (uint32_t scl = 0; scl < count; scl++) {
        for (uint32_t sda = 0; sda < count; sda++) {
            uint32_t next = score_pair(search, &search->pairs[scl][sda]);
            if (next > best) {
                best = next;
                tied = false;
                lines[LINE_SCL] = scl;
                lines[LINE_SDA] = sda;
            } else if (next == best && best > 0) {
                tied |= !same_net(search, scl, lines[LINE_SCL]) ||
                        !same_net(search, sda, lines[LINE_SDA]);
            }
        }
    }
    return best == 0 ? "no two channels behave as an I2C bus"
           : tied    ? "more than one pair of channels behaves as an I2C bus"
                     : NULL;
}

/* If there are only two probes and the name of one settles its line, the other has the other
 * line. */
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
    bus_search_t *search = memory_new(1, sizeof *search);
    search->sink = sink;
    scan_samples(search);
    const char *obstacle = choose_pair(search, lines);
    free(search);
    error_info_t cause = {0};
    if (obstacle != NULL) {
        channels_ask(probes->items, probes->count, probes->count, obstacle, &cause);
        sink_fail(sink, "%s", cause.message);
    }
    return sink->error->status == STATUS_PASS;
}
