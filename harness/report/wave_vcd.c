/* VCD as in IEEE 1364, with GTKWave's extension for text. */
#include <inttypes.h>
#include <stdlib.h>

#include "harness/base/memory.h"
#include "harness/report/wave_format.h"

typedef struct {
    FILE *stream;
    bool defined;
} vcd_t;

static void *vcd_open(outfile_t *file, error_info_t *error) {
    (void)error;
    vcd_t *vcd = memory_new(1, sizeof *vcd);
    vcd->stream = file->stream;
    fputs("$version lcdcosim " LCDCOSIM_VERSION " $end\n$timescale 1ns $end\n", vcd->stream);
    return vcd;
}

static void vcd_enter(void *writer, const char *scope) {
    fprintf(((vcd_t *)writer)->stream, "$scope module %s $end\n", scope);
}

static void vcd_leave(void *writer) {
    fputs("$upscope $end\n", ((vcd_t *)writer)->stream);
}

/* Every identifier starts with a letter that no value starts with. A reader that does not know
 * text values then skips the identifier too, instead of taking it for a change. */
#define IDENTIFIER "n%" PRIx32

static void vcd_declare(void *writer, uint32_t signal, wave_kind_t kind, const char *name) {
    static const char *const types[] = {
        [WAVE_BIT] = "wire 1", [WAVE_REAL] = "real 64", [WAVE_TEXT] = "string 1"};
    fprintf(((vcd_t *)writer)->stream, "$var %s " IDENTIFIER " %s $end\n", types[kind], signal,
            name);
}

static void vcd_time(void *writer, uint64_t time_ns) {
    vcd_t *vcd = writer;
    if (!vcd->defined) {
        fputs("$enddefinitions $end\n", vcd->stream);
        vcd->defined = true;
    }
    fprintf(vcd->stream, "#%" PRIu64 "\n", time_ns);
}

static void vcd_bit(void *writer, uint32_t signal, char symbol) {
    fprintf(((vcd_t *)writer)->stream, "%c" IDENTIFIER "\n", symbol, signal);
}

static void vcd_real(void *writer, uint32_t signal, double value) {
    fprintf(((vcd_t *)writer)->stream, "r%g " IDENTIFIER "\n", value, signal);
}

static void vcd_text(void *writer, uint32_t signal, const char *text) {
    FILE *stream = ((vcd_t *)writer)->stream;
    fputc('s', stream);
    for (const unsigned char *byte = (const unsigned char *)text; *byte != '\0'; byte++) {
        if (*byte > ' ' && *byte <= '~' && *byte != '\\') {
            fputc(*byte, stream);
        } else {
            fprintf(stream, "\\%03o", *byte);
        }
    }
    fprintf(stream, " " IDENTIFIER "\n", signal);
}

static bool vcd_finish(void *writer, error_info_t *error) {
    (void)writer;
    (void)error;
    return true; /* the commit checks the stream */
}

const wave_format_t wave_vcd = {
    .ending = ".vcd",
    .open = vcd_open,
    .enter = vcd_enter,
    .leave = vcd_leave,
    .declare = vcd_declare,
    .time = vcd_time,
    .bit = vcd_bit,
    .real = vcd_real,
    .text = vcd_text,
    .finish = vcd_finish,
    .release = free,
};
