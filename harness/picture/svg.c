#include "harness/picture/svg.h"

#include <math.h>

#include "harness/base/memory.h"
#include "harness/picture/canvas.h"
#include "harness/picture/shape.h"

/* Pixels. CELL is one element of the grid; a symbol gets CHARACTER for each terminal cell. */
enum {
    MARGIN = 12,
    LINE = 18,
    CELL = 12,
    CHARACTER = 10,
    ROW_NAME = 32,
    RULER_STEP = 8,
    DIGIT_HALF_WIDTH = 19,
    DIGIT_HALF_HEIGHT = 34,
    GRID_HEIGHT = LINE + LCD_BACKPLANES * CELL + MARGIN,
    SYMBOLS_HEIGHT = 2 * DIGIT_HALF_HEIGHT + 2 * MARGIN,
    LEGEND_ENTRY = 96,
};

#define GLASS_COLOUR "#c9d4b4"
#define DIFFERENCE_COLOUR "#e01010"

static const struct {
    const char *colour, *name;
} states[] = {
    [ELEMENT_UNKNOWN] = {"#8fb0e0", "unknown"},
    [ELEMENT_OFF] = {"#bbc6a6", "off"},
    [ELEMENT_ODD_OFF] = {"#e0b860", "off, wrong V"},
    [ELEMENT_ODD_ON] = {"#8a4a08", "on, wrong V"},
    [ELEMENT_ON] = {CANVAS_INK, "on"},
};

typedef struct {
    markup_t *markup;
    const picture_t *picture;
    uint32_t side;
} brush_t;

static void outline(markup_t *markup) {
    markup_set(markup, "stroke", DIFFERENCE_COLOUR);
    markup_set(markup, "stroke-width", "1.5");
}

/* Colours the open shape as the element on `wire`, and leaves it open. */
static void paint(const brush_t *brush, glass_wire_t wire) {
    element_t element = picture_element(brush->picture, brush->side, wire);
    markup_set(brush->markup, "fill", "%s", states[element.state].colour);
    if (picture_differs(brush->picture, wire)) {
        outline(brush->markup);
    }
    markup_begin(brush->markup, "title");
    markup_text(brush->markup, "BP%u/S%u %s", wire.row, wire.column, states[element.state].name);
    if (element.state != ELEMENT_UNKNOWN) {
        markup_text(brush->markup, ": %.3f RMS", element.rms);
    }
    if (element.dc != 0) {
        markup_text(brush->markup, ", %+.3f DC", element.dc);
    }
    markup_end(brush->markup);
}

static void draw_grid(const brush_t *brush, const band_t *band) {
    markup_t *markup = brush->markup;
    canvas_label(markup, 0, LINE - 6, "%s", brush->picture->sides[0][band->device].device);
    for (uint32_t offset = 0; offset < band->count; offset += RULER_STEP) {
        canvas_label(markup, ROW_NAME + offset * CELL, LINE - 6, "S%u", band->first + offset);
    }
    for (uint32_t row = 0; row < LCD_BACKPLANES; row++) {
        canvas_label(markup, 0, LINE + row * CELL + 9, "BP%u", row);
        for (uint32_t offset = 0; offset < band->count; offset++) {
            canvas_begin_box(markup, ROW_NAME + offset * CELL, LINE + row * CELL, CELL - 2,
                             CELL - 2);
            paint(brush, picture_grid_wire(brush->picture, band, row, offset));
            markup_end(markup);
        }
    }
}

/* A bar with pointed ends. Those inside a fourteen-segment digit are thinner and shorter. */
static void begin_bar(markup_t *markup, const segment_t *segment) {
    double x = segment->from_x * DIGIT_HALF_WIDTH;
    double y = segment->from_y * DIGIT_HALF_HEIGHT;
    double across = segment->to_x * DIGIT_HALF_WIDTH - x;
    double down = segment->to_y * DIGIT_HALF_HEIGHT - y;
    bool inner = down != 0 && (segment->from_x == 1 || segment->to_x == 1);
    double half = inner ? 2.5 : 4;
    double gap = !inner ? 1.5 : across != 0 ? 8 : 4.5;
    double body = hypot(across, down) - 2 * (gap + half);
    markup_begin(markup, "path");
    markup_set(markup, "transform", "translate(%g %g) rotate(%.1f)", x, y,
               atan2(down, across) * 180 / M_PI);
    markup_set(markup, "d", "M%g 0l%g %gh%.1fl%g %gl%g %gh%.1fz", gap, half, -half, body, half,
               half, -half, half, -body);
}

static void draw_digit(const brush_t *brush, const glass_symbol_t *symbol, double x) {
    markup_t *markup = brush->markup;
    markup_begin(markup, "g");
    markup_set(markup, "transform", "translate(%g %d) skewX(-5)", x + MARGIN, MARGIN);
    uint32_t count;
    const segment_t *segments = shape_segments(symbol->kind, &count);
    for (uint32_t index = 0; index < count; index++) {
        if (!symbol->wires[index].wired) {
            continue;
        }
        if (index + 1 < count) {
            begin_bar(markup, &segments[index]);
        } else {
            canvas_begin_box(markup, 2 * DIGIT_HALF_WIDTH + 8, 2 * DIGIT_HALF_HEIGHT - 4, 8, 8);
            markup_set(markup, "rx", "4");
        }
        paint(brush, symbol->wires[index]);
        markup_end(markup);
    }
    markup_end(markup);
}

static void draw_icon(const brush_t *brush, const glass_symbol_t *symbol, double x) {
    canvas_begin_text(brush->markup, x + shape_width(symbol) * CHARACTER / 2.0,
                      MARGIN + DIGIT_HALF_HEIGHT + 6);
    markup_set(brush->markup, "text-anchor", "middle");
    markup_set(brush->markup, "font-family", "monospace");
    markup_set(brush->markup, "font-size", "16");
    markup_set(brush->markup, "font-weight", "bold");
    paint(brush, symbol->wires[0]);
    markup_text(brush->markup, "%s", symbol->label);
    markup_end(brush->markup);
}

static void draw_symbols(const brush_t *brush, const band_t *band) {
    double x = 0;
    for (uint32_t index = band->first; index < band->first + band->count; index++) {
        const glass_symbol_t *symbol = &brush->picture->symbols[index];
        (symbol->kind == GLASS_ICON ? draw_icon : draw_digit)(brush, symbol, x);
        x += shape_width(symbol) * CHARACTER;
    }
}

typedef struct {
    double width, height;
} extent_t;

static extent_t band_extent(const picture_t *picture, const band_t *band) {
    if (band->grid) {
        return (extent_t){ROW_NAME + band->count * CELL, GRID_HEIGHT};
    }
    extent_t extent = {0, SYMBOLS_HEIGHT};
    for (uint32_t index = band->first; index < band->first + band->count; index++) {
        extent.width += shape_width(&picture->symbols[index]) * CHARACTER;
    }
    return extent;
}

static extent_t glass_extent(const picture_t *picture) {
    extent_t extent = {0, MARGIN};
    for (size_t band = 0; band < picture->band_count; band++) {
        extent_t part = band_extent(picture, &picture->bands[band]);
        extent.width = fmax(extent.width, part.width + 2 * MARGIN);
        extent.height += part.height;
    }
    return extent;
}

/* Digits alone need no legend. */
static bool has_legend(const picture_t *picture) {
    return picture->bands[picture->band_count - 1].grid;
}

static extent_t picture_extent(const picture_t *picture) {
    extent_t glass = glass_extent(picture);
    return (extent_t){picture->side_count * (glass.width + MARGIN) - MARGIN,
                      glass.height + (picture->side_count - 1 + has_legend(picture)) * LINE};
}

static void draw_side(const brush_t *brush, double x, double y) {
    const picture_t *picture = brush->picture;
    extent_t glass = glass_extent(picture);
    canvas_begin_box(brush->markup, x, y, glass.width, glass.height);
    markup_set(brush->markup, "rx", "6");
    markup_set(brush->markup, "fill", GLASS_COLOUR);
    markup_end_empty(brush->markup);
    y += MARGIN / 2.0;
    for (const band_t *band = picture->bands; band < picture->bands + picture->band_count; band++) {
        canvas_begin_group(brush->markup, x + MARGIN, y);
        (band->grid ? draw_grid : draw_symbols)(brush, band);
        markup_end(brush->markup);
        y += band_extent(picture, band).height;
    }
}

static void draw_legend(markup_t *markup, const picture_t *picture, double y) {
    double x = 1;
    for (size_t state = COUNT_OF(states); state-- > 0;) {
        if (picture_has_state(picture, (element_state_t)state)) {
            canvas_begin_box(markup, x, y - 9, CELL - 2, CELL - 2);
            markup_set(markup, "fill", "%s", states[state].colour);
            markup_end_empty(markup);
            canvas_label(markup, x + CELL + 2, y, "%s", states[state].name);
            x += LEGEND_ENTRY;
        }
    }
    if (picture_has_difference(picture)) {
        canvas_begin_box(markup, x, y - 9, CELL - 2, CELL - 2);
        markup_set(markup, "fill", "none");
        outline(markup);
        markup_end_empty(markup);
        canvas_label(markup, x + CELL + 2, y, "differs");
    }
}

static void draw_picture(markup_t *markup, const picture_t *picture) {
    double pitch = glass_extent(picture).width + MARGIN;
    for (uint32_t side = 0; side < picture->side_count; side++) {
        if (picture->side_count == 2) {
            canvas_label(markup, side * pitch, LINE - 6, "%s",
                         side == PICTURE_EXPECTED ? "expected" : "actual");
        }
        draw_side(&(brush_t){markup, picture, side}, side * pitch,
                  (picture->side_count - 1) * LINE);
    }
    if (has_legend(picture)) {
        draw_legend(markup, picture, picture_extent(picture).height - 3);
    }
}

void svg_draw(markup_t *markup, const picture_t *picture) {
    extent_t extent = picture_extent(picture);
    canvas_begin(markup, extent.width, extent.height);
    draw_picture(markup, picture);
    markup_end(markup);
}

/* Returns the room that the runs take. Without `markup` it only measures. */
static extent_t draw_runs(markup_t *markup, const job_outcome_t *outcome, const glass_t *glass) {
    extent_t used = {0, 0};
    for (size_t i = 0; i < outcome->runs.count; i++) {
        const run_result_t *run = outcome->runs.items[i];
        picture_t *picture = picture_of_run(run, glass);
        if (picture == NULL) {
            continue;
        }
        extent_t extent = picture_extent(picture);
        if (markup != NULL) {
            canvas_label(markup, MARGIN, used.height + LINE, "%s", run->file);
            canvas_begin_group(markup, MARGIN, used.height + LINE + 6);
            draw_picture(markup, picture);
            markup_end(markup);
        }
        used.width = fmax(used.width, extent.width + 2 * MARGIN);
        used.height += LINE + 6 + extent.height + MARGIN;
        picture_free(picture);
    }
    return used;
}

void svg_write(FILE *stream, const job_outcome_t *outcome, const glass_t *glass) {
    extent_t extent = draw_runs(NULL, outcome, glass);
    markup_t *markup = markup_open(stream);
    markup_raw(markup, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
    if (extent.height > 0) {
        canvas_begin(markup, extent.width, extent.height);
        draw_runs(markup, outcome, glass);
    } else {
        canvas_begin(markup, 20 * MARGIN, 2 * LINE);
        canvas_label(markup, MARGIN, LINE, "No run drove a whole frame.");
    }
    markup_end(markup);
    markup_close(markup);
}
