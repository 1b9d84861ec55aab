/* Finds the header of a CSV file below any comments and titles, and tells from it whether the file
 * holds samples or a decoded table. */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "harness/base/memory.h"
#include "harness/capture/csv_samples.h"
#include "harness/capture/quantity.h"
#include "harness/capture/table.h"

enum { MAX_TITLE_LINES = 100 };

/* The comma is last, since it may also be a decimal point. */
static const char separators[] = "\t;|,";

/* sigrok and DSView give the sample rate and the channels in comments, which a spreadsheet may have
 * quoted and padded. */
static void read_comment(csv_reader_t *reader) {
    char *text = memory_format("%s", reader->line.chars);
    for (size_t end = strlen(text); end > 0 && strchr(" \t;|,\"", text[end - 1]); end--) {
        text[end - 1] = '\0';
    }
    const char *colon = strchr(text, ':');
    reader->by_sigrok |= strstr(text, "by libsigrok") != NULL;
    if (colon != NULL && (strcasestr(text, "samplerate") || strcasestr(text, "sample rate"))) {
        quantity_rate(colon + 1 + strspn(colon + 1, " "), &reader->stated_hz);
    } else if (colon != NULL && strcasestr(text, "Channels (") != NULL) {
        free(reader->stated_channels);
        reader->stated_channels = memory_format("%s", colon + 1);
    }
    free(text);
}

/* Whether the row begins with two numbers. */
static bool holds_samples(const csv_reader_t *reader) {
    size_t numbers = 0;
    for (size_t i = 0; i < reader->count && numbers < 2; i++) {
        long double number = 0;
        if (*reader->cells[i] != '\0' && !quantity_time(reader->cells[i], 1, &number)) {
            return false;
        }
        numbers += *reader->cells[i] != '\0';
    }
    return numbers == 2;
}

/* Whether the row is 0, 1, 2 and so on, which are names of channels and not samples. */
static bool counts_up(const csv_reader_t *reader) {
    size_t i = 0;
    while (i < reader->count && isdigit((uint8_t)*reader->cells[i]) &&
           strspn(reader->cells[i], "0123456789") == strlen(reader->cells[i]) &&
           strtoull(reader->cells[i], NULL, 10) == i) {
        i++;
    }
    return i == reader->count && i > 2;
}

static bool names_time(const csv_reader_t *reader) {
    long double unit_ns = 0;
    return reader->count > 2 && heading_is_time(reader->cells[0], &unit_ns) && unit_ns > 0;
}

/* A file of samples is recognised by its first row of numbers, and the line above that is its
 * header. */
static bool read_csv(csv_reader_t *reader, char **above) {
    bool has_time = false;
    for (uint32_t lines = 0; lines < MAX_TITLE_LINES && csv_reader_read(reader); lines++) {
        bool after_time = has_time;
        char time_separator = reader->separator;
        has_time = false;
        for (const char *separator = separators; *separator != '\0' && !has_time; separator++) {
            csv_reader_split(reader, *separator);
            if (table_is_header(reader)) {
                return table_read(reader);
            }
            if (holds_samples(reader) && !counts_up(reader)) {
                return csv_samples_read(reader, *above);
            }
            has_time = names_time(reader);
        }
        read_comment(reader);
        if (!has_time && csv_reader_is_comment(reader)) {
            continue;
        }
        if (after_time && !has_time) {
            csv_reader_split(reader, time_separator);
            return csv_samples_read(reader, *above); /* it reports what is wrong with the row */
        }
        free(*above);
        *above = memory_format("%s", reader->line.chars);
    }
    bool empty = *above == NULL || has_time;
    reader->sink->line = empty ? reader->sink->line : 1;
    return sink_fail(reader->sink,
                     empty ? "the capture is empty"
                           : "found neither rows of samples nor the header of a decoded I2C "
                             "table, as Saleae, sigrok and DSView export them");
}

bool csv_read(sample_sink_t *sink) {
    csv_reader_t reader;
    char *above = NULL;
    bool read = csv_reader_open(&reader, sink) && read_csv(&reader, &above);
    free(above);
    csv_reader_close(&reader);
    return read && sink->error->status == STATUS_PASS;
}
