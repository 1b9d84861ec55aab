#include "harness/capture/edges.h"

#include "model/part.h"

enum {
    LEAD_NS = 250,       /* how far SDA is moved ahead of an edge of SCL in its own sample */
    START_LEAD_NS = 600, /* t_HD;STA */
    SURELY_FREE_NS = 100000,
    LOOK_AHEAD_NS = GLITCH_NS + LCD_SPIKE_NS,
};

static spool_item_t *queued(edges_t *edges, uint64_t place) {
    return &edges->queue[place % EDGE_QUEUE];
}

static bool sampled_level(const edges_t *edges, line_t line) {
    return edges->samples.item.value >> edges->probes[line] & 1;
}

void edges_open(edges_t *edges, const spool_t *samples, const uint32_t probes[LINE_COUNT],
                error_info_t *error) {
    *edges = (edges_t){.probes = {probes[LINE_SCL], probes[LINE_SDA]}, .error = error};
    spool_rewind(&edges->samples, samples);
    edges->ended = !spool_next(&edges->samples, error);
    edges->moved_ns = edges->samples.item.time_ns;
    for (line_t line = 0; line < LINE_COUNT; line++) {
        edges->levels[line] = edges->sampled[line] = sampled_level(edges, line);
    }
}

static void push(edges_t *edges, line_t line, int64_t time_ns) {
    bool level = edges->sampled[line] = !edges->sampled[line];
    spool_item_t edge = {time_ns, edges->samples.item.line, line | (level ? EDGE_HIGH : 0U)};
    spool_item_t *previous = queued(edges, edges->unpaired[line] - 1);
    if (edges->unpaired[line] > edges->head && time_ns - previous->time_ns <= LCD_SPIKE_NS) {
        previous->value = line | EDGE_SPIKE | EDGE_HIGH;
        edge.value = line | EDGE_SPIKE;
        edges->spikes++;
    }
    *queued(edges, edges->tail++) = edge;
    edges->unpaired[line] = edge.value & EDGE_SPIKE ? 0 : edges->tail;
    edges->opened = line == LINE_SDA && (edges->stopped || edges->tail == 1);
    edges->stopped = line == LINE_SDA && level && edges->sampled[LINE_SCL];
}

static uint64_t common_divisor(uint64_t a, uint64_t b) {
    return b == 0 ? a : common_divisor(b, a % b);
}

/* An analyser may see a slow fall of SCL after the change of SDA that followed it. No START or STOP
 * is that close, so the change is taken back, to be made again in the sample of the fall. */
static void undo_skew(edges_t *edges, int64_t gap_ns) {
    bool scl_falls = edges->sampled[LINE_SCL] && !sampled_level(edges, LINE_SCL);
    if (scl_falls && gap_ns < GLITCH_NS && edges->unpaired[LINE_SDA] == edges->tail &&
        edges->tail > edges->head && !edges->opened &&
        !(queued(edges, edges->tail - 1)->value & EDGE_GLITCH)) {
        edges->tail--;
        edges->sampled[LINE_SDA] = !edges->sampled[LINE_SDA];
        edges->unpaired[LINE_SDA] = 0;
        edges->stopped = false;
        edges->skews += gap_ns > 0;
    }
}

/* When both lines move in one sample, SDA is taken to move while SCL is low. The exception is a
 * free bus, on which both can fall only as a START. */
static void take_sample(edges_t *edges) {
    int64_t time_ns = edges->samples.item.time_ns;
    int64_t gap_ns = time_ns - edges->moved_ns;
    undo_skew(edges, gap_ns);
    bool scl_moves = sampled_level(edges, LINE_SCL) != edges->sampled[LINE_SCL];
    bool sda_moves = sampled_level(edges, LINE_SDA) != edges->sampled[LINE_SDA];
    if (!scl_moves && !sda_moves) {
        return;
    }
    bool is_free = edges->stopped ||
                   (edges->tail == 0 && edges->sampled[LINE_SDA] && gap_ns >= SURELY_FREE_NS);
    if (scl_moves && sda_moves && (is_free || !edges->sampled[LINE_SCL])) {
        int64_t lead_ns = edges->sampled[LINE_SCL] ? START_LEAD_NS : LEAD_NS;
        push(edges, LINE_SDA, time_ns - (gap_ns / 2 < lead_ns ? gap_ns / 2 : lead_ns));
        sda_moves = false;
    }
    if (scl_moves) {
        push(edges, LINE_SCL, time_ns);
    }
    if (sda_moves) {
        push(edges, LINE_SDA, time_ns);
    }
    edges->common_ns = common_divisor((uint64_t)gap_ns, edges->common_ns);
    edges->moved_ns = time_ns;
}

/* Reads on until the edge at the head can be told from the start of a pulse. */
static bool fill(edges_t *edges) {
    while (!edges->ended && edges->tail - edges->head < EDGE_QUEUE - LINE_COUNT &&
           (edges->head == edges->tail ||
            edges->moved_ns - queued(edges, edges->head)->time_ns <= LOOK_AHEAD_NS)) {
        edges->ended = !spool_next(&edges->samples, edges->error);
        take_sample(edges);
    }
    return edges->head < edges->tail;
}

/* Whether this edge starts a glitch that matters. A pulse of SDA does not matter while SCL stays
 * low. */
static bool begins_glitch(edges_t *edges, const spool_item_t *edge) {
    bool matters = !(edge->value & EDGE_SDA) || edges->levels[LINE_SCL];
    for (uint64_t place = edges->head; place < edges->tail; place++) {
        spool_item_t *later = queued(edges, place);
        if (later->time_ns - edge->time_ns >= GLITCH_NS) {
            break;
        }
        if (later->value & (EDGE_SPIKE | EDGE_GLITCH)) {
            continue;
        }
        if ((later->value ^ edge->value) & EDGE_SDA) {
            matters = true;
        } else {
            later->value |= matters ? EDGE_GLITCH : 0U;
            edges->glitches += matters;
            return matters;
        }
    }
    return false;
}

bool edges_next(edges_t *edges, spool_item_t *edge) {
    while (fill(edges)) {
        *edge = *queued(edges, edges->head++);
        if (edge->value & EDGE_SPIKE) {
            return true;
        }
        if (!(edge->value & EDGE_GLITCH) && !begins_glitch(edges, edge)) {
            edges->levels[edge->value & EDGE_SDA] = edge->value & EDGE_HIGH;
            return true;
        }
    }
    return false;
}
