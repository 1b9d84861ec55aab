/* A frame's drive waveforms as a data sheet plots them: the backplanes, two segment pins, and the
 * voltage across an element that is on and one that is off. */
#ifndef LCDCOSIM_PICTURE_PLOT_H
#define LCDCOSIM_PICTURE_PLOT_H

#include "harness/picture/element.h"
#include "harness/picture/markup.h"

/* Scores a frame as an example: one point if BP0 has an element that is on, and one if it has one
 * that is off. */
uint32_t plot_merit(const frame_t *frame);

/* One <svg> element. */
void plot_draw(markup_t *markup, const frame_t *frame);

#endif
