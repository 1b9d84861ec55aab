/* What the libFuzzer targets share. Beside the sanitizers, each holds its parser to the rule for
 * bad input: a refusal has exit status 2 and a message of one line. */
#ifndef LCDCOSIM_TESTS_FUZZ_H
#define LCDCOSIM_TESTS_FUZZ_H

#include <stddef.h>
#include <stdint.h>

#include "harness/base/error.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* Writes the bytes to a file of that name, alone in a folder, and returns its path. */
const char *fuzz_file(const char *name, const uint8_t *data, size_t size);

void fuzz_require(bool holds, const char *what);
void fuzz_check_outcome(bool accepted, const error_info_t *error);

/* Opens a vector or a capture, and takes its first steps. `variety` picks the part and options. */
void fuzz_play(const char *file, size_t variety);

#endif
