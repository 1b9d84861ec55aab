/* Finds SCL and SDA by how the channels behave, where their names do not settle it. */
#ifndef LCDCOSIM_CAPTURE_BEHAVIOUR_H
#define LCDCOSIM_CAPTURE_BEHAVIOUR_H

#include "harness/capture/sink.h"

/* Gives the probe of each line. Of several buses it takes the one that addresses the board. */
bool behaviour_find(const sample_sink_t *sink, uint32_t lines[LINE_COUNT]);

#endif
