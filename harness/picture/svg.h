/* Pictures as SVG. Hovering over an element gives its pins and its RMS voltage. */
#ifndef LCDCOSIM_PICTURE_SVG_H
#define LCDCOSIM_PICTURE_SVG_H

#include "harness/picture/markup.h"
#include "harness/picture/picture.h"
#include "harness/verdict/outcome.h"

/* One <svg> element, for a page. */
void svg_draw(markup_t *markup, const picture_t *picture);

/* A whole document, with the picture of each run. `glass` may be NULL. */
void svg_write(FILE *stream, const job_outcome_t *outcome, const glass_t *glass);

#endif
