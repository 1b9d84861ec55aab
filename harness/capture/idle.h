/* An hour of idle bus takes about an hour to simulate, so long gaps are cut. */
#ifndef LCDCOSIM_CAPTURE_IDLE_H
#define LCDCOSIM_CAPTURE_IDLE_H

#include "harness/capture/decoded.h"

/* Sets the capture's `gap_ns` and `total_ns`, and warns of the time that is cut. */
bool idle_plan(decoded_capture_t *decoded, const capture_options_t *options, error_info_t *error);

#endif
