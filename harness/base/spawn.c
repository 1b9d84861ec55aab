#include "harness/base/spawn.h"

#include <errno.h>
#include <fcntl.h>
#include <sched.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "harness/base/memory.h"
#include "harness/base/units.h"

enum { CANNOT_RUN = 127, POLL_NS = 2 * NS_PER_MS };

char *spawn_find(const char *program) {
    if (strchr(program, '/') != NULL) {
        return access(program, X_OK) == 0 ? memory_format("%s", program) : NULL;
    }
    const char *folders = getenv("PATH");
    for (folders = folders != NULL ? folders : "/usr/local/bin:/usr/bin:/bin"; *folders != '\0';) {
        size_t length = strcspn(folders, ":");
        char *path = memory_format("%.*s/%s", (int)length, folders, program);
        struct stat info;
        if (stat(path, &info) == 0 && S_ISREG(info.st_mode) && access(path, X_OK) == 0) {
            return path;
        }
        free(path);
        folders += length + (folders[length] == ':');
    }
    return NULL;
}

uint32_t spawn_core_count(void) {
    cpu_set_t cores;
    return sched_getaffinity(0, sizeof cores, &cores) == 0 ? (uint32_t)CPU_COUNT(&cores) : 1;
}

static void kill_group(int signal_number) {
    (void)signal_number;
    kill(0, SIGKILL);
}

static void arrange_descriptors(const spawn_t *spawn) {
    int null = open("/dev/null", O_RDWR);
    /* Both are first copied to higher numbers, so that no dup2() below overwrites a descriptor that
     * a later one needs. */
    int output = fcntl(spawn->output != 0 ? spawn->output : null, F_DUPFD, SPAWN_CHANNEL_FD + 1);
    int channel = fcntl(spawn->channel != 0 ? spawn->channel : null, F_DUPFD, SPAWN_CHANNEL_FD + 1);
    dup2(null, STDIN_FILENO);
    dup2(output, STDOUT_FILENO);
    dup2(output, STDERR_FILENO);
    dup2(channel, SPAWN_CHANNEL_FD);
    closefrom(SPAWN_CHANNEL_FD + 1);
}

static void set_limits(const spawn_t *spawn) {
    if (spawn->cpu_seconds != 0) {
        setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
        setrlimit(RLIMIT_CPU, &(struct rlimit){spawn->cpu_seconds, spawn->cpu_seconds});
    }
    if (spawn->file_bytes != 0) {
        setrlimit(RLIMIT_FSIZE, &(struct rlimit){spawn->file_bytes, spawn->file_bytes});
    }
}

static _Noreturn void run_program(const spawn_t *spawn) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    signal(SIGPIPE, SIG_DFL);
    set_limits(spawn);
    if (spawn->temporary != NULL) {
        setenv("TMPDIR", spawn->temporary, 1);
    }
    if (spawn->folder == NULL || chdir(spawn->folder) == 0) {
        execvp(spawn->arguments[0], spawn->arguments);
    }
    dprintf(STDERR_FILENO, "%s: %s\n", spawn->arguments[0], strerror(errno));
    _exit(CANNOT_RUN);
}

/* The kernel can signal a child when its parent dies, but not that child's children, and a
 * compiler is several programs. So a guard leads their process group and kills all of it. */
static _Noreturn void guard(const spawn_t *spawn, pid_t parent) {
    setpgid(0, 0);
    signal(SIGTERM, kill_group);
    signal(SIGCHLD, SIG_DFL);
    sigset_t none;
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, NULL);
    prctl(PR_SET_PDEATHSIG, SIGTERM);
    if (getppid() != parent) {
        _exit(CANNOT_RUN);
    }
    arrange_descriptors(spawn);
    pid_t child = fork();
    if (child == 0) {
        run_program(spawn);
    }
    close(SPAWN_CHANNEL_FD);
    _exit(child > 0 ? spawn_wait(child) : CANNOT_RUN);
}

pid_t spawn_start(const spawn_t *spawn, error_info_t *error) {
    char *program = spawn_find(spawn->arguments[0]);
    if (program == NULL) {
        error_set(error, STATUS_BAD_INPUT, "%s is not installed, or not in PATH",
                  spawn->arguments[0]);
        return -1;
    }
    free(program);
    pid_t parent = getpid();
    pid_t child = fork();
    if (child == 0) {
        guard(spawn, parent);
    }
    if (child < 0) {
        error_set(error, STATUS_SIMULATOR, "cannot start %s: %s", spawn->arguments[0],
                  strerror(errno));
        return -1;
    }
    setpgid(child, child);
    return child;
}

int spawn_wait(pid_t child) {
    int status = 0;
    while (waitpid(child, &status, 0) < 0) {
        if (errno != EINTR) {
            return CANNOT_RUN;
        }
    }
    return WIFSIGNALED(status) ? SPAWN_SIGNALLED + WTERMSIG(status) : WEXITSTATUS(status);
}

/* Waiting for any child would also see those that belong to other parts of the program. */
size_t spawn_first_to_end(const pid_t *children, size_t count) {
    for (;;) {
        for (size_t index = 0; index < count; index++) {
            siginfo_t info = {0};
            if (waitid(P_PID, (id_t)children[index], &info, WEXITED | WNOHANG | WNOWAIT) != 0 ||
                info.si_pid != 0) {
                return index;
            }
        }
        nanosleep(&(struct timespec){.tv_nsec = POLL_NS}, NULL);
    }
}

void spawn_kill(pid_t child) {
    kill(-child, SIGKILL);
    spawn_wait(child);
}
