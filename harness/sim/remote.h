/* The engine for a simulator that is a program of its own, with runtime/module.c loaded in it. */
#ifndef LCDCOSIM_SIM_REMOTE_H
#define LCDCOSIM_SIM_REMOTE_H

#include "harness/base/strlist.h"
#include "harness/sim/runtime/link.h"

#define REMOTE_MODULE "lcdcosim.vpi"

/* Compiles REMOTE_MODULE into the work folder. `options` must lead to the simulator's headers. */
bool remote_compile_module(const char *work, const strlist_t *options, error_info_t *error);

/* Starts the command. If `error` is already set, it only copies that error to `state`. */
void *remote_open(const strlist_t *command, const link_setup_t *setup, link_state_t *state,
                  error_info_t *error);
void remote_set(void *engine, const uint16_t *inputs);
void remote_advance(void *engine, uint64_t until_ns);
void remote_close(void *engine);

#endif
