#include "harness/report/wave_vcd.h"

#include <inttypes.h>

/* Every identifier starts with a letter that no value starts with. A reader that does not know
 * text values then skips the identifier too, instead of taking it for a change. */
#define IDENTIFIER "n%" PRIx32

void vcd_begin_declarations(FILE *vcd) {
    fputs("$version lcdcosim " LCDCOSIM_VERSION " $end\n$timescale 1ns $end\n", vcd);
}

void vcd_enter(FILE *vcd, const char *scope) {
    fprintf(vcd, "$scope module %s $end\n", scope);
}

void vcd_leave(FILE *vcd) {
    fputs("$upscope $end\n", vcd);
}

void vcd_declare(FILE *vcd, uint32_t signal, wave_kind_t kind, const char *name) {
    static const char *const types[] = {
        [WAVE_BIT] = "wire 1", [WAVE_REAL] = "real 64", [WAVE_TEXT] = "string 1"};
    fprintf(vcd, "$var %s " IDENTIFIER " %s $end\n", types[kind], signal, name);
}

void vcd_end_declarations(FILE *vcd) {
    fputs("$enddefinitions $end\n", vcd);
}

void vcd_time(FILE *vcd, uint64_t time_ns) {
    fprintf(vcd, "#%" PRIu64 "\n", time_ns);
}

void vcd_bit(FILE *vcd, uint32_t signal, char symbol) {
    fprintf(vcd, "%c" IDENTIFIER "\n", symbol, signal);
}

void vcd_real(FILE *vcd, uint32_t signal, double value) {
    fprintf(vcd, "r%g " IDENTIFIER "\n", value, signal);
}

void vcd_text(FILE *vcd, uint32_t signal, const char *text) {
    fputc('s', vcd);
    for (const unsigned char *byte = (const unsigned char *)text; *byte != '\0'; byte++) {
        if (*byte > ' ' && *byte <= '~' && *byte != '\\') {
            fputc(*byte, vcd);
        } else {
            fprintf(vcd, "\\%03o", *byte);
        }
    }
    fprintf(vcd, " " IDENTIFIER "\n", signal);
}
