/* Where the bundled files are, and small jobs on paths. */
#ifndef LCDCOSIM_BASE_PATHS_H
#define LCDCOSIM_BASE_PATHS_H

#include "harness/base/error.h"

/* The full path of a bundled file or folder, such as "rtl" or "vectors/ram". The checkout and
 * PREFIX/share/lcdcosim have the same layout, and are found from the running program's own path.
 * The caller frees the result. */
char *paths_bundled(const char *relative);

/* $TMPDIR, or /tmp. */
const char *paths_temporary(void);

/* Whether `path` ends in `ending`, in any letter case. */
bool paths_has_ending(const char *path, const char *ending);

/* Whether `path` is "-" or /dev/stdout. Takes NULL. */
bool paths_is_standard_output(const char *path);

/* Whether two paths name one file, which need not exist yet. */
bool paths_same_file(const char *one, const char *other);

/* The way to `path` from `folder`, which need not exist yet. The caller frees it. */
char *paths_relative(const char *folder, const char *path);

/* Makes the folder and its parents. */
bool paths_make_folder(const char *path, error_info_t *error);

/* Removes a file, or a folder with all in it. Does not follow links. */
void paths_remove_tree(const char *path);

#endif
