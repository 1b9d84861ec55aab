#include "harness/cli/outputs.h"

#include <errno.h>
#include <libgen.h>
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

typedef bool (*writer_t)(const report_t *report, FILE *out, error_info_t *error);

static bool write_html(const report_t *report, FILE *out, error_info_t *error) {
    (void)error;
    html_write(out, report->root, report->glass);
    return true;
}

static bool write_svg(const report_t *report, FILE *out, error_info_t *error) {
    (void)error;
    svg_write(out, report->root, report->glass);
    return true;
}

static const struct {
    size_t offset; /* of its path in options_t */
    writer_t write;
} report_forms[] = {
    {offsetof(options_t, json), report_write_json},
    {offsetof(options_t, junit), report_write_junit},
    {offsetof(options_t, coverage), coverage_write_lcov},
    {offsetof(options_t, html), write_html},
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

static bool is_standard_output(const char *path) {
    return path != NULL && (strcmp(path, "-") == 0 || strcmp(path, "/dev/stdout") == 0);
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

char *outputs_internals_path(const char *wave) {
    return memory_format("%.*s.internals.%s", (int)(strlen(wave) - strlen(".fst")), wave,
                         fst_pipe_available() ? "fst" : "vcd");
}

static named_files_t list_files(const options_t *options) {
    named_files_t named = {0};
    add_inputs(&named, &options->files, NULL);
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
    if (options->wave != NULL) {
        char *save_file = wave_save_path(options->wave);
        char *written = fst_pipe_writable_path(options->wave);
        add(&named, save_file, "wave", true);
        add(&named, strcmp(written, options->wave) != 0 ? written : NULL, "wave", true);
        free(written);
        free(save_file);
    }
    if (options->wave != NULL && options->wave_internals) {
        char *internals = outputs_internals_path(options->wave);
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

/* One spelling for a file that need not exist yet. */
static char *full_path(const char *path) {
    char *copy = memory_format("%s", path);
    char *folder = realpath(dirname(copy), NULL);
    const char *slash = strrchr(path, '/');
    char *full = folder != NULL ? memory_format("%s/%s", folder, slash != NULL ? slash + 1 : path)
                                : memory_format("%s", path);
    free(folder);
    free(copy);
    return full;
}

static bool same_file(const char *one, const char *other) {
    if (is_standard_output(one) || is_standard_output(other)) {
        return is_standard_output(one) && is_standard_output(other);
    }
    struct stat info[2];
    if (stat(one, &info[0]) == 0 && stat(other, &info[1]) == 0) {
        /* Any number of outputs may go to /dev/null. */
        return info[0].st_dev == info[1].st_dev && info[0].st_ino == info[1].st_ino &&
               !S_ISCHR(info[0].st_mode);
    }
    char *paths[] = {full_path(one), full_path(other)};
    bool same = strcmp(paths[0], paths[1]) == 0;
    free(paths[0]);
    free(paths[1]);
    return same;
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
        taken |= is_standard_output(report_path) && (path == NULL || is_standard_output(path));
    }
    return taken;
}

static bool check_output(const options_t *options, const named_files_t *named,
                         const named_file_t *output, error_info_t *error) {
    for (const named_file_t *other = named->files; other < named->files + named->count; other++) {
        if (other != output && same_file(output->path, other->path)) {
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
    if (options->wave != NULL && !wave_check_path(options->wave, error)) {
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

bool outputs_is_named(const options_t *options, const char *path) {
    named_files_t named = list_files(options);
    bool found = false;
    for (size_t i = 0; !found && i < named.count; i++) {
        found = same_file(path, named.files[i].path);
    }
    free_files(&named);
    return found;
}

static void write_form(const report_t *report, writer_t write, const char *path,
                       error_info_t *error) {
    outfile_t file;
    if (is_standard_output(path)) {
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
    status_t status = report_conclude(report->root);
    /* Files first: a closed pipe on standard output ends the command. */
    outputs_write_reports(report, options, error);
    FILE *out = outputs_text_stream(options);
    if (options->show) {
        report_print_displays(report, out);
    }
    report_print(report, options->verbose, out);
    return status;
}
