/* What was measured at the design's pins: the figures, and the drive waveforms. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "harness/base/memory.h"
#include "harness/picture/plot.h"
#include "harness/report/html_parts.h"
#include "harness/report/report.h"

static const struct {
    const char *kind, *name;
    int32_t decimals;
} quantities[] = {
    {"rms", "RMS voltage / VLCD", 3},
    {"dc", "DC voltage / VLCD", 3},
    {"frame_clocks", "Frame, CLK periods", 0},
    {"frame_hz", "Frame rate, Hz", 1},
    {"blink_clocks", "Blink period, CLK periods", 0},
};

/* Measurements of one quantity in one mode, against the same limits. */
typedef struct {
    char mode[32];
    double low, high;
    double least, most;
    size_t count;
} series_t;

typedef struct {
    series_t *items;
    size_t count, capacity;
} series_list_t;

static int compare_series(const void *one, const void *other) {
    const series_t *first = one;
    const series_t *second = other;
    int order = (second->mode[0] == 's') - (first->mode[0] == 's'); /* static comes first */
    order = order != 0 ? order : strcmp(first->mode, second->mode);
    order = order != 0 ? order : (first->low > second->low) - (first->low < second->low);
    return order != 0 ? order : (first->high > second->high) - (first->high < second->high);
}

static void add_measurement(series_list_t *list, const measurement_t *measurement) {
    double value = measurement->value;
    series_t fresh = {
        .low = measurement->low, .high = measurement->high, .least = value, .most = value};
    /* Bias is told only where it has a bearing. */
    bool biased = strcmp(measurement->kind, "rms") == 0 || strcmp(measurement->kind, "dc") == 0;
    biased &= strcmp(measurement->mode, "static") != 0;
    snprintf(fresh.mode, sizeof fresh.mode, biased ? "%s, %s bias" : "%s", measurement->mode,
             measurement->bias);
    size_t index = 0;
    while (index < list->count && compare_series(&list->items[index], &fresh) != 0) {
        index++;
    }
    if (index == list->count) {
        list->items = memory_grow(list->items, &list->capacity, list->count, sizeof fresh);
        list->items[list->count++] = fresh;
    }
    series_t *series = &list->items[index];
    series->least = fmin(series->least, value);
    series->most = fmax(series->most, value);
    series->count++;
}

static series_list_t gather(const report_t *report, const char *kind) {
    series_list_t list = {0};
    for (size_t i = 0; i < report->outcome.runs.count; i++) {
        const run_result_t *run = report->outcome.runs.items[i];
        for (size_t j = 0; j < run->measurements.count; j++) {
            if (strcmp(run->measurements.items[j]->kind, kind) == 0) {
                add_measurement(&list, run->measurements.items[j]);
            }
        }
    }
    if (list.count > 0) {
        qsort(list.items, list.count, sizeof *list.items, compare_series);
    }
    return list;
}

static void range_cell(markup_t *page, const char *tone, int32_t decimals, double from, double to) {
    if (to - from < pow(10, -decimals) / 2) {
        markup_element(page, "td", tone, "%.*f", decimals, from);
    } else {
        markup_element(page, "td", tone, "%.*f to %.*f", decimals, from, decimals, to);
    }
}

void html_measurements(markup_t *page, const report_t *report) {
    bool begun = false;
    for (size_t kind = 0; kind < COUNT_OF(quantities); kind++) {
        series_list_t list = gather(report, quantities[kind].kind);
        for (size_t index = 0; index < list.count; index++) {
            const series_t *series = &list.items[index];
            bool within = series->least >= series->low && series->most <= series->high;
            if (!begun) {
                html_begin_table(page, "Measured at the pins",
                                 HTML_COLUMNS("Quantity", "Mode", "Measured", "Limits", "Times"));
                begun = true;
            }
            markup_begin(page, "tr");
            markup_element(page, "td", NULL, "%s", index == 0 ? quantities[kind].name : "");
            markup_element(page, "td", NULL, "%s", series->mode);
            range_cell(page, within ? "good" : "bad", quantities[kind].decimals, series->least,
                       series->most);
            range_cell(page, NULL, quantities[kind].decimals, series->low, series->high);
            markup_element(page, "td", "number", "%zu", series->count);
            markup_end(page);
        }
        free(list.items);
    }
    if (begun) {
        markup_end(page);
    }
}

typedef struct {
    const result_frame_t *frame;
    const run_result_t *run;
    uint32_t merit;
} example_t;

/* A frame whose levels an expectation checked beats one that merely ended a run. */
static void consider(example_t best[LCD_BACKPLANES][2], const run_result_t *run,
                     const result_frame_t *levels) {
    frame_t frame;
    frame_read(&frame, levels);
    bool driven = false;
    for (size_t clock = 1; clock < LCD_FRAME_CLOCKS; clock++) {
        driven |= frame.bp[0][clock] != frame.bp[0][0];
    }
    uint32_t merit = driven ? 1 + 2 * plot_merit(&frame) + !levels->final : 0;
    example_t *example = &best[frame.slots - 1][frame.bias - 2];
    if (merit > example->merit) {
        *example = (example_t){.frame = levels, .run = run, .merit = merit};
    }
}

static void draw_example(markup_t *page, const example_t *example) {
    frame_t frame;
    frame_read(&frame, example->frame);
    char *mode = frame_describe(&frame);
    markup_begin(page, "figure");
    markup_begin(page, "figcaption");
    markup_element(page, "b", NULL, "%s", mode);
    markup_element(page, "div", "path", "%s", example->run->file);
    markup_end(page);
    plot_draw(page, &frame);
    markup_end(page);
    free(mode);
}

void html_plots(markup_t *page, const report_t *report) {
    example_t best[LCD_BACKPLANES][2] = {0};
    for (size_t i = 0; i < report->outcome.runs.count; i++) {
        const run_result_t *run = report->outcome.runs.items[i];
        for (size_t j = 0; j < run->frames.count; j++) {
            consider(best, run, run->frames.items[j]);
        }
    }
    bool begun = false;
    for (size_t index = 0; index < 2 * LCD_BACKPLANES; index++) {
        const example_t *example = &best[index / 2][index % 2];
        if (example->merit == 0) {
            continue;
        }
        if (!begun) {
            markup_element(page, "h2", NULL, "Drive waveforms");
            markup_element(page, "p", NULL, "One frame of 24 CLK periods, as the design drove it.");
            begun = true;
        }
        draw_example(page, example);
    }
}
