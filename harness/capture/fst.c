/* FST files, through GTKWave's library. On a damaged file that library may crash, exit or loop,
 * so it runs in a child process, which hands back its copy of the intake. */
#include <errno.h>
#include <fcntl.h>
#include <fstapi.h>
#include <math.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "harness/capture/scope.h"
#include "harness/capture/sink.h"

/* The processor time that a file may take: this much, and a second for so many bytes. */
enum { LEAST_SECONDS = 10, BYTES_A_SECOND = 20000 };

typedef struct {
    bool done;
    error_info_t error;
    sample_sink_t sink;
} parcel_t;

typedef struct {
    sample_sink_t *sink;
    long double tick_ns;
    uint64_t ticks;
    bool changed;
} fst_t;

static bool has_bits(const struct fstHierVar *variable) {
    static const uint8_t others[] = {FST_VT_VCD_REAL,      FST_VT_VCD_REAL_PARAMETER,
                                     FST_VT_VCD_REALTIME,  FST_VT_SV_SHORTREAL,
                                     FST_VT_VCD_PARAMETER, FST_VT_GEN_STRING};
    return memchr(others, variable->typ, sizeof others) == NULL;
}

static void read_hierarchy(sample_sink_t *sink, void *file) {
    scope_t scope = {0};
    for (const struct fstHier *entry; (entry = fstReaderIterateHier(file)) != NULL;) {
        if (entry->htyp == FST_HT_SCOPE) {
            scope_enter(&scope, entry->u.scope.name);
        } else if (entry->htyp == FST_HT_UPSCOPE) {
            scope_leave(&scope);
        } else if (entry->htyp == FST_HT_VAR && has_bits(&entry->u.var)) {
            channels_add(&sink->channels, scope.path, entry->u.var.name, entry->u.var.handle,
                         entry->u.var.length);
        }
    }
}

static bool sample(const fst_t *fst) {
    return !fst->changed || sink_sample(fst->sink, fst->tick_ns * (long double)fst->ticks);
}

static void take_change(void *context, uint64_t ticks, fstHandle handle, const uint8_t *value) {
    fst_t *fst = context;
    if (fst->sink->error->status == STATUS_PASS && (ticks == fst->ticks || sample(fst))) {
        fst->ticks = ticks;
        fst->changed = true;
        sink_bits(fst->sink, handle, (const char *)value, strlen((const char *)value));
    }
}

static bool read_file(sample_sink_t *sink) {
    void *file = fstReaderOpen(sink->path);
    if (file == NULL) {
        return sink_fail(sink, "not an FST file, or one that was cut short");
    }
    read_hierarchy(sink, file);
    if (!sink_choose(sink)) {
        return false;
    }
    fstReaderClrFacProcessMaskAll(file);
    for (uint32_t i = 0; i < sink->probes.count; i++) {
        fstReaderSetFacProcessMask(file, (fstHandle)sink->probes.items[i].key);
    }
    fst_t fst = {.sink = sink, .tick_ns = powl(10, fstReaderGetTimescale(file) + 9)};
    fstReaderIterBlocks(file, take_change, &fst, NULL);
    if (sink->error->status != STATUS_PASS || !sample(&fst)) {
        return false;
    }
    uint64_t end = fstReaderGetEndTime(file);
    fst.ticks = end > fst.ticks ? end : fst.ticks;
    return sample(&fst);
}

/* The library's exit() must not run the parent's handlers. */
static void leave_at_once(void) {
    _exit(EXIT_FAILURE);
}

static _Noreturn void be_child(sample_sink_t *sink, parcel_t *parcel, uint64_t size) {
    rlim_t seconds = LEAST_SECONDS + size / BYTES_A_SECOND;
    int nowhere = open("/dev/null", O_WRONLY);
    dup2(nowhere, STDOUT_FILENO);
    dup2(nowhere, STDERR_FILENO);
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
    setrlimit(RLIMIT_CPU, &(struct rlimit){seconds, seconds});
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){MAX_UNPACKED_BYTES, MAX_UNPACKED_BYTES});
    atexit(leave_at_once);
    read_file(sink);
    parcel->error = *sink->error;
    parcel->sink = *sink;
    parcel->sink.channels = (channels_t){0};
    parcel->done = true;
    _exit(EXIT_SUCCESS);
}

static bool read_apart(sample_sink_t *sink, parcel_t *parcel, uint64_t size) {
    pid_t child = fork();
    if (child < 0) {
        return sink_fail(sink, "cannot start a process to read it: %s", strerror(errno));
    }
    if (child == 0) {
        be_child(sink, parcel, size);
    }
    while (waitpid(child, NULL, 0) < 0 && errno == EINTR) {
    }
    if (!parcel->done) {
        return sink_fail(sink, "the FST file is damaged, or unpacks to more than %d GiB",
                         (int)(MAX_UNPACKED_BYTES >> 30));
    }
    *sink = parcel->sink;
    *sink->error = parcel->error;
    return parcel->error.status == STATUS_PASS;
}

bool fst_read(sample_sink_t *sink) {
    struct stat status;
    if (access(sink->path, R_OK) != 0 || stat(sink->path, &status) != 0) {
        return sink_fail(sink, "cannot read: %s", strerror(errno));
    }
    parcel_t *parcel =
        mmap(NULL, sizeof *parcel, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (parcel == MAP_FAILED) {
        return sink_fail(sink, "no memory to read it: %s", strerror(errno));
    }
    bool read = read_apart(sink, parcel, (uint64_t)status.st_size);
    munmap(parcel, sizeof *parcel);
    return read;
}
