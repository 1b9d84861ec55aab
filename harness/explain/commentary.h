/* Turns the events of the devices' buses into the listing, the vector and the warnings. */
#ifndef LCDCOSIM_EXPLAIN_COMMENTARY_H
#define LCDCOSIM_EXPLAIN_COMMENTARY_H

#include "harness/explain/explain.h"
#include "harness/explain/transcript.h"

typedef struct {
    board_t board;
    lcd_bus_t buses[BOARD_MAX_DEVICES];
    lcd_ram_t ram_at_start[BOARD_MAX_DEVICES];
    monitor_t monitor;
    listing_t listing;
    FILE *vector;
    run_result_t *result; /* gets the warnings */

    int64_t time_ns;  /* on a capture's own clock, or else counted from power-on */
    const char *file; /* NULL for the input itself */
    uint64_t line;
    /* A transfer that starts before this may fall into the reset. */
    int64_t reset_ends_ns;
    enum { ACK_NOT_CAPTURED, ACK_CAPTURED, NACK_CAPTURED } captured;

    ending_t ending;
    int64_t start_ns;
    int64_t stop_ns; /* INT64_MAX before the first STOP */
    bool busy;       /* between a START and a STOP */
    bool repeated;
    uint64_t transfer_count;
} commentary_t;

void commentary_init(commentary_t *commentary, const board_t *board, const lcd_choices_t *choices,
                     const explain_outputs_t *outputs);

/* Takes the events of all the buses. A START or STOP clears the count of bits, so the caller gives
 * `rises` and `shift` of the first bus from before the events. */
void commentary_take(commentary_t *commentary, uint32_t rises, uint8_t shift);
void commentary_warn(commentary_t *commentary, const char *rule, const char *message);

/* Ends a transfer that is still open. */
void commentary_finish(commentary_t *commentary);

#endif
