#include "harness/capture/idle.h"

#include <inttypes.h>

#include "harness/base/memory.h"
#include "harness/base/units.h"

/* The idle time that a capture may keep by default. */
#define BUDGET_NS (5 * NS_PER_S)

/* A gap of this length meets every minimum time of a 100 kHz bus. */
enum { LEGAL_GAP_NS = 5000 };

/* A limit on the length of gaps, and how much it would cut. */
typedef struct {
    uint64_t gap_ns;
    uint64_t cut_ns;
    uint64_t gaps_cut;
} limit_t;

static void take_gap(limit_t *limits, size_t count, uint64_t gap_ns) {
    for (limit_t *limit = limits; limit < limits + count && gap_ns > limit->gap_ns; limit++) {
        limit->cut_ns += gap_ns - limit->gap_ns;
        limit->gaps_cut++;
    }
}

/* `limits` are in rising order. */
static bool measure(const decoded_capture_t *decoded, limit_t *limits, size_t count,
                    error_info_t *error) {
    spool_reader_t reader;
    int64_t last_ns = decoded->facts.first_ns;
    for (spool_rewind(&reader, &decoded->edges); spool_next(&reader, error);) {
        take_gap(limits, count, (uint64_t)(reader.item.time_ns - last_ns));
        last_ns = reader.item.time_ns;
    }
    take_gap(limits, count, (uint64_t)(decoded->facts.last_ns - last_ns));
    return error->status == STATUS_PASS;
}

bool idle_plan(decoded_capture_t *decoded, const capture_options_t *options, error_info_t *error) {
    limit_t limits[] = {{.gap_ns = 100 * NS_PER_US}, {.gap_ns = NS_PER_MS},
                        {.gap_ns = 10 * NS_PER_MS},  {.gap_ns = 100 * NS_PER_MS},
                        {.gap_ns = NS_PER_S},        {.gap_ns = UINT64_MAX}};
    size_t count = 1;
    if (options->verbatim) {
        limits[0].gap_ns = CAPTURE_KEEP_IDLE;
    } else if (!decoded->addressed) {
        limits[0].gap_ns = LEGAL_GAP_NS; /* it is replayed only to list its transfers */
    } else if (options->max_idle_ns > 0) {
        limits[0].gap_ns = options->max_idle_ns;
    } else {
        count = COUNT_OF(limits);
    }
    if (!measure(decoded, limits, count, error)) {
        return false;
    }
    const limit_t *limit = &limits[count - 1];
    while (limits[0].cut_ns - limit->cut_ns > BUDGET_NS) {
        limit--;
    }
    capture_facts_t *facts = &decoded->facts;
    uint64_t length_ns = (uint64_t)(facts->last_ns - facts->first_ns);
    facts->idle_cut_ns = limit->cut_ns;
    decoded->gap_ns = limit->gap_ns;
    decoded->total_ns = length_ns - limit->cut_ns;
    if (decoded->addressed && limit->gaps_cut > 0) {
        capture_warn(facts, "capture-idle",
                     "idle gaps are shortened to %g ms (%" PRIu64 " of them), so %g s of capture "
                     "play in %g s; --max-idle keep plays them in full",
                     (double)limit->gap_ns / 1e6, limit->gaps_cut, (double)length_ns / 1e9,
                     (double)decoded->total_ns / 1e9);
    }
    return true;
}
