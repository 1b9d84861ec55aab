/* Leaves no worker and no temporary file behind, however the command ends.
 *
 * Nothing runs in a process after SIGKILL, so the cleaning is done by a second process, which
 * sleeps until the first has gone. */
#ifndef LCDCOSIM_RUNNER_JANITOR_H
#define LCDCOSIM_RUNNER_JANITOR_H

#include <stdio.h>
#include <sys/types.h>

#include "harness/base/error.h"

enum { JANITOR_MAX_WORKERS = 256 };

/* Harmless if it has been called before. The rest need it. */
bool janitor_start(error_info_t *error);

/* A private folder that is removed at the end. */
const char *janitor_folder(void);

/* A nameless file in that folder, open for reading and writing. */
FILE *janitor_file(error_info_t *error);

/* Like fork(). The child leads a process group, so that what it starts ends with it, and its
 * $TMPDIR is the private folder. No two living workers have the same `slot`. */
pid_t janitor_fork(size_t slot);

/* Ends that worker's group, and returns the worker's wait status. */
int janitor_reap(size_t slot);

#endif
