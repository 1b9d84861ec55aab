/* Writes VCD as in IEEE 1364, with GTKWave's extension for text. The declarations come first, then
 * times and values.
 *
 * There is no multi-bit vector, because libsigrok 0.5 stops reading a VCD at the first one. */
#ifndef LCDCOSIM_REPORT_WAVE_VCD_H
#define LCDCOSIM_REPORT_WAVE_VCD_H

#include <stdint.h>
#include <stdio.h>

typedef enum { WAVE_BIT, WAVE_REAL, WAVE_TEXT } wave_kind_t;

void vcd_begin_declarations(FILE *vcd);
void vcd_enter(FILE *vcd, const char *scope);
void vcd_leave(FILE *vcd);
void vcd_declare(FILE *vcd, uint32_t signal, wave_kind_t kind, const char *name);
void vcd_end_declarations(FILE *vcd);

void vcd_time(FILE *vcd, uint64_t time_ns);
void vcd_bit(FILE *vcd, uint32_t signal, char symbol);
void vcd_real(FILE *vcd, uint32_t signal, double value);
void vcd_text(FILE *vcd, uint32_t signal, const char *text);

#endif
