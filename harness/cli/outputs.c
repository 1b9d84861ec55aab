#include "harness/cli/outputs.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "harness/base/fst_pipe.h"
#include "harness/base/memory.h"
#include "harness/base/outfile.h"
#include "harness/base/paths.h"
#include "harness/picture/svg.h"
#include "harness/report/coverage.h"
#include "harness/report/html.h"
#include "harness/report/wave.h"
#include "harness/runner/waves.h"

typedef bool (*writer_t)(const report_t *report, FILE *out, error_info_t *error);

static bool write_svg(const report_t *report, FILE *out, error_info_t *error) {
    (void)error;
    svg_write(out, &report->outcome, report->glass);
    return true;
}

static const struct {
    size_t offset; /* of its path in options_t */
    writer_t write;
} report_forms[] = {
    {offsetof(options_t, json), report_write_json},
    {offsetof(options_t, junit), report_write_junit},
    {offsetof(options_t, coverage), coverage_write_lcov},
    {offsetof(options_t, html), html_write},
    {offsetof(options_t, svg), write_svg},
};

typedef struct {
    char *path;
    const char *option; /* NULL for a plain argument */
    bool written;
} named_file_t;

typedef struct {
    named_file_t *files;
    size_t count, capacity;
} named_files_t;

static const char *path_at(const options_t *options, size_t offset) {
    return *(const char *const *)((const char *)options + offset);
}

static void add(named_files_t *named, const char *path, const char *option, bool written) {
    if (path != NULL) {
        named->files =
            memory_grow(named->files, &named->capacity, named->count, sizeof *named->files);
        named->files[named->count++] = (named_file_t){memory_format("%s", path), option, written};
    }
}

static void add_inputs(named_files_t *named, const sim_list_t *list, const char *option) {
    for (size_t i = 0; i < list->count; i++) {
        add(named, list->items[i], option, false);
    }
}

static named_files_t list_files(const options_t *options) {
    named_files_t named = {0};
    add_inputs(&named, &options->work.files, NULL);
    for (const option_t *option = NULL; (option = option_next(option)) != NULL;) {
        if (option->kind == OPTION_INPUTS) {
            add_inputs(&named, (const void *)((const char *)options + option->offset),
                       option->name);
        } else if (option->kind == OPTION_INPUT || option->kind == OPTION_OUTPUT) {
            add(&named, path_at(options, option->offset), option->name,
                option->kind == OPTION_OUTPUT);
        }
    }
    if (options->glass_name != NULL && glass_is_file(options->glass_name)) {
        add(&named, options->glass_name, "glass", false);
    }
    if (options->work.wave != NULL) {
        char *save_file = wave_save_path(options->work.wave);
        char *written = fst_pipe_writable_path(options->work.wave);
        add(&named, save_file, "wave", true);
        add(&named, strcmp(written, options->work.wave) != 0 ? written : NULL, "wave", true);
        free(written);
        free(save_file);
    }
    if (options->work.wave != NULL && options->wave_internals) {
        char *internals = waves_internals_path(options->work.wave);
        add(&named, internals, "wave-internals", true);
        free(internals);
    }
    return named;
}

static void free_files(named_files_t *named) {
    for (size_t i = 0; i < named->count; i++) {
        free(named->files[i].path);
    }
    free(named->files);
}

static bool check_input(const char *path, error_info_t *error) {
    struct stat info;
    bool folder = stat(path, &info) == 0 && S_ISDIR(info.st_mode);
    return (!folder && access(path, R_OK) == 0) ||
           error_set(error, STATUS_BAD_INPUT, "%s: cannot read: %s", path,
                     strerror(folder ? EISDIR : errno));
}

/* File lists and includes reach inputs that the command line does not name, and an option whose
 * value was forgotten takes the input after it. */
static bool looks_like_input(const char *path) {
    static const char *const endings[] = {".vec", ".f",   ".v",   ".sv",
                                          ".vh",  ".svh", ".vhd", ".vhdl"};
    bool found = false;
    for (size_t i = 0; i < COUNT_OF(endings); i++) {
        found |= paths_has_ending(path, endings[i]);
    }
    return found && access(path, F_OK) == 0;
}

static bool takes_standard_output(const options_t *options, const char *path) {
    bool taken = false;
    for (size_t i = 0; i < COUNT_OF(report_forms); i++) {
        const char *report_path = path_at(options, report_forms[i].offset);
        taken |= paths_is_standard_output(report_path) &&
                 (path == NULL || paths_is_standard_output(path));
    }
    return taken;
}

static bool check_output(const options_t *options, const named_files_t *named,
                         const named_file_t *output, error_info_t *error) {
    for (const named_file_t *other = named->files; other < named->files + named->count; other++) {
        if (other != output && paths_same_file(output->path, other->path)) {
            return error_set(error, STATUS_BAD_INPUT, "--%s: %s is also %s%s", output->option,
                             output->path, other->written ? "written by --" : "an input",
                             other->written ? other->option : "");
        }
    }
    if (looks_like_input(output->path)) {
        return error_set(error, STATUS_BAD_INPUT,
                         "--%s: %s is a vector or a source, and is not overwritten", output->option,
                         output->path);
    }
    return takes_standard_output(options, output->path) || outfile_check(output->path, error);
}

bool outputs_check(const options_t *options, error_info_t *error) {
    if (options->work.wave != NULL && !wave_check_path(options->work.wave, error)) {
        return false;
    }
    bool good = true;
    named_files_t named = list_files(options);
    for (size_t i = 0; good && i < named.count; i++) {
        const named_file_t *file = &named.files[i];
        good = file->written ? check_output(options, &named, file, error)
                             : check_input(file->path, error);
    }
    free_files(&named);
    return good;
}

strlist_t outputs_named(const options_t *options) {
    named_files_t named = list_files(options);
    strlist_t paths = {0};
    for (size_t i = 0; i < named.count; i++) {
        strlist_add(&paths, "%s", named.files[i].path);
    }
    free_files(&named);
    return paths;
}

static void write_form(const report_t *report, writer_t write, const char *path,
                       error_info_t *error) {
    outfile_t file;
    if (paths_is_standard_output(path)) {
        write(report, stdout, error);
    } else if (path != NULL && outfile_open(&file, path, error)) {
        if (write(report, file.stream, error)) {
            outfile_commit(&file, error);
        }
        outfile_discard(&file);
    }
}

FILE *outputs_text_stream(const options_t *options) {
    return takes_standard_output(options, NULL) ? stderr : stdout;
}

void outputs_write_reports(report_t *report, const options_t *options, error_info_t *error) {
    report->glass = options->glass;
    for (size_t i = 0; i < COUNT_OF(report_forms); i++) {
        write_form(report, report_forms[i].write, path_at(options, report_forms[i].offset), error);
    }
}

status_t outputs_deliver(report_t *report, const options_t *options, error_info_t *error) {
    status_t status = report_conclude(report);
    /* Files first: a closed pipe on standard output ends the command. */
    outputs_write_reports(report, options, error);
    FILE *out = outputs_text_stream(options);
    if (options->show) {
        report_print_displays(report, out);
    }
    report_print(report, options->work.verbose, out);
    return status;
}
