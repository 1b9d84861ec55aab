/* A run as a VCD or FST waveform, with a GTKWave save file beside it. */
#ifndef LCDCOSIM_REPORT_WAVE_H
#define LCDCOSIM_REPORT_WAVE_H

#include "harness/bench/observer.h"

/* Where the save file opens. */
typedef struct {
    bool failed;
    uint64_t time_ns;
    uint32_t device;
    const char *signal; /* a mismatch's `signal`, or NULL */
} wave_focus_t;

typedef struct wave wave_t;

/* Whether the ending is .vcd or .fst. */
bool wave_check_path(const char *path, error_info_t *error);

wave_t *wave_open(const char *path, const board_t *board, bool ram_visible, uint64_t from_ns,
                  error_info_t *error);
observer_t *wave_observer(wave_t *wave);

/* Before the first sample. The waveform then holds the failing column's BP-S voltages instead of
 * column 0's, and a failing RAM bit as a signal of its own. */
void wave_aim(wave_t *wave, const wave_focus_t *focus);

/* Puts the waveform and its save file in place, whole or not at all, and frees `wave`. */
bool wave_finish(wave_t *wave, const wave_focus_t *focus, error_info_t *error);

/* The save file's path: that of the .vcd or .fst, ending in .gtkw. The caller frees it. */
char *wave_save_path(const char *path);

#endif
