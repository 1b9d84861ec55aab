/* Decoded I2C tables. Their rows become events (table_rows.c), and the events a waveform with the
 * table's ACKs in it (table_wave.c), which then goes the way of any other capture. */
#ifndef LCDCOSIM_CAPTURE_TABLE_H
#define LCDCOSIM_CAPTURE_TABLE_H

#include "harness/capture/csv_reader.h"
#include "harness/capture/table_byte.h"

enum { MAX_ANALYSERS = 64 };

typedef enum {
    EVENT_START,
    EVENT_STOP,
    EVENT_ADDRESS, /* with a STOP and a START before it, unless the row before was a START */
    EVENT_DATA,
    EVENT_ADDRESSED_DATA, /* the table has no rows for acknowledged addresses */
} event_kind_t;

typedef enum { ANSWER_ACK, ANSWER_NACK, ANSWER_MISSING } answer_t;

/* Fits the value of a spool item. */
typedef struct {
    uint8_t kind;   /* event_kind_t */
    uint8_t answer; /* answer_t */
    table_byte_t address, data;
    uint8_t analyser;
    bool read : 1;
    bool new_packet : 1;
} event_t;

typedef struct {
    sample_sink_t *sink;
    spool_t events;
    table_radix_t radix;
    bool seven_bits;  /* the dialect never shows the R/W bit in an address */
    bool has_packets; /* the Packet ID changes */
    bool has_stops;
    uint8_t analyser_count;
} table_t;

/* Whether the line that the CSV reader has just split is the header of a table. */
bool table_is_header(const csv_reader_t *reader);
bool table_read(csv_reader_t *reader);

bool table_make_wave(const table_t *table);

#endif
