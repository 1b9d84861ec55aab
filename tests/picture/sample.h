/* Frames and runs as the JSON report has them, made from the data sheets' levels. */
#ifndef LCDCOSIM_TESTS_PICTURE_SAMPLE_H
#define LCDCOSIM_TESTS_PICTURE_SAMPLE_H

#include "harness/picture/terminal.h"
#include "tests/support/command.h"

/* The final frame of device 0:`a`, with 32 columns. `bits` runs down the active rows and then
 * across, as display data does: 1, 0 or x. The rest is off. */
json_t *sample_frame(uint32_t a, uint32_t slots, uint32_t bias, const char *bits);

/* A run of one or two devices. `second` may be NULL. */
json_t *sample_run(json_t *first, json_t *second);

void sample_fail(json_t *run, json_t *expected, json_t *actual);

/* What is drawn with the glass of this name, or without one for NULL. */
const char *sample_drawing(void (*draw)(FILE *, const run_result_t *, const glass_t *),
                           const json_t *json, const char *glass_name);

#endif
