/* From the command line's words about captures to the reader's options. */
#ifndef LCDCOSIM_CLI_CAPTURE_OPTIONS_H
#define LCDCOSIM_CLI_CAPTURE_OPTIONS_H

#include "harness/cli/options.h"
#include "harness/stimulus/capture_options.h"

/* On success `capture` has a new cache, which the caller gives to capture_cache_free(). */
bool capture_options_read(const options_t *options, capture_options_t *capture,
                          error_info_t *error);

#endif
