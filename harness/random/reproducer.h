/* Turns the failures of a random job into vectors on disk. */
#ifndef LCDCOSIM_RANDOM_REPRODUCER_H
#define LCDCOSIM_RANDOM_REPRODUCER_H

#include "harness/random/steer.h"
#include "harness/runner/batch.h"

/* After batch_run(). `picks` has an entry for each job. For the first failure of each of a few
 * rules, and for the first error: shrinks the sequence, writes it and its waveform, and adds
 * `reproducer` to the run. Also writes --wave. `command` is the words of a `run` command with the
 * same options, but without a seed or a file. */
bool reproducers_write(batch_t *batch, const random_scope_t *scope, const pick_t *picks,
                       const strlist_t *command, error_info_t *error);

/* Writes a vector, whole or not at all, into a folder that is made if need be. */
bool reproducer_save(const char *folder, const char *name, const char *text, error_info_t *error);

#endif
