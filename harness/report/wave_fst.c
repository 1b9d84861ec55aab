/* FST through GTKWave's library. The library creates its files by name and does not report
 * failed writes, so it works on a scratch file that is checked and then copied. */
#include <errno.h>
#include <fstapi.h>
#include <stdlib.h>
#include <string.h>

#include "harness/base/memory.h"
#include "harness/base/paths.h"
#include "harness/report/wave_format.h"

/* Left alone, the library would keep 128 MB of changes or more in memory. */
enum { CHANGES_PER_BLOCK = 1 << 19, NANOSECONDS = -9 };

typedef struct {
    outfile_t *file;
    FILE *scratch;
    void *library;
    uint32_t changes;
    uint64_t time_ns;
} fst_t;

static void fst_release(void *writer) {
    fst_t *fst = writer;
    if (fst->library != NULL) {
        fstWriterClose(fst->library);
    }
    if (fst->scratch != NULL) {
        fclose(fst->scratch);
    }
    free(fst);
}

/* The names are gone on return, so that a killed process leaves nothing behind. */
static bool open_scratch(fst_t *fst, error_info_t *error) {
    const char *parent = paths_temporary();
    char *folder = memory_format("%s/lcdcosim-XXXXXX", parent);
    bool made = mkdtemp(folder) != NULL;
    char *path = memory_format("%s/wave.fst", folder);
    fst->library = made ? fstWriterCreate(path, 1) : NULL;
    fst->scratch = fst->library != NULL ? fopen(path, "re") : NULL;
    if (fst->scratch == NULL) {
        error_set(error, STATUS_BAD_INPUT, "%s: cannot make a scratch file in %s: %s",
                  fst->file->path, parent, strerror(errno));
    }
    if (made) {
        paths_remove_tree(folder);
    }
    free(path);
    free(folder);
    return fst->scratch != NULL;
}

static void *fst_open(outfile_t *file, error_info_t *error) {
    fst_t *fst = memory_new(1, sizeof *fst);
    fst->file = file;
    if (!open_scratch(fst, error)) {
        fst_release(fst);
        return NULL;
    }
    fstWriterSetVersion(fst->library, "lcdcosim " LCDCOSIM_VERSION);
    fstWriterSetTimescale(fst->library, NANOSECONDS);
    return fst;
}

static void fst_enter(void *writer, const char *scope) {
    fstWriterSetScope(((fst_t *)writer)->library, FST_ST_VCD_MODULE, scope, NULL);
}

static void fst_leave(void *writer) {
    fstWriterSetUpscope(((fst_t *)writer)->library);
}

static void fst_declare(void *writer, uint32_t signal, wave_kind_t kind, const char *name) {
    static const enum fstVarType types[] = {[WAVE_BIT] = FST_VT_VCD_WIRE,
                                            [WAVE_REAL] = FST_VT_VCD_REAL,
                                            [WAVE_TEXT] = FST_VT_GEN_STRING};
    (void)signal; /* the library numbers its handles in the same order, from 1 */
    fstWriterCreateVar(((fst_t *)writer)->library, types[kind], FST_VD_IMPLICIT, 1, name, 0);
}

static void fst_time(void *writer, uint64_t time_ns) {
    fst_t *fst = writer;
    if (fst->changes >= CHANGES_PER_BLOCK) {
        fstWriterFlushContext(fst->library);
        fst->changes = 0;
    }
    fst->time_ns = time_ns;
    fstWriterEmitTimeChange(fst->library, time_ns);
}

static void emit(fst_t *fst, uint32_t signal, const void *value) {
    fst->changes++;
    fstWriterEmitValueChange(fst->library, signal + 1, value);
}

static void fst_bit(void *writer, uint32_t signal, char symbol) {
    emit(writer, signal, &symbol);
}

static void fst_real(void *writer, uint32_t signal, double value) {
    emit(writer, signal, &value);
}

static void fst_text(void *writer, uint32_t signal, const char *text) {
    fst_t *fst = writer;
    fst->changes++;
    fstWriterEmitVariableLengthValueChange(fst->library, signal + 1, text, (uint32_t)strlen(text));
}

/* The names of the signals are written last, so a file that ran out of space does not open. */
static bool reads_back(const fst_t *fst) {
    char *path = memory_format("/proc/self/fd/%d", fileno(fst->scratch));
    void *reader = fstReaderOpen(path);
    bool whole = reader != NULL && fstReaderGetEndTime(reader) == fst->time_ns;
    fstReaderClose(reader);
    free(path);
    return whole;
}

static bool fst_finish(void *writer, error_info_t *error) {
    fst_t *fst = writer;
    fstWriterClose(fst->library);
    fst->library = NULL;
    char block[1 << 14];
    for (size_t length; (length = fread(block, 1, sizeof block, fst->scratch)) > 0;) {
        fwrite(block, 1, length, fst->file->stream);
    }
    if (ferror(fst->scratch) || !reads_back(fst)) {
        return error_set(error, STATUS_BAD_INPUT, "%s: cannot write: no room for its scratch file",
                         fst->file->path);
    }
    return true;
}

const wave_format_t wave_fst = {
    .ending = ".fst",
    .open = fst_open,
    .enter = fst_enter,
    .leave = fst_leave,
    .declare = fst_declare,
    .time = fst_time,
    .bit = fst_bit,
    .real = fst_real,
    .text = fst_text,
    .finish = fst_finish,
    .release = fst_release,
};
