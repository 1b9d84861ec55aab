#include "shim.h"

#include <cstdarg>
#include <sstream>

#include "Vdesign.h"
#include "Vdesign__Syms.h"
#if WITH_COVERAGE
#include <fstream>
#include <verilated_cov.h>
#endif
#if WITH_TRACE
#include <verilated_vcd_c.h>

// Verilator's own file is non-blocking, and spins while a pipe is full.
class BlockingFile final : public VerilatedVcdFile {
    FILE *stream = nullptr;

  public:
    bool open(const std::string &name) override {
        stream = fopen(name.c_str(), "we");
        return stream != nullptr;
    }
    void close() override {
        fclose(stream);
    }
    ssize_t write(const char *bytes, ssize_t size) override {
        fwrite(bytes, 1, size, stream);
        failed |= fflush(stream) != 0 || ferror(stream);
        return size;
    }
    bool failed = false;
};
#endif

struct shim {
    VerilatedContext context;
    Vdesign *models[LINK_MAX_DEVICES];
    uint32_t count;
    uint64_t ticks_per_ns;
    link_state_t *state;
    std::string coverage_path;
    std::string reset_coverage;
    std::string data_folders;
    std::string complaint; // the last "%Error" that the design printed
    FILE *log;
#if WITH_TRACE
    std::string trace_path;
    BlockingFile trace_file;
    VerilatedVcdC trace{&trace_file};
#endif
};

namespace {

shim_t *current;
struct Abandon {};

void stop(const char *file, int line, const std::string &cause) {
    link_state_t *state = current->state;
    if (state->status == LINK_OK) {
        state->status = LINK_STOPPED;
        std::string place = file[0] != '\0' ? file + (":" + std::to_string(line)) + ": " : "";
        snprintf(state->message, sizeof state->message, "%s%s", place.c_str(), cause.c_str());
    }
}

inline void evaluate(Vdesign *model) {
    try {
        model->eval();
    } catch (const Abandon &) { // stop() has recorded why
    }
}

#if WITH_COVERAGE
bool write_coverage(shim_t *shim) {
    try {
        if (!shim->coverage_path.empty()) {
            shim->context.coveragep()->write(shim->coverage_path.c_str());
            return true;
        }
    } catch (const Abandon &) { // whoever reads the file finds that it is missing
    }
    return false;
}
#endif

} // namespace

// The linker sends Verilator's calls of fopen() here, so that $readmemh looks beside the sources
// too.
extern "C" FILE *__real_fopen(const char *path, const char *mode);
extern "C" __attribute__((used)) FILE *__wrap_fopen(const char *path, const char *mode) {
    FILE *file = __real_fopen(path, mode);
    if (file == nullptr && mode[0] == 'r' && path[0] != '/' && current != nullptr) {
        std::istringstream folders{current->data_folders};
        for (std::string folder; file == nullptr && std::getline(folders, folder, ':');) {
            file = __real_fopen((folder + "/" + path).c_str(), mode);
        }
    }
    return file;
}

uint64_t shim_prints;

int shim_print(const char *format, ...) {
    shim_prints++;
    char text[4096];
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    if (current != nullptr && current->log != nullptr) {
        fputs(text, current->log);
    }
    const char *missing = strstr(text, ":0: $readmem file not found");
    if (missing != nullptr && current != nullptr && current->state->status == LINK_OK) {
        const char *name = text + strcspn(text, " ") + 1;
        current->state->status = LINK_BAD_INPUT;
        snprintf(current->state->message, sizeof current->state->message,
                 "%.*s: " LINK_NO_FILE_MESSAGE, static_cast<int>(missing - name), name);
    }
    for (const char *mark : {"%Error", "%Fatal"}) {
        const char *found = strstr(text, mark);
        if (current != nullptr && found != nullptr) {
            const char *cause = strstr(found, "Assertion failed");
            cause = cause != nullptr ? cause : found;
            current->complaint.assign(cause, strcspn(cause, "\n"));
        }
    }
    return length;
}

void vl_finish(const char *file, int line, const char *) {
    stop(file, line, "the design called $finish");
}

void vl_stop(const char *file, int line, const char *) {
    stop(file, line, current->complaint.empty() ? "the design called $stop" : current->complaint);
}

// Verilator's code does not expect this to return.
void vl_fatal(const char *file, int line, const char *, const char *message) {
    if (strstr(message, "converge") != nullptr) {
        stop("", 0, LINK_LOOP_MESSAGE);
    }
    stop(file != nullptr ? file : "", line, message);
    throw Abandon{};
}

shim_t *shim_open(const link_setup_t *setup, link_state_t *state) {
    shim_t *shim = new shim_t{};
    shim_enter(shim);
    shim->state = state;
    shim->count = setup->device_count;
    shim->coverage_path = setup->coverage_path;
    shim->data_folders = setup->data_folders;
    shim->log = setup->log_path[0] != '\0' ? fopen(setup->log_path, "ae") : nullptr;
    if (shim->log != nullptr) {
        setlinebuf(shim->log);
    }
    shim->context.threads(1);
    shim->context.assertOn(false);
    shim->context.fatalOnVpiError(false);
    shim->context.traceEverOn(setup->internals_path[0] != '\0');
    const char *no_arguments[] = {"lcdcosim"};
    shim->context.commandArgs(1, no_arguments);
    shim->context.randReset(setup->zero_state ? 0 : 2);
    // Scramble the seed: similar ones give similar states, and 0 asks for a random one.
    shim->context.randSeed(static_cast<int>(((setup->seed + 1) * 0x9e3779b1U >> 1) | 1U << 30));
    for (uint32_t device = 0; device < shim->count; device++) {
        std::string name = "device" + std::to_string(device);
        shim->models[device] = new Vdesign{&shim->context, name.c_str()};
        shim->models[device]->clk = 0;
    }
    shim->ticks_per_ns = 1;
    for (int power = shim->context.timeprecision(); power < -9; power++) {
        shim->ticks_per_ns *= 10;
    }
#if WITH_TRACE
    if (setup->internals_path[0] != '\0') {
        for (uint32_t device = 0; device < shim->count; device++) {
            shim->models[device]->trace(&shim->trace, 99);
        }
        shim->trace.set_time_resolution("1ns");
        shim->trace_path = setup->internals_path;
        shim->trace.open(setup->internals_path);
    }
#endif
    return shim;
}

void shim_close(shim_t *shim) {
    shim_enter(shim);
#if WITH_TRACE
    shim->trace.close();
    if (shim->trace_file.failed) {
        remove(shim->trace_path.c_str()); // the caller finds that the file is missing
    }
#endif
#if WITH_COVERAGE
    if (write_coverage(shim)) {
        std::ofstream{shim->coverage_path, std::ios::app} << shim->reset_coverage;
    }
#endif
    for (uint32_t device = 0; device < shim->count; device++) {
        delete shim->models[device];
    }
    if (shim->log != nullptr) {
        fclose(shim->log);
    }
    delete shim;
    current = nullptr;
}

void shim_enter(shim_t *shim) {
    if (current != shim) {
        current = shim;
        Verilated::threadContextp(&shim->context);
    }
}

void *shim_storage(shim_t *shim, const char *scope, const char *name, size_t *word_size) {
    const VerilatedScope *found = shim->context.scopeFind(scope);
    const VerilatedVar *variable = found != nullptr ? found->varFind(name) : nullptr;
    if (variable == nullptr) {
        return nullptr;
    }
    *word_size = variable->entSize();
    return variable->datap();
}

void shim_end_reset(shim_t *shim) {
#if WITH_COVERAGE
    // Verilator clears all counters or none, so the lines run so far are kept aside.
    if (!shim->context.assertOn() && write_coverage(shim)) {
        std::ifstream file{shim->coverage_path};
        for (std::string point; std::getline(file, point);) {
            if (point[0] == 'C' && point.find("\2v_toggle") == std::string::npos) {
                shim->reset_coverage += point + "\n";
            }
        }
        shim->context.coveragep()->zero();
    }
#endif
    shim->context.assertOn(true);
}

shim_device_t shim_device(shim_t *shim, uint32_t index) {
    return {shim->models[index], &shim->models[index]->clk};
}

// Verilator keeps every module's variables, and those of its scheduler, in one object.
link_snapshot_t shim_snapshot(shim_device_t device) {
#define MEMBER(name) {#name, offsetof(Vdesign__Syms, TOP.name), sizeof(Vdesign___024root::name)},
    static const link_member_t members[] = {
#include "members.h"
        {}};
    static_assert(sizeof(Vdesign__Syms) % sizeof(uint64_t) == 0);
    link_snapshot_t snapshot{};
    snapshot.now =
        reinterpret_cast<const uint8_t *>(static_cast<Vdesign *>(device.model)->rootp->vlSymsp);
    snapshot.size = sizeof(Vdesign__Syms);
    snapshot.members = members;
    return snapshot;
}

__attribute__((always_inline)) void shim_set_time(shim_t *shim, uint64_t now_ns) {
    shim->context.time(now_ns * shim->ticks_per_ns);
}

__attribute__((always_inline)) void shim_evaluate(shim_device_t device) {
    evaluate(static_cast<Vdesign *>(device.model));
}

static uint64_t next_tick(shim_t *shim) {
    uint64_t next = UINT64_MAX;
    for (uint32_t device = 0; device < shim->count; device++) {
        if (shim->models[device]->eventsPending()) {
            next = std::min(next, shim->models[device]->nextTimeSlot());
        }
    }
    return next;
}

uint64_t shim_next_event(shim_t *shim) {
    uint64_t tick = next_tick(shim);
    return tick == UINT64_MAX ? tick : (tick + shim->ticks_per_ns - 1) / shim->ticks_per_ns;
}

void shim_run_events(shim_t *shim, uint64_t until_ns) {
    while (shim->state->status == LINK_OK && shim_next_event(shim) <= until_ns) {
        shim->context.time(next_tick(shim));
        for (uint32_t device = 0; device < shim->count; device++) {
            evaluate(shim->models[device]);
        }
    }
}

void shim_dump([[maybe_unused]] shim_t *shim, [[maybe_unused]] uint64_t now_ns) {
#if WITH_TRACE
    shim->trace.dump(now_ns);
#endif
}
