/* Verilator's elaborated design, from the JSON that it writes since 5.022 or the XML before that.
 */
#ifndef LCDCOSIM_SIM_VERILATOR_TREE_H
#define LCDCOSIM_SIM_VERILATOR_TREE_H

#include <jansson.h>

#include "harness/base/strlist.h"

/* Runs `command`, which must name the design and write into `generated`, with the options that
 * make it dump the flattened design. Returns the tree as Verilator's JSON has it, or NULL: a node
 * has a "type", in either case, and its operands are in arrays, in order. The root also gets
 * "files", the table that the first letters of a node's "loc" refer to. */
json_t *verilator_tree(const strlist_t *command, const char *work, const char *generated);

#endif
