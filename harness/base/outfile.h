/* An output file that appears whole or not at all. */
#ifndef LCDCOSIM_BASE_OUTFILE_H
#define LCDCOSIM_BASE_OUTFILE_H

#include <stdio.h>

#include "harness/base/error.h"

typedef struct {
    FILE *stream;
    char *path;
    bool in_place; /* a device or a pipe, which cannot be replaced */
} outfile_t;

/* Opens a nameless file beside `path`, so that a killed process leaves nothing behind. */
bool outfile_open(outfile_t *file, const char *path, error_info_t *error);

/* Adds the contents of the file at `path`. False if that cannot be read. */
bool outfile_append(outfile_t *file, const char *path);

/* Checks that every write succeeded, puts the file in place and closes it. */
bool outfile_commit(outfile_t *file, error_info_t *error);

/* Closes the file and leaves `path` as it was. Harmless after a commit or a failed open. */
void outfile_discard(outfile_t *file);

/* Finds out early whether `path` can be written, without changing it. */
bool outfile_check(const char *path, error_info_t *error);

#endif
