/* Compiles Verilator's output without its makefiles, which refuse paths with spaces and would
 * compile Verilator's library again for every design. */
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "harness/base/memory.h"
#include "harness/base/paths.h"
#include "harness/sim/cache.h"
#include "harness/sim/tool.h"
#include "harness/sim/verilator.h"

enum { UNIT_BYTES = 300000, MAX_PIECE_UNITS = 3 };

/* The engine and the shim are optimised as one, so that a clock edge costs no call between them. */
#define WHOLE_OPTIONS "-flto"

static const char cxx_options[] = "g++ -std=gnu++17 -fcoroutines -faligned-new -fPIC -pipe -w "
                                  "-fvisibility=hidden -fcf-protection=none -ffunction-sections";
/* A wide load of outputs that were just stored a word at a time would stall. */
static const char c_options[] = "gcc -std=c11 -O2 -fno-tree-vectorize -fPIC -fvisibility=hidden "
                                "-pipe -c " WHOLE_OPTIONS;

/* A part of Verilator's library, compiled once and kept in the cache for all designs. */
typedef struct {
    const char *name;
    const char *units[MAX_PIECE_UNITS]; /* the files that each unit includes */
    bool with_header;                   /* it holds the precompiled prelude too */
} piece_t;

static const piece_t core_piece = {
    "verilator-core", {"verilated_vpi.cpp", "verilated.cpp verilated_threads.cpp"}, true};
static const piece_t coverage_piece = {"verilator-coverage", {"verilated_cov.cpp"}, false};
static const piece_t trace_piece = {"verilator-trace", {"verilated_vcd_c.cpp"}, false};
static const piece_t timing_piece = {"verilator-timing", {"verilated_timing.cpp"}, false};

typedef struct {
    strlist_t *commands;
    size_t count;
    size_t capacity;
} jobs_t;

typedef struct {
    char *root; /* Verilator's */
    char *runtime;
    char *prelude;
    const piece_t *piece; /* the one being built */
    strlist_t objects;
} linker_t;

static strlist_t *add_job(jobs_t *jobs, const linker_t *linker, const char *options) {
    jobs->commands = memory_grow(jobs->commands, &jobs->capacity, jobs->count, sizeof(strlist_t));
    strlist_t *command = &jobs->commands[jobs->count++];
    *command = (strlist_t){0};
    strlist_split(command, options);
    strlist_add(command, "-I%s/include", linker->root);
    strlist_add(command, "-I%s/include/vltstd", linker->root);
    return command;
}

static bool run_jobs(jobs_t *jobs, const char *folder, error_info_t *error) {
    bool done =
        error->status == STATUS_PASS && tool_run_all(jobs->commands, jobs->count, folder, error);
    for (size_t index = 0; index < jobs->count; index++) {
        strlist_free(&jobs->commands[index]);
    }
    free(jobs->commands);
    return done;
}

/* Several files in one unit parse the headers once, and are inlined into each other. */
static strlist_t *add_unit(jobs_t *jobs, const linker_t *linker, const strlist_t *files,
                           const char *folder, error_info_t *error) {
    strlist_t lines = {0};
    for (size_t index = 0; index < files->count; index++) {
        strlist_add(&lines, "#include \"%s\"", files->items[index]);
    }
    char *name = memory_format("unit%zu.cc", jobs->count);
    strlist_save(&lines, folder, name, error);
    strlist_t *command = add_job(jobs, linker, cxx_options);
    strlist_add(command, "-include");
    strlist_add(command, "%s", linker->prelude);
    strlist_add(command, "-c");
    strlist_add(command, "%s", name);
    free(name);
    strlist_free(&lines);
    return command;
}

static bool build_piece(void *context, const char *folder, strlist_t *read, error_info_t *error) {
    (void)read;
    const linker_t *linker = context;
    jobs_t jobs = {0};
    for (const char *const *unit = linker->piece->units; *unit != NULL; unit++) {
        strlist_t files = {0};
        strlist_split(&files, *unit);
        strlist_add(add_unit(&jobs, linker, &files, folder, error), "-O1");
        strlist_free(&files);
    }
    if (linker->piece->with_header) {
        strlist_t lines = {0};
        strlist_add_lines(&lines, linker->runtime, "prelude.h");
        strlist_save(&lines, folder, "prelude.h", error);
        strlist_free(&lines);
        strlist_split(add_job(&jobs, linker, cxx_options), "-O2 -x c++-header prelude.h");
    }
    return run_jobs(&jobs, folder, error);
}

static bool add_piece(linker_t *linker, const piece_t *piece, error_info_t *error) {
    strlist_t key = {0};
    strlist_add(&key, "%s %s", cxx_options, piece->units[0]);
    linker->piece = piece;
    cache_request_t request = {piece->name, &key, NULL, build_piece, linker};
    char *entry = verilator_key(&key, error) && cache_key_file(&key, linker->prelude, error)
                      ? cache_get(&request, error)
                      : NULL;
    strlist_free(&key);
    if (entry == NULL) {
        return false;
    }
    strlist_add_files(&linker->objects, entry, ".o");
    if (piece->with_header) {
        free(linker->prelude);
        linker->prelude = memory_format("%s/prelude.h", entry);
    }
    free(entry);
    return true;
}

static char *find_root(const char *generated) {
    static const char setting[] = "VERILATOR_ROOT = ";
    strlist_t lines = {0};
    strlist_add_lines(&lines, generated, "Vdesign.mk");
    const char *root = "";
    for (size_t index = 0; index < lines.count; index++) {
        if (strncmp(lines.items[index], setting, strlen(setting)) == 0) {
            root = lines.items[index] + strlen(setting);
        }
    }
    char *copy = memory_format("%s", root);
    strlist_free(&lines);
    return copy;
}

/* Adds the code that runs on every clock, or else the code that runs once. */
static void add_model_units(jobs_t *jobs, const linker_t *linker, const build_t *build,
                            const char *generated, bool hot, error_info_t *error) {
    strlist_t all = {0};
    strlist_t unit = {0};
    strlist_add_files(&all, generated, ".cpp");
    strlist_split(&unit, hot ? "shim.cpp" : "");
    off_t bytes = 0;
    for (size_t index = 0; index < all.count; index++) {
        const char *name = basename(all.items[index]);
        bool cold = strstr(name, "__Slow") != NULL || strstr(name, "__Syms") != NULL;
        struct stat info;
        if (cold != hot && stat(all.items[index], &info) == 0) {
            strlist_add(&unit, "%s", name);
            bytes += info.st_size;
        }
        if (unit.count > 0 && (bytes > UNIT_BYTES || index + 1 == all.count)) {
            strlist_t *command = add_unit(jobs, linker, &unit, generated, error);
            strlist_split(command, hot ? "-I. -O2" : "-Og");
            strlist_split(command, strlist_has(&unit, "shim.cpp") ? WHOLE_OPTIONS : "");
            strlist_add(command, "-iquote%s", linker->runtime);
            strlist_add(command, "-DWITH_COVERAGE=%d", build->options->coverage);
            strlist_add(command, "-DWITH_TRACE=%d", build->options->internals);
            strlist_free(&unit);
            bytes = 0;
        }
    }
    strlist_free(&all);
}

static bool compile_model(const linker_t *linker, const build_t *build, const char *generated,
                          error_info_t *error) {
    jobs_t jobs = {0};
    add_model_units(&jobs, linker, build, generated, true, error);
    add_model_units(&jobs, linker, build, generated, false, error);
    strlist_t *command = add_job(&jobs, linker, c_options);
    strlist_add(command, "-DOUTPUT_WORDS=%u", socket_output_words(&build->socket, build->options));
    strlist_add(command, "-DHAS_MEMORY=%d",
                socket_ram(&build->socket, build->options) == SIM_RAM_MEMORY);
    strlist_add(command, "-DHAS_DELAYS=%d", build->options->delays);
    strlist_add(command, "%s/engine.c", linker->runtime);
    strlist_add(command, "%s/rest.c", linker->runtime);
    strlist_add(command, "%s/signals.c", linker->runtime);
    return run_jobs(&jobs, generated, error);
}

static bool link_model(linker_t *linker, const char *generated, error_info_t *error) {
    jobs_t jobs = {0};
    strlist_t *command =
        add_job(&jobs, linker, "g++ -O2 -flto-partition=one -shared -o ../" VERILATOR_OBJECT);
    strlist_add_files(command, generated, ".o");
    strlist_extend(command, "", &linker->objects);
    strlist_split(command,
                  "-Wl,--gc-sections,-Bsymbolic,--no-undefined,--as-needed,--wrap=fopen -pthread");
    return run_jobs(&jobs, generated, error);
}

bool verilator_link(const build_t *build, const char *generated, error_info_t *error) {
    const sim_options_t *options = build->options;
    linker_t linker = {.root = find_root(generated),
                       .runtime = paths_bundled("harness/sim/runtime"),
                       .prelude = paths_bundled("harness/sim/runtime/prelude.h")};
    bool done = add_piece(&linker, &core_piece, error) &&
                (!options->coverage || add_piece(&linker, &coverage_piece, error)) &&
                (!options->internals || add_piece(&linker, &trace_piece, error)) &&
                (!options->delays || add_piece(&linker, &timing_piece, error)) &&
                compile_model(&linker, build, generated, error) &&
                link_model(&linker, generated, error);
    strlist_free(&linker.objects);
    free(linker.prelude);
    free(linker.runtime);
    free(linker.root);
    return done;
}
