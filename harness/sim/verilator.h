/* The two halves of a Verilator build: Verilog to C++, and C++ to a shared object. */
#ifndef LCDCOSIM_SIM_VERILATOR_H
#define LCDCOSIM_SIM_VERILATOR_H

#include "harness/sim/build.h"

#define VERILATOR_OBJECT "design.so"

/* Verilator's own program, without the Perl script that wraps it. The caller frees it. */
char *verilator_program(void);

/* Adds Verilator and the C++ compiler to a cache key. */
bool verilator_key(strlist_t *key, error_info_t *error);

/* Undoes Verilator's spelling of a name for C++, in place. */
void verilator_decode_name(char *name);

/* Compiles the C++ in `generated` into VERILATOR_OBJECT in the work folder. */
bool verilator_link(const build_t *build, const char *generated, error_info_t *error);

/* Saves link_setup_t's `cells`, `inner_cells` and `member` as lines of the entry's file "cells". */
bool verilator_save_cells(const build_t *build, const char *generated, error_info_t *error);

#endif
