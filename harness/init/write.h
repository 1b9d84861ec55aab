/* The text of what `init` makes from a plan. */
#ifndef LCDCOSIM_INIT_WRITE_H
#define LCDCOSIM_INIT_WRITE_H

#include <stdio.h>

#include "harness/init/plan.h"

/* The socket's module or entity: "socket", unless the design has taken that name. */
const char *write_socket_name(const plan_t *plan);

/* Each adds the files of templates/adapters/ that its socket uses. */
void write_verilog_socket(FILE *out, const plan_t *plan, strlist_t *adapters);
bool write_vhdl_socket(FILE *out, const plan_t *plan, strlist_t *adapters, error_info_t *error);

/* The design's sources for a -f list in `folder`, which need not exist yet. */
bool write_sources(FILE *out, const plan_t *plan, const char *folder, error_info_t *error);

/* Lines of ci.sh that set the options for what the design lacks, each with its reason. */
void write_allowances(FILE *out, const plan_t *plan);

/* Each port with its role, for the user to check. */
void write_match(FILE *out, const plan_t *plan);

#endif
