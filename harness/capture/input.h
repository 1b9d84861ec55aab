/* Opens an input of any format: a vector, or one of the kinds of capture. */
#ifndef LCDCOSIM_CAPTURE_INPUT_H
#define LCDCOSIM_CAPTURE_INPUT_H

#include "harness/stimulus/stimulus.h"

/* The ending of the file's name selects the reader. The whole input is checked here, before
 * anything is simulated. */
stimulus_t *stimulus_open(const stimulus_input_t *input, const stimulus_context_t *context,
                          error_info_t *error);

#endif
