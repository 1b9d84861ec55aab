/* Verilator cuts a file's name at the first space, in its messages and in coverage. So it gets a
 * link in place of each such path, and the real names are put back in what it writes. */
#ifndef LCDCOSIM_SIM_ALIAS_H
#define LCDCOSIM_SIM_ALIAS_H

#include "harness/base/strlist.h"

typedef struct {
    int folder; /* holds the links */
    strlist_t links;
    strlist_t paths;
} alias_t;

void alias_open(alias_t *alias, const char *folder);

/* Returns the paths, with a link for each that needs one. A path that is a stand-in in `copies`
 * always gets a link, whose real name is that of the original. */
strlist_t alias_paths(alias_t *alias, const strlist_t *paths, const alias_t *copies);

/* Returns a new string with the real names. `quoted` says that they stand in C strings. */
char *alias_restore(const alias_t *alias, const char *text, bool quoted);

void alias_restore_error(const alias_t *alias, error_info_t *error);

/* Puts the real names in a folder's C++ files. */
bool alias_restore_code(const alias_t *alias, const char *folder, error_info_t *error);

/* Removes the links. */
void alias_close(alias_t *alias);

#endif
