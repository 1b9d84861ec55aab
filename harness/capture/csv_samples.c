#include "harness/capture/csv_samples.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "harness/base/memory.h"
#include "harness/capture/quantity.h"

typedef struct {
    csv_reader_t *reader;
    size_t count;
    char *headings[MAX_COLUMNS]; /* NULL where there is none */
    size_t time_column;          /* NO_COLUMN: the rows are counted */
    long double unit_ns;
} layout_t;

static bool read_level(const char *cell, bool *level) {
    long double number = 0;
    if ((*cell == '0' || *cell == '1') && cell[1] == '\0') {
        *level = *cell == '1';
        return true;
    }
    bool valid = quantity_number(cell, &number) && (number == 0 || number == 1);
    *level = number == 1;
    return valid;
}

/* A line with fewer cells than the rows is a title, not their header. */
static void read_headings(layout_t *layout, char *header) {
    csv_reader_t *reader = layout->reader;
    text_line_t row = reader->line;
    long double unit_ns = 0;
    reader->line = (text_line_t){.chars = header, .length = strlen(header)};
    csv_reader_split(reader, reader->separator);
    if (reader->count >= layout->count ||
        (reader->count > 2 && heading_is_time(reader->cells[0], &unit_ns))) {
        layout->count = reader->count;
        for (size_t i = 0; i < reader->count; i++) {
            layout->headings[i] = memory_format("%s", reader->cells[i]);
        }
    }
    reader->line = row;
    csv_reader_split(reader, reader->separator);
}

static bool counts_samples(const char *heading) {
    return heading_is(heading, "sample") || heading_is(heading, "samples") ||
           heading_is(heading, "samplenumber");
}

/* sigrok counts in the largest of s, ms, us and ns that is no longer than a sample. */
static long double unstated_unit_ns(const csv_reader_t *reader) {
    long double unit_ns = 1e9L;
    while (reader->by_sigrok && unit_ns * reader->stated_hz > 1e9L) {
        unit_ns /= 1000;
    }
    return unit_ns;
}

static bool find_time(layout_t *layout) {
    csv_reader_t *reader = layout->reader;
    bool level = false;
    bool in_samples = true;
    layout->time_column = NO_COLUMN;
    for (size_t i = 0; i < layout->count; i++) {
        const char *heading = layout->headings[i];
        long double unit_ns = 0;
        bool is_time = heading != NULL ? heading_is_time(heading, &unit_ns)
                                       : i == 0 && *csv_reader_cell(reader, 0) != '\0' &&
                                             !read_level(csv_reader_cell(reader, 0), &level);
        if (is_time && !in_samples) {
            return sink_fail(reader->sink, "there is more than one time column; export all "
                                           "channels against one");
        }
        if (is_time || (in_samples && heading != NULL && counts_samples(heading))) {
            layout->time_column = i;
            layout->unit_ns = unit_ns > 0 ? unit_ns : unstated_unit_ns(reader);
            in_samples = !is_time;
        }
    }
    if (in_samples) {
        layout->unit_ns = sink_period(reader->sink, reader->stated_hz);
    } else if (reader->stated_hz > 0) {
        reader->sink->facts.resolution_ns = (uint64_t)(1e9 / reader->stated_hz + 0.999);
    }
    return true;
}

static bool holds_level(const layout_t *layout, size_t column) {
    bool level = false;
    return column != layout->time_column &&
           read_level(csv_reader_cell(layout->reader, column), &level);
}

/* The next name in sigrok's comment, whose commas a spreadsheet may have changed; or NULL. */
static const char *next_stated(char **stated) {
    while (*stated != NULL) {
        const char *name = strsep(stated, ",;\t|\"");
        name += strspn(name, " ");
        if (*name != '\0') {
            return name;
        }
    }
    return NULL;
}

/* Columns of volts or remarks are passed over, if that leaves enough for a bus. */
static void declare_channels(const layout_t *layout) {
    csv_reader_t *reader = layout->reader;
    char *stated = reader->stated_channels;
    size_t levels = 0;
    for (size_t i = 0; i < layout->count; i++) {
        levels += holds_level(layout, i);
    }
    for (size_t i = 0, number = 0; i < layout->count; i++) {
        const char *name = layout->headings[i] != NULL ? layout->headings[i] : "";
        if (i == layout->time_column || counts_samples(name) ||
            (*name == '\0' && *csv_reader_cell(reader, i) == '\0')) {
            continue;
        }
        char numbered[24];
        snprintf(numbered, sizeof numbered, "%zu", number++);
        const char *listed = next_stated(&stated);
        if (*name == '\0' || strcasecmp(name, "logic") == 0) {
            name = listed != NULL ? listed : numbered;
        }
        if (levels < LINE_COUNT || holds_level(layout, i)) {
            channels_add(&reader->sink->channels, "", name, i, 1);
        }
    }
}

static bool read_row(const layout_t *layout, uint64_t index) {
    const csv_reader_t *reader = layout->reader;
    sample_sink_t *sink = reader->sink;
    long double ns = layout->unit_ns * (long double)index;
    const char *time = csv_reader_cell(reader, layout->time_column);
    if (reader->count > layout->count) {
        return sink_fail(sink, "the row has %zu cells, not %zu", reader->count, layout->count);
    }
    if (layout->time_column != NO_COLUMN && !quantity_time(time, layout->unit_ns, &ns)) {
        return sink_fail(sink, "'%.40s' is not a time", time);
    }
    sink->levels = 0;
    for (uint32_t i = 0; i < sink->probes.count; i++) {
        const channel_t *probe = &sink->probes.items[i];
        const char *cell = csv_reader_cell(reader, probe->key);
        bool level = false;
        if (!read_level(cell, &level)) {
            return sink_fail(sink, "channel '%s' needs a level of 0 or 1, not '%.40s'", probe->name,
                             cell);
        }
        sink->levels |= (uint64_t)level << i;
    }
    return sink_sample(sink, ns);
}

static bool read_rows(layout_t *layout) {
    csv_reader_t *reader = layout->reader;
    if (layout->count == MAX_COLUMNS) {
        return sink_fail(reader->sink, "there are more than the limit of %d columns",
                         MAX_COLUMNS - 1);
    }
    bool good = find_time(layout);
    if (good) {
        declare_channels(layout);
        good = sink_choose(reader->sink) && read_row(layout, 0);
    }
    for (uint64_t index = 1; good && csv_reader_next_row(reader); index++) {
        good = read_row(layout, index);
    }
    /* sigrok 0.5 writes the same time in every row when it converts a file. */
    sample_sink_t *sink = reader->sink;
    if (good && sink->samples.count > 1 && sink->facts.first_ns == sink->facts.last_ns) {
        return sink_fail(sink, "every row has the same time; export without a time column");
    }
    return good;
}

bool csv_samples_read(csv_reader_t *reader, char *header) {
    layout_t layout = {.reader = reader, .count = reader->count};
    if (header != NULL) {
        read_headings(&layout, header);
    }
    bool read = read_rows(&layout);
    for (size_t i = 0; i < layout.count; i++) {
        free(layout.headings[i]);
    }
    return read;
}
