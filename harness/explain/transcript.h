/* Writes transfers one at a time: to the listing that `explain` prints, and to a vector. */
#ifndef LCDCOSIM_EXPLAIN_TRANSCRIPT_H
#define LCDCOSIM_EXPLAIN_TRANSCRIPT_H

#include <stdio.h>

#include "harness/base/board.h"
#include "harness/bench/monitor.h"

typedef struct {
    FILE *out;
    uint32_t data_count; /* bytes waiting to share a line */
    uint8_t data[8];
    char data_ack;
    description_t data_meaning;
} listing_t;

/* `file` is NULL for the input itself. */
void listing_begin(listing_t *listing, int64_t time_ns, const char *file, uint64_t line,
                   bool repeated);

/* `bus` belongs to a device at the transfer's address, if there is one. */
void listing_byte(listing_t *listing, const lcd_bus_t *bus, char ack);

/* The columns in which the RAM differs from `before`, if any. */
void listing_ram(listing_t *listing, const lcd_controller_t *controller, const lcd_ram_t *before);
void listing_warning(listing_t *listing, const char *rule, const char *message);
void listing_flush(listing_t *listing);

/* How a transfer ended. */
typedef struct {
    uint64_t idle_ns; /* before its START */
    bool stopped;
    bool ours;
    uint32_t loose_bits; /* after its last whole byte */
    uint8_t shift;       /* holds those bits, with the last in bit 0 */
} ending_t;

void script_begin(FILE *out, const board_t *board);
void script_transfer(FILE *out, const monitor_t *transfer, const ending_t *ending);
void script_end(FILE *out);

#endif
