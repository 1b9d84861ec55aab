/* Settles the lines between the stimulus, the designs and the models, within one instant. */
#ifndef LCDCOSIM_BENCH_WIRES_H
#define LCDCOSIM_BENCH_WIRES_H

#include "harness/bench/bench.h"

/* Judges the designs' unchanged outputs at each deadline of a model that passed while the simulator
 * ran. */
void wires_catch_up(bench_t *bench);

/* Resolves the lines and gives them to designs and models until nothing moves, then judges. */
bool wires_settle(bench_t *bench);

/* Gives a sample to the observer, if there is one. */
void wires_show(bench_t *bench);

#endif
