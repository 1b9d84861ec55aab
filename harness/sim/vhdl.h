/* The little VHDL that must be read, and the wrapper that is written, to run a design in GHDL. */
#ifndef LCDCOSIM_SIM_VHDL_H
#define LCDCOSIM_SIM_VHDL_H

#include "harness/sim/build.h"

/* A generic or a port. Names are in lower case. */
typedef struct {
    char name[LINK_NAME_SIZE];
    char type[LINK_NAME_SIZE];
    socket_direction_t direction;
    bool is_port;
    bool has_range; /* a bracket follows the type */
    bool ascending;
    bool has_default;
} vhdl_item_t;

typedef struct {
    vhdl_item_t *items; /* the caller frees them */
    size_t count;
    size_t capacity;
} vhdl_entity_t;

/* Finds the top if it is not named, reads its generics and ports, and checks that GHDL can show
 * `memory`, which may be NULL. */
bool vhdl_read_top(sources_t *sources, const char *memory, vhdl_entity_t *entity,
                   error_info_t *error);

/* Adds the lines of an entity for each size of cascade, like the modules that Icarus runs. */
bool vhdl_wrap(const build_t *build, const vhdl_entity_t *entity, strlist_t *lines,
               error_info_t *error);

#endif
