#include "harness/picture/element.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "harness/base/memory.h"

/* This is less than one wrong CLK period changes the RMS voltage of a frame, and far more than any
 * rounding error. */
static const double tolerance = 0.001;

static void read_pin(int32_t *sixths, const text_list_t *pins, size_t pin) {
    const char *text = pin < pins->count ? pins->items[pin] : "";
    static const char symbols[] = "0 1h2 3"; /* by sixths */
    size_t length = strlen(text);
    for (size_t clock = 0; clock < LCD_FRAME_CLOCKS; clock++) {
        const char *at = clock < length && text[clock] != ' ' ? strchr(symbols, text[clock]) : NULL;
        sixths[clock] = at != NULL ? (int32_t)(at - symbols) : FRAME_UNKNOWN;
    }
}

void frame_read(frame_t *frame, const result_frame_t *levels) {
    static const char *const modes[] = {"static", "1:2", "1:3"};
    static const result_frame_t unknown = {.device = "", .mode = "", .bias = ""};
    levels = levels != NULL ? levels : &unknown;
    const char *device = levels->device;
    snprintf(frame->device, sizeof frame->device, "%.*s", (int)strspn(device, "01234567:"), device);
    frame->slots = LCD_BACKPLANES;
    for (uint32_t index = 0; index < COUNT_OF(modes); index++) {
        frame->slots = strcmp(levels->mode, modes[index]) == 0 ? index + 1 : frame->slots;
    }
    /* Static drive is the case of one slot at half bias. */
    frame->bias = frame->slots == 1 || strcmp(levels->bias, "1/2") == 0 ? 2 : 3;
    size_t columns = levels->s.count;
    frame->columns = columns < LCD_MAX_COLUMNS ? (uint32_t)columns : LCD_MAX_COLUMNS;
    for (size_t row = 0; row < LCD_BACKPLANES; row++) {
        read_pin(frame->bp[row], &levels->bp, row);
    }
    for (size_t column = 0; column < LCD_MAX_COLUMNS; column++) {
        read_pin(frame->s[column], &levels->s, column);
    }
}

char *frame_describe(const frame_t *frame) {
    return frame->slots == 1 ? memory_format("static")
                             : memory_format("1:%u, 1/%u bias", frame->slots, frame->bias);
}

/* The RMS voltage of an element that gets `selected` in its own slot (PCF85162 rev. 5, 7.3). */
static double nominal_rms(const frame_t *frame, double selected) {
    double step = 1.0 / frame->bias;
    return sqrt((selected * selected + (frame->slots - 1) * step * step) / frame->slots);
}

static element_state_t state_of(const frame_t *frame, double rms) {
    double on = nominal_rms(frame, 1);
    double off = nominal_rms(frame, 1 - 2.0 / frame->bias);
    if (rms > (on + off) / 2) {
        return fabs(rms - on) < tolerance ? ELEMENT_ON : ELEMENT_ODD_ON;
    }
    return fabs(rms - off) < tolerance || rms < tolerance ? ELEMENT_OFF : ELEMENT_ODD_OFF;
}

element_t frame_element(const frame_t *frame, uint32_t row, uint32_t column) {
    int32_t sum = 0;
    int32_t squares = 0;
    bool balance_known = true;
    for (size_t clock = 0; clock < LCD_FRAME_CLOCKS; clock++) {
        int32_t backplane = frame->bp[row][clock];
        int32_t segment = frame->s[column][clock];
        int32_t voltage = backplane - segment;
        if (backplane == FRAME_UNKNOWN ||
            (segment == FRAME_UNKNOWN && backplane % FRAME_VLCD == 0)) {
            return (element_t){.state = ELEMENT_UNKNOWN};
        }
        /* In another row's slot the element gets one bias step whatever that row holds, so one
         * unwritten RAM bit does not hide its whole column. */
        if (segment == FRAME_UNKNOWN) {
            voltage = FRAME_VLCD / (int32_t)frame->bias;
            balance_known = false;
        }
        sum += voltage;
        squares += voltage * voltage;
    }
    double rms = sqrt((double)squares / LCD_FRAME_CLOCKS) / FRAME_VLCD;
    return (element_t){.state = state_of(frame, rms),
                       .rms = rms,
                       .dc = balance_known ? (double)sum / LCD_FRAME_CLOCKS / FRAME_VLCD : 0};
}

bool element_is_on(element_t element) {
    return element.state == ELEMENT_ON || element.state == ELEMENT_ODD_ON;
}

bool element_differs(element_t expected, element_t actual) {
    return expected.state != ELEMENT_UNKNOWN &&
           (actual.state == ELEMENT_UNKNOWN || fabs(expected.rms - actual.rms) > tolerance ||
            fabs(expected.dc - actual.dc) > tolerance);
}
