/* Works out the voltage across each element of the glass, and whether it is on, from one frame of a
 * device's pins. */
#ifndef LCDCOSIM_PICTURE_ELEMENT_H
#define LCDCOSIM_PICTURE_ELEMENT_H

#include "harness/verdict/result.h"
#include "model/pins.h"

enum { FRAME_UNKNOWN = -1, FRAME_VLCD = 6 };

typedef struct {
    char device[8];
    uint32_t slots; /* the active backplanes */
    uint32_t bias;  /* 2 or 3: the levels are VLCD / bias apart */
    uint32_t columns;
    /* Sixths of VLCD in each CLK period, or FRAME_UNKNOWN. */
    int32_t bp[LCD_BACKPLANES][LCD_FRAME_CLOCKS];
    int32_t s[LCD_MAX_COLUMNS][LCD_FRAME_CLOCKS];
} frame_t;

typedef enum {
    ELEMENT_UNKNOWN,
    ELEMENT_OFF,
    ELEMENT_ODD_OFF, /* below the threshold, but not at the data sheet's off voltage */
    ELEMENT_ODD_ON,
    ELEMENT_ON,
} element_state_t;

typedef struct {
    element_state_t state;
    double rms; /* in VLCD */
    double dc;
} element_t;

/* Reads a frame of a result, which may be NULL. Whatever is missing or malformed is unknown. */
void frame_read(frame_t *frame, const result_frame_t *levels);

/* Such as "1:4, 1/3 bias" or "static". The caller frees it. */
char *frame_describe(const frame_t *frame);

/* The threshold lies midway between the on and off voltages of the frame's mode and bias. */
element_t frame_element(const frame_t *frame, uint32_t row, uint32_t column);

bool element_is_on(element_t element);

/* Whether `actual` gets another voltage than `expected`, where that is known. */
bool element_differs(element_t expected, element_t actual);

#endif
