/* From samples to edges, one line at a time, with the pulses that are too short told apart. */
#ifndef LCDCOSIM_CAPTURE_EDGES_H
#define LCDCOSIM_CAPTURE_EDGES_H

#include "harness/capture/channels.h"
#include "harness/capture/spool.h"

/* A shorter pulse that is no spike is a glitch: a chip may see it or not, so it is left out. */
enum { GLITCH_NS = 200, EDGE_QUEUE = 1024 };

/* An edge is a spool item whose value has these bits. */
enum {
    EDGE_SDA = 1 << 0,   /* else SCL: the line_t */
    EDGE_HIGH = 1 << 1,  /* the new level; of a spike, that it begins */
    EDGE_SPIKE = 1 << 2, /* the line leaves its level, or returns to it */
    EDGE_START = 1 << 3,
    EDGE_ACK = 1 << 4, /* SCL rises for an ACK clock of the board's, which showed this */
    EDGE_NACK = 1 << 5,
    EDGE_GLITCH = 1 << 6, /* never handed out */
};

typedef struct {
    spool_reader_t samples;
    uint32_t probes[LINE_COUNT];
    error_info_t *error;
    bool sampled[LINE_COUNT]; /* the levels at the queue's tail */
    bool levels[LINE_COUNT];  /* and at its head, spikes aside */
    int64_t moved_ns;
    bool stopped; /* the last edge was a STOP */
    bool opened;  /* or the START after one */
    bool ended;
    uint64_t head, tail;
    uint64_t unpaired[LINE_COUNT]; /* one past each line's last edge, unless that ended a spike */
    spool_item_t queue[EDGE_QUEUE];

    uint64_t spikes;
    uint64_t glitches; /* those that would have mattered */
    uint64_t skews;
    uint64_t common_ns; /* divides every interval */
} edges_t;

/* `samples` holds at least one. Sets `levels` to those of the first. */
void edges_open(edges_t *edges, const spool_t *samples, const uint32_t probes[LINE_COUNT],
                error_info_t *error);

/* False at the end, or with a fault. */
bool edges_next(edges_t *edges, spool_item_t *edge);

#endif
