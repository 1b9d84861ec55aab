#include "harness/runner/pool.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "harness/base/memory.h"
#include "harness/base/plain.h"
#include "harness/base/units.h"
#include "harness/runner/janitor.h"

enum { TICK_MS = 200, OUTPUT_KEPT = 1500, LEAST_SILENCE_LIMIT_MS = 2000 };
enum { PIPE_ANSWER, PIPE_OUTPUT, PIPE_COUNT };

/* A cache line each, or the workers would slow one another down. */
typedef struct {
    _Alignas(128) volatile uint64_t count;
} heartbeat_t;

typedef struct {
    bool busy;
    pool_task_t task;
    struct pollfd *pipes;
    char *answer;
    size_t answer_length, answer_capacity;
    char output[OUTPUT_KEPT + 1];
    size_t output_length;
    uint64_t last_beat;
    uint64_t silent_ms;
} worker_t;

typedef struct {
    const pool_t *pool;
    worker_t *workers;
    struct pollfd *pipes;
    heartbeat_t *heartbeats;
    size_t width, busy, started, finished;
    size_t limit; /* tasks from here on are given up */
    uint64_t silence_limit_ms;
} supervisor_t;

json_t *error_to_json(const error_info_t *error) {
    return json_pack("{s:i,s:o}", "status", error->status, "message", plain_json(error->message));
}

bool error_from_json(error_info_t *error, const json_t *object) {
    return object == NULL ||
           error_set(error, (status_t)json_integer_value(json_object_get(object, "status")), "%s",
                     json_string_value(json_object_get(object, "message")));
}

static _Noreturn void work(const pool_t *pool, const pool_task_t *task, int answer, int output) {
    dup2(open("/dev/null", O_RDONLY | O_CLOEXEC), STDIN_FILENO);
    dup2(output, STDOUT_FILENO);
    dup2(output, STDERR_FILENO);
    setvbuf(stdout, NULL, _IOLBF, 0); /* a crash must not take the design's last output with it */
    json_t *value = pool->work(pool->context, task);
    FILE *stream = fdopen(answer, "w");
    json_dumpf(value, stream, JSON_COMPACT);
    fflush(NULL);
    _exit(0);
}

static bool start(supervisor_t *supervisor, size_t slot, error_info_t *error) {
    worker_t *worker = &supervisor->workers[slot];
    supervisor->heartbeats[slot].count = 0;
    *worker = (worker_t){
        .task = {.number = supervisor->started++, .heartbeat = &supervisor->heartbeats[slot].count},
        .pipes = &supervisor->pipes[PIPE_COUNT * slot]};
    if (supervisor->pool->spools && (worker->task.spool = janitor_file(error)) == NULL) {
        return false;
    }
    int ends[PIPE_COUNT][2];
    pid_t child = -1;
    if (pipe2(ends[PIPE_ANSWER], O_CLOEXEC) != 0 || pipe2(ends[PIPE_OUTPUT], O_CLOEXEC) != 0 ||
        (child = janitor_fork(slot)) < 0) {
        return error_set(error, STATUS_SIMULATOR, "cannot start a worker: %s; try a smaller -j",
                         strerror(errno));
    }
    if (child == 0) {
        work(supervisor->pool, &worker->task, ends[PIPE_ANSWER][1], ends[PIPE_OUTPUT][1]);
    }
    for (size_t i = 0; i < PIPE_COUNT; i++) {
        close(ends[i][1]);
        fcntl(ends[i][0], F_SETFL, O_NONBLOCK);
        worker->pipes[i] = (struct pollfd){.fd = ends[i][0], .events = POLLIN};
    }
    worker->busy = true;
    supervisor->busy++;
    return true;
}

static void close_pipe(struct pollfd *pipe) {
    if (pipe->fd >= 0) {
        close(pipe->fd);
    }
    *pipe = (struct pollfd){.fd = -1};
}

/* Returns how much was there. Closes the pipe at its end. */
static size_t read_pipe(struct pollfd *pipe, char *into, size_t room) {
    ssize_t length = pipe->fd >= 0 ? read(pipe->fd, into, room) : 0;
    if (length == 0) {
        close_pipe(pipe);
    }
    return length > 0 ? (size_t)length : 0;
}

static void read_answer(worker_t *worker) {
    enum { BLOCK = 1 << 16 };
    worker->answer =
        memory_grow(worker->answer, &worker->answer_capacity, worker->answer_length + BLOCK, 1);
    worker->answer_length +=
        read_pipe(&worker->pipes[PIPE_ANSWER], worker->answer + worker->answer_length, BLOCK);
}

static void read_output(worker_t *worker, bool echo) {
    char block[OUTPUT_KEPT + (1 << 16)]; /* a whole pipe's worth */
    size_t old = worker->output_length;
    size_t added = read_pipe(&worker->pipes[PIPE_OUTPUT], block + old, sizeof block - old);
    if (echo) {
        fwrite(block + old, 1, added, stderr);
    }
    memcpy(block, worker->output, old);
    worker->output_length = old + added < OUTPUT_KEPT ? old + added : OUTPUT_KEPT;
    memcpy(worker->output, block + old + added - worker->output_length, worker->output_length);
}

static void release(supervisor_t *supervisor, worker_t *worker) {
    close_pipe(&worker->pipes[PIPE_ANSWER]);
    close_pipe(&worker->pipes[PIPE_OUTPUT]);
    if (worker->task.spool != NULL) {
        fclose(worker->task.spool);
    }
    free(worker->answer);
    worker->busy = false;
    supervisor->busy--;
}

static void explain_loss(error_info_t *loss, int status, bool hung) {
    if (hung) {
        error_set(loss, STATUS_SIMULATOR,
                  "the simulation hung: time stood still, as in an endless loop (see --timeout)");
    } else if (WIFSIGNALED(status)) {
        error_set(loss, STATUS_SIMULATOR, "the simulator crashed: %s", strsignal(WTERMSIG(status)));
    } else {
        error_set(loss, STATUS_SIMULATOR, "the simulator exited in mid-run, with status %d",
                  WEXITSTATUS(status));
    }
}

static void finish(supervisor_t *supervisor, size_t slot, bool hung) {
    worker_t *worker = &supervisor->workers[slot];
    int status = janitor_reap(slot);
    read_output(worker, supervisor->pool->echo);
    pool_result_t result = {.output = worker->output};
    result.value = json_loadb(worker->answer, worker->answer_length, JSON_ALLOW_NUL, NULL);
    if (result.value == NULL) {
        explain_loss(&result.loss, status, hung);
    }
    if (!supervisor->pool->finish(supervisor->pool->context, &worker->task, &result)) {
        supervisor->limit = worker->task.number + 1;
    }
    supervisor->finished++;
    release(supervisor, worker);
}

static bool has_hung(supervisor_t *supervisor, worker_t *worker, uint64_t passed_ms) {
    uint64_t beat = *worker->task.heartbeat;
    worker->silent_ms = beat == worker->last_beat ? worker->silent_ms + passed_ms : 0;
    worker->last_beat = beat;
    if (worker->silent_ms < supervisor->silence_limit_ms) {
        return false;
    }
    uint64_t shorter_ms = (uint64_t)supervisor->pool->timeout * 1000 / 5;
    shorter_ms = shorter_ms > LEAST_SILENCE_LIMIT_MS ? shorter_ms : LEAST_SILENCE_LIMIT_MS;
    supervisor->silence_limit_ms =
        shorter_ms < supervisor->silence_limit_ms ? shorter_ms : supervisor->silence_limit_ms;
    return true;
}

static void attend(supervisor_t *supervisor, size_t slot, uint64_t passed_ms) {
    worker_t *worker = &supervisor->workers[slot];
    if (worker->task.number >= supervisor->limit) {
        janitor_reap(slot);
        release(supervisor, worker);
        return;
    }
    if (worker->pipes[PIPE_OUTPUT].revents != 0) {
        read_output(worker, supervisor->pool->echo);
    }
    if (worker->pipes[PIPE_ANSWER].revents != 0) {
        read_answer(worker);
    }
    bool ended = worker->pipes[PIPE_ANSWER].fd < 0;
    if (ended || has_hung(supervisor, worker, passed_ms)) {
        finish(supervisor, slot, !ended);
    }
}

/* Counts no more than two ticks, so that time spent suspended is not taken for a hang. */
static uint64_t passed_since(uint64_t *last_ms) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    uint64_t passed_ms =
        ((uint64_t)now.tv_sec * NS_PER_S + (uint64_t)now.tv_nsec) / NS_PER_MS - *last_ms;
    *last_ms += passed_ms;
    return passed_ms < 2 * TICK_MS ? passed_ms : 2 * TICK_MS;
}

static void supervise(supervisor_t *supervisor, error_info_t *error) {
    bool show_progress = !supervisor->pool->echo && isatty(STDERR_FILENO);
    size_t shown = SIZE_MAX;
    uint64_t last_ms = 0;
    while (supervisor->busy > 0 || supervisor->started < supervisor->limit) {
        for (size_t slot = 0; slot < supervisor->width && supervisor->started < supervisor->limit;
             slot++) {
            if (!supervisor->workers[slot].busy && !start(supervisor, slot, error)) {
                supervisor->limit = 0;
            }
        }
        if (show_progress && shown != supervisor->finished) {
            shown = supervisor->finished;
            fprintf(stderr, "\r%s: %zu of %zu done\033[K", supervisor->pool->label, shown,
                    supervisor->pool->count);
        }
        poll(supervisor->pipes, PIPE_COUNT * supervisor->width, TICK_MS);
        uint64_t passed_ms = passed_since(&last_ms);
        for (size_t slot = 0; slot < supervisor->width; slot++) {
            if (supervisor->workers[slot].busy) {
                attend(supervisor, slot, passed_ms);
            }
        }
    }
    if (show_progress) {
        fputs("\r\033[K", stderr);
    }
}

bool pool_run(const pool_t *pool, error_info_t *error) {
    if (pool->count == 0 || !janitor_start(error)) {
        return pool->count == 0;
    }
    supervisor_t supervisor = {.pool = pool,
                               .width = pool->jobs < JANITOR_MAX_WORKERS ? pool->jobs
                                                                         : JANITOR_MAX_WORKERS,
                               .limit = pool->count,
                               .silence_limit_ms = (uint64_t)pool->timeout * 1000};
    size_t shared_size = supervisor.width * sizeof *supervisor.heartbeats;
    supervisor.heartbeats =
        mmap(NULL, shared_size, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (supervisor.heartbeats == MAP_FAILED) {
        return error_set(error, STATUS_SIMULATOR, "cannot start a worker: %s", strerror(errno));
    }
    supervisor.workers = memory_new(supervisor.width, sizeof *supervisor.workers);
    supervisor.pipes = memory_new(PIPE_COUNT * supervisor.width, sizeof *supervisor.pipes);
    for (size_t i = 0; i < PIPE_COUNT * supervisor.width; i++) {
        supervisor.pipes[i].fd = -1;
    }
    supervise(&supervisor, error);
    free(supervisor.pipes);
    free(supervisor.workers);
    munmap(supervisor.heartbeats, shared_size);
    return supervisor.limit > 0;
}
