/* The signals of a waveform, and their values at each sample. docs/waveforms.md lists them. */
#ifndef LCDCOSIM_REPORT_WAVE_SIGNALS_H
#define LCDCOSIM_REPORT_WAVE_SIGNALS_H

#include "harness/report/wave.h"
#include "harness/report/wave_vcd.h"

typedef enum { WAVE_ON_BUS, WAVE_ON_RAM, WAVE_ON_LCD } wave_topic_t;

/* The part of the chip that a failure is about. */
typedef struct {
    wave_topic_t topic;
    uint32_t device;
    uint32_t row;    /* or backplane */
    uint32_t column; /* or segment pin */
} wave_subject_t;

typedef struct {
    board_t board;
    bool ram_visible;
    wave_subject_t subject;
} wave_layout_t;

typedef struct wave_signals wave_signals_t;

/* Declares the signals. `layout` must outlive the result. */
wave_signals_t *wave_signals_new(const wave_layout_t *layout, FILE *vcd);

/* Writes what differs from the last sample. Each sample must be later than the last. `aims` has,
 * for each device, the levels that the model's traces show. */
void wave_signals_write(wave_signals_t *signals, const bench_sample_t *sample,
                        const lcd_pins_t *aims);

/* Makes the waveform last until `time_ns`, which is after the last sample. */
void wave_signals_extend(wave_signals_t *signals, uint64_t time_ns);

void wave_signals_free(wave_signals_t *signals);

#endif
