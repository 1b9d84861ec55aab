/* The reader of .vec files; docs/vectors.md describes the language.
 *
 * Opening a vector loads its lines (source.c), expands its blocks (expand.c), and compiles each
 * line that remains (lines.h) into a program (program.c), which is then played in batches. */
#ifndef LCDCOSIM_VECTOR_VECTOR_H
#define LCDCOSIM_VECTOR_VECTOR_H

#include "harness/stimulus/stimulus.h"

stimulus_t *vector_open(const stimulus_input_t *input, const stimulus_context_t *context,
                        error_info_t *error);

#endif
