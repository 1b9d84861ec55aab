/* Turns samples into edges of one line at a time, and marks or removes the pulses that are too
 * short. */
#ifndef LCDCOSIM_CAPTURE_EDGES_H
#define LCDCOSIM_CAPTURE_EDGES_H

#include "harness/capture/channels.h"
#include "harness/capture/spool.h"

/* A shorter pulse that is no spike is a glitch: a chip may see it or not, so it is left out. */
enum { GLITCH_NS = 200, EDGE_QUEUE = 1024 };

/* An edge is a spool item whose value has these bits. */
enum {
    EDGE_SDA = 1 << 0,   /* clear for SCL, so that the bit is a line_t */
    EDGE_HIGH = 1 << 1,  /* the new level; with EDGE_SPIKE, set where the spike begins */
    EDGE_SPIKE = 1 << 2, /* the line leaves its level, or returns to it */
    EDGE_START = 1 << 3,
    EDGE_ACK = 1 << 4, /* SCL rises for one of the board's ACK clocks, with this answer */
    EDGE_NACK = 1 << 5,
    EDGE_GLITCH = 1 << 6, /* used only inside edges.c */
};

typedef struct {
    spool_reader_t samples;
    uint32_t probes[LINE_COUNT];
    error_info_t *error;
    bool sampled[LINE_COUNT]; /* the levels at the queue's tail */
    bool levels[LINE_COUNT];  /* the levels at its head, not counting spikes */
    int64_t moved_ns;
    bool stopped; /* the last edge was a STOP */
    bool opened;  /* the last edge was a START that followed a STOP */
    bool ended;
    uint64_t head, tail;
    uint64_t unpaired[LINE_COUNT]; /* one past each line's last edge, unless that ended a spike */
    spool_item_t queue[EDGE_QUEUE];

    uint64_t spikes;
    uint64_t glitches; /* only those that a chip could have acted on */
    uint64_t skews;
    uint64_t common_ns; /* divides every interval */
} edges_t;

/* `samples` holds at least one. Sets `levels` to those of the first. */
void edges_open(edges_t *edges, const spool_t *samples, const uint32_t probes[LINE_COUNT],
                error_info_t *error);

/* Returns false at the end, or on an error. */
bool edges_next(edges_t *edges, spool_item_t *edge);

#endif
