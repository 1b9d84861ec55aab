/* The file that says why survivors are no bugs. docs/mutation.md has its form. */
#ifndef LCDCOSIM_MUTATION_REASONS_H
#define LCDCOSIM_MUTATION_REASONS_H

#include <jansson.h>

#include "harness/base/error.h"

/* An object that gives `kind` and `reason` for each mutant's key; or NULL. */
json_t *reasons_read(const char *path, error_info_t *error);

#endif
