/* Drives designs/probe.v, or its VHDL twin, through sim.h. Any fault fails the test. */
#ifndef LCDCOSIM_TESTS_SIM_RIG_H
#define LCDCOSIM_TESTS_SIM_RIG_H

#include "harness/base/memory.h"
#include "harness/sim/sim.h"
#include "tests/support/command.h"

#define LIST(...)                                                                                  \
    ((sim_list_t){(const char *[]){__VA_ARGS__},                                                   \
                  sizeof((const char *[]){__VA_ARGS__}) / sizeof(const char *)})

/* What the probe does wrong, by its `mutant` input. */
typedef enum {
    FLAW_NONE,
    FLAW_FINISH,
    FLAW_STOP,
    FLAW_FATAL,
    FLAW_ASSERT,
    FLAW_LOOP,
    FLAW_SPIN,
    FLAW_FLOAT
} flaw_t;

enum { RIG_DEVICES = 16, RIG_RELEASE_NS = 1000 };

typedef struct {
    sim_design_t *design;
    sim_t *sim;
    const sim_outputs_t *outputs;
    sim_inputs_t inputs[RIG_DEVICES];
    sim_progress_t progress;
} rig_t;

/* Verilator directly, Verilator through VPI, Icarus and GHDL. */
typedef enum { WAY_DIRECT, WAY_VPI, WAY_ICARUS, WAY_GHDL, WAY_COUNT } way_t;

/* Ends a test that hangs. Criterion's own timeout leaks, which fails the run under ASan. */
void rig_set_deadline(void);

/* The probe, for a PCF85162 at 12 MHz. */
sim_options_t rig_options(way_t way);

/* The same, with the design in a file of the scratch folder. `body` goes inside a socket. */
sim_options_t rig_socket(way_t way, const char *name, const char *body);
const char *rig_socket_text(const char *name, const char *ports, const char *body);

sim_design_t *rig_build(sim_options_t options);

/* The message of a build that must be refused as bad input. */
const char *rig_refusal(sim_options_t options);

/* Powers up with every input low but rst_n, and resets until RIG_RELEASE_NS. */
rig_t rig_open(sim_options_t options, sim_start_t start);

/* The same, with these inputs high from the start. */
rig_t rig_open_strapped(sim_options_t options, sim_start_t start, sim_inputs_t straps);

void rig_set(rig_t *rig, uint32_t device, sim_inputs_t inputs);
void rig_advance(rig_t *rig, uint64_t until_ns);

/* Goes on through every change. */
void rig_run(rig_t *rig, uint64_t until_ns);
void rig_close(rig_t *rig);

#endif
