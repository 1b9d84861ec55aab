/* What a waveform format must do. Scopes and signals come first, then times and values.
 *
 * There is no multi-bit vector, because libsigrok 0.5 stops reading a VCD at the first one. */
#ifndef LCDCOSIM_REPORT_WAVE_FORMAT_H
#define LCDCOSIM_REPORT_WAVE_FORMAT_H

#include <stdint.h>

#include "harness/base/outfile.h"

typedef enum { WAVE_BIT, WAVE_REAL, WAVE_TEXT } wave_kind_t;

/* Signals are numbered from 0, in the order of their declaration. */
typedef struct {
    const char *ending;
    /* Returns the writer that the other calls take, or NULL after setting the fault. */
    void *(*open)(outfile_t *file, error_info_t *error);
    void (*enter)(void *writer, const char *scope);
    void (*leave)(void *writer);
    void (*declare)(void *writer, uint32_t signal, wave_kind_t kind, const char *name);
    void (*time)(void *writer, uint64_t time_ns);
    void (*bit)(void *writer, uint32_t signal, char symbol);
    void (*real)(void *writer, uint32_t signal, double value);
    void (*text)(void *writer, uint32_t signal, const char *text);
    /* Sends what is left to the file, which the caller then commits. */
    bool (*finish)(void *writer, error_info_t *error);
    void (*release)(void *writer);
} wave_format_t;

extern const wave_format_t wave_vcd;
extern const wave_format_t wave_fst;

#endif
