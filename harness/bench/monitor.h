/* Follows the traffic: lists the transfers, and warns of what is not portable between chips. */
#ifndef LCDCOSIM_BENCH_MONITOR_H
#define LCDCOSIM_BENCH_MONITOR_H

#include <stdio.h>

#include "harness/base/board.h"
#include "harness/bench/describe.h"
#include "model/inspect.h"

/* `rule` is the name of a rule or of an open choice. */
typedef void monitor_listener_t(void *context, const char *rule, const char *message);

typedef struct {
    monitor_listener_t *warn;
    void *context;
    FILE *transfers; /* gets a line of JSON for each; may be NULL */

    /* The present transfer, or the last: the address byte, then the others. */
    uint8_t *bytes;
    char *acks;
    size_t count, byte_capacity, ack_capacity;
    bool open;
    bool ack_was_free; /* the model allowed both answers to one of its bytes */
    uint32_t last_event;
    bool addressed[128];
} monitor_t;

/* Handles the events just taken from a device's bus. Every device sees the same transfers, so they
 * are listed only for the device that is `first`. */
void monitor_take(monitor_t *monitor, const lcd_bus_t *bus, uint32_t events, bool first);

/* The ACKs of the present or last transfer. */
const char *monitor_acks(const monitor_t *monitor);

/* The latest event, as the device of `bus` understood it. */
description_t monitor_decoded(const monitor_t *monitor, const lcd_bus_t *bus);

/* Such as "byte 3 (display data, 1:3, pointer 0)"; empty on an idle bus. */
description_t monitor_place(const monitor_t *monitor, const lcd_bus_t *bus);

/* Sets an error unless some transfer addressed the board, since a capture of another bus tests
 * nothing. */
void monitor_require_traffic(const monitor_t *monitor, const board_t *board, const char *name,
                             error_info_t *error);

/* Combines this device's legal ACK for the last byte with that of the `others`. The line is a wired
 * AND, so one device's pull is enough. */
lcd_bit_t monitor_legal_ack(lcd_bit_t others, const lcd_bus_t *bus);

/* Warns if a capture shows an ACK, or none, where no legal chip does. */
void monitor_compare_captured(const monitor_t *monitor, lcd_bit_t legal, bool acknowledged);

/* Lists a transfer that is still open, and from then on neither lists nor warns. */
void monitor_stop(monitor_t *monitor);

/* Lists a transfer that is still open, and frees what the monitor holds. */
void monitor_close(monitor_t *monitor);

#endif
