/* Splits work between machines. Every shard works out the same split for itself. */
#ifndef LCDCOSIM_RUNNER_SHARD_H
#define LCDCOSIM_RUNNER_SHARD_H

#include "harness/runner/session.h"

/* The places 0 to count - 1, costliest first, equal ones in order. The caller frees the result. */
size_t *shard_rank(const uint64_t *costs, size_t count);

/* For each piece of work, whether this shard does it. The caller frees the result. */
bool *shard_choose(shard_t shard, const uint64_t *costs, size_t count);

/* Adds `shard` to the report. `work` is any text that differs between jobs that must not be merged;
 * the design and the files on the command line are taken into account here. Returns `places`, to
 * which the caller appends, for each entry of `runs`, where it stands in the whole job. */
json_t *shard_mark(session_t *session, const char *work);

#endif
