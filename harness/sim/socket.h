/* The ports of a design's top, checked against the socket. */
#ifndef LCDCOSIM_SIM_SOCKET_H
#define LCDCOSIM_SIM_SOCKET_H

#include "harness/sim/sim.h"

typedef enum { SOCKET_INPUT, SOCKET_OUTPUT, SOCKET_INOUT } socket_direction_t;

typedef struct {
    char *name;
    socket_direction_t direction;
    uint32_t width;
} socket_port_t;

typedef struct {
    socket_port_t *ports;
    size_t count;
    size_t capacity;
} socket_t;

void socket_add(socket_t *socket, const char *name, socket_direction_t direction, uint32_t width);

/* NULL if the design has no such port. */
const socket_port_t *socket_find(const socket_t *socket, const char *name);

/* Whether the socket defines a port of this name. */
bool socket_defines(const char *name);

bool socket_check(const socket_t *socket, const char *top, const sim_options_t *options,
                  error_info_t *error);

sim_ram_t socket_ram(const socket_t *socket, const sim_options_t *options);

/* The length, in 32-bit words, of the vector in which a wrapper gathers the outputs. */
uint32_t socket_output_words(const socket_t *socket, const sim_options_t *options);

void socket_free(socket_t *socket);

#endif
