#include "signals.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Not every simulator's header has these. */
#ifndef vpiNetArray
#define vpiNetArray 114
#endif
#ifndef vpiRegArray
#define vpiRegArray 116
#endif

enum { ROWS = 4, MAX_WORD_BITS = 2048 };

bool signals_fail(link_state_t *state, link_status_t status, const char *format, ...) {
    if (state->status == LINK_OK) {
        va_list arguments;
        va_start(arguments, format);
        vsnprintf(state->message, sizeof state->message, format, arguments);
        va_end(arguments);
        state->status = status;
    }
    return false;
}

vpiHandle signals_find(const char *scope, const char *name) {
    char path[4 * LINK_NAME_SIZE];
    snprintf(path, sizeof path, "%s.%s", scope, name);
    return vpi_handle_by_name(path, NULL);
}

/* Binary text is the one format that all the simulators read and write. */
void signals_write(vpiHandle signal, uint32_t width, uint32_t value) {
    char text[33] = {0};
    for (uint32_t bit = 0; bit < width; bit++) {
        text[width - 1 - bit] = (value >> bit & 1) != 0 ? '1' : '0';
    }
    s_vpi_value written = {.format = vpiBinStrVal, .value.str = text};
    vpi_put_value(signal, &written, NULL, vpiNoDelay);
}

static const char *read_text(vpiHandle signal) {
    s_vpi_value read = {.format = vpiBinStrVal};
    vpi_get_value(signal, &read);
    return read.value.str != NULL ? read.value.str : "";
}

static void store_bit(link_outputs_t *outputs, uint32_t bit, char symbol) {
    bool high = symbol == '1' || symbol == 'H';
    bool known = high || symbol == '0' || symbol == 'L';
    uint32_t mask = 1U << bit % 32;
    uint32_t word = bit / 32;
    outputs->value[word] = (outputs->value[word] & ~mask) | (high ? mask : 0);
    outputs->unknown[word] = (outputs->unknown[word] & ~mask) | (known ? 0 : mask);
}

void signals_read_vector(vpiHandle vector, link_outputs_t *outputs) {
    const char *text = read_text(vector);
    uint32_t width = (uint32_t)strlen(text);
    for (uint32_t bit = 0; bit < width; bit++) {
        store_bit(outputs, bit, text[width - 1 - bit]);
    }
}

static int32_t bound(vpiHandle object, PLI_INT32 side) {
    vpiHandle expression = vpi_handle(side, object);
    s_vpi_value read = {.format = vpiIntVal};
    if (expression != NULL) {
        vpi_get_value(expression, &read);
        vpi_free_object(expression);
    }
    return read.value.integer;
}

static bool is_array(vpiHandle object) {
    PLI_INT32 type = vpi_get(vpiType, object);
    return type == vpiMemory || type == vpiRegArray || type == vpiNetArray;
}

static bool choose_layout(signals_memory_t *memory, uint32_t depth, link_layout_t layout) {
    if (depth == 1 || memory->width == 1) {
        memory->by_row = layout == LINK_LAYOUT_ROWS;
        memory->word_count = depth;
        return depth * memory->width == ROWS * memory->columns;
    }
    bool fits_rows = depth >= ROWS && memory->width >= memory->columns;
    bool fits_columns = depth >= memory->columns && memory->width >= ROWS;
    memory->by_row = layout == LINK_LAYOUT_AUTO ? fits_rows : layout == LINK_LAYOUT_ROWS;
    memory->word_count = memory->by_row ? ROWS : memory->columns;
    /* Wider words might hold several columns each, so they need --ram-layout columns. */
    bool plain = memory->by_row ? !fits_columns : memory->width == ROWS;
    return (memory->by_row ? fits_rows : fits_columns) && memory->width < MAX_WORD_BITS &&
           (plain || layout != LINK_LAYOUT_AUTO);
}

bool signals_open_memory(signals_memory_t *memory, vpiHandle array, const link_setup_t *setup,
                         link_state_t *state) {
    if (array == NULL || vpi_get(vpiType, array) == vpiModule) {
        return signals_fail(state, LINK_BAD_INPUT,
                            "the design has no memory '%s': give the path below the top, such as "
                            "core.ram, of a vector or an array",
                            setup->memory);
    }
    bool flat = !is_array(array);
    int32_t left = flat ? 0 : bound(array, vpiLeftRange);
    int32_t right = flat ? 0 : bound(array, vpiRightRange);
    int32_t lowest = left < right ? left : right;
    uint32_t depth = (uint32_t)abs(left - right) + 1;
    vpiHandle first = flat ? array : vpi_handle_by_index(array, lowest);
    memory->columns = setup->columns;
    memory->width = first != NULL ? (uint32_t)vpi_get(vpiSize, first) : 0;
    if (!choose_layout(memory, depth, setup->layout)) {
        memory->word_count = 0;
        return signals_fail(state, LINK_BAD_INPUT,
                            "memory '%s' has %u x %u bits; the RAM needs %u words of 4 bits (by "
                            "column), 4 words of %u bits (by row) or a vector of %u bits",
                            setup->memory, depth, memory->width, setup->columns, setup->columns,
                            ROWS * setup->columns);
    }
    memory->ascending = bound(first, vpiLeftRange) < bound(first, vpiRightRange);
    memory->words[0] = first;
    for (uint32_t word = 1; word < memory->word_count; word++) {
        memory->words[word] = vpi_handle_by_index(array, lowest + (int32_t)word);
    }
    return true;
}

bool signals_open_cells(signals_memory_t *memory, const link_setup_t *setup, link_state_t *state) {
    uint32_t cells = setup->cells;
    uint32_t inner = setup->inner_cells;
    if (cells != ROWS * setup->columns ||
        (inner != 0 && inner != ROWS && inner != setup->columns)) {
        return signals_fail(state, LINK_BAD_INPUT,
                            "memory '%s' has a shape that cannot be read; an array of single bits "
                            "must be [%u], [%u][4] or [4][%u], and one of words has one dimension",
                            setup->memory, ROWS * setup->columns, setup->columns, setup->columns);
    }
    memory->columns = setup->columns;
    memory->word_count = cells;
    memory->width = 1;
    memory->by_row = inner != 0 ? inner != ROWS : setup->layout == LINK_LAYOUT_ROWS;
    return true;
}

void signals_read_word(const signals_memory_t *memory, uint32_t word, link_outputs_t *outputs) {
    signals_store_word(memory, word, read_text(memory->words[word]), outputs);
}

void signals_store_word(const signals_memory_t *memory, uint32_t word, const char *text,
                        link_outputs_t *outputs) {
    if (strlen(text) != memory->width) {
        return;
    }
    uint32_t columns = memory->columns;
    uint32_t used = ROWS * columns / memory->word_count;
    for (uint32_t bit = 0; bit < used; bit++) {
        uint32_t index = word * used + bit;
        uint32_t place = memory->by_row ? ROWS * (index % columns) + index / columns : index;
        store_bit(outputs, 32 * link_ram_word(columns) + place,
                  text[memory->ascending ? bit : memory->width - 1 - bit]);
    }
}
