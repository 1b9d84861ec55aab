/* FST files as VCD streams, through GTKWave's programs vcd2fst and fst2vcd. */
#ifndef LCDCOSIM_BASE_FST_PIPE_H
#define LCDCOSIM_BASE_FST_PIPE_H

#include <stdint.h>
#include <sys/types.h>

#include "harness/base/outfile.h"

typedef struct {
    FILE *vcd; /* our end of the pipe */
    pid_t child;
    char *folder; /* where vcd2fst writes */
} fst_pipe_t;

/* Whether both programs are in PATH. */
bool fst_pipe_available(void);

/* A copy of `path`, with .vcd in place of .fst if the programs are missing. */
char *fst_pipe_writable_path(const char *path);

/* Starts fst2vcd. A damaged file can make it loop or fill the disk, so it has limits. */
bool fst_pipe_read(fst_pipe_t *fst, const char *path, uint32_t cpu_seconds, uint64_t file_bytes,
                   error_info_t *error);

/* Starts vcd2fst. The calling process ignores SIGPIPE from then on, to outlive a failure of it. */
bool fst_pipe_write(fst_pipe_t *fst, error_info_t *error);

/* Closes the stream and waits for the program. Returns whether all of it was converted. */
bool fst_pipe_wait(fst_pipe_t *fst);

/* Waits for vcd2fst, checks its FST and copies it to `file`, which the caller then commits. */
bool fst_pipe_save(fst_pipe_t *fst, outfile_t *file, error_info_t *error);

/* Stops the program if it still runs, and removes its files. Harmless on a zeroed struct. */
void fst_pipe_close(fst_pipe_t *fst);

#endif
