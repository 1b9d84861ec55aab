/* FST files, which GTKWave's fst2vcd turns into VCD as they are read. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "harness/base/fst_pipe.h"
#include "harness/base/memory.h"
#include "harness/capture/sink.h"

/* The processor time that a file may take: this much, and a second for so many bytes. */
enum { LEAST_SECONDS = 10, BYTES_A_SECOND = 20000 };

/* If the VCD ends early because fst2vcd failed, that is the cause to report. */
static bool read_converted(sample_sink_t *sink, fst_pipe_t *fst) {
    char *path = memory_format("/proc/self/fd/%d", fileno(fst->vcd));
    bool read = vcd_read_converted(sink, path);
    free(path);
    if (fgetc(fst->vcd) != EOF || fst_pipe_wait(fst)) {
        return read;
    }
    *sink->error = (error_info_t){0};
    return sink_fail(sink,
                     "not an FST file, or one that is damaged, was cut short or unpacks to "
                     "more than %d GiB",
                     (int)(MAX_UNPACKED_BYTES >> 30));
}

bool fst_read(sample_sink_t *sink) {
    struct stat status;
    if (access(sink->path, R_OK) != 0 || stat(sink->path, &status) != 0) {
        return sink_fail(sink, "cannot read: %s", strerror(errno));
    }
    if (!fst_pipe_available()) {
        return sink_fail(sink, "reading FST needs fst2vcd: install GTKWave, or give a VCD file");
    }
    fst_pipe_t fst;
    uint32_t seconds = LEAST_SECONDS + (uint32_t)(status.st_size / BYTES_A_SECOND);
    bool read = fst_pipe_read(&fst, sink->path, seconds, MAX_UNPACKED_BYTES, sink->error) &&
                read_converted(sink, &fst);
    fst_pipe_close(&fst);
    return read;
}
