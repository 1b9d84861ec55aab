/* Fills in the files of templates/ for a user's design. */
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "harness/base/memory.h"
#include "harness/base/outfile.h"
#include "harness/base/paths.h"
#include "harness/base/plain.h"
#include "harness/base/text.h"
#include "harness/cli/commands.h"

enum { SOCKET, SOURCES, SCRIPT, FILE_COUNT };

static bool skip_mark(const char **text, const char *mark) {
    bool found = strncmp(*text, mark, strlen(mark)) == 0;
    *text += found ? strlen(mark) : 0;
    return found;
}

static const char *socket_name(const options_t *options) {
    return options->simulator == SIM_GHDL ? "socket.vhd" : "socket.v";
}

static void fill_in(FILE *out, const char *line, const options_t *options) {
    while (*line != '\0') {
        if (skip_mark(&line, "@PART@")) {
            fputs(options->part->name, out);
        } else if (skip_mark(&line, "@S_MSB@")) {
            fprintf(out, "%3d", 2 * options->part->columns - 1);
        } else if (skip_mark(&line, "@RAM_MSB@")) {
            fprintf(out, "%3d", LCD_ROWS * options->part->columns - 1);
        } else if (skip_mark(&line, "@CLOCK_HZ@")) {
            fprintf(out, "%u", options->system_hz);
        } else if (skip_mark(&line, "@SIM@")) {
            fputs(session_simulator_name((sim_kind_t)options->simulator), out);
        } else if (skip_mark(&line, "@SOCKET@")) {
            fputs(socket_name(options), out);
        } else {
            fputc(*line++, out);
        }
    }
    fputc('\n', out);
}

static bool copy_template(const char *name, FILE *out, const options_t *options,
                          error_info_t *error) {
    char *folder = paths_bundled("templates");
    char *path = memory_format("%s/%s", folder, name);
    text_t *text = text_open(path, path, error);
    for (text_line_t line; text != NULL && text_read(text, &line, error);) {
        fill_in(out, line.chars, options);
    }
    text_close(text);
    free(path);
    free(folder);
    return error->status == STATUS_PASS;
}

static bool write_file(const char *path, const char *name, const options_t *options,
                       error_info_t *error) {
    outfile_t file;
    bool written = outfile_open(&file, path, error) &&
                   copy_template(name, file.stream, options, error) && outfile_commit(&file, error);
    outfile_discard(&file);
    return written;
}

/* For whoever may read it. */
static void make_executable(const char *path) {
    struct stat info;
    if (stat(path, &info) == 0) {
        chmod(path, info.st_mode | (info.st_mode & 0444) >> 2);
    }
}

static bool is_free(const char *path, error_info_t *error) {
    struct stat info;
    return lstat(path, &info) != 0 ||
           error_set(error, STATUS_BAD_INPUT, "%s exists already; nothing was written", path);
}

static bool write_all(char *const *paths, const char *const *names, const options_t *options,
                      error_info_t *error) {
    for (size_t i = 0; i < FILE_COUNT; i++) {
        if (!is_free(paths[i], error)) {
            return false;
        }
    }
    if (!paths_make_folder(options->work.files.items[0], error)) {
        return false;
    }
    for (size_t i = 0; i < FILE_COUNT; i++) {
        if (!write_file(paths[i], names[i], options, error)) {
            while (i > 0) {
                unlink(paths[--i]);
            }
            return false;
        }
    }
    make_executable(paths[SCRIPT]);
    return true;
}

status_t init_command(const options_t *options, error_info_t *error) {
    if (options->work.files.count != 1 || *options->work.files.items[0] == '\0') {
        error_set(error, STATUS_BAD_INPUT, "init takes one folder, as in: lcdcosim init verify");
        return error->status;
    }
    const char *folder = options->work.files.items[0];
    const char *names[FILE_COUNT] = {socket_name(options), "sources.f", "ci.sh"};
    char *paths[FILE_COUNT];
    for (size_t i = 0; i < FILE_COUNT; i++) {
        paths[i] =
            memory_format("%s%s%s", folder, paths_has_ending(folder, "/") ? "" : "/", names[i]);
    }
    if (write_all(paths, names, options, error)) {
        plain_print(stdout,
                    "Wrote three files for a %s clone. Next:\n"
                    "  1. connect your design in %s\n"
                    "  2. list its sources in %s\n"
                    "  3. run %s, here and in CI\n",
                    options->part->name, paths[SOCKET], paths[SOURCES], paths[SCRIPT]);
    }
    for (size_t i = 0; i < FILE_COUNT; i++) {
        free(paths[i]);
    }
    return error->status;
}
