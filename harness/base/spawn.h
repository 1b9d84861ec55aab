/* Runs other programs: from an argument list, never through a shell. A program, and all that it
 * starts, is killed when the process that spawned it ends, however that ends. */
#ifndef LCDCOSIM_BASE_SPAWN_H
#define LCDCOSIM_BASE_SPAWN_H

#include <stdint.h>
#include <sys/types.h>

#include "harness/base/error.h"

enum { SPAWN_CHANNEL_FD = 3, SPAWN_SIGNALLED = 128 };

typedef struct {
    char *const *arguments; /* ends with NULL; the first is looked up in PATH */
    const char *folder;     /* to run in; NULL for the current one */
    const char *temporary;  /* its TMPDIR; NULL for ours */
    int output;             /* takes its standard output and error; 0 drops them */
    int channel;            /* a descriptor that it gets as SPAWN_CHANNEL_FD; 0 for none */
    uint32_t cpu_seconds;   /* it is killed after this much processor time; 0 for no limit */
    uint64_t file_bytes;    /* the largest file that it may write; 0 for no limit */
} spawn_t;

/* Returns -1 and sets the error if the program cannot be started. */
pid_t spawn_start(const spawn_t *spawn, error_info_t *error);

/* The exit status, or SPAWN_SIGNALLED plus the number of the signal that ended it. */
int spawn_wait(pid_t child);

/* Waits for the first of `children` to end, and returns its index. The caller must still call
 * spawn_wait() on it. */
size_t spawn_first_to_end(const pid_t *children, size_t count);

/* Kills the program and all that it started, and waits for it. */
void spawn_kill(pid_t child);

/* The file that a program's name stands for, or NULL. The caller frees it. */
char *spawn_find(const char *program);

/* The cores that this process may use: a batch system gives it fewer than the machine has. */
uint32_t spawn_core_count(void);

#endif
