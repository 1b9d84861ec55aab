/* Turns the failures of a random job into vectors on disk. */
#ifndef LCDCOSIM_CLI_REPRODUCER_H
#define LCDCOSIM_CLI_REPRODUCER_H

#include "harness/cli/batch.h"
#include "harness/random/steer.h"

/* After batch_run(). `picks` has an entry for each job. For the first failure of each of a few
 * rules, and for the first error: shrinks the sequence, writes it and its waveform, and adds
 * `reproducer` to the run. Also writes --wave. */
bool reproducers_write(batch_t *batch, const random_scope_t *scope, const pick_t *picks,
                       error_info_t *error);

/* Writes a vector, whole or not at all, into a folder that is made if need be. */
bool reproducer_save(const char *folder, const char *name, const char *text, error_info_t *error);

/* The words of a `run` command that plays `path` as the options would a job with this seed. */
json_t *reproducer_command(const options_t *options, const char *path, uint32_t seed);

#endif
