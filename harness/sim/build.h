/* What design.c asks of each simulator. */
#ifndef LCDCOSIM_SIM_BUILD_H
#define LCDCOSIM_SIM_BUILD_H

#include "harness/sim/alias.h"
#include "harness/sim/runtime/link.h"
#include "harness/sim/socket.h"
#include "harness/sim/top.h"

typedef struct {
    const sim_options_t *options;
    sources_t sources;
    alias_t copies; /* the sources that stand in for files with a byte-order mark */
    socket_t socket;
    const char *work; /* the folder that becomes the cache entry */
    strlist_t *read;  /* every file that the compiler read */
    bool has_glbl;    /* see verilog_has_loose_glbl() */
    top_t *top;       /* if not NULL, `compile` only reads the ports into this */
} build_t;

typedef struct {
    const char *name;
    bool dumps_only_vcd; /* an FST of the design's signals then goes through vcd2fst */
    /* Adds the programs that the build depends on. */
    bool (*key)(strlist_t *key, error_info_t *error);
    /* Finds the top, fills in and checks the socket, and compiles. */
    bool (*compile)(build_t *build, error_info_t *error);
    /* What runs a cache entry; NULL if each entry holds an engine of its own. */
    const link_engine_t *engine;
    /* Loads an entry's own engine, which lasts as long as the process. */
    const link_engine_t *(*load)(const char *entry, error_info_t *error);
} simulator_t;

extern const simulator_t verilator_simulator;
extern const simulator_t icarus_simulator;
extern const simulator_t ghdl_simulator;

#endif
