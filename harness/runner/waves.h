/* Decides which runs get a waveform and under which names, and has the pool write them. */
#ifndef LCDCOSIM_RUNNER_WAVES_H
#define LCDCOSIM_RUNNER_WAVES_H

#include "harness/runner/batch.h"

/* After batch_run(): writes --wave, and a waveform for each of the first few failures. Only
 * trouble with --wave is an error. */
bool waves_write(batch_t *batch, error_info_t *error);

/* Where the design's own signals go, beside a .vcd or .fst waveform. The caller frees it. */
char *waves_internals_path(const char *wave);

#endif
