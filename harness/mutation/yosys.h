/* Runs Yosys scripts. A script reaches the user's files only through links with plain names, so no
 * path can be read as a command. */
#ifndef LCDCOSIM_MUTATION_YOSYS_H
#define LCDCOSIM_MUTATION_YOSYS_H

#include "harness/sim/alias.h"
#include "harness/sim/sources.h"

/* Runs the lines inside `folder`. */
bool yosys_run(const strlist_t *script, const char *folder, error_info_t *error);

/* Links the sources into `folder`, and adds the lines that read and elaborate them. `links` gets
 * what alias_restore() needs. */
bool yosys_read_design(strlist_t *script, const sources_t *sources, const char *folder,
                       alias_t *links, error_info_t *error);

#endif
