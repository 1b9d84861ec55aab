#include "harness/sim/remote.h"

#include <assert.h>
#include <errno.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "harness/base/memory.h"
#include "harness/base/paths.h"
#include "harness/base/spawn.h"
#include "harness/sim/tool.h"

enum { TAIL_BYTES = 4096, FINAL_OUTPUT_MS = 5000 };

static_assert((int)LINK_CHANNEL_FD == SPAWN_CHANNEL_FD, "the module finds its socket by number");

typedef struct {
    pid_t child; /* 0 once it has ended */
    int channel;
    int printed; /* what the simulator and the design print */
    FILE *log;
    char tail[TAIL_BYTES + 1];
    size_t tail_length;
    link_state_t *state;
    uint32_t device_count;
    char *entry_prefix;
    bool dumping;
} remote_t;

bool remote_compile_module(const char *work, const strlist_t *options, error_info_t *error) {
    char *runtime = paths_bundled("harness/sim/runtime");
    strlist_t command = {0};
    strlist_split(&command, "gcc -std=gnu11 -O1 -pipe -fPIC -shared -o " REMOTE_MODULE);
    strlist_extend(&command, "", options);
    strlist_add(&command, "%s/module.c", runtime);
    strlist_add(&command, "%s/signals.c", runtime);
    bool done = tool_run_all(&command, 1, work, error);
    strlist_free(&command);
    free(runtime);
    return done;
}

/* Returns false at the end of the simulator's output. */
static bool take_printed(remote_t *remote) {
    if (remote->tail_length > TAIL_BYTES * 3 / 4) {
        memmove(remote->tail, remote->tail + remote->tail_length - TAIL_BYTES / 2, TAIL_BYTES / 2);
        remote->tail_length = TAIL_BYTES / 2;
    }
    char *end = remote->tail + remote->tail_length;
    ssize_t length = read(remote->printed, end, TAIL_BYTES - remote->tail_length);
    if (length > 0 && remote->log != NULL) {
        fwrite(end, 1, (size_t)length, remote->log);
        fflush(remote->log);
    }
    remote->tail_length += length > 0 ? (size_t)length : 0;
    remote->tail[remote->tail_length] = '\0';
    return length > 0;
}

/* Lets the simulator finish its output, and returns its exit status. */
static int await_end(remote_t *remote) {
    struct pollfd printed = {.fd = remote->printed, .events = POLLIN};
    bool open = true;
    while (open && poll(&printed, 1, FINAL_OUTPUT_MS) > 0) {
        open = take_printed(remote);
    }
    int status = 0;
    if (open) {
        spawn_kill(remote->child);
    } else {
        status = spawn_wait(remote->child);
    }
    remote->child = 0;
    return status;
}

/* The line of output that best says why the simulator ended. The marks are in order of merit. */
static const char *cause_of_end(const strlist_t *lines) {
    static const char *const marks[] = {"failure)",           "error)",  "raised ",
                                        "--stop-delta",       ":error:", "simulation finished",
                                        "simulation stopped", ""};
    for (size_t mark = 0; mark < COUNT_OF(marks); mark++) {
        for (size_t index = 0; index < lines->count; index++) {
            const char *line = lines->items[marks[mark][0] ? index : lines->count - 1 - index];
            if (strstr(line, marks[mark]) != NULL) {
                return strstr(line, "--stop-delta") != NULL ? LINK_LOOP_MESSAGE : line;
            }
        }
    }
    return "the simulator ended without a word";
}

static void explain_end(remote_t *remote) {
    int status = await_end(remote);
    link_state_t *state = remote->state;
    state->status = LINK_STOPPED;
    strlist_t lines = {0};
    strlist_split_at(&lines, remote->tail, "\r\n");
    const char *line = cause_of_end(&lines);
    size_t length = strlen(remote->entry_prefix);
    line += strncmp(line, remote->entry_prefix, length) == 0 ? length : 0;
    if (status > SPAWN_SIGNALLED && status < UINT8_MAX) {
        snprintf(state->message, sizeof state->message, "the simulator crashed: %s",
                 strsignal(status - SPAWN_SIGNALLED));
    } else {
        snprintf(state->message, sizeof state->message, "%s", line);
    }
    strlist_free(&lines);
}

/* Icarus says "FILE:LINE: $readmemh: Unable to open NAME for reading.", and carries on. */
static void check_data_files(remote_t *remote) {
    static const char mark[] = ": Unable to open ";
    const char *call = strstr(remote->tail, "$readmem");
    const char *name = call != NULL ? strstr(call, mark) : NULL;
    const char *end = name != NULL ? strstr(name, " for reading") : NULL;
    if (end != NULL) {
        name += strlen(mark);
        remote->state->status = LINK_BAD_INPUT;
        snprintf(remote->state->message, sizeof remote->state->message,
                 "%.*s: " LINK_NO_FILE_MESSAGE, (int)(end - name), name);
    }
}

static void exchange(remote_t *remote, const void *message, size_t size) {
    send(remote->channel, message, size, MSG_NOSIGNAL);
    struct pollfd sources[] = {{.fd = remote->channel, .events = POLLIN},
                               {.fd = remote->printed, .events = POLLIN}};
    while (sources[0].revents == 0) {
        if (poll(sources, COUNT_OF(sources), -1) > 0 && sources[1].revents != 0 &&
            !take_printed(remote)) {
            sources[1].fd = -1;
        }
    }
    link_state_t *state = remote->state;
    if (recv(remote->channel, state, sizeof *state, 0) <= 0 ||
        (state->status != LINK_OK && state->message[0] == '\0')) {
        explain_end(remote);
    }
}

static bool start(remote_t *remote, const strlist_t *command, error_info_t *error) {
    int channel[2];
    int printed[2];
    if (socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, channel) != 0 || pipe(printed) != 0) {
        return error_set(error, STATUS_SIMULATOR, "cannot start %s: %s", command->items[0],
                         strerror(errno));
    }
    spawn_t spawn = {.arguments = command->items, .output = printed[1], .channel = channel[1]};
    remote->child = spawn_start(&spawn, error);
    remote->channel = channel[0];
    remote->printed = printed[0];
    close(channel[1]);
    close(printed[1]);
    return remote->child > 0;
}

void *remote_open(const strlist_t *command, const link_setup_t *setup, link_state_t *state,
                  error_info_t *error) {
    remote_t *remote = memory_new(1, sizeof *remote);
    remote->channel = remote->printed = -1;
    remote->state = state;
    remote->device_count = setup->device_count;
    remote->dumping = setup->internals_path[0] != '\0';
    remote->entry_prefix = memory_format("%s/", setup->entry);
    remote->log = setup->log_path[0] != '\0' ? fopen(setup->log_path, "ae") : NULL;
    if (error->status == STATUS_PASS && start(remote, command, error)) {
        exchange(remote, setup, sizeof *setup);
    } else {
        state->status = (link_status_t)error->status;
        snprintf(state->message, sizeof state->message, "%.*s", LINK_MESSAGE_SIZE - 1,
                 error->message);
    }
    return remote;
}

void remote_set(void *engine, const uint16_t *inputs) {
    remote_t *remote = engine;
    link_request_t request = {0};
    memcpy(request.inputs, inputs, remote->device_count * sizeof *inputs);
    exchange(remote, &request, sizeof request);
    if (remote->state->now_ns == 0) {
        check_data_files(remote);
    }
}

void remote_advance(void *engine, uint64_t until_ns) {
    link_request_t request = {.until_ns = until_ns};
    exchange(engine, &request, sizeof request);
}

void remote_close(void *engine) {
    remote_t *remote = engine;
    shutdown(remote->channel, SHUT_RDWR);
    if (remote->child > 0 && (remote->dumping || remote->log != NULL)) {
        await_end(remote);
    } else if (remote->child > 0) {
        spawn_kill(remote->child);
    }
    close(remote->channel);
    close(remote->printed);
    if (remote->log != NULL) {
        fclose(remote->log);
    }
    free(remote->entry_prefix);
    free(remote);
}
