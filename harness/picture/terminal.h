/* Pictures in plain ASCII, which survives any terminal and CI log. Every line is indented. */
#ifndef LCDCOSIM_PICTURE_TERMINAL_H
#define LCDCOSIM_PICTURE_TERMINAL_H

#include <stdio.h>

#include "harness/picture/picture.h"

/* The display at the end of a run. `glass` may be NULL. */
void terminal_draw_display(FILE *stream, const run_result_t *run, const glass_t *glass);

/* Expected and actual side by side. Prints nothing if they do not differ. */
void terminal_draw_failure(FILE *stream, const run_result_t *run, const glass_t *glass);

#endif
