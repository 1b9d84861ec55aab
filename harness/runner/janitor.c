#include "harness/runner/janitor.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "harness/base/memory.h"
#include "harness/base/paths.h"

static const int ending_signals[] = {SIGHUP, SIGINT, SIGPIPE, SIGTERM};

static pid_t owner;
static pid_t janitor;
static int lifeline = -1;
static char *folder;
static volatile pid_t *workers; /* by slot; shared with the janitor */

static _Noreturn void wait_and_clean(int line) {
    /* Signals for the whole job must spare the one that cleans up after it. */
    setsid();
    for (size_t i = 0; i < COUNT_OF(ending_signals); i++) {
        signal(ending_signals[i], SIG_IGN);
    }
    for (char byte; read(line, &byte, 1) < 0 && errno == EINTR;) {
    }
    for (size_t slot = 0; slot < JANITOR_MAX_WORKERS; slot++) {
        if (workers[slot] > 0) {
            kill(-workers[slot], SIGKILL);
        }
    }
    paths_remove_tree(folder);
    if (access(folder, F_OK) == 0) {
        sleep(1); /* a dying worker was still adding to it */
        paths_remove_tree(folder);
    }
    _exit(0);
}

int janitor_reap(size_t slot) {
    pid_t worker = workers[slot];
    int status = 0;
    kill(-worker, SIGKILL);
    workers[slot] = 0;
    while (waitpid(worker, &status, 0) < 0 && errno == EINTR) {
    }
    return status;
}

/* Returns once all is clean. Safe in a signal handler. */
static void dismiss(void) {
    if (getpid() != owner) {
        return;
    }
    for (size_t slot = 0; slot < JANITOR_MAX_WORKERS; slot++) {
        if (workers[slot] > 0) {
            janitor_reap(slot);
        }
    }
    shutdown(lifeline, SHUT_WR);
    waitpid(janitor, NULL, 0);
}

static void dismiss_and_end(int number) {
    dismiss();
    raise(number);
}

static void catch_ending_signals(void) {
    struct sigaction action = {.sa_handler = dismiss_and_end, .sa_flags = (int)SA_RESETHAND};
    sigfillset(&action.sa_mask);
    for (size_t i = 0; i < COUNT_OF(ending_signals); i++) {
        struct sigaction before;
        sigaction(ending_signals[i], NULL, &before);
        if (before.sa_handler != SIG_IGN) { /* as under nohup */
            sigaction(ending_signals[i], &action, NULL);
        }
    }
}

static bool make_folder(error_info_t *error) {
    const char *parent = paths_temporary();
    char *pattern = memory_format("%s/lcdcosim-XXXXXX", parent);
    folder = mkdtemp(pattern) != NULL ? realpath(pattern, NULL) : NULL;
    if (folder == NULL) {
        error_set(error, STATUS_BAD_INPUT, "%s: cannot make a temporary folder: %s", parent,
                  strerror(errno));
    }
    free(pattern);
    return folder != NULL;
}

bool janitor_start(error_info_t *error) {
    if (owner != 0) {
        return true;
    }
    if (!make_folder(error)) {
        return false;
    }
    int ends[2];
    workers = mmap(NULL, JANITOR_MAX_WORKERS * sizeof *workers, PROT_READ | PROT_WRITE,
                   MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (workers == MAP_FAILED || socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0 ||
        (janitor = fork()) < 0) {
        error_set(error, STATUS_SIMULATOR, "cannot start a process: %s", strerror(errno));
        rmdir(folder);
        return false;
    }
    if (janitor == 0) {
        close(ends[1]);
        wait_and_clean(ends[0]);
    }
    close(ends[0]);
    lifeline = ends[1];
    owner = getpid();
    atexit(dismiss);
    catch_ending_signals();
    return true;
}

const char *janitor_folder(void) {
    return folder;
}

FILE *janitor_file(error_info_t *error) {
    char *path = memory_format("%s/XXXXXX", folder);
    int descriptor = mkostemp(path, O_CLOEXEC);
    FILE *file = descriptor >= 0 ? fdopen(descriptor, "w+") : NULL;
    if (file == NULL) {
        error_set(error, STATUS_BAD_INPUT, "%s: cannot write: %s", folder, strerror(errno));
    }
    unlink(path);
    free(path);
    return file;
}

pid_t janitor_fork(size_t slot) {
    fflush(NULL);
    pid_t worker = fork();
    if (worker == 0) {
        setpgid(0, 0);
        prctl(PR_SET_PDEATHSIG, SIGKILL);
        if (getppid() != owner) {
            _exit(STATUS_SIMULATOR);
        }
        close(lifeline);
        setenv("TMPDIR", folder, 1);
    } else if (worker > 0) {
        setpgid(worker, worker); /* on both sides, as either may run first */
        workers[slot] = worker;
    }
    return worker;
}
