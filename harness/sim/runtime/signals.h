/* Reads and writes a design's signals through VPI, in a way that suits every simulator. */
#ifndef LCDCOSIM_SIM_RUNTIME_SIGNALS_H
#define LCDCOSIM_SIM_RUNTIME_SIGNALS_H

#include <vpi_user.h>

#include "link.h"

/* Records the first failure. Returns false. */
bool signals_fail(link_state_t *state, link_status_t status, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* NULL if there is none. */
vpiHandle signals_find(const char *scope, const char *name);

void signals_write(vpiHandle signal, uint32_t width, uint32_t value);

/* The display RAM, as a memory inside a design. */
typedef struct {
    vpiHandle words[4 * LINK_MAX_COLUMNS];
    uint32_t word_count; /* 1 for a flat vector */
    uint32_t width;
    uint32_t columns;
    bool by_row;
    bool ascending; /* a word's bits are declared from low to high */
} signals_memory_t;

/* Checks the shape of `array`, which is NULL if the name in `setup` was not found. */
bool signals_open_memory(signals_memory_t *memory, vpiHandle array, const link_setup_t *setup,
                         link_state_t *state);

/* The same for an array of single bits that VPI cannot show, which `setup` describes. */
bool signals_open_cells(signals_memory_t *memory, const link_setup_t *setup, link_state_t *state);

/* Copies one of the memory's words to its place among the outputs: from binary text, or by VPI. */
void signals_store_word(const signals_memory_t *memory, uint32_t word, const char *text,
                        link_outputs_t *outputs);
void signals_read_word(const signals_memory_t *memory, uint32_t word, link_outputs_t *outputs);

/* Copies a vector to the first of the outputs' bits. */
void signals_read_vector(vpiHandle vector, link_outputs_t *outputs);

#endif
